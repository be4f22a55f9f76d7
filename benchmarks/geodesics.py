"""Geodesics against pyproj's Geod, and against the haversine formula on a sphere."""

from functools import partial

import numpy as np
import pyproj
import shapely

import geodcore as gc

from .timing import compare, heading

GEOD = pyproj.Geod(ellps="WGS84")


def haversine(lat1, lon1, lat2, lon2):
    lat1, lon1, lat2, lon2 = map(np.radians, (lat1, lon1, lat2, lon2))
    across = np.cos(lat1) * np.cos(lat2) * np.sin((lon2 - lon1) / 2) ** 2
    return 2 * 6371008.8 * np.arcsin(np.sqrt(np.sin((lat2 - lat1) / 2) ** 2 + across))


def anywhere(rng, n):
    return np.degrees(np.arcsin(rng.uniform(-1, 1, n))), rng.uniform(-180, 180, n)


def inverse(job, lat1, lon1, lat2, lon2):
    calls = {
        "geodcore": partial(gc.geodesic.inverse, lat1, lon1, lat2, lon2),
        "pyproj": partial(GEOD.inv, lon1, lat1, lon2, lat2),
    }
    assert np.max(abs(calls["geodcore"]()[0] - calls["pyproj"]()[2])) < 3e-8
    compare(job, calls, np.size(lat1))


def lines(n):
    rng = np.random.default_rng(0)
    (lat, lon), (lat2, lon2) = anywhere(rng, n), anywhere(rng, n)
    inverse("inverse, over the globe", lat, lon, lat2, lon2)
    azimuth = rng.uniform(-180, 180, n)
    opposite = gc.geodesic.direct(-lat, lon + 180, azimuth, rng.uniform(0, 5e4, n))[:2]
    mixed = np.where(np.arange(n) % 64, (lat2, lon2), opposite)
    inverse("... 1 in 64 nearly antipodal", lat, lon, *mixed)
    inverse("... all nearly antipodal", lat, lon, *opposite)
    inverse("... a scalar", 47.46, 8.55, 1.36, 103.99)

    distance = rng.uniform(0, 2e7, n)
    calls = {
        "geodcore": partial(gc.geodesic.direct, lat, lon, azimuth, distance),
        "pyproj": partial(GEOD.fwd, lon, lat, azimuth, distance),
    }
    compare("direct", calls, n)

    lat2, lon2, _ = gc.geodesic.direct(lat, lon, azimuth, rng.uniform(0, 1e5, n))
    calls = {
        "geodcore": partial(gc.geodesic.distance, lat, lon, lat2, lon2),
        "haversine": partial(haversine, lat, lon, lat2, lon2),
        "pyproj": partial(GEOD.inv, lon, lat, lon2, lat2),
    }
    compare("distance, under 100 km", calls, n)


def polygons(n):
    rng = np.random.default_rng(0)
    centres = shapely.points(rng.uniform(-170, 170, n // 200), rng.uniform(-70, 70, n // 200))
    shapes = shapely.buffer(centres, 0.1, quad_segs=50)
    calls = {
        "geodcore": partial(gc.geodesic.area, shapes, source=4326),
        "pyproj": lambda: [GEOD.geometry_area_perimeter(shape) for shape in shapes],
    }
    compare("area, 200 vertices each", calls, n)
    calls = {
        "geodcore": partial(gc.geodesic.length, shapes, source=4326),
        "pyproj": lambda: [GEOD.geometry_length(shape) for shape in shapes],
    }
    compare("length, 200 vertices each", calls, n)


def main():
    heading("Geodesics at 10^6 pairs or vertices")
    lines(1_000_000)
    polygons(1_000_000)
