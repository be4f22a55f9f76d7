"""Routes by way of a third datum, for where PROJ has only a ballpark shift between two."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

from ..._core.boxes import overlap, share
from ..catalogue import built_in
from ..legs.leg import Caution, Route
from ..proj_system import proj_twin
from ..system import CoordinateSystem
from .offers import Offers
from .request import Request

# The direct route between two systems, unless it is a ballpark one or there is none.
Direct = Callable[[CoordinateSystem, CoordinateSystem], Route | None]

_FIXED_HUBS = (("WGS 84",), ("ETRS89",))
# These need an epoch. PROJ itself finds the way from either of these ITRFs to any other.
_MOVING_HUBS = (("ITRF2020",), ("ITRF2014",), ("WGS 84", "ITRF2020"), ("ITRF2020", "WGS 84"))


def avoiding_ballpark(
    source: CoordinateSystem,
    target: CoordinateSystem,
    offers: Offers,
    request: Request,
    direct: Direct,
) -> Route:
    """`offers` are PROJ's between the two systems, and a ballpark shift is among them."""
    if offers.real:
        return _narrowing(source, target, offers, request, direct)
    found = _through((*_FIXED_HUBS, *_MOVING_HUBS), source, target, request, direct)
    routes = list(found.values())
    usable = [route for route in routes if request.with_epoch or not route.needs_epoch]
    if not usable:
        remedy = "With epoch=, there is a real one" if routes else None
        return Route(source, [offers.for_positions(remedy)], target)
    best = _best(usable, request)
    cautions = offers.cautions_for(best)
    if best is not _best(routes, request):
        cautions.append(
            f"from {source.name} to {target.name}, a less accurate route stands in for one that "
            "needs epoch=, the decimal year at which the coordinates hold"
        )
    return Route.through(best, Caution(target, *cautions))


def _narrowing(
    source: CoordinateSystem,
    target: CoordinateSystem,
    offers: Offers,
    request: Request,
    direct: Direct,
) -> Route:
    """Where real operations leave a part of the place out, a route through a hub may reach it."""
    ends_on_hub = any(proj_twin(end)._crs.is_on_wgs84 for end in (source, target))
    if offers.cover < 1 and not ends_on_hub:
        areas = [candidate.area for candidate in offers.real]
        for name, route in _through(_FIXED_HUBS, source, target, request, direct).items():
            if not route.needs_epoch and share([*areas, *route.area], request.place) > offers.cover:
                return Route(source, [offers.before_detour(name, route)], target)
    return Route(source, [offers.for_positions()], target)


def _through(
    ways: Sequence[Sequence[str]],
    source: CoordinateSystem,
    target: CoordinateSystem,
    request: Request,
    direct: Direct,
) -> dict[str, Route]:
    """Each way is the hubs to pass. Gives the routes that hold somewhere in the place."""
    routes: dict[str, Route] = {}
    direct = cache(direct)
    for way in ways:
        is_covered = any(share(route.area, request.place) == 1 for route in routes.values())
        hubs = [built_in(name) for name in way]
        if is_covered and len(way) > 1:  # two hubs are tried only while a part is not reached
            continue
        if not all(_may_help(hub, source, target, request) for hub in hubs):
            continue
        route = Route.staying(source)
        for start, end in pairwise([source, *hubs, target]):
            leg = direct(start, end)
            if leg is None or not overlap(overlap(route.area, leg.area), request.place):
                break
            route = Route.through(route, leg)
        else:
            routes[" and ".join(way)] = route
    return routes


def _may_help(
    hub: CoordinateSystem, source: CoordinateSystem, target: CoordinateSystem, request: Request
) -> bool:
    if hub.area and not overlap([hub.area], request.place):
        return False
    return not any(
        proj_twin(hub)._crs.shares_datum(proj_twin(end)._crs) for end in (source, target)
    )


def _best(routes: list[Route], request: Request) -> Route:
    """The most accurate of those that cover the most of the place."""
    covers = [round(share(route.area, request.place), 1) for route in routes]
    widest = [route for route, cover in zip(routes, covers, strict=True) if cover == max(covers)]
    return min(widest, key=lambda route: math.inf if route.accuracy is None else route.accuracy)
