"""Convert a lidar survey from GNSS coordinates to the Swiss grid, with heights above sea level.

Needs the extra: pip install '.[las]'
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import laspy
import numpy as np
import pyproj


def write_survey(path):
    """A made-up hill by Lake Thun, as a drone records it: UTM, and heights above the ellipsoid."""
    east, north = np.mgrid[-100:101, -100:101].reshape(2, -1)
    header = laspy.LasHeader(version="1.4", point_format=6)
    header.add_crs(pyproj.CRS("EPSG:32632"))
    header.scales, header.offsets = [0.001] * 3, [400_000, 5_175_000, 0]
    cloud = laspy.LasData(header)
    cloud.x, cloud.y = 396_000 + east, 5_177_000 + north
    cloud.z = 610 + 25 * np.exp(-(east**2 + north**2) / 50**2)
    cloud.classification = np.full(east.size, 2)  # ground
    cloud.write(path)


def describe(path):
    cloud = laspy.read(path)
    top = cloud.xyz[np.argmax(cloud.Z)]
    print(f"{path.name}: {len(cloud):,} points in {cloud.header.parse_crs().name}")
    print("  the top is at {:.2f}, {:.2f}, {:.2f}".format(*top))


def main():
    with tempfile.TemporaryDirectory() as folder:
        survey, swiss = Path(folder, "survey.laz"), Path(folder, "swiss.laz")
        write_survey(survey)
        describe(survey)
        # geodcore convert auto EPSG:2056 survey.laz -o swiss.laz --target-geoid EGM96
        words = ["convert", "auto", "EPSG:2056", survey, "-o", swiss, "--target-geoid", "EGM96"]
        subprocess.run([sys.executable, "-P", "-m", "geodcore", *words], check=True)
        describe(swiss)


if __name__ == "__main__":
    main()
