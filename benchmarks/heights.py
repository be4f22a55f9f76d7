"""Heights above a geoid, and what it costs to open a large one."""

import os
import struct
import tempfile
import time
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pyproj
import tifffile

import geodcore as gc

from .peers import copy_call, points
from .timing import compare, heading

N = 1_000_000
REGIONS = {
    "one region": {"lat": (43, 50), "lon": (-4, 7)},
    "the globe": {"lat": (-90, 90), "lon": (-180, 180)},
}
GRID = os.path.join(os.environ.get("GEODCORE_GRID_DIR", "/usr/share/proj"), "egm96_15.gtx")
STEP = 2.5 / 60  # that of EGM2008's usual grid


def against_pyproj():
    ours = gc.Geoid("EGM96")
    theirs = pyproj.Transformer.from_pipeline(f"+proj=vgridshift +grids={GRID}")
    for name, region in REGIONS.items():
        lat, lon, h = points(N, **region)
        calls = {
            "geodcore": partial(ours.above_geoid, lat, lon, h),
            "pyproj": partial(theirs.transform, lon, lat, h),
        }
        assert abs(calls["geodcore"]() - calls["pyproj"]()[2]).max() < 0.001
        compare(f"EGM96 heights, {name}", calls | copy_call(lat, lon, h), N)


def made_up_files(folder):
    """EGM96 at a finer spacing, as GTX and as TIFF in the layout of PROJ's CDN."""
    lat, lon = np.linspace(-90, 90, round(180 / STEP) + 1), np.arange(round(360 / STEP)) * STEP
    values = gc.Geoid("EGM96").undulation(lat[:, None], lon).astype(np.float32)
    gtx, tiff = Path(folder, "large.gtx"), Path(folder, "large.tif")
    header = struct.pack(">4d2i", -90, 0, STEP, STEP, *values.shape)
    gtx.write_bytes(header + values.astype(">f4").tobytes())
    tags = [(33550, "d", 3, (STEP, STEP, 0)), (33922, "d", 6, (0, 0, 0, 0, 90, 0))]
    layout = {"tile": (256, 256), "compression": "zlib", "predictor": 3}
    tifffile.imwrite(tiff, values[::-1], extratags=tags, **layout)
    return gtx, tiff


def opening(path):
    """Up to the first height. NumPy reports its buffers to tracemalloc."""
    start = time.perf_counter()
    geoid = gc.Geoid(path)
    assert abs(geoid.undulation(54.44, 9.88) - 39.603) < 1
    seconds = time.perf_counter() - start

    tracemalloc.start()
    geoid = gc.Geoid(path.rename(path.with_stem("again")))  # so that nothing is shared
    held, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    print(f"{path.suffix}: {seconds:.2f} s, {held / 1e6:.0f} MB held, {peak / 1e6:.0f} MB at most")


def main():
    with tempfile.TemporaryDirectory() as folder:
        files = made_up_files(folder)
        heading("Heights of 10^6 points: time per point, and gain over pyproj's vgridshift")
        if os.path.exists(GRID):
            against_pyproj()
        else:
            print(f"left out: no {GRID} (Debian's proj-data)")
        heading(f"Opening a geoid of {files[0].stat().st_size / 4e6:.0f} million nodes")
        for path in files:
            opening(path)
