"""The unused columns as one coordinate sees them. Each property is the set that passes one test.

A rule joins these with & and |. Few depend on a column's exact place, so that an unrelated column
can stand anywhere.
"""

import re
from collections.abc import Callable, Collection
from functools import cached_property, partial

from ..notation.headings import Heading, unit_in
from ..notation.squares import SIDE, is_square
from ..notation.units import PACKED
from ..notation.words import (
    GRID_WORDS,
    HEMISPHERES,
    MEASURED,
    SQUARES,
    hemisphere_of,
    split_hemisphere,
)
from .reading import sample_texts, sample_values
from .spec import Spec
from .survey import Survey

_LETTERS = ("NS", "EW")
_INITIALS = ({"ns", "sn", "n", "north"}, {"ew", "we", "e", "east", "eo", "ow"})
_HORIZONTAL = {"horizontal", "horiz", "xy", "coord", "coords", "coordinate", "angle", "position"}
_VERTICAL = {"vertical", "vert"}
_NEGATIVE = re.compile("[-−](?!99)")  # -999 stands for no data


class Around:
    def __init__(self, survey: Survey, spec: Spec, axis: int) -> None:
        self.survey, self.spec, self.axis = survey, spec, axis
        self.item, self.field = spec[axis], survey.fields[axis]
        self.heading, self.free = survey.headings[self.item.column], survey.free(spec)
        if axis == 2:  # the position's unit may be the height's too
            self.free += spec[0].columns("unit")

    def where(self, test: Callable[[int], object]) -> set[int]:
        return set(filter(test, self.free))

    def _headed(self, test: Callable[[Heading], object]) -> set[int]:
        return self.where(lambda j: test(self.survey.headings[j]))

    def _holding(self, test: Callable[[str], object], share: float = 0.5) -> set[int]:
        return self.where(lambda j: self.survey.mostly(j, test, share))

    # By their headings

    def naming(self, *parts: str) -> set[int]:
        """With a word that may mean one of these parts."""
        return self._headed(lambda heading: heading.part in parts)

    def surely(self, part: str) -> set[int]:
        """With a word that has no other sense: hemisphere, but not dir."""
        return self._headed(lambda heading: heading.part == part and heading.firm)

    def saying(self, words: Collection[str]) -> set[int]:
        return self._headed(lambda heading: any(word in words for word in heading.words))

    @cached_property
    def alike(self) -> set[int]:
        """Named for this coordinate of any point."""
        meanings = {self.heading.meaning, self.field.name.lower()} - {"", "name"}
        return self._headed(lambda heading: heading.meaning in meanings)

    @property
    def own(self) -> set[int]:
        """Named for this coordinate with no further words: lat_min, but not to_lat_min."""
        return self.namesakes & self._headed(lambda h: h.others in ((), self.heading.others))

    @property
    def namesakes(self) -> set[int]:
        """They may have further words, unless those name another point."""
        own, alike = self.heading.others, [self.survey.headings[j] for j in self.alike]
        points = {heading.others for heading in alike if not heading.part} - {own}
        return self.alike & self._headed(
            lambda h: (
                not (h.part and h.others in points) and (not h.others or {*h.others} >= {*own})
            )
        )

    @property
    def bare(self) -> set[int]:
        """With no subject besides the part: dir and dir2, but not wind_dir."""
        points = {h.others for h in self.survey.headings if h.meaning and not h.part}
        harmless = {*self.heading.others, *HEMISPHERES, "code", "char"}

        def is_bare(heading: Heading) -> bool:
            rest = "".join(word for word in heading.others if word not in harmless)
            return not heading.meaning and (
                not rest or (rest.isdigit() and heading.others not in points)
            )

        return self._headed(is_bare)

    @property
    def for_axis(self) -> set[int]:
        """Headed like ns or vertical_unit, which tell the axis without naming the coordinate."""
        words = _VERTICAL if self.axis == 2 else _HORIZONTAL
        found = self._headed(
            lambda h: not h.meaning and words & {*h.words} and {*h.others} <= words
        )
        if self.field.is_angle:
            found |= self.bare & self.saying(_INITIALS[self.axis])
        return found

    @property
    def for_squares(self) -> set[int]:
        return self.saying(SQUARES) & self._headed(lambda h: {*h.words} <= SQUARES | GRID_WORDS)

    @property
    def for_values(self) -> set[int]:
        """All, if the table has a column like "value", which a unit is likely to be about."""
        return set(self.free) if self.saying(MEASURED) else set()

    @property
    def nameless(self) -> set[int]:
        return self.where(self.survey.is_nameless)

    @property
    def directions(self) -> set[int]:
        """Headed like dir, or not at all. Beside unsigned angles, one letter says as little."""
        names = self.survey.names
        vague = self.where(lambda j: len(names[j]) == 1 or hemisphere_of(names[j]))
        return (self.bare & self.naming("hemisphere")) | self.nameless | (vague & self.unsigned)

    # By their places

    @property
    def following(self) -> set[int]:
        """Between this coordinate and the next one to its right."""
        last = max(self.item.columns("number"))
        end = min((item.column for item in self.spec if item.column > last), default=None)
        return self.where(lambda j: j > last and (end is None or j < end))

    @property
    def directly_after(self) -> set[int]:
        return {max(self.item.columns("number")) + 1}.intersection(self.free)

    @property
    def directly_before(self) -> set[int]:
        return {self.item.column - 1}.intersection(self.free)

    @property
    def twins(self) -> set[int]:
        """Following it under a heading that follows the other angle too: suunta and suunta2."""
        stems = [name.rstrip("0123456789._ ") for name in self.survey.names]
        others = {stems[j] for j in Around(self.survey, self.spec, 1 - self.axis).following}
        return {j for j in self.following if stems[j] and stems[j] in others}

    # By their cells

    @property
    def filled(self) -> set[int]:
        """With cells, or with rows yet to come."""
        return self.where(lambda j: self.survey.cells(j) or self.survey.sample.has_more)

    @property
    def wordy(self) -> set[int]:
        return self.where(lambda j: not self.survey.is_numeric(j))

    @property
    def letters(self) -> set[int]:
        """This angle's hemispheres, perhaps with the other's, as in SW."""
        return self.where(lambda j: self.survey.has_letters(j, self.axis))

    @property
    def clear_letters(self) -> set[int]:
        """This angle's hemispheres alone, and not only an O."""
        own = set(_LETTERS[self.axis])
        return {j for j in self.letters if set() < self.survey.letters(j) - {"O"} <= own}

    @property
    def denied(self) -> set[int]:
        """Letters that the angle has no use for, as it has its own or a contrary sign."""
        if any(split_hemisphere(t)[1] for t in sample_texts(self.survey, self.spec, self.axis)):
            return self.letters
        column, positive = self.item.column, _LETTERS[self.axis][0]
        rows = [row for row in self.survey.sample.rows if _NEGATIVE.match(row[column].strip())]
        return {j for j in self.letters if any(positive in hemisphere_of(row[j]) for row in rows)}

    @property
    def unsigned(self) -> set[int]:
        """All, if neither angle has a sign or a letter of its own."""
        texts = (text for axis in (0, 1) for text in sample_texts(self.survey, self.spec, axis))
        is_signed = any(_NEGATIVE.match(text) or split_hemisphere(text)[1] for text in texts)
        return set() if is_signed else set(self.free)

    @property
    def signs(self) -> set[int]:
        return self._holding(re.compile("[-+]?1|[-+]").fullmatch) - self.saying({"flag"})

    @property
    def truths(self) -> set[int]:
        """True or false, under a heading like is_south."""
        return self.where(lambda j: self.survey.flag(j) in [*_LETTERS[self.axis]])

    @property
    def units(self) -> set[int]:
        """Headed as units, and of the right kind."""
        is_unit = partial(unit_in, of_angle=self.field.is_angle)
        return {j for j in self.naming("unit") if self.survey.mostly(j, is_unit, 0.9)}

    @property
    def unknown_units(self) -> set[int]:
        """Headed as units over any words, so that a row with an unknown one fails."""
        found = {j for j in self.naming("unit") & self.wordy if self.survey.cells(j)}
        return found if self.field.is_angle else found - self.saying({"format", "notation"})

    @property
    def notations(self) -> set[int]:
        """Such as DMS, in which nothing but an angle is written."""
        is_angle = self.field.is_angle
        return {j for j in self.units if self.survey.usual_unit(j, is_angle) in ("dms", *PACKED)}

    @property
    def small(self) -> set[int]:
        """All, if most points' numbers are small enough to lie within a square of 100 km."""
        plane = sample_values(self.survey, self.spec)[:2]
        is_large = any(2 * sum(values >= SIDE) > len(values) for values in plane)
        return set() if is_large else set(self.free)

    def squares(self, share: float) -> set[int]:
        """With squares of SOURCE's grid in a share of their cells, beside such numbers."""
        found = self._holding(partial(is_square, grid=self.survey.grid), share)
        return (found & self.small) - self.naming("unit") if found else found
