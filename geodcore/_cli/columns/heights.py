"""Checks that a height is of the kind that the conversion takes it for."""

from .draft import Draft
from .headings import read_heading
from .stated import Statement
from .words import STATISTICS


def check_height(draft: Draft) -> None:
    if draft.survey.geocentric:
        return
    if draft.count == 2:
        _mention_unused(draft)
        return
    if draft.item(2) is not draft.item(0):
        _add_direction(draft)
        _check_feet(draft)
    _check_surface(draft)


def _add_direction(draft: Draft) -> None:
    heading, of_depths = draft.heading(2), draft.coordinates[2].field.name == "depth"
    negated = bool(draft.item(2).word("negate")) or heading.counts == ("down", "up")[of_depths]
    draft.change(2, negated=negated)
    if heading.meaning == ("depth", "h")[of_depths] and not negated:
        draft.survey.warn(
            f"{draft.label(2)} is taken to count {('upwards', 'downwards')[of_depths]}. "
            f"If it does not, give {draft.saying('negate', 2)}"
        )


def _check_feet(draft: Draft) -> None:
    plane, height = draft.coordinates[0].field, draft.coordinates[2]
    said = draft.heading(2).unit or draft.item(2).word("unit") or height.unit is not None
    if "ft" in plane.written and height.field.written == "m" and not said:
        unit = "usft" if "us" in plane.written.lower() else "ft"
        draft.survey.warn(
            f"the {plane.name} is in feet, but {draft.label(2)} is read in metres. For feet, give "
            + draft.saying(unit, 2)
        )


def _check_surface(draft: Draft) -> None:
    survey, label = draft.survey, draft.label(2)
    surface, at_sea = draft.heading(2).surface or _in_column(draft), survey.passage.sea_level[0]
    if surface == "sea" and not at_sea:
        remedy = "Add --source-geoid EGM96, or the file of a national geoid"
        if survey.options.command == "fit":
            remedy = "Convert the file with --source-geoid first"
        survey.warn(
            f"{label} is above sea level, but is used as a height above the ellipsoid, which may "
            f"be 100 m off. {remedy}"
        )
    elif surface == "ellipsoid" and at_sea:
        survey.warn(f"{label} is above the ellipsoid, but is used as a height above sea level")
    elif surface == "ground":
        survey.warn(f"{label} is above the ground, whose own height is not added")


def _in_column(draft: Draft) -> str:
    """The surface that a column like vertical_datum names."""
    survey = draft.survey
    for j in survey.free():
        heading = survey.headings[j]
        vertical = heading.meaning in ("h", "z") or {"vertical", "vert", "v"} & {*heading.words}
        if (
            vertical
            and {"datum", "ref", "reference", "type"} & {*heading.words}
            and survey.cells(j)
        ):
            return read_heading("h", survey.cells(j)[0]).surface
    return ""


def _mention_unused(draft: Draft) -> None:
    survey = draft.survey
    for j in survey.free() if not survey.options.columns else []:
        heading = survey.headings[j]
        is_height = heading.meaning == "h" and not STATISTICS.intersection(heading.words)
        if is_height and "h" not in heading.words and survey.is_numeric(j):
            option = survey.option([*draft.items, Statement((j,))])
            survey.note(f"{survey.label(j)} is not taken for the height. For that, give {option}")
            return
