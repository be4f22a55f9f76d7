"""The Equal Earth projection."""

import math
from functools import cache
from typing import Any

from ..parameters import Parameters
from .auxiliary import AuthalicSheet, authalic
from .origin import read_origin
from .projection import NODES, Projection, fit

# The coefficients of θ, θ³, θ⁷ and θ⁹ in the northing: Šavrič, Patterson and Jenny (2018).
_A = 1.340264, -0.081106, 0.000893, 0.003796


def from_proj(parameters: Parameters) -> Projection:
    return _EqualEarth(read_origin(parameters))


class _EqualEarth(AuthalicSheet):
    _kernels = "equal_earth."

    def _fields(self) -> dict[str, Any]:
        return {"radius": authalic(self.ellipsoid).radius, "a": _A, "guess": _guess()}


@cache
def _guess() -> dict[str, list[float]]:
    theta2 = NODES * (math.pi / 3) ** 2
    ratio = theta2[:, None] ** (0, 1, 3, 4) @ _A  # y / θ
    return fit(theta2 * ratio**2, 1 / ratio)
