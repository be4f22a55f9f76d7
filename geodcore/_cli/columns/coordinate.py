"""A coordinate, as it is put together from the cells of a row.

This is the definition, and the source of each message. `cells.py` reads the usual cases faster.
"""

import math
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ..._core.types import Array
from ..messages import quoted
from ..notation.headings import unit_in
from ..notation.positions import Splitter
from ..notation.squares import SIDE, corner
from ..notation.values import SIDES, Field
from ..notation.words import TRUTHS, hemisphere_of, plain, split_hemisphere

Row: TypeAlias = Callable[[int], str]  # the text of each cell
_SIGNS = {"+": 0, "1": 0, "+1": 0, "1.0": 0, "-": 1, "-1": 1, "-1.0": 1}


class Place(NamedTuple):
    """A column, or a piece of the positions in it."""

    column: int
    splitter: Splitter | None = None
    piece: int = 0

    def text(self, row: Row) -> str:
        text = row(self.column)
        return self.splitter.pieces(text)[self.piece] if self.splitter else text


class Guard(NamedTuple):
    """A column that is not read, but can show that a row means something else."""

    places: tuple[Place, ...]
    objection: Callable[[str], str]  # to their texts, joined by spaces; empty if there is none
    fails: bool = True  # the row; otherwise it is converted with a warning

    def objects(self, text: str) -> bool:
        return bool(self.objection(text))


class Coordinate(NamedTuple):
    field: Field
    places: tuple[Place, ...]  # the number, or its degrees, minutes and perhaps seconds
    hemisphere: int | None = None  # a column of letters, words or signs
    unit: int | None = None  # a column of units
    square: int | None = None  # a column of squares of 100 km
    grid: str = ""  # that has those squares
    side: str = ""  # the hemisphere of a row that gives none
    flag: str = ""  # the hemisphere that a true cell means, in a column like is_south
    negated: bool = False  # numbers count westwards, southwards or downwards

    @property
    def indexes(self) -> list[int]:
        more = (index for index in (self.hemisphere, self.unit, self.square) if index is not None)
        return [*(place.column for place in self.places), *more]

    @property
    def base(self) -> int:
        return 100 if self.field.written in ("gon", "grad") else 60

    def read(self, row: Row) -> float:
        """The value in the wanted unit. ValueError says why there is none."""
        try:
            texts = [place.text(row) for place in self.places]
            field = self.field if self.unit is None else self.field_in(row(self.unit))
            value, own = self._joined(texts) if len(texts) > 1 else field.with_side(texts[0])
            if self.square is not None:
                if not 0 <= value < SIDE:
                    raise ValueError(f"{quoted(texts[0])} is not within a square of 100 km")
                return value + self.corner_in(row(self.square))
            given = "" if self.hemisphere is None else self.side_in(row(self.hemisphere))
            return self._signed(float(value), own, given, " ".join(texts))
        except ValueError as error:
            raise ValueError(f"{self.field.name}: {error}") from None

    def side_in(self, text: str) -> str:
        """The hemisphere that a cell of its column gives."""
        sides, text = SIDES[self.field.name], plain(text)
        if self.flag and (truth := TRUTHS.get(text.casefold())):
            return self.flag if truth == "true" else sides.replace(self.flag, "")
        if text in _SIGNS:
            return sides[_SIGNS[text]]
        letters = [c for c in hemisphere_of(text) if c.replace("O", "E") in sides]
        if text and not letters:
            raise ValueError(f"the hemisphere {quoted(text)} is neither {' nor '.join(sides)}")
        return self.field.side(letters[0]) if letters else ""

    def corner_in(self, text: str) -> float:
        """Where the square starts that a cell of its column names."""
        easting, northing = corner(text, self.grid)
        return easting if self.field.name == "easting" else northing

    def field_in(self, text: str) -> Field:
        """The field, in the unit that a cell of its column gives."""
        unit = unit_in(text, self.field.is_angle)
        if unit in ("", "grad"):  # which is a degree in German
            raise ValueError(f"the unit {quoted(text)} is not known" if text else "it has no unit")
        return self.field.in_unit(unit)

    def _joined(self, texts: list[str]) -> tuple[float, str]:
        numbers, letters = [], set()
        for text in texts:
            body, letter = split_hemisphere(re.sub("(?<=[0-9]) ?s$", "", plain(text)))
            body = re.sub("""(?:deg|min|sec|[ °'"dmgc])*$""", "", body[:80]).replace(",", ".")
            if text and not re.fullmatch(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e-[0-9]+)?", body):
                raise ValueError(f"{quoted(text)} is not a number")
            numbers.append(np.array([float(body or "nan")]))
            letters.add(self.side_in(letter))
        value, whole = joined(numbers, self.base)[0], quoted(" ".join(texts).strip())
        own = "".join(letters)
        if math.isnan(value):
            if not all(texts):
                raise ValueError(f"a part of {whole} is empty" if any(texts) else "it is empty")
            raise ValueError(
                f"in {whole}, minutes and seconds must be from 0 to under {self.base}, and only "
                "the last number may have decimals"
            )
        if len(own) > 1:
            raise ValueError(f"{whole} has two hemispheres")
        value = self.field.with_side(f"{value:.17f}")[0]
        return (self._signed(value, "", own, " ".join(texts)) if own else value), own

    def _signed(self, value: float, own: str, given: str, text: str) -> float:
        if given:
            contrary = own != given if own else value < 0 and given in "NE"
            if contrary:
                raise ValueError(f"{quoted(text)} contradicts the hemisphere {given}")
            return -abs(value) if given in "SW" else value
        if own:
            return value
        if self.hemisphere is not None and not self.side and value > 0:
            raise ValueError(
                f"its hemisphere is empty (for a usual one, add :{SIDES[self.field.name][0]} "
                "to it in --columns)"
            )
        if self.side in ("S", "W") and value < 0:
            raise ValueError(f"{quoted(text)} has a sign, though the column counts {self.side}")
        return -value if self.negated or self.side in ("S", "W") else value


def joined(parts: Sequence[Array], base: int) -> Array:
    """Degrees, minutes and seconds as one number, or NaN. Only after decimals may one be NaN."""
    total, negative = np.abs(parts[0]), np.signbit(parts[0])
    complete, bad = total != np.floor(total), np.zeros(len(total), bool)
    for part in parts[1:]:
        part = np.where(complete & np.isnan(part), 0.0, part)
        # The sign is on the first part that is not 0, and perhaps on those after it.
        misplaced = (part < 0) & ~negative & (total != 0)
        bad |= misplaced | (complete & (part != 0)) | (np.abs(part) >= base)
        negative |= part < 0
        complete |= part != np.floor(part)
        total = total * base + np.abs(part)
    total = np.where(negative, -total, total) / base ** (len(parts) - 1)
    return np.where(bad, math.nan, total)
