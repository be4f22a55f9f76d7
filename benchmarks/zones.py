"""UTM with a zone for each point against the utm package, and MGRS against the mgrs package."""

from functools import partial

import mgrs
import numpy as np
import utm

import geodcore as gc

from .timing import compare, heading


def zones(n):
    """The utm package takes one zone for a whole array, so all the points lie in one."""
    rng = np.random.default_rng(0)
    lat, lon = rng.uniform(1, 55, n), rng.uniform(6, 12, n)
    easting, northing, zone = gc.to_utm(lat, lon)
    assert abs(utm.from_latlon(lat, lon)[1] - northing).max() < 0.01
    there = {"geodcore": gc.to_utm, "utm": utm.from_latlon}
    compare("to UTM", {name: partial(call, lat, lon) for name, call in there.items()}, n)
    back = {
        "geodcore": partial(gc.from_utm, easting, northing, zone),
        "utm": partial(utm.to_latlon, easting, northing, 32, northern=True),
    }
    compare("from UTM", back, n)


def references(n):
    """The mgrs package takes one point at a time."""
    rng = np.random.default_rng(0)
    lat, lon = rng.uniform(-90, 90, n), rng.uniform(-180, 180, n)
    texts, peer = gc.to_mgrs(lat, lon), mgrs.MGRS()
    there = {
        "geodcore": partial(gc.to_mgrs, lat, lon),
        "mgrs": lambda: list(map(peer.toMGRS, lat.tolist(), lon.tolist())),
    }
    compare("to MGRS", there, n)
    back = {
        "geodcore": partial(gc.from_mgrs, texts),
        "mgrs": lambda: list(map(peer.toLatLon, texts.tolist())),
    }
    compare("from MGRS", back, n)


def main():
    heading("UTM at 10^6 points, and MGRS at 10^5")
    zones(1_000_000)
    references(100_000)
