"""Finds the one list of steps that serves a box, in a route that chooses among operations."""

from collections.abc import Sequence

import numpy as np

from ..._core.nesting import Addresses, branch, nested
from ..._core.steps import Step
from ..._core.types import Array
from .box import Box, UnfitError, image
from .smoothness import cost_of

BORDER = "a border between operations crosses the region"
_PLACES = (np.linspace(-1, 1, 17), np.linspace(-1, 1, 17), np.array([-1.0, 1.0]))
_BULGE = 0.02  # of its half: how far the image of a box may reach beyond that of a lattice in it


def without_choices(
    steps: Sequence[Step], box: Box, before: Sequence[Step] = ()
) -> tuple[list[Step], Box]:
    """The steps that the middle of the box takes, and a part of the box that takes no others.

    Raises at the first of them that is not smooth. The points of the box go through the
    steps `before` first.
    """
    plain: list[Step] = []
    waiting = list(steps)
    while waiting:
        step = waiting.pop(0)
        if step.kernel == "choice.dispatch":
            chosen, box = _choose(step, [*before, *plain], box)
            waiting[:0] = nested(step)[chosen].steps
            continue
        if step.kernel == "detour.measure":
            parts = []
            for part in nested(step):
                its_steps, box = without_choices(part.steps, box, [*before, *plain])
                parts.append(branch(its_steps, 3))
            step = step._replace(tables={"pipelines": Addresses.of(parts)})
        cost_of([step])  # which raises unless it is smooth
        plain.append(step)
    return plain, box


def _choose(step: Step, before: Sequence[Step], box: Box) -> tuple[int, Box]:
    """As `_middle_part`. If the choice is made in other coordinates, one branch must serve all."""
    lattice = box.lattice(_PLACES)
    places = image(branch(before, 3), lattice)
    if np.abs(places[1]).max() > step.constants["reach"]:
        locator = (step.tables or {})["locator"]
        assert isinstance(locator, Addresses)
        places = image(locator.conversions[0], list(places))
    if (places[0] == lattice[0]).all() and (places[1] == lattice[1]).all():
        return _middle_part(step, box)
    extent = Box(places.min(axis=(1, 2, 3)), places.max(axis=(1, 2, 3)))
    extent = extent.widened(_BULGE * extent.half)
    chosen, part = _middle_part(step, extent)
    if not np.array_equal(part, extent):
        raise UnfitError(BORDER)
    return chosen, box


def _middle_part(step: Step, box: Box) -> tuple[int, Box]:
    """The branch of the box's centre, and a box around the centre that has no other branch."""
    borders = (step.tables or {})["boxes"]
    a, b = (_stations(borders[:, axis::2], box.low[axis], box.high[axis]) for axis in (0, 1))
    winners = _winners(step, a, b)
    centre = np.searchsorted(a, box.centre[0]), np.searchsorted(b, box.centre[1])
    chosen = int(winners[centre])
    addresses = (step.tables or {})["pipelines"].view(np.ndarray)
    first, last = _grown(addresses[winners] == addresses[chosen], np.array(centre))

    low, high = box.low.copy(), box.high.copy()
    for axis, stations in enumerate((a, b)):
        low[axis] = _limit(stations, first[axis], -1)
        high[axis] = _limit(stations, last[axis], 1)
    return chosen, Box(low, high)


def _stations(borders: Array, low: float, high: float) -> Array:
    """Every border within a range at the even indexes, and a place between each two of them."""
    edges = np.array(sorted({low, high, *borders[(borders > low) & (borders < high)].tolist()}))
    stations = np.repeat(edges, 2)[:-1]
    stations[1::2] = (edges[:-1] + edges[1:]) / 2
    return stations


def _limit(stations: Array, index: int, outward: int) -> float:
    """A station on a border is its own limit. One between borders stands for all up to the next."""
    if index % 2 == 0:
        return float(stations[index])
    return float(np.nextafter(stations[index + outward], stations[index]))


def _winners(step: Step, a: Array, b: Array) -> Array:
    """The branch that src/engine/choice.pxd tries first, for each point of a lattice."""
    tables = step.tables or {}
    best = np.full((len(a), len(b)), step.constants["count"])
    for (low_a, low_b, high_a, high_b), winners in zip(
        tables["boxes"], tables["winners"], strict=True
    ):
        rows = slice(np.searchsorted(a, low_a), np.searchsorted(a, high_a, "right"))
        columns = slice(np.searchsorted(b, low_b), np.searchsorted(b, high_b, "right"))
        best[rows, columns] = winners[best[rows, columns]]
    return best


def _grown(alike: Array, start: Array) -> tuple[Array, Array]:
    """The first and last indexes of a rectangle of true values, grown on each side in turn."""
    corners = np.array([start, start])
    # Each side as the corner that it moves, the axis, and the direction along that.
    sides = [(0, 0, -1), (1, 0, 1), (0, 1, -1), (1, 1, 1)]
    while sides:
        corner, axis, outward = side = sides.pop(0)
        trial = corners.copy()
        trial[corner, axis] += outward
        (top, left), (bottom, right) = trial
        within = 0 <= trial[corner, axis] < alike.shape[axis]
        if within and alike[top : bottom + 1, left : right + 1].all():
            corners = trial
            sides.append(side)
    return corners[0], corners[1]
