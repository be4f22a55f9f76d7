"""From a route to the conversion that runs it, for positions or for velocities."""

from typing import NamedTuple

from .._core.conversion import Conversion
from .._core.dates import FIRST_EPOCH, LAST_EPOCH
from .._core.nesting import Nesting
from .._core.steps import EPOCH, EXTRA, Port, Step
from .._native import Memo
from .legs.assembly import Assembly, Settings
from .legs.coordinates import Axes
from .legs.leg import Route
from .system import CoordinateSystem

_VELOCITY = ("vx", "vy", "vz")
_EPOCH_CHECK = Step(
    "epoch.check",
    {"first": FIRST_EPOCH, "last": LAST_EPOCH},
    f"the epoch is not a decimal year from {FIRST_EPOCH} to {LAST_EPOCH}, such as 2024.68",
)


class Exact(NamedTuple):
    """A Transformer's exact route, for what is built on it: polynomials and derivatives."""

    source: CoordinateSystem
    target: CoordinateSystem
    unit: str | None
    conversions: "Memo[Conversion]"  # by the number of inputs, and by whether it is the inverse


def of_positions(route: Route, settings: Settings, above_geoid: tuple[bool, bool]) -> Conversion:
    """`above_geoid` tells for each end whether the caller gave it a geoid."""
    assembly = Assembly(settings, route.limits())
    inputs, outputs = (list(end._ports(settings.unit)) for end in (route.source, route.target))
    for ports, renamed in zip((inputs, outputs), above_geoid, strict=True):
        if renamed and ports[2].name == "h":
            ports[2] = ports[2]._replace(name="H")
    if settings.with_epoch:
        assembly.chain.steps.append(_EPOCH_CHECK)
        inputs.append(EPOCH)
    route.add_to(assembly)
    return Nesting(assembly.chain.steps, inputs, outputs)


def of_velocities(route: Route, settings: Settings) -> Conversion:
    """The point and the point a year later both undergo the route's shifts."""
    shifts, source = route.velocity_shifts(), route.source
    assembly = Assembly(settings, route.limits())
    assembly.chain.steps.append(_EPOCH_CHECK)
    Axes(source, source._horizontal).add_to(assembly)
    assembly.read(source._horizontal)
    assembly.to_ecef()
    assembly.check_limits()
    for kernel in ("velocity.split", "velocity.swap"):
        assembly.chain.add(kernel, {})
        for shift in shifts:
            shift.add_to(assembly)
    assembly.chain.add("velocity.join", {})
    velocity = [Port(name, EXTRA + 1 + i, "m/year") for i, name in enumerate(_VELOCITY)]
    outputs = [Port(name, i, "m/year") for i, name in enumerate(_VELOCITY)]
    inputs = (*source._ports(settings.unit), *velocity, EPOCH)
    return Conversion(assembly.chain.steps, inputs, outputs)
