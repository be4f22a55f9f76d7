"""Builds a list of steps, and keeps track of the form in which each angle travels.

An angle is a number in some unit, a direction (any multiple of its sine and cosine), or a true
sine and cosine. Each formula asks for the forms that suit it, and the chain adds only the steps
that are missing. So no angle is computed merely to have its sine taken again.
"""

import math
from typing import Any

from . import affine
from .steps import LAT, LON, Step
from .units import UNITS, AngleUnit, angle_unit, ratio

DIRECTION = "direction"
SINCOS = "sincos"
MOST_TURNS = 1e5  # the kernels take up to 2^20 right angles off an angle exactly


def pair(degrees: float) -> dict[str, float]:
    """The Pair struct of src/maths/elementary.pxd."""
    return {"sin": math.sin(math.radians(degrees)), "cos": math.cos(math.radians(degrees))}


def angle_step(kernel: str, column: int, unit: AngleUnit, origin: float = 0.0) -> Step:
    constants = {
        "column": column,
        "unit": unit.constants,
        "turn": unit.turn,
        "origin": origin,
        "pole": unit.pole,
        "largest": MOST_TURNS * unit.turn,
    }
    return Step(f"angles.{kernel}", constants)


def rescale_step(
    column: int,
    source: AngleUnit,
    target: AngleUnit,
    offset: float = 0.0,
    *,
    wraps: bool = False,
) -> Step:
    """Change the unit and add an offset. If it `wraps`, the result is within half a turn of 0."""
    numerator, denominator = ratio(source, target)
    constants = {
        "column": column,
        "numerator": numerator,
        "denominator": denominator,
        "offset": offset,
        "turn": target.turn if wraps else 0.0,
    }
    return Step("units.rescale", constants)


class Chain:
    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._forms: dict[int, str] = {}
        self._origins: dict[int, float] = {}  # degrees east of Greenwich, for a longitude
        self._unwrapped: set[int] = set()  # columns that may lie beyond half a turn
        self.over = False  # while true, no angle is wrapped: PROJ's +over

    def add(self, kernel: str, constants: dict[str, Any], cause: str = "") -> None:
        self.steps.append(Step(kernel, constants, cause))

    def add_affine(self, constants: dict[str, Any]) -> None:
        """Add an affine step, folded into the one before if there is one."""
        if self.steps and self.steps[-1].kernel == "affine.transform":
            constants = affine.chained(self.steps.pop().constants, constants)
        self.add("affine.transform", constants)

    def read_latitude(self, unit: str, column: int = LAT, cause: str = "") -> None:
        """Take a caller's latitude."""
        step = angle_step("check_latitude", column, angle_unit(unit))
        cause = cause or "the latitude is beyond ±90°"
        self.steps.append(step._replace(cause=cause))
        self.holds(column, unit)

    def read_angle(self, unit: str, column: int = LON, origin: float = 0.0) -> None:
        """Take a caller's longitude, or any other angle that may be of any size."""
        self.steps.append(angle_step("reduce_angle", column, angle_unit(unit)))
        self.holds(column, unit, origin, wrapped=False)

    def read_position(self, unit: str, meridian: float = 0.0) -> None:
        self.read_latitude(unit)
        self.read_angle(unit, LON, meridian)

    def holds(self, column: int, form: str, origin: float = 0.0, *, wrapped: bool = True) -> None:
        """Record what the last step left in a column."""
        self._forms[column], self._origins[column] = form, origin
        if wrapped:
            self._unwrapped.discard(column)
        else:
            self._unwrapped.add(column)

    def turn(self, column: int, degrees: float) -> None:
        """Add to an angle. That takes no step: only its origin moves."""
        self._origins[column] += degrees

    def need(self, column: int, form: str, origin: float = 0.0) -> None:
        """Bring a column to a form: DIRECTION, SINCOS or a unit."""
        have, change = self._forms[column], origin - self._origins[column]
        if form not in (DIRECTION, SINCOS):
            self._need_angle(column, angle_unit(form), change)
        elif have in UNITS:
            unit, form = UNITS[have], SINCOS
            self.steps.append(angle_step("to_direction", column, unit, _in_unit(change, unit)))
        elif change or (have, form) == (DIRECTION, SINCOS):
            form = SINCOS
            self.add("directions.normalise", {"column": column, "by": pair(-change)})
        else:
            form = have
        self.holds(column, form, origin, wrapped=not (self.over and column == LON))

    def need_position(self, form: str, meridian: float = 0.0) -> None:
        self.need(LAT, form)
        self.need(LON, form, meridian)

    def write_position(self, unit: str, meridian: float = 0.0) -> None:
        """Bring latitude and longitude to a caller's unit."""
        self.need_position(angle_unit(unit).name, meridian)

    def _need_angle(self, column: int, unit: AngleUnit, change: float) -> None:
        have = UNITS.get(self._forms[column])
        if have is None:
            have = unit
            self.steps.append(angle_step("from_direction", column, unit))
        if change or (column in self._unwrapped and not self.over):
            offset = -_in_unit(change, unit)
            self.steps.append(rescale_step(column, have, unit, offset, wraps=not self.over))
        elif have is not unit:
            self.steps.append(rescale_step(column, have, unit))

    def flag_outside(self, column: int, centre: float, reach: float, cause: str) -> None:
        """Flag the points more than `reach` degrees from `centre`, whatever the column's form."""
        unit = UNITS.get(self._forms[column])
        centre -= self._origins[column]
        turn = unit.turn if unit else 360.0
        constants = {
            "column": column,
            "centre": centre * turn / 360,
            "reach": reach * turn / 360,
            "turn": turn,
            "centre_pair": pair(centre),
            "reach_pair": pair(reach),
        }
        self.add("area.bound_angle" if unit else "area.bound_direction", constants, cause)


def _in_unit(degrees: float, unit: AngleUnit) -> float:
    numerator, denominator = ratio(UNITS["deg"], unit)
    return degrees * numerator / denominator
