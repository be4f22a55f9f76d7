"""Random pairs of EPSG systems that share a place, and a way to run a Transformer on them."""

import os
import random
import warnings
from functools import cache
from typing import NamedTuple

import numpy as np
import pyproj
from pyproj.database import query_crs_info

import geodcore as gc

EPOCH = 2021.5
_KINDS = {
    "projected": ["PROJECTED_CRS"],
    "geodetic": ["GEOGRAPHIC_2D_CRS", "GEOGRAPHIC_3D_CRS", "GEOCENTRIC_CRS"],
    "vertical": ["VERTICAL_CRS"],
}
_COMMON = (4326, 4979, 4978, 3857, 7912, 9990)  # which real jobs have at one end more than others


class Pair(NamedTuple):
    source: int
    target: int
    vertical: int
    lat: float
    lon: float
    h: float = 100.0


class Run(NamedTuple):
    """What became of one point."""

    transformer: gc.Transformer | None
    result: tuple | None  # None after an error, and for a point that failed
    words: str  # of every warning, and of the error


@cache
def _systems(kind):
    return [info for info in query_crs_info("EPSG", _KINDS[kind]) if info.area_of_use]


def _holds(area, lat, lon):
    width = (area.east - area.west) % 360 or 360
    return area.south <= lat <= area.north and (lon - area.west) % 360 <= width


def _one_at(rng, kind, lat, lon):
    """Local systems come first, since the world's would crowd them out."""
    found = [info for info in _systems(kind) if _holds(info.area_of_use, lat, lon)]
    local = [info for info in found if info.area_of_use.east - info.area_of_use.west < 300]
    return int(rng.choice(local or found).code)


def random_pair(seed):
    rng = random.Random(seed)
    first = rng.choice(_systems(rng.choice(["projected", "geodetic"])))
    area = first.area_of_use
    lat = rng.uniform(max(area.south, -84), min(area.north, 84))
    lon = area.west + rng.uniform(0, (area.east - area.west) % 360 or 360)
    lon = (lon + 180) % 360 - 180
    kind = rng.choice(["projected", "geodetic", "common"])
    second = rng.choice(_COMMON) if kind == "common" else _one_at(rng, kind, lat, lon)
    ends = rng.sample([int(first.code), second], 2)
    return Pair(*ends, _one_at(rng, "vertical", lat, lon), lat, lon)


def start_of(pair):
    """The place in the source's coordinates, by pyproj, in geodcore's order."""
    crs = pyproj.CRS(pair.source)
    if crs.is_geocentric:
        shape = f"+a={crs.ellipsoid.semi_major_metre} +b={crs.ellipsoid.semi_minor_metre}"
        cart = pyproj.Transformer.from_pipeline(f"+proj=cart {shape}")
        return cart.transform(pair.lon, pair.lat, pair.h)
    base, meridian = crs.geodetic_crs, crs.prime_meridian
    lon = pair.lon - np.degrees(meridian.longitude * meridian.unit_conversion_factor)
    lat, lon = np.radians([pair.lat, lon]) / base.axis_info[0].unit_conversion_factor
    if crs.is_geographic:
        return float(lat), float(lon), pair.h
    return *pyproj.Transformer.from_crs(base, crs, always_xy=True).transform(lon, lat), pair.h


def run(source, target, point, epoch=EPOCH, grids=(), **arguments):
    """The properties ask for much the same, so what is found is kept until `forget`."""
    folders = tuple((str(folder), len(os.listdir(folder))) for folder in grids)
    return _run(source, target, point, epoch, folders, **arguments)


def forget():
    _run.cache_clear()


@cache
def _run(source, target, point, epoch, folders, **arguments):
    arguments["grids"] = [folder for folder, _ in folders]
    transformer, result, words = None, None, []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            transformer = gc.Transformer(source, target, **arguments)
            result = transformer.forward(*point, epoch)
        except ValueError as error:
            words.append(f"{type(error).__name__}: {error}")
    words += [str(warning.message) for warning in caught]
    sound = result is not None and np.isfinite(result).all()
    return Run(transformer, result if sound else None, "\n".join(words))


def apart(code, one, other, count=3):
    """In metres, over the first `count` coordinates of two points of a system."""
    crs = pyproj.CRS(code)
    sizes = [*(axis.unit_conversion_factor for axis in crs.axis_info), 1.0][:3]
    offsets = np.subtract(one, other) * sizes
    if crs.is_geographic:
        offsets[1] = ((offsets[1] + np.pi) % (2 * np.pi) - np.pi) * np.cos(one[0] * sizes[0])
        offsets[:2] *= 6.4e6
    return float(np.linalg.norm(offsets[:count]))
