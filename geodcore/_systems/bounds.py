"""The box that holds the image of a box."""

import math
from collections.abc import Sequence

import numpy as np

from .._core import arrays, checks
from .._core.conversion import Conversion
from .._core.steps import Port
from .._core.types import Array
from .._core.units import UNITS
from .._core.warning import AreaWarning, DomainWarning, warn

_NAMES = ("a_min", "b_min", "a_max", "b_max")
# A lattice covers the box, and then ever finer ones close in on each extreme, to 1e-9 of the box.
_CELLS, _ZOOM, _ROUNDS = 64, 8, 8
_ROUNDING = 5e-14  # of a longitude, in turns
_LEAST_GAP = 1e-12  # turns: a narrower range of longitude that nothing covers is only rounding
_AT_A_POLE = 1e-7  # of the way from the equator, which is a metre


def transform_box(
    there: Conversion, back: Conversion, box: Sequence[float], central_longitude: float = 0.0
) -> tuple[float, float, float, float]:
    """At height 0. Across the antimeridian, the first longitude is greater than the second.

    Longitudes at the far end lie within half a turn of `central_longitude`, which is in degrees.
    """
    if "x" in (there.inputs[0].name, there.outputs[0].name):
        raise ValueError("a box of two coordinates means nothing in a geocentric system")
    low, high = _corners(there.inputs, box)
    points = _lattice(low, high, _CELLS)
    image = _first_image(there, points)
    if np.isnan(image[0]).all():
        return math.nan, math.nan, math.nan, math.nan
    turn = _turn(there.outputs)
    cut = _uncovered(_without_poles(image, turn)[1], turn) if turn else None

    def extreme(axis: int, sign: int) -> float:
        """The largest of the coordinate times the sign. A longitude counts from the cut."""
        near, values, step = points, image, (high - low) / _CELLS
        record, result = -math.inf, math.nan
        for _ in range(_ROUNDS + 1):
            scores = values[axis]
            if axis == 1 and cut is not None:
                scores = (_without_poles(values, turn)[1] - cut) % turn
            scores = np.nan_to_num(sign * scores, nan=-math.inf)
            best = np.unravel_index(scores.argmax(), scores.shape)
            if scores[best] > record:
                record, result, centre = scores[best], values[axis][best], near[:, *best]
            corners = np.maximum(centre - step, low), np.minimum(centre + step, high)
            near, step = _lattice(*corners, 2 * _ZOOM), step / _ZOOM
            values = _image(there, near)[0]
        return float(result)

    a_min, a_max = extreme(0, -1), extreme(0, 1)
    if not turn:
        return a_min, extreme(1, -1), a_max, extreme(1, 1)
    south, north = _holds_poles(back, low, high, turn)
    if south:
        a_min = -turn / 4
    if north:
        a_max = turn / 4
    first, last = (central_longitude / 360 * turn + side for side in (-turn / 2, turn / 2))
    if cut is None:
        return a_min, first, a_max, last
    west, east = extreme(1, -1), extreme(1, 1)
    # An edge on the antimeridian does not cross it, whichever way it was rounded.
    if west > east and math.isclose(west, last, abs_tol=_ROUNDING * turn, rel_tol=0):
        west = first
    if west > east and math.isclose(east, first, abs_tol=_ROUNDING * turn, rel_tol=0):
        east = last
    return a_min, west, a_max, east


def _turn(ports: Sequence[Port]) -> float:
    """A full turn in the unit of a geographic system, or 0 for any other."""
    return UNITS[ports[1].unit].turn if ports[1].name == "lon" else 0.0


def _corners(ports: Sequence[Port], box: Sequence[float]) -> tuple[Array, Array]:
    a_min, b_min, a_max, b_max = map(checks.number, _NAMES, box)
    if turn := _turn(ports):
        pole = UNITS[ports[0].unit].pole
        a_min, a_max = checks.within("a_min", a_min, pole), checks.within("a_max", a_max, pole)
        if b_max < b_min:  # across the antimeridian. From 180 to -180 is all the way round
            b_max = b_min + ((b_max - b_min) % turn or turn)
        b_max = min(b_max, b_min + turn)
    for axis, least, most in (("a", a_min, a_max), ("b", b_min, b_max)):
        if not 0 <= most - least < math.inf:
            raise ValueError(f"{axis}_min and {axis}_max are no range: {least!r} to {most!r}")
    return np.array([a_min, b_min]), np.array([a_max, b_max])


def _lattice(low: Array, high: Array, cells: int) -> Array:
    return np.array(np.meshgrid(*np.linspace(low, high, cells + 1).T))


def _image(
    conversion: Conversion, points: Array
) -> tuple[Array, arrays.Incidents, arrays.Incidents]:
    """The three results, the points that failed and those that strayed. Gives no warning."""
    image = np.empty((3, *points.shape[1:]))
    operands = (*points, np.zeros(()), *image)
    return image, *conversion.run_range(operands, 0, image[0].size, False)


def _first_image(conversion: Conversion, points: Array) -> Array:
    image, failed, strayed = _image(conversion, points)
    if failed:
        outcome = "the box cannot be converted"
        if failed[1] < image[0].size:
            outcome = "a part of the box cannot be converted, so the bounds are those of the rest"
        warn(DomainWarning(f"{outcome}. At {failed[2][:2]}: {conversion.why_failed(failed[2])}"))
    elif strayed:
        cause = conversion.why_strayed(strayed[2])
        warn(AreaWarning(f"the bounds may be meaningless. At {strayed[2][:2]}: {cause}"))
    return image


def _without_poles(image: Array, turn: float) -> Array:
    """A pole has no longitude, and within a metre of one the longitude is mostly rounding."""
    return np.where(np.abs(image[0]) < turn / 4 * (1 - _AT_A_POLE), image, np.nan)


def _uncovered(lon: Array, turn: float) -> float | None:
    """The middle of the widest range of longitude that no line of the lattice passes through."""
    starts = np.concatenate([lon[:-1], lon[:, :-1]], axis=None)
    ends = np.concatenate([lon[1:], lon[:, 1:]], axis=None)
    spans = np.nan_to_num((ends - starts + turn / 2) % turn - turn / 2)
    wests = (starts + np.minimum(spans, 0)) % turn
    order = np.argsort(wests)[: np.count_nonzero(~np.isnan(wests))]
    if not order.size:
        return None
    wests, easts = wests[order], (wests + np.abs(spans))[order]
    reached = np.maximum.accumulate(np.append(easts.max() - turn, easts[:-1]))
    gaps = wests - reached
    widest = gaps.argmax()
    return float(reached[widest] + gaps[widest] / 2) if gaps[widest] > turn * _LEAST_GAP else None


def _holds_poles(back: Conversion, low: Array, high: Array, turn: float) -> list[bool]:
    """Whether the south pole of the far system lies in the box, and whether its north pole does."""
    poles = _image(back, np.array([(-turn / 4, turn / 4), (0.0, 0.0)]))[0][:2].T
    if near_turn := _turn(back.outputs):
        poles[:, 1] = low[1] + (poles[:, 1] - low[1]) % near_turn
    return [bool(((low <= pole) & (pole <= high)).all()) for pole in poles]
