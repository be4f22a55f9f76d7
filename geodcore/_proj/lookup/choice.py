"""The steps that give each point to one of several operations, as PROJ 9 chooses."""

import sys
from collections.abc import Mapping, Sequence

import numpy as np

from ..._core.boxes import WORLD
from ..._core.chain import Chain
from ..._core.conversion import Conversion
from ..._core.nesting import Addresses, branch, choice_tables
from ..._core.steps import LON, Step
from ..._core.types import Array
from ..._core.units import angle_unit
from ..._ellipsoid import Ellipsoid
from ..._operations.ecef.geocentric import add_to_geodetic
from .candidates import Candidate, Region
from .crs import Crs

_EDGE_STEPS = 20  # PROJ projects an area by this many steps along each edge
_EVERYWHERE = (-sys.float_info.max,) * 2 + (sys.float_info.max,) * 2


def first_serves_all(candidates: Sequence[Candidate]) -> bool:
    """Whether no point can come to another operation than the first."""
    first, *others = candidates
    if not others:
        return True
    if first.has_grid:  # a point outside its grid goes on to the next
        return False
    south, north, west, east = first.area
    return all(
        south <= s and n <= north and west <= w and e <= east
        and not Region(other, (s, n, w, e)).displaces(Region(first, first.area))
        for other in others
        for s, n, w, e in other.halves()
    )  # fmt: skip


def choose(
    branches: Mapping[Candidate, Conversion],
    start: Crs,
    end: Crs,
    *,
    unit: str | None = None,
    in_authority_order: bool = False,
    uncovered: str = "no operation covers the point",
    confined: bool = False,
) -> list[Step]:
    """Each branch takes its inputs in columns 0 to 3, and leaves its results in 0 to 2.

    Latitude and longitude are in their usual columns, in `unit` or else the system's own.
    Projected coordinates are in geodcore's order, unless `in_authority_order`. A point outside
    all the areas takes the first operation that needs no grid, unless the choice is `confined`.
    """
    candidates = list(branches)
    if first_serves_all(candidates):
        return list(branches[candidates[0]].steps)
    regions = [Region(candidate, half) for candidate in candidates for half in candidate.halves()]
    boxes = _boxes(regions, start)
    mapped = np.flatnonzero(np.isfinite([boxes, _boxes(regions, end)]).all(axis=(0, 2)))
    regions, boxes = [regions[i] for i in mapped], boxes[mapped]
    if start.geographic:
        unit = unit or start.axes[0].unit
        with np.errstate(over="ignore"):
            boxes *= angle_unit(unit).turn / 360 * start.degrees
    elif in_authority_order and start.swapped:
        boxes = boxes[:, [1, 0, 3, 2]]

    gridless = [branches[candidate] for candidate in candidates if not candidate.has_grid]
    fallback = gridless[0] if gridless and not confined else failing(uncovered)
    count = len(regions)
    # winners[new][old] serves a point that lies in both. The last column is for no region so far.
    winners = [
        [*(new if regions[new].displaces(regions[old]) else old for old in range(count)), new]
        for new in range(count)
    ]
    locator, reach = _locator(start, unit)
    tables = {
        "boxes": np.ascontiguousarray(boxes),
        "winners": np.array(winners, np.int32),
        "retried": np.array([*(region.candidate.has_grid for region in regions), 0], np.int32),
        **choice_tables([*(branches[region.candidate] for region in regions), fallback]),
        "locator": Addresses.of([locator]),
    }
    return [Step("choice.dispatch", {"count": count, "reach": reach}, "", tables)]


def failing(cause: str) -> Conversion:
    """A branch that fails every point."""
    return branch([Step("nesting.fail_all", {}, cause)], 3)


def _boxes(regions: Sequence[Region], crs: Crs) -> Array:
    """The Box structs of src/engine/choice.pxd. Infinite where no point of an edge is mapped."""
    south, north, west, east = np.array([region.area for region in regions]).T[..., None]
    steps = np.arange(_EDGE_STEPS + 1)
    lats = south + steps * ((north - south) / _EDGE_STEPS)
    lons = west + steps * ((east - west) / _EDGE_STEPS)
    lat = np.hstack(np.broadcast_arrays(south, north, lats, lats))
    lon = np.hstack(np.broadcast_arrays(lons, lons, west, east))
    edges = np.array(crs.place(lat, lon))
    mapped = np.isfinite(edges).all(axis=0)
    low = edges.min(axis=2, where=mapped, initial=np.inf)
    boxes = np.vstack([low, edges.max(axis=2, where=mapped, initial=-np.inf)]).T
    boxes[[region.area == WORLD for region in regions]] = _EVERYWHERE
    return boxes


def _locator(crs: Crs, unit: str | None) -> tuple[Conversion, float]:
    """From the inputs to the boxes' coordinates, and the second input beyond which it is needed."""
    chain, reach = Chain(), np.inf
    if crs.geocentric:
        shape = crs.horizontal.ellipsoid
        add_to_geodetic(chain, Ellipsoid(shape.semi_major_metre, b=shape.semi_minor_metre))
        chain.write_position("deg")
        reach = -1.0
    elif crs.geographic and unit:
        chain.read_angle(unit)
        chain.need(LON, unit)
        reach = angle_unit(unit).turn / 2
    return branch(chain.steps, 3), reach
