"""Geodetic to and from ECEF in each library, each given its input in the form it likes best.

geodcore works in degrees, its default. The peers that work in radians are given radians.
"""

from functools import partial
from importlib.util import find_spec

import erfa
import numpy as np
import pymap3d
import pyproj
import rustmap3d
import utm
from transforms84 import transforms

import geodcore as gc

A, B, F = gc.WGS84.a, gc.WGS84.b, gc.WGS84.f
TO_ECEF = pyproj.Transformer.from_crs(4979, 4978).transform
FROM_ECEF = pyproj.Transformer.from_crs(4978, 4979).transform


def points(n, lat=(-90, 90), lon=(-180, 180), h=(-100, 9000)):
    """Arrays of n random points, or three floats if n is None."""
    rng = np.random.default_rng(1969)
    return tuple(rng.uniform(*limits, n) for limits in (lat, lon, h))


def forward_calls(n):
    lat, lon, h = points(n)
    phi, lam = np.radians(lat), np.radians(lon)
    calls = {
        "geodcore": lambda: gc.geodetic_to_ecef(lat, lon, h),
        "pyerfa": lambda: erfa.gd2gce(A, F, lam, phi, h),
        "transforms84": lambda: transforms.geodetic2ECEF(phi, lam, h, A, B),
        "pyproj": lambda: TO_ECEF(lat, lon, h),
        "pymap3d": lambda: pymap3d.geodetic2ecef(lat, lon, h),
    }
    return calls | ({} if n else {"rustmap3d": lambda: rustmap3d.lla2ecef(lat, lon, h)})


def inverse_calls(n, method="auto"):
    x, y, z = gc.geodetic_to_ecef(*points(n))
    xyz = np.stack([x, y, z], -1)
    calls = {
        "geodcore": lambda: gc.ecef_to_geodetic(x, y, z),
        "pyerfa": lambda: erfa.gc2gde(A, F, xyz),
        "transforms84": lambda: transforms.ECEF2geodetic(x, y, z, A, B),
        "pyproj": lambda: FROM_ECEF(x, y, z),
        "pymap3d": lambda: pymap3d.ecef2geodetic(x, y, z),
    }
    if method != "auto":
        calls["geodcore"] = lambda: gc.ecef_to_geodetic(x, y, z, method=method)
    return calls | ({} if n else {"rustmap3d": lambda: rustmap3d.ecef2lla(x, y, z)})


def projection_calls(source, target, a, b):
    """The peers besides pyproj that can go from one EPSG code to another, given our axis order."""
    calls = {}
    if (source, target) == (4326, 32632):
        calls["utm"] = partial(utm.from_latlon, a, b, 32, "N")
    if (source, target) == (32632, 4326):
        calls["utm"] = partial(utm.to_latlon, a, b, 32, northern=True, strict=False)
    if find_spec("xrspatial"):  # from Python 3.12 on
        import numba
        from xrspatial.reproject._projections import transform_points

        numba.set_num_threads(1)
        systems = pyproj.CRS(source), pyproj.CRS(target)
        call = partial(
            transform_points, *systems, *((b, a) if systems[0].is_geographic else (a, b))
        )
        if call() is not None:  # it declines other datums than WGS 84 and NAD83
            calls["xarray-spatial"] = call
    return calls


def copy_call(*arrays):
    """The limit that memory sets: reading the inputs and writing as many new arrays."""
    return {"copy": lambda: [array.copy() for array in arrays]}
