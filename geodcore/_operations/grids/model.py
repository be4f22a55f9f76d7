"""What every grid file is read into: nested rectangles of nodes, at four bytes a value."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._core.types import Array

MOST_NODES = 2**28  # in one file. EGM2008 at 1′ has 233 million
LARGEST_SHIFT = 10.0  # degrees
NULL = "null"  # PROJ's name for a grid that is zero everywhere
CELL_ROUNDING = 0.01  # the share of a cell by which a file's rounding may misplace a node
# In degrees. Nodes that lie further out, or closer together, show that a header is damaged.
_LAST_ROW, TWO_TURNS, _FINEST = 91, 720, 1e-8
_SLACK = 1e-9  # degrees by which an extent may overhang one that contains it

# Types of grid, by their names in PROJ's "Geodetic TIFF grids".
HORIZONTAL_OFFSET = "HORIZONTAL_OFFSET"
OFFSET_3D = "GEOGRAPHIC_3D_OFFSET"
GEOID = "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL"


class Content(NamedTuple):
    """What is asked of a file."""

    name: str
    bands: int


SHIFTS = Content("shifts of latitude and longitude", 2)  # to the north and the east
HEIGHTS = Content("heights", 1)
TRANSLATIONS = Content("geocentric translations", 3)
VELOCITIES = Content("velocities", 3)  # to the east, the north and up, in metres a year
MAP_SHIFTS = Content("shifts of northing and easting", 2)

# A grid on a map goes through the kernels for latitude and longitude, with this many metres to the
# degree. A power of two rounds nothing, and ±90° then holds an easting with a zone number in front.
MAP_DEGREE = 2.0**20


class WrongContent(ValueError):
    """The file is a grid of something else."""


class Extent(NamedTuple):
    """Of the outermost nodes, in degrees."""

    south: float
    north: float
    west: float
    east: float

    def contains(self, other: "Extent") -> bool:
        west = self.west + (other.west - self.west + _SLACK) % 360 - _SLACK
        is_global = self.east - self.west >= 360
        across = is_global or west + other.east - other.west <= self.east + _SLACK
        return across and self.south - _SLACK <= other.south and other.north <= self.north + _SLACK


class Subgrid(NamedTuple):
    extent: Extent
    nodes: Array  # float32 by row (northward), column (eastward) and band. NaN for no data
    scale: float = 1.0  # from the nodes' unit to degrees or metres
    parent: int = -1  # its place among the grid's subgrids


@dataclass(frozen=True, eq=False)
class Grid:
    name: str
    subgrids: tuple[Subgrid, ...]  # where siblings overlap, the first is used
    types: frozenset[str] = frozenset()  # empty if the file does not say
    biquadratic: bool = False
    datums: tuple[str, str] = ("", "")  # the source and the target, as the file names them
    radii: tuple[float, float] = (0.0, 0.0)  # their equatorial radii, if known
    constant_shift: tuple[float, float] = (0.0, 0.0)  # of a grid on a map: metres north and east

    @cached_property
    def has_voids(self) -> bool:
        return any(np.isnan(subgrid.nodes.min()) for subgrid in self.subgrids)

    @cached_property
    def largest(self) -> float:
        """The largest size of a value, in degrees or metres."""
        return max(
            abs(float(extreme.reduce(subgrid.nodes, axis=None, initial=0))) * subgrid.scale
            for subgrid in self.subgrids
            for extreme in (np.fmin, np.fmax)
        )


def null_grid(content: Content) -> Grid:
    nodes = np.zeros((3, 3, content.bands), np.float32)
    return Grid(NULL, (Subgrid(Extent(-90, 90, -180, 180), nodes),))


def check_size(nodes: int) -> None:
    if nodes > MOST_NODES:
        raise ValueError(f"it claims {nodes:,} nodes, and the limit is {MOST_NODES:,}")


def regular_extent(
    south: float, west: float, lat_step: float, lon_step: float, rows: int, columns: int
) -> Extent:
    if min(rows, columns) < 2:
        raise ValueError(f"it has {rows} × {columns} nodes, and interpolation needs 2 × 2")
    north, east = south + lat_step * (rows - 1), west + lon_step * (columns - 1)
    if not (lat_step > _FINEST and lon_step > _FINEST):
        raise ValueError(f"its spacing of {lat_step:g}° × {lon_step:g}° is impossible")
    if not (-_LAST_ROW <= south < north <= _LAST_ROW and -TWO_TURNS <= west < east <= TWO_TURNS):
        raise ValueError(
            f"its extent is impossible: latitudes {south:g}° to {north:g}°, "
            f"longitudes {west:g}° to {east:g}°"
        )
    # A spacing such as 1′ is rounded in the file, which must not cost the poles or a meridian.
    south, north = _snapped(south, -90, lat_step), _snapped(north, 90, lat_step)
    return Extent(south, north, west, _snapped(east, west + 360, lon_step))


def _snapped(value: float, goal: float, step: float) -> float:
    return goal if abs(value - goal) < CELL_ROUNDING * step else value


def blank_subgrid(extent: Extent, rows: int, columns: int, bands: int) -> Subgrid:
    """With one more column if that closes the circle. Fill the others, then call `seal`."""
    step = (extent.east - extent.west) / (columns - 1)
    if _snapped(columns * step, 360, step) == 360:
        extent, columns = extent._replace(east=extent.west + 360), columns + 1
    return Subgrid(extent, np.empty((rows, columns, bands), np.float32))


def seal(subgrid: Subgrid, columns: int) -> None:
    subgrid.nodes[:, columns:] = subgrid.nodes[:, :1].copy()
    subgrid.nodes.flags.writeable = False


def row_batches(rows: int, columns: int) -> Iterator[slice]:
    """A few rows at a time, so that reading needs little memory beside the nodes."""
    count = max(1, 2**16 // columns)
    return (slice(start, min(start + count, rows)) for start in range(0, rows, count))
