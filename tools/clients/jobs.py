"""One typical job for each client. Each function prepares the input, which is not timed."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

SMALL, FULL = 0.1, 1.0  # of each side of an image


class Job(NamedTuple):
    title: str
    run: Callable  # gives a list of arrays
    limit: float  # of the gap between patched and unpatched results, in their own unit


def largest_gap(results, expected):
    """Infinite unless both have their NaNs and infinities in the same places."""
    gaps = [0.0]
    for ours, theirs in zip(results, expected, strict=True):
        ours, theirs = np.asarray(ours), np.asarray(theirs)
        good = np.isfinite(theirs)
        if not np.array_equal(ours[~good], theirs[~good], equal_nan=True):
            return np.inf
        gaps.append(np.nan_to_num(abs(ours[good] - theirs[good]), nan=np.inf).max())
    return max(gaps)


def geostationary_area(scale):
    from pyresample.geometry import AreaDefinition

    side, edge = round(3712 * scale), 5570248.477  # SEVIRI's full disk
    crs = "+proj=geos +h=35785831 +a=6378169 +b=6356583.8"
    area = AreaDefinition("disk", "", "", crs, side, side, (-edge, -edge, edge, edge))
    return Job(f"get_lonlats of a disk of {side} by {side}", area.get_lonlats, 1e-8)


def polygons_to_utm(scale):
    import geopandas
    import shapely

    count = round(20_000 * scale**2)
    centres = np.random.default_rng(1).uniform((6, 46), (12, 55), (count, 2))
    series = geopandas.GeoSeries(shapely.buffer(shapely.points(centres), 0.01, 16), crs=4326)

    def run():
        return [series.to_crs(32632).total_bounds]

    return Job(f"to_crs of {count:,} polygons with 65 vertices", run, 1e-7)


def points_on_a_map(scale):
    import cartopy.crs as ccrs

    side = round(1500 * scale)
    lon, lat = np.meshgrid(np.linspace(-130, -60, side), np.linspace(20, 55, side))

    def run():
        return [ccrs.LambertConformal().transform_points(ccrs.PlateCarree(), lon, lat)]

    return Job(f"transform_points of a grid of {side} by {side}", run, 1e-7)


def scene_in_degrees(scale):
    from odc.geo.geobox import GeoBox

    side = round(1830 * scale)  # a tile of Sentinel-2, at 60 m
    tile = GeoBox.from_bbox((399960, 5190240, 509760, 5300040), "EPSG:32632", shape=(side, side))

    def run():
        x, y = np.meshgrid(tile.coordinates["x"].values, tile.coordinates["y"].values)
        outline = tile.footprint("EPSG:4326").boundingbox
        return [*tile.crs.transformer_to_crs("EPSG:4326")(x, y), list(outline)]

    return Job(f"the footprint and each pixel's place, for a tile of {side} by {side}", run, 1e-12)


def vorticity_of_a_model(scale):
    import metpy.calc
    import xarray

    nx, ny = round(1799 * scale), round(1059 * scale)  # HRRR's grid
    x, y = np.linspace(-2.7e6, 2.7e6, nx), np.linspace(-1.6e6, 1.6e6, ny)
    axes = {"y": ("y", y, {"units": "m"}), "x": ("x", x, {"units": "m"})}
    wind = 20 * np.sin(x / 4e5) * np.cos(y / 3e5)[:, None]
    model = xarray.Dataset({name: (("y", "x"), wind, {"units": "m/s"}) for name in "uv"}, axes)
    model = model.metpy.assign_crs(
        grid_mapping_name="lambert_conformal_conic",
        standard_parallel=38.5,
        longitude_of_central_meridian=262.5,
        latitude_of_projection_origin=38.5,
        earth_radius=6371229,
    )

    def run():
        placed = model.metpy.assign_latitude_longitude()
        dx, dy = metpy.calc.lat_lon_grid_deltas(placed.longitude.values, placed.latitude.values)
        spin = metpy.calc.vorticity(placed.u, placed.v).data.m_as("1/day")
        return [placed.latitude, placed.longitude, dx.m_as("m"), dy.m_as("m"), spin]

    return Job(f"places, spacing and vorticity on a grid of {nx} by {ny}", run, 1e-7)


JOBS = {
    "pyresample-job": geostationary_area,
    "geopandas-job": polygons_to_utm,
    "cartopy-job": points_on_a_map,
    "odc-geo-job": scene_in_degrees,
    "metpy-job": vorticity_of_a_model,
}
