"""Finds the letters of a British or Irish grid reference in a column of their own."""

import re

from ...notation.squares import DIGITS, SIDE, is_square
from ...notation.words import GRID_WORDS, SQUARES
from ..findings import Doubtful, Evident, Finding, Objection, Remark
from ..reading import sample_texts, sample_values
from ..spec import Spec
from ..survey import Survey


def lettered(survey: Survey, spec: Spec) -> Finding:
    """They matter only where the numbers are small enough to lie within one square."""
    if survey.fields[0].is_angle or survey.geocentric or not spec[0].lacks("square"):
        return None
    letters = re.compile("[A-Za-z]{1,2}").fullmatch
    found = [j for j in survey.free(spec) if survey.mostly(j, letters, 0.75)]
    if not found or any(
        2 * sum(values >= SIDE) > len(values) for values in sample_values(survey, spec)[:2]
    ):
        return None
    named = [j for j in found if _is_named(survey, j)]
    fitting = [j for j in found if survey.mostly(j, lambda c: is_square(c, survey.grid), 0.75)]
    fitting = [j for j in fitting if survey.headings[j].part != "unit"]
    fitting.sort(key=lambda j: abs(j + 1 - spec[0].column))
    for j in fitting:
        # One letter before the numbers may as well be the point's name.
        leads = survey.grid == "British" and survey.is_nameless(j) and j + 1 == spec[0].column
        if j in named or leads:
            return Evident(spec.joining("square", {0: [j], 1: [j]}))
    if named and (survey.grid or survey.mostly(named[0], re.compile("[A-Z]{2}").fullmatch)):
        return Objection(
            f"{survey.label(named[0])} seems to name squares of 100 km, but none that "
            f"{survey.passage.source_name} has",
            f"another SOURCE, or {survey.option(spec.saying('only', 0, 1))}",
        )
    for j in fitting[:1]:
        if survey.is_nameless(j):
            return Doubtful("square", {0: [j], 1: [j]})
        option = survey.option(spec.joining("square", {0: [j], 1: [j]}))
        return Remark(
            f"{survey.label(j)} is not used. If it names squares of 100 km, give {option}"
        )
    return None


def counted_in(survey: Survey, spec: Spec) -> Finding:
    """In TQ 300 809 the numbers count 100 m, unless a spreadsheet has dropped their zeros."""
    if not spec[0].columns("square") or spec[0].word("factor") or spec[0].word("unit"):
        return None
    texts = [text for axis in (0, 1) for text in sample_texts(survey, spec, axis)]
    digits = max((len(text) if text.isdigit() else DIGITS for text in texts), default=DIGITS)
    if digits >= DIGITS or survey.headings[spec[0].column].unit:
        return None
    step = 10 ** (DIGITS - digits)
    raise survey.question(
        f"the numbers within the squares have {digits} digits, and may count {step} m or 1 m",
        spec.saying(f"x{step}", 0, 1),
        spec.saying("x1", 0, 1),
    )


def _is_named(survey: Survey, index: int) -> bool:
    words = set(survey.headings[index].words)
    return bool(words & SQUARES) and words <= SQUARES | GRID_WORDS
