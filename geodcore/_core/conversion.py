"""A conversion: a list of steps with named inputs and outputs, callable on anything."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from .._native import Memo, Program, kernels
from . import arrays, containers
from .arrays import Incidents
from .express import express_for
from .frozen import Frozen
from .guards import guards_of
from .slips import slips
from .steps import Port, Step
from .types import Array
from .warning import AreaWarning, DomainWarning, warn

# As `out`, this makes a call return its conversion and values, unrun. `Operation` needs that.
DRY_RUN: Any = object()
# The two kinds of incident, as their places in what `run_range` returns.
FAILED, STRAYED = 0, 1


class Conversion(Program):
    """`run(values, out, workers)` is compiled, and calls on these methods as it needs them."""

    def __init__(self, steps: Sequence[Step], inputs: Sequence[Port], outputs: Sequence[Port]):
        self.steps, self.inputs, self.outputs = tuple(steps), tuple(inputs), tuple(outputs)
        super().__init__(
            kernels,
            [step.pack() for step in steps],
            [port.column for port in inputs],
            [port.column for port in outputs],
            guards_of(steps, inputs),
            express_for(steps, inputs, outputs),
        )

    def __reduce__(self) -> tuple[Any, ...]:  # for the tasks of a Dask graph
        return Conversion, (self.steps, self.inputs, self.outputs)

    count_workers = staticmethod(arrays.count_workers)

    def run_general(self, values: tuple[Any, ...], out: Any, workers: int) -> Any:
        if out is DRY_RUN:
            return self, values
        results = containers.convert(
            self._run_arrays, self.inputs, self.outputs, values, out, workers
        )
        return results if len(results) > 1 else results[0]

    def run_range(
        self, operands: tuple[Array, ...], start: int, stop: int, fortran: bool
    ) -> tuple[Incidents, Incidents]:
        """Convert some of the points of checked inputs and outputs. Gives no warning."""
        return arrays.run_range(self, len(self.inputs), operands, start, stop, fortran)

    def _run_arrays(self, values: Sequence[Any], out: Any, workers: int) -> tuple[Any, ...]:
        names = [port.name for port in self.inputs]
        inputs = [arrays.real_array(name, value) for name, value in zip(names, values, strict=True)]
        shape = arrays.common_shape(names, inputs)
        if out is None:
            fortran = arrays.is_fortran(inputs, shape)
            outputs = arrays.allocate(len(self.outputs), shape, fortran)
        else:
            outputs = arrays.checked_out(out, len(self.outputs), shape)
            fortran = arrays.is_fortran(outputs, shape)
            inputs = [arrays.clear_of(array, outputs) for array in inputs]
        failed, strayed = arrays.run_slabs(self, inputs, outputs, fortran, workers)
        if failed or strayed:
            self.warn(shape, failed, strayed)
        if out is None and not shape and not any(isinstance(v, np.ndarray) for v in values):
            return tuple(map(float, outputs))
        return outputs

    def warn(self, shape: tuple[int, ...], failed: Incidents, strayed: Incidents) -> None:
        parts = []
        for incidents, outcome, explain in (
            (failed, "gave NaN", self.why_failed),
            (strayed, "converted, but may be meaningless", self.why_strayed),
        ):
            if incidents is None:
                continue
            first, count, point = incidents
            values = ", ".join(f"{p.name}={v!r}" for p, v in zip(self.inputs, point, strict=True))
            if shape:
                index = tuple(map(int, np.unravel_index(first, shape)))
                where = index if len(index) > 1 else first
                which = (
                    f"{count} of {math.prod(shape)} points {outcome}, the first at index {where}"
                )
            else:
                which = f"1 point {outcome}"
            parts.append(f"{which} ({values}): {explain(point)}")
        warn((DomainWarning if failed else AreaWarning)(". ".join(parts)))

    def why_failed(self, point: tuple[float, ...]) -> str:
        for port, value in zip(self.inputs, point, strict=True):
            if math.isinf(value):
                return f"{port.name} is infinite"
        cause = self._first_cause(point, FAILED) or "the result is too large for a float"
        return cause + self._hint(point)

    def why_strayed(self, point: tuple[float, ...]) -> str:
        return self._first_cause(point, STRAYED) + self._hint(point)

    def _hint(self, point: tuple[float, ...]) -> str:
        """A common slip, if the point converts cleanly once that is undone."""
        for slip, mended in slips(self.inputs, point):
            if not any(self._try(mended)):
                return f" ({slip}?)"
        return ""

    def _first_cause(self, point: tuple[float, ...], kind: int) -> str:
        """Run ever more of the steps, until the point has FAILED or STRAYED, as `kind` says."""
        for count, step in enumerate(self.steps, 1):
            column = step.constants.get("column")
            watched = self.inputs[:3] if column is None else (Port("", column),)
            if Conversion(self.steps[:count], self.inputs, watched)._try(point)[kind]:
                return step.cause
        return ""

    def _try(self, point: tuple[float, ...]) -> tuple[Incidents, Incidents]:
        operands = (*map(np.array, point), *(np.empty(()) for _ in self.outputs))
        return self.run_range(operands, 0, 1, False)


class Converting(Frozen):
    """An object whose methods convert. Each conversion is built on its first use, and kept."""

    def _conversion(self, *options: Any, **_: Any) -> Conversion:
        raise NotImplementedError

    @cached_property
    def _conversions(self) -> "Memo[Conversion]":
        return Memo(self._conversion)
