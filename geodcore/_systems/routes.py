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
_EGM96, _ABOVE_EGM96 = "EGM96 height", "EPSG:9707"

_NO_SWISS_GRID = (
    "without the CHENyx06 grid, LV03 to LV95 is good to a metre or two only. Get CHENYX06a.gsb "
    "from swisstopo or from Debian's proj-data package, and transform from LV03 to LV95 with it "
    "as the shift: shift=GridShift(path), or --grid on the command line"
)


class Relay(NamedTuple):
    """Two routes that meet in a geodetic system."""

    first: "Route"
    second: "Route"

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
        return (self.second if isinstance(self.first, Journey) else self.first).velocities()


Route: TypeAlias = Journey | Plan | Relay


def parts_of(route: Route) -> list[Journey | Plan]:
    return [p for half in route for p in parts_of(half)] if isinstance(route, Relay) else [route]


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
            return self._by_proj(start, end)
        if not (start or end) or source.datum == target.datum:
            return self._by_catalogue(source, target)
        own = target if start else source
        hub = find_system("datum", own.datum.name if own.datum in DATUMS.values() else "WGS 84")
        stop = PlannedSystem(code_of(hub))
        if start:
            return Relay(self._by_proj(start, stop), self._by_catalogue(hub, target))
        assert end
        return Relay(self._by_catalogue(source, hub), self._by_proj(stop, end))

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

    def _by_proj(self, source: PlannedSystem, target: PlannedSystem) -> Plan | Relay:
        def planned(start: PlannedSystem, end: PlannedSystem) -> Plan:
            return plan(start, end, self.unit, self.method, self.folders)

        parts = [direct := planned(source, target)]
        if direct.ballpark and direct.losses and _EGM96 in (source._vertical, target._vertical):
            # With EGM96 among its own grids, PROJ would search again and find a real shift.
            hub = PlannedSystem(_ABOVE_EGM96)
            halves = [planned(source, hub), planned(hub, target)]
            parts = parts if any(half.ballpark for half in halves) else halves
        for part in parts:
            part.warn()
        return Relay(*parts) if len(parts) > 1 else direct

    def _by_catalogue(self, source: CoordinateSystem, target: CoordinateSystem) -> Journey:
        legs = route(source.datum, target.datum)
        if {source.datum.name, target.datum.name} == {"CH1903", "CH1903+"}:
            warn(AccuracyWarning(_NO_SWISS_GRID))
        return self.journey(source, legs, target)
