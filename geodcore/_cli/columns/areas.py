"""Tells two readings of a table apart by where they put its points."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..._core.conversion import Conversion
from ..._core.types import Array
from ..._systems.areas import half_width
from ..._systems.system import CoordinateSystem
from ..._systems.transformer import Transformer
from ..job import Job, run_quietly
from .reading import coordinates_of
from .spec import Spec
from .survey import Survey

# Degrees outside the areas of use:
ALIKE = 0.5  # by which two readings may differ, and fit as well
CLOSE = 2.0  # at which a point is as good as inside
NEAR = 10.0  # at which it is still believable
_CLEARLY = 4  # times as far, and times as many rows
_UTM_WIDTH, _UTM_HEIGHT = 1e6, 1e7  # metres that a zone's eastings and northings can span


def trial(survey: Survey, first: Sequence[int], second: Sequence[int]) -> Spec:
    """Two coordinates with no more than their units, to try an order with."""
    spec = Spec.of(first[0], second[0]).joining("number", {0: first[1:], 1: second[1:]})
    for axis, item in enumerate(spec):
        for unit in (survey.options.angles_in, survey.headings[item.column].unit):
            if unit in survey.fields[axis].units:
                spec = spec.saying(unit, axis)
    return spec


def distances(survey: Survey, spec: Spec) -> Array:
    """How far outside the areas of use each point of the sample would lie."""
    cells, (first, second) = survey.batch, coordinates_of(survey, spec)[:2]
    filled = ~(cells.empty(first) | cells.empty(second))
    return degrees_outside(survey.job, cells.read(first)[filled], cells.read(second)[filled])


def distance(survey: Survey, spec: Spec) -> float:
    return typical(distances(survey, spec))


def typical(distances: Array) -> float:
    """The better of the two middle values, so that one good row of two is enough."""
    return float(np.sort(distances)[(len(distances) - 1) // 2]) if len(distances) else 0.0


def admitted(survey: Survey, one: Spec, other: Spec) -> Spec | None:
    """The one of two readings that the areas of use admit, if they do not admit both."""
    both = distances(survey, one), distances(survey, other)
    if len(both[0]) != len(both[1]):
        return None
    votes = [np.sum((a <= NEAR) & (b > CLOSE + _CLEARLY * a)) for a, b in (both, both[::-1])]
    believable = np.sum(np.minimum(*both) <= NEAR)
    if max(votes) <= _CLEARLY * min(votes) or max(votes) < believable / 5:
        return None
    return one if votes[0] > votes[1] else other


def degrees_outside(job: Job, first: Array, second: Array) -> Array:
    """How far each point lies outside the two systems' areas of use. Infinite if impossible."""
    if job.source_grid == "UTM":
        possible = (first > 0) & (first < _UTM_WIDTH) & (second >= 0) & (second <= _UTM_HEIGHT)
        return np.where(possible, 0.0, math.inf)
    (lat, lon, _), _ = run_quietly(_to_degrees(job.source), (first, second, np.zeros(len(first))))
    outside = np.zeros(len(first))
    for south, north, west, east in filter(None, (job.source.area, job.target.area)):
        reach = half_width(west, east)
        beside = np.abs((lon - west - reach + 180) % 360 - 180) - reach
        outside = np.max([outside, south - lat, lat - north, beside], axis=0)
    return np.where(np.isnan(lat), math.inf, outside)


@lru_cache(maxsize=2)
def _to_degrees(system: CoordinateSystem) -> Conversion:
    return Transformer(system._horizontal, CoordinateSystem("", system.datum))._forward.get(3)
