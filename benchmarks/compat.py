"""The stand-ins for pyproj and GeoPandas."""

from functools import partial

import geopandas
import numpy as np
import pyproj
import shapely

import geodcore as gc
from geodcore.compat.pyproj import Transformer

from .timing import compare, heading

# The last has several operations, of which each point gets its own.
TARGETS = (3857, 32632, 2056, 23032)


def main(n=1_000_000):
    rng = np.random.default_rng(1)
    lon, lat = rng.uniform(6, 10, n), rng.uniform(46, 47.5, n)

    heading("In place of pyproj and GeoPandas: time per point, and the gain")
    for code in TARGETS:
        ours, theirs = (
            kind.from_crs(4326, code, always_xy=True) for kind in (Transformer, pyproj.Transformer)
        )
        for size, point in (("arrays", (lon, lat)), ("a scalar", (7.4, 46.9))):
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
