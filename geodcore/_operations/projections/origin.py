"""The parameters that a PROJ string may give to any projection."""

import math
from typing import NamedTuple

from ..._core.chain import pair
from ..._core.errors import UnsupportedError
from ..._ellipsoid import Ellipsoid
from ..parameters import Parameters

_LEAST_SIZE, GREATEST_SIZE = 1e-50, 1e100  # metres. The kernels square lengths
_AT_POLE = 5.7e-9  # degrees: PROJ's tolerance of 1e-10 radians


class Origin(NamedTuple):
    """With the names of the public classes' arguments. Angles are degrees."""

    ellipsoid: Ellipsoid
    lat0: float = 0.0
    lon0: float = 0.0
    scale: float = 1.0
    false_easting: float = 0.0
    false_northing: float = 0.0


def read_origin(
    parameters: Parameters, lat0: float = 0.0, lon0: float = 0.0, scale: float = 1.0
) -> Origin:
    """The arguments are the defaults. PROJ ignores standard parallels where it has no use."""
    parameters.ignore("lat_1", "lat_2", "lat_ts")
    origin = Origin(
        parameters.ellipsoid(),
        read_latitude(parameters, "lat_0", lat0),
        read_longitude(parameters, "lon_0", lon0),
        parameters.scale(scale),
        parameters.number("x_0", 0.0),
        parameters.number("y_0", 0.0),
    )
    size = origin.scale * origin.ellipsoid.a
    if not _LEAST_SIZE < size < GREATEST_SIZE:
        raise UnsupportedError(
            f"the radius times the scale of +proj={parameters.name} must lie between 1e-50 and "
            f"1e100, not {size:g}"
        )
    return origin


def read_latitude(parameters: Parameters, key: str, default: float = 0.0) -> float:
    lat = parameters.angle(key, default)
    if abs(lat) > 90:
        raise parameters.invalid(key, "between -90 and 90")
    return lat


def read_true_scale(parameters: Parameters) -> float:
    """+lat_ts, for a cylinder."""
    lat = read_latitude(parameters, "lat_ts")
    if abs(lat) == 90:
        raise parameters.invalid("lat_ts", "short of a pole, where the map has no width")
    return lat


def read_longitude(parameters: Parameters, key: str, default: float = 0.0) -> float:
    lon = parameters.angle(key, default)
    return lon if abs(lon) <= 360 else math.remainder(lon, 360)


def is_pole(lat: float) -> bool:
    return abs(lat) > 90 - _AT_POLE


def refuse_sphere(parameters: Parameters, origin: Origin, instead: str) -> None:
    if not origin.ellipsoid.f:
        raise ValueError(f"+proj={parameters.name} needs an ellipsoid: on a sphere use {instead}")


def direction(degrees: float) -> dict[str, float]:
    """A Pair that is exact at right angles."""
    degrees = math.remainder(degrees, 360)
    if abs(degrees) <= 45:
        return pair(degrees)
    quarter = direction(degrees - math.copysign(90, degrees))
    sign = math.copysign(1, degrees)
    return {"sin": sign * quarter["cos"], "cos": -sign * quarter["sin"] + 0.0}
