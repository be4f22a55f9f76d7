"""Tells from a sample's values which columns can be which coordinates."""

import math
from collections.abc import Sequence

import numpy as np

from ..._core.types import Array
from ..._systems.system import CoordinateSystem, half_width
from ..._systems.transformer import Transformer
from ..route import Route, run_quietly
from .values import Field

NEAR = 10.0  # degrees outside an area of use at which a point is still believable


def sample_values(sample: Sequence[Sequence[str]], index: int, field: Field) -> Array:
    def read(text: str) -> float:
        try:
            return field.read(text.strip())
        except ValueError:
            return math.nan

    return np.array([read(row[index]) for row in sample], float)


def degrees_outside(route: Route, first: Array, second: Array) -> Array:
    """How far each point lies outside the two systems' areas of use. Infinite if impossible."""
    source = route.source
    geodetic = Transformer(source, CoordinateSystem("", source.datum))._forward.get(3)
    (lat, lon, _), _ = run_quietly(geodetic, (first, second, np.zeros(len(first))))
    distance = np.zeros(len(first))
    for south, north, west, east in filter(None, (source.area, route.target.area)):
        reach = half_width(west, east)
        beside = np.abs((lon - west - reach + 180) % 360 - 180) - reach
        distance = np.max([distance, south - lat, lat - north, beside], axis=0)
    impossible = np.isnan(lat) | (np.abs(second) > (math.inf if source.projection else 400))
    return np.where(impossible, math.inf, distance)


def clear_winner(one: Array, other: Array) -> int | None:
    """Which of two readings of the same rows the ranges show to be right: 0, 1 or None."""
    votes = [np.sum((a <= NEAR) & (b > 2 + 4 * a)) for a, b in ((one, other), (other, one))]
    winner = int(votes[1] > votes[0])
    believable = np.sum(np.minimum(one, other) <= NEAR)
    enough = votes[winner] > 4 * votes[1 - winner] and 5 * votes[winner] >= believable
    return winner if enough else None
