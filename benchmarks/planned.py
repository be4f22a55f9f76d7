"""Systems that PROJ plans: a million points on one thread, and the time to build a Transformer."""

import warnings
from functools import partial

import numpy as np
import pyproj

import geodcore as gc
from geodcore._systems import proj_system

from .peers import points, projection_calls
from .timing import best_times, compare, heading

N = 1_000_000
# EPSG's code, and the latitudes and longitudes of the points.
SYSTEMS = {
    2263: ((40.5, 41.2), (-74.2, -71.9)),
    3031: ((-89, -61), (-180, 180)),
    3035: ((36, 70), (-9, 30)),
    5070: ((25, 49), (-124, -67)),
    28992: ((50.8, 53.5), (3.4, 7.1)),
    31370: ((49.6, 51.4), (2.6, 6.3)),
    3375: ((1.3, 6.7), (99.7, 104.5)),
    5514: ((48.6, 51), (12.2, 18.8)),
}
BUILT_IN = {2056: ((45.9, 47.8), (6, 10.4)), 32632: ((40, 60), (6, 12))}


def beside_pyproj(code, lat, lon):
    """pyproj must agree, so that both sides are known to do the same work."""
    ours = gc.Transformer(4326, code)
    theirs = pyproj.Transformer.from_crs(4979, pyproj.CRS(code).to_3d(), always_xy=True)
    lat, lon, h = start = points(N, lat=lat, lon=lon)
    end = ours.forward(*start)
    assert np.abs(np.subtract(end, theirs.transform(lon, lat, h))).max() < 1e-3, code
    calls = {
        "geodcore": partial(ours.forward, *start),
        "pyproj": partial(theirs.transform, lon, lat, h),
    }
    compare(f"4326 to {code}", calls | projection_calls(4326, code, lat, lon), N)
    calls = {
        "geodcore": partial(ours.inverse, *end),
        "pyproj": partial(theirs.transform, *end, direction="INVERSE"),
    }
    compare(f"{code} to 4326", calls | projection_calls(code, 4326, *end[:2]), N)


def beside_the_built_in_route(code, lat, lon):
    built_in, by_proj = gc.Transformer(4326, code), gc.Transformer(4326, code, planner="proj")
    ways = {"built-in": built_in, "Pipeline": by_proj.pipelines[0], "planned": by_proj}
    start = points(N, lat=lat, lon=lon)
    for direction, values in (("forward", start), ("inverse", built_in.forward(*start))):
        calls = {name: partial(getattr(way, direction), *values) for name, way in ways.items()}
        times = best_times(calls)
        base = times.pop("built-in")
        others = ", ".join(f"{name} {time / base - 1:+.0%}" for name, time in times.items())
        print(f"{f'4326 to {code}, {direction}':30}{base * 1e9 / N:8.1f} ns  {others}", flush=True)


def building(code):
    def afresh():
        proj_system._crs.cache_clear()  # and so nothing that PROJ has said is remembered
        gc.Transformer(4326, code)

    calls = {"first": afresh, "pyproj": partial(pyproj.Transformer.from_crs, 4326, code)}
    first, theirs = (seconds * 1e3 for seconds in best_times(calls, rounds=3).values())
    again = best_times({"": partial(gc.Transformer, 4326, code)}, rounds=1)[""] * 1e3
    rest = f"pyproj {theirs:.1f}; built again {again:.1f}"
    print(f"{f'4326 to {code}':30}{first:8.1f} ms {first / theirs:6.1f}x  {rest}", flush=True)


def main():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gc.AccuracyWarning)  # of grids that pyproj lacks too
        heading("Planned by PROJ, 10^6 points: time per point, and gain over the fastest peer")
        for code, area in SYSTEMS.items():
            beside_pyproj(code, *area)
        heading("The built-in route, and what the same takes more as PROJ plans it")
        for code, area in BUILT_IN.items():
            beside_the_built_in_route(code, *area)
        heading("Building a Transformer, and its cost in calls of pyproj's from_crs")
        for code in SYSTEMS:
            building(code)
