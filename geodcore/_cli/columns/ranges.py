"""Tells from a sample's values which columns can be which coordinates."""

import math
from functools import lru_cache

import numpy as np

from ..._core.conversion import Conversion
from ..._core.types import Array
from ..._systems.areas import half_width
from ..._systems.system import CoordinateSystem
from ..._systems.transformer import Transformer
from ..route import run_quietly
from .passage import Passage

NEAR = 10.0  # degrees outside an area of use at which a point is still believable


def degrees_outside(passage: Passage, first: Array, second: Array) -> Array:
    """How far each point lies outside the two systems' areas of use. Infinite if impossible."""
    if passage.source_grid == "UTM":
        possible = (np.abs(first - 5e5) < 5e5) & (np.abs(second - 5e6) <= 5e6)
        return np.where(possible, 0.0, math.inf)
    route = passage.route
    (lat, lon, _), _ = run_quietly(_to_degrees(route.source), (first, second, np.zeros(len(first))))
    distance = np.zeros(len(first))
    for south, north, west, east in filter(None, (route.source.area, route.target.area)):
        reach = half_width(west, east)
        beside = np.abs((lon - west - reach + 180) % 360 - 180) - reach
        distance = np.max([distance, south - lat, lat - north, beside], axis=0)
    return np.where(np.isnan(lat), math.inf, distance)


@lru_cache(maxsize=2)
def _to_degrees(system: CoordinateSystem) -> Conversion:
    return Transformer(system._horizontal, CoordinateSystem("", system.datum))._forward.get(3)


def clear_winner(one: Array, other: Array) -> int | None:
    """Which of two readings of the same rows the ranges show to be right: 0, 1 or None."""
    votes = [np.sum((a <= NEAR) & (b > 2 + 4 * a)) for a, b in ((one, other), (other, one))]
    winner = int(votes[1] > votes[0])
    believable = np.sum(np.minimum(one, other) <= NEAR)
    enough = votes[winner] > 4 * votes[1 - winner] and 5 * votes[winner] >= believable
    return winner if enough else None
