"""Settles the unit or notation of each coordinate: by a column, its heading or its digits."""

import re

from ...messages import Refusal, quoted
from ...notation.digits import WIDTHS, is_padded, looks_packed, shown_notation
from ...notation.headings import unit_in
from ...notation.units import PACKED
from ...notation.values import readings
from ...notation.words import MEANINGS, MEASURED, MERIDIANS, OTHER_ANGLES
from ..areas import admitted
from ..findings import Doubtful, Evident, Finding, Objection, Remark
from ..reading import coordinates_of, sample_texts
from ..spec import Spec
from ..survey import Survey

_NOTATIONS = "--angles-in nmea (DDMM.MMMM), ddmmss (DDMMSS.SS), packed (D.MMSS) or deg"
_BARE = re.compile(r"[NSEWO]? ?[-+]?[0-9]+(?:[.,][0-9]*)? ?[NSEWO]?")
_HORIZONTAL = {"horizontal", "horiz", "xy", "coord", "coords", "coordinate", "angle", "position"}
_AXES = (_HORIZONTAL, _HORIZONTAL, {"vertical", "vert"})  # as a heading of units may call them


def named(survey: Survey, spec: Spec) -> Finding:
    """Columns like elev_unit and horizontal_units, which give the unit row by row."""
    if survey.has_angles and survey.options.angles_in:
        spec = spec.saying(survey.options.angles_in, 0, 1)
    parts = {}
    for axis in _lacking(survey, spec):
        own = survey.headings[spec[axis].column].others
        kin = [j for j in survey.namesakes(spec, axis) if survey.headings[j].others in ((), own)]
        found = [j for j in kin if _is_headed(survey, j, axis) and not survey.is_numeric(j)]
        for j in _of_units(survey, spec, axis):
            heading = survey.headings[j]
            names_axis = _AXES[axis] & {*heading.words} and {*heading.others} <= _AXES[axis]
            # Nothing but an angle is written in DMS.
            if names_axis or survey.usual_unit(j, survey.fields[axis].is_angle) in ("dms", *PACKED):
                found.append(j)
        parts[axis] = found[:1]
    return Evident(spec.joining("unit", parts))


def possible_for_position(survey: Survey, spec: Spec) -> Finding:
    """Of a projected point, the height is in question too. But no area of use can speak for it."""
    finding = _possible(survey, spec, [0, 1])
    if not isinstance(finding, Doubtful) or survey.has_angles:
        return finding
    is_settled = admitted(survey, spec, spec.joining("unit", finding.parts))
    return finding if is_settled and not survey.geocentric else _possible(survey, spec, [0, 1, 2])


def possible_for_height(survey: Survey, spec: Spec) -> Finding:
    return _possible(survey, spec, [2])


def labels(survey: Survey, spec: Spec) -> Finding:
    """Words that we don't know beside every number. Those that we know need no rule."""
    found = {}
    for axis, (item, field) in enumerate(zip(spec, survey.fields, strict=False)):
        if (spec.is_whole and item.column == spec[0].column) or item.word("labelled"):
            continue
        label = survey.usual_label(item.column)
        is_unknown = label and not survey.is_numeric(item.column) and not field.understands(label)
        if is_unknown and field._replace(labelled=True).understands(label):
            found[axis] = f"{quoted(label)} in the cells of {survey.label(item.column)}"
    if not found:
        return None
    spec, problem = spec.saying("labelled", *found), " and ".join(found.values())
    if not survey.options.columns:
        raise survey.question(
            f"{problem} is not understood", f"{survey.option(spec)} to pass it over"
        )
    return Evident(spec, f"{problem} is not understood, and is passed over")


def scaled(survey: Survey, spec: Spec) -> Finding:
    """Headings like latitudeE7 and lat (1e-7 deg) mean the same. For a length, nothing tells."""
    for axis in _with_own_heading(survey, spec):
        power = survey.headings[spec[axis].column].power
        if not power or spec[axis].word("factor"):
            continue
        sizes = [abs(number) for item in spec[:2] for number in survey.numbers(item.column)]
        if not survey.fields[axis].is_angle or max(sizes, default=361) <= 360:
            axes = [a for a, item in enumerate(spec) if survey.headings[item.column].power == power]
            option = survey.option(spec.saying(f"x1e-{power}", *axes))
            raise survey.question(
                f"the numbers of {survey.label(spec[axis].column)} seem to be scaled",
                f"their factor: {option}, or x1e{power}, or x1",
            )
        spec = spec.saying(f"x1e-{power}", axis)
    return Evident(spec)


def headed(survey: Survey, spec: Spec) -> Finding:
    """Headings like "lat [gon]" and alt_ft. A column's usual unit must pass the same checks."""
    for axis in _with_own_heading(survey, spec):
        item, field = spec[axis], survey.fields[axis]
        if item.word("unit"):
            continue
        in_column = [survey.usual_unit(j, field.is_angle) for j in item.columns("unit")]
        unit, label = [*in_column, survey.headings[item.column].unit][0], survey.label(item.column)
        is_bare = (
            field.is_angle and len(item.columns("number")) == 1 and _is_bare(survey, spec, axis)
        )
        if unit in ("dms", "dd.mm") and is_bare:
            if _shown(survey, spec) in PACKED:
                continue
            remedy = _NOTATIONS
            if unit == "dd.mm":
                shifted = spec.saying("nmea", 0, 1).saying("x100", 0, 1)
                remedy += f"; for DD.MMmmm, {survey.option(shifted)}"
            raise survey.question(
                f"{label} is said to have minutes, but holds plain numbers", remedy
            )
        if unit in WIDTHS and is_bare and not item.word("factor") and not _shown(survey, spec):
            example = quoted(sample_texts(survey, spec, axis)[0])
            problem = (
                f"{label} is said to be {unit}, but numbers like {example} are too short for that"
            )
            raise survey.question(problem, _NOTATIONS)
        if unit == "grad":
            problem = f"{label} is in 'grad', a degree in German and a gon in English"
            raise survey.question(problem, "--angles-in deg", "--angles-in gon")
        unit = unit.replace("dd.mm", "dms")
        if unit not in ("", *field.units):
            raise Refusal(
                f"{label} of {survey.sample.label} is in {unit}, so it is no {field.name} "
                "(is SOURCE right?)"
            )
        goes_without_saying = field.written in ("m", "deg") and field.in_unit(unit) == field
        if unit and not (in_column or goes_without_saying):
            spec = spec.saying(unit, axis)
    return Evident(spec)


def by_digits(survey: Survey, spec: Spec) -> Finding:
    """Latitude and longitude are written alike, and 4657.066N is no plain degrees."""
    if not survey.has_angles or any(len(item.columns("number")) > 1 for item in spec):
        return None
    fields = [coordinate.field for coordinate in coordinates_of(survey, spec)[:2]]
    labels, shown = [survey.label(item.column) for item in spec], _shown(survey, spec)
    silent = [a for a in (0, 1) if not (spec[a].word("unit") or spec[a].word("factor"))]
    silent = [a for a in silent if fields[a].written == survey.fields[a].written]
    if len(silent) == 1:
        axis, other = silent[0], fields[1 - silent[0]]
        is_alike = (other.written, other.factor) == (fields[axis].written, 1)
        is_said = survey.headings[spec[axis].column].unit or spec[axis].columns("unit")
        if is_alike or is_said or not _is_bare(survey, spec, axis):
            return None
        alike = spec
        for word in filter(None, map(spec[1 - axis].word, ("unit", "factor"))):
            alike = alike.saying(word, axis)
        if shown == other.written:
            return Evident(alike)
        problem = f"{labels[1 - axis]} has a unit of its own, and {labels[axis]} has none"
        raise survey.question(problem, alike, spec.saying(fields[axis].written, axis))
    if not (silent and shown):
        return None
    texts = [sample_texts(survey, spec, axis) for axis in (0, 1)]
    if shown not in WIDTHS:
        examples = " and ".join(quoted(some[0]) for some in texts if some)
        raise survey.question(
            f"{labels[0]} and {labels[1]} hold numbers like {examples}, which are no plain degrees "
            "(is SOURCE right?)",
            f"{_NOTATIONS}, or a factor, as in {survey.option(spec.saying('x1e-7', 0, 1))}",
        )
    padded = [axis for axis in (0, 1) if is_padded(texts[axis], WIDTHS[shown][axis])]
    if spec.is_whole and len(padded) < 2:  # its words hold for both
        padded = []
    return Evident(spec.saying(shown, 0, 1).saying("padded", *padded))


def unknown_words(survey: Survey, spec: Spec) -> Finding:
    """A word in brackets may be a unit that we don't know. One with digits is a system's name."""
    system = re.findall(r"\w+", survey.passage.source_name.casefold())
    known, found = {*MEANINGS, *MERIDIANS, *OTHER_ANGLES, *system}, {}
    for axis, item in enumerate(spec if not spec.is_whole else ()):
        heading = survey.headings[item.column]
        is_said = heading.unit or item.word("unit") or len(item.columns("number")) > 1
        notes = [word for word in heading.notes if word not in known]
        if notes and not is_said and not re.search("[0-9]", "".join(heading.words)):
            found[axis] = notes
    if not found:
        return None
    said = spec
    for axis in found:
        said = said.saying(survey.fields[axis].written.replace("US ft", "usft"), axis)
    axis, notes = min(found.items())
    problem = f"{quoted(' '.join(notes))} in {survey.label(spec[axis].column)} is not understood"
    decimals = re.findall("[.,]([0-9])", " ".join(_angle_texts(survey, spec)))
    if axis < 2 and len(notes) > 1 and decimals and max(decimals) < "6":
        remedy = f"{survey.option(said)} for decimals, or --angles-in packed (D.MMSS)"
        return Objection(f"{problem}, and the numbers could be degrees and minutes", remedy)
    unit = survey.fields[axis].written
    return Remark(f"{problem}, and it is read in {unit}. To say so, give {survey.option(said)}")


def looking_packed(survey: Survey, spec: Spec) -> Finding:
    is_said = any(item.word("unit") or item.word("factor") for item in spec[:2])
    if is_said or not looks_packed(_angle_texts(survey, spec)):
        return None
    return Remark(
        "the angles are read as decimals, but in all of them the first two pairs of digits are "
        "under 60. If they are D.MMSS, give --angles-in packed"
    )


def _with_own_heading(survey: Survey, spec: Spec) -> list[int]:
    """The axes whose unit a heading can give: not a height that shares its cell with angles."""
    axes = range(2 if survey.is_mgrs else 0, len(spec))
    return [
        a for a in axes if not (a == 2 and survey.has_angles and spec[2].column == spec[0].column)
    ]


def _lacking(survey: Survey, spec: Spec) -> list[int]:
    return [
        axis
        for axis, item in enumerate(spec)
        if item.lacks("unit") and not item.word("unit") and len(item.columns("number")) == 1
        if axis == 2 or not survey.is_mgrs
    ]


def _is_headed(survey: Survey, index: int, axis: int) -> bool:
    heading = survey.headings[index]
    is_format = {"format", "notation"} & {*heading.words} and not survey.fields[axis].is_angle
    return heading.part == "unit" and bool(survey.cells(index)) and not is_format


def _of_units(survey: Survey, spec: Spec, axis: int) -> list[int]:
    """The columns that are headed as units, and hold ones of the right kind."""
    is_angle = survey.fields[axis].is_angle
    return [
        j
        for j in (*survey.free(spec), *spec[0].columns("unit"))
        if _is_headed(survey, j, axis) and not survey.headings[j].meaning
        if survey.mostly(j, lambda cell: unit_in(cell, is_angle), 0.9)
    ]


def _possible(survey: Survey, spec: Spec, axes: list[int]) -> Finding:
    """A column that is just called "unit", which could also be the rainfall's."""
    axes = [
        a for a in _lacking(survey, spec) if a in axes and not survey.headings[spec[a].column].unit
    ]
    found = [j for j in _of_units(survey, spec, axes[0]) if survey.is_bare(j, spec)] if axes else []
    if not found:
        return None
    fields = [survey.fields[axis] for axis in axes]

    def alters(cell: str) -> bool:
        unit = unit_in(cell, fields[0].is_angle)
        return bool(unit) and any(field.in_unit(unit) != field for field in fields)

    column = max(found, key=lambda j: any(map(alters, survey.spread(j))))
    doubt = Doubtful("unit", {axis: [column] for axis in axes}, alters)
    owner = next((j for j in survey.free(spec) if MEASURED & {*survey.headings[j].words}), None)
    if owner is None:
        return doubt
    if not any(map(alters, survey.spread(column))):
        return None
    option = survey.option(spec.joining("unit", doubt.parts))
    return Remark(
        f"{survey.label(column)} is taken to be the unit of {survey.label(owner)}. If it is that "
        f"of {survey.label(spec[axes[0]].column)}, give {option}",
        is_warning=False,
    )


def _angle_texts(survey: Survey, spec: Spec) -> list[str]:
    texts = (text for axis in (0, 1) for text in sample_texts(survey, spec, axis))
    return list(filter(readings, texts)) if survey.has_angles else []


def _is_bare(survey: Survey, spec: Spec, axis: int) -> bool:
    texts = sample_texts(survey, spec, axis)
    return 2 * len(list(filter(_BARE.fullmatch, texts))) > len(texts)


def _shown(survey: Survey, spec: Spec) -> str:
    is_lettered = all(item.columns("hemisphere") for item in spec[:2])
    return shown_notation(sample_texts(survey, spec, 0), sample_texts(survey, spec, 1), is_lettered)
