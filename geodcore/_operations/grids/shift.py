"""Datum shifts from a grid."""

import os

from ..._core.chain import Chain
from ..._core.conversion import Conversion, Converting
from ..._core.steps import lat_lon
from ..._core.types import Out, Pair, Values
from .finding import find_file
from .interpolation import add_shifts
from .model import SHIFTS, Grid
from .reading import read_grid


class GridShift(Converting):
    """A shift of latitude and longitude, interpolated in a binary NTv2 or Geodetic TIFF file.

    `path` may also be the file's name in PROJ's folders. The finest subgrid around a point is used,
    and edges count as inside. A point outside gives NaN and a DomainWarning. Heights are not
    shifted. The file is read once, here; a pickle holds only its absolute path.
    """

    path: str
    _grid: Grid

    def __init__(self, path: str | os.PathLike[str]) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"path must be the path of an NTv2 or TIFF file, not {path!r}")
        path = find_file(path) or os.path.abspath(path)
        self._freeze({"path": path}, _grid=read_grid(path, SHIFTS))

    def forward(
        self, lat: Values, lon: Values, *, unit: str = "deg", out: Out = None, workers: int = 1
    ) -> Pair:
        """From the grid's source datum to its target datum."""
        return self._conversions.get("forward", unit).run((lat, lon), out, workers)

    def inverse(
        self, lat: Values, lon: Values, *, unit: str = "deg", out: Out = None, workers: int = 1
    ) -> Pair:
        """Undo `forward`, by iterating until the result closes to 0.1 µm."""
        return self._conversions.get("inverse", unit).run((lat, lon), out, workers)

    def _conversion(self, direction: str, unit: str) -> Conversion:
        chain = Chain()
        chain.read_position(unit)
        self._add_to(chain, direction)
        chain.write_position(unit)
        return Conversion(chain.steps, lat_lon(unit), lat_lon(unit))

    def _add_to(self, chain: Chain, direction: str) -> None:
        add_shifts(chain, [self._grid], direction)
