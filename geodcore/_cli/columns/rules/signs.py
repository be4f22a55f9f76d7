"""Settles what the letters of an angle mean, and the sign of one that has none."""

import re

from ...notation.values import SIDES
from ...notation.words import LETTER_O, split_hemisphere
from ..areas import admitted
from ..around import Around
from ..findings import Evident, Finding, Objection
from ..reading import sample_texts
from ..spec import Spec
from ..survey import Survey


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
    for axis, sides in enumerate(SIDES.values() if survey.has_angles else ()):
        if not spec[axis].lacks("hemisphere") or spec[axis].word(sides):
            continue
        c = Around(survey, spec, axis)
        spelt = c.bare & c.where(lambda j: re.search("hem|emis", "".join(survey.headings[j].words)))
        for j in sorted((c.naming("hemisphere") & (spelt | c.own)) - c.saying({"flag"})):
            is_read = survey.has_letters(j, 0) or survey.has_letters(j, 1)
            if 0 < len(set(survey.cells(j))) <= 4 and not is_read and c.unsigned:
                return Objection(
                    f"{survey.label(j)} is not understood: a hemisphere is N, S, E or W",
                    f"{survey.option(spec.saying('only', 0, 1))} to do without it",
                )
    return None
