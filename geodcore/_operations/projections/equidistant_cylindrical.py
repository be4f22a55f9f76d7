"""The equidistant cylindrical projection.

Up to PROJ 9.7 an ellipsoid gave only its semi-major axis, for the formulas of the sphere. From 9.8
on, PROJ follows EPSG's method 1028, in which the meridians have their true length.
"""

import math
from typing import Any

from ..._core.chain import Chain
from ..parameters import Parameters
from .auxiliary import meridian, on_equator, sin_cos
from .origin import read_origin, read_true_scale
from .projection import Projection, parallel_radius
from .sheet import TEN_TURNS, Sheet

_ELLIPSOIDAL_SINCE = (9, 8)


def from_proj(parameters: Parameters) -> Projection:
    origin, lat_ts = read_origin(parameters), read_true_scale(parameters)
    version = parameters.proj_version
    if origin.ellipsoid.f and version and version >= _ELLIPSOIDAL_SINCE:
        return _Ellipsoidal(on_equator(origin), lat_ts=lat_ts)
    if origin.ellipsoid.f and not version:
        parameters.doubts.append(
            "+proj=eqc on an ellipsoid is computed as up to PROJ 9.7, with the formulas of the "
            "sphere. From 9.8 on, PROJ follows the ellipsoid, tens of kilometres away. Say which "
            "is meant with proj_version=(9, 7) or proj_version=(9, 8)"
        )
    return _Spherical(origin, lat_ts=lat_ts)


class _Spherical(Sheet):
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


class _Ellipsoidal(_Spherical):
    """The same kernels, on the rectifying latitude."""

    def _fields(self) -> dict[str, Any]:
        across = math.radians(parallel_radius(self.lat_ts, self.ellipsoid))
        return {"degree": {"x": across, "y": meridian(self.ellipsoid)["degree"]}, "lat0": 0.0}

    def _add_to_latitude(self, chain: Chain) -> None:
        super()._add_to_latitude(chain)
        chain.add("rectifying.swap_latitude", meridian(self.ellipsoid)["there"])

    def _add_from_latitude(self, chain: Chain) -> None:
        chain.add("rectifying.swap_latitude", meridian(self.ellipsoid)["back"])
        super()._add_from_latitude(chain)
