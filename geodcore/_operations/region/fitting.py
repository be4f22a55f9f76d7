"""Replaces a conversion by polynomials within a box, if they hold a tolerance and are quicker."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._core.conversion import Conversion
from ..._core.nesting import Addresses, Nesting, branch
from ..._core.steps import LAT, H, Step, vector
from ..._core.types import Array
from ..._core.units import AngleUnit
from .box import Box, UnfitError, image
from .branches import BORDER, without_choices
from .series import MAX_DEGREE, NODES, Series
from .smoothness import cost_of

# The fit reaches beyond the box by this share of half its size, and by at least a metre. So a cut
# or an edge that just touches the box lies well inside the fit, where the check meets it.
_MARGIN, _LEAST_MARGIN = 0.01, 1.0
# The points of the check crowd toward the edges, as the errors of a polynomial do. None is a node.
_CHECKED = [np.cos(np.linspace(0, np.pi, count)) for count in (42, 42, 8)]
# Between those points the error can be greater than at them, but not by this factor.
_UNSEEN = 1.25
# The sum of what a cut leaves out overstates its error. These sums are tried, in tolerances.
_BUDGETS = (1.2, 0.8, 0.5, 0.25)

# Costs, as in smoothness.py.
_BOX_COST = 30  # of testing a point, and measuring it from the centre
_SHARING_COST = 120  # of sorting the points of a block between two routes
_WORTHWHILE = 0.75  # of the exact route's cost. The rest allows for processors that differ

_NO_BRANCHES = {"pipelines": Addresses.of([])}


class Ruler(NamedTuple):
    """How the errors in a conversion's results are measured."""

    sizes: Array  # the metres in a unit of each
    to_ground: Conversion | None = None  # from a map to ECEF, for where its scale is under 1
    unit: AngleUnit | None = None  # of latitude and longitude, whose sizes are the equator's

    def over(self, results: Array) -> "Ruler":
        """With the size of a longitude on the longest parallel that the results reach."""
        if self.unit is None:
            return self
        nearest = max(results[LAT].min(), -results[LAT].max(), 0.0)
        cosine = np.cos(nearest * self.unit.constants["to_radians"])
        return Ruler(self.sizes * [1.0, cosine, 1.0])


class Fit(NamedTuple):
    conversion: Conversion
    box: Box
    degree: int
    error: float  # the largest that the check found, in metres


def fit(exact: Conversion, box: Box, input_sizes: Array, ruler: Ruler, tolerance: float) -> Fit:
    """Raises UnfitError if the exact route is to stay. `input_sizes` are as in a Ruler."""
    guards = [step for step in exact.steps if step.kernel == "epoch.check"]
    rest = [step for step in exact.steps if step.kernel != "epoch.check"]
    steps, part = without_choices(rest, box)
    affordable = _affordable(cost_of(steps), box, part)

    wide = part.widened(np.maximum(_MARGIN * part.half, _LEAST_MARGIN / input_sizes))
    smooth = Conversion(steps, exact.inputs[:3], exact.outputs)
    points = wide.lattice(_CHECKED)
    expected = image(smooth, points)
    ruler = ruler.over(expected)
    # A height that the route leaves as it is needs no polynomial, and keeps its bits.
    changed = 2 if (expected[H] == points[H]).all() else 3  # how many of the results
    series = Series(wide, image(smooth, wide.lattice(NODES))[:changed], ruler.sizes[:changed])
    rounding = float(np.linalg.norm(np.spacing(np.abs(expected).max((1, 2, 3))) * ruler.sizes))

    cuts = list(series.cuts(tolerance))
    for budget in _BUDGETS:
        cut = next((cut for cut in cuts if cut.bound <= budget * tolerance), None)
        if cut is None:
            break
        if cut.cost > affordable:
            raise UnfitError("polynomials would not be quicker than the formulas")
        polynomials = series.steps(cut)
        centring = Step("box.centre", _region(part, wide), "", _NO_BRANCHES)
        inside = branch([centring, *polynomials], 3)
        error = _largest_error(image(inside, points), expected, ruler)
        if _UNSEEN * error + rounding <= tolerance:
            tables = {"pipelines": Addresses.of([inside, branch(rest, len(exact.inputs))])}
            sharing = Step("box.share_out", _region(part, wide), "", tables)
            conversion = Nesting([*guards, sharing, *polynomials], exact.inputs, exact.outputs)
            return Fit(conversion, part, int(cut.degrees.max()), error)
    raise UnfitError(
        f"no polynomials of degree {MAX_DEGREE} hold the tolerance. The region is too large, or "
        "meets a pole or a cut such as the antimeridian"
    )


def _affordable(exact_cost: int, box: Box, part: Box) -> float:
    """What the polynomials may cost, if points fall evenly in the box and they serve the part."""
    if np.array_equal(box, part):
        return _WORTHWHILE * exact_cost - _BOX_COST
    share = float(np.prod(np.divide(part.half, box.half, np.ones(3), where=box.half > 0)))
    left = (_WORTHWHILE - (1 - share)) * exact_cost - _BOX_COST - _SHARING_COST
    if left <= 0:
        raise UnfitError(BORDER)
    return left / share


def _region(box: Box, wide: Box) -> dict[str, dict[str, float]]:
    """The Region struct of src/region/box.pxd."""
    corners = {"low": box.low, "high": box.high, "centre": wide.centre}
    return {name: vector(tuple(values.tolist())) for name, values in corners.items()}


def _largest_error(found: Array, expected: Array, ruler: Ruler) -> float:
    gaps = (found - expected) * ruler.sizes[:, None, None, None]
    squares = _squared_length(gaps)
    if ruler.to_ground:
        here, there = (
            image(ruler.to_ground, [*each[:2], np.zeros(())]) for each in (found, expected)
        )
        squares = np.maximum(squares, _squared_length([*(here - there), gaps[H]]))
    return float(np.sqrt(squares.max()))


def _squared_length(components: Array | Sequence[Array]) -> Array:
    return sum((each * each for each in components), np.zeros(()))
