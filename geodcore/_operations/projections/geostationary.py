"""The view from a geostationary satellite."""

import math
from typing import Any

from ..._core.chain import DIRECTION, SINCOS, Chain
from ..._core.steps import LAT
from ..parameters import Parameters
from .origin import read_origin
from .projection import Projection
from .sheet import Sheet, sheet

_LOWEST, _HIGHEST = 1e-6, 1e10  # the satellite's height, in radii


def from_proj(parameters: Parameters) -> Projection:
    origin, height = read_origin(parameters), parameters.number("h")
    if not 0 < height <= _HIGHEST * origin.ellipsoid.a:
        raise parameters.invalid("h", f"greater than 0, and at most {_HIGHEST:g} radii")
    if height < _LOWEST * origin.ellipsoid.a:
        raise parameters.unsupported("h", f"it must be at least {_LOWEST:g} radii")
    if origin.lat0:
        raise parameters.unsupported("lat_0", "the satellite stands over the equator")
    sweeps_x = parameters.has("sweep") and parameters.named("sweep", {"x": True, "y": False})
    return _Geostationary(origin, height=height, sweeps_x=sweeps_x)


class _Geostationary(Sheet):
    _kernels = "geostationary."
    _forms = SINCOS, SINCOS
    _no_image = "the satellite cannot see the point"
    _off_the_map = "the point is off the map: the line of sight misses the Earth"

    height: float
    sweeps_x: bool

    def _fields(self) -> dict[str, Any]:
        # The discriminant is cos²(angle) - sin²(angle) / tan²(limb), at an angle from the nadir.
        a = self.ellipsoid.a
        slope = 2 * math.sqrt(self.height) * math.sqrt(self.height + 2 * a) / a
        return {
            "shape": self.ellipsoid._shape,
            "height": self.height,
            "sweeps_x": self.sweeps_x,
            "grazing": slope * sheet(self.origin)["slack"] / self.height,
        }

    def _add_from_latitude(self, chain: Chain) -> None:
        chain.holds(LAT, DIRECTION)
