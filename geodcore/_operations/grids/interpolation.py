"""The steps that interpolate in a list of grids. The first grid that holds a point is used."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core import affine
from ..._core.chain import Chain
from ..._core.errors import UnsupportedError
from ..._core.steps import LAT, LON, Step
from ..._core.units import DEGREE
from ..._ellipsoid import Ellipsoid
from ..ecef.geocentric import add_to_geodetic
from .held import Clock, hold
from .model import MAP_DEGREE, NULL, Grid

# Each round multiplies the error by the slope of the translations. At 1 m per km, far above
# any real grid's, four rounds leave 1 nm of a 1 km translation.
_TRANSLATION_ROUNDS = 4


class _Numbers(NamedTuple):
    """The Subgrid struct of src/grids/interpolation.pxd, after the address of the nodes."""

    lat: float  # of the centre
    lon: float
    lat_reach: float  # from there to the edges
    lon_reach: float
    rows_per_degree: float
    columns_per_degree: float
    rows: int
    columns: int
    scale: float
    first_child: int  # a row of the table, or -1
    next_sibling: int


_SUBGRID = np.dtype([("nodes", np.uint64), ("numbers", np.float64, len(_Numbers._fields))])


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
        next_siblings[i] = first_children.get(parent, -1)
        first_children[parent] = i
    # The search starts in row 0, so the first outermost subgrid changes places with that row.
    start = first_children[-1]
    swap = {0: start, start: 0}
    table = _Table(len(subgrids), _SUBGRID)
    for i, ((south, north, west, east), nodes, scale, _) in enumerate(subgrids):
        rows, columns = nodes.shape[:2]
        child, sibling = first_children.get(i, -1), next_siblings[i]
        numbers = _Numbers(
            lat=(south + north) / 2,
            lon=(west + east) / 2,
            lat_reach=(north - south) / 2,
            lon_reach=(east - west) / 2,
            rows_per_degree=(rows - 1) / (north - south),
            columns_per_degree=(columns - 1) / (east - west),
            rows=rows,
            columns=columns,
            scale=scale,
            first_child=swap.get(child, child),
            next_sibling=swap.get(sibling, sibling),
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


def outside(grids: Sequence[Grid]) -> str:
    """Why a point would fail in these grids."""
    cause = f"the point is outside the {'grids' if len(grids) > 1 else 'grid'} {_names(grids)}"
    if any(grid.has_voids for grid in grids):
        cause += ", or where there is no data"
    return cause


def _step(
    kernel: str,
    grids: Sequence[Grid],
    factor: float,
    biquadratic: bool | None = False,
    bridge_voids: bool = False,
) -> Step:
    cause = outside(grids)
    if kernel == "inverse":
        cause += ", or no point of the grid shifts to it"
    constants = {
        "factor": factor,
        "biquadratic": is_biquadratic(grids, biquadratic),
        "bridge_voids": bridge_voids and any(grid.has_voids for grid in grids),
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


def add_map_shifts(
    chain: Chain, grids: Sequence[Grid], inverse: bool, biquadratic: bool | None
) -> None:
    """Shift the easting and northing in the first two columns, as +proj=gridshift does."""
    north, east = grids[0].constant_shift
    constant, nothing = (east, north, 0), (0, 0, 0)
    before, after = (constant, nothing) if inverse else (nothing, constant)
    swap = np.array([(0, 1, 0), (1, 0, 0), (0, 0, 1)])
    scales = MAP_DEGREE, MAP_DEGREE, 1
    chain.add_affine(affine.constants(swap / scales, centre=before))
    chain.read_latitude("deg", LAT, outside(grids))
    chain.read_latitude("deg", LON, outside(grids))  # so that a far easting cannot wrap round
    add_generic_shifts(chain, grids, inverse, biquadratic)
    chain.add_affine(affine.constants(swap * scales, shift=after))


def add_generic_shifts(
    chain: Chain, grids: Sequence[Grid], inverse: bool, biquadratic: bool | None
) -> None:
    """As +proj=gridshift does. NOAA defines the inverse of a biquadratic shift as its negative."""
    if inverse and not is_biquadratic(grids, biquadratic):
        add_shifts(chain, grids, "inverse", biquadratic=biquadratic)
    else:
        factor = -1.0 if inverse else 1.0
        add_shifts(chain, grids, "forward", factor=factor, biquadratic=biquadratic)


def add_translations(
    chain: Chain, grids: Sequence[Grid], factor: float, ellipsoid: Ellipsoid, *, at_result: bool
) -> None:
    """Translate a point in ECEF by the grids' value at the point itself, or at the result."""
    final = _step("translate", grids, factor)
    guess = final._replace(kernel="grid.guess_translation") if at_result else None
    _add_in_ecef(chain, ellipsoid, guess, final)


def add_motion(
    chain: Chain, grids: Sequence[Grid], years: Clock, ellipsoid: Ellipsoid, inverse: bool
) -> None:
    """Move a point in ECEF at the grids' velocity for some years, or find where it set out."""
    clock = years.reversed() if inverse else years
    constants = {"clock": clock._asdict(), "degrees": DEGREE.constants}
    final = Step("deformation.move", constants, outside(grids), {"subgrids": _table(tuple(grids))})
    guess = final._replace(kernel="deformation.guess") if inverse else None
    _add_in_ecef(chain, ellipsoid, guess, final)


def _add_in_ecef(chain: Chain, ellipsoid: Ellipsoid, guess: Step | None, final: Step) -> None:
    """Each round looks up the latest result in a grid, and moves the held point by that."""
    guesses = [guess] * (_TRANSLATION_ROUNDS - 1) if guess else []
    hold(chain)
    for step in (*guesses, final):
        add_to_geodetic(chain, ellipsoid, "auto")
        chain.need_position("deg")
        chain.steps.append(step)
