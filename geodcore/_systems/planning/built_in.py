"""The catalogue's route between two datums, and the caller's grids where they do better."""

import os
from collections.abc import Sequence

from ..._core.boxes import WORLD
from ..._core.errors import is_installed
from ..._ellipsoid import Ellipsoid
from ..._operations.grids.finding import finder
from ..._proj.lookup.candidates import Candidate
from ..catalogue import built_in
from ..legs.coordinates import Reading, Writing
from ..legs.leg import CATALOGUE, Caution, Leg, Route
from ..legs.shift import Shift
from ..proj_system import proj_twin
from ..system import CoordinateSystem
from .grid_headers import header_cautions
from .offers import Offers, within
from .published_shifts import shifts_between, without_epoch
from .request import Request

_ALIKE = 2e-4  # metres between two minor axes. Those of WGS 84 and GRS 80 are 0.1 mm apart
_NO_EPOCH = (
    "without an epoch, ITRF2020 is taken as WGS 84, which adds 0.9 m to the stated accuracy. "
    "Give the decimal year at which the coordinates hold"
)
_NO_SWISS_GRID = (
    "without the CHENyx06 grid, LV03 to LV95 is good to a metre or two only. Get CHENYX06a.gsb "
    "from swisstopo or from Debian's proj-data package, and transform from LV03 to LV95 with it "
    "as the shift: shift=GridShift(path), or --grid on the command line"
)


def by_catalogue(source: CoordinateSystem, target: CoordinateSystem, request: Request) -> Route:
    shifts, cautions = shifts_between(source.datum, target.datum), []
    lacks_epoch = not request.with_epoch and any(shift.needs_epoch for shift in shifts)
    if lacks_epoch and (shorter := without_epoch(shifts)):
        shifts, cautions = shorter, [_NO_EPOCH]
    shifts = _skipping_null(shifts, source, target)
    legs: Sequence[Leg] = shifts
    if shifts and request.folders and request.planner != "catalogue" and is_installed("pyproj"):
        legs = _with_grids(shifts, request)
    if {source.datum.name, target.datum.name} == {"CH1903", "CH1903+"} and legs == shifts:
        cautions.append(_NO_SWISS_GRID)
    return _route(source, legs, target, [*cautions, *header_cautions(shifts, source, target)])


def by_own_shift(source: CoordinateSystem, target: CoordinateSystem, request: Request) -> Route:
    assert request.shift is not None
    shifts = [Shift(source.datum, target.datum, request.shift, None)]
    shifts = _skipping_null(shifts, source, target)
    return _route(source, shifts, target, header_cautions(shifts, source, target))


def _route(
    source: CoordinateSystem,
    legs: Sequence[Leg],
    target: CoordinateSystem,
    cautions: Sequence[str] = (),
) -> Route:
    ends = [Writing(target), Caution(target, *cautions)] if cautions else [Writing(target)]
    return Route(source, [Reading(source), *legs, *ends], target)


def _skipping_null(
    shifts: list[Shift], source: CoordinateSystem, target: CoordinateSystem
) -> list[Shift]:
    """Like EPSG's null shifts, keep the latitude and the height from WGS 84 to GRS 80."""
    geodetic = not (source.geocentric or target.geocentric)
    alike = _alike(source.datum.ellipsoid, target.datum.ellipsoid)
    if geodetic and alike and all(shift.is_null for shift in shifts):
        return [shift.skipped() for shift in shifts]
    return shifts


def _alike(one: Ellipsoid, other: Ellipsoid) -> bool:
    return one.a == other.a and abs(one.b - other.b) < _ALIKE


def _with_grids(shifts: Sequence[Shift], request: Request) -> list[Leg]:
    """The longest stretch of shifts that a grid does better is given to it, and so on."""
    for length in range(len(shifts), 0, -1):
        for start in range(len(shifts) - length + 1):
            before, after = shifts[:start], shifts[start + length :]
            if better := _by_grids(shifts[start : start + length], request):
                return [*_with_grids(before, request), *better, *_with_grids(after, request)]
    return list(shifts)


def _by_grids(shifts: Sequence[Shift], request: Request) -> list[Leg]:
    """Legs that use the grids where they reach, and these shifts elsewhere. Empty if none does."""
    if not all(shift.planners for shift in shifts):  # a caller's own shift stays
        return []
    start, end = built_in(shifts[0].start.name), built_in(shifts[-1].end.name)
    plain = _route(start, shifts, end)
    find, is_near = finder(request.folders), within(request)

    def is_better(candidate: Candidate) -> bool:
        folders = {os.path.dirname(find(name) or "") for name in candidate.grids}
        if folders.isdisjoint(request.folders) or not is_near(candidate):
            return False
        return candidate.accuracy is not None and candidate.accuracy < (plain.accuracy or 0.0)

    offers = Offers(proj_twin(start), proj_twin(end), request, is_better)
    if not (offers.runnable or offers.passed_over):
        return []
    name = f"the route of {CATALOGUE} from {start.name} to {end.name}"
    choice = offers.before(Candidate(name, "", plain.accuracy, WORLD, ""), plain)
    return [Writing(start), choice, Reading(end)]
