"""The equidistant cylindrical projection.

As in PROJ up to 9.7, an ellipsoid gives only its semi-major axis, for the formulas of the sphere.
"""

import math
from typing import Any

from ..parameters import Parameters
from .auxiliary import sin_cos
from .origin import read_origin, read_true_scale
from .projection import Projection
from .sheet import TEN_TURNS, Sheet


def from_proj(parameters: Parameters) -> Projection:
    return _EquidistantCylindrical(read_origin(parameters), lat_ts=read_true_scale(parameters))


class _EquidistantCylindrical(Sheet):
    _kernels = "equidistant_cylindrical."
    _forms = "deg", "deg"
    _reach = TEN_TURNS

    lat_ts: float

    def _fields(self) -> dict[str, Any]:
        degree = math.radians(self.ellipsoid.a)
        return {
            "degree": {"x": degree * sin_cos(self.lat_ts)[1], "y": degree},
            "lat0": self.origin.lat0,
        }
