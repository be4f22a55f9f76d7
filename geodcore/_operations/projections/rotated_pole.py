"""Latitude and longitude about another pole: the first half of +proj=ob_tran."""

import math
from typing import NamedTuple

from ..._core.chain import DIRECTION, SINCOS, Chain
from ..._core.steps import LAT, LON
from ..parameters import Parameters
from .origin import direction, is_pole, read_latitude, read_longitude

_CLOSE = math.degrees(1e-10)  # PROJ's tolerance for two latitudes to be the same


class Rotation(NamedTuple):
    """In degrees. The true north pole lies at `lat` and `lon` in the rotated system."""

    lat: float
    lon: float
    meridian: float  # the true longitude opposite the rotated pole

    def add_forward(self, chain: Chain) -> None:
        self._add(chain, self.meridian, 90 - self.lat, self.lon)

    def add_inverse(self, chain: Chain) -> None:
        self._add(chain, self.lon, self.lat - 90, self.meridian)

    @staticmethod
    def _add(chain: Chain, before: float, tilt: float, after: float) -> None:
        """Tilt along the meridian whose longitude is `before`, and is to be `after`."""
        chain.need_position(SINCOS, before)
        chain.add("rotated_pole.rotate", {"tilt": direction(tilt)})
        chain.holds(LAT, SINCOS)
        chain.holds(LON, DIRECTION, after)


def read_rotation(parameters: Parameters) -> Rotation:
    """+o_alpha overrules +o_lat_p, and that overrules the two points."""
    if parameters.has("o_alpha"):
        lat, lon = _by_azimuth(parameters)
    elif parameters.has("o_lat_p"):
        lat, lon = parameters.angle("o_lat_p"), read_longitude(parameters, "o_lon_p")
    else:
        lat, lon = _by_two_points(parameters)
    return Rotation(lat, lon, read_longitude(parameters, "lon_0"))


def _by_azimuth(parameters: Parameters) -> tuple[float, float]:
    """The pole of a great circle through one point: Snyder's equations (9-7) and (9-8)."""
    lat, lon = read_latitude(parameters, "o_lat_c"), read_longitude(parameters, "o_lon_c")
    if is_pole(lat):
        raise parameters.invalid("o_lat_c", "short of the pole")
    # Radians, as in PROJ: at a right angle on the equator, rounding decides the longitude.
    centre, azimuth = math.radians(lat), math.radians(parameters.angle("o_alpha"))
    east, out = -math.cos(azimuth), -math.sin(azimuth) * math.sin(centre)
    north = math.cos(centre) * math.sin(azimuth)
    return _latitude(north, east, out), lon + math.degrees(math.atan2(east, out))


def _by_two_points(parameters: Parameters) -> tuple[float, float]:
    """The pole of a great circle through two points: Snyder's equations (9-1) and (9-2)."""
    lat1, lat2 = (read_latitude(parameters, key) for key in ("o_lat_1", "o_lat_2"))
    if min(abs(lat1 - lat2), abs(lat1)) < _CLOSE or is_pole(lat1) or is_pole(lat2):
        raise ValueError(
            "+proj=ob_tran needs +o_lat_p, +o_alpha, or two points at different latitudes, off the "
            f"poles and the first off the equator, not o_lat_1={lat1:g} and o_lat_2={lat2:g}"
        )
    x1, y1, z1 = _vector(lat1, read_longitude(parameters, "o_lon_1"))
    x2, y2, z2 = _vector(lat2, read_longitude(parameters, "o_lon_2"))
    x, y, z = y2 * z1 - z2 * y1, z2 * x1 - x2 * z1, x2 * y1 - y2 * x1
    return _latitude(z, y, x), math.degrees(math.atan2(y, x))


def _vector(lat: float, lon: float) -> tuple[float, float, float]:
    north, east = direction(lat), direction(lon)
    return north["cos"] * east["cos"], north["cos"] * east["sin"], north["sin"]


def _latitude(z: float, y: float, x: float) -> float:
    return math.degrees(math.atan2(z, math.hypot(x, y)))
