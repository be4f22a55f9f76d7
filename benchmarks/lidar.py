"""The whole `geodcore convert` process on a point cloud, beside laspy merely copying it.

python -m benchmarks.lidar [POINTS]
"""

import os
import sys
import tempfile

import laspy
import numpy as np
import pyproj

from .command import COMMAND, race
from .timing import heading

POINTS = 50_000_000
CHUNK = 1_000_000
COPY = f"""
import sys, laspy
with laspy.open(sys.argv[1]) as old, laspy.open(sys.argv[2], "w", header=old.header) as new:
    for points in old.chunk_iterator({CHUNK}):
        new.write_points(points)
"""


def write_survey(path, count):
    """Scan lines over hills near Bern, in UTM to the millimetre."""
    rng = np.random.default_rng(1)
    header = laspy.LasHeader(version="1.4", point_format=6)
    header.add_crs(pyproj.CRS("EPSG:32632"))
    header.scales, header.offsets = [0.001] * 3, [380_000, 5_200_000, 0]
    with laspy.open(path, "w", header=header) as writer:
        for start in range(0, count, CHUNK):
            i = np.arange(start, min(start + CHUNK, count))
            points = laspy.ScaleAwarePointRecord.zeros(len(i), header=header)
            east, north = 0.3 * np.array(divmod(i, 5000)) + rng.normal(0, 0.02, (2, len(i)))
            points.x, points.y = 380_000 + east, 5_200_000 + north
            points.z = 600 + 30 * np.sin(east / 90) * np.cos(north / 70) + rng.random(len(i))
            points.intensity, points.gps_time = rng.integers(0, 4096, len(i)), 4e8 + i * 2e-6
            points.return_number, points.number_of_returns = 1 + (i % 7 == 0), np.full(len(i), 2)
            writer.write_points(points)


def main(count=POINTS):
    heading(f"Lidar: {count:,} points from UTM to LV95, wall time and peak memory")
    for suffix in ("laz", "las"):
        with tempfile.TemporaryDirectory() as folder:
            old, new = (os.path.join(folder, f"{name}.{suffix}") for name in ("old", "new"))
            write_survey(old, count)
            convert = [*COMMAND, "convert", "auto", "EPSG:2056", old, "-o", new]
            commands = {
                "laspy's copy": [sys.executable, "-c", COPY, old, new],
                "geodcore": convert,
                "geodcore, to sea level": [*convert, "--target-geoid", "EGM96"],
            }
            best = race(commands, new, least_size=os.path.getsize(old) / 2)
        for name, (seconds, peak) in best.items():
            ratio = seconds / best["laspy's copy"][0]
            job = f"{suffix.upper()}: {name}"
            print(f"{job:36}{seconds:6.1f} s {peak:5.0f} MB{ratio:6.2f}x the copy", flush=True)


if __name__ == "__main__":
    main(*(int(float(word)) for word in sys.argv[1:]))
