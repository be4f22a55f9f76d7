"""A million points on one thread, with default arguments and newly allocated results."""

import os
from functools import partial

import pymap3d
import pyproj

import geodcore as gc

from .peers import copy_call, forward_calls, inverse_calls, points, projection_calls
from .timing import compare, heading

N = 1_000_000
SWITZERLAND = {"lat": (45.9, 47.8), "lon": (6.0, 10.4)}
FRANCE = {"lat": (43, 50), "lon": (-4, 7)}
GRID = os.path.join(os.environ.get("GEODCORE_GRID_DIR", "/usr/share/proj"), "ntf_r93.gsb")


def geocentric(suffix=""):
    copy = copy_call(*points(N))
    compare("ECEF to geodetic" + suffix, inverse_calls(N) | copy, N)
    compare("geodetic to ECEF" + suffix, forward_calls(N) | copy, N)


def both_ways(job, ours, theirs, start, codes=()):
    """pyproj must agree, so that both sides are known to do the same work."""
    end = ours.forward(*start)
    for name, values, direction in (("", start, "forward"), (", inverse", end, "inverse")):
        calls = {
            "geodcore": partial(getattr(ours, direction), *values),
            "pyproj": partial(theirs.transform, *values, direction=direction),
        }
        for mine, other in zip(*(call()[:2] for call in calls.values()), strict=True):
            assert abs(mine - other).max() < 1e-9 * abs(mine).max(), job
        if codes:
            calls |= projection_calls(*codes[:: -1 if name else 1], *values[:2])
        compare(job + name, calls | copy_call(*values), N)


def pipeline(*steps):
    return pyproj.Transformer.from_pipeline(" +step ".join(["+proj=pipeline", *steps]))


def main():
    heading("10^6 points: time per point, and gain over the fastest peer")
    geocentric()
    for method in ("pavlov", "iterative", "quartic"):
        calls = inverse_calls(N, method)
        del calls["pyproj"], calls["pymap3d"]  # neither was the fastest above
        compare(f"ECEF to geodetic, {method}", calls, N)

    swiss = points(N, **SWITZERLAND)
    helmert = gc.Helmert((446, -125, 542), (0.15, 0.25, 0.84), -20.5, convention="position_vector")
    theirs = "+x=446 +y=-125 +z=542 +rx=0.15 +ry=0.25 +rz=0.84 +s=-20.5 +convention=position_vector"
    both_ways("Helmert", helmert, pipeline(f"+proj=helmert {theirs}"), gc.geodetic_to_ecef(*swiss))
    theirs = pyproj.Transformer.from_crs(4150, 2056)
    both_ways("Swiss projection", gc.SwissProjection(), theirs, swiss[:2])
    origin = 46.017, 7.75, 1673
    calls = {
        "geodcore": partial(gc.LocalFrame(*origin).from_geodetic, *swiss),
        "pymap3d": partial(pymap3d.geodetic2enu, *swiss, *origin),
    }
    compare("geodetic to ENU", calls, N)

    france = points(N, **FRANCE)
    for job, source, target, start in (
        ("WGS 84 to LV95", 4979, 2056, swiss),
        ("UTM", 4326, 32632, points(N, (0, 80), (6, 12))),
        ("Lambert-93", 4171, 2154, france),
    ):
        theirs = pyproj.Transformer.from_crs(source, target)
        both_ways(job, gc.Transformer(source, target), theirs, start, (source, target))
    if os.path.exists(GRID):
        swap = "+proj=axisswap +order=2,1"
        units = "+proj=unitconvert +xy_in={} +xy_out={}"
        shift = f"+proj=hgridshift +grids={GRID}"
        theirs = pipeline(swap, units.format("deg", "rad"), shift, units.format("rad", "deg"), swap)
        both_ways("NTv2", gc.GridShift(GRID), theirs, france[:2])
    else:
        print(f"NTv2 left out: no {GRID} (Debian's proj-data)")
