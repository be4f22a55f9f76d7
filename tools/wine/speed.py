"""Times ECEF to geodetic, in nanoseconds for a point.

Given such times from Linux and from Wine in turns, it compares the best of each instead, and fails
if Windows is too slow.
"""

import sys
import timeit

import numpy as np

import geodcore as gc

POINTS = 1_000_000
SLOWEST = 1.3  # times Linux's


def measure():
    low, high = (-90, -180, -100), (90, 180, 9000)
    xyz = gc.geodetic_to_ecef(*np.random.default_rng(1977).uniform(low, high, (POINTS, 3)).T)
    out = tuple(np.empty(POINTS) for _ in range(3))  # or Wine's allocator would be timed too
    times = timeit.repeat(lambda: gc.ecef_to_geodetic(*xyz, out=out), number=1, repeat=100)
    return min(times) / POINTS * 1e9


if len(sys.argv) == 1:
    print(measure())
else:
    linux, wine = (min(map(float, sys.argv[first::2])) for first in (1, 2))
    print(f"ECEF to geodetic, {gc.simd_level()}: {linux:.2f} ns on Linux, {wine:.2f} ns under Wine")
    print(f"ratio {wine / linux:.2f}, and at most {SLOWEST} is allowed")
    sys.exit(wine / linux > SLOWEST)
