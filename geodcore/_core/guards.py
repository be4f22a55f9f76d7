"""The steps at the head of a conversion that have nothing to do for ordinary points.

They check a latitude, an epoch or an area of use. Each is idle while one input lies within some
range, so the runner tests those ranges as it loads a block, and can then leave the steps out.
"""

from collections.abc import Sequence
from typing import NamedTuple

from .steps import EXTRA, Port, Step

_LARGEST = 1e60  # of a usual value. A wider range would take ordinary ones to subnormal numbers
_NARROWEST = 1e-9  # of a range, so that src/engine/review.pxd can scale any number down
_INWARD = 1 - 1e-12  # keeps a range clear of the rounding at the step's own limit


class Guards(NamedTuple):
    steps: int  # how many
    usual: list[tuple[float, float]]  # for each input, the Range of src/engine/pipeline.pxd


def guards_of(steps: Sequence[Step], inputs: Sequence[Port]) -> Guards:
    ranges = {port.column: (-_LARGEST, _LARGEST) for port in inputs}
    count = 0
    for step in steps:
        idle = _idle_range(step)
        if idle is None or idle[0] not in ranges:
            break
        column, centre, reach = idle
        low, high = ranges[column]
        low, high = max(low, centre - reach * _INWARD), min(high, centre + reach * _INWARD)
        if high - low < _NARROWEST:
            break
        ranges[column] = low, high
        count += 1
    spans = (ranges[port.column] for port in inputs)
    return Guards(count, [_scale_and_offset(low, high) for low, high in spans])


def _scale_and_offset(low: float, high: float) -> tuple[float, float]:
    """What takes this range to the one from -2 to 2."""
    scale = 4 / (high - low)
    return scale, -scale * (low + high) / 2


def _idle_range(step: Step) -> tuple[int, float, float] | None:
    """The column, and the centre and the reach of its values for which the step does nothing."""
    constants = step.constants
    match step.kernel:
        case "angles.check_latitude":
            return constants["column"], 0.0, constants["turn"] / 4
        case "angles.reduce_angle":
            return constants["column"], 0.0, constants["largest"]
        case "area.bound_angle":
            return constants["column"], constants["centre"], constants["reach"]
        case "epoch.check":
            first, last = constants["first"], constants["last"]
            return EXTRA, (first + last) / 2, (last - first) / 2
    return None
