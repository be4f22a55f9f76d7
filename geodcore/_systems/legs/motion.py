"""The legs that take a point from its own epoch to another."""

import os

from ..._operations.shifts.motion import Motion, restore_epoch, set_aside_epoch
from ..system import CoordinateSystem
from .assembly import Assembly
from .definition import Definition
from .leg import Leg


class Drift(Leg):
    """Moves a point that has been read along with the ground, within one frame."""

    accuracy = None
    needs_epoch = True
    keeps_height = False

    def __init__(
        self, system: CoordinateSystem, motion: Motion, year: float, *, inverse: bool = False
    ) -> None:
        self.source = self.target = system
        self._motion, self._year, self._inverse = motion, year, inverse

    def reversed(self) -> "Drift":
        return Drift(self.source, self._motion, self._year, inverse=not self._inverse)

    def add_to(self, assembly: Assembly) -> None:
        assembly.to_ecef()
        self._motion.add_to(assembly.chain, self._year, self._inverse)

    def definitions(self) -> list[Definition]:
        return []

    def describe(self) -> list[str]:
        name = os.path.basename(self._motion.name)
        model = f"the plate {name} of ITRF2020" if self._motion.is_plate else f"the grid {name}"
        way = "back from" if self._inverse else "to"
        return [f"motion {way} the epoch {self._year:.10g} in {self.source.datum.name}: {model}"]


class EpochChange(Leg):
    """The legs between one of these and its reverse see a fixed epoch, not the point's own."""

    def __init__(self, system: CoordinateSystem, year: float, *, inverse: bool = False) -> None:
        self.source = self.target = system
        self._year, self._inverse = year, inverse

    def reversed(self) -> "EpochChange":
        return EpochChange(self.source, self._year, inverse=not self._inverse)

    def add_to(self, assembly: Assembly) -> None:
        if self._inverse:
            restore_epoch(assembly.chain)
        else:
            set_aside_epoch(assembly.chain, self._year)

    def definitions(self) -> list[Definition]:
        return []
