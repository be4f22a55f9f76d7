"""The Colombia Urban projection, a plane at the height of a city."""

import math
from typing import Any

from ..parameters import Parameters
from .origin import read_origin
from .projection import Projection
from .sheet import Sheet

_HIGHEST = 0.002  # in radii: 12 km on the Earth. It bounds the rounds that the inverse needs.


def from_proj(parameters: Parameters) -> Projection:
    origin, height = read_origin(parameters), parameters.number("h_0", 0.0)
    if abs(height) > _HIGHEST * origin.ellipsoid.a:
        raise parameters.unsupported("h_0", f"it must be within {_HIGHEST} radii of the surface")
    if abs(origin.lat0) == 90:
        raise parameters.invalid("lat_0", "short of a pole")
    return _ColombiaUrban(origin, height=height)


class _ColombiaUrban(Sheet):
    _kernels = "colombia_urban."
    _forms = "deg", "deg"

    height: float

    def _fields(self) -> dict[str, Any]:
        ellipsoid, lat0 = self.ellipsoid, self.origin.lat0
        nu, rho = ellipsoid.prime_vertical_radius(lat0), ellipsoid.meridian_radius(lat0)
        stretch = 1 + self.height / nu
        return {
            "shape": ellipsoid._shape,
            "lat0": lat0,
            "stretch": stretch,
            "degree": math.radians(rho),
            "bend": math.degrees(math.tan(math.radians(lat0)) / (2 * rho * nu * stretch**2)),
            "lift": self.height / ellipsoid.meridian_radius(0),
        }
