"""Steps that run conversions of their own, as in src/engine/nesting.pxd."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from .conversion import Conversion
from .steps import EPOCH, XYZ, Step
from .types import Array

# Steps that change no number, and steps that change none when they run a second time.
_FLAGGING = {"area.bound_angle", "area.bound_ecef", "nesting.flag_all"}
_REPEATABLE = {"angles.check_latitude", "angles.reduce_angle"}


class Addresses(np.ndarray[Any, Any]):
    """A step's table of conversions. It keeps them alive."""

    conversions: Sequence[Conversion]

    @staticmethod
    def of(conversions: Sequence[Conversion]) -> "Addresses":
        table = Addresses(len(conversions), np.uintp)
        table[:], table.conversions = [each.address for each in conversions], conversions
        return table

    def __reduce__(self) -> tuple[Any, ...]:  # addresses mean nothing to another process
        return Addresses.of, (self.conversions,)


class Nesting(Conversion):
    """A conversion that looks inside such steps for the cause of a warning."""

    def __reduce__(self) -> tuple[Any, ...]:
        return Nesting, (self.steps, self.inputs, self.outputs)

    def _first_cause(self, point: tuple[float, ...], kind: int) -> str:
        for place, step in enumerate(self.steps):
            if not nested(step):
                continue
            before, after = (
                Conversion(self.steps[:n], self.inputs, XYZ) for n in (place, place + 1)
            )
            if before._try(point)[kind]:
                break
            if after._try(point)[kind]:
                entry = (*_results(before, point), *point[3:])
                return _cause_among(nested(step), entry, _results(after, point), kind)
        return super()._first_cause(point, kind)


def branch(steps: Sequence[Step], count: int) -> Conversion:
    """The steps as a conversion to nest: with three inputs, or with an epoch as the fourth."""
    return Nesting(steps, (*XYZ, EPOCH)[:count], XYZ)


def choice_tables(branches: Sequence[Conversion]) -> dict[str, Array]:
    """The tables of src/engine/choice.pxd that depend on the steps of its branches.

    Branches are of one family if they give the same numbers, and differ only in the points that
    their first steps flag. `kin` has each branch's family, and how many such first steps it has.
    """
    families: list[object] = []
    kin = []
    for each in branches:
        first = list(takewhile(lambda step: step.kernel in _FLAGGING | _REPEATABLE, each.steps))
        deciding = [step for step in first if step.kernel in _REPEATABLE]
        deciding += each.steps[len(first) :]
        family = [(step.kernel, step.constants, id(step.tables)) for step in deciding]
        if family not in families:
            families.append(family)
        kin.append((families.index(family), len(first)))
    return {"pipelines": Addresses.of(branches), "kin": np.array(kin, np.int32)}


def nested(step: Step) -> Sequence[Conversion]:
    """The conversions that a step runs. Most steps have none."""
    table = (step.tables or {}).get("pipelines")
    return table.conversions if isinstance(table, Addresses) else ()


def _results(conversion: Conversion, point: Sequence[float]) -> list[float]:
    results = [np.empty(()) for _ in conversion.outputs]
    conversion.run_range((*map(np.array, point), *results), 0, 1, False)
    return list(map(float, results))


def _cause_among(
    branches: Sequence[Conversion], entry: tuple[float, ...], results: list[float], kind: int
) -> str:
    """The cause in the last branch that gives these results, or else in the last that has one."""
    causes = []
    for each in reversed(branches):
        point = entry[: len(each.inputs)]
        if each._try(point)[kind]:
            causes.append(each._first_cause(point, kind))
            if _results(each, point) == results:
                return causes[-1]
    return causes[0] if causes else ""
