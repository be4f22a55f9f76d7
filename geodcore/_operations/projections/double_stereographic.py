"""The double stereographic projection: to a conformal sphere, and from there to the plane."""

from typing import Any

from ..parameters import Parameters
from .gauss import Sphere, gauss_sphere
from .origin import read_origin
from .projection import Projection
from .sheet import ConformalSheet


class DoubleStereographic(ConformalSheet):
    _kernels = "double_stereographic."
    _no_image = "the antipode of the origin lies at infinity"

    sphere: Sphere

    def _fields(self) -> dict[str, Any]:
        sphere = self.sphere
        return {"sphere": sphere.tilted(sphere.sin, sphere.cos), "diameter": 2 * sphere.radius}


def from_proj(parameters: Parameters) -> Projection:
    origin = read_origin(parameters)
    return DoubleStereographic(origin, sphere=gauss_sphere(origin))
