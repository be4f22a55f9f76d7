"""The Jacobian of a route, and the factors of the map at one of its ends."""

from collections.abc import Sequence
from itertools import dropwhile
from typing import Any

import numpy as np

from .._core.chain import Chain
from .._core.conversion import Conversion
from .._core.steps import H, Port, Step
from .._core.types import Array
from .._operations.derivatives.conversions import End, Jacobian, factors
from .._proj.recipe import WITHOUT_EPOCH
from .areas import flag_strays
from .conversions import Exact
from .system import CoordinateSystem

# East and north on the map, for a unit of each kind of axis.
_HEADINGS = {"easting": (1, 0), "westing": (-1, 0), "northing": (0, 1), "southing": (0, -1)}


def jacobian_of(way: Exact, count: int, inverse: bool) -> Jacobian:
    if not isinstance(inverse, bool | np.bool_):
        raise TypeError(f"inverse must be True or False, not {inverse!r}")
    route = way.conversions.get(count, bool(inverse))
    start, end = way.source, way.target
    if inverse:
        start, end = end, start
    return Jacobian(route, _end(start, route.inputs), _end(end, route.outputs))


def _end(system: CoordinateSystem, ports: Sequence[Port]) -> End:
    above_geoid = bool(system._vertical) or ports[H].name == "H"
    if system.projection or system.geocentric:
        return End(above_geoid=above_geoid)
    return End(ports[0].unit, system.datum.ellipsoid, system._metres_up, above_geoid)


def factors_of(way: Exact, *, needs_epoch: bool) -> Conversion:
    source, target, unit = way.source, way.target, way.unit
    if not (source.projection or target.projection):
        raise ValueError(
            f"factors describe a projection, and neither {source.name} nor {target.name} has one"
        )
    if not target.projection:
        return _factors(source, source._ports(unit), _reading(source, with_area=True), unit)
    if source.geocentric or needs_epoch:
        lacking = "z" if source.geocentric else "an epoch"
        raise ValueError(
            f"a point of {source.name} needs {lacking} to reach {target.name}, and factors take "
            "only two coordinates. Convert it with forward, and ask a Transformer whose source "
            f"and target are both {target.name}"
        )
    route = way.conversions.get(WITHOUT_EPOCH, False)
    if not source.projection:
        alone = _writing(target, route.inputs[0].unit, source.prime_meridian)
        if _moves(route.steps) == _moves(alone):  # the point is on the map's own datum already
            ground = End(route.inputs[0].unit, target.datum.ellipsoid)
            return factors(route.inputs, [], ground, route.steps, _to_metres(target), unit or "deg")
    return _factors(target, route.inputs, _there_and_off_map(route.steps, target), unit)


def _factors(
    system: CoordinateSystem, inputs: Sequence[Port], to_ground: Sequence[Step], unit: str | None
) -> Conversion:
    ground = End("deg", system.datum.ellipsoid)
    onto_map = _writing(system, "deg", system.prime_meridian)
    return factors(inputs, to_ground, ground, onto_map, _to_metres(system), unit or "deg")


def _there_and_off_map(route: Sequence[Step], target: CoordinateSystem) -> list[Step]:
    """To latitude and longitude on the target's datum.

    If the route ends with the map's own kernel, that kernel and its inverse are both left out.
    Beside an edge, the way there and back would lose digits.
    """
    onto_map, off_map = _writing(target, "deg", target.prime_meridian), _reading(target)
    ending = list(dropwhile(lambda step: not step.kernel.endswith("forward"), onto_map))
    rest = list(dropwhile(lambda step: not step.kernel.endswith("inverse"), off_map))[1:]
    # The polar stereographic gives back another kind of latitude than it takes.
    cancels = ending and ending[0].kernel != "stereographic.forward"
    if cancels and _moves(route[-len(ending) :]) == _moves(ending):
        return [*route[: -len(ending)], *rest]
    return [*route, *off_map]


def _reading(system: CoordinateSystem, *, with_area: bool = False) -> list[Step]:
    """To degrees from the system's prime meridian."""
    chain = Chain()
    system._add_reading(chain, None)
    if with_area and system.area:
        flag_strays(chain, {system.area: system.name})
    chain.write_position("deg", system.prime_meridian)
    return chain.steps


def _writing(system: CoordinateSystem, unit: str, meridian: float) -> list[Step]:
    chain = Chain()
    chain.read_position(unit, meridian)
    system._add_writing(chain, None)
    return chain.steps


def _moves(steps: Sequence[Step]) -> list[tuple[str, dict[str, Any]]]:
    """What the steps do to a point, without those that only flag it."""
    return [(step.kernel, step.constants) for step in steps if not step.kernel.startswith("area.")]


def _to_metres(system: CoordinateSystem) -> Array:
    matrix = np.zeros((3, 3))
    for axis, port in enumerate(system._ports(None)[:2]):
        matrix[:2, axis] = np.multiply(_HEADINGS[port.name], system._metres[axis])
    return matrix
