"""The coordinate system in a cloud's records: WKT, or the keys of OGC GeoTIFF 1.1."""

import struct
from contextlib import suppress
from typing import NamedTuple

from pyproj import CRS
from pyproj.crs import CompoundCRS
from pyproj.database import get_units_map
from pyproj.exceptions import CRSError

from .heights import (
    HEIGHT_UNIT,
    OWN,
    VERTICAL,
    VERTICAL_CITATION,
    Heights,
    heights_in_keys,
    heights_in_node,
    heights_of,
    unbound,
    unit_of,
    vertical_node,
)
from .reading import Cloud, Record

_OWNER = b"LASF_Projection"
_WKT, _KEYS, _TEXTS = 2112, 34735, 34737
_MODEL, _CITATION, _GEODETIC, _ANGLE_UNIT, _PROJECTED, _UNIT = 1024, 1026, 2048, 2054, 3072, 3076
_PROJECTED_MODEL, _GEOGRAPHIC_MODEL, _GEOCENTRIC_MODEL = 1, 2, 3  # the values of _MODEL
_METRE = 9001
_UNREADABLE = "states a coordinate system that PROJ cannot read"


class System(NamedTuple):
    horizontal: CRS | None = None  # None if it is absent or unknown
    heights: Heights = Heights()
    problem: str = "states no coordinate system"  # why `horizontal` is None

    @property
    def vertical(self) -> CRS | None:
        return self.heights.vertical

    def with_vertical(self, vertical: CRS | None) -> "System":
        return self._replace(heights=self.heights._replace(vertical=vertical))

    @property
    def whole(self) -> CRS:
        assert self.horizontal is not None
        if self.vertical is None:
            return self.horizontal
        parts = [self.horizontal.to_2d(), self.vertical]
        return CompoundCRS(" + ".join(part.name for part in parts), parts)

    def is_like(self, other: "System") -> bool:
        """Horizontally, whatever the order of the axes."""
        assert self.horizontal is not None
        assert other.horizontal is not None
        a, b = unbound(self.horizontal).to_2d(), unbound(other.horizontal).to_2d()
        if a.equals(b, ignore_axis_order=True):
            return True
        code = _code(a)
        return code is not None and code == _code(b)

    @property
    def text(self) -> str:
        """For SOURCE. By its codes where it has any, so that the catalogue knows it."""
        codes = [_code(part) for part in (self.horizontal, self.vertical) if part is not None]
        return f"EPSG:{'+'.join(map(str, codes))}" if all(codes) else self.whole.to_wkt()


class Stated(NamedTuple):
    records: list[tuple[bytes, int, bytes, bytes]]  # owner, number, description and body
    wkt_bit: bool


def states_system(record: Record) -> bool:
    return record.owner == _OWNER or record[:2] == (b"liblas", _WKT)


def parts_of(crs: CRS) -> System:
    return System(crs.sub_crs_list[0] if crs.is_compound else crs, heights_of(crs))


def read_system(cloud: Cloud) -> System:
    """The position comes from the form that the header names, if it can. Z comes from both."""
    records = [r for r in cloud.before + cloud.after if states_system(r)]
    bodies = {r.number: cloud.read(r.body, min(r.stop, r.body + 10**6)) for r in records}
    wkt = bodies.get(_WKT, b"").partition(b"\0")[0].decode(errors="replace").strip("' \r\n")
    systems = [_from_wkt(wkt)] if wkt else []
    if _KEYS in bodies:
        keys = _from_keys(bodies[_KEYS], bodies.get(_TEXTS, b""))
        systems = [*systems, keys] if cloud.is_wkt else [keys, *systems]
    known = [system for system in systems if system.horizontal is not None]
    heights = Heights()
    for system in systems:
        heights = heights.with_more(system.heights)
    best = next(iter(known or systems), System())
    return best._replace(heights=heights)


def _from_wkt(text: str) -> System:
    node = vertical_node(text)
    try:
        system = parts_of(CRS.from_wkt(text))
    except CRSError:
        return System(None, heights_in_node(node), _UNREADABLE)
    if system.heights.unit is None:
        system = system._replace(heights=heights_in_node(node))
    if system.horizontal is None or system.horizontal.geodetic_crs is None:
        return system._replace(horizontal=None, problem="states a local system")
    return system


def _from_keys(body: bytes, texts: bytes) -> System:
    entries = list(struct.iter_unpack("<4H", body[8 : len(body) // 8 * 8]))
    keys = {key: value for key, place, _, value in entries if place == 0 and value}
    names = {key: texts[at : at + size] for key, place, size, at in entries if place == _TEXTS}
    citation = names.get(VERTICAL_CITATION, b"").decode(errors="replace").strip("|\0 ")
    # ESRI's programs put their WKT into a citation.
    cited = heights_in_node(vertical_node(texts.decode(errors="replace")))
    heights = heights_in_keys(keys, citation).with_more(cited)
    projected = _PROJECTED in keys or keys.get(_MODEL) == _PROJECTED_MODEL
    code = keys.get(_PROJECTED if projected else _GEODETIC, OWN)
    if code == OWN:
        return System(None, heights, "states no system with an EPSG code")
    try:
        crs = CRS.from_epsg(code)
    except CRSError:
        return System(None, heights, _UNREADABLE)
    heights = heights.with_more(heights_of(crs)._replace(is_implied=True))
    own = crs.axis_info[0]
    stated = unit_of(keys.get(_ANGLE_UNIT if crs.is_geographic else _UNIT))
    if stated and abs(stated / own.unit_conversion_factor - 1) > 1e-9:
        return System(
            None, heights, f"states EPSG:{code}, but another unit than its {own.unit_name}"
        )
    return parts_of(crs)._replace(heights=heights)


def _code(crs: CRS) -> int | None:
    return unbound(crs).to_epsg()


def state_system(system: System, cloud: Cloud) -> Stated:
    """In the form that the cloud has. Keys cannot hold a system without a code, so WKT does."""
    assert system.horizontal is not None
    code = None if cloud.is_wkt else _code(system.horizontal)
    if code is not None and code < OWN:
        return Stated(_as_keys(system, system.horizontal, code), False)
    record = _OWNER, _WKT, b"OGC coordinate system WKT", _as_wkt(system.whole).encode() + b"\0"
    return Stated([record], cloud.header.version.minor >= 4)


def _as_wkt(crs: CRS) -> str:
    """In version 1, which LAS asks for, wherever that can state the system."""
    has_ellipsoidal_axis = len(crs.axis_info) == 3 and not (crs.is_compound or crs.is_geocentric)
    with suppress(CRSError):
        if not has_ellipsoidal_axis:
            return _as_wkt1(crs)
        # Version 1 has no such axis. Metres above the ellipsoid need no word.
        flat, axis = _as_wkt1(crs.to_2d()), crs.axis_info[2]
        if axis.unit_conversion_factor == 1:
            return flat
        unit = f'UNIT["{axis.unit_name}",{axis.unit_conversion_factor!r}]'
        vertical = f'VERT_CS["Ellipsoid",VERT_DATUM["Ellipsoid",2002],{unit},AXIS["Up",UP]]'
        return f'COMPD_CS["With ellipsoidal heights",{flat},{vertical}]'
    return crs.to_wkt()


def _as_wkt1(crs: CRS) -> str:
    try:
        return crs.to_wkt("WKT1_GDAL")
    except CRSError:  # ESRI's dialect has names for more projections
        text = crs.to_wkt("WKT1_ESRI")
        if not CRS.from_wkt(text).equals(crs, ignore_axis_order=True):
            raise
        return text


def _as_keys(system: System, crs: CRS, code: int) -> list[tuple[bytes, int, bytes, bytes]]:
    if crs.is_projected:
        keys = {_MODEL: _PROJECTED_MODEL, _PROJECTED: code, _UNIT: _unit_code(crs)}
    elif crs.is_geocentric:
        keys = {_MODEL: _GEOCENTRIC_MODEL, _GEODETIC: code}
    else:
        keys = {_MODEL: _GEOGRAPHIC_MODEL, _GEODETIC: code}
    keys[HEIGHT_UNIT] = _METRE
    names = {_CITATION: crs.name}
    if system.vertical is not None:
        keys[VERTICAL] = _code(system.vertical) or OWN
        keys[HEIGHT_UNIT] = _unit_code(system.vertical)
        names[VERTICAL_CITATION] = system.vertical.name
    entries, texts = [(key, 0, 1, value) for key, value in keys.items()], b""
    for key, name in names.items():
        text = name.encode("ascii", "replace") + b"|"
        entries.append((key, _TEXTS, len(text), len(texts)))
        texts += text
    rows = [(1, 1, 0, len(entries)), *sorted(entries)]
    return [
        (_OWNER, _KEYS, b"GeoKeyDirectoryTag", b"".join(struct.pack("<4H", *row) for row in rows)),
        (_OWNER, _TEXTS, b"GeoAsciiParamsTag", texts + b"\0"),
    ]


def _unit_code(crs: CRS) -> int:
    size, units = crs.axis_info[0].unit_conversion_factor, get_units_map("EPSG", "linear").values()
    return next((int(u.code) for u in units if abs(u.conv_factor / size - 1) < 1e-9), OWN)
