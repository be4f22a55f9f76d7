"""Draws the two figures of docs/performance.md and docs/accuracy.md, and prints their errors."""

import shutil
import subprocess
import warnings
from functools import partial
from pathlib import Path

import erfa
import matplotlib.pyplot as plt
import numpy as np
import pymap3d

import geodcore as gc
from tests import oracle

from .peers import FROM_ECEF, A, F, forward_calls, inverse_calls, points
from .timing import best_times, heading

FIGURES = Path(__file__).parents[1] / "docs" / "figures"
HEIGHTS = [-5e6, -1e6, -1e4, 0, 1e4, 1e5, 1e6, 2.02e7, 3.84e8, 1e10, 1e12]


def style(name):
    return {"color": "black", "linewidth": 2.5} if name == "geodcore" else {"linewidth": 1.2}


def scaling():
    sizes = [10**power for power in range(8)]
    figure, axes = plt.subplots(1, 2, figsize=(10, 4), sharey=True, layout="constrained")
    jobs = {"ECEF to geodetic": inverse_calls, "geodetic to ECEF": forward_calls}
    for axis, (title, calls) in zip(axes, jobs.items(), strict=True):
        times = {n: best_times(calls(n if n > 1 else None), rounds=3) for n in sizes}
        for name in times[1]:
            known = [n for n in sizes if name in times[n]]
            per_point = [times[n][name] * 1e9 / n for n in known]
            axis.loglog(known, per_point, marker="o", markersize=4, label=name, **style(name))
        axis.set(title=title, xlabel="points in one call (1 is a scalar)")
        axis.grid(alpha=0.3)
    axes[0].set_ylabel("nanoseconds per point")
    axes[1].legend()
    figure.savefig(FIGURES / "scaling.png", dpi=90)


def geographiclib(x, y, z):
    lines = "".join(f"{a!r} {b!r} {c!r}\n" for a, b, c in np.column_stack([x, y, z]).tolist())
    text = subprocess.check_output(["CartConvert", "-r", "-p", "10"], input=lines, text=True)
    return np.array(text.split(), float).reshape(-1, 3).T


def with_erfa(x, y, z):
    lon, lat, h = erfa.gc2gde(A, F, np.column_stack([x, y, z]))
    return lat, lon, h


def largest_error(inverse, xyz, unit):
    """From the input to the exact image of the result."""
    results = zip(*inverse(*xyz), strict=True)
    images = (oracle.ecef(*result, gc.WGS84, unit) for result in results)
    return np.max([oracle.distance(*pair) for pair in zip(images, xyz.T, strict=True)])


def accuracy():
    inverses = {"geodcore": gc.ecef_to_geodetic}
    for method in ("quartic", "iterative", "pavlov"):
        inverses[f'geodcore "{method}"'] = partial(gc.ecef_to_geodetic, method=method)
    if shutil.which("CartConvert"):  # Debian's geographiclib-tools
        inverses["GeographicLib"] = geographiclib
    inverses |= {"ERFA": with_erfa, "PROJ": FROM_ECEF, "pymap3d": pymap3d.ecef2geodetic}
    samples = [np.array(gc.geodetic_to_ecef(*points(2000, h=(h, h)))) for h in HEIGHTS]
    figure, axis = plt.subplots(figsize=(9, 4.5), layout="constrained")
    print(f"{'height (m)':22}", *(f"{h:8.3g}" for h in HEIGHTS))
    for name, inverse in inverses.items():
        with warnings.catch_warnings(action="ignore", category=gc.DomainWarning):
            errors = [
                largest_error(inverse, xyz, "rad" if name == "ERFA" else "deg") for xyz in samples
            ]
        print(f"{name:22}", *(f"{error:8.1e}" for error in errors))
        axis.semilogy(errors, "--" if '"' in name else "-", label=name, **style(name))
    axis.set_xticks(
        range(len(HEIGHTS)), [f"{h / 1000:,.0f}" if h < 1e9 else f"{h / 1000:.0e}" for h in HEIGHTS]
    )
    axis.tick_params("x", labelsize=8)
    axis.set(xlabel="height (km)", ylabel="largest error (m)", title="ECEF to geodetic on WGS 84")
    axis.grid(alpha=0.3)
    figure.legend(loc="outside right center")
    figure.savefig(FIGURES / "accuracy.png", dpi=90)


def main():
    heading("Largest error of 2,000 points at each height, in metres")
    accuracy()
    scaling()
