"""The Lambert cylindrical equal-area projection."""

import math
from typing import Any

from ..parameters import Parameters
from .auxiliary import AuthalicSheet, authalic
from .origin import read_origin, read_true_scale
from .projection import Projection, parallel_radius
from .sheet import TEN_TURNS


def from_proj(parameters: Parameters) -> Projection:
    """+lat_ts, the latitude of true scale, overrules +k_0."""
    origin = read_origin(parameters)
    if parameters.has("lat_ts"):
        radius = parallel_radius(read_true_scale(parameters), origin.ellipsoid)
        origin = origin._replace(scale=radius / origin.ellipsoid.a)
    return _CylindricalEqualArea(origin)


class _CylindricalEqualArea(AuthalicSheet):
    _kernels = "cylindrical_equal_area."
    _reach = TEN_TURNS

    def _fields(self) -> dict[str, Any]:
        cylinder, sphere = self.origin.scale * self.ellipsoid.a, authalic(self.ellipsoid).radius
        return {"degree": math.radians(cylinder), "top": sphere * (sphere / cylinder)}
