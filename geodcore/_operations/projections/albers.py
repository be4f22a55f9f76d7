"""The Albers equal-area conic projection."""

import math
from typing import Any

from ..._ellipsoid import Ellipsoid
from ..parameters import Parameters
from .auxiliary import AuthalicSheet, authalic, sin_cos
from .origin import read_latitude, read_origin
from .projection import Projection

_CYLINDER = 1e-10  # radians. Standard parallels whose sum is less than this make no cone


def from_proj(parameters: Parameters) -> Projection:
    lat1, lat2 = read_latitude(parameters, "lat_1"), read_latitude(parameters, "lat_2")
    if abs(math.radians(lat1 + lat2)) < _CYLINDER:
        raise ValueError(
            f"+lat_1={lat1:g} and +lat_2={lat2:g} of +proj=aea make a cylinder, not a cone: "
            "their mean must not be the equator"
        )
    return _Albers(read_origin(parameters), lat1=lat1, lat2=lat2)


class _Albers(AuthalicSheet):
    _kernels = "albers."

    lat1: float
    lat2: float

    def _fields(self) -> dict[str, Any]:
        mirror, sphere = math.copysign(1, self.lat1 + self.lat2), authalic(self.ellipsoid)
        low, high = sorted((mirror * self.lat1, mirror * self.lat2))
        n = _cone_constant(low, high, self.ellipsoid)
        growth = 2 * sphere.radius**2 / n

        def spread(lat: float) -> float:
            """How much a parallel's squared radius exceeds the pole's."""
            sin, cos = sphere.sin_cos(lat)
            return growth * ((1 - sin) ** 2 + cos**2) / 2

        standard_rho = self.ellipsoid.prime_vertical_radius(high) * sin_cos(high)[1] / n
        pole_rho = math.sqrt(max(0.0, standard_rho**2 - spread(high)))
        origin = spread(mirror * self.origin.lat0)
        pole_y = origin / (pole_rho + math.sqrt(pole_rho**2 + origin)) if origin else 0.0
        return {"n": n, "mirror": mirror, "growth": growth, "pole_rho": pole_rho, "pole_y": pole_y}


def _cone_constant(lat1: float, lat2: float, ellipsoid: Ellipsoid) -> float:
    """n = (m1² - m2²) / (q2 - q1).

    Both differences have the factor sin(lat2) - sin(lat1). It is taken out, so that close
    parallels lose no digits.
    """
    e, e2 = ellipsoid.e, ellipsoid.e2
    sin1, sin2 = sin_cos(lat1)[0], sin_cos(lat2)[0]
    total = 2 * sin_cos((lat1 + lat2) / 2)[0] * sin_cos((lat2 - lat1) / 2)[1]  # sin1 + sin2
    cross, w2 = e2 * sin1 * sin2, (1 - e2 * sin1**2) * (1 - e2 * sin2**2)
    gap = e * (sin2 - sin1) / (1 - cross)
    return total / (1 + cross + w2 / (1 - cross) * (math.atanh(gap) / gap if gap else 1.0))
