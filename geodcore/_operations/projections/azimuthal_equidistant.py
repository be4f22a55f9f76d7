"""The azimuthal equidistant projection, and Guam's approximation of it."""

import math
from typing import Any

from ..._core.chain import SINCOS
from ..._core.units import DEGREE
from ..geodesics.integrands import geodesics
from ..parameters import Parameters
from .auxiliary import meridian, rectifying_latitude
from .origin import direction, is_pole, read_origin
from .projection import Projection
from .sheet import Sheet


def from_proj(parameters: Parameters) -> Projection:
    origin, guam = read_origin(parameters), parameters.flag("guam")
    if is_pole(origin.lat0):
        origin = origin._replace(lat0=math.copysign(90, origin.lat0))
    if origin.ellipsoid.f == 0:  # where PROJ ignores +guam
        return _SphericalEquidistant(origin)
    if guam:
        return _Guam(origin)
    return (_PolarEquidistant if is_pole(origin.lat0) else _Equidistant)(origin)


class _Equidistant(Sheet):
    _kernels = "azimuthal_equidistant."
    _forms = "deg", "deg"

    def _fields(self) -> dict[str, Any]:
        return {
            "geodesics": geodesics(self.ellipsoid, DEGREE),
            "meridian": meridian(self.ellipsoid),
            "lat0": self.origin.lat0,
            "centre": direction(self.origin.lat0),
        }


class _SphericalEquidistant(_Equidistant):
    _kernels = "azimuthal_equidistant.sphere_"
    _forms = SINCOS, SINCOS
    _no_image = "the point is the antipode of the map's centre, which becomes the whole rim"


class _PolarEquidistant(_Equidistant):
    _kernels = "azimuthal_equidistant.polar_"
    _forms = "deg", SINCOS


class _Guam(Sheet):
    _kernels = "guam."
    _forms = "deg", "deg"

    def _fields(self) -> dict[str, Any]:
        return {
            "shape": self.ellipsoid._shape,
            "meridian": meridian(self.ellipsoid),
            "mu0": rectifying_latitude(self.origin.lat0, self.ellipsoid),
        }
