"""Splits a cell that holds a whole position: a pair, WKT, WKB, GeoJSON, ISO 6709 or a reference."""

import json
import math
import re
import struct
from typing import NamedTuple

from ..messages import quoted
from .headings import Heading, read_heading
from .squares import is_reference, read_reference
from .values import is_value, readings
from .words import split_hemisphere

ZONE, SYSTEM = 3, 4  # the pieces after the three coordinates
NUMBER = r"[-+]?[0-9]+(?:\.[0-9]*)?(?:[eE][-+]?[0-9]+)?"
_LONGEST = 200
# In WKB, a geometry's type follows the byte that gives the order of the bytes.
_WKB_POINT = 1
_WKB_HEAD = 5  # bytes, up to the SRID or the first number
_HAS_SRID, _HAS_Z = 0x20000000, 0x80000000  # PostGIS's bits in the type
_ISO_Z, _ISO_ZM = 1, 3  # ISO's thousands in the type
_MGRS = re.compile(
    r"(?i)(?:[0-9]{1,2} ?[C-X]|[ABYZ]) ?[A-Z]{2} ?(?:(?:[0-9]{2}){2,6}|[0-9]{2,6} [0-9]{2,6})"
)
_PRECISE = r"[-+]?(?:[0-9]+\.[0-9]+|[0-9]{4,})"
_HALF_A_PAIR = re.compile(rf"[(\[] *{_PRECISE},?|{_PRECISE} *[)\]]")  # of an unquoted (48.85, 2.35)
_WKT = re.compile(r"(?i)(?:SRID=([0-9]+); *)?POINT *(ZM|Z|M)? *(?:\((.*)\)|EMPTY)")
_UTM = re.compile(
    r"(?i)(?:UTM *)?([0-9]{1,2} ?[C-X])[ ,;]+([0-9.]{6,})(?: ?m? ?E)?[ ,;]+([0-9.]+)(?: ?m? ?N)?"
    rf"(?:[ ,;]+({NUMBER}))?"
)
_ISO_6709 = re.compile(r"([-+][0-9.]+)([-+][0-9.]+)([-+][0-9.]+)?/?")
_HEIGHT = rf"(?:[ ,;]+({NUMBER}(?: ?m| ?ft)?))?"
_LETTERED = [
    re.compile(rf"([0-9][^NSEWO]*[NSEWO])[ ,;/]*([0-9][^NSEWO]*[NSEWO]){_HEIGHT}"),
    re.compile(r"([NSEWO] ?[0-9][^NSEWO]*?)[ ,;/]*([NSEWO] ?[0-9][^NSEWO;]*?)(?:, +(\S+))?"),
]
# The less likely within a number or an angle, the earlier.
_SEPARATORS = [re.compile(sign) for sign in (" *[;|/] *", " *, +", " +", ",", '(?<=["″]) +')]


class Position(NamedTuple):
    pieces: tuple[str, ...]  # two coordinates as they come, the third, a zone and an EPSG code
    order: str = ""  # "xy" or "yx", where the notation fixes it


def _position(values: list[str], order: str = "", zone: str = "", code: str = "") -> Position:
    return Position((*[*values, "", "", ""][:3], zone, code), order)


def split_position(text: str) -> Position | None:
    if len(text) > _LONGEST:
        return None
    if match := _WKT.fullmatch(text):
        values = (match[3] or "").split()
        if len(values) not in (0, 2, 3, 4) or "," in text:
            return None
        measured = (match[2] or "").upper() == "M"
        return _position(values[: 2 if measured else 3], "xy", code=match[1] or "")
    if re.fullmatch("0[01](?:[0-9A-Fa-f]{2}){20,}", text):
        return _from_wkb(bytes.fromhex(text))
    if text.startswith("{") and ":" in text:
        return _from_json(text)
    if match := _UTM.fullmatch(text):
        return _position([match[2], match[3], match[4] or ""], "xy", match[1])
    if match := _ISO_6709.fullmatch(text):
        return _position(list(match.groups("")), "yx")
    if match := re.fullmatch(r"geo:([^;?]*)(?:;u=[0-9.]+)?", text):
        return _from_pair(match[1], "yx")
    return _from_pair(re.sub(r"^(?:c?\(|[\[{]) *(.*?) *[)\]}]$", r"\1", text), "")


def is_mgrs(text: str) -> bool:
    return bool(_MGRS.fullmatch(text))


def is_position(text: str) -> bool:
    """Whether a cell is a position, and not one number, one angle or a date."""
    if is_value(text) or not (position := split_position(text)):
        return False
    short = (re.fullmatch("[0-9]{1,4}", piece) for piece in position.pieces[:2])
    return bool(position.order) or ", " in text or not all(short)


def count_values(text: str) -> int:
    """How many of the two coordinates of a point a cell could hold."""
    if is_value(text) or _HALF_A_PAIR.fullmatch(text):
        return 1
    return 2 if is_position(text) or is_mgrs(text) or is_reference(text) else 0


class Splitter(NamedTuple):
    """Takes the pieces out of a column's positions, in the order of a system."""

    wanted: str  # "yx" for latitude and longitude, otherwise "xy"
    written: str  # the order of a bare pair, or "mgrs"
    stated: bool = False  # in --columns, so that it holds for WKT too
    grid: str = ""  # whose references may be among them

    def swaps(self, order: str) -> bool:
        return (order if order and not self.stated else self.written) != self.wanted

    def pieces(self, text: str) -> tuple[str, ...]:
        if not text:
            return _position([]).pieces
        if self.written == "mgrs":
            return _position(_from_mgrs(text)).pieces
        if reference := read_reference(text, self.grid):
            return _position(list(map(str, reference))).pieces
        if not (position := split_position(text)):
            other = f"a reference of the {self.grid} grid" if self.grid else "a point"
            raise ValueError(f"{quoted(text)} is not a pair of coordinates, or {other}")
        first, second, *rest = position.pieces
        has_letter = bool(split_hemisphere(first)[1])  # which no stated order can overrule
        swaps = position.order != self.wanted if has_letter else self.swaps(position.order)
        return (second, first, *rest) if swaps else position.pieces


def _from_pair(text: str, order: str) -> Position | None:
    matches = (pattern.fullmatch(text) for pattern in _LETTERED)
    lettered = [list(filter(None, match.groups())) for match in matches if match]
    for values in (*lettered, *(sign.split(text) for sign in _SEPARATORS)):
        if len(values) in (2, 3) and all(map(_is_piece, values[:2])):
            if len(values) == 3 and not readings(values[2].rstrip(" mft")):
                continue
            letter = split_hemisphere(values[0])[1]
            if letter:
                order = "yx" if letter in "NS" else "xy"
            return _position(values, order)
    return None


def _is_piece(text: str) -> bool:
    return is_value(text) or bool(re.fullmatch("[NSEWO] ?[0-9]+|[0-9]+ ?[NSEWO]", text))


def _from_wkb(data: bytes) -> Position | None:
    """A point in the ISO form or in PostGIS's."""
    end = "<" if data[0] else ">"
    (kind,) = struct.unpack_from(f"{end}I", data, 1)
    dimensions, shape = divmod(kind & 0xFFFF, 1000)
    start, code = _WKB_HEAD, ""
    if kind & _HAS_SRID:
        (srid,) = struct.unpack_from(f"{end}I", data, start)
        start, code = start + struct.calcsize("<I"), str(srid)
    count = 3 if kind & _HAS_Z or dimensions in (_ISO_Z, _ISO_ZM) else 2
    numbers = struct.Struct(f"{end}{count}d")
    if shape != _WKB_POINT or len(data) < start + numbers.size:
        return None
    values = numbers.unpack_from(data, start)
    return _position(["" if math.isnan(v) else repr(v) for v in values], "xy", code=code)


def _from_json(text: str) -> Position | None:
    """A GeoJSON point, or an object with keys like lat and lng."""
    try:
        items = json.loads(text.replace("'", '"'))
    except ValueError:
        return None
    if items.get("type") == "Point" and isinstance(items.get("coordinates"), list):
        return _position(list(map(str, items["coordinates"])), "xy")
    headings = ((read_heading(key), value) for key, value in items.items())
    named = {key.meaning: _as_cell(key, value) for key, value in headings if key.is_plain}
    for x, y in (("lon", "lat"), ("easting", "northing"), ("x", "y")):
        if x in named and y in named:
            return _position([named[x], named[y], named.get("h", named.get("z", ""))], "xy")
    return None


def _as_cell(key: Heading, value: object) -> str:
    """A bare number takes the unit or hemisphere of its key, such as alt_ft or lon_west."""
    text = "" if value is None else str(value)
    if not readings(text):
        return text
    if key.unit not in ("", "deg"):
        text += f" {key.unit}"
    if key.counts in ("S", "W", "O"):
        text += f" {key.counts}"
    return text


def _from_mgrs(text: str) -> list[str]:
    from ..._operations.projections.mgrs import FAULTS, read_mgrs

    lat, lon, faults = read_mgrs([text[:_LONGEST]])
    if faults[0]:
        raise ValueError(f"{quoted(text)} is no reference of MGRS: {FAULTS[faults[0]]}")
    return [repr(float(lat[0])), repr(float(lon[0]))]
