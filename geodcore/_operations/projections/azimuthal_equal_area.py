"""The Lambert azimuthal equal-area projection."""

from typing import Any

from ..._core.chain import SINCOS
from ..parameters import Parameters
from .auxiliary import AuthalicSheet, authalic
from .origin import read_origin
from .projection import Projection


def from_proj(parameters: Parameters) -> Projection:
    return _AzimuthalEqualArea(read_origin(parameters))


class _AzimuthalEqualArea(AuthalicSheet):
    _kernels = "azimuthal_equal_area."
    _forms = SINCOS, SINCOS
    _no_image = "the point is the antipode of the map's centre, which becomes the whole rim"

    def _fields(self) -> dict[str, Any]:
        sphere, lat0 = authalic(self.ellipsoid), self.origin.lat0
        sin, cos = sphere.sin_cos(lat0)
        # R D, where EPSG's D stretches the map so that it has no distortion at its centre.
        across = self.ellipsoid.prime_vertical_radius(lat0) / sphere.ratios(lat0)[1]
        return {
            "centre": {"sin": sin, "cos": cos},
            "rim": {"x": 2 * across, "y": 2 * sphere.radius * (sphere.radius / across)},
        }
