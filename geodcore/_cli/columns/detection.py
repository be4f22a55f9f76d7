"""Proposes a spec for a table. This is a pure function of the survey.

Each column besides the main ones gets one of three grades. It is evident, and joins the spec; or
doubtful, and the user is asked; or no rule claims it, and it is unrelated. A rule passes over what
the spec says already, so a proposed spec that is given as --columns is proposed again.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .areas import admitted
from .coordinate import Guard, Place
from .findings import Doubtful, Evident, Finding, Objection, Remark
from .reading import sample_values
from .rules import (
    guessing,
    heights,
    hemispheres,
    minutes,
    naming,
    order,
    squares,
    systems,
    units,
    zones,
)
from .spec import Spec
from .stated import read_spec
from .survey import Survey

RULES: tuple[Callable[[Survey, Spec], Finding], ...] = (
    # The main columns, unless --columns gives them
    naming.by_headings,
    guessing.by_values,
    order.in_one_cell,
    order.in_brackets,
    # Parts that their headings or places show
    minutes.named,
    minutes.paired,
    hemispheres.named,
    hemispheres.paired,
    hemispheres.touching,
    units.named,
    zones.numbers,
    zones.letters,
    # How the numbers are written
    units.labels,
    units.scaled,
    units.headed,
    units.by_digits,
    squares.lettered,
    squares.counted_in,
    heights.downwards,
    # Columns that may be parts
    minutes.possible,
    hemispheres.possible,
    hemispheres.flagged,
    hemispheres.by_area,
    units.possible_for_position,
    units.possible_for_height,
    # What the letters mean
    hemispheres.letter_o,
    hemispheres.headed,
    hemispheres.where_empty,
    zones.hemisphere,
    # Checks, which change no number
    hemispheres.unread,
    hemispheres.left_alone,
    units.unknown_words,
    units.looking_packed,
    zones.against_source,
    zones.left_alone,
    systems.in_headings,
    systems.in_positions,
    systems.in_a_column,
    heights.feet,
    heights.surface,
    heights.passed_over,
)
_ROLES = {"number": "a part", "hemisphere": "the hemisphere", "unit": "the unit"}


class Proposal(NamedTuple):
    spec: Spec
    remarks: list[Remark]
    guards: list[Guard]  # checks of each row


def detect(survey: Survey) -> Proposal:
    """Raises Refusal with a question, where the table does not show what is meant."""
    stated = survey.options.columns
    spec = read_spec(survey, stated) if stated else Spec()
    remarks, guards = [], []
    for rule in RULES:
        finding = rule(survey, spec)
        if isinstance(finding, Doubtful):
            finding = _weighed(survey, spec, finding)
        match finding:
            case Evident():
                spec = finding.spec
                if finding.warning:
                    remarks.append(Remark(finding.warning))
            case Objection(problem, remedy) if stated:
                remarks.append(Remark(f"{problem}. It is ignored. To settle this, give {remedy}"))
            case Objection(problem, remedy):
                raise survey.question(problem, remedy)
            case Remark():
                remarks.append(finding)
            case Guard():
                guards.append(finding)
    return Proposal(spec, remarks, guards)


def _weighed(survey: Survey, spec: Spec, doubt: Doubtful) -> Finding:
    """Nobody is asked where the answer changes nothing, or where the areas of use give it."""
    joined = spec.joining(doubt.role, doubt.parts)
    axis, (column, *_) = min(doubt.parts.items())
    role = _ROLES.get(doubt.role, f"the {doubt.role}")
    objection = Objection(
        f"{survey.label(column)} could be {role} of {survey.label(spec[axis].column)}",
        f"{survey.option(joined)} if it is, or {survey.option(spec.saying('only', *doubt.parts))}",
    )
    without, with_it = (np.array(sample_values(survey, s)) for s in (spec, joined))
    moved = (without != with_it) & ~np.isnan(with_it)
    columns = sorted({j for found in doubt.parts.values() for j in found})
    altering = doubt.alters and any(doubt.alters(c) for j in columns for c in set(survey.cells(j)))
    if moved.any() or (altering and np.isnan(with_it[list(doubt.parts)]).all(axis=1).any()):
        winner = admitted(survey, spec, joined)
        return objection if winner is None else Evident(winner)
    if altering or not (doubt.alters and survey.sample.has_more):
        return None

    def late(texts: str) -> str:
        alters = doubt.alters and any(map(doubt.alters, [texts, *texts.split()]))
        return "{}: give {}".format(*objection) if alters else ""

    return Guard(tuple(map(Place, columns)), late, fails=not survey.options.columns)
