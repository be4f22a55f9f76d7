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

ROWS = 5_000_000
CONVERT = [sys.executable, "-m", "geodcore", "convert", "EPSG:4978", "EPSG:4979"]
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


def main():
    heading("The command: ECEF to geodetic, wall time and peak memory")
    table = pl.DataFrame(dict(zip("xyz", gc.geodetic_to_ecef(*points(ROWS)), strict=True)))
    with tempfile.TemporaryDirectory() as folder:
        text, parquet, out = (os.path.join(folder, name) for name in ("in.txt", "in.pq", "out"))
        table.write_csv(text, separator=" ", float_precision=4, include_header=False)
        commands = {"geodcore": [*CONVERT, text, "-o", out]}
        if shutil.which("cct"):
            commands["cct"] = ["sh", "-c", '"$@" > "$0"', out, *CCT, text]
        else:
            print("cct left out: it comes with Debian's proj-bin")
        best = dict.fromkeys(commands, (math.inf,))
        for name, command in list(commands.items()) * 3:
            best[name] = min(best[name], measure(command))
            assert os.path.getsize(out) > 40 * ROWS, name
            os.remove(out)
        for name, (seconds, peak) in best.items():
            gain = f"{best['cct'][0] / seconds:6.1f}x" if name != "cct" and "cct" in best else ""
            print(
                f"{name + ', 5 million rows':36}{seconds:6.1f} s {peak:5.0f} MB{gain}", flush=True
            )

        ten_times = ["sh", "-c", 'for i in 0 1 2 3 4 5 6 7 8 9; do cat "$0"; done | "$@"', text]
        seconds, peak = measure([*ten_times, *CONVERT, "-o", os.devnull])
        print(f"{'geodcore, 50 million rows, piped':36}{seconds:6.1f} s {peak:5.0f} MB", flush=True)
        for copies in (1, 10):
            pl.concat([table.lazy()] * copies).sink_parquet(parquet)
            seconds, peak = measure([*CONVERT, parquet, "-o", os.devnull])
            job = f"geodcore, {5 * copies} million rows, Parquet"
            print(f"{job:36}{seconds:6.1f} s {peak:5.0f} MB")
