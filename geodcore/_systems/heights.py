"""Heights above a geoid at either end of a route.

A geoid's undulations count from the ellipsoid of a geocentric datum. They must not be taken from a
height above Bessel's, say, which lies 50 m higher in Switzerland. So each geoid is read where the
point is on such a datum: at one end of the route, or else on a detour to WGS 84.
"""

import math
import warnings
from collections.abc import Sequence
from typing import NamedTuple

from .._core.chain import Chain
from .._core.conversion import Conversion
from .._core.nesting import Addresses, Nesting, branch
from .._core.steps import Step
from .._ellipsoid import WGS84
from .._operations.ecef.geocentric import geodetic_to_ecef
from .._operations.grids.geoid import Geoid
from .areas import half_width
from .catalogue import find_system
from .datums import DATUMS
from .routes import Route, Router
from .system import CoordinateSystem

_GEOCENTRIC = 5.0  # metres from WGS 84. NAD83 is 2.2 m off, and the old datums 50 m or more


class Gauge(NamedTuple):
    """Reads the height above a geoid off the coordinates at one end of a route."""

    geoid: Geoid
    at_source: bool
    to_datum: Route  # from that end to latitude, longitude and height on the geoid's datum

    def steps(self, count: int) -> list[Step]:
        chain = Chain()
        chain.steps += self.to_datum.positions(count).steps
        chain.read_position(self.to_datum.unit or "deg")
        self.geoid._add_to(chain, "above_geoid")
        return chain.steps


class Heights(NamedTuple):
    source: Gauge | None = None
    target: Gauge | None = None

    @property
    def needs_epoch(self) -> bool:
        return any(gauge.to_datum.needs_epoch for gauge in self if gauge)

    def reversed(self) -> "Heights":
        return Heights(*(g and g._replace(at_source=not g.at_source) for g in self[::-1]))

    def around(self, conversion: Conversion) -> Conversion:
        """The conversion of ellipsoidal heights, made one of heights above the geoids."""
        if not any(self):
            return conversion
        inputs, outputs = list(conversion.inputs), list(conversion.outputs)
        steps, count = list(conversion.steps), len(inputs)
        if gauge := self.target:
            outputs[2] = outputs[2]._replace(name="H")
            before, beside = ([], steps) if gauge.at_source else (steps, [])
            steps = [*before, _detour("measure", [gauge.steps(count), beside], count)]
        if gauge := self.source:
            inputs[2] = inputs[2]._replace(name="H")
            reading = [*(() if gauge.at_source else conversion.steps), *gauge.steps(count)]
            exact = gauge.at_source and gauge.to_datum.source.datum == gauge.to_datum.target.datum
            steps.insert(0, _detour("solve", [reading], count, rounds=1 if exact else 2))
        return Nesting(steps, inputs, outputs)


def _detour(kernel: str, parts: Sequence[Sequence[Step]], count: int, rounds: int = 0) -> Step:
    table = Addresses.of([branch(steps, count) for steps in parts])
    return Step(f"detour.{kernel}", {"rounds": rounds}, "", {"pipelines": table})


def gauge(geoid: Geoid, route: Route, router: Router, *, for_source: bool) -> Gauge:
    ends = [(for_source, route.source if for_source else route.target)]
    ends.append((not for_source, route.target if for_source else route.source))
    own = ends[0][1]
    if not _has_plain_height(own) or own.geocentric:
        height = "x, y and z" if own.geocentric else "a height of its own kind"
        argument = "source_geoid" if for_source else "target_geoid"
        raise ValueError(f"{argument} does not apply to {own.name}, which has {height}")
    if geoid.model == "EGM96":
        ends.sort(key=lambda end: end[1].datum != DATUMS["WGS 84"])
    for at_source, system in ends:
        if _has_plain_height(system) and _is_geocentric(system, router):
            geodetic = CoordinateSystem(system.datum.name, system.datum)
            return Gauge(geoid, at_source, router.journey(system, [], geodetic))
    return Gauge(geoid, for_source, router.between(own, find_system("datum", "WGS 84")))


def _has_plain_height(system: CoordinateSystem) -> bool:
    return system._ports(None)[2].name in ("h", "z") and system._metres[2] == 1


def _is_geocentric(system: CoordinateSystem, router: Router) -> bool:
    """A few datums are on GRS 80 and yet far from the centre, such as Greece's."""
    ellipsoid = system.datum.ellipsoid
    if abs(ellipsoid.a - WGS84.a) + abs(ellipsoid.b - WGS84.b) > _GEOCENTRIC:
        return False
    if system.datum in DATUMS.values():
        return True
    south, north, west, east = system.area or (0.0, 0.0, 0.0, 0.0)
    middle = (south + north) / 2, west + half_width(west, east), 0.0
    router = router._replace(unit="deg")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            there = router.between(find_system("datum", "WGS 84"), system)
            back = router.journey(system, [], CoordinateSystem("", system.datum))
            moved = back.positions(3).run(
                there.positions(4).run((*middle, 2010.0), None, 1), None, 1
            )
    except ValueError:  # nothing ties it to WGS 84
        return True
    return not math.dist(geodetic_to_ecef(*middle), geodetic_to_ecef(*moved)) > _GEOCENTRIC
