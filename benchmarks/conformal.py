"""The conformal projections alone, with no datum shift, against pyproj."""

import numpy as np
import pyproj

import geodcore as gc

from .arrays import N, both_ways
from .timing import heading

# The string after "+proj=", and the longitude and latitude that the points lie around.
MAPS = (
    ("merc +lat_ts=42", 51, 45),
    ("lcc +lat_0=40 +lon_0=-74 +lat_1=41 +lat_2=40.5 +x_0=3e5 +units=us-ft", -74, 41),
    ("stere +lat_0=-90 +lat_ts=-71", 40, -75),
    ("sterea +lat_0=52.2 +lon_0=5.4 +k=0.9999079 +ellps=bessel", 5, 52),
    ("omerc +no_uoff +lat_0=4 +lonc=102.25 +alpha=323 +gamma=323.1 +k=0.99984", 102, 4),
    ("krovak +ellps=bessel", 17, 49),
)


def main(n=N):
    heading("Conformal projections at 10^6 points")
    rng = np.random.default_rng(0)
    for text, lon, lat in MAPS:
        points = lon + rng.uniform(-3, 3, n), lat + rng.uniform(-3, 3, n), np.zeros(n)
        theirs = pyproj.Transformer.from_pipeline(f"+proj={text}")
        both_ways(text.split()[0], gc.Pipeline(f"+proj={text}"), theirs, points)
