"""Checks that a height is of the kind that the conversion takes it for."""

from ...notation.headings import BEST_RANK, read_heading, unit_in
from ...notation.labels import as_heading, split_label
from ...notation.values import is_value, readings
from ...notation.words import STATISTICS, UNKNOWN
from ..findings import Evident, Finding, Remark
from ..reading import coordinates_of
from ..spec import Spec
from ..survey import Survey

_OFFERED = 5  # columns in a message


def holds_heights(survey: Survey, index: int) -> bool:
    """Whether a column mostly has numbers, with or without a unit. A plain h may be empty."""
    cells = [cell for cell in survey.spread(index) if cell.casefold() not in UNKNOWN]
    if not cells:
        return survey.headings[index].rank == BEST_RANK
    numbers = [c for c in cells if is_value(c) or _is_length(survey, c)]
    return 2 * len(numbers) >= len(cells)


def _is_length(survey: Survey, cell: str) -> bool:
    number, label = split_label(cell)
    has_unit = unit_in(label.partition(" ")[0], of_angle=False)
    return bool(readings(number) and (has_unit or survey.fields[2].understands(label)))


def downwards(survey: Survey, spec: Spec) -> Finding:
    if not _has_own_column(survey, spec) or spec[2].word("negate"):
        return None
    heading, negated = survey.headings[spec[2].column], spec.saying("negate", 2)
    own, contrary, other = ("up", "down", "depth")
    if survey.fields[2].name == "depth":
        own, contrary, other = ("down", "up", "h")
    if heading.counts == contrary:
        return Evident(negated)
    if heading.meaning != other:
        return None
    label = survey.label(spec[2].column)
    return Remark(
        f"{label} is taken to count {own}wards. If it does not, give {survey.option(negated)}"
    )


def feet(survey: Survey, spec: Spec) -> Finding:
    if not _has_own_column(survey, spec):
        return None
    plane, _, height = (coordinate.field for coordinate in coordinates_of(survey, spec))
    item = spec[2]
    is_said = survey.headings[item.column].unit or item.word("unit") or item.columns("unit")
    if "ft" not in plane.written or height.written != "m" or is_said:
        return None
    in_feet = spec.saying("usft" if "us" in plane.written.lower() else "ft", 2)
    return Remark(
        f"the {plane.name} is in feet, but {survey.label(item.column)} is read in metres. For "
        f"feet, give {survey.option(in_feet)}"
    )


def surface(survey: Survey, spec: Spec) -> Finding:
    if len(spec) < 3 or survey.geocentric:
        return None
    column, at_sea = spec[2].column, survey.job.sea_level[0]
    above = survey.headings[column].surface or as_heading(survey.usual_label(column)).surface
    above, label = above or _in_a_column(survey, spec), survey.label(column)
    if above == "sea" and not at_sea:
        remedy = "Add --source-geoid EGM96, or the file of a national geoid"
        if survey.options.command == "fit":
            remedy = "Convert the file with --source-geoid first"
        return Remark(
            f"{label} is above sea level, but is used as a height above the ellipsoid, which may "
            f"be 100 m off. {remedy}"
        )
    if above == "ellipsoid" and at_sea:
        return Remark(f"{label} is above the ellipsoid, but is used as a height above sea level")
    if above == "ground":
        return Remark(f"{label} is above the ground, whose own height is not added")
    return None


def passed_over(survey: Survey, spec: Spec) -> Finding:
    """Columns that could be the missing height. Where the target needs one, any of numbers."""
    is_needed = survey.job.target.geocentric
    if len(spec) == 3 or (survey.options.columns and not is_needed):
        return None
    headings = survey.headings
    free = [j for j in survey.free(spec) if not STATISTICS & {*headings[j].words}]
    found = [j for j in free if headings[j].meaning == "h" and "h" not in headings[j].words]
    if is_needed:
        found = [j for j in free if headings[j].meaning in ("h", "z", "depth")]
        found += [j for j in free if not headings[j].meaning]
    found = [j for j in found if survey.numbers(j) and holds_heights(survey, j)][:_OFFERED]
    if not found:
        return None
    offer = Spec((*spec, *Spec.of(found[0])))
    if headings[found[0]].meaning == "depth":
        offer = offer.saying("negate", 2)
    return Remark(
        f"no column is taken for the height, though {' or '.join(map(survey.label, found))} could "
        f"be. To take one, give it third, as in {survey.option(offer)}",
        is_warning=is_needed,
    )


def _has_own_column(survey: Survey, spec: Spec) -> bool:
    return len(spec) == 3 and not survey.geocentric and spec[2].column != spec[0].column


def _in_a_column(survey: Survey, spec: Spec) -> str:
    """The surface that a column like vertical_datum names."""
    for j in survey.free(spec):
        heading, words = survey.headings[j], {*survey.headings[j].words}
        is_vertical = heading.meaning in ("h", "z") or words & {"vertical", "vert", "v"}
        if is_vertical and words & {"datum", "ref", "reference", "type"} and survey.cells(j):
            return read_heading("h", survey.cells(j)[0]).surface
    return ""
