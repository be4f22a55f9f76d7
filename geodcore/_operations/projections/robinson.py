"""Robinson's projection. As in PROJ, an ellipsoid gives only its semi-major axis.

Robinson (1974) gave a table, and no way to interpolate it. These are the figures of PROJ's cubics
(MIT licence), which it holds in single precision. Each row serves 5° of latitude, in powers of the
degrees from the row's start. The pole has its own.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..parameters import Parameters
from .origin import read_origin
from .projection import Projection
from .sheet import Sheet, sheet

# The equator's length over the sphere's, and the pole's northing in radii.
_EQUATOR, _POLE = 0.8487, 1.3523
_LENGTHS = (
    (1.0, 2.2199e-17, -7.15515e-05, 3.1103e-06),
    (0.9986, -0.000482243, -2.4897e-05, -1.3309e-06),
    (0.9954, -0.00083103, -4.48605e-05, -9.86701e-07),
    (0.99, -0.00135364, -5.9661e-05, 3.6777e-06),
    (0.9822, -0.00167442, -4.49547e-06, -5.72411e-06),
    (0.973, -0.00214868, -9.03571e-05, 1.8736e-08),
    (0.96, -0.00305085, -9.00761e-05, 1.64917e-06),
    (0.9427, -0.00382792, -6.53386e-05, -2.6154e-06),
    (0.9216, -0.00467746, -0.00010457, 4.81243e-06),
    (0.8962, -0.00536223, -3.23831e-05, -5.43432e-06),
    (0.8679, -0.00609363, -0.000113898, 3.32484e-06),
    (0.835, -0.00698325, -6.40253e-05, 9.34959e-07),
    (0.7986, -0.00755338, -5.00009e-05, 9.35324e-07),
    (0.7597, -0.00798324, -3.5971e-05, -2.27626e-06),
    (0.7186, -0.00851367, -7.01149e-05, -8.6303e-06),
    (0.6732, -0.00986209, -0.000199569, 1.91974e-05),
    (0.6213, -0.010418, 8.83923e-05, 6.24051e-06),
    (0.5722, -0.00906601, 0.000182, 6.24051e-06),
    (0.5322, -0.00677797, 0.000275608, 6.24051e-06),
)
_HEIGHTS = (
    (0.0, 0.0124, 1.21431e-18, -8.45284e-11),
    (0.062, 0.0124, -1.26793e-09, 4.22642e-10),
    (0.124, 0.0124, 5.07171e-09, -1.60604e-09),
    (0.186, 0.0123999, -1.90189e-08, 6.00152e-09),
    (0.248, 0.0124002, 7.10039e-08, -2.24e-08),
    (0.31, 0.0123992, -2.64997e-07, 8.35986e-08),
    (0.372, 0.0124029, 9.88983e-07, -3.11994e-07),
    (0.434, 0.0123893, -3.69093e-06, -4.35621e-07),
    (0.4958, 0.0123198, -1.02252e-05, -3.45523e-07),
    (0.5571, 0.0121916, -1.54081e-05, -5.82288e-07),
    (0.6176, 0.0119938, -2.41424e-05, -5.25327e-07),
    (0.6769, 0.011713, -3.20223e-05, -5.16405e-07),
    (0.7346, 0.0113541, -3.97684e-05, -6.09052e-07),
    (0.7903, 0.0109107, -4.89042e-05, -1.04739e-06),
    (0.8435, 0.0103431, -6.4615e-05, -1.40374e-09),
    (0.8936, 0.00969686, -6.4636e-05, -8.547e-06),
    (0.9394, 0.00840947, -0.000192841, -4.2106e-06),
    (0.9761, 0.00616527, -0.000256, -4.2106e-06),
    (1.0, 0.00328947, -0.000319159, -4.2106e-06),
)
_SLICES = 64  # as in src/projections/robinson.pxd
# In radii: 13 m on the Earth. The cubics do not quite meet, so the outline has small steps.
_SLACK = 2e-6


def from_proj(parameters: Parameters) -> Projection:
    return _Robinson(read_origin(parameters))


class _Robinson(Sheet):
    _kernels = "robinson."
    _forms = "deg", "deg"

    def _fields(self) -> dict[str, Any]:
        a = self.ellipsoid.a
        starts = [row["c0"] for row in _cubics(_HEIGHTS)[1:-1]]
        lowest = np.searchsorted(starts, np.linspace(0, 1, _SLICES + 1), side="right")
        return {
            "sheet": sheet(self.origin) | {"slack": _SLACK * a},
            "degree": math.radians(_EQUATOR * a),
            "pole": _POLE * a,
            "lengths": _cubics(_LENGTHS),
            "heights": _cubics(_HEIGHTS),
            "lowest_band": lowest.tolist(),
        }


def _cubics(table: Sequence[Sequence[float]]) -> list[dict[str, float]]:
    """The Cubic structs, rounded to single precision."""
    return [{f"c{power}": float(np.float32(c)) for power, c in enumerate(row)} for row in table]
