"""Sets each step among the rules that carry its derivatives: see src/derivatives/rates.pxd."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..._core import affine
from ..._core.chain import angle_step
from ..._core.conversion import Conversion
from ..._core.errors import UnsupportedError
from ..._core.nesting import Addresses, branch, choice_tables, nested
from ..._core.steps import EPOCH, EXTRA, LAT, LON, STACK, XYZ, Step
from ..._core.units import DEGREE
from . import maps

Rule = Callable[[Step, int], list[Step]]  # of a step, in a conversion with so many inputs

_STACK_ROW = 4  # as in src/derivatives/rates.pxd
_NO_MATRIX = np.zeros((3, 3))


def carried(lists: Sequence[Sequence[Step]], count: int) -> Addresses:
    """A table of the lists with their rules. Only the kernels of src/derivatives/ may run them."""
    inputs = (*XYZ, EPOCH)[:count]
    return Addresses.of([Conversion(_with_rules(steps, count), inputs, XYZ) for steps in lists])


def carried_onto_map(plain: Sequence[Step]) -> Addresses:
    """The same for one list that ends on a map, where the rates are wanted but the point is not."""
    steps = _with_rules(plain, 3)
    if maps_at := [i for i, step in enumerate(steps) if step.kernel == "maps.differentiate"]:
        end = maps_at[-1] + 1
        steps[end:] = [step for step in steps[end:] if step.kernel.startswith("rates.")]
    return Addresses.of([Conversion(steps, XYZ, XYZ)])


def _with_rules(steps: Sequence[Step], count: int) -> list[Step]:
    for step in steps:
        if step.kernel not in RULES:
            raise UnsupportedError(f"geodcore cannot differentiate the step {step.kernel}")
    return [each for step in steps for each in RULES[step.kernel](step, count)]


# Steps that are linear.


def _linear(kernel: str, **fields: Any) -> Step:
    unused = {"matrix": affine.constants(_NO_MATRIX)["matrix"], "factor": 1.0}
    return Step(f"rates.{kernel}", unused | {"source": 0, "target": 0} | fields)


def _scale(column: int, factor: float) -> list[Step]:
    return [] if factor == 1 else [_linear("scale", source=column, target=column, factor=factor)]


def _unchanged(step: Step, _count: int) -> list[Step]:
    return [step]


def _to_direction(step: Step, _count: int) -> list[Step]:
    column = step.constants["column"]
    steps = [*_scale(column, step.constants["unit"]["to_radians"]), step]
    return [*steps, Step("rates.recall_cosine", {})] if column == LAT else steps


def _from_direction(step: Step, _count: int) -> list[Step]:
    column = step.constants["column"]
    steps = [*_scale(column, step.constants["unit"]["from_radians"]), step]
    return [Step("rates.note_cosine", {}), *steps] if column == LAT else steps


def _rescale(step: Step, _count: int) -> list[Step]:
    constants = step.constants
    return [*_scale(constants["column"], constants["numerator"] / constants["denominator"]), step]


def _affine(step: Step, _count: int) -> list[Step]:
    matrix, _, _ = affine.parts(step.constants)
    return [_linear("transform", matrix=affine.constants(matrix)["matrix"]), step]


def _copy(step: Step, _count: int) -> list[Step]:
    source, target = _row(step.constants["source"]), _row(step.constants["target"])
    if source == EXTRA:  # the epoch depends on no coordinate
        return [_linear("scale", source=0, target=target, factor=0.0), step]
    return [_linear("scale", source=source, target=target), step]


def _row(column: int) -> int:
    """The row of the rates that belongs to a column."""
    if column >= STACK:
        return column - STACK + _STACK_ROW
    if column > EXTRA:  # a pipeline uses these when its part of the stack is full. They have no row
        raise UnsupportedError(
            "geodcore cannot differentiate a pipeline with more than 4 values on the stack"
        )
    return column


# Steps with a formula for their derivatives.


def _before(kernel: str) -> Rule:
    """The rule takes the step's own constants."""
    return lambda step, _count: [step._replace(kernel=kernel), step]


def _after(kernel: str) -> Rule:
    return lambda step, _count: [step, step._replace(kernel=kernel)]


def _to_geodetic(step: Step, _count: int) -> list[Step]:
    return [step, Step("curvature.from_ecef", step.constants.get("shape", step.constants))]


# Steps that are differenced.


def _gentle(*moves: float) -> Rule:
    """By central differences. `moves` says how far to go in each column, in its own unit."""

    def rule(step: Step, count: int) -> list[Step]:
        tables = {"pipelines": Addresses.of([branch([step], count)])}
        return [Step("gentle.differentiate", {"moves": moves}, "", tables), step]

    return rule


def _map(rule: Callable[[Step], list[Step]]) -> Rule:
    return lambda step, _count: rule(step)


def _by_directions(*columns: int) -> Rule:
    """For a map whose angles in these columns are degrees. Its rule takes them as directions."""
    there = [angle_step("to_direction", column, DEGREE) for column in columns]
    back = [angle_step("from_direction", column, DEGREE) for column in columns]

    def rule(step: Step, count: int) -> list[Step]:
        slopes = maps.on_sphere(step, back)
        if step.kernel.endswith("inverse"):
            return [step, *there, maps.LEAVE_POLE, slopes, *_with_rules(back, count)]
        return [*_with_rules(there, count), slopes, *back, step]

    return rule


_IN_ECEF = _gentle(1e5, 1e5, 1e5)  # the step is linear, so a longer move only loses fewer digits
_IN_DEGREES = _gentle(5e-4, 5e-4, 50.0)  # about 50 m each way


# Steps with conversions of their own.


def _dispatch(step: Step, count: int) -> list[Step]:
    branches = nested(step)
    numbered = [
        branch([*each.steps, _constant(number)], len(each.inputs))
        for number, each in enumerate(branches)
    ]
    choice = step._replace(tables={**(step.tables or {}), **choice_tables(numbered)})
    return [_nesting("dispatch", choice, branches, count)]


def _constant(number: float) -> Step:
    """Replaces each result by the number, unless the point has failed."""
    return Step("affine.transform", affine.constants(_NO_MATRIX, [number] * 3))


def _detour(step: Step, count: int) -> list[Step]:
    return [_nesting(step.kernel.partition(".")[2], step, nested(step), count)]


def _nesting(kernel: str, plain: Step, branches: Sequence[Conversion], count: int) -> Step:
    tables = {
        "pipelines": Addresses.of([branch([plain], count)]),
        "carried": carried([each.steps for each in branches], count),
    }
    return Step(f"branches.{kernel}", {"count": len(branches)}, "", tables)


RULES: dict[str, Rule] = {
    **{f"{stem}forward": _map(maps.forward) for stem in maps.MAPS},
    **{f"{stem}inverse": _map(maps.inverse) for stem in maps.MAPS},
    "affine.transform": _affine,
    "angles.check_latitude": _unchanged,
    "angles.from_direction": _from_direction,
    "angles.reduce_angle": _unchanged,
    "angles.to_direction": _to_direction,
    "area.bound_angle": _unchanged,
    "area.bound_direction": _unchanged,
    "area.bound_ecef": _unchanged,
    "auxiliary.swap_latitude": _map(maps.latitude),
    "azimuthal_equidistant.forward": _by_directions(LAT, LON),
    "azimuthal_equidistant.inverse": _by_directions(LAT, LON),
    "azimuthal_equidistant.polar_forward": _by_directions(LAT),
    "azimuthal_equidistant.polar_inverse": _by_directions(LAT),
    "choice.dispatch": _dispatch,
    "conformal.from_psi": _map(maps.latitude),
    "conformal.stretch_latitude": _map(maps.latitude),
    "conformal.to_psi": _map(maps.latitude),
    "deformation.guess": _before("drift.move"),
    "deformation.move": _before("drift.move"),
    "detour.measure": _detour,
    "detour.solve": _detour,
    "directions.normalise": _unchanged,
    "dupraz.inverse": _map(maps.inverse_to_degrees),
    "epoch.check": _unchanged,
    "geocentric.ecef_to_geodetic": _to_geodetic,
    "geocentric.geodetic_to_ecef": _before("curvature.to_ecef"),
    "grid.add_height": _before("cells.add_height"),
    "grid.forward": _before("cells.forward"),
    "grid.guess_translation": _before("cells.translate"),
    "grid.inverse": _after("cells.inverse"),
    "grid.translate": _before("cells.translate"),
    "held.exchange": _before("holding.exchange"),
    "held.hold": _before("holding.hold"),
    "held.restore_unless_earlier": _before("holding.restore_unless_earlier"),
    "held.restore_unless_failed": _before("holding.restore_unless_failed"),
    "helmert.transform": _IN_ECEF,
    "iterative.ecef_to_geodetic": _to_geodetic,
    "molodensky.shift": _IN_DEGREES,
    "nesting.fail_all": _unchanged,
    "nesting.flag_all": _unchanged,
    "new_zealand.inverse": _map(maps.inverse_to_degrees),
    "pavlov.ecef_to_geodetic": _to_geodetic,
    "quartic.ecef_to_geodetic": _to_geodetic,
    "rectifying.swap_latitude": _IN_DEGREES,
    "rotated_pole.rotate": _map(maps.rotation),
    "slope.add_height": _IN_DEGREES,
    "stack.pop": _copy,
    "stack.push": _copy,
    "tmerc.inverse": _map(maps.inverse_onto_sphere),
    "triangles.shift": _before("facets.shift"),
    "units.rescale": _rescale,
}
