"""Holds `tolerance=` to its bound for systems from all over the EPSG database.

Each system is paired with another that shares a place with it. The region is a random box around
that place, or the default one, and the tolerance is random. The exit status is 1 if any point is
further from the exact route than the tolerance, or gets another warning.
"""

import argparse
import os
import re
import sys
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pyproj

import geodcore as gc

from .pairs import EPOCH, random_pair, start_of

POINTS = 4000
HELD, FAULT = "polynomials hold", "FAULT"
_BOX = re.compile(r" (\S+) to ([^\s,;]+)")


def caught(convert, points):
    with warnings.catch_warnings(record=True) as found:
        warnings.simplefilter("always", gc.DomainWarning)
        results = np.array(convert(*points, EPOCH))
    return results, [str(each.message) for each in found if each.category is not gc.AccuracyWarning]


def metres_apart(code, one, other):
    """For each point, the greater of the distances on the ground and on the map, by pyproj."""
    crs = pyproj.CRS(code)
    sizes = np.array([*(axis.unit_conversion_factor for axis in crs.axis_info), 1.0][:3])
    gaps = (one - other) * sizes[:, None]
    if crs.is_geographic:
        gaps[1] *= np.cos(one[0] * sizes[0])
        gaps[:2] *= crs.ellipsoid.semi_major_metre
    elif crs.is_projected:
        # A metre's move in the error's direction shows the scale, which rounding would hide.
        lengths = np.maximum(np.hypot(*gaps[:2]), 1e-300)
        to_base = pyproj.Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True)
        radians = crs.geodetic_crs.axis_info[0].unit_conversion_factor
        ends = one[:2], one[:2] + gaps[:2] / lengths / sizes[0]
        start, end = (np.degrees(np.multiply(to_base.transform(*p), radians)) for p in ends)
        gaps[:2] *= np.fmax(1.0, crs.get_geod().inv(*start, *end)[2])
    return np.linalg.norm(gaps, axis=0)


def random_region(rng, pair):
    crs = pyproj.CRS(pair.source)
    if crs.is_geocentric or rng.random() < 0.3:
        return None
    metres = crs.axis_info[0].unit_conversion_factor * (6.4e6 if crs.is_geographic else 1.0)
    centre = np.array(start_of(pair)[:2])
    reach = 10 ** rng.uniform(2, 5.7) * rng.uniform(0.2, 1, 2) / metres
    return (*(centre - reach), *(centre + reach))


def check(rng, report, quick, exact, code, tolerance):
    """The outcome of one direction, and its largest error as a part of the tolerance."""
    if not report.startswith("polynomials"):
        return re.sub(r"at \(.*\), | of use of .*| \(.*\?\)", "", report), 0.0
    low, high = np.array(_BOX.findall(report), float).T
    # Many lie on the faces of the box, and some beyond them.
    inner = np.clip(rng.uniform(-0.1, 1.1, (POINTS, 3)), 1e-6, 1 - 1e-6)
    places = np.vstack([inner, rng.uniform(-0.2, 1.2, (POINTS // 10, 3))])
    points = (low + (high - low) * places).T
    (found, words), (expected, exact_words) = caught(quick, points), caught(exact, points)
    sound = np.isfinite(expected[0])
    part = metres_apart(code, expected[:, sound], found[:, sound]).max() / tolerance
    alike = words == exact_words and np.array_equal(sound, np.isfinite(found[0]))
    return HELD if part <= 1 and alike else FAULT, float(part)


def outcomes(seed):
    warnings.simplefilter("ignore", gc.AccuracyWarning)
    rng, pair = np.random.default_rng(seed), random_pair(seed)
    tolerance = 10 ** rng.uniform(-7, 0)
    try:
        region = random_region(rng, pair)
        exact = gc.Transformer(pair.source, pair.target)
        quick = gc.Transformer(pair.source, pair.target, tolerance=tolerance, region=region)
    except (ValueError, pyproj.exceptions.ProjError) as error:
        return [(f"no Transformer: {type(error).__name__}", 0.0)]
    forward, inverse = (line.partition(": ")[2] for line in quick.description.splitlines()[-2:])
    found = [
        check(rng, forward, quick.forward, exact.forward, pair.target, tolerance),
        check(rng, inverse, quick.inverse, exact.inverse, pair.source, tolerance),
    ]
    if any(outcome == FAULT for outcome, _ in found):
        print(f"seed {seed}: {pair}, tolerance {tolerance!r}, region {region}: {found}", flush=True)
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.pairs)
    with ProcessPoolExecutor(options.jobs) as pool:
        found = [outcome for each in pool.map(outcomes, seeds) for outcome in each]
    counts = Counter(outcome for outcome, _ in found)
    print(f"PROJ {pyproj.proj_version_str}, {options.pairs} pairs, each in both directions")
    for outcome, count in counts.most_common():
        print(f"{count:6} {outcome}")
    print(f"The largest error is {max(part for _, part in found):.2f} of its tolerance.")
    return counts[FAULT]


if __name__ == "__main__":
    sys.exit(main() > 0)
