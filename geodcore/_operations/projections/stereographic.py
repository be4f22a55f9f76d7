"""The stereographic projection: polar, UPS, and Snyder's oblique form."""

import math
from typing import Any

from ..._core.chain import SINCOS, Chain
from ..._ellipsoid import WGS84, Ellipsoid
from ..parameters import Parameters
from .double_stereographic import DoubleStereographic
from .gauss import Sphere
from .origin import Origin, is_pole, read_latitude, read_origin, refuse_sphere
from .projection import Projection, isometric_latitude, isometric_shortfall, parallel_radius
from .sheet import Sheet


class PolarStereographic(Sheet):
    """About the pole on the origin's side. The origin's scale holds at latitude ±`true_scale`."""

    _kernels = "stereographic."
    _forms = SINCOS, SINCOS
    _no_image = "the opposite pole lies at infinity"

    true_scale: float = 90.0

    def _fields(self) -> dict[str, Any]:
        e, sin = self.ellipsoid.e, math.sin(math.radians(self.true_scale))
        # The parallel's radius times exp(ψ), with the cosine cancelled so that it holds at a pole.
        equator = self.origin.scale * self.ellipsoid.a * (1 + sin) / math.sqrt(1 - (e * sin) ** 2)
        return {
            "pole": math.copysign(1, self.origin.lat0),
            "equator": equator * math.exp(-e * math.atanh(e * sin)),
            "shortfall": isometric_shortfall(self.ellipsoid),
        }

    def _add_from_latitude(self, chain: Chain) -> None:
        self._add_from_conformal(chain)


def ups(south: bool, ellipsoid: Ellipsoid = WGS84) -> PolarStereographic:
    """The Universal Polar Stereographic projection."""
    pole = -90.0 if south else 90.0
    origin = Origin(ellipsoid, lat0=pole, scale=0.994, false_easting=2e6, false_northing=2e6)
    return PolarStereographic(origin)


def from_proj(parameters: Parameters) -> Projection:
    """+lat_ts counts only at a pole, where its sign is ignored and it overrules +k_0."""
    origin = read_origin(parameters)
    if parameters.name == "ups":
        refuse_sphere(parameters, origin, "+proj=stere")
        return ups(parameters.flag("south"), origin.ellipsoid)
    if not is_pole(origin.lat0):
        return DoubleStereographic(origin, sphere=_conformal_sphere(origin))
    true_scale = read_latitude(parameters, "lat_ts", 90.0)
    if is_pole(true_scale):
        return PolarStereographic(origin)
    return PolarStereographic(origin._replace(scale=1.0), true_scale=abs(true_scale))


def _conformal_sphere(origin: Origin) -> Sphere:
    """Snyder's sphere keeps the longitudes, and has the conformal latitude as its own."""
    psi = isometric_latitude(math.radians(origin.lat0), origin.ellipsoid.e)
    radius = origin.scale * parallel_radius(origin.lat0, origin.ellipsoid) * math.cosh(psi)
    return Sphere(1.0, 0.0, radius, math.tanh(psi), 1 / math.cosh(psi))
