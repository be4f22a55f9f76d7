"""What a cloud's records say of Z: the surface that it counts from, and its unit.

Programs put this in many places, and PROJ reads only some of them. Whatever is overlooked here
lets feet pass as metres.
"""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from pyproj import CRS
from pyproj.database import get_codes, get_units_map
from pyproj.exceptions import CRSError

from ...._core.units import FOOT

# GeoTIFF's keys, and its value in place of a code.
VERTICAL, VERTICAL_CITATION, _VERTICAL_DATUM, HEIGHT_UNIT = 4096, 4097, 4098, 4099
OWN = 32767
# GeoTIFF 1.0 had codes of its own: for heights above ellipsoids, and for these datums.
_ELLIPSOIDS = range(5001, 5034)
_OLD_VERTICALS = {5101: 5701, 5102: 7968, 5103: 5703, 5104: 5736, 5105: 5705}
_GEODETIC_DATUMS = range(6000, 7000)
_EGM96 = 5773
_FEET = re.compile(r"(?<![a-z])(?:feet|foot|ft|ftus|usft)(?![a-z])", re.IGNORECASE)
_UNIT = re.compile(r'UNIT\s*\[\s*"[^"]*"\s*,\s*([0-9]+\.?[0-9]*(?:[eE]-?[0-9]+)?)')


class Heights(NamedTuple):
    vertical: CRS | None = None  # None for the ellipsoid too
    unit: float | None = None  # in metres, if it is stated
    doubt: str = ""  # why the unit cannot be trusted
    is_implied: bool = False  # the unit is only that of a code, which programs use loosely

    def with_more(self, other: "Heights") -> "Heights":
        """Adds what another record says."""
        vertical, doubt = self.vertical or other.vertical, self.doubt or other.doubt
        if other.unit is None or (other.is_implied and self.unit is not None):
            return self._replace(vertical=vertical, doubt=doubt)
        if self.unit is None or self.is_implied:
            return other._replace(vertical=vertical, doubt=doubt)
        if not is_same_unit(self.unit, other.unit):
            doubt = f"states both {unit_name(self.unit)} and {unit_name(other.unit)} for Z"
        return self._replace(vertical=vertical, doubt=doubt)


def is_same_unit(a: float, b: float) -> bool:
    """The US survey foot is 2 ppm longer than the foot, and files mix up the two."""
    return math.isclose(a, b, rel_tol=1e-5)


def unit_name(metres: float) -> str:
    if metres == 1:
        return "m"
    return "feet" if is_same_unit(metres, FOOT) else f"units of {metres} m"


def above(surface: str) -> CRS:
    """Heights in metres above a geoid or a datum of that name."""
    if surface.upper() == "EGM96":
        return CRS.from_epsg(_EGM96)
    name = surface.replace('"', "'")
    return CRS(f'VERT_CS["{name} height",VERT_DATUM["{name}",2005],UNIT["metre",1],AXIS["Up",UP]]')


def is_egm96(vertical: CRS | None) -> bool:
    return vertical is not None and unbound(vertical).to_epsg() == _EGM96


def unbound(crs: CRS) -> CRS:
    """Without the TOWGS84 that older programs add."""
    return (crs.source_crs or crs) if crs.is_bound else crs


def heights_of(crs: CRS) -> Heights:
    vertical = crs.sub_crs_list[1] if crs.is_compound else None
    third = crs.axis_info[2:]
    return Heights(vertical, third[0].unit_conversion_factor if third else None)


def vertical_node(text: str) -> str:
    """The vertical system of WKT 1, wherever it stands. ESRI's programs put it inside PROJCS."""
    start = re.search(r"\bVERT_?CS\s*\[", text)
    if not start:
        return ""
    depth = 1
    for sign in re.compile(r'"[^"]*"|[\[\]]').finditer(text, start.end()):
        depth += {"[": 1, "]": -1}.get(sign[0], 0)
        if depth == 0:
            return text[start.start() : sign.end()]
    return text[start.start() :]


def heights_in_node(node: str) -> Heights:
    if not node:
        return Heights()
    unit = _UNIT.search(node)
    if not (unit and 0 < float(unit[1]) < math.inf):
        return Heights(doubt="states a vertical system without a unit")
    if re.search(r"SPHEROID\s*\[|,\s*2002\s*[],]", node):  # above the ellipsoid
        return Heights(None, float(unit[1]))
    try:
        return Heights(CRS.from_wkt(node), float(unit[1]))
    except CRSError:
        return Heights(above("unknown"), float(unit[1]))


def heights_in_keys(keys: Mapping[int, int], citation: str) -> Heights:
    vertical = _by_code(keys.get(VERTICAL))
    if vertical is not None:
        heights = Heights(vertical, vertical.axis_info[0].unit_conversion_factor, is_implied=True)
    else:
        heights = Heights(_by_datum(keys, citation))
    if code := keys.get(HEIGHT_UNIT):
        unit = unit_of(code, "linear")
        doubt = "" if unit else f"states an unknown unit for Z, with the code {code}"
        return Heights(heights.vertical, unit, doubt)
    if _FEET.search(citation) and not is_same_unit(heights.unit or 1, FOOT):
        return heights._replace(doubt=f"has no code for the unit of Z, but calls it {citation!r}")
    return heights


def unit_of(code: int | None, category: str | None = None) -> float | None:
    """In metres or radians."""
    units = get_units_map("EPSG", category, allow_deprecated=True).values() if code else []
    return next((unit.conv_factor for unit in units if unit.code == str(code)), None)


def _by_code(code: int | None) -> CRS | None:
    with suppress(CRSError):
        if code and (crs := CRS.from_epsg(_OLD_VERTICALS.get(code, code))).is_vertical:
            return crs
    return None


def _by_datum(keys: Mapping[int, int], citation: str) -> CRS | None:
    """For keys that have no code of a vertical system."""
    code, datum = keys.get(VERTICAL), keys.get(_VERTICAL_DATUM)
    if not (code or datum) or code in _ELLIPSOIDS or datum in (*_ELLIPSOIDS, *_GEODETIC_DATUMS):
        return None
    with suppress(CRSError):
        if code and CRS.from_epsg(code).is_geographic:  # which stands for its ellipsoid
            return None
    for candidate in sorted(get_codes("EPSG", "VERTICAL_CRS"), key=int) if datum else []:
        crs = CRS.from_epsg(candidate)
        is_plain = crs.axis_info[0].direction == "up" and crs.axis_info[0].unit_name == "metre"
        if is_plain and crs.datum and crs.datum.to_json_dict().get("id", {}).get("code") == datum:
            return crs
    return above(citation.removesuffix(" height") or "unknown")
