"""GeoPandas and Shapely geometries, from one system to another."""

import sys
from functools import lru_cache
from typing import Any

import numpy as np

from .._core.arrays import count_workers
from .._core.errors import optional
from .._core.types import Array
from .._proj.lookup.library import settings
from .._proj.standin import Way, way_of
from .catalogue import known_code
from .proj_system import code_of, wkt
from .system import CoordinateSystem

_SHORTEST_RING = 4  # vertices


def to_crs(data: Any, target: Any, *, source: Any = None, workers: int = 1) -> Any:
    """Convert geometries to another system. It gives what GeoPandas' `to_crs` gives, faster.

    GeoPandas' conventions hold: x is the longitude or the easting, PROJ chooses the operation, and
    a point that fails is infinite. Z is converted where there is one. It needs the extra
    `geopandas`.

    Args:
        data: A GeoDataFrame or a GeoSeries, a Shapely geometry, or an array or a list of those.
        target: Anything that pyproj.CRS takes, a name from the catalogue, or a CoordinateSystem.
        source: The system that `data` is in, in the same forms. Shapely geometries need it.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        A copy of `data` in the system `target`. A list gives an array.

    Raises:
        ValueError: The data's system is not known, or `source` contradicts it.
        TypeError: `data` holds something other than geometries.

    Examples:
        >>> import shapely
        >>> import geodcore as gc
        >>> point = gc.to_crs(shapely.Point(8, 47), "EPSG:32632", source="EPSG:4326")
        >>> round(point.x, 2), round(point.y, 2)
        (423974.69, 5205649.35)
    """
    optional("shapely", "geopandas", "to_crs")
    if target is None:
        raise ValueError("Must pass either crs or epsg.")  # GeoPandas' words
    workers, target = count_workers(workers), _crs(target, "to_crs")
    geometries, source = read_geometries(data, source, "to_crs", "data")
    moved = _moved(geometries.reshape(-1), source, target, workers).reshape(geometries.shape)
    own = _geometry_array(data)
    if own is None:
        return moved if moved.ndim or isinstance(data, np.ndarray) else moved.item()
    geopandas, array = sys.modules["geopandas"], type(own)(moved, crs=target)
    if isinstance(data, geopandas.GeoDataFrame):
        return data.set_geometry(array)
    if isinstance(data, geopandas.GeoSeries):
        return geopandas.GeoSeries(array, index=data.index, name=data.name)
    return array


def read_geometries(data: Any, source: Any, function: str, argument: str) -> tuple[Array, Any]:
    """A new array of the Shapely geometries in `data`, and their pyproj CRS.

    `function` and `argument` are the caller's names, for the errors.
    """
    shapely = optional("shapely", "geopandas", function)
    source = None if source is None else _crs(source, function)
    array = _geometry_array(data)
    if array is not None:
        return np.array(array, dtype=object), _agreed(array.crs, source)
    geometries = np.array(data, dtype=object)
    if not shapely.is_valid_input(geometries).all():
        raise TypeError(
            f"{argument} must be a GeoDataFrame, a GeoSeries or Shapely geometries, not this "
            f"{type(data).__name__}"
        )
    if source is None:
        raise ValueError("Shapely geometries do not know their system: name it with source=")
    return geometries, source


def move_coordinates(coordinates: Array, source: Any, target: Any, workers: int = 1) -> None:
    """Convert rows of x, y and perhaps z in place. A point that fails becomes infinite."""
    transformer, way = _transformer(source.srs, target.srs, settings())
    if way:
        columns = [*coordinates.T, None, None][:4]
        way.fill(columns, columns, transformer.transform, workers=workers)
    else:
        coordinates.T[...] = transformer.transform(*coordinates.T)


def _geometry_array(data: Any) -> Any:
    """The GeometryArray that is or is in `data`, or None if `data` is not GeoPandas'."""
    geopandas = sys.modules.get("geopandas")  # whoever has its objects has imported it
    if geopandas and isinstance(data, geopandas.GeoDataFrame | geopandas.GeoSeries):
        return data.geometry.values
    return data if geopandas and isinstance(data, geopandas.array.GeometryArray) else None


def _crs(value: Any, function: str) -> Any:
    """Whatever GeoPandas takes, and the catalogue's systems and names too."""
    pyproj = optional("pyproj", "geopandas", function)
    if isinstance(value, CoordinateSystem):
        value = code_of(value) or wkt(value)
    elif isinstance(value, str):
        value = known_code(value) or value
    return pyproj.CRS.from_user_input(value)


def _agreed(own: Any, source: Any) -> Any:
    if own is None and source is None:
        raise ValueError("the data have no crs: set it, or name their system with source=")
    if own is not None and source is not None and not own.equals(source, ignore_axis_order=True):
        raise ValueError(f"source is {source.name}, but the data say that they are in {own.name}")
    return own or source


def _moved(geometries: Any, source: Any, target: Any, workers: int) -> Any:
    """Replaces the items of a flat array. The geometries themselves are never changed."""
    shapely = optional("shapely", "geopandas", "to_crs")
    if source.is_exact_same(target):
        return geometries
    _transformer(source.srs, target.srs, settings())  # which may refuse, even with no geometries
    has_z, strands = shapely.has_z(geometries), _strands(shapely, geometries)
    for include_z, kind in set(zip(has_z.tolist(), strands.tolist(), strict=True)):
        chosen = (has_z == include_z) & (strands == kind)
        part = geometries[chosen]
        coordinates = shapely.get_coordinates(part, include_z=include_z)
        move_coordinates(coordinates, source, target, workers)
        geometries[chosen] = _rebuilt(shapely, part, kind, coordinates)
    return geometries


def _strands(shapely: Any, geometries: Any) -> Any:
    """The type of each line and polygon without holes, unless it is tiny. MISSING for all else."""
    kinds, named = shapely.get_type_id(geometries), shapely.GeometryType
    single = (kinds == named.LINESTRING) | (kinds == named.POLYGON)
    single &= shapely.get_num_interior_rings(geometries) == 0
    single &= shapely.get_num_coordinates(geometries) >= _SHORTEST_RING
    return np.where(single, kinds, named.MISSING)


def _rebuilt(shapely: Any, part: Any, kind: int, coordinates: Any) -> Any:
    """`set_coordinates` hands GEOS one point at a time. A single strand can be copied whole."""
    if kind == shapely.GeometryType.MISSING or np.isnan(coordinates.min()):
        return shapely.set_coordinates(part, coordinates)
    offsets = [np.append(0, np.cumsum(shapely.get_num_coordinates(part), dtype=np.int64))]
    if kind == shapely.GeometryType.POLYGON:
        offsets.append(np.arange(len(part) + 1, dtype=np.int64))
    return shapely.from_ragged_array(shapely.GeometryType(kind), coordinates, offsets)


@lru_cache(maxsize=32)
def _transformer(source: str, target: str, _settings: object) -> tuple[Any, Way | None]:
    """PROJ's settings are part of the cache's key, since a new grid may change its choice."""
    pyproj = optional("pyproj", "geopandas", "to_crs")
    options: dict[str, Any] = {"crs_from": source, "crs_to": target, "always_xy": True}
    transformer = pyproj.Transformer.from_crs(**options)
    return transformer, way_of(transformer, False, options)
