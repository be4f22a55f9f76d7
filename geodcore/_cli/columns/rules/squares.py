"""The letters of a British or Irish grid reference, in a column of their own."""

import re

import numpy as np

from ...notation.squares import DIGITS, SIDE
from ..around import Around
from ..findings import Finding, Objection
from ..grades import evident_pair
from ..reading import sample_texts, sample_values
from ..spec import Spec
from ..survey import Survey


def leading(survey: Survey, spec: Spec) -> Finding:
    """TQ directly before the easting, with no heading. One letter may be the point's name."""
    if survey.grid != "British":
        return None
    first = Around(survey, spec, 0).directly_before
    return evident_pair("square", lambda c: first & c.nameless & c.squares(0.5))(survey, spec)


def counted_in(survey: Survey, spec: Spec) -> Finding:
    """In TQ 300 809 the numbers count 100 m, unless a spreadsheet has dropped their zeros."""
    if not spec[0].columns("square") or spec[0].word("factor") or spec[0].word("unit"):
        return None
    texts = [text for axis in (0, 1) for text in sample_texts(survey, spec, axis)]
    within = np.concatenate(sample_values(survey, spec)[:2]) % SIDE
    if not (sizes := within[np.isfinite(within)]).size:
        return None
    digits = max([len(f"{sizes.max():.0f}"), *(len(text) for text in texts if text.isdigit())])
    if digits >= DIGITS or survey.headings[spec[0].column].unit:
        return None
    step = 10 ** (DIGITS - digits)
    raise survey.question(
        f"the numbers within the squares have {digits} digits, and may count {step} m or 1 m",
        spec.saying(f"x{step}", 0, 1),
        spec.saying("x1", 0, 1),
    )


def unread(survey: Survey, spec: Spec) -> Finding:
    if survey.fields[0].is_angle or survey.geocentric or not spec[0].lacks("square"):
        return None
    c = Around(survey, spec, 0)
    for j in sorted(c.for_squares & c.wordy):
        has_letters = survey.mostly(j, re.compile("[A-Z]{2}").fullmatch)
        if (has_letters or (survey.grid and survey.cells(j))) and c.small:
            return Objection(
                f"{survey.label(j)} seems to name squares of 100 km, but none that "
                f"{survey.job.source_name} has",
                f"another SOURCE, or {survey.option(spec.saying('only', 0, 1))}",
            )
    return None
