"""Finds what gives an angle its sign: a column of letters, words or signs, or its heading."""

import re
from itertools import product

from ...notation.values import SIDES
from ...notation.words import LETTER_O, hemisphere_of, split_hemisphere
from ..areas import CLOSE, NEAR, admitted, distance
from ..findings import Doubtful, Evident, Finding, Objection, Remark
from ..reading import sample_texts
from ..spec import Parts, Spec
from ..survey import Survey

_SIGN = re.compile(r"[-+]?1|[-+]")
_INITIALS = ({"ns", "sn", "n", "north"}, {"ew", "we", "e", "east", "eo", "ow"})


def named(survey: Survey, spec: Spec) -> Finding:
    """Headings like lat_dir, or like ns and hemisphere, which have no other sense."""
    parts, headings = {}, survey.headings
    lettered = {a: _lettered(survey, survey.namesakes(spec, a), a) for a in _lacking(survey, spec)}
    for axis in lettered:
        found = [j for j in survey.namesakes(spec, axis) if _says_so(survey, j, axis)]
        if len(lettered) == 2 and all(lettered.values()):  # under a word that we don't know
            found = found or lettered[axis]
        bare = [j for j in survey.free(spec) if survey.is_bare(j, spec) and _is_firm(survey, j)]
        initialled = [j for j in bare if _INITIALS[axis] & {*headings[j].words}]
        found = found or _lettered(survey, bare, axis)
        found = found or [
            j for j in initialled if not survey.is_numeric(j) and _says_so(survey, j, axis)
        ]
        found = [j for j in found if j in survey.following(spec, axis)][:1] or found
        if len(found) > 1:
            labels, own = " and ".join(map(survey.label, found)), survey.label(spec[axis].column)
            offers = (spec.joining("hemisphere", {axis: [j]}) for j in found)
            raise survey.question(f"{labels} could each be the hemisphere of {own}", *offers)
        parts[axis] = found
    return Evident(spec.joining("hemisphere", parts))


def paired(survey: Survey, spec: Spec) -> Finding:
    """N or S after the latitude and E or W after the longitude, or each before its angle."""
    axes = _lacking(survey, spec)
    if spec.is_whole or not all(a in axes or spec[a].columns("hemisphere") for a in (0, 1)):
        return None
    listed = [j for j in survey.free(spec) if _may_say_so(survey, spec, j)]
    likely = {*listed, *survey.twins(spec)}
    after = {a: sorted(likely.intersection(survey.following(spec, a))) for a in axes}
    before = {a: [j for j in listed if j + 1 == spec[a].column] for a in axes}
    for columns in (after, before):
        parts = {axis: _lettered(survey, columns[axis], axis)[:1] for axis in axes}
        if all(parts.values()) and (columns is after or len(axes) == 2):
            return Evident(spec.joining("hemisphere", parts))
    return None


def touching(survey: Survey, spec: Spec) -> Finding:
    """Such a pair under any headings, if each is directly after an angle that has no sign."""
    parts = {
        axis: _lettered(survey, survey.touching(spec, axis)[:1], axis)
        for axis in _lacking(survey, spec)
    }
    if len(parts) < 2 or not all(parts.values()) or _is_signed(survey, spec):
        return None
    joined = spec.joining("hemisphere", parts)
    if survey.letters(parts[1][0]) == {"O"} or admitted(survey, spec, joined) is spec:
        return None
    return Evident(joined)


def possible(survey: Survey, spec: Spec) -> Finding:
    """Letters under a heading like dir, which could also be the wind's."""
    parts = {}
    for axis in _lacking(survey, spec):
        namesakes = survey.namesakes(spec, axis)
        likely = [j for j in survey.free(spec) if j in namesakes or _may_say_so(survey, spec, j)]
        found = [
            j for j in _lettered(survey, likely, axis) if not _contradicts(survey, spec, axis, j)
        ]
        if found and not spec[axis].word(SIDES[survey.fields[axis].name]):
            parts[axis] = [max(found, key=lambda j: any(map(_is_negative, survey.letters(j))))]
    return Doubtful("hemisphere", parts, _is_negative) if parts else None


def flagged(survey: Survey, spec: Spec) -> Finding:
    """True or false under a heading like is_south."""
    parts = {
        axis: [j]
        for axis, j in product(_lacking(survey, spec), survey.free(spec))
        if survey.flag(j) in [*SIDES[survey.fields[axis].name]]
    }
    return Doubtful("hemisphere", parts) if parts and not _is_signed(survey, spec) else None


def by_area(survey: Survey, spec: Spec) -> Finding:
    """Letters under any heading, if the points are far from the areas of use without them."""
    parts = _unclaimed(survey, spec)
    if not parts or distance(survey, spec) <= NEAR:
        return None
    for some in (*({axis: found} for axis, found in parts.items()), parts):
        if distance(survey, joined := spec.joining("hemisphere", some)) <= CLOSE:
            return Evident(joined)
    return None


def letter_o(survey: Survey, spec: Spec) -> Finding:
    """O is east beside W, and west beside E. Else the headings' language tells, or the areas."""
    if not survey.has_angles or spec[1].word("O"):
        return None
    lon, heading = spec[1], survey.headings[spec[1].column]
    texts = sample_texts(survey, spec, 1)
    texts += [text for j in lon.columns("number")[1:] for text in survey.spread(j)]
    letters = {split_hemisphere(text)[1] for text in texts} | {heading.counts}
    words = [*survey.headings[spec[0].column].words, *heading.words]
    for j in lon.columns("hemisphere"):
        letters |= survey.letters(j)
        words += [*survey.headings[j].words, "".join(survey.headings[j].words)]
    if "O" not in letters:
        return None
    meanings = {LETTER_O[word] for word in words if word in LETTER_O}
    if {"E", "W"} & letters:
        meanings = {"E", "W"} - letters
    if len(meanings) == 1:
        return Evident(spec.saying(f"O={meanings.pop()}", 1))
    east, west = spec.saying("O=E", 1), spec.saying("O=W", 1)
    if winner := admitted(survey, east, west.saying("W", 1) if heading.counts == "O" else west):
        return Evident(east if winner is east else west)
    if lon.word("EW"):
        return None
    raise survey.question(
        f"{survey.label(lon.column)} has the hemisphere O, which is east in German and Dutch, and "
        "west in French, Spanish and Italian",
        east,
        west,
    )


def headed(survey: Survey, spec: Spec) -> Finding:
    """Headings like "Longitude (°W)" and "lon (positive west)"."""
    for axis, sides in enumerate(SIDES.values() if survey.has_angles else ()):
        item, heading = spec[axis], survey.headings[spec[axis].column]
        counts = heading.counts.replace("O", item.word("O")[-1:].upper())
        if counts != sides[1] or item.word(sides) or item.word("negate"):
            continue
        if not heading.signed and any(text[0] in "-−" for text in sample_texts(survey, spec, axis)):
            raise survey.question(
                f"{survey.label(item.column)} counts {counts}, but has negative numbers",
                f"{survey.option(spec.saying(sides[0], axis))} if they are {counts},",
                f"{survey.option(spec.saying('negate', axis))} if they are {sides[0]}",
            )
        spec = spec.saying("negate" if heading.signed and not spec.is_whole else counts, axis)
    return Evident(spec)


def where_empty(survey: Survey, spec: Spec) -> Finding:
    """In a column that never says south or west, an empty cell is north or east."""
    for axis, sides in enumerate(SIDES.values()):
        negative = {"W", "O"} if spec[axis].word("O") == "o=w" else {sides[1]}
        for j in spec[axis].columns("hemisphere"):
            has_gaps = survey.sample.has_more or len(survey.cells(j)) < len(survey.sample.rows)
            if has_gaps and not negative & survey.letters(j):
                spec = spec.saying(sides[0], axis)
    return Evident(spec)


def unread(survey: Survey, spec: Spec) -> Finding:
    """A column that is called the hemisphere, over a few codes that are no letters."""
    axes = [a for a in _lacking(survey, spec) if not spec[a].word(("NS", "EW")[a])]
    namesakes = [j for axis in axes for j in survey.namesakes(spec, axis)]
    for j in survey.free(spec) if axes and not _is_signed(survey, spec) else []:
        heading = survey.headings[j]
        is_spelt = survey.is_bare(j, spec) and re.search("hem|emis", "".join(heading.words))
        is_named = j in namesakes and not heading.others and "flag" not in heading.words
        are_codes = 0 < len(set(survey.cells(j))) <= 4 and not survey.letters(j)
        if heading.part == "hemisphere" and (is_spelt or is_named) and are_codes:
            return Objection(
                f"{survey.label(j)} is not understood: a hemisphere is N, S, E or W",
                f"{survey.option(spec.saying('only', 0, 1))} to do without it",
            )
    return None


def left_alone(survey: Survey, spec: Spec) -> Finding:
    """Letters for both angles, under headings that say nothing of hemispheres."""
    parts = _unclaimed(survey, spec)
    columns = sorted({j for found in parts.values() for j in found})
    if len(columns) < 2 or any(_may_say_so(survey, spec, j) for j in columns):
        return None
    return Remark(
        f"{' and '.join(map(survey.label, columns))} are not used. If they are the hemispheres, "
        f"give {survey.option(spec.joining('hemisphere', parts))}"
    )


def _lacking(survey: Survey, spec: Spec) -> list[int]:
    return [axis for axis in (0, 1) if survey.has_angles and spec[axis].lacks("hemisphere")]


def _lettered(survey: Survey, columns: list[int], axis: int) -> list[int]:
    return [j for j in columns if survey.has_letters(j, axis)]


def _is_negative(cell: str) -> bool:
    return bool({*"SWO"} & {*hemisphere_of(cell)})


def _is_firm(survey: Survey, index: int) -> bool:
    return survey.headings[index].part == "hemisphere" and survey.headings[index].firm


def _says_so(survey: Survey, index: int, axis: int) -> bool:
    """Whether a column that is named for an angle is its hemisphere."""
    if _is_firm(survey, index):
        return bool(survey.cells(index) or survey.sample.has_more)
    heading = survey.headings[index]
    has_signs = heading.part == "hemisphere" and survey.mostly(index, _SIGN.fullmatch)
    is_signs = has_signs and "flag" not in heading.words
    return is_signs or (bool(heading.part) and survey.has_letters(index, axis))


def _may_say_so(survey: Survey, spec: Spec, index: int) -> bool:
    """Whether a heading allows for a hemisphere. One letter says no more than none."""
    name, heading = survey.names[index], survey.headings[index]
    if heading.part == "hemisphere" and survey.is_bare(index, spec):
        return True
    is_vague = len(name) == 1 or hemisphere_of(name)
    return survey.is_nameless(index) or bool(is_vague and not _is_signed(survey, spec))


def _is_signed(survey: Survey, spec: Spec) -> bool:
    texts = (text for axis in (0, 1) for text in sample_texts(survey, spec, axis))
    return any(
        re.match("[-−](?!99)", text) or split_hemisphere(text)[1] for text in texts
    )  # -999 is no data


def _contradicts(survey: Survey, spec: Spec, axis: int, index: int) -> bool:
    """Whether any angle has a sign or a letter that the column's letter denies."""
    for row in survey.sample.rows if not spec.is_whole else []:
        text, letters = row[spec[axis].column].strip(), hemisphere_of(row[index])
        is_denied = re.match("[-−](?!99)", text) and "NE"[axis] in letters
        if is_denied or split_hemisphere(text)[1]:
            return True
    return False


def _unclaimed(survey: Survey, spec: Spec) -> Parts:
    """For each angle, the only column of its letters, if any of them would change a sign."""
    parts = {}
    for axis in _lacking(survey, spec):
        found = _lettered(survey, survey.free(spec), axis)
        if len(found) == 1 and not _contradicts(survey, spec, axis, found[0]):
            parts[axis] = found
    alters = any({*"SW"} & survey.letters(j) for (j,) in parts.values())
    return parts if alters else {}
