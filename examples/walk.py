"""Draw the tutorial's picture: walk.csv on the Swiss grid, and its heights. Needs Matplotlib.

python examples/walk.py docs/figures/walk.png
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import geodcore as gc

walk = Path(__file__).with_name("walk.csv")
x, y, z = np.loadtxt(walk, delimiter=",", skiprows=2, usecols=(1, 2, 3), unpack=True)
lat, lon, above_ellipsoid = gc.ecef_to_geodetic(x, y, z)
to_map = gc.Transformer("ITRF2020 ECEF", "LV95", target_geoid="EGM96")
easting, northing, above_sea = to_map.forward(x, y, z, epoch=2025.5)
strides = gc.geodesic.distance(lat[:-1], lon[:-1], lat[1:], lon[1:])
walked = np.cumsum([0, *strides]) / 1000

figure, (plan, profile) = plt.subplots(1, 2, figsize=(7, 4), width_ratios=(2, 3), layout="tight")
plan.plot(easting / 1000, northing / 1000, "o-", markersize=4)
for name, index in (("Lake", 0), ("Summit", -1)):
    place = easting[index] / 1000, northing[index] / 1000
    plan.annotate(name, place, xytext=(6, -3), textcoords="offset points")
plan.set(title="On the Swiss grid", xlabel="Easting (km)", ylabel="Northing (km)")
plan.set(aspect="equal", xlim=(2677.3, 2680.8))

profile.plot(walked, above_ellipsoid, "--", color="tab:orange", label="Above the ellipsoid")
profile.plot(walked, above_sea, "o-", markersize=4, label="Above the sea")
profile.set(title="Along the way", xlabel="Distance (km)", ylabel="Height (m)")
profile.legend()
for axes in (plan, profile):
    axes.grid(alpha=0.3)
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "walk.png", dpi=130)
