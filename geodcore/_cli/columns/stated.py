"""Reads the text of --columns as a spec."""

import re
from difflib import get_close_matches

from ..._core.checks import name_key
from ..messages import Refusal, listed, quoted
from ..notation.headings import unit_in
from ..notation.labels import CLOSES, OPENS
from ..notation.positions import split_position
from ..notation.squares import is_square
from ..notation.values import SIDES
from .spec import Item, Role, Spec, kind_of
from .survey import Sample, Survey

_COUNTED: tuple[Role, ...] = ("number", "hemisphere", "unit")
_HELP = (
    "a unit (gon, nmea, ft, ...), a factor (x1e-7), N, S, E, W, negate, O=E, O=W, S=south, "
    "S=band, latlon, lonlat, xy, yx, padded, labelled and only"
)


def read_spec(survey: Survey, text: str) -> Spec:
    first, *rest = (_split(survey.sample, item) for item in text.split(","))
    columns, words = first
    items = [first, *rest]
    if is_whole := _is_whole(survey, columns[0], words):
        rest = [item for item in rest if item != first]
        items = [first, first, *(rest or ([first] if survey.has_third(columns[0]) else []))]
    elif (run := bracketed(survey, columns[0])) and not any(js[0] in run for js, _ in rest):
        items = [*(([j], words) for j in run), *rest]

    different = Refusal(f"--columns needs a different column for each of {survey.order}")
    if len(items) not in ((3,) if survey.geocentric else (2, 3)):
        raise different
    spec = Spec(
        _item(survey, axis, *item, shared=is_whole and item is first)
        for axis, item in enumerate(items)
    )
    numbers = [j for item in spec for j in item.columns("number")] + [*survey.reserved]
    repeats = items.count(first) - 1 if is_whole else 0
    if len(set(numbers)) < len(numbers) - repeats:
        raise different
    for (_, words), item in zip(items, spec, strict=True):
        _check_words(survey, spec, item.column, words)
    squares = spec[0].columns("square") or spec[1].columns("square")
    return spec.joining("square", {a: squares for a in (0, 1) if not spec[a].columns("square")})


def bracketed(survey: Survey, index: int) -> list[int]:
    """The columns over which an unquoted (48.85, 2.35) has fallen apart, if it starts here."""
    if survey.mostly(index, re.compile(OPENS).fullmatch):
        for end in range(index + 1, min(index + 3, len(survey.names))):
            if survey.mostly(end, re.compile(CLOSES).fullmatch):
                return list(range(index, end + 1))
    return []


def find_column(sample: Sample, wanted: str, option: str) -> int:
    """The index of the column with a name, or with a number from 1."""
    if (index := _find(sample, wanted, option)) is not None:
        return index
    names = sample.names
    if not any(names):
        others = f"it has {len(names)} columns and no header"
    elif len(names) > 12:
        nearest = get_close_matches(wanted, names, 5, 0.0)
        others = f"the nearest of its {len(names)} are {listed(nearest, 5)}"
    else:
        others = f"its columns are {listed(names, 12)}"
    raise Refusal(f"{option}: {sample.label} has no column {quoted(wanted.strip())}; {others}")


def _find(sample: Sample, wanted: str, option: str) -> int | None:
    names, wanted = sample.names, wanted.strip()
    if wanted.isascii() and wanted.isdigit() and 1 <= int(wanted[:9]) <= len(names):
        return int(wanted) - 1
    for form in (str, str.casefold, lambda name: name_key(re.split(r"[(\[]", name)[0]) or name):
        found = [j for j, name in enumerate(names) if name and form(name) == form(wanted)]
        if len(found) > 1:
            raise Refusal(f"{sample.label} has several columns {wanted!r}: give {option} a number")
        if found:
            return found[0]
    return None


def _split(sample: Sample, text: str) -> tuple[list[int], list[str]]:
    """An item's columns and words. A heading may have a + or a colon of its own."""
    headings = {name.casefold() for name in sample.names}
    head, words = text, list[str]()
    while head.strip().casefold() not in headings and ":" in head:
        start, _, word = head.rpartition(":")
        if not kind_of(word.strip()):
            break
        head, words = start, [word.strip(), *words]
    names = head.split("+")
    if head.strip().casefold() in headings or any(
        _find(sample, n, "--columns") is None for n in names
    ):
        names = names if _find(sample, head, "--columns") is None else [head]
    if ":" in names[-1] and _find(sample, names[-1], "--columns") is None:
        word = quoted(names[-1].rpartition(":")[2])
        raise Refusal(f"--columns: {word} is not known. After a colon come {_HELP}")
    if len(set(map(kind_of, words))) < len(words):
        raise Refusal(f"--columns: the words of {quoted(text)} contradict each other")
    columns = [find_column(sample, name, "--columns") for name in names]
    if len(set(columns)) < len(columns):
        raise Refusal(f"--columns: {quoted(text)} has a column twice")
    return columns, words


def _is_whole(survey: Survey, index: int, words: list[str]) -> bool:
    if bracketed(survey, index):
        return False
    if survey.is_mgrs or "order" in map(kind_of, words) or survey.has_positions(index):
        return True
    return survey.mostly(index, split_position) and not survey.is_numeric(index)


def _item(survey: Survey, axis: int, columns: list[int], words: list[str], shared: bool) -> Item:
    """Of what is said of a whole position, each axis takes what can be meant for it."""
    field = survey.fields[axis]
    parts = [(_role(survey, axis, columns, j, shared), j) for j in columns]
    if shared:
        parts = [(role, j) for role, j in parts if _takes_part(survey, axis, role, j)]
        if axis == 2 and survey.has_angles:
            words = [word for word in words if kind_of(word) not in ("unit", "factor")]
    item = Item(tuple(parts), tuple(words))
    numbers, hemispheres, units = (item.columns(role) for role in _COUNTED)
    if not 1 <= len(numbers) <= (1 if shared else 3) or len(hemispheres) > 1 or len(units) > 1:
        raise Refusal(
            f"--columns: {field.name} can have a number (an angle up to three), a hemisphere and "
            "a unit, but no more"
        )
    if item.word("unit") not in ("", *field.units):
        raise Refusal(f"--columns: {field.name} cannot be in {item.word('unit')}")
    if item.columns("zone") and not survey.is_zoned:
        label, system = survey.label(item.columns("zone")[0]), survey.job.source_name
        raise Refusal(f"--columns: {label} holds no units, and {system} has no zones")
    return item


def _role(survey: Survey, axis: int, columns: list[int], index: int, shared: bool) -> Role:
    """Each of an item's columns is the part that its heading or its cells show it to be."""
    is_angle, part = survey.fields[axis].is_angle, survey.headings[index].part
    if len(columns) == 1:
        return "number"
    if part != "unit" and survey.mostly(index, lambda c: c != "m" and is_square(c, survey.grid)):
        return "square"
    if index == columns[0] and (shared or not is_angle):
        return "number"
    signs = survey.letters(index) or survey.flag(index) or survey.mostly(index, "+-".__contains__)
    is_sign = signs or (part == "hemisphere" and index != columns[0])
    if is_sign and (is_angle or (shared and survey.has_angles)) and part != "unit":
        return "hemisphere"
    if is_angle and part in ("min", "sec"):
        return "number"
    is_band = survey.is_zoned and axis < 2 and survey.mostly(index, "M".__eq__)
    if part == "unit" or (survey.mostly(index, lambda c: unit_in(c, is_angle)) and not is_band):
        return "unit"
    if is_angle or (survey.grid and survey.is_numeric(index)):
        return "number"
    return "zone" if axis < 2 else "unit"


def _takes_part(survey: Survey, axis: int, role: Role, index: int) -> bool:
    if role == "hemisphere":
        if (meaning := survey.headings[index].meaning) in SIDES:
            return meaning == survey.fields[axis].name
        flagged = survey.flag(index) in [*SIDES.get(survey.fields[axis].name, "")]
        return axis < 2 and (flagged or survey.has_letters(index, axis))
    if role == "unit" and survey.headings[index].meaning in ("h", "z"):
        return axis == 2
    if role == "unit":
        return bool(survey.usual_unit(index, survey.fields[axis].is_angle))
    return role == "number" or axis < 2


def _check_words(survey: Survey, spec: Spec, column: int, words: list[str]) -> None:
    """A word that would have no effect is a mistake."""
    names = [f.name for f, item in zip(survey.fields, spec, strict=False) if item.column == column]
    is_first = column == spec[0].column
    applies = {
        "NS": "lat" in names or (is_first and survey.is_zoned),
        "EW": "lon" in names,
        "O": "lon" in names,
        "S": is_first and survey.is_zoned,
        "order": len(names) > 1 or bool(bracketed(survey, spec[0].column)),
        "negate": len(names) == 1,
        "padded": bool({"nmea", "ddmmss"} & {word.lower() for word in words}),
    }
    for word in words:
        if not applies.get(kind_of(word), True):
            if kind_of(word) in ("NS", "EW") and names[0] in SIDES:
                raise Refusal(f"--columns: {names[0]} cannot be {word.upper()}")
            raise Refusal(f"--columns: :{word} does not apply to {survey.label(column)}")
