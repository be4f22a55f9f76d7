"""Reveals the operations inside a pyproj Transformer, which tells only the one it used last."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ..._core.boxes import WORLD, Area, halves
from ..._core.types import Array
from .candidates import Candidate
from .crs import Crs
from .library import pyproj

_NOWHERE = 1e30


def probe(transformer: Any, source: Crs, target: Crs) -> list[Candidate]:
    """Try one point of each patch that the areas in question cut the world into.

    Those are the areas of the two systems, of their datums' shifts to WGS 84, through which most
    routes lead, and of each operation as it turns up.
    """
    fallback = _used_at(transformer, _NOWHERE, _NOWHERE, _NOWHERE)
    found = dict.fromkeys(filter(None, [fallback]))
    if not transformer.definition.startswith("unavailable"):  # it has one operation at most
        return list(found)
    areas = {half for crs in (source, target) for half in _likely_areas(crs)}
    tried: set[tuple[float, float]] = set()
    while places := _patches(areas, tried):
        tried.update(places)
        for point in zip(*_as_input(source, *np.array(places).T), strict=True):
            if candidate := _used_at(transformer, *point):
                found[candidate] = None
        areas.update(half for candidate in found for half in candidate.halves())
    ordered = sorted(found, key=Candidate.precedence)
    # A point outside every area takes the first operation, unless that is a ballpark one.
    if fallback and not fallback.ballpark:
        ordered.remove(fallback)
        ordered.insert(0, fallback)
    return ordered


def _used_at(transformer: Any, *point: float) -> Candidate | None:
    transformer.transform(*point)
    with suppress(pyproj().exceptions.ProjError):
        candidate = Candidate.of(transformer.get_last_used_operation())
        return candidate if candidate.text else None
    return None


def _likely_areas(crs: Crs) -> Iterator[Area]:
    library = pyproj()
    yield from halves(crs.area or WORLD)
    geodetic = crs.horizontal.geodetic_crs
    if not geodetic.name.startswith("WGS 84"):
        with suppress(library.exceptions.ProjError, IndexError):
            for operation in library.transformer.TransformerGroup(geodetic, 4326).transformers:
                yield from Candidate.of(operation).halves()


def _patches(areas: set[Area], tried: set[tuple[float, float]]) -> list[tuple[float, float]]:
    """A place for each set of areas that overlap, unless one that was tried is in just those."""
    south, north, west, east = np.array(sorted(areas)).T
    lats, lons = np.unique([south, north]), np.unique([west, east])
    middles = np.meshgrid((lats[1:] + lats[:-1]) / 2, (lons[1:] + lons[:-1]) / 2)
    places = np.concatenate([np.reshape(sorted(tried), (-1, 2)), np.reshape(middles, (2, -1)).T])
    lat, lon = places[:, :1], places[:, 1:]
    inside = (south <= lat) & (lat <= north) & (west <= lon) & (lon <= east)
    firsts: dict[bytes, int] = {}
    for i, members in enumerate(np.packbits(inside, axis=1)):
        firsts.setdefault(members.tobytes(), i)
    return [(places[i, 0], places[i, 1]) for i in firsts.values() if i >= len(tried)]


def _as_input(source: Crs, lat: Array, lon: Array) -> tuple[Array, ...]:
    if not source.geocentric:
        return (*source.in_order(*source.place(lat, lon)), np.zeros_like(lat))
    ellipsoid = source.horizontal.ellipsoid
    cart = f"+proj=cart +a={ellipsoid.semi_major_metre} +b={ellipsoid.semi_minor_metre}"
    return tuple(pyproj().Transformer.from_pipeline(cart).transform(lon, lat, np.zeros_like(lat)))
