"""Laborde's oblique Mercator projection, for Madagascar."""

import math
from typing import Any

from ..parameters import Parameters
from .gauss import gauss_sphere
from .origin import direction, is_pole, read_origin
from .projection import Projection
from .sheet import ConformalSheet


def from_proj(parameters: Parameters) -> Projection:
    origin = read_origin(parameters)
    if not origin.lat0 or is_pole(origin.lat0):
        raise parameters.invalid("lat_0", "given, and neither the equator nor a pole")
    return _Laborde(origin, azimuth=parameters.angle("azi", 0.0))


class _Laborde(ConformalSheet):
    _kernels = "laborde."
    _no_image = "the point is over 3,200 km or 28° of longitude from the origin"

    azimuth: float

    def _fields(self) -> dict[str, Any]:
        sphere, azimuth = gauss_sphere(self.origin), direction(self.azimuth)
        sin, cos = azimuth["sin"], azimuth["cos"]
        return {
            "alpha": sphere.alpha,
            "K": sphere.K,
            "radius": sphere.radius,
            "lat0": math.atan2(sphere.sin, sphere.cos),
            "bend": {"re": -sin * sin / 6, "im": sin * cos / 6},
        }
