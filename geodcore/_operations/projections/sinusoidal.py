"""The sinusoidal projection."""

from typing import Any

from ..parameters import Parameters
from .auxiliary import meridian
from .origin import read_origin
from .projection import Projection
from .sheet import Sheet


def from_proj(parameters: Parameters) -> Projection:
    return _Sinusoidal(read_origin(parameters))


class _Sinusoidal(Sheet):
    _kernels = "sinusoidal."
    _forms = "deg", "deg"

    def _fields(self) -> dict[str, Any]:
        return {"shape": self.ellipsoid._shape, "meridian": meridian(self.ellipsoid)}
