"""Where a surface of zero height is read, be it a geoid or a vertical system of PROJ's.

Such a surface is given by its height above the ellipsoid of a geocentric datum. That must not be
taken from a height above Bessel's, say, which lies 50 m higher in Switzerland. So the surface is
read where the point is on such a datum: at one end of the route, or else on a detour to WGS 84.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._core.boxes import middle
from ..._ellipsoid import WGS84
from ..._operations.ecef.geocentric import geodetic_to_ecef
from ..catalogue import built_in
from ..datums import DATUMS
from ..legs.assembly import Settings
from ..legs.coordinates import Reading, Writing, geodetic
from ..legs.heights import carrying_height
from ..legs.leg import Route
from ..proj_system import ProjSystem, base_of
from ..system import CoordinateSystem
from .positions import plan_positions
from .request import Request, shared_place

_GEOCENTRIC = 5.0  # metres from WGS 84. NAD83 is 2.2 m off, and the old datums 50 m or more
_ANY_EPOCH = 2010.0


class Station(NamedTuple):
    """A system in which a surface can be read."""

    way: Route  # from an end of the route to that system
    at_other_end: bool  # whether that is the end opposite to the surface's own

    @staticmethod
    def at_other(end: CoordinateSystem) -> "Station":
        return Station(Route.staying(out_of_ecef(end).target), at_other_end=True)

    @property
    def system(self) -> CoordinateSystem:
        return self.way.target

    def visit(self, reading: Route) -> Route:
        """From the end to the station, the reading there, and back with the new height."""
        return Route.through(self.way, reading, carrying_height(self.way.reversed()))


def stations(
    own: CoordinateSystem, other: CoordinateSystem | None, request: Request
) -> Iterator[Station]:
    """The likeliest first. `other` is the opposite end, if its height is free to be read."""
    if is_geocentric(own, request):
        yield Station(Route.staying(own), at_other_end=False)
    if other is not None and is_geocentric(other, request):
        yield Station.at_other(other)
    way = plan_positions(own, built_in("WGS 84"), request._replace(shift=None))
    yield Station(way, at_other_end=False)


def out_of_ecef(system: CoordinateSystem) -> Route:
    """To a system whose third coordinate is a height, since x, y and z keep none apart."""
    if not system.geocentric:
        return Route.staying(system)
    if isinstance(system, ProjSystem):
        twin: CoordinateSystem = base_of(system)
    elif system.datum in DATUMS.values():
        twin = built_in(system.datum.name)
    else:
        twin = geodetic(system.datum)
    return Route.through(Reading(system), Writing(twin))


def is_geocentric(system: CoordinateSystem, request: Request) -> bool:
    """A few datums are on GRS 80 and yet far from the centre, such as Greece's."""
    ellipsoid = system.datum.ellipsoid
    if abs(ellipsoid.a - WGS84.a) + abs(ellipsoid.b - WGS84.b) > _GEOCENTRIC:
        return False
    if system.datum in DATUMS.values():
        return True
    place = shared_place(system)
    try:
        there = plan_positions(built_in("WGS 84"), system, Request(request.planner, place=place))
    except ValueError:  # nothing ties it to WGS 84
        return True
    route = Route.through(there, Reading(system), Writing(geodetic(system.datum)))
    start, moved = (*middle(place), 0.0), [np.empty(()) for _ in range(3)]
    conversion = route.branch(Settings("deg", with_epoch=True))
    conversion.run_range((*map(np.array, (*start, _ANY_EPOCH)), *moved), 0, 1, False)
    lat, lon, h = map(float, moved)
    distance = math.dist(geodetic_to_ecef(*start), geodetic_to_ecef(lat, lon, h))
    return not distance > _GEOCENTRIC  # NaN, for a point that fails, proves nothing
