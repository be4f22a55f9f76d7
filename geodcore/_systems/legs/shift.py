"""A leg from one datum to another by one Helmert or one grid: the catalogue's, or a caller's."""

import os
from copy import copy

import numpy as np

from ..._core.boxes import Area
from ..._operations.grids.shift import GridShift
from ..._operations.shifts.helmert import Helmert
from ..datums import Datum
from ..system import CoordinateSystem
from .assembly import Assembly
from .coordinates import geodetic
from .definition import Definition, cart
from .leg import CATALOGUE, Leg

_MAS_PER_ARCSECOND = 1000


class Shift(Leg):
    """`box` is where the shift holds, and `code` its code in the EPSG dataset."""

    def __init__(
        self,
        start: Datum,
        end: Datum,
        shift: Helmert | GridShift,
        accuracy: float | None,
        *,
        code: int | None = None,
        box: Area | None = None,
        planner: str | None = None,
    ) -> None:
        self.start, self.end, self.shift, self.accuracy = start, end, shift, accuracy
        self._code, self._box = code, box
        self.inverse = False  # whether the shift is defined from the end to the start
        self._skipped = False
        self.is_null = isinstance(shift, Helmert) and shift._is_null
        self.needs_epoch = isinstance(shift, Helmert) and shift._needs_epoch
        self.keeps_height = isinstance(shift, GridShift)
        self.planners = [planner] if planner else []
        if box:
            self.area = [box]

    @property
    def source(self) -> CoordinateSystem:  # type: ignore[override]
        return geodetic(self.start)

    @property
    def target(self) -> CoordinateSystem:  # type: ignore[override]
        return geodetic(self.end)

    def reversed(self) -> "Shift":
        back = copy(self)
        back.start, back.end, back.inverse = self.end, self.start, not self.inverse
        return back

    def skipped(self) -> "Shift":
        """A null shift that keeps the latitude and the height, rather than the place in ECEF."""
        leg = copy(self)
        leg._skipped = leg.keeps_height = True
        return leg

    def add_to(self, assembly: Assembly) -> None:
        if isinstance(self.shift, GridShift):
            assembly.to_geodetic()
            self.shift._add_to(assembly.chain, "inverse" if self.inverse else "forward")
        elif not self._skipped:
            assembly.to_ecef()
            if not self.is_null:
                self.shift._add_to(assembly.chain, "exact" if self.inverse else "forward")
        assembly.ellipsoid = self.end.ellipsoid

    def definitions(self) -> list[Definition]:
        if self.planners != [CATALOGUE] or isinstance(self.shift, GridShift):
            return []
        if self._skipped:
            return [Definition()]
        helmert = Definition([] if self.is_null else [_as_proj_step(self.shift)])
        middle = helmert.inverse() if self.inverse else helmert
        there, back = cart(self.start.ellipsoid), f"+inv {cart(self.end.ellipsoid)}"
        return [Definition([there, *middle.steps, back])]

    def describe(self) -> list[str]:
        published = [f"EPSG:{self._code}"] if self._code else []
        if self.is_null:
            details = ["taken as the same", *published]
        else:
            details = [self._kind(), *published]
            if self.inverse:
                details[-1] += " inverted"
        if isinstance(self.shift, GridShift):
            details.append("which leaves the height unchanged")
        details.append(describe_accuracy(self.accuracy))
        return [f"shift {self.start.name} to {self.end.name}: {', '.join(details)}"]

    def _kind(self) -> str:
        if isinstance(self.shift, GridShift):
            return f"grid {os.path.basename(self.shift.path)}"
        return "Helmert with rates" if self.needs_epoch else "Helmert"

    def limits(self) -> dict[Area, str]:
        code = f" (EPSG:{self._code})" if self._code else ""
        name = f"the shift from {self.start.name} to {self.end.name}{code}"
        return {self._box: name} if self._box else {}

    def velocity_shifts(self) -> list[Leg]:
        if isinstance(self.shift, GridShift):
            raise ValueError("a grid shift cannot transform velocities")
        return [self]


def describe_accuracy(accuracy: float | None) -> str:
    return "accuracy " + ("unknown" if accuracy is None else f"{accuracy:g} m")


def _as_proj_step(helmert: Helmert) -> str:
    """For the catalogue's shifts, which all have the position vector convention."""
    if helmert._needs_epoch:  # their rotations are in milliarcseconds
        numbers = {"s": helmert.scale, "ds": helmert.scale_rate, "t_epoch": helmert.reference_epoch}
        for i, axis in enumerate("xyz"):
            numbers[axis], numbers[f"d{axis}"] = helmert.translation[i], helmert.translation_rate[i]
            numbers[f"r{axis}"] = helmert.rotation[i] / _MAS_PER_ARCSECOND
            numbers[f"dr{axis}"] = helmert.rotation_rate[i] / _MAS_PER_ARCSECOND
        name = "helmert +convention=position_vector"
    else:  # PROJ inverts a Helmert only roughly, and an affine map exactly, as we do
        rx, ry, rz = np.radians(np.array(helmert.rotation) / 3600)
        matrix = (1 + helmert.scale / 1e6) * np.array([(1, -rz, ry), (rz, 1, -rx), (-ry, rx, 1)])
        numbers = dict(zip(("xoff", "yoff", "zoff"), helmert.translation, strict=True))
        numbers |= {f"s{i + 1}{j + 1}": float(entry) for (i, j), entry in np.ndenumerate(matrix)}
        name = "affine"
    return " ".join([f"+proj={name}", *(f"+{key}={value!r}" for key, value in numbers.items())])
