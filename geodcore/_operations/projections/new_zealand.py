"""The New Zealand Map Grid. Its figures are those of Land Information New Zealand's definition."""

import math
from typing import Any

from ..._ellipsoid import Ellipsoid
from ..parameters import Parameters
from .origin import Origin, read_origin
from .projection import Projection
from .sheet import Sheet

_ORIGIN = Origin(
    Ellipsoid(6378388, inverse_flattening=297),
    lat0=-41.0,
    lon0=173.0,
    false_easting=2510000.0,
    false_northing=6023150.0,
)
# Each from the first power on.
_TO_PSI = (
    *(0.6399175073, -0.1358797613, 0.063294409, -0.02526853, 0.0117879),
    *(-0.0055161, 0.0026906, -0.001333, 0.00067, -0.00034),
)
_FROM_PSI = (
    *(1.5627014243, 0.5185406398, -0.03333098, -0.1052906, -0.0368594),
    *(0.007317, 0.01220, 0.00394, -0.0013, 0.0),
)
_TO_GRID = (
    0.7557853228,
    0.249204646 + 0.003371507j,
    -0.001541739 + 0.041058560j,
    -0.10162907 + 0.01727609j,
    -0.26623489 - 0.36249218j,
    -0.6870983 - 1.1651967j,
)


def from_proj(parameters: Parameters) -> Projection:
    """The grid is fixed. As in PROJ, the ellipsoid in the string has no effect on it."""
    given = read_origin(parameters)
    fields = {"lat_0": "lat0", "lon_0": "lon0", "x_0": "false_easting", "y_0": "false_northing"}
    for key, field in fields.items():
        fixed = getattr(_ORIGIN, field)
        if parameters.has(key) and not math.isclose(getattr(given, field), fixed, rel_tol=1e-12):
            raise parameters.unsupported(key, f"the grid fixes it at {fixed:.0f}")
    return _NewZealand(_ORIGIN)


class _NewZealand(Sheet):
    _kernels = "new_zealand."
    _forms = "deg", "deg"

    def _fields(self) -> dict[str, Any]:
        return {
            "radius": self.ellipsoid.a,
            "lat0": self.origin.lat0,
            "to_psi": {"c": _TO_PSI},
            "from_psi": {"c": _FROM_PSI},
            "b": [{"re": b.real, "im": b.imag} for b in _TO_GRID],
        }
