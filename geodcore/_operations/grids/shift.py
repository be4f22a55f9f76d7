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

    The finest subgrid around a point is used, and edges count as inside. Heights are not shifted.
    The file is read once, when the object is made. A pickle holds only its absolute path.

    Args:
        path: The file's path, or its name in PROJ's folders. A TIFF file needs the extra `grids`.

    Attributes:
        path: The file's absolute path.

    Raises:
        FileNotFoundError: There is no such file.
        ValueError: The file is damaged, or holds something other than shifts.

    Examples:
        >>> import geodcore as gc
        >>> ntf = gc.GridShift("/usr/share/proj/ntf_r93.gsb")  # from Debian's proj-data
        >>> to_rgf93 = gc.Transformer("NTF", "RGF93", shift=ntf)
        >>> [round(v, 7) for v in to_rgf93.forward(48.85, 2.35)[:2]]
        [48.8499336, 2.3492956]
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
        """Shift points from the grid's source datum to its target datum.

        Args:
            lat, lon: Latitude and longitude, as numbers or arrays that broadcast.
            unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
            out: Two float64 arrays to fill. They may be the inputs.
            workers: The number of threads, or -1 for one on each core.

        Returns:
            Latitude and longitude on the target datum.

        Warns:
            DomainWarning: Some points lie outside the grid, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> ntf = gc.GridShift("/usr/share/proj/ntf_r93.gsb")  # from Debian's proj-data
            >>> [round(v, 7) for v in ntf.forward(48.85, 2.35)]
            [48.8499336, 2.3492956]
        """
        return self._conversions.get("forward", unit).run((lat, lon), out, workers)

    def inverse(
        self, lat: Values, lon: Values, *, unit: str = "deg", out: Out = None, workers: int = 1
    ) -> Pair:
        """Undo `forward`, by iterating until the result closes to 0.1 µm.

        Args:
            lat, lon, unit, out, workers: As in `forward`, but the points are on the target datum.

        Returns:
            Latitude and longitude on the source datum.

        Warns:
            DomainWarning: Some points lie outside the grid, or where nothing shifts to, and give
                NaN.

        Examples:
            >>> import geodcore as gc
            >>> ntf = gc.GridShift("/usr/share/proj/ntf_r93.gsb")  # from Debian's proj-data
            >>> [round(v, 6) for v in ntf.inverse(48.8499336, 2.3492956)]
            [48.85, 2.35]
        """
        return self._conversions.get("inverse", unit).run((lat, lon), out, workers)

    def _conversion(self, direction: str, unit: str) -> Conversion:
        chain = Chain()
        chain.read_position(unit)
        self._add_to(chain, direction)
        chain.write_position(unit)
        return Conversion(chain.steps, lat_lon(unit), lat_lon(unit))

    def _add_to(self, chain: Chain, direction: str) -> None:
        add_shifts(chain, [self._grid], direction)
