"""Decides who plans the way between two systems: the catalogue, PROJ, or each a part."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from .._core.conversion import Conversion
from .._core.errors import UnsupportedError
from .._core.nesting import Nesting
from .._core.warning import AccuracyWarning, warn
from .._operations.grids.shift import GridShift
from .._operations.shifts.helmert import Helmert
from .assembly import Journey
from .catalogue import find_system
from .datums import DATUMS, Leg, route
from .headers import check_header
from .plan import Plan, plan
from .planned import PlannedSystem, as_planned, code_of
from .system import CoordinateSystem

PLANNERS = ("auto", "catalogue", "proj")

_NO_SWISS_GRID = (
    "without the CHENyx06 grid, LV03 to LV95 is good to a metre or two only. Get CHENYX06a.gsb "
    "from swisstopo or from Debian's proj-data package, and transform from LV03 to LV95 with it "
    "as the shift: shift=GridShift(path), or --grid on the command line"
)


class Relay(NamedTuple):
    """From a system of the caller's own to one of PROJ's, or back, by way of the catalogue."""

    first: Journey | Plan
    second: Journey | Plan

    @property
    def source(self) -> CoordinateSystem:
        return self.first.source

    @property
    def target(self) -> CoordinateSystem:
        return self.second.target

    @property
    def unit(self) -> str | None:
        return self.first.unit

    @property
    def needs_epoch(self) -> bool:
        return self.first.needs_epoch or self.second.needs_epoch

    @property
    def accuracy(self) -> float | None:
        first, second = self.first.accuracy, self.second.accuracy
        return None if first is None or second is None else round(first + second, 9)

    def reversed(self) -> "Relay":
        return Relay(self.second.reversed(), self.first.reversed())

    def positions(self, count: int) -> Conversion:
        first, second = self.first.positions(count), self.second.positions(count)
        return Nesting(first.steps + second.steps, first.inputs, second.outputs)

    def velocities(self) -> Conversion:
        return (self.first if isinstance(self.first, Plan) else self.second).velocities()


Route: TypeAlias = Journey | Plan | Relay


class Router(NamedTuple):
    planner: str
    unit: str | None
    method: str
    folders: Sequence[str]

    def between(
        self,
        source: CoordinateSystem,
        target: CoordinateSystem,
        shift: Helmert | GridShift | None = None,
    ) -> Route:
        if shift is not None:
            return self.journey(source, [Leg(source.datum, target.datum, shift, None)], target)
        planned = isinstance(source, PlannedSystem) or isinstance(target, PlannedSystem)
        if planned and self.planner == "catalogue":
            raise ValueError(f"{source.name} and {target.name} are not both in the catalogue")
        if not planned and self.planner != "proj":
            return self._by_catalogue(source, target)
        start, end = as_planned(source), as_planned(target)
        if start and end:
            return plan(start, end, self.unit, self.method, self.folders)
        if not (start or end) or source.datum == target.datum:
            return self._by_catalogue(source, target)
        own = target if start else source
        hub = find_system("datum", own.datum.name if own.datum in DATUMS.values() else "WGS 84")
        stop = PlannedSystem(code_of(hub))
        if start:
            first = plan(start, stop, self.unit, self.method, self.folders)
            return Relay(first, self._by_catalogue(hub, target))
        assert end
        second = plan(stop, end, self.unit, self.method, self.folders)
        return Relay(self._by_catalogue(source, hub), second)

    def journey(
        self, source: CoordinateSystem, legs: Sequence[Leg], target: CoordinateSystem
    ) -> Journey:
        for system in (source, target):
            if system._vertical or system._ports(None)[2][::2] not in (("h", "m"), ("z", "m")):
                raise UnsupportedError(
                    f"a shift or a system of your own needs ellipsoidal heights in metres, unlike "
                    f"those of {system.name}. Use its horizontal system, with a geoid if need be"
                )
        for leg in legs:
            check_header(leg.reversed() if leg.inverse else leg, source, target)
        return Journey(source, legs, target, self.unit, self.method)

    def _by_catalogue(self, source: CoordinateSystem, target: CoordinateSystem) -> Journey:
        legs = route(source.datum, target.datum)
        if {source.datum.name, target.datum.name} == {"CH1903", "CH1903+"}:
            warn(AccuracyWarning(_NO_SWISS_GRID))
        return self.journey(source, legs, target)
