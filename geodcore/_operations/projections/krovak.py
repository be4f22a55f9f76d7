"""Krovak's projection: a Lambert cone on Gauss's sphere, tilted."""

import math
from typing import Any

from ..._core.chain import pair
from ..._core.errors import UnsupportedError
from ..._core.units import DEGREE
from ..._ellipsoid import Ellipsoid
from ..parameters import Parameters
from .gauss import gauss_sphere
from .origin import read_origin
from .projection import Projection
from .sheet import ConformalSheet, sheet

# PROJ fixes both, in degrees: the co-latitude of the cone's axis, and the pseudo standard parallel.
_AXIS = 30 + 17 / 60 + 17.30311 / 3600
_PARALLEL = 78.5
# How far a string may have rounded Bessel's two radii, in metres, and the axis, in degrees.
_SAME_A, _SAME_B, _SAME_AXIS = 1e-6, 1e-4, 1e-6
# The modified projection (EPSG method 1042): its evaluation point, and its coefficients as
# C1 + i C2, C3 + i C4, C5 + i C6, C7 + i C8 and C10 + i C9.
_WESTING, _SOUTHING = 654000.0, 1089000.0
_CORRECTION = (
    2.946529277e-02 + 2.515965696e-02j,
    1.193845912e-07 - 4.668270147e-07j,
    9.233980362e-12 + 1.523735715e-12j,
    1.696780024e-18 + 4.408314235e-18j,
    -3.689471323e-24 - 8.331083518e-24j,
)


class _Krovak(ConformalSheet):
    """The origin's offsets are a westing and a southing, as are the results if `czech`."""

    _kernels = "krovak."
    _no_image = "the antipode of the cone's apex lies at infinity"

    czech: bool

    def _fields(self) -> dict[str, Any]:
        sphere, sign = gauss_sphere(self.origin), 1.0 if self.czech else -1.0
        apex = self.origin._replace(
            false_easting=sign * self.origin.false_easting,
            false_northing=sign * self.origin.false_northing,
        )
        colatitude = math.radians(90 - _PARALLEL)  # rounded more finely than the latitude
        cone = {
            "sheet": sheet(apex),
            "n": math.cos(colatitude),
            "radius1": -sign * sphere.radius * math.tan(colatitude),
            "psi1": -math.log(math.tan(colatitude / 2)),
            "degrees": DEGREE.constants,
        }
        correction = {
            "sign": sign,
            "easting": apex.false_easting + sign * _WESTING,
            "northing": apex.false_northing + sign * _SOUTHING,
            "c": [{"re": c.real, "im": c.imag} for c in _CORRECTION],
        }
        return {"sphere": sphere.tilted(**pair(-_AXIS)), "cone": cone, "correction": correction}


class _ModifiedKrovak(_Krovak):
    _kernels = "krovak.modified_"
    _no_image = "the point is more than 1,500 km from Czechia, where the correction is defined"


def from_proj(parameters: Parameters) -> Projection:
    origin = read_origin(parameters, lat0=49.5, lon0=24 + 50 / 60, scale=0.9999)
    bessel = Ellipsoid.from_name("Bessel 1841")
    a, b = origin.ellipsoid.a, origin.ellipsoid.b
    if abs(a - bessel.a) > _SAME_A or abs(b - bessel.b) > _SAME_B:
        raise UnsupportedError(
            f"+proj={parameters.name} needs +ellps=bessel: given any other ellipsoid, PROJ goes "
            "forward on Bessel's all the same, and does not come back to the same point"
        )
    if abs(parameters.angle("alpha", _AXIS) - _AXIS) > _SAME_AXIS:
        raise parameters.unsupported("alpha", f"PROJ always takes {_AXIS:.8f}")
    kind = _ModifiedKrovak if parameters.name == "mod_krovak" else _Krovak
    return kind(origin, czech=parameters.flag("czech"))
