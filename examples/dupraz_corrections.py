"""Redraw the four correction diagrams of Dupraz (1977): rigorous minus three-term result.

    python examples/dupraz_corrections.py docs/figures/dupraz.png

Needs matplotlib.
"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import geodcore as gc

PLACES = {
    "Basel": (611, 267),
    "Bern": (600, 200),
    "Chur": (759, 191),
    "Genève": (500, 118),
    "Lausanne": (538, 152),
    "St. Gallen": (746, 254),
    "Sion": (594, 120),
    "Zürich": (683, 248),
    "Lugano": (717, 96),
    "Piz Bernina": (790, 140),
}
LABEL = {"color": "tab:red", "size": 8, "ha": "center", "bbox": {"color": "white", "pad": 0.5}}

exact, dupraz = gc.SwissProjection("LV03"), gc.SwissProjection("LV03", method="dupraz")
y, x = np.meshgrid(np.arange(480e3, 841e3, 2e3), np.arange(70e3, 301e3, 2e3))
lat, lon = exact.inverse(y, x, unit="arcsec")
corrections = (
    *np.subtract((y, x), dupraz.forward(lat, lon, unit="arcsec")),
    *np.subtract((lat, lon), dupraz.inverse(y, x, unit="arcsec")),
)
titles = ("Y (m)", "X (m)", "B (″)", "L (″)")

figure, axes = plt.subplots(2, 2, figsize=(10, 7), sharex=True, sharey=True, layout="constrained")
for number, (axis, title, values) in enumerate(zip(axes.flat, titles, corrections, strict=True), 1):
    axis.clabel(
        axis.contour(y / 1000, x / 1000, values, 10, colors="0.3", linewidths=0.7), fontsize=8
    )
    for name, place in PLACES.items():
        axis.plot(*place, "o", color="tab:red", markersize=4)
        axis.annotate(name, place, (0, 5), textcoords="offset points", **LABEL)
    axis.set(title=f"Figure {number}: correction to {title}", aspect="equal")
figure.supxlabel("Y (km, LV03)")
figure.supylabel("X (km)")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "dupraz.png", dpi=90)
