"""Data as users have it: with gaps, and with points far outside their area."""

import warnings
from functools import partial

import numpy as np
import pyproj

import geodcore as gc

from .peers import points
from .timing import best_times, compare, heading

N = 1_000_000
MISSING = 0.3  # as in a satellite's swath


def with_gaps(job, convert, values):
    gaps = np.random.default_rng(2).random(N) < MISSING
    holed = [np.where(gaps, np.nan, array) for array in values]
    calls = {"clean": partial(convert, *values), "holed": partial(convert, *holed)}
    clean, slower = best_times(calls).values()
    print(f"{job:30}{slower * 1e9 / N:8.1f} ns {slower / clean:6.2f} times the clean time")


def whole_area(code):
    area = pyproj.CRS(code).area_of_use
    lat, lon, h = points(N, (area.south, area.north), (area.west, area.east))
    theirs = pyproj.Transformer.from_crs(4979, pyproj.CRS(code).to_3d(), always_xy=True)
    calls = {
        "geodcore": partial(gc.Transformer(4326, code).forward, lat, lon, h),
        "pyproj": partial(theirs.transform, lon, lat, h),
    }
    compare(f"4326 to {code}, its whole area", calls, N)


def main():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of the strays, and of grids that pyproj lacks too
        heading(f"{MISSING:.0%} of 10^6 points NaN, scattered")
        world, swiss = points(N), points(N, (45.9, 47.8), (6.0, 10.4))
        with_gaps("ECEF to geodetic", gc.ecef_to_geodetic, gc.geodetic_to_ecef(*world))
        with_gaps("geodetic to ECEF", gc.geodetic_to_ecef, world)
        for code in (32632, 2056, 3035):
            with_gaps(f"4326 to {code}", gc.Transformer(4326, code).forward, swiss)
        heading("Strays, and several operations in each block")
        whole_area(3035)
