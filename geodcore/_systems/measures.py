"""Geodesic lengths and areas of GeoPandas and Shapely geometries.

Geometries are cut into strands: lines and rings. The coordinates of many strands go into one
buffer, whose edges the kernels measure in one call.
"""

import sys
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from .._core.errors import optional
from .._core.types import Array
from .._core.warning import DomainWarning, warn
from .._ellipsoid import Ellipsoid
from .._operations.geodesics.rings import Rings, hemisphere, measure_rings, measure_strands
from .geometries import move_coordinates, read_geometries

_SLAB = 1 << 16  # vertices at a time, so that the buffers stay in the cache
_AREA_PER_VERTEX = 2.5e-15  # the bound on the error, in radii squared: 0.1 m² on the Earth


def length(geometries: Any, *, source: Any = None) -> Any:
    """The length of each geometry, whose edges are taken to be geodesics.

    The lengths lie on the ellipsoid of the geometries' system. x is the longitude or the easting,
    and heights play no part. It needs the extra `geopandas`.

    Args:
        geometries: A GeoDataFrame or a GeoSeries, a Shapely geometry, or an array or a list of
            those.
        source: The system that they are in, as `to_crs` takes it. Shapely geometries need it.

    Returns:
        Lengths in metres. GeoPandas' objects give a Series with their index, one geometry gives a
        float, and an array or a list gives an array. A polygon's length includes its holes. A point
        or an empty geometry gives 0, and a missing one gives NaN.

    Raises:
        ValueError: The system is not known or has no ellipsoid, or `source` contradicts the data.

    Warns:
        DomainWarning: Some geometries have a vertex that is no place on the ellipsoid, and give
            NaN.

    Examples:
        >>> import shapely
        >>> import geodcore as gc
        >>> meridian = shapely.LineString([(0, 0), (0, 45), (0, 90)])
        >>> round(gc.geodesic.length(meridian, source=4326), 3)
        10001965.729
    """
    return _measured(_lengths, "length", geometries, source)


def area(geometries: Any, *, source: Any = None) -> Any:
    """The area of each geometry, whose edges are taken to be geodesics.

    Rings may run either way, cross the antimeridian and surround a pole. Each encloses the smaller
    of its two sides. On the Earth the result is within 0.1 m² for each vertex. It needs the extra
    `geopandas`.

    Args:
        geometries, source: As in `length`.

    Returns:
        Areas in m², in the same form as the results of `length`. Holes are taken off. Points and
        lines give 0.

    Raises:
        ValueError: The system is not known or has no ellipsoid, or `source` contradicts the data.

    Warns:
        DomainWarning: Some geometries give NaN, because a vertex is no place on the ellipsoid, or a
            polygon's holes are larger than its shell.

    Examples:
        >>> import shapely
        >>> import geodcore as gc
        >>> hectare = shapely.box(2_600_000, 1_200_000, 2_600_100, 1_200_100)
        >>> round(gc.geodesic.area(hectare, source="LV95"), 2)
        10000.0
    """
    return _measured(_areas, "area", geometries, source)


class _Surface(NamedTuple):
    """Where geometries lie."""

    crs: Any
    geographic: Any  # longitude and latitude in degrees on its datum, or None if it is that
    ellipsoid: Ellipsoid

    def slabs(self, strands: Array) -> Iterator[tuple[Array, Array, Array]]:
        """The latitudes, longitudes and sizes of some strands at a time. There is always a slab."""
        shapely = sys.modules["shapely"]
        sizes = shapely.get_num_coordinates(strands).astype(np.int64)
        cuts = np.flatnonzero(np.diff(np.cumsum(sizes) // _SLAB)) + 1
        for some, their_sizes in zip(np.split(strands, cuts), np.split(sizes, cuts), strict=True):
            coordinates = shapely.get_coordinates(some, include_z=self.crs.is_geocentric)
            if self.geographic is not None and len(coordinates):
                move_coordinates(coordinates, self.crs, self.geographic)
            yield coordinates[:, 1], coordinates[:, 0], their_sizes


def _measured(
    measure: Callable[[Array, _Surface], Array], name: str, data: Any, source: Any
) -> Any:
    shapely = optional("shapely", "geopandas", f"geodesic.{name}")
    geometries, crs = read_geometries(data, source, f"geodesic.{name}", "geometries")
    flat, surface = geometries.reshape(-1), _surface(crs.srs)
    parts, owners = _single_parts(flat)
    if crs.is_geocentric and shapely.get_num_coordinates(parts[~shapely.has_z(parts)]).any():
        raise ValueError(f"a geometry in the geocentric system {crs.name} needs z")
    totals = _totals(measure(parts, surface), owners, len(flat))
    if np.isnan(totals).any():
        _warn_of_failures(flat, np.isnan(totals), surface)
    totals[shapely.is_missing(flat)] = np.nan
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(data, pandas.Series | pandas.DataFrame):
        return pandas.Series(totals, data.index, name=name, copy=False)
    if geometries.ndim or isinstance(data, np.ndarray):
        return totals.reshape(geometries.shape)
    return totals.item()


@lru_cache(maxsize=32)
def _surface(text: str) -> _Surface:
    pyproj = sys.modules["pyproj"]
    crs = pyproj.CRS(text)
    base = crs.geodetic_crs
    if base is None:
        raise ValueError(f"{crs.name} is tied to no ellipsoid, so it has no geodesics")
    while base.is_derived:  # such as a rotated pole
        base = base.source_crs
    # The datum stays, so no shift comes into it. Only the axes are replaced.
    description = {
        key: value for key, value in base.to_json_dict().items() if key.startswith("datum")
    }
    axes = pyproj.crs.coordinate_system.Ellipsoidal2DCS().to_json_dict()
    geographic = pyproj.CRS(
        {"type": "GeographicCRS", "name": base.name, "coordinate_system": axes, **description}
    )
    shape = base.ellipsoid
    ellipsoid = Ellipsoid(
        shape.semi_major_metre, inverse_flattening=shape.inverse_flattening or np.inf
    )
    is_plain = crs.equals(geographic, ignore_axis_order=True)
    return _Surface(crs, None if is_plain else geographic, ellipsoid)


def _single_parts(geometries: Array) -> tuple[Array, Array]:
    """The geometries with every collection opened, and the index that each part came from."""
    shapely = sys.modules["shapely"]
    parts, owners = geometries, np.arange(len(geometries))
    while True:
        kinds = shapely.get_type_id(parts)
        if (kinds > shapely.GeometryType.GEOMETRYCOLLECTION).any():
            raise TypeError("a geometry has curved edges, which are no geodesics")
        several = kinds >= shapely.GeometryType.MULTIPOINT
        if not several.any():
            return parts, owners
        members, index = shapely.get_parts(parts[several], return_index=True)
        parts = np.concatenate([parts[~several], members])
        owners = np.concatenate([owners[~several], owners[several][index]])


def _strands(parts: Array) -> tuple[Array, Array]:
    """Each part's line or shell, in order, and then all the holes. Also the part of each hole."""
    shapely = sys.modules["shapely"]
    # A polygon without holes stands for its shell, which spares a copy.
    holed = np.flatnonzero(shapely.get_num_interior_rings(parts))
    rings, index = shapely.get_rings(parts[holed], return_index=True)
    is_hole = np.diff(index, prepend=-1) == 0
    strands = np.concatenate([parts, rings[is_hole]])
    strands[holed] = rings[~is_hole]
    return strands, holed[index[is_hole]]


def _totals(values: Array, owners: Array, count: int) -> Array:
    return np.bincount(owners, values, count).astype(np.float64)


def _lengths(parts: Array, surface: _Surface) -> Array:
    strands, owners = _strands(parts)
    slabs = [measure_strands(*slab, surface.ellipsoid) for slab in surface.slabs(strands)]
    outer, holes = np.split(np.concatenate(slabs), [len(parts)])
    lengths: Array = outer + _totals(holes, owners, len(parts))
    return lengths


def _areas(parts: Array, surface: _Surface) -> Array:
    shapely = sys.modules["shapely"]
    polygons = parts.copy()
    polygons[shapely.get_type_id(parts) != shapely.GeometryType.POLYGON] = None
    strands, owners = _strands(polygons)
    slabs = [measure_rings(*slab, surface.ellipsoid) for slab in surface.slabs(strands)]
    rings = Rings(*np.concatenate(slabs, axis=1))
    areas, holes = np.split(np.abs(rings.area), [len(parts)])

    # A shell and a hole that both go round the axis enclose a belt, which may be the larger side.
    round_axis = rings.circuits % 2 == 1
    to_north = (rings.area * np.sign(rings.circuits)) % (2 * hemisphere(surface.ellipsoid))
    belts = round_axis[len(parts) :] & round_axis[owners]
    areas[owners[belts]] = np.abs(to_north[owners[belts]] - to_north[len(parts) :][belts])
    areas -= _totals(holes[~belts], owners[~belts], len(parts))

    rounding = _AREA_PER_VERTEX * surface.ellipsoid.a**2 * shapely.get_num_coordinates(polygons)
    return np.where(areas >= -rounding, np.maximum(areas, 0.0), np.nan)


def _warn_of_failures(geometries: Array, failed: Array, surface: _Surface) -> None:
    """A geometry with a missing coordinate is NaN without a word, as a point would be."""
    shapely = sys.modules["shapely"]
    places = np.flatnonzero(failed)
    coordinates, index = shapely.get_coordinates(geometries[places], return_index=True)
    places = np.delete(places, index[np.isnan(coordinates).any(axis=1)])
    if not places.size:
        return
    first = geometries[places[:1]]
    lat, lon, _ = next(surface.slabs(first))
    wrong = np.flatnonzero(~((np.abs(lat) <= 90) & np.isfinite(lon)))
    if wrong.size:
        x, y = shapely.get_coordinates(first)[wrong[0]].tolist()
        cause = f"its vertex (x={x!r}, y={y!r}) is no place on the ellipsoid in {surface.crs.name}"
    else:
        cause = "its holes are larger than its shell"
    count = f"{len(places)} of {len(geometries)} geometries"
    warn(DomainWarning(f"{count} gave NaN, the first at index {places[0]}: {cause}"))
