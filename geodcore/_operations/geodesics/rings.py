"""Lengths and areas of strands: runs of points, joined by geodesics, that share one buffer."""

import math
from typing import NamedTuple

import numpy as np

from ..._core import containers
from ..._core.arrays import common_shape, real_array
from ..._core.conversion import Conversion
from ..._core.steps import lat_lon
from ..._core.types import Array, Values
from ..._core.units import angle_unit
from ..._core.warning import DomainWarning, warn
from ..._ellipsoid import WGS84, Ellipsoid, as_ellipsoid
from .integrands import authalic_radius_squared
from .lines import DISTANCE, EDGES


class Rings(NamedTuple):
    """Each field has a value for each ring."""

    perimeter: Array
    area: Array  # of the smaller side, and positive if that lies to the left
    circuits: Array  # how often it goes round the Earth's axis, eastwards


def polygon(
    lat: Values, lon: Values, ellipsoid: Ellipsoid | str = WGS84, *, unit: str = "deg"
) -> tuple[float, float]:
    """The area and the perimeter of one ring, whose edges are geodesics.

    The ring may cross the antimeridian and surround a pole. On the Earth the area is within 0.1 m²
    for each vertex.

    Args:
        lat, lon: The vertices in order, as lists or arrays. The first need not be repeated at the
            end.
        ellipsoid: An Ellipsoid, or the name of one. Its flattening must be at most 1/50.
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".

    Returns:
        The area in m² and the perimeter in metres. The area is that of the smaller of the ring's
        two sides. It is positive if the ring runs anticlockwise round that side, and negative
        otherwise. A missing vertex makes both results NaN.

    Raises:
        ValueError: `lat` and `lon` do not broadcast to an array of one axis.

    Warns:
        DomainWarning: A vertex is infinite or has a latitude beyond ±90°, so both results are NaN.

    Examples:
        >>> import geodcore as gc
        >>> area, perimeter = gc.geodesic.polygon([0, 0, 90], [0, 90, 0])  # an eighth of the Earth
        >>> round(area / 1e6), round(perimeter)
        (63758203, 30022686)
    """
    angle_unit(unit)
    ellipsoid = as_ellipsoid(ellipsoid)
    lat, lon = _vertices(lat, lon, unit)
    closed = np.append(lat, lat[:1]), np.append(lon, lon[:1])
    rings = measure_rings(*closed, np.array([len(closed[0])]), ellipsoid, unit)
    if np.isnan(rings.area[0]) and (fault := first_fault(lat, lon, unit)):
        warn(DomainWarning(f"the ring gave NaN, for its vertex at index {fault[0]} {fault[1]}"))
    return float(rings.area[0]), float(rings.perimeter[0])


def _vertices(lat: Values, lon: Values, unit: str) -> list[Array]:
    """Two plain arrays of one axis, with NaN for what is missing."""
    ports, names = lat_lon(unit), ("lat", "lon")

    def broadcast(values: Values, _out: None, _workers: int) -> tuple[Array, ...]:
        arrays = list(map(real_array, names, values))
        shape = common_shape(names, arrays)
        return tuple(np.broadcast_to(array, shape).astype(np.float64) for array in arrays)

    # Through the containers, so that units are converted and labels are compared.
    results = containers.convert(broadcast, ports, ports, (lat, lon), None, 1)
    arrays = [np.asarray(result, np.float64) for result in results]
    if arrays[0].ndim != 1:
        raise ValueError(f"lat and lon must list one ring, not have the shape {arrays[0].shape}")
    return arrays


def first_fault(lat: Array, lon: Array, unit: str) -> tuple[int, str] | None:
    """The first vertex that is wrong and not merely missing: its index, and what is wrong."""
    beyond = np.abs(lat) > angle_unit(unit).pole
    faulty = np.flatnonzero((beyond | np.isinf(lon)) & ~np.isnan(lat) & ~np.isnan(lon))
    if not faulty.size:
        return None
    i = int(faulty[0])
    cause = "it is infinite" if np.isinf([lat[i], lon[i]]).any() else "the latitude is beyond ±90°"
    return i, f"(lat={float(lat[i])!r}, lon={float(lon[i])!r}): {cause}"


def measure_strands(
    lat: Array, lon: Array, sizes: Array, ellipsoid: Ellipsoid, unit: str = "deg"
) -> Array:
    """The length of each strand. They follow one another, and `sizes` counts their points.

    A strand with a bad point is NaN, without a warning.
    """
    return _sums(DISTANCE.get(ellipsoid, unit), lat, lon, sizes).ravel()


def measure_rings(
    lat: Array, lon: Array, sizes: Array, ellipsoid: Ellipsoid, unit: str = "deg"
) -> Rings:
    """Like `measure_strands`, for strands that end where they start."""
    perimeter, to_equator, sweep = _sums(EDGES.get(ellipsoid, unit), lat, lon, sizes)
    circuits = np.rint(sweep / angle_unit(unit).turn)
    # Round a pole, the edges have measured the belt between the ring and the equator.
    half = hemisphere(ellipsoid)
    area = np.where(circuits % 2 == 1, np.copysign(half, to_equator), 0.0) - to_equator
    area -= 2 * half * np.rint(area / (2 * half))
    # The equator has no smaller side, and is taken to run anticlockwise.
    return Rings(perimeter, np.where(area == -half, half, area), circuits)


def hemisphere(ellipsoid: Ellipsoid) -> float:
    """Half the area of the ellipsoid."""
    return math.tau * authalic_radius_squared(ellipsoid)


def _sums(edges: Conversion, lat: Array, lon: Array, sizes: Array) -> Array:
    """For each result of `edges`, a row with its sum over each strand."""
    values = np.empty((len(edges.outputs), len(lat)))
    if len(lat) > 1:
        operands = (lat[:-1], lon[:-1], lat[1:], lon[1:], *values[:, :-1])
        edges.run_range(operands, 0, len(lat) - 1, False)
    filled = sizes > 0
    ends = np.cumsum(sizes[filled])
    values[:, ends - 1] = 0.0  # the edge from each strand to the next
    sums = np.zeros((len(values), len(sizes)))
    sums[:, filled] = np.add.reduceat(values, ends - sizes[filled], axis=1)
    return sums
