"""Triangulations, velocity grids and Molodensky's shift, on the agencies' own files."""

import os
from functools import partial
from pathlib import Path

import numpy as np
import pyproj

import geodcore as gc

from .peers import points
from .timing import compare, heading

N = 200_000
FOLDERS = [
    os.environ.get("GEODCORE_GRID_DIR", "/usr/share/proj"),
    os.path.join(os.environ.get("GEODCORE_REFERENCE_DIR", "."), "models"),
]
MOLODENSKY = "+proj=molodensky +ellps=WGS84 +dx=84.87 +dy=96.49 +dz=116.95 +da=251 +df=1.41927e-5"


def within(x, y):
    """Random points of a box, with x first."""
    return lambda n: points(n, x, y)


def in_sweden(n):
    """A small region. Points all over the country make PROJ a hundred times as slow."""
    lat, lon, h = points(n, (59, 61), (15, 17))
    return *gc.geodetic_to_ecef(lat, lon, h), np.linspace(2015, 2025, n)


FINLAND = within((3.35e6, 3.55e6), (6.75e6, 7.2e6))
# By name: the string, the file that takes the place of {} in it, and the points.
JOBS = {
    "tinshift, Finland": ("+proj=tinshift +file={}", "fi_nls_ykj_etrs35fin.json", FINLAND),
    "tinshift, heights": ("+proj=tinshift +file={}", "fi_nls_n60_n2000.json", FINLAND),
    "tinshift, Norway": (
        "+proj=tinshift +file={}",
        "no_kv_ETRS89NO_NGO48_TIN.json",
        within((6, 11), (59, 62)),
    ),
    "deformation": (
        "+proj=deformation +t_epoch=2000 +grids={}",
        "eur_nkg_nkgrf17vel.tif",
        in_sweden,
    ),
    "gridshift on a map": (
        "+proj=gridshift +grids={}",
        "cz_cuzk_table_-y-x_3_v1710.tif",
        within((-800e3, -600e3), (-1120e3, -1040e3)),
    ),
    "molodensky": (MOLODENSKY, "", within((-10, 30), (35, 70))),
}


def found(file):
    paths = (Path(folder, file).absolute() for folder in FOLDERS)
    return next((path for path in paths if path.is_file()), None)


def main(n=N):
    heading(f"Shifts of {n:,} scattered points: time per point, and gain over pyproj")
    for name, (text, file, make_points) in JOBS.items():
        if file and not found(file):
            print(f"{name}: left out, with no {file} in GEODCORE_GRID_DIR")
            continue
        text, given = text.format(found(file)), make_points(n)
        ours, theirs = gc.Pipeline(text), pyproj.Transformer.from_pipeline(text)
        shifted = *ours.forward(*given), *given[3:]
        for direction, start in (("forward", given), ("inverse", shifted)):
            calls = {
                "geodcore": partial(getattr(ours, direction), *start),
                "pyproj": partial(theirs.transform, *start, direction=direction),
            }
            assert np.abs(np.subtract(calls["geodcore"](), calls["pyproj"]()[:3])).max() < 1e-3
            compare(f"{name}, {direction}", calls, n)
