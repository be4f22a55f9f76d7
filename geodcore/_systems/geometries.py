"""GeoPandas and Shapely geometries, from one system to another."""

import sys
from functools import lru_cache
from typing import Any

import numpy as np

from .._core.arrays import count_workers
from .._core.errors import optional
from .._proj.standin import Way, way_of
from .catalogue import known_code
from .proj_system import code_of, wkt
from .system import CoordinateSystem


def to_crs(data: Any, target: Any, *, source: Any = None, workers: int = 1) -> Any:
    """What GeoPandas' `to_crs` gives, faster: a copy of `data` in the system `target`.

    `data` is a GeoDataFrame or GeoSeries, or else a Shapely geometry or an array or list of them,
    which needs `source`. GeoPandas' conventions hold: x is the longitude or the easting, PROJ
    chooses the operation, and a point that fails is infinite. Z is converted where there is one.
    """
    shapely = optional("shapely", "geopandas", "to_crs")
    workers, target = count_workers(workers), _crs(target)
    source = None if source is None else _crs(source)
    geopandas = sys.modules.get("geopandas")  # whoever has its objects has imported it
    if geopandas and isinstance(data, geopandas.GeoDataFrame):
        return data.set_geometry(_moved_array(data.geometry.values, source, target, workers))
    if geopandas and isinstance(data, geopandas.GeoSeries):
        moved = _moved_array(data.values, source, target, workers)
        return geopandas.GeoSeries(moved, index=data.index, name=data.name)
    if geopandas and isinstance(data, geopandas.array.GeometryArray):
        return _moved_array(data, source, target, workers)
    geometries = np.array(data, dtype=object)
    if not shapely.is_valid_input(geometries).all():
        raise TypeError(
            "data must be a GeoDataFrame, a GeoSeries or Shapely geometries, not this "
            f"{type(data).__name__}"
        )
    if source is None:
        raise ValueError("Shapely geometries do not know their system: name it with source=")
    moved = _moved(geometries.reshape(-1), source, target, workers).reshape(geometries.shape)
    return moved if moved.ndim or isinstance(data, np.ndarray) else moved.item()


def _crs(value: Any) -> Any:
    """Whatever GeoPandas takes, and the catalogue's systems and names too."""
    pyproj = optional("pyproj", "geopandas", "to_crs")
    if isinstance(value, CoordinateSystem):
        value = code_of(value) or wkt(value)
    elif isinstance(value, str):
        value = known_code(value) or value
    return pyproj.CRS.from_user_input(value)


def _moved_array(geometries: Any, source: Any, target: Any, workers: int) -> Any:
    own = geometries.crs
    if own is None and source is None:
        raise ValueError("the data have no crs: set it, or name their system with source=")
    if own is not None and source is not None and not own.equals(source, ignore_axis_order=True):
        raise ValueError(f"source is {source.name}, but the data say that they are in {own.name}")
    moved = _moved(np.array(geometries, dtype=object), own or source, target, workers)
    return type(geometries)(moved, crs=target)


def _moved(geometries: Any, source: Any, target: Any, workers: int) -> Any:
    """Replaces the items of a flat array. The geometries themselves are never changed."""
    shapely = optional("shapely", "geopandas", "to_crs")
    if source.is_exact_same(target):
        return geometries
    transformer, way = _transformer(source.srs, target.srs)
    has_z, strands = shapely.has_z(geometries), _strands(shapely, geometries)
    for include_z, kind in set(zip(has_z.tolist(), strands.tolist(), strict=True)):
        chosen = (has_z == include_z) & (strands == kind)
        part = geometries[chosen]
        coordinates = shapely.get_coordinates(part, include_z=include_z)
        if way:
            columns = [*coordinates.T, None, None][:4]
            way.fill(columns, columns, transformer.transform, workers=workers)
        else:
            coordinates.T[...] = transformer.transform(*coordinates.T)
        geometries[chosen] = _rebuilt(shapely, part, kind, coordinates)
    return geometries


def _strands(shapely: Any, geometries: Any) -> Any:
    """The type of each line and of each polygon without holes, and MISSING for all else."""
    kinds, named = shapely.get_type_id(geometries), shapely.GeometryType
    single = (kinds == named.LINESTRING) | (kinds == named.POLYGON)
    single &= shapely.get_num_interior_rings(geometries) == 0
    return np.where(single & (shapely.get_num_coordinates(geometries) > 3), kinds, named.MISSING)


def _rebuilt(shapely: Any, part: Any, kind: int, coordinates: Any) -> Any:
    """`set_coordinates` hands GEOS one point at a time. A single strand can be copied whole."""
    if kind == shapely.GeometryType.MISSING or np.isnan(coordinates.min()):
        return shapely.set_coordinates(part, coordinates)
    offsets = [np.append(0, np.cumsum(shapely.get_num_coordinates(part), dtype=np.int64))]
    if kind == shapely.GeometryType.POLYGON:
        offsets.append(np.arange(len(part) + 1, dtype=np.int64))
    return shapely.from_ragged_array(shapely.GeometryType(kind), coordinates, offsets)


@lru_cache(maxsize=32)
def _transformer(source: str, target: str) -> tuple[Any, Way | None]:
    pyproj = optional("pyproj", "geopandas", "to_crs")
    options: dict[str, Any] = {"crs_from": source, "crs_to": target, "always_xy": True}
    transformer = pyproj.Transformer.from_crs(**options)
    return transformer, way_of(transformer, False, options)
