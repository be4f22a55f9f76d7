"""The orthographic projection, and its local form with an azimuth and a scale."""

from typing import Any

from ..._core.chain import DIRECTION, SINCOS, Chain
from ..._core.steps import LAT
from ..parameters import Parameters
from .auxiliary import sin_cos
from .origin import direction, read_origin
from .projection import Projection
from .sheet import Sheet

_LOCAL_SINCE = (9, 5)  # an older PROJ ignores +alpha and +k_0


def from_proj(parameters: Parameters) -> Projection:
    origin, azimuth = read_origin(parameters), parameters.angle("alpha", 0.0)
    if parameters.proj_version and parameters.proj_version < _LOCAL_SINCE:
        origin, azimuth = origin._replace(scale=1.0), 0.0
    return _Orthographic(origin, azimuth=azimuth)


class _Orthographic(Sheet):
    _kernels = "orthographic."
    _forms = SINCOS, SINCOS
    _no_image = "the point is on the far side of the globe"

    azimuth: float

    def _fields(self) -> dict[str, Any]:
        sin, cos = sin_cos(self.origin.lat0)
        radius = self.ellipsoid.prime_vertical_radius(self.origin.lat0)
        return {
            "shape": self.ellipsoid._shape,
            "origin": {"sin": sin, "cos": cos},
            "middle": self.ellipsoid.e2 * radius * sin * cos,
            "turn": direction(self.azimuth),
            "scale": self.origin.scale,
        }

    def _add_from_latitude(self, chain: Chain) -> None:
        chain.holds(LAT, DIRECTION)
