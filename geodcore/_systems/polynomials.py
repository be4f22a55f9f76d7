"""The box in which polynomials are to serve a Transformer, and the account of what was done."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._core.boxes import WORLD
from .._core.chain import Chain
from .._core.conversion import Conversion
from .._core.nesting import branch
from .._core.steps import H, Port
from .._core.types import Array
from .._core.units import UNITS
from .._operations.ecef.geocentric import add_to_ecef
from .._operations.region.box import Box, UnfitError, image
from .._operations.region.fitting import Fit, Ruler, fit
from .conversions import Exact
from .legs.assembly import Assembly, Settings
from .legs.coordinates import Axes
from .planning.request import shared_place
from .system import CoordinateSystem

LOWEST, HIGHEST = -500.0, 9000.0  # metres: from the Dead Sea to Everest
_FARTHEST = 1e12  # in any unit
_SIDE = np.linspace(-1, 1, 33)


class Outcome(NamedTuple):
    conversion: Conversion
    report: str  # for the description


def approximate(
    way: Exact, tolerance: float, region: Sequence[float] | None, count: int, inverse: bool
) -> Outcome:
    """For so many inputs, in one direction."""
    exact = way.conversions.get(count, inverse)
    start, end = way.source, way.target
    if inverse:
        start, end = end, start
    try:
        if start.geocentric:
            raise UnfitError("x, y and z have no region")
        if region is None:
            box = _shared_area(start, end, exact.inputs[0].unit)
        elif inverse:
            given = _with_heights(_box(region), end)
            box = _around(way.conversions.get(count, False), given)
        else:
            box = _box(region)
        sizes, ruler = _sizes(start, exact.inputs), _ruler(end, exact.outputs)
        found = fit(exact, _with_heights(box, start), sizes, ruler, tolerance)
    except UnfitError as reason:
        return Outcome(exact, f"the exact route, because {reason}")
    return Outcome(found.conversion, _report(found, exact.inputs))


def _report(found: Fit, ports: Sequence[Port]) -> str:
    ranges = ", ".join(
        f"{port.name} {low:.8g} to {high:.8g}"
        for port, low, high in zip(ports, *found.box, strict=False)
    )
    return f"polynomials of degree {found.degree} for {ranges}; largest error {found.error:.1e} m"


def _box(corners: Sequence[float]) -> Box:
    """At height 0."""
    a_min, b_min, a_max, b_max = corners
    if b_min > b_max:
        raise UnfitError("the region crosses the antimeridian")
    if max(map(abs, corners)) > _FARTHEST:
        raise UnfitError("the region is far too large")
    return Box(np.array([a_min, b_min, 0.0]), np.array([a_max, b_max, 0.0]))


def _with_heights(box: Box, system: CoordinateSystem) -> Box:
    lowest, highest = sorted((LOWEST / system._metres_up, HIGHEST / system._metres_up))
    return Box(np.array([*box.low[:H], lowest]), np.array([*box.high[:H], highest]))


def _around(conversion: Conversion, box: Box) -> Box:
    """The box that holds the image of a lattice in this one."""
    points = image(conversion, box.lattice([_SIDE, _SIDE, _SIDE[[0, -1]]]), strays=True)
    return Box(points.min(axis=(1, 2, 3)), points.max(axis=(1, 2, 3)))


def _shared_area(start: CoordinateSystem, end: CoordinateSystem, unit: str) -> Box:
    """In the coordinates of `start`. The unit is that of its first axis."""
    place = shared_place(start, end)
    if place == [WORLD]:
        raise UnfitError("neither system has an area of use short of the world: give a region")
    assembly = Assembly(Settings(None if start.projection else unit), {})
    assembly.chain.read_position("deg")
    start._add_writing(assembly.chain, assembly.settings.unit)
    Axes(start._horizontal, start).add_to(assembly)
    writing = branch(assembly.chain.steps, 3)
    boxes = [
        _around(writing, _box((south, west, north, east))) for south, north, west, east in place
    ]
    lows, highs = zip(*boxes, strict=True)
    return Box(np.min(lows, axis=0), np.max(highs, axis=0))


def _sizes(system: CoordinateSystem, ports: Sequence[Port]) -> Array:
    """The metres in a unit of each axis. For an angle, as many as anywhere."""
    sizes = np.array(system._metres)
    if ports[0].name == "lat":
        ellipsoid = system.datum.ellipsoid
        largest_radius = ellipsoid.a * ellipsoid.a / ellipsoid.b + HIGHEST
        sizes[:2] = largest_radius * UNITS[ports[0].unit].constants["to_radians"]
    return sizes


def _ruler(system: CoordinateSystem, ports: Sequence[Port]) -> Ruler:
    sizes = _sizes(system, ports)
    if system.projection:
        chain = Chain()
        system._add_reading(chain, None)
        add_to_ecef(chain, system.datum.ellipsoid)
        return Ruler(sizes, to_ground=branch(chain.steps, 3))
    return Ruler(sizes) if system.geocentric else Ruler(sizes, unit=UNITS[ports[0].unit])
