"""What one step of a PROJ string does."""

from collections.abc import Callable
from typing import NamedTuple

from .cursor import Cursor

# The units that PROJ declares at each end of a step. A step with none takes its neighbours'.
RADIANS, DEGREES = "angles in radians", "angles in degrees"
MAP, CARTESIAN = "map coordinates", "Cartesian coordinates"
ANY = ""

Apply = Callable[[Cursor, bool], None]  # the flag asks for the inverse


class Action(NamedTuple):
    apply: Apply
    takes: str = ANY
    gives: str = ANY
    invertible: bool = True
    has_rates: bool = False  # whether it may read the time, and so set the cursor's needs_epoch
