"""Turns a source, a route and a target into one list of steps."""

from collections.abc import Sequence
from typing import NamedTuple

from .._core.chain import Chain
from .._core.conversion import Conversion
from .._core.steps import EPOCH, EXTRA, Port
from .._core.warning import AccuracyWarning, warn
from .._ellipsoid import Ellipsoid
from .._operations.ecef.geocentric import add_to_ecef, add_to_geodetic
from .._operations.grids.shift import GridShift
from .._operations.shifts.helmert import Helmert
from .areas import EPOCH_CHECK, Area, flag_strays
from .datums import Leg, without_epoch
from .system import CoordinateSystem

_VELOCITY = ("vx", "vy", "vz")
_NO_EPOCH = (
    "without an epoch, ITRF2020 is taken as WGS 84, which adds 0.9 m to the stated accuracy. "
    "Give the decimal year at which the coordinates hold"
)


class Journey(NamedTuple):
    source: CoordinateSystem
    legs: Sequence[Leg]
    target: CoordinateSystem
    unit: str | None
    method: str

    @property
    def needs_epoch(self) -> bool:
        return without_epoch(self.legs) is None

    @property
    def accuracy(self) -> float | None:
        known = [leg.accuracy for leg in self.legs if leg.accuracy is not None]
        return round(sum(known, 0.0), 9) if len(known) == len(self.legs) else None

    def reversed(self) -> "Journey":
        legs = [leg.reversed() for leg in reversed(self.legs)]
        return Journey(self.target, legs, self.source, self.unit, self.method)

    def positions(self, count: int) -> Conversion:
        """With three inputs, or with an epoch as the fourth."""
        if count == 3 and (legs := without_epoch(self.legs)) not in (None, self.legs):
            warn(AccuracyWarning(_NO_EPOCH))
            return self._replace(legs=legs or ()).positions(count)
        assembly = _Assembly(self, with_epoch=count == 4)
        ellipsoids = self.source.datum.ellipsoid, self.target.datum.ellipsoid
        null = all(isinstance(leg.shift, Helmert) and leg.shift._is_null for leg in self.legs)
        # Like EPSG's null shifts, keep latitude and height from WGS 84 to GRS 80 (0.1 mm apart).
        if not (null and _alike(*ellipsoids)):
            for leg in self.legs:
                assembly.shift(leg)
        assembly.arrive()
        inputs = (*self.source._ports(self.unit), EPOCH)[:count]
        return Conversion(assembly.chain.steps, inputs, self.target._ports(self.unit))

    def velocities(self) -> Conversion:
        if any(isinstance(leg.shift, GridShift) for leg in self.legs):
            raise ValueError("a grid shift cannot transform velocities")
        assembly = _Assembly(self, with_epoch=True)
        assembly.to_ecef()
        assembly.check_areas()
        for kernel in ("velocity.split", "velocity.swap"):
            assembly.chain.add(kernel, {})
            for leg in self.legs:
                assembly.shift(leg)
        assembly.chain.add("velocity.join", {})
        velocity = [Port(name, EXTRA + 1 + i, "m/year") for i, name in enumerate(_VELOCITY)]
        outputs = [Port(name, i, "m/year") for i, name in enumerate(_VELOCITY)]
        inputs = (*self.source._ports(self.unit), *velocity, EPOCH)
        return Conversion(assembly.chain.steps, inputs, outputs)


def _alike(one: Ellipsoid, other: Ellipsoid) -> bool:
    return one.a == other.a and abs(one.b - other.b) < 2e-4


class _Assembly:
    """The steps so far, and whether they leave the point geodetic or in ECEF."""

    def __init__(self, journey: Journey, *, with_epoch: bool) -> None:
        self.journey, self.chain = journey, Chain()
        if with_epoch:
            self.chain.steps.append(EPOCH_CHECK)
        source = journey.source
        self.ellipsoid = source.datum.ellipsoid
        self.in_ecef = source.geocentric
        self.unchecked = _areas(journey)
        if source.projection:
            source.projection._add_inverse(self.chain, source.prime_meridian)
        elif not source.geocentric:
            self.chain.read_position(journey.unit or source.unit, source.prime_meridian)
        if not source.geocentric:
            self.check_areas()

    def shift(self, leg: Leg) -> None:
        if isinstance(leg.shift, GridShift):
            self.to_geodetic()
            leg.shift._add_to(self.chain, "inverse" if leg.inverse else "forward")
        else:
            self.to_ecef()
            if not leg.shift._is_null:
                leg.shift._add_to(self.chain, "exact" if leg.inverse else "forward")
        self.ellipsoid = leg.target.ellipsoid

    def arrive(self) -> None:
        target = self.journey.target
        if target.geocentric:
            self.to_ecef()
            self.check_areas()
            return
        self.ellipsoid = target.datum.ellipsoid
        self.to_geodetic()
        if target.projection:
            target.projection._add_forward(self.chain, target.prime_meridian)
        else:
            self.chain.write_position(self.journey.unit or target.unit, target.prime_meridian)

    def to_ecef(self) -> None:
        if not self.in_ecef:
            add_to_ecef(self.chain, self.ellipsoid)
            self.in_ecef = True

    def to_geodetic(self) -> None:
        if self.in_ecef:
            add_to_geodetic(self.chain, self.ellipsoid, self.journey.method)
            self.in_ecef = False
            self.check_areas()

    def check_areas(self) -> None:
        """Once, where the point is first geodetic: a datum shift is small beside the margins."""
        flag_strays(self.chain, self.unchecked, in_ecef=self.in_ecef)
        self.unchecked = {}


def _areas(journey: Journey) -> dict[Area, str]:
    """The areas of use on a journey, each with the name of the first thing that has it."""
    named = [(system.area, system.name) for system in (journey.source, journey.target)]
    if (
        journey.source.geocentric
        and journey.target.geocentric
        and not any(leg.area or isinstance(leg.shift, GridShift) for leg in journey.legs)
    ):
        return {}  # x, y and z under a Helmert of the caller's need not be near the Earth
    for leg in journey.legs:
        code = f" (EPSG:{leg.code})" if leg.code else ""
        named.append((leg.area, f"the shift from {leg.source.name} to {leg.target.name}{code}"))
    areas: dict[Area, str] = {}
    for area, name in named:
        if area:
            areas.setdefault(area, name)
    return areas
