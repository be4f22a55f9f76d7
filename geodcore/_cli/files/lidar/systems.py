"""The coordinate system in a cloud's records: WKT, or the keys of OGC GeoTIFF 1.1."""

import struct
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from pyproj import CRS
from pyproj.crs import CompoundCRS
from pyproj.database import get_units_map
from pyproj.exceptions import CRSError

from .reading import Cloud, Record

_OWNER = b"LASF_Projection"
_WKT, _KEYS, _TEXTS = 2112, 34735, 34737
_MODEL, _CITATION, _GEODETIC, _ANGLE_UNIT, _PROJECTED, _UNIT = 1024, 1026, 2048, 2054, 3072, 3076
_VERTICAL, _VERTICAL_CITATION, _HEIGHT_UNIT = 4096, 4097, 4099
_EGM96 = 5773
_OWN = 32767  # in place of a code
# GeoTIFF 1.0 had codes of its own: for heights above ellipsoids, and for these datums.
_ELLIPSOIDS = range(5001, 5034)
_OLD_VERTICALS = {5101: 5701, 5102: 7968, 5103: 5703, 5104: 5736, 5105: 5705}


class System(NamedTuple):
    horizontal: CRS | None = None  # None if it is absent or unknown
    vertical: CRS | None = None
    height_unit: float | None = None  # in metres, if it is stated
    problem: str = "states no coordinate system"  # why `horizontal` is None

    @property
    def whole(self) -> CRS:
        assert self.horizontal is not None
        if self.vertical is None:
            return self.horizontal
        parts = [self.horizontal.to_2d(), self.vertical]
        return CompoundCRS(" + ".join(part.name for part in parts), parts)

    def is_like(self, other: "System") -> bool:
        """Horizontally, whatever the order of the axes."""
        a, b = (_unbound(system.horizontal).to_2d() for system in (self, other))
        return a.equals(b, ignore_axis_order=True) or (_code(a) or 0) == _code(b)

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
    horizontal, vertical = crs.sub_crs_list[:2] if crs.is_compound else (crs, None)
    heights = crs.axis_info[2:]
    return System(horizontal, vertical, heights[0].unit_conversion_factor if heights else None)


def above(surface: str) -> CRS:
    """Heights in metres above a geoid or a datum of that name."""
    if surface.upper() == "EGM96":
        return CRS.from_epsg(_EGM96)
    name = surface.replace('"', "'")
    return CRS(f'VERT_CS["{name} height",VERT_DATUM["{name}",2005],UNIT["metre",1],AXIS["Up",UP]]')


def is_egm96(vertical: CRS | None) -> bool:
    return vertical is not None and _code(vertical) == _EGM96


def read_system(cloud: Cloud) -> System:
    records = [r for r in cloud.before + cloud.after if states_system(r)]
    bodies = {r.number: cloud.read(r.body, min(r.stop, r.body + 10**6)) for r in records}
    wkt = bodies.get(_WKT, b"").partition(b"\0")[0].decode(errors="replace").strip("' \r\n")
    readers = [partial(_from_wkt, wkt)] if wkt else []
    if _KEYS in bodies:
        readers.insert(cloud.is_wkt, partial(_from_keys, bodies[_KEYS], bodies.get(_TEXTS, b"")))
    failures = []
    for reader in readers:
        try:
            system = reader()
        except CRSError:
            system = System(problem="states a coordinate system that PROJ cannot read")
        if system.horizontal is not None:
            return system
        failures.append(system)
    return failures[0] if failures else System()


def _from_wkt(text: str) -> System:
    system = parts_of(CRS.from_wkt(text))
    if system.horizontal is None or system.horizontal.geodetic_crs is None:
        return system._replace(horizontal=None, problem="states a local system")
    return system


def _from_keys(body: bytes, texts: bytes) -> System:
    entries = list(struct.iter_unpack("<4H", body[8 : len(body) // 8 * 8]))
    keys = {key: value for key, place, _, value in entries if place == 0 and value}
    names = {key: texts[at : at + size] for key, place, size, at in entries if place == _TEXTS}
    vertical = _vertical(keys.get(_VERTICAL), names.get(_VERTICAL_CITATION, b""))
    unit = None if vertical is None else vertical.axis_info[0].unit_conversion_factor
    system = System(None, vertical, _unit(keys.get(_HEIGHT_UNIT)) or unit)
    projected = _PROJECTED in keys or keys.get(_MODEL) == 1
    code = keys.get(_PROJECTED if projected else _GEODETIC, _OWN)
    if code == _OWN:
        return system._replace(problem="states no system with an EPSG code")
    horizontal = CRS.from_epsg(code)
    if horizontal.is_compound:
        system = parts_of(horizontal)._replace(height_unit=_unit(keys.get(_HEIGHT_UNIT)))
        horizontal = horizontal.sub_crs_list[0]
    own = horizontal.axis_info[0]
    stated = _unit(keys.get(_ANGLE_UNIT if horizontal.is_geographic else _UNIT))
    if stated and abs(stated / own.unit_conversion_factor - 1) > 1e-9:
        problem = f"states EPSG:{code}, but another unit than its {own.unit_name}"
        return system._replace(horizontal=None, problem=problem)
    return system._replace(horizontal=horizontal)


def _vertical(code: int | None, citation: bytes) -> CRS | None:
    if code is None or code in _ELLIPSOIDS:
        return None
    with suppress(CRSError):
        crs = CRS.from_epsg(_OLD_VERTICALS.get(code, code))
        if crs.is_vertical or crs.is_geographic:  # which stands for its ellipsoid
            return crs if crs.is_vertical else None
    name = citation.decode(errors="replace").strip("|\0 ").removesuffix(" height")
    return above(name or "unknown")


def _unit(code: int | None) -> float | None:
    """In metres or radians."""
    units = get_units_map("EPSG", allow_deprecated=True).values() if code else []
    return next((unit.conv_factor for unit in units if unit.code == str(code)), None)


def _code(crs: CRS) -> int | None:
    return _unbound(crs).to_epsg()


def _unbound(crs: CRS | None) -> CRS:
    """Without the TOWGS84 that older programs add."""
    assert crs is not None
    return (crs.source_crs or crs) if crs.is_bound else crs


def state_system(system: System, cloud: Cloud) -> Stated:
    """In the form that the cloud has. Keys cannot hold a system without a code, so WKT does."""
    assert system.horizontal is not None
    code = None if cloud.is_wkt else _code(system.horizontal)
    if code is not None and code < _OWN:
        return Stated(_as_keys(system, system.horizontal, code), False)
    try:
        wkt = system.whole.to_wkt("WKT1_GDAL")  # which LAS asks for
    except CRSError:
        wkt = system.whole.to_wkt()
    record = _OWNER, _WKT, b"OGC coordinate system WKT", wkt.encode() + b"\0"
    return Stated([record], cloud.header.version.minor >= 4)


def _as_keys(system: System, crs: CRS, code: int) -> list[tuple[bytes, int, bytes, bytes]]:
    keys = {_MODEL: 1 if crs.is_projected else 3 if crs.is_geocentric else 2, _HEIGHT_UNIT: 9001}
    keys[_PROJECTED if crs.is_projected else _GEODETIC] = code
    names = {_CITATION: crs.name}
    if crs.is_projected:
        keys[_UNIT] = _unit_code(crs)
    if system.vertical is not None:
        keys[_VERTICAL] = _code(system.vertical) or _OWN
        keys[_HEIGHT_UNIT] = _unit_code(system.vertical)
        names[_VERTICAL_CITATION] = system.vertical.name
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
    return next((int(u.code) for u in units if abs(u.conv_factor / size - 1) < 1e-9), _OWN)
