"""Gauss's conformal sphere, which fits the ellipsoid best at one latitude."""

import math
from typing import Any, NamedTuple

from ..._core.units import DEGREE
from .origin import Origin


class Sphere(NamedTuple):
    """On it, longitude is `alpha` λ, and the isometric latitude is `alpha` ψ + `K`."""

    alpha: float
    K: float
    radius: float  # times the projection's scale
    sin: float  # of the origin's latitude on the sphere
    cos: float

    def tilted(self, sin: float, cos: float, vertex: float = 0.0) -> dict[str, Any]:
        """The Gauss struct of src/projections/gauss.pxd."""
        return {
            "alpha": self.alpha,
            "K": self.K,
            "tilt": {"sin": sin, "cos": cos},
            "vertex": vertex,
            "degrees": DEGREE.constants,
        }


def gauss_sphere(origin: Origin) -> Sphere:
    a, e, e2 = origin.ellipsoid.a, origin.ellipsoid.e, origin.ellipsoid.e2
    sin, cos = math.sin(math.radians(origin.lat0)), math.cos(math.radians(origin.lat0))
    eta2 = e2 / (1 - e2) * cos**2
    alpha = math.sqrt(1 + eta2 * cos**2)
    excess = eta2 * cos**2 / (1 + alpha)  # alpha - 1
    # K is a difference of isometric latitudes, written in small terms that hold at a pole too.
    size = math.log1p(excess / (1 + abs(sin))) - math.log1p(eta2) / 2
    size += alpha * e * math.atanh(e * abs(sin)) - excess * math.asinh(abs(sin) / cos)
    return Sphere(
        alpha,
        -size if sin < 0 else size,
        origin.scale * a * math.sqrt(1 - e2) / (1 - e2 * sin**2),
        sin / alpha,
        cos * math.sqrt(1 + eta2) / alpha,
    )
