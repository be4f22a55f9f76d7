"""The American polyconic projection."""

from typing import Any

from ..parameters import Parameters
from .auxiliary import meridian, on_equator
from .origin import read_origin
from .projection import Projection
from .sheet import Sheet


def from_proj(parameters: Parameters) -> Projection:
    return _Polyconic(on_equator(read_origin(parameters)))


class _Polyconic(Sheet):
    _kernels = "polyconic."
    _forms = "deg", "deg"

    def _fields(self) -> dict[str, Any]:
        return {"shape": self.ellipsoid._shape, "meridian": meridian(self.ellipsoid)}
