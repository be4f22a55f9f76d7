"""The table behind the catalogue. Codes, parameters and areas are from EPSG, version 11.022."""

import re
from collections.abc import Iterator
from functools import cache
from numbers import Integral
from typing import Any, NamedTuple

from .._core.checks import name_key
from .._operations.projections.lambert import LambertConic
from .._operations.projections.swiss import SwissProjection
from .._operations.projections.tmerc import TransverseMercator
from .._operations.projections.web_mercator import WebMercator
from . import areas


class Entry(NamedTuple):
    code: int
    name: str
    datum: str
    area: areas.Area | None
    region: str  # words to search by
    options: dict[str, Any]
    aliases: tuple[str, ...] = ()


CODE = re.compile(r"(?:EPSG)?[: ]*([0-9]{1,9})[: ]*", re.IGNORECASE)
LONGEST_NAME = 200

_PARIS = {"prime_meridian": 8414.025 / 3600}  # 2°20′14.025″, IGN's value
_EUROPE = (areas.EUROPE, "Europe")
_SWITZERLAND = (areas.SWITZERLAND, "Switzerland (Swiss), Liechtenstein")
_FRANCE = (areas.FRANCE, "France (French)")
_FRANCE_ONSHORE = (areas.FRANCE_ONSHORE, _FRANCE[1])
_TUNISIA = (areas.TUNISIA, "Tunisia")
_BRITAIN = ((49.75, 61.01, -9.01, 2.01), "Great Britain (UK)")
_WORLD = (None, "World")

# These work as any other, but EPSG has withdrawn them.
DEPRECATED = {
    25838: "deprecated by EPSG",
    28402: "deprecated by EPSG for EPSG:3833",
    28403: "deprecated by EPSG for EPSG:3333",
}

# Geodetic systems: codes in two dimensions, in three, and as ECEF. Every one carries a height.
_GEODETIC = {
    "WGS 84": ((4326, 4979, 4978), _WORLD),
    "ETRS89": ((4258, 4937, 4936), _EUROPE),
    "CH1903": ((4149,), _SWITZERLAND),
    "CH1903+": ((4150,), _SWITZERLAND),
    "NTF": ((4275,), _FRANCE_ONSHORE),
    "RGF93": ((4171, 4965, 4964), _FRANCE),
    "Carthage": ((4223,), _TUNISIA),
    "ED50": ((4230,), ((25.71, 84.73, -16.1, 48.61), "Europe")),
    "Pulkovo 1942": ((4284,), (areas.SOVIET_UNION, "Russia, former Soviet Union")),
    "OSGB36": ((4277,), _BRITAIN),
    "ITRF2020": ((9990, 9989, 9988), _WORLD),
    "ITRF2014": ((9000, 7912, 7789), _WORLD),
    "ITRF2008": ((8999, 7911, 5332), _WORLD),
    "ITRF2005": ((8998, 7910, 4896), _WORLD),
    "ITRF2000": ((8997, 7909, 4919), _WORLD),
    "ETRF2020": ((10571, 10570, 10569), _EUROPE),
    "ETRF2014": ((9069, 8403, 8401), _EUROPE),
    "ETRF2000": ((9067, 7931, 7930), _EUROPE),
}


def _grid(kind: type, easting: float, northing: float, **parameters: float) -> dict[str, Any]:
    return {
        "projection": (kind, parameters | {"false_easting": easting, "false_northing": northing})
    }


def _utm(zone: int, northing: float = 0.0) -> dict[str, Any]:
    return _grid(TransverseMercator, 500e3, northing, lon0=6 * zone - 183, scale=0.9996)


def _entries() -> Iterator[Entry]:
    aliases: tuple[str, ...]
    for datum, (codes, place) in _GEODETIC.items():
        for code, suffix in zip(codes, ("", " 3D", " ECEF"), strict=False):
            aliases = {4326: ("GPS", "geodetic"), 4978: ("ECEF",)}.get(code, ())
            kind = {"geocentric": suffix == " ECEF"}
            yield Entry(code, datum + suffix, datum, *place, kind, aliases)
    yield Entry(4807, "NTF (Paris)", "NTF", *_FRANCE_ONSHORE, _PARIS | {"unit": "gon"})

    options: dict[str, Any] = {"projection": (WebMercator, {})}
    area = (-85.06, 85.06, -180.0, 180.0)
    yield Entry(
        3857, "WGS 84 / Pseudo-Mercator", "WGS 84", area, "World", options, ("Web Mercator",)
    )
    for code, datum, frame in ((21781, "CH1903", "LV03"), (2056, "CH1903+", "LV95")):
        options = {"projection": (SwissProjection, {"frame": frame})}
        aliases = (frame, frame.replace("LV", "MN"))
        yield Entry(code, f"{datum} / {frame}", datum, *_SWITZERLAND, options, aliases)

    # Latitude of origin (gon), scale, false easting and northing.
    for code, zone, gon, scale, easting, northing in (
        (27571, "I", 55, 0.999877341, 600e3, 1200e3),
        (27572, "II", 52, 0.99987742, 600e3, 2200e3),
        (27573, "III", 49, 0.999877499, 600e3, 3200e3),
        (27574, "IV", 46.85, 0.99994471, 234.358, 4185861.369),
    ):
        options = _grid(LambertConic, easting, northing, lat0=gon * 9 / 10, lon0=0, scale=scale)
        # Plain "Lambert II" is left unnamed: it also means a grid with another false northing.
        aliases = (f"Lambert {zone} Carto", *(["Lambert II étendu"] if zone == "II" else []))
        name = f"NTF (Paris) / Lambert zone {zone}"
        yield Entry(code, name, "NTF", *_FRANCE_ONSHORE, options | _PARIS, aliases)
    options = _grid(LambertConic, 700e3, 6600e3, lat0=46.5, lon0=3, lat1=49, lat2=44)
    yield Entry(2154, "RGF93 / Lambert-93", "RGF93", *_FRANCE, options, ("Lambert-93",))
    for lat in range(42, 51):
        parallels = {"lat0": lat, "lat1": lat - 0.75, "lat2": lat + 0.75}
        options = _grid(LambertConic, 1700e3, (lat - 41) * 1e6 + 200e3, lon0=3, **parallels)
        yield Entry(3900 + lat, f"RGF93 / CC{lat}", "RGF93", *_FRANCE, options, (f"CC{lat}",))

    for code, zone, gon, scale in (
        (22391, "Nord", 40, 0.999625544),
        (22392, "Sud", 37, 0.999625769),
    ):
        options = _grid(LambertConic, 500e3, 300e3, lat0=gon * 9 / 10, lon0=9.9, scale=scale)
        name = f"{zone} Tunisie"
        yield Entry(code, f"Carthage / {name}", "Carthage", *_TUNISIA, options, (name,))
    yield Entry(22332, "Carthage / UTM zone 32N", "Carthage", *_TUNISIA, _utm(32))
    options = _grid(TransverseMercator, 400e3, -100e3, lat0=49, lon0=-2, scale=0.9996012717)
    aliases = ("British National Grid", "BNG")
    yield Entry(27700, "OSGB36 / British National Grid", "OSGB36", *_BRITAIN, options, aliases)

    for datum, base, zones, half, region in (
        ("WGS 84", 32600, range(1, 61), "N", "World"),
        ("WGS 84", 32700, range(1, 61), "S", "World"),
        ("ETRS89", 25800, range(28, 39), "N", "Europe"),
        ("ED50", 23000, range(28, 39), "N", "Europe"),
    ):
        for number in zones:
            south, north = (0.0, 84.0) if half == "N" else (-80.0, 0.0)
            area = (south, north, 6.0 * number - 186, 6.0 * number - 180)
            name = f"UTM zone {number}{half}"
            options = _utm(number, 10e6 if half == "S" else 0.0)
            aliases = (name,) if datum == "WGS 84" else ()
            yield Entry(base + number, f"{datum} / {name}", datum, area, region, options, aliases)
    for number in range(2, 33):
        lon0 = (6 * number + 177) % 360 - 180
        options = _grid(TransverseMercator, number * 1e6 + 500e3, 0, lon0=lon0)
        name = f"Pulkovo 1942 / Gauss-Kruger zone {number}"
        yield Entry(28400 + number, name, "Pulkovo 1942", areas.SOVIET_UNION, "Russia", options)


@cache
def entries() -> dict[int, Entry]:
    return {e.code: e._replace(area=areas.ZONES.get(e.code, e.area)) for e in _entries()}


def search_key(name: str) -> str:
    """As `name_key`, and without accents and the optional words of EPSG's names."""
    key = name_key(name).replace("é", "e").replace("ü", "u").replace("krueger", "kruger")
    key = key.replace("zone", "").replace("rgf93v1", "rgf93").replace("geocentric", "ecef")
    return re.sub(r"utm0?(\d\d?)(north|south|[c-hj-np-x])$", _zone_key, key)


def _zone_key(match: re.Match[str]) -> str:
    """A band of latitude stands for its hemisphere. But S is south, as in EPSG's names."""
    zone, band = match[1], match[2][0]
    return f"utm{zone}{'s' if band < 'n' or band == 's' else 'n'}"


@cache
def codes_by_name() -> dict[str, int]:
    return {search_key(name): e.code for e in entries().values() for name in (e.name, *e.aliases)}


def known_code(system: object) -> int | None:
    """The catalogue's code for 2056, "2056", "EPSG:2056" or a name; None for anything else."""
    if isinstance(system, bool) or not isinstance(system, str | Integral):
        return None
    text = str(system)
    if match := CODE.fullmatch(text):
        return int(match[1]) if int(match[1]) in entries() else None
    return codes_by_name().get(search_key(text)) if len(text) <= LONGEST_NAME else None


def is_code(text: str) -> bool:
    """Whether the text is an authority's code, such as "ESRI:102100" or "EPSG:4326+5773"."""
    return bool(re.fullmatch(r"\w+:\w+(\+(\w+:)?\w+)?", text))
