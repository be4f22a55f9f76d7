"""Settles the unit or notation of each coordinate: by its heading, its labels or its digits."""

import re

from ...messages import Refusal, quoted
from ...notation.digits import WIDTHS, is_padded, looks_packed, shown_notation
from ...notation.units import PACKED
from ...notation.values import readings
from ...notation.words import MEANINGS, MERIDIANS, OTHER_ANGLES
from ..findings import Evident, Finding, Objection, Remark
from ..reading import WITH_MINUTES, coordinates_of, sample_texts
from ..spec import Spec
from ..survey import Survey

_NOTATIONS = "--angles-in nmea (DDMM.MMMM), ddmmss (DDMMSS.SS), packed (D.MMSS) or deg"
_BARE = re.compile(r"[NSEWO]? ?[-+]?[0-9]+(?:[.,][0-9]*)? ?[NSEWO]?")
_SAY_NOTHING = ("m", "deg")  # units that a spec leaves out where SOURCE has them


def from_the_options(survey: Survey, spec: Spec) -> Finding:
    unit = survey.options.angles_in
    if not unit or not survey.has_angles:
        return None
    for axis in (0, 1):
        # The option is for bare numbers. An angle with minutes is none, whatever the unit.
        applies = unit in WITH_MINUTES or not spec[axis].is_joined
        spec = spec.saying(unit if applies else "deg", axis)
    return Evident(spec)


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
        could_be_degrees = sizes and max(sizes) <= 360
        if not survey.fields[axis].is_angle or could_be_degrees:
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
        for j in item.columns("unit"):
            _checked(survey, spec, axis, survey.usual_unit(j, field.is_angle))
        unit = "" if item.columns("unit") else survey.headings[item.column].unit
        unit = _checked(survey, spec, axis, unit)
        if unit and not (field.written in _SAY_NOTHING and field.in_unit(unit) == field):
            spec = spec.saying(unit, axis)
    return Evident(spec)


def _checked(survey: Survey, spec: Spec, axis: int, unit: str) -> str:
    """The word for a unit that the file gives, unless that leaves a doubt."""
    item, field, label = spec[axis], survey.fields[axis], survey.label(spec[axis].column)
    is_bare = field.is_angle and len(item.columns("number")) == 1 and _is_bare(survey, spec, axis)
    if unit in ("dms", "dd.mm") and is_bare:
        if _shown(survey, spec) in PACKED:
            return ""
        shifted = survey.option(spec.saying("nmea", 0, 1).saying("x100", 0, 1))
        remedy = _NOTATIONS if unit == "dms" else f"{_NOTATIONS}; for DD.MMmmm, {shifted}"
        raise survey.question(f"{label} is said to have minutes, but holds plain numbers", remedy)
    if unit in WIDTHS and is_bare and not item.word("factor") and not _shown(survey, spec):
        raise survey.question(f"the numbers of {label} are too short for {unit}", _NOTATIONS)
    if unit == "grad":
        problem = f"{label} is in 'grad', a degree in German and a gon in English"
        raise survey.question(problem, "--angles-in deg", "--angles-in gon")
    unit = unit.replace("dd.mm", "dms")
    if unit not in ("", *field.units):
        problem = f"{label} is in {unit}, so it is no {field.name} (is SOURCE right?)"
        raise Refusal(f"{survey.sample.label}: {problem}")
    return unit


def alike(survey: Survey, spec: Spec) -> Finding:
    """Latitude and longitude are written alike, though only one of them may say how."""
    silent = _silent(survey, spec)
    if len(silent) != 1:
        return None
    axis, other = silent[0], spec[1 - silent[0]]
    own, said = (coordinates_of(survey, spec)[a].field for a in (axis, 1 - axis))
    is_said = survey.headings[spec[axis].column].unit or spec[axis].columns("unit")
    if (
        (said.written, said.factor) == (own.written, 1)
        or is_said
        or not _is_bare(survey, spec, axis)
    ):
        return None
    same = spec
    for word in filter(None, map(other.word, ("unit", "factor"))):
        same = same.saying(word, axis)
    if _shown(survey, spec) == said.written:
        return Evident(same)
    labels = survey.label(other.column), survey.label(spec[axis].column)
    problem = "{} has a unit of its own, and {} has none".format(*labels)
    raise survey.question(problem, same, spec.saying(own.written, axis))


def by_digits(survey: Survey, spec: Spec) -> Finding:
    """4657.066N is no plain degrees."""
    if len(_silent(survey, spec)) != 2 or not (shown := _shown(survey, spec)):
        return None
    texts = [sample_texts(survey, spec, axis) for axis in (0, 1)]
    if shown not in WIDTHS:
        examples = " and ".join(quoted(some[0]) for some in texts if some)
        raise survey.question(
            f"{survey.labels([spec[0].column, spec[1].column])} hold numbers like {examples}, "
            "which are no plain degrees (is SOURCE right?)",
            f"{_NOTATIONS}, or a factor, as in {survey.option(spec.saying('x1e-7', 0, 1))}",
        )
    padded = [axis for axis in (0, 1) if is_padded(texts[axis], WIDTHS[shown][axis])]
    if spec.is_whole and len(padded) < 2:  # its words hold for both
        padded = []
    return Evident(spec.saying(shown, 0, 1).saying("padded", *padded))


def unknown_words(survey: Survey, spec: Spec) -> Finding:
    """A word in brackets may be a unit that we don't know. One with digits is a system's name."""
    system = re.findall(r"\w+", survey.job.source_name.casefold())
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
    axes = [] if survey.is_mgrs else [0, 1]
    if len(spec) == 3 and not (survey.has_angles and spec[2].column == spec[0].column):
        axes.append(2)
    return axes


def _silent(survey: Survey, spec: Spec) -> list[int]:
    """The angles in one column each that nothing has given another unit than SOURCE's."""
    if not survey.has_angles or any(len(item.columns("number")) > 1 for item in spec):
        return []
    coordinates = coordinates_of(survey, spec)
    plain = [a for a in (0, 1) if coordinates[a].field.written == survey.fields[a].written]
    return [a for a in plain if not (spec[a].word("unit") or spec[a].word("factor"))]


def _angle_texts(survey: Survey, spec: Spec) -> list[str]:
    texts = (text for axis in (0, 1) for text in sample_texts(survey, spec, axis))
    return list(filter(readings, texts)) if survey.has_angles else []


def _is_bare(survey: Survey, spec: Spec, axis: int) -> bool:
    texts = sample_texts(survey, spec, axis)
    return 2 * len(list(filter(_BARE.fullmatch, texts))) > len(texts)


def _shown(survey: Survey, spec: Spec) -> str:
    is_lettered = all(item.columns("hemisphere") for item in spec[:2])
    return shown_notation(sample_texts(survey, spec, 0), sample_texts(survey, spec, 1), is_lettered)
