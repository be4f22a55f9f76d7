"""Costs that do not grow with the number of points."""

import compileall
import os
import subprocess
import sys

import pyproj
import rustmap3d

import geodcore as gc

from .peers import forward_calls, inverse_calls
from .timing import compare, heading

IMPORT = (
    "import numpy, time; t = time.perf_counter(); import geodcore; print(time.perf_counter() - t)"
)


def main():
    heading("Small calls: time per call, and gain over the fastest peer")
    for n in (None, 10, 100):
        size = f"{n} points" if n else "scalar"
        compare(f"ECEF to geodetic, {size}", inverse_calls(n))
        compare(f"geodetic to ECEF, {size}", forward_calls(n))
    x, y, z = gc.geodetic_to_ecef(46.9, 7.4, 550.0)
    calls = {
        "geodcore": lambda: gc.ecef_to_geodetic(x, y, z, unit="rad"),
        "rustmap3d": lambda: rustmap3d.ecef2lla(x, y, z),
    }
    compare("the inverse with unit=, scalar", calls)
    ours, theirs = gc.Transformer(4979, 2056), pyproj.Transformer.from_crs(4979, 2056)
    calls = {
        "geodcore": lambda: ours.forward(46.9, 7.4, 550.0),
        "pyproj": lambda: theirs.transform(46.9, 7.4, 550.0),
    }
    compare("WGS 84 to LV95, scalar", calls)
    calls = {
        "geodcore": lambda: gc.Transformer("EPSG:4326", "EPSG:2056").forward(46.9, 7.4),
        "pyproj": lambda: pyproj.Transformer.from_crs("EPSG:4326", "EPSG:2056").transform(
            46.9, 7.4
        ),
    }
    compare("build a Transformer, use once", calls)
    compileall.compile_dir(os.path.dirname(gc.__file__), quiet=1)  # as pip does
    seconds = min(float(subprocess.check_output([sys.executable, "-c", IMPORT])) for _ in range(9))
    print(f"{'import, after NumPy':30}{seconds * 1e3:8.1f} ms")
