"""The stand-ins for pyproj and GeoPandas."""

from functools import partial

import geopandas
import numpy as np
import pyproj
import shapely

import geodcore as gc
from geodcore.compat._pyproj import links
from geodcore.compat.pyproj import Geod, Proj, Transformer, patch

from .timing import best_times, compare, heading

# The last has several operations, of which each point gets its own.
TARGETS = (3857, 32632, 2056, 23032)
GEOS = "+proj=geos +h=35785831 +a=6378169 +b=6356583.8"


def main(n=1_000_000):
    rng = np.random.default_rng(1)
    lon, lat = rng.uniform(6, 10, n), rng.uniform(46, 47.5, n)

    heading("In place of pyproj and GeoPandas: time per point, and the gain")
    for code in TARGETS:
        ours, theirs = (
            kind.from_crs(4326, code, always_xy=True) for kind in (Transformer, pyproj.Transformer)
        )
        few = lon[:10].tolist(), lat[:10].tolist()
        for size, point in (("arrays", (lon, lat)), ("10 points", few), ("a scalar", (7.4, 46.9))):
            calls = {
                "geodcore": partial(ours.transform, *point),
                "pyproj": partial(theirs.transform, *point),
            }
            compare(f"4326 to {code}, {size}", calls, np.size(point[0]))

    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 199, endpoint=False))
    rings = (lon + 1j * lat)[: n // 200, None] + 0.01 * circle
    polygons = shapely.polygons(np.stack([rings.real, rings.imag], -1))  # closed: 200 vertices
    frame = geopandas.GeoDataFrame({"n": range(len(polygons))}, geometry=polygons, crs=4326)
    for code in TARGETS:
        calls = {
            "geodcore": partial(gc.to_crs, frame, code),
            "GeoPandas": partial(frame.to_crs, code),
        }
        compare(f"to_crs {code}, 200 vertices", calls, 200 * len(polygons))

    proj_and_geod(lon, lat, rng)
    disk(round(n**0.5))
    gaps(lon, lat, rng)
    building()


def side_by_side(job, ours, theirs, *values, **options):
    calls = {"geodcore": ours, "pyproj": theirs}
    calls = {name: partial(call, *values, **options) for name, call in calls.items()}
    compare(job, calls, np.size(values[0]))


def proj_and_geod(lon, lat, rng):
    heading("Proj and Geod")
    for code in (32632, 2154):
        both = Proj(code), pyproj.Proj(code)
        for size, point in (("arrays", (lon, lat)), ("a scalar", (7.4, 46.9))):
            side_by_side(f"Proj {code}, {size}", *both, *point)
            side_by_side(f"Proj {code} back, {size}", *both, *both[1](*point), inverse=True)
        side_by_side(f"get_factors {code}", *(proj.get_factors for proj in both), lon, lat)

    both = Geod(ellps="WGS84"), pyproj.Geod(ellps="WGS84")
    far_lon, far_lat = rng.uniform(-180, 180, len(lon)), rng.uniform(-90, 90, len(lon))
    turns = np.linspace(0, 2 * np.pi, len(lon), endpoint=False)
    ring = 8 + np.cos(turns), 47 + np.sin(turns)
    for name, size, values in (
        ("inv", "arrays", (lon, lat, far_lon, far_lat)),
        ("inv", "a scalar", (7.4, 46.9, -74.0, 40.7)),
        ("fwd", "arrays", (lon, lat, far_lon, 1e5 * (far_lat + 90))),
        ("fwd", "a scalar", (7.4, 46.9, -60.0, 6e6)),
        ("line_length", "", ring),
        ("line_lengths", "", ring),
        ("polygon_area_perimeter", "", ring),
    ):
        side_by_side(f"{name} {size}", *(getattr(geod, name) for geod in both), *values)


def patched(call):
    def run(*values, **options):
        with patch():
            return call(*values, **options)

    return run


def disk(side):
    heading("A whole geostationary disk under patch(), with a quarter of it off the Earth")
    x, y = np.meshgrid(*[np.linspace(-5.57e6, 5.57e6, side)] * 2)
    proj, transformer = pyproj.Proj(GEOS), pyproj.Transformer.from_crs(GEOS, 4326)

    def transform(x, y):
        return transformer.transform(x, y)  # looked up anew, with and without the patch

    side_by_side("Proj", patched(proj), proj, x, y, inverse=True)
    side_by_side("Transformer", patched(transform), transform, x, y)


def gaps(lon, lat, rng):
    heading("With 30% NaN, scattered: the time as a multiple of that for clean points")
    gap = np.where(rng.random(len(lon)) < 0.3, np.nan, 0.0)
    for code in (3857, 32632, 3035):
        transform = Transformer.from_crs(4326, code, always_xy=True).transform
        times = best_times(
            {
                "clean": partial(transform, lon, lat),
                "gaps": partial(transform, lon + gap, lat + gap),
            }
        )
        print(f"{f'4326 to {code}':30}{times['gaps'] / times['clean']:8.2f}", flush=True)


def building():
    heading("from_crs and one point")

    def one_point(kind, code, forget=False):
        if forget:
            links._place.cache_clear()
        return kind.from_crs(4326, code).transform(46.9, 7.4)

    for code in (32632, 2056, 3035):
        for when, forget in (("seen before", False), ("the first time", True)):
            calls = {
                "geodcore": partial(one_point, Transformer, code, forget),
                "pyproj": partial(one_point, pyproj.Transformer, code),
            }
            compare(f"4326 to {code}, {when}", calls)
