"""What the bands of a Geodetic TIFF page mean, from the XML of its GDAL_METADATA tag.

A page may leave out what an earlier page has said: the names of the bands, their units and signs,
the TYPE and the interpolation. It never inherits a scale or an offset.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree import ElementTree

from ..._core.errors import UnsupportedError
from ..._core.units import FOOT, US_FOOT
from .model import (
    GEOID,
    HEIGHTS,
    HORIZONTAL_OFFSET,
    MAP_DEGREE,
    MAP_SHIFTS,
    OFFSET_3D,
    SHIFTS,
    TRANSLATIONS,
    VELOCITIES,
    Content,
)

_SHIFTS = ("latitude_offset", "longitude_offset")
_TRANSLATIONS = ("x_translation", "y_translation", "z_translation")
_VELOCITIES = ("east_velocity", "north_velocity", "up_velocity")
_MAP_SHIFTS = ("easting_offset", "northing_offset")
# The first bands of each TYPE, where they have no DESCRIPTION.
_BANDS = {
    HORIZONTAL_OFFSET: _SHIFTS,
    GEOID: ("geoid_undulation",),
    "VERTICAL_OFFSET_VERTICAL_TO_VERTICAL": ("vertical_offset",),
    "ELLIPSOIDAL_HEIGHT_OFFSET": ("ellipsoidal_height_offset",),
    OFFSET_3D: (*_SHIFTS, "ellipsoidal_height_offset"),
    "GEOCENTRIC_TRANSLATION": _TRANSLATIONS,
    "VELOCITY": _VELOCITIES,
}
_TYPES_BY_COUNT = {
    1: GEOID,
    2: HORIZONTAL_OFFSET,
    3: "GEOCENTRIC_TRANSLATION",
    4: HORIZONTAL_OFFSET,
}
_HEIGHTS = ("geoid_undulation", "hydroid_height", "vertical_offset", "ellipsoidal_height_offset")
_WANTED: dict[Content, list[tuple[str, ...]]] = {  # for each band, the names it may have
    SHIFTS: [(name,) for name in _SHIFTS],
    HEIGHTS: [_HEIGHTS],
    TRANSLATIONS: [(name,) for name in _TRANSLATIONS],
    VELOCITIES: [(name,) for name in _VELOCITIES],
    MAP_SHIFTS: [(name,) for name in reversed(_MAP_SHIFTS)],
}
_DEGREES = {"arc-second": 1 / 3600, "arc-minute": 1 / 60, "degree": 1.0, "radian": 180 / math.pi}
_METRES = {"metre": 1.0, "US survey foot": US_FOOT, "foot": FOOT}
_METRES |= {"centimetre": 0.01, "millimetre": 0.001, "meter": 1.0, "m": 1.0}
_UNITS = {  # the first of each is the default
    SHIFTS: _DEGREES,
    HEIGHTS: _METRES,
    TRANSLATIONS: _METRES,
    VELOCITIES: {"millimetres per year": 0.001, "metres per year": 1.0},
    MAP_SHIFTS: {"metre": 1 / MAP_DEGREE},
}
_SIGNS = {  # by a band's name and its positive_value
    "longitude_offset": {"east": 1.0, "west": -1.0},
    "easting_offset": {"east": 1.0, "west": -1.0},
    "northing_offset": {"north": 1.0, "south": -1.0},
}


class Band(NamedTuple):
    """Its value is (raw × scale + offset) × unit, in degrees north or east, or in metres."""

    place: int
    scale: float
    offset: float
    unit: float
    constant: float  # metres that are added after interpolation, on a map only


class Metadata:
    def __init__(self, xml: str, count: int, earlier: Sequence["Metadata"], on_map: bool) -> None:
        self.items, self.bands = _parsed(xml, count)
        if earlier:
            for key in ("interpolation_method", "target_crs_epsg_code"):
                self.items.setdefault(key, earlier[0].items.get(key, ""))
        self.names = [band.get("DESCRIPTION", "") for band in self.bands]
        self.type = self.items.get("TYPE", "")
        model = next(filter(self._takes_after, reversed(earlier)), None)
        if model:
            self.names, self.type = model.names, model.type
            for band, theirs in zip(self.bands, model.bands, strict=True):
                for key in theirs.keys() - {"scale", "offset"}:
                    band.setdefault(key, theirs[key])
        elif not any(self.names):
            if earlier and not self.type and earlier[0].type:
                self.type = earlier[0].type
            usual = _BANDS.get(self.type or _TYPES_BY_COUNT.get(count, ""), ())
            if on_map and usual == _SHIFTS:
                usual = _MAP_SHIFTS
            self.names = [*usual, *self.names][:count]
        elif not self.type:
            self.type = _implied_type(self.names)

    def _takes_after(self, other: "Metadata") -> bool:
        if len(self.names) != len(other.names) or self.type not in ("", other.type):
            return False
        if any(self.names):
            return self.names == other.names
        return bool(_implied_type(other.names))

    def holding(self, content: Content) -> list[Band]:
        """The bands that make up this content, in its order. Empty if the page has another."""
        places = [
            [place for place, name in enumerate(self.names) if name in choices]
            for choices in _WANTED[content]
        ]
        if not any(places):
            return []
        for found, choices in zip(places, _WANTED[content], strict=True):
            if len(found) != 1:
                raise ValueError(f"it has {len(found)} bands for {' or '.join(choices)}, not one")
        return [self._band(place, _UNITS[content]) for [place] in places]

    def is_biquadratic(self) -> bool:
        method = self.items.get("interpolation_method") or "bilinear"
        if method not in ("bilinear", "biquadratic"):
            raise UnsupportedError(f"its interpolation_method is {method[:40]!r}")
        return method == "biquadratic"

    def _band(self, place: int, units: dict[str, float]) -> Band:
        items, name = self.bands[place], self.names[place]
        unit = items.get("UNITTYPE") or next(iter(units))
        if unit not in units:
            raise UnsupportedError(f"{name} is in {unit[:40]!r}, not one of {', '.join(units)}")
        constant = float(items.get("constant_offset", 0))
        if constant and name not in _MAP_SHIFTS:
            raise UnsupportedError(f"{name} has a constant_offset")
        if not math.isfinite(constant):
            raise ValueError(f"{name} has a constant_offset of {constant}")
        scale, offset = float(items.get("scale", 1)), float(items.get("offset", 0))
        if not (scale and math.isfinite(scale + offset)):
            raise ValueError(f"{name} has a scale of {scale:g} and an offset of {offset:g}")
        return Band(place, scale, offset, units[unit] * _sign(name, items), constant)

    def __str__(self) -> str:
        names = ", ".join(name[:40] for name in self.names if name)
        return names or self.type[:60] or f"{len(self.names)} bands without a name"


def _sign(name: str, items: dict[str, str]) -> float:
    if name not in _SIGNS or "positive_value" not in items:
        return 1.0
    signs, positive = _SIGNS[name], items["positive_value"]
    if positive not in signs:
        raise ValueError(f"positive_value is {positive[:40]!r}, not {' or '.join(signs)}")
    if signs[positive] < 0 and "constant_offset" in items:
        raise UnsupportedError(f"{name} is positive to the {positive}, and has a constant_offset")
    return signs[positive]


def _implied_type(names: Sequence[str]) -> str:
    if "hydroid_height" in names:
        return GEOID
    if set(_MAP_SHIFTS) <= set(names):
        return HORIZONTAL_OFFSET
    held = [kind for kind, bands in _BANDS.items() if set(bands) <= set(names)]
    return held[-1] if held else ""


def _parsed(xml: str, count: int) -> tuple[dict[str, str], list[dict[str, str]]]:
    """The items of the page, and those of each band."""
    items: dict[str, str] = {}
    bands: list[dict[str, str]] = [{} for _ in range(count)]
    if "<!ENTITY" in xml:
        raise ValueError("its GDAL_METADATA defines XML entities")
    try:
        root = ElementTree.fromstring(xml or "<GDALMetadata/>")
    except ElementTree.ParseError as error:
        raise ValueError(f"its GDAL_METADATA is not XML: {error}") from None
    for item in root.iter("Item"):
        name, sample = item.get("name", ""), item.get("sample")
        if item.get("role") in ("scale", "offset") or name in ("SCALE", "OFFSET"):
            if item.get("role") != name.lower() or sample is None:
                raise ValueError(f"its item {name[:40]!r} needs a sample, and a role to match")
            name = name.lower()
        if sample is not None and not (sample.isdecimal() and int(sample) < count):
            raise ValueError(f"its item {name[:40]!r} is for sample {sample[:9]!r}, of {count}")
        (items if sample is None else bands[int(sample)])[name] = (item.text or "").strip()
    return items, bands
