"""Plans the legs that change the height, around those that move the position.

An end's height counts from the ellipsoid, or from a surface: a caller's geoid, or that of a
vertical system. Where PROJ has operations from the one kind of height to the other, they give the
height. Otherwise each surface is tied to the ellipsoid by a gauge. Either way, the position comes
from the legs that were planned without heights.
"""

from collections.abc import Iterator
from enum import Enum, auto

from ..._core.boxes import share
from ..._core.errors import UnsupportedError
from ..._operations.grids.finding import MissingGrid
from ..._proj.lookup.candidates import shifts_position
from ..datums import DATUMS
from ..legs.heights import Apart, carrying_height
from ..legs.leg import CATALOGUE, Caution, Route
from ..proj_system import ProjSystem, as_proj, base_of, with_vertical
from .gauges import gauge_for
from .height_search import HeightSearch, in_metres, on_base
from .offers import Offers
from .request import End, Request
from .stations import is_geocentric, out_of_ecef


class _Span(Enum):
    """Where on the route PROJ's operations change the height."""

    WHOLE_WAY = auto()
    AT_SOURCE = auto()
    AT_TARGET = auto()


def plan_heights(moves: Route, source: End, target: End, request: Request) -> Route:
    """`moves` lead between the ends' horizontal parts. The result's heights are in metres."""
    for end in (source, target):
        _check_geoid(end)
    if source.is_ellipsoidal and target.is_ellipsoidal:
        return moves
    unused = Caution(moves.target, *source.unused_geoid(), *target.unused_geoid())
    first, second = source.compound, target.compound
    if first and second and first._crs.shares_vertical_datum(second._crs):
        return Route.through(carrying_height(moves), unused)

    if moves.planners and CATALOGUE not in moves.planners:  # a detour has the route's own planner
        request = request._replace(planner="proj")
    search = HeightSearch(source, target, request)
    best = search.best(_attempts(moves, source, target, request))
    if best is None:
        return _by_gauges(moves, source, target, search)
    offers, span = best
    direct = Route.through(_by_operations(moves, offers, span), unused)
    if offers.is_complete:
        return direct
    try:
        gauged = _by_gauges(moves, source, target, search)
    except (MissingGrid, UnsupportedError):
        return direct
    return max(direct, gauged, key=lambda route: share(route.area, request.place))


def _check_geoid(end: End) -> None:
    if end.geoid and (end.system.geocentric or (end.compound and end.compound._is_above_egm96)):
        height = "x, y and z" if end.system.geocentric else "a height of its own kind"
        raise ValueError(f"{end.argument} does not apply to {end.system.name}, which has {height}")


def _attempts(
    moves: Route, source: End, target: End, request: Request
) -> Iterator[tuple[ProjSystem, ProjSystem, _Span]]:
    if _proj_may_plan_whole_way(moves, source, target, request):
        start, finish = (as_proj(out_of_ecef(end.system).target) for end in (source, target))
        if start and finish:
            yield start, finish, _Span.WHOLE_WAY
    if source.compound and target.compound:
        for end, span in ((source.compound, _Span.AT_SOURCE), (target.compound, _Span.AT_TARGET)):
            base = base_of(end)
            yield with_vertical(base, source.compound), with_vertical(base, target.compound), span


def _proj_may_plan_whole_way(moves: Route, source: End, target: End, request: Request) -> bool:
    systems = source.system, target.system
    is_string = any(isinstance(s, ProjSystem) and s._crs.own_string for s in systems)
    if request.shift is not None or is_string:
        return False
    if source.compound and target.compound:
        return True
    surface, other = (target, source) if source.is_ellipsoidal else (source, target)
    if not (surface.compound and other.is_ellipsoidal):
        return False
    if surface.compound._is_above_egm96 and _suits_egm96(moves):
        return False
    return is_geocentric(other.system._horizontal, request)


def _suits_egm96(moves: Route) -> bool:
    """Whether a gauge on this route reads EGM96 as well as PROJ's way through WGS 84 would.

    That way is of use only between two ends of PROJ's that are not on WGS 84, and only if it cannot
    contradict a shift of the route's own.
    """
    ends = moves.source, moves.target
    on_wgs84 = any(end.datum == DATUMS["WGS 84"] for end in ends)
    return on_wgs84 or not moves.keeps_height or not any(isinstance(e, ProjSystem) for e in ends)


def _by_operations(moves: Route, offers: Offers, span: _Span) -> Route:
    if span is _Span.WHOLE_WAY:
        before, after = out_of_ecef(moves.source), out_of_ecef(moves.target)
        if _may_give_position_too(offers, moves):
            return Route.through(before, in_metres(offers), after.reversed())
        both = Apart(Route.through(before.reversed(), moves, after), in_metres(offers))
        return Route.through(before, both, after.reversed())
    system = moves.source if span is _Span.AT_SOURCE else moves.target
    change = Apart(Route.staying(system), on_base(system, offers))
    if span is _Span.AT_SOURCE:
        return Route.through(change, carrying_height(moves))
    return Route.through(carrying_height(moves), change)


def _may_give_position_too(offers: Offers, moves: Route) -> bool:
    """If EPSG defines one operation for both, or if there is no shift to tell the two apart."""
    if all(candidate.is_for_position_too for candidate in offers.runnable):
        return True
    texts = [definition.text for definition in moves.definitions()]
    if not (texts and moves.keeps_height):
        return False
    return not any(map(shifts_position, [*texts, *(each.text for each in offers.runnable)]))


def _by_gauges(moves: Route, source: End, target: End, search: HeightSearch) -> Route:
    if source.is_ellipsoidal:
        return gauge_for(target, moves.source, search).after(moves)
    first = gauge_for(source, moves.target, search)
    if target.is_ellipsoidal:
        return first.after(moves.reversed()).reversed()
    if first.at_other_end:  # then the height is ellipsoidal at the target alone
        return gauge_for(target, None, search).after(first.after(moves.reversed()).reversed())
    to_ellipsoid = first.after(Route.staying(moves.source)).reversed()
    return Route.through(to_ellipsoid, gauge_for(target, moves.source, search).after(moves))
