"""The steps that interpolate in a list of grids. The first grid that holds a point is used."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._core.chain import Chain
from ..._core.errors import UnsupportedError
from ..._core.steps import LON, Step
from ..._ellipsoid import Ellipsoid
from ..ecef.geocentric import add_to_geodetic
from .model import NULL, Grid

# Each round multiplies the error by the slope of the translations. At 1 m per km, far above
# any real grid's, four rounds leave 1 nm of a 1 km translation.
_TRANSLATION_ROUNDS = 4

_SUBGRID = np.dtype([("nodes", np.uint64), ("numbers", np.float64, 11)])


class _Table(np.ndarray[Any, Any]):
    """The Subgrid structs of src/grids/interpolation.pxd. Keeps alive the nodes they point to."""

    grids: Sequence[Grid]

    def __reduce__(self) -> tuple[Any, ...]:  # addresses mean nothing to another process
        return _table, (self.grids,)


def _table(grids: Sequence[Grid]) -> _Table:
    subgrids = [subgrid for grid in grids for subgrid in grid.subgrids]
    parents: list[int] = []
    for grid in grids:
        parents += [s.parent + len(parents) if s.parent >= 0 else -1 for s in grid.subgrids]
    first_children: dict[int, int] = {}
    next_siblings = {}
    for i, parent in reversed(list(enumerate(parents))):
        next_siblings[i], first_children[parent] = first_children.get(parent, -1), i
    # The search starts in row 0, so the first outermost subgrid changes places with that row.
    start = first_children[-1]
    swap = {0: start, start: 0}
    table = _Table(len(subgrids), _SUBGRID)
    for i, ((south, north, west, east), nodes, scale, _) in enumerate(subgrids):
        rows, columns = nodes.shape[:2]
        links = first_children.get(i, -1), next_siblings[i]
        numbers = (
            *((south + north) / 2, (west + east) / 2, (north - south) / 2, (east - west) / 2),
            *((rows - 1) / (north - south), (columns - 1) / (east - west), rows, columns, scale),
            *(swap.get(link, link) for link in links),
        )
        table[swap.get(i, i)] = nodes.ctypes.data, numbers
    table.grids = grids
    return table


def is_biquadratic(grids: Sequence[Grid], asked: bool | None = None) -> bool:
    """Which method serves: the one asked for, or else the files' own. It needs 3 × 3 nodes."""
    methods = {
        (grid.biquadratic if asked is None else asked) and min(subgrid.nodes.shape[:2]) > 2
        for grid in grids
        for subgrid in grid.subgrids
        if grid.name != NULL
    }
    if len(methods) > 1:
        raise UnsupportedError(f"{_names(grids)}: bilinear and biquadratic grids cannot be mixed")
    return any(methods)


def _names(grids: Sequence[Grid]) -> str:
    return ", ".join(grid.name for grid in grids)


def _step(
    kernel: str,
    grids: Sequence[Grid],
    factor: float,
    biquadratic: bool | None = False,
    bridge_voids: bool = False,
) -> Step:
    voids = any(grid.has_voids for grid in grids)
    cause = f"the point is outside the grid{'s' * (len(grids) > 1)} {_names(grids)}"
    cause += ", or where there is no data" * voids
    cause += ", or no point of the grid shifts to it" * (kernel == "inverse")
    constants = {
        "factor": factor,
        "biquadratic": is_biquadratic(grids, biquadratic),
        "bridge_voids": bridge_voids and voids,
    }
    return Step(f"grid.{kernel}", constants, cause, {"subgrids": _table(tuple(grids))})


def add_heights(
    chain: Chain,
    grids: Sequence[Grid],
    factor: float,
    *,
    kernel: str = "add_height",
    biquadratic: bool | None = None,
    bridge_voids: bool = True,
) -> None:
    """Add `factor` times the grids' value to the height. The kernel "height" replaces it."""
    chain.need_position("deg")
    chain.steps.append(_step(kernel, grids, factor, biquadratic, bridge_voids))


def add_shifts(
    chain: Chain,
    grids: Sequence[Grid],
    direction: str,
    *,
    factor: float = 1.0,
    biquadratic: bool | None = None,
) -> None:
    """Shift latitude and longitude "forward", or find the point that shifts there: "inverse"."""
    chain.need_position("deg")
    chain.steps.append(_step(direction, grids, factor, biquadratic))
    chain.holds(LON, "deg", wrapped=False)


def add_translations(
    chain: Chain, grids: Sequence[Grid], factor: float, ellipsoid: Ellipsoid, *, at_result: bool
) -> None:
    """Translate a point in ECEF by the grids' value at the point itself, or at the result."""
    guesses = ["guess_translation"] * (_TRANSLATION_ROUNDS - 1) if at_result else []
    chain.steps.append(_step("hold", grids, factor))
    for kernel in (*guesses, "translate"):
        add_to_geodetic(chain, ellipsoid, "auto")
        chain.need_position("deg")
        chain.steps.append(_step(kernel, grids, factor))
