"""The checks of a Transformer's `tolerance` and `region`."""

from typing import Any

from .._core import checks
from .._core.units import angle_unit
from .system import CoordinateSystem

# The exact route's own rounding errors reach a tenth of this, and no polynomial can follow them.
LEAST_TOLERANCE = 1e-7


def checked_tolerance(
    tolerance: Any, region: Any, source: CoordinateSystem, unit: str | None
) -> tuple[float | None, tuple[float, ...] | None]:
    if tolerance is None and region is None:
        return None, None
    if tolerance is None:
        raise ValueError(f"region={region!r} has no effect without a tolerance")
    if checks.positive("tolerance", tolerance) < LEAST_TOLERANCE:
        raise ValueError(
            f"tolerance must be at least {LEAST_TOLERANCE:g} m, not {tolerance!r}: the rounding "
            "of the exact route leaves no room for less"
        )
    if region is None:
        return float(tolerance), None
    a_min, b_min, a_max, b_max = corners = checks.numbers("region", region, 4)
    if source.geocentric:
        raise ValueError(f"a region of two coordinates means nothing in {source.name}")
    geographic = not source.projection
    if a_min > a_max or (b_min > b_max and not geographic):
        raise ValueError(f"region must be (a_min, b_min, a_max, b_max), not {region!r}")
    if geographic and max(-a_min, a_max) > angle_unit(unit or source.unit).pole:
        raise ValueError(f"region has a latitude beyond a pole, in {region!r}: latitude is first")
    return float(tolerance), corners
