"""Polynomials over a region, the time to fit them, and the derivatives of a Transformer."""

import warnings
from functools import partial

import numpy as np
import pyproj

import geodcore as gc

from .timing import best_times, compare, heading

N = 1_000_000
TOLERANCE = 1e-6
# The source, the target, and a region in the source.
REGIONS = {
    "WGS 84 to LV95": (4326, 2056, (45.8, 5.9, 47.9, 10.5)),
    "LV95 to WGS 84": (2056, 4326, (2.48e6, 1.07e6, 2.84e6, 1.3e6)),
    "WGS 84 to 28992": (4326, 28992, (50.8, 3.4, 53.5, 7.1)),
    "32632 to LV95, 10 km": (32632, 2056, (4e5, 5.2e6, 4.1e5, 5.21e6)),
    "32632 to 3857, 110 km": (32632, 3857, (4e5, 5.2e6, 5.1e5, 5.31e6)),
    "WGS 84 to UTM, Germany": (4326, 32632, (47, 6, 55, 12)),
    "4269 to 5070, which is exact": (4269, 5070, (25, -124, 49, -67)),
}
MAPS = {
    "4269 to 2222": (4269, 2222, (31.4, -111.7, 37, -109.1)),
    "WGS 84 to UTM": (4326, 32632, (40, 6, 60, 12)),
    "WGS 84 to LV95": REGIONS["WGS 84 to LV95"],
    "4269 to 5070": (4269, 5070, (25, -124, 49, -67)),
    "4258 to 3035": (4258, 3035, (36, -9, 70, 30)),
    "4326 to 3413": (4326, 3413, (60, -180, 90, 180)),
}


def points_in(region):
    rng = np.random.default_rng(0)
    return [rng.uniform(low, high, N) for low, high in (region[::2], region[1::2], (0, 4000))]


def polynomials(name, source, target, region, points):
    exact = gc.Transformer(source, target)
    quick = gc.Transformer(source, target, tolerance=TOLERANCE, region=region)
    peer = pyproj.Transformer.from_crs(pyproj.CRS(source).to_3d(), pyproj.CRS(target).to_3d())
    calls = {
        "geodcore": partial(quick.forward, *points),
        "exact": partial(exact.forward, *points),
        "pyproj": partial(peer.transform, *points),
        "copy": lambda: [each.copy() for each in points],
    }
    ours, slow, theirs, copy = (time * 1e9 / N for time in best_times(calls).values())
    others = f"pyproj {theirs:.0f}; exact {slow:.1f}; copy {copy:.1f}"
    print(f"{name:30}{ours:8.1f} ns {theirs / ours:6.1f}x  {others}", flush=True)


def fitting(name, source, target, region):
    def first_use(**options):
        gc.Transformer(source, target, **options).forward(*region[:2])

    calls = {"with": partial(first_use, tolerance=TOLERANCE, region=region), "without": first_use}
    longer, shorter = best_times(calls, rounds=3).values()
    print(f"{name:30}{(longer - shorter) * 1e3:8.1f} ms", flush=True)


def factors(name, source, target, region):
    lat, lon, _ = points_in(region)
    calls = {
        "geodcore": partial(gc.Transformer(source, target).factors, lat, lon),
        "pyproj": partial(pyproj.Proj(target).get_factors, lon, lat),
    }
    compare(name, calls, N)


def jacobian(name, source, target, region):
    transformer, points = gc.Transformer(source, target), points_in(region)
    time = best_times({"": partial(transformer.jacobian, *points)}, rounds=3)[""]
    print(f"{name:30}{time * 1e9 / N:8.1f} ns", flush=True)


def main():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gc.AccuracyWarning)  # of grids that pyproj lacks too
        heading("Within 1 µm, 10^6 points: time per point, and gain over pyproj")
        for name, (source, target, region) in REGIONS.items():
            polynomials(name, source, target, region, points_in(region))
        everywhere = points_in(REGIONS["WGS 84 to LV95"][2])
        polynomials("… LV95, half outside", 4326, 2056, (45.8, 5.9, 47.9, 8.2), everywhere)
        polynomials("… LV95, all outside", 4326, 2056, (45, 5, 45.5, 5.5), everywhere)
        heading("Fitting one direction")
        for name, job in REGIONS.items():
            fitting(name, *job)
        heading("Transformer.factors: time per point, and gain over get_factors")
        for name, job in MAPS.items():
            factors(name, *job)
        heading("Transformer.jacobian: time per point")
        for name, job in MAPS.items():
            jacobian(name, *job)
