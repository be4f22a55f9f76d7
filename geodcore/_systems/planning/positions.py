"""Plans the legs that move the position: by a caller's shift, by the catalogue, or by PROJ."""

from functools import partial

from ..._proj.lookup import extensions
from ..catalogue import built_in
from ..datums import DATUMS
from ..legs.leg import Route
from ..proj_system import ProjSystem, as_proj, proj_twin
from ..system import CoordinateSystem
from .built_in import by_catalogue, by_own_shift
from .hubs import avoiding_ballpark
from .offers import Offers
from .request import Request


def plan_positions(source: CoordinateSystem, target: CoordinateSystem, request: Request) -> Route:
    """Between two systems whose heights are in metres above the ellipsoid."""
    if request.shift is not None:
        return by_own_shift(source, target, request)
    if _is_built_in(source, target, request):
        return by_catalogue(source, target, request)
    start, end = as_proj(source), as_proj(target)
    if start and end:
        return _by_proj(source, target, request)
    # One end at least is a system of the caller's own, which PROJ does not know.
    if not (start or end) or source.datum == target.datum:
        return by_catalogue(source, target, request)
    if start is None:
        stop = _meeting_place(source)
        return Route.through(by_catalogue(source, stop, request), _by_proj(stop, target, request))
    stop = _meeting_place(target)
    return Route.through(_by_proj(source, stop, request), by_catalogue(stop, target, request))


def _is_built_in(source: CoordinateSystem, target: CoordinateSystem, request: Request) -> bool:
    if isinstance(source, ProjSystem) or isinstance(target, ProjSystem):
        if request.planner == "catalogue":
            raise ValueError(f"{source.name} and {target.name} are not both in the catalogue")
        return False
    return request.planner != "proj"


def _meeting_place(own: CoordinateSystem) -> CoordinateSystem:
    """The nearest system to a caller's own that both the catalogue and PROJ have."""
    return built_in(own.datum.name if own.datum in DATUMS.values() else "WGS 84")


def _by_proj(source: CoordinateSystem, target: CoordinateSystem, request: Request) -> Route:
    """Between two systems that PROJ knows."""
    start, end = proj_twin(source), proj_twin(target)
    if plain := _instead_of_string(start, end):
        return Route.through(_directly(start, plain, request), _by_proj(plain, target, request))
    if plain := _instead_of_string(end, start):
        return Route.through(_by_proj(source, plain, request), _directly(plain, end, request))
    offers = Offers(start, end, request)
    has_ballpark = len(offers.real) < len(offers.runnable)
    if has_ballpark and start._crs.is_named and end._crs.is_named:
        return avoiding_ballpark(source, target, offers, request, partial(_real, request=request))
    return Route(source, [offers.for_positions()], target)


def _directly(source: ProjSystem, target: ProjSystem, request: Request) -> Route:
    return Route.through(Offers(source, target, request).for_positions())


def _instead_of_string(system: ProjSystem, other: ProjSystem) -> ProjSystem | None:
    """The plain system to shift from or to, where PROJ would run a string and no datum shift."""
    text = system._crs.own_string
    if not text or system._crs.shares_datum(other._crs):
        return None
    return ProjSystem(extensions.on_same_datum(text))


def _real(source: CoordinateSystem, target: CoordinateSystem, request: Request) -> Route | None:
    """The direct route, unless it is a ballpark one or there is none."""
    if _is_built_in(source, target, request):
        return by_catalogue(source, target, request)
    try:
        offers = Offers(proj_twin(source), proj_twin(target), request)
    except ValueError:
        return None
    return Route(source, [offers.for_positions()], target) if offers.real else None
