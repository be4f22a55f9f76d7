"""The Mercator projection."""

from typing import Any

from ..parameters import Parameters
from .origin import read_origin, read_true_scale
from .projection import Projection, parallel_radius
from .sheet import TEN_TURNS, ConformalSheet


class Mercator(ConformalSheet):
    """Northings count from the equator, whatever the origin's latitude."""

    _kernels = "mercator."
    _reach = TEN_TURNS
    _no_image = "a pole lies at infinity"

    def _fields(self) -> dict[str, Any]:
        return {"radius": self.origin.scale * self.ellipsoid.a}


def from_proj(parameters: Parameters) -> Projection:
    """+lat_ts, the latitude of true scale, overrules +k_0."""
    origin = read_origin(parameters)
    if parameters.has("lat_ts"):
        radius = parallel_radius(read_true_scale(parameters), origin.ellipsoid)
        origin = origin._replace(scale=radius / origin.ellipsoid.a)
    return Mercator(origin)
