"""Heights above a geoid."""

import os
from typing import Any

from ..._core.chain import Chain
from ..._core.checks import name_key
from ..._core.conversion import Conversion, Converting
from ..._core.steps import LON, H, Port, lat_lon
from ..._core.types import Values
from .egm96 import PATH as PACKED
from .finding import Folders, MissingGrid, find_file, find_grid, missing
from .interpolation import add_heights
from .model import GEOID, HEIGHTS, Grid
from .reading import read_grid

_LARGEST = 1000.0  # metres between a geoid and any ellipsoid in use


class Geoid(Converting):
    """A geoid model, which links heights above the ellipsoid (h) and above sea level (H).

    Positions and h must be on the model's own datum. For EGM96, that is WGS 84. A pickle holds only
    the model's name or absolute path.

    Args:
        model: "EGM96", which comes with geodcore, or a GTX or Geodetic TIFF file. Give the file's
            path, or its name in PROJ's folders. A TIFF file needs the extra `grids`.

    Attributes:
        model: "EGM96", or the file's absolute path.

    Raises:
        FileNotFoundError: There is no such model or file.
        ValueError: The file is damaged, or holds something other than a geoid.

    Examples:
        >>> import geodcore as gc
        >>> round(gc.Geoid("EGM96").above_geoid(54.44, 9.88, 100), 3)
        60.397
    """

    model: str
    _file: Grid | None

    def __init__(self, model: str | os.PathLike[str]) -> None:
        if not isinstance(model, str | os.PathLike):
            raise TypeError(f'model must be "EGM96" or the path of a grid file, not {model!r}')
        path = PACKED if _is_egm96(model) else find_file(model)
        if path is None:
            raise _unknown(os.fspath(model))
        if path == PACKED:
            self._freeze({"model": "EGM96"}, _file=None)
        else:
            self._freeze({"model": path}, _file=_checked(read_grid(path, HEIGHTS), path))

    def undulation(
        self, lat: Values, lon: Values, *, unit: str = "deg", out: Any = None, workers: int = 1
    ) -> Values:
        """The height of the geoid above the ellipsoid.

        Args:
            lat, lon: Latitude and longitude, as numbers or arrays that broadcast.
            unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
            out: A float64 array to fill. It may be an input.
            workers: The number of threads, or -1 for one on each core.

        Returns:
            The undulation N = h - H, in metres.

        Warns:
            DomainWarning: Some points lie outside the model, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> round(gc.Geoid("EGM96").undulation(54.44, 9.88), 3)
            39.603
        """
        return self._conversions.get("undulation", unit).run((lat, lon), out, workers)

    def above_geoid(
        self,
        lat: Values,
        lon: Values,
        h: Values,
        *,
        unit: str = "deg",
        out: Any = None,
        workers: int = 1,
    ) -> Values:
        """Convert a height above the ellipsoid, as GNSS gives it, to one above the geoid.

        Args:
            lat, lon, unit, out, workers: As in `undulation`.
            h: The height above the ellipsoid, in metres.

        Returns:
            The height H above the geoid, in metres.

        Warns:
            DomainWarning: Some points lie outside the model, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> round(gc.Geoid("EGM96").above_geoid(54.44, 9.88, 100), 3)
            60.397
        """
        return self._conversions.get("above_geoid", unit).run((lat, lon, h), out, workers)

    def above_ellipsoid(
        self,
        lat: Values,
        lon: Values,
        H: Values,
        *,
        unit: str = "deg",
        out: Any = None,
        workers: int = 1,
    ) -> Values:
        """Convert a height above the geoid, as maps give it, to one above the ellipsoid.

        Args:
            lat, lon, unit, out, workers: As in `undulation`.
            H: The height above the geoid, in metres.

        Returns:
            The height h above the ellipsoid, in metres.

        Warns:
            DomainWarning: Some points lie outside the model, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> round(gc.Geoid("EGM96").above_ellipsoid(54.44, 9.88, 60.397), 2)
            100.0
        """
        return self._conversions.get("above_ellipsoid", unit).run((lat, lon, H), out, workers)

    @property
    def _grid(self) -> Grid:
        return self._file or read_grid(PACKED, HEIGHTS)

    def _conversion(self, result: str, unit: str) -> Conversion:
        chain = Chain()
        chain.read_position(unit)
        chain.holds(LON, unit)  # saves a step: the kernel wraps the longitude itself
        if result == "undulation":
            add_heights(chain, [self._grid], 1.0, kernel="height")
            return Conversion(chain.steps, lat_lon(unit), [Port("N", H)])
        self._add_to(chain, result)
        given, found = ("h", "H") if result == "above_geoid" else ("H", "h")
        return Conversion(chain.steps, (*lat_lon(unit), Port(given, H)), [Port(found, H)])

    def _add_to(self, chain: Chain, result: str) -> None:
        """Make the height of a geodetic point one "above_geoid", or one "above_ellipsoid"."""
        add_heights(chain, [self._grid], {"above_geoid": -1.0, "above_ellipsoid": 1.0}[result])


def as_geoid(model: Geoid | str | os.PathLike[str], folders: Folders = ()) -> Geoid:
    """A file's bare name is looked for in `folders` first."""
    if isinstance(model, Geoid):
        return model
    if isinstance(model, str) and folders and not _is_egm96(model):
        return Geoid(find_grid(model, folders) or model)
    return Geoid(model)


def _is_egm96(model: object) -> bool:
    return isinstance(model, str) and name_key(model) == "egm96"


def _unknown(name: str) -> MissingGrid:
    if "." in name or os.path.dirname(name):
        return missing(name)
    return MissingGrid(
        f'unknown geoid {name!r}: give "EGM96", or the path of a GTX or Geodetic TIFF file. '
        "EGM2008 is us_nga_egm08_25.tif, after: pyproj sync --file us_nga_egm08_25.tif"
    )


def _checked(grid: Grid, path: str) -> Grid:
    if grid.types - {GEOID}:
        raise ValueError(f"{path} is not a geoid: its TYPE is {', '.join(sorted(grid.types))}")
    if grid.largest > _LARGEST:
        raise ValueError(f"{path} is not a geoid: it has a value of {grid.largest:g} m")
    return grid
