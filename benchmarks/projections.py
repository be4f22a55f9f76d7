"""Satellite views, rotated poles, world maps and the rarer national grids, against pyproj."""

import tracemalloc
import warnings
from functools import partial

import numpy as np
import pyproj

import geodcore as gc

from .timing import compare, heading

GOES_HEIGHT = 35786023.0
GOES = f"geos +h={GOES_HEIGHT} +sweep=x +lon_0=-75"
# The imager's full disk has 5,424 pixels of 56 microradians each way, at its coarsest.
GOES_PIXELS, GOES_FIELD = 5424, 0.303744
PEERS_ERROR = 1e-3  # metres: beside the equator, PROJ's polyconic loses 0.2 mm to rounding
WORLD = (-85, 85), (-180, 180)
EUROPE = (27, 72), (-22, 45)
POLE = "+o_lat_p=39.25 +lon_0=18"
# The string after +proj=, and the latitudes and longitudes of the points.
MAPS = {
    "geos": (GOES, (-60, 60), (-135, -15)),
    "ob_tran": (
        f"pipeline +step +proj=ob_tran +o_proj=longlat {POLE} "
        "+step +proj=unitconvert +xy_in=rad +xy_out=deg",
        *EUROPE,
    ),
    "ob_tran over moll": (f"ob_tran +o_proj=moll {POLE}", *EUROPE),
    "aeqd": ("aeqd +lat_0=53 +lon_0=24", *EUROPE),
    "aeqd, polar": ("aeqd +lat_0=90", *EUROPE),
    "ortho": ("ortho +lat_0=50 +lon_0=10", *EUROPE),
    "poly": ("poly +lon_0=-54", (-34, 6), (-74, -34)),
    "labrd": ("labrd +lat_0=-18.9 +lon_0=46.44 +azi=18.9 +k=0.9995", (-25.6, -12), (43.2, 50.5)),
    "nzmg": ("nzmg", (-47.3, -34.1), (166.4, 178.6)),
    "moll": ("moll", *WORLD),
    "robin": ("robin", *WORLD),
    "eqc": ("eqc", *WORLD),
}


def rivals(text):
    text = f"+proj={text} +ellps=GRS80"
    return gc.Pipeline(text, proj_version=pyproj.PROJ_VERSION), pyproj.Transformer.from_pipeline(
        text
    )


def both_ways(name, n):
    """pyproj must agree, so that both sides are known to do the same work."""
    text, lats, lons = MAPS[name]
    ours, theirs = rivals(text)
    rng = np.random.default_rng(0)
    start = rng.uniform(*lons, n), rng.uniform(*lats, n)
    end = ours.forward(*start)[:2]
    assert np.allclose(end, theirs.transform(*start), rtol=1e-9, atol=PEERS_ERROR), name
    calls = {"geodcore": partial(ours.forward, *start), "pyproj": partial(theirs.transform, *start)}
    compare(f"to {name}", calls, n)
    calls = {
        "geodcore": partial(ours.inverse, *end),
        "pyproj": partial(theirs.transform, *end, direction="INVERSE"),
    }
    compare(f"from {name}", calls, n)


def whole_disk(pixels):
    """Every pixel of an image to latitude and longitude. Those in its corners see no Earth."""
    ours, theirs = rivals(GOES)
    scan = GOES_HEIGHT * GOES_FIELD * ((np.arange(pixels) + 0.5) / pixels - 0.5)
    x, y = np.meshgrid(scan, -scan)
    calls = {
        "geodcore": partial(ours.inverse, x, y),
        "pyproj": partial(theirs.transform, x, y, direction="INVERSE"),
    }
    with warnings.catch_warnings(action="ignore", category=gc.DomainWarning):
        tracemalloc.start()
        results = calls["geodcore"]()
        beyond = tracemalloc.get_traced_memory()[1] - sum(result.nbytes for result in results)
        tracemalloc.stop()
        assert np.array_equal(np.isfinite(results[0]), np.isfinite(calls["pyproj"]()[0]))
        del results
        compare(f"disk of {pixels} x {pixels}", calls, x.size)
    print(f"{'  memory beyond the results':30}{beyond / 1e6:8.1f} MB", flush=True)


def main(n=1_000_000, pixels=GOES_PIXELS):
    heading("Projections by their PROJ strings: time per point, and gain over pyproj")
    whole_disk(pixels)
    for name in MAPS:
        both_ways(name, n)
