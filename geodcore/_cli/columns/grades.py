"""Makes a rule out of a grade, a part and a choice of columns."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from ..notation.headings import unit_in
from ..notation.words import hemisphere_of
from .areas import CLOSE, NEAR, admitted, distance
from .around import Around
from .coordinate import Guard, Place
from .findings import Evident, Finding, Objection, Remark
from .reading import sample_values
from .spec import Parts, Role, Spec
from .survey import Survey

Rule: TypeAlias = Callable[[Survey, Spec], Finding]
Choice: TypeAlias = Callable[[Around], set[int]]
POSITION, HEIGHT = (0, 1), (2,)
_OVERREACH = 3.0  # degrees beyond its area to which a system is used, as Spain uses UTM zone 30


def evident(role: Role, choice: Choice) -> Rule:
    """The columns are used. Of several, one that follows its coordinate wins."""

    def rule(survey: Survey, spec: Spec) -> Finding:
        parts = _chosen(survey, spec, role, choice, (*POSITION, *HEIGHT))
        for axis, found in parts.items():
            parts[axis] = sorted(Around(survey, spec, axis).following & {*found})[:1] or found
            if len(parts[axis]) > 1:
                own = survey.label(spec[axis].column)
                problem = f"{survey.labels(found)} could each be the {role} of {own}"
                raise survey.question(problem, *(spec.joining(role, {axis: [j]}) for j in found))
        return Evident(spec.joining(role, parts))

    return rule


def evident_pair(role: Role, choice: Choice, *, completing: bool = False) -> Rule:
    """They are used if both coordinates get one. When `completing`, one may have it already."""

    def rule(survey: Survey, spec: Spec) -> Finding:
        parts = _chosen(survey, spec, role, choice, POSITION)
        joined = spec.joining(role, {axis: found[:1] for axis, found in parts.items()})
        is_complete = completing and all(joined[axis].columns(role) for axis in POSITION)
        return Evident(joined) if len(parts) == 2 or is_complete else None

    return rule


def evident_by_area(role: Role, choice: Choice) -> Rule:
    """They are used if they bring the points into the areas of use from far outside."""

    def rule(survey: Survey, spec: Spec) -> Finding:
        parts = _chosen(survey, spec, role, choice, POSITION)
        if parts and distance(survey, spec) > NEAR:
            singly = [{axis: [j]} for axis, found in parts.items() for j in found]
            for some in (*singly, {axis: found[:1] for axis, found in parts.items()}):
                if distance(survey, spec.joining(role, some)) <= CLOSE:
                    return Evident(spec.joining(role, some))
        return None

    return rule


def doubtful(role: Role, choice: Choice, axes: Sequence[int] = POSITION) -> Rule:
    def rule(survey: Survey, spec: Spec) -> Finding:
        return doubt(survey, spec, role, _likeliest(survey, spec, role, choice, axes))

    return rule


def unrelated(role: Role, choice: Choice, axes: Sequence[int] = POSITION) -> Rule:
    """They are left alone. A warning names them if every axis has one, and they would matter."""

    def rule(survey: Survey, spec: Spec) -> Finding:
        parts = _likeliest(survey, spec, role, choice, axes)
        if len(parts) < len(axes) or not _moves(survey, spec, role, parts):
            return None
        return Remark(
            f"{survey.labels(_columns(parts))} could be the {role}, but nothing says so. If that "
            f"is meant, give {survey.option(spec.joining(role, parts))}"
        )

    return rule


def doubt(survey: Survey, spec: Spec, role: Role, parts: Parts) -> Finding:
    """Nobody is asked where the answer changes nothing, or where the areas of use give it."""
    if not parts:
        return None
    joined, axis = spec.joining(role, parts), min(parts)
    column = parts[axis][0]
    what = "a part" if role == "number" else f"the {role}"
    problem = f"{survey.label(column)} could be {what} of {survey.label(spec[axis].column)}"
    remedy = f"{survey.option(joined)} if it is, or {survey.option(spec.saying('only', *parts))}"
    if _moves(survey, spec, role, parts):
        winner = admitted(survey, spec, joined)
        if winner is spec or (winner and distance(survey, spec) > _OVERREACH):
            return Evident(winner)
        return Objection(problem, remedy)
    columns = _columns(parts)
    is_quiet = not any(_alters(survey, role, axis, c) for j in columns for c in survey.spread(j))
    if not (role in ("hemisphere", "unit") and is_quiet and survey.sample.has_more):
        return None

    def objection(text: str) -> str:
        """To a later row, in which it does matter."""
        cells = (text, *text.split()) if len(columns) > 1 else (text,)
        matters = any(_alters(survey, role, axis, cell) for cell in cells)
        return f"{problem}: give {remedy}" if matters else ""

    return Guard(tuple(map(Place, columns)), objection, fails=not survey.options.columns)


def _chosen(
    survey: Survey, spec: Spec, role: Role, choice: Choice, axes: Sequence[int]
) -> dict[int, list[int]]:
    """For each of these axes that can take such a part, the columns that are chosen."""
    found = {}
    for axis, item in enumerate(spec):
        can_take = {
            "hemisphere": survey.has_angles and axis < 2,
            "square": bool(survey.grid) and axis < 2,
            "unit": not item.word("unit")
            and len(item.columns("number")) == 1
            and (axis == 2 or not survey.is_mgrs),
        }
        if axis in axes and can_take[role] and item.lacks(role):
            found[axis] = sorted(choice(Around(survey, spec, axis)))
    return {axis: columns for axis, columns in found.items() if columns}


def _likeliest(
    survey: Survey, spec: Spec, role: Role, choice: Choice, axes: Sequence[int]
) -> Parts:
    """One column for each axis, and none where a word or its heading has settled the part."""
    parts = {}
    for axis, found in _chosen(survey, spec, role, choice, axes).items():
        item = spec[axis]
        is_settled = {
            "hemisphere": item.word("EW" if axis else "NS"),
            "unit": survey.headings[item.column].unit,
        }
        altering = [
            j for j in found if any(_alters(survey, role, axis, c) for c in survey.spread(j))
        ]
        if not is_settled.get(role):
            parts[axis] = (altering or found)[:1]
    return parts


def _columns(parts: Parts) -> list[int]:
    return sorted({j for found in parts.values() for j in found})


def _moves(survey: Survey, spec: Spec, role: Role, parts: Parts) -> bool:
    """Whether any row of the sample would be read otherwise. An O may be west, and grad gon."""
    joined = spec.joining(role, parts).saying("O=W", 1)
    without, with_it = (np.array(sample_values(survey, s)) for s in (spec.saying("O=W", 1), joined))
    is_grad = role == "unit" and any(survey.usual_unit(j, True) == "grad" for j in _columns(parts))
    return is_grad or bool(np.any((without != with_it) & ~np.isnan(with_it)))


def _alters(survey: Survey, role: Role, axis: int, cell: str) -> bool:
    """Whether a cell has a hemisphere or a unit other than the one that goes without saying."""
    if role != "unit":
        return bool({*"SWO"} & {*hemisphere_of(cell)})
    field = survey.fields[axis]
    unit = unit_in(cell, field.is_angle)
    return bool(unit) and field.in_unit(unit) != field
