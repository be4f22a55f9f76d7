"""Settles the unit or notation of each coordinate: as stated, by its heading, or by its digits."""

import re

from ..messages import Refusal, quoted
from .digits import fixed_digits, looks_packed, shown_notation
from .draft import Draft
from .unit_columns import add_unit_column
from .units import ANGLE_UNITS, METRES, MULTIPLES, PACKED
from .values import readings
from .words import MEANINGS, MERIDIANS, OTHER_ANGLES

_NOTATIONS = "--angles-in nmea (DDMM.MMMM), ddmmss (DDMMSS.SS), packed (D.MMSS) or deg"


def add_units(draft: Draft) -> None:
    said = [_add_unit(draft, axis) for axis in range(draft.count)]
    if draft.survey.of_angles and draft.survey.passage.source_grid != "MGRS":
        _check_angles(draft, said[:2])


def _add_unit(draft: Draft, axis: int) -> bool:
    """Whether anything says what the unit is."""
    survey, item, heading = draft.survey, draft.item(axis), draft.heading(axis)
    field = draft.coordinates[axis].field
    known = ANGLE_UNITS if field.is_angle else METRES
    shared = axis == 2 and draft.item(0) is item and survey.of_angles  # with the two angles
    unit, factor = item.word("unit"), float(item.word("factor")[1:] or 1)
    if shared:
        unit, factor, heading = unit * (unit in METRES), 1.0, heading._replace(unit="", power=0)
    if unit and unit not in known:
        raise Refusal(f"--columns: {field.name} cannot be in {unit}")
    stated = bool(unit) or (field.is_angle and bool(survey.options.angles_in))
    if heading.power and not item.word("factor"):
        factor = _power(draft, axis)
    if not stated and not shared:
        unit = _checked(draft, axis, add_unit_column(draft, axis) or heading.unit)
    if len(draft.coordinates[axis].places) > 1:
        if not (stated or unit) or (unit or field.written) not in ("gon", "grad", "hour"):
            unit = "deg"
        stated, factor = True, 1.0
    if unit:
        unit, multiple = MULTIPLES.get(unit, (unit, 1.0))
        field = field.in_unit(unit)._replace(stated=stated)
        factor *= multiple
    draft.change(axis, field=field._replace(factor=factor))
    if not (stated or shared or draft.splitter):
        _mention_notes(draft, axis)
    return stated or factor != 1 or unit not in ("", "deg", "dms")


def _checked(draft: Draft, axis: int, unit: str) -> str:
    """The unit that the file gives, unless that leaves a doubt."""
    survey, coordinate = draft.survey, draft.coordinates[axis]
    field, label = coordinate.field, f"{draft.label(axis)} of {survey.table.label}"
    is_bare = field.is_angle and len(coordinate.places) == 1 and _is_bare(draft, axis)
    if unit in ("dms", "dd.mm") and is_bare and _digits_show(draft) not in PACKED:
        more = f"; for DD.MMmmm, {draft.saying('nmea:x100', 0, 1)}" * (unit == "dd.mm")
        problem = f"{draft.label(axis)} is said to have minutes, but holds plain numbers"
        survey.stop(problem, _NOTATIONS + more)
    unit = unit.replace("dd.mm", "dms")
    if unit and unit not in (ANGLE_UNITS if field.is_angle else METRES):
        raise Refusal(f"{label} is in {unit}, so it is no {field.name} (is SOURCE right?)")
    if unit == "grad":
        raise Refusal(
            f"{label} is in 'grad', a degree in German and a gon in English: "
            "give --angles-in deg or --angles-in gon"
        )
    return unit


def _mention_notes(draft: Draft, axis: int) -> None:
    """A word in brackets may be a unit that we don't know. One with digits is a system's name."""
    heading, field = draft.heading(axis), draft.coordinates[axis].field
    system = draft.survey.passage.source_name.casefold()
    known = {*MEANINGS, *MERIDIANS, *OTHER_ANGLES, *re.findall(r"\w+", system)}
    notes = [word for word in heading.notes if word not in known]
    if notes and not heading.unit and not any(map(str.isdigit, "".join(heading.words))):
        draft.survey.warn(
            f"{quoted(' '.join(notes))} in {draft.label(axis)} is not understood, and the column "
            f"is read in {field.written}. To say so, give {draft.saying(field.written, axis)}"
        )


def _power(draft: Draft, axis: int) -> float:
    """Headings like latitudeE7 and lat (1e-7 deg) mean the same. For a length, nothing tells."""
    power, numbers = draft.heading(axis).power, draft.survey.numbers(draft.index(axis))
    larger = [abs(number) for a in (0, 1) for number in draft.survey.numbers(draft.index(a))]
    if draft.coordinates[axis].field.is_angle and (not numbers or max(larger) > 360):
        return 10.0**-power
    axes = [a for a in range(draft.count) if draft.heading(a).power == power]
    draft.survey.stop(
        f"the numbers of {draft.label(axis)} seem to be scaled",
        f"their factor: {draft.saying(f'x1e-{power}', *axes)}, or x1e{power}, or x1",
    )


def _is_bare(draft: Draft, axis: int) -> bool:
    texts = draft.texts(axis)
    bare = (re.fullmatch(r"[NSEWO]? ?[-+]?[0-9]+(?:[.,][0-9]*)? ?[NSEWO]?", text) for text in texts)
    return 2 * sum(map(bool, bare)) > len(texts)


def _digits_show(draft: Draft) -> str:
    lettered = all(coordinate.hemisphere is not None for coordinate in draft.coordinates[:2])
    return shown_notation(draft.texts(0), draft.texts(1), lettered)


def _check_angles(draft: Draft, said: list[bool]) -> None:
    """Latitude and longitude are written alike, and their digits must suit the notation."""
    survey, fields = draft.survey, [coordinate.field for coordinate in draft.coordinates[:2]]
    if any(len(coordinate.places) > 1 for coordinate in draft.coordinates[:2]):
        return
    shown = _digits_show(draft)
    if all(said):
        long = {field.written for field in fields if not field.stated} & {"nmea", "ddmmss"}
        if long and not shown and _is_bare(draft, 0):
            survey.stop(
                f"the heading of {draft.label(0)} says {long.pop()}, but its numbers, such as "
                f"{quoted(draft.texts(0)[0])}, are too short for that",
                _NOTATIONS,
            )
    elif any(said):
        axis = said.index(False)
        other = fields[1 - axis]
        alike = (other.written, other.factor) == (fields[axis].written, 1)
        if not alike and not draft.heading(axis).unit and _is_bare(draft, axis):
            words = other.written + f":x{other.factor:g}" * (other.factor != 1)
            if shown == other.written:
                draft.change_field(axis, written=shown)
                return
            survey.stop(
                f"{draft.label(1 - axis)} has a unit of its own, and {draft.label(axis)} has none",
                f"{draft.saying(words, axis)} or {draft.saying(fields[axis].written, axis)}",
            )
    elif shown in PACKED:
        for axis in (0, 1):
            digits = fixed_digits(draft.texts(axis), shown, axis)
            draft.change_field(axis, written=shown, digits=digits)
    elif shown:
        examples = " and ".join(quoted(text) for a in (0, 1) for text in draft.texts(a)[:1])
        survey.stop(
            f"{draft.label(0)} and {draft.label(1)} hold numbers like {examples}, which are no "
            "plain degrees (is SOURCE right?)",
            f"{_NOTATIONS}, or a factor, as in {draft.saying('x1e-7', 0, 1)}",
        )
    elif looks_packed([t for axis in (0, 1) for t in draft.texts(axis) if readings(t)]):
        survey.warn(
            "the angles are read as decimals, but in all of them the first two pairs of digits "
            "are under 60. If they are D.MMSS, give --angles-in packed"
        )
