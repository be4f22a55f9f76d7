"""Mollweide's projection. As in PROJ, an ellipsoid gives only its semi-major axis."""

import math
from typing import Any

import numpy as np

from ..._core.chain import SINCOS
from ..parameters import Parameters
from .origin import read_origin
from .projection import NODES, Projection, fit
from .sheet import Sheet


def from_proj(parameters: Parameters) -> Projection:
    return _Mollweide(read_origin(parameters))


class _Mollweide(Sheet):
    _kernels = "mollweide."
    _forms = SINCOS, "deg"

    def _fields(self) -> dict[str, Any]:
        return {"pole": math.sqrt(2) * self.ellipsoid.a, "guess": _guess()}


def _guess() -> dict[str, Any]:
    """The fit of t / s to s², where s³ = 2t - sin(2t), from the pole to the equator."""
    s = math.cbrt(math.pi) * np.sqrt(NODES)
    t = s
    for _ in range(6):  # Newton's method
        t = t - (2 * t - np.sin(2 * t) - s**3) / (4 * np.sin(t) ** 2)
    return fit(s * s, t / s)
