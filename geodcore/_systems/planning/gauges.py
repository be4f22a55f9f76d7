"""Ties one end's surface of zero height to the ellipsoid: a geoid, or a vertical system."""

from collections.abc import Iterator
from typing import NamedTuple

from ..._operations.grids.geoid import Geoid, as_geoid
from ..datums import DATUMS
from ..legs.coordinates import Reading, Writing
from ..legs.heights import EGM96_FILE, Apart, ToGeoid, Undulation, carrying_height
from ..legs.leg import Caution, Route
from ..proj_system import ProjSystem, as_proj, base_of, with_vertical
from ..system import CoordinateSystem
from .height_search import HeightSearch, on_base
from .request import End
from .stations import Station, out_of_ecef, stations

_EGM96_ACCURACY = 1.0  # metres, by EPSG:10084


class Gauge(NamedTuple):
    """Takes a height from the ellipsoid to the surface, and leaves the point where it is."""

    route: Route
    at_other_end: bool  # whether it works at the end opposite to the surface's own
    kind: type[Apart]

    def after(self, moves: Route) -> Route:
        """`moves`, with the height at their target above the surface."""
        if not self.at_other_end:
            return Route.through(moves, self.kind(Route.staying(moves.target), self.route))
        if moves.keeps_height:
            return Route.through(self.kind(Route.staying(moves.source), self.route), moves)
        lead = out_of_ecef(moves.source)
        moves = Route.through(lead.reversed(), moves)
        heights = Route.through(self.route, carrying_height(moves))
        return Route.through(lead, self.kind(moves, heights))

    def warning(self, *cautions: str) -> "Gauge":
        return self._replace(route=Route.through(self.route, Caution(self.route.target, *cautions)))


def gauge_for(end: End, other: CoordinateSystem | None, search: HeightSearch) -> Gauge:
    """`other` is the opposite end's horizontal system, if the surface may be read there."""
    own, compound = end.system._horizontal, end.compound
    if compound is None:
        assert end.geoid
        return _of_callers_geoid(end.geoid, own, other, search)
    if compound._is_above_egm96:
        station = _station_for_egm96(own, other, search)
        geoid = as_geoid(EGM96_FILE, search.request.folders)
        return _of_geoid(geoid, station, _EGM96_ACCURACY, Apart)
    best = search.best(_attempts(compound, other, search), ballpark_too=True)
    if end.geoid and not (best and best[0].is_complete):
        return _of_callers_geoid(end.geoid, own, other, search).warning(_stands_in(end))
    if best is None:
        raise search.impasse(end)
    offers, station = best
    gauge = Gauge(station.visit(on_base(station.system, offers)), station.at_other_end, Apart)
    return gauge.warning(*end.unused_geoid())


def _attempts(
    compound: ProjSystem, other: CoordinateSystem | None, search: HeightSearch
) -> Iterator[tuple[ProjSystem, ProjSystem, Station]]:
    for station in stations(compound._horizontal, other, search.request):
        if known := as_proj(station.system):
            base = base_of(known)
            yield base, with_vertical(base, compound), station


def _of_callers_geoid(
    geoid: Geoid, own: CoordinateSystem, other: CoordinateSystem | None, search: HeightSearch
) -> Gauge:
    if geoid.model == "EGM96":
        station = _station_for_egm96(own, other, search)
    else:
        station = next(stations(own, other, search.request))
    return _of_geoid(geoid, station, 0.0, ToGeoid)


def _of_geoid(geoid: Geoid, station: Station, accuracy: float, kind: type[Apart]) -> Gauge:
    system = station.system
    reading = Route.through(Reading(system), Undulation(system, geoid, accuracy), Writing(system))
    return Gauge(station.visit(reading), station.at_other_end, kind)


def _station_for_egm96(
    own: CoordinateSystem, other: CoordinateSystem | None, search: HeightSearch
) -> Station:
    """EGM96 is defined on WGS 84. Of two ends on that datum, one with no projection is quicker."""
    wgs84 = DATUMS["WGS 84"]
    if other is not None and other.datum == wgs84:
        is_quicker = own.projection and not (other.projection or other.geocentric)
        if own.datum != wgs84 or is_quicker:
            return Station.at_other(other)
    return next(stations(own, other, search.request))


def _stands_in(end: End) -> str:
    return (
        f"{end.argument}= stands in for {end.system._vertical}, whose own grid is missing. The "
        "heights are above that geoid, and may differ from the official ones by a metre or more"
    )
