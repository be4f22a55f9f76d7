"""The fits that src/geodesics/integrals.pxd integrates. Its notation holds here too."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from ..._core.errors import UnsupportedError
from ..._core.types import Array
from ..._core.units import RADIAN, AngleUnit
from ..._ellipsoid import Ellipsoid

_FLATTEST = 50  # beyond a flattening of 1/50, seven terms fall short of rounding error
_TERMS = 7
_NODES = 0.5 + 0.5 * np.cos(np.pi * (np.arange(_TERMS) + 0.5) / _TERMS)  # Chebyshev's, from 0 to 1
_ORDERS = np.arange(1, 15)  # of a power series in e², enough for that flattening


def geodesics(ellipsoid: Ellipsoid, unit: AngleUnit) -> dict[str, Any]:
    """The Geodesics struct."""
    if ellipsoid.f > 1 / _FLATTEST:
        raise UnsupportedError(
            f"geodesics need a flattening of at most 1/{_FLATTEST}, not {ellipsoid.f!r}"
        )
    angles = {"unit": unit.constants, "radians": RADIAN.constants, "turn": unit.turn}
    return _integrands(ellipsoid) | angles


def authalic_radius_squared(ellipsoid: Ellipsoid) -> float:
    """c² of (60), by a series that holds on a sphere too."""
    shortfall = math.fsum(ellipsoid.e2**_ORDERS / (4 * _ORDERS**2 - 1))
    return ellipsoid.a**2 - ellipsoid.a**2 * shortfall


@lru_cache(maxsize=128)
def _integrands(ellipsoid: Ellipsoid) -> dict[str, Any]:
    f, ep2 = ellipsoid.f, ellipsoid._shape["ep2"]
    w = np.sqrt(1 + ep2 * _NODES)
    # The first three vanish on the equator. Each is divided by sin²(beta), without a subtraction.
    distance = ep2 / (1 + w)
    return {
        "b": ellipsoid.b,
        "f": f,
        "ep2": ep2,
        "c2": authalic_radius_squared(ellipsoid),
        "distance": _fit(distance),
        "longitude": _fit(-(1 - f) * distance / (1 + (1 - f) * w)),
        "reduced": _fit(ep2 / w),
        "area": _fit(ellipsoid.e2 * ellipsoid.a**2 / 2 * _area_quotient(ep2)),
    }


def _area_quotient(ep2: float) -> Array:
    """(t(ep2) - t(x)) / (ep2 - x) of (61) at x = ep2 sin²(beta), from the power series of t."""
    # t(x) = x + (1 + x) g(x), where g(x) = asinh(√x) / √(x + x²) = 1 - 2x/3 + 8x²/15 - ...
    g = np.cumprod([1.0, *(-2 * _ORDERS / (2 * _ORDERS + 1))])
    t = g[1:] + g[:-1]
    t[0] += 1
    geometric_sums = np.cumsum(_NODES[:, None] ** (_ORDERS - 1), axis=1)
    quotient: Array = geometric_sums @ (t * ep2 ** (_ORDERS - 1))
    return quotient


def _fit(values: Array) -> dict[str, list[float]]:
    """The Series struct: the polynomial that has these values at the nodes."""
    return {"c": np.linalg.solve(np.vander(_NODES, increasing=True), values).tolist()}
