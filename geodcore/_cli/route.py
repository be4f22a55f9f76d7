"""The transformation that the options ask for."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from .._core.arrays import Incidents
from .._core.conversion import Conversion
from .._core.types import Array
from .._ellipsoid import Ellipsoid
from .._operations.grids.shift import GridShift
from .._systems.catalogue import find_code, find_system
from .._systems.datums import Datum
from .._systems.system import CoordinateSystem
from .._systems.transformer import Transformer
from .messages import Refusal


class Route(NamedTuple):
    source: CoordinateSystem
    target: CoordinateSystem
    codes: tuple[int, int]
    transformer: Transformer
    backwards: bool = False  # the transformer was built from the target to the source

    def conversion(self, with_epoch: bool) -> Conversion:
        if self.transformer._needs_epoch and not with_epoch:
            raise Refusal(
                f"{self.source.datum.name} moves against {self.target.datum.name}, so --epoch is "
                "needed: the decimal year at which the coordinates hold"
            )
        direction = self.transformer._inverse if self.backwards else self.transformer._forward
        return direction.get(3 + with_epoch)


def run_quietly(conversion: Conversion, inputs: Sequence[Array]) -> tuple[list[Array], Incidents]:
    """The results, and the points far outside an area of use, with no warning."""
    size = len(inputs[0])
    results = [np.empty(size) for _ in conversion.outputs]
    return results, conversion.run_range((*inputs, *results), 0, size, False)[1] if size else None


@contextmanager
def as_refusal() -> Iterator[None]:
    """Around calls whose arguments come from the user."""
    try:
        yield
    except ValueError as error:
        raise Refusal(error) from None
    except OSError as error:
        raise Refusal(f"cannot read {error.filename}: {error.strerror}") from None


def plan(options: Namespace) -> Route:
    with as_refusal():
        codes = find_code("SOURCE", options.source), find_code("TARGET", options.target)
        source, target = (find_system("system", code) for code in codes)
        if options.ellipsoid:
            source, target = _on_ellipsoid(source, target, _ellipsoid(options.ellipsoid))
        if options.reverse_grid and not options.grid:
            raise Refusal("--reverse-grid needs --grid")
        grid = GridShift(options.grid) if options.grid else None
        backwards = options.reverse_grid or bool(
            grid and grid._leads(target.datum.name, source.datum.name)
        )
        ends = (target, source) if backwards else (source, target)
        transformer = Transformer(*ends, shift=grid, method=options.method)
        return Route(source, target, codes, transformer, backwards)


def plan_to_ecef(argument: str, name: str) -> Route:
    """From a system to ECEF coordinates on its own datum."""
    with as_refusal():
        code = find_code(argument, name)
    source = find_system(argument, code)
    target = CoordinateSystem("ECEF", source.datum, geocentric=True)
    return Route(source, target, (code, code), Transformer(source, target))


def _ellipsoid(text: str) -> Ellipsoid:
    try:
        a, inverse_flattening = map(float, text.split(","))
    except ValueError:
        return Ellipsoid.from_name(text)
    return Ellipsoid(a, inverse_flattening=inverse_flattening, name=text)


def _on_ellipsoid(
    source: CoordinateSystem, target: CoordinateSystem, ellipsoid: Ellipsoid
) -> list[CoordinateSystem]:
    if source.datum != target.datum:
        raise Refusal(
            f"--ellipsoid needs two systems on one datum, but the shift from {source.datum.name} "
            f"to {target.datum.name} holds for their own ellipsoids only"
        )
    systems = []
    for system in (source, target):
        arguments = dict(system._arguments)
        arguments["datum"] = Datum(ellipsoid.name, ellipsoid)
        if projection := system.projection:
            if "ellipsoid" not in projection._arguments:
                raise Refusal(f"{system.name} is defined on {projection.ellipsoid.name} only")
            changed = projection._arguments | {"ellipsoid": ellipsoid}
            arguments["projection"] = type(projection)(**changed)
        systems.append(CoordinateSystem(**arguments))
    return systems
