"""Finds a column that gives a coordinate's unit row by row, such as elev_unit."""

from .coordinate import unit_in
from .draft import Draft

_VERTICAL = {"vertical", "vert"}
_MEASURED = {"value", "result", "amount", "quantity", "wert", "valeur", "valor", "valore", "waarde"}
_HORIZONTAL = {"horizontal", "horiz", "xy", "coord", "coords", "coordinate", "angle"}


def add_unit_column(draft: Draft, axis: int) -> str:
    """The commonest unit in that column, if there is one."""
    coordinate = draft.coordinates[axis]
    index = coordinate.unit
    if index is None and draft.is_open(axis):
        index = _find(draft, axis)
    if index is None or len(coordinate.places) > 1:
        return ""
    draft.change(axis, unit=index)
    units = _units(draft, axis, index)
    return max(sorted(set(units)), key=units.count, default="")


def _units(draft: Draft, axis: int, index: int) -> list[str]:
    is_angle = draft.coordinates[axis].field.is_angle
    return [unit for cell in draft.survey.cells(index) if (unit := unit_in(cell, is_angle))]


def _find(draft: Draft, axis: int) -> int | None:
    survey, field = draft.survey, draft.coordinates[axis].field
    headings = survey.headings
    headed = [j for j in survey.free() if headings[j].part == "unit" and survey.cells(j)]
    if not field.is_angle:
        headed = [j for j in headed if not {"format", "notation"} & {*headings[j].words}]
    kin = survey.kin(draft.index(axis), field.name.lower())
    general = [j for j in headed if not headings[j].meaning]
    general = [j for j in general if len(_units(draft, axis, j)) >= 0.9 * len(survey.cells(j))]
    if any(_MEASURED & {*heading.words} for heading in headings):
        general = [j for j in general if (_VERTICAL | _HORIZONTAL) & {*headings[j].words}]
    own = [j for j in headed if j in kin and not survey.is_numeric(j)]
    if own := own + [j for j in general if _is_for(draft, axis, j)]:
        return own[0]

    for j in general if not draft.heading(axis).unit else []:
        has_owner = (
            headings[j].others
            or (j - 1 in survey.free() and survey.is_numeric(j - 1))
            or (survey.of_angles and any(_is_for(draft, a, j) for a in range(draft.count)))
            or (_VERTICAL if axis < 2 else _HORIZONTAL) & {*headings[j].words}
        )
        if not has_owner and any(field.in_unit(u) != field for u in _units(draft, axis, j)):
            axes = [
                a
                for a in range(axis, draft.count)
                if draft.coordinates[a].field.is_angle == field.is_angle
            ]
            survey.doubt(
                f"{survey.label(j)} could be the unit of {draft.label(axis)}",
                f"{draft.adding({a: [j] for a in axes})} if it is, or "
                f"{draft.saying('only', *axes)}",
            )
    return None


def _is_for(draft: Draft, axis: int, index: int) -> bool:
    """Whether a column that is just called "unit" is a coordinate's: by its words, or its place."""
    words = set(draft.survey.headings[index].words)
    if words & (_VERTICAL | _HORIZONTAL):
        return bool(words & (_VERTICAL if axis == 2 else _HORIZONTAL))
    # After the height of a projected point, it may be meant for all three or for one.
    if axis == 2:
        return draft.survey.of_angles and index == draft.index(2) + 1
    return index == max(draft.index(0), draft.index(1)) + 1
