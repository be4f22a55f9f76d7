"""The Cassini-Soldner projection, and its hyperbolic variant."""

import math
from typing import Any

from ..._core.chain import SINCOS
from ..parameters import Parameters
from .auxiliary import meridian, rectifying_latitude
from .origin import read_origin
from .projection import Projection
from .sheet import Sheet


def from_proj(parameters: Parameters) -> Projection:
    origin, hyperbolic = read_origin(parameters), parameters.flag("hyperbolic")
    if origin.ellipsoid.f == 0:  # where PROJ ignores +hyperbolic
        return _SphericalCassini(origin)
    return (_HyperbolicCassini if hyperbolic else _Cassini)(origin)


class _Cassini(Sheet):
    _kernels = "cassini."
    _forms = "deg", "deg"
    _no_image = "the point is more than 90° from the central meridian"

    def _fields(self) -> dict[str, Any]:
        return {
            "shape": self.ellipsoid._shape,
            "meridian": meridian(self.ellipsoid),
            "mu0": rectifying_latitude(self.origin.lat0, self.ellipsoid),
            "hyperbolic": 0.0,
            "top": math.inf,
        }


class _HyperbolicCassini(_Cassini):
    _no_image = _Cassini._no_image + ", or 5,000 km north or south of the origin"

    def _fields(self) -> dict[str, Any]:
        b = self.ellipsoid.b
        return super()._fields() | {"hyperbolic": 1 / (6 * b * b), "top": 0.8 * b}


class _SphericalCassini(_Cassini):
    _kernels = "cassini.sphere_"
    _forms = SINCOS, SINCOS
