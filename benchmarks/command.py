"""The whole `geodcore convert` process beside PROJ's `cct`, from file to file."""

import math
import os
import shutil
import subprocess
import sys
import tempfile
import time

import polars as pl

import geodcore as gc

from .peers import points
from .timing import heading

ROWS, ANGLE_ROWS = 5_000_000, 200_000
COMMAND = [sys.executable, "-m", "geodcore"]
CONVERT = [*COMMAND, "convert", "EPSG:4978", "EPSG:4979"]
CCT = ["cct", "-I", "-t", "0", "-d", "9", "+proj=cart", "+ellps=WGS84"]
# A child's peak counts its parent's memory at the fork, so a small process starts it.
PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def measure(command):
    """Wall seconds and peak megabytes."""
    start = time.perf_counter()
    output = subprocess.check_output(
        [sys.executable, "-Sc", PEAK, *command], stderr=subprocess.DEVNULL
    )
    return time.perf_counter() - start, int(output) / (1e6 if sys.platform == "darwin" else 1e3)


def race(commands, output, least_size):
    """The best of three turns of each command, all of which write `output`."""
    best = dict.fromkeys(commands, (math.inf,))
    for name, command in list(commands.items()) * 3:
        best[name] = min(best[name], measure(command))
        assert os.path.getsize(output) > least_size, name
        os.remove(output)
    return best


def show(job, seconds, peak, remark=""):
    print(f"{job:36}{seconds:6.1f} s {peak:5.0f} MB{remark}", flush=True)


def numbers(folder, rows):
    heading("The command: ECEF to geodetic, wall time and peak memory")
    table = pl.DataFrame(dict(zip("xyz", gc.geodetic_to_ecef(*points(rows)), strict=True)))
    text, parquet, out = (os.path.join(folder, name) for name in ("in.txt", "in.pq", "out"))
    table.write_csv(text, separator=" ", float_precision=4, include_header=False)
    commands = {"geodcore": [*CONVERT, text, "-o", out]}
    if shutil.which("cct"):
        commands["cct"] = ["sh", "-c", '"$@" > "$0"', out, *CCT, text]
    else:
        print("cct left out: it comes with Debian's proj-bin")
    best = race(commands, out, 40 * rows)
    for name, (seconds, peak) in best.items():
        gain = f"{best['cct'][0] / seconds:6.1f}x" if name != "cct" and "cct" in best else ""
        show(f"{name}, {rows / 1e6:g} million rows", seconds, peak, gain)

    ten_times = ["sh", "-c", 'for i in 0 1 2 3 4 5 6 7 8 9; do cat "$0"; done | "$@"', text]
    job = f"geodcore, {rows / 1e5:g} million rows, piped"
    show(job, *measure([*ten_times, *CONVERT, "-o", os.devnull]))
    for copies in (1, 10):
        pl.concat([table.lazy()] * copies).sink_parquet(parquet)
        job = f"geodcore, {rows * copies / 1e6:g} million rows, Parquet"
        show(job, *measure([*CONVERT, parquet, "-o", os.devnull]))


def angles(folder, rows):
    heading(f"The command: degrees, minutes and seconds beside plain numbers, {rows:,} rows")
    plain, dms, out = (os.path.join(folder, name) for name in ("plain.csv", "dms.csv", "out"))
    lat, lon, h = points(rows)
    pl.DataFrame({"lat": lat, "lon": lon, "h": h}).write_csv(plain, float_precision=9)
    lat, lon = (list(map(str, gc.angles.format(angle, "dms", 5))) for angle in (lat, lon))
    pl.DataFrame({"lat": lat, "lon": lon, "h": h}).write_csv(dms, float_precision=4)
    convert = [*COMMAND, "convert", "EPSG:4979", "EPSG:4979", "-o", out]
    commands = {
        "plain numbers": [*convert, plain],
        "reading DMS": [*convert, dms],
        "writing DMS": [*convert, plain, "--angles-out", "dms"],
    }
    best = race(commands, out, 40 * rows)
    for name, (seconds, peak) in best.items():
        show(name, seconds, peak, f"{seconds / best['plain numbers'][0]:6.1f}x the plain time")


def main(rows=ROWS):
    with tempfile.TemporaryDirectory() as folder:
        numbers(folder, rows)
        angles(folder, min(rows, ANGLE_ROWS))
