"""Routes as PROJ strings, for `Transformer.pipelines`."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from ..._core.boxes import WORLD, Area, overlap
from ..._ellipsoid import Ellipsoid

SWAP = "+proj=axisswap +order=2,1"
_INVERTED = "+inv "
_OTHER_WAY = {"+omit_fwd": "+omit_inv", "+omit_inv": "+omit_fwd"}
_UNIT_NAMES = {"deg": "deg", "rad": "rad", "gon": "grad"}


class Definition(NamedTuple):
    """One way through a leg. Where the leg chooses among operations, it has one for each."""

    steps: Sequence[str] = ()
    area: Sequence[Area] = (WORLD,)
    # The operation that was taken in each choice. A route may meet the same choice twice.
    taken: Mapping[object, object] = MappingProxyType({})

    @staticmethod
    def of_operation(text: str, swap_before: bool, swap_after: bool) -> "Definition":
        """From a string of PROJ's, whose ends may have another order of axes than ours."""
        first, *rest = text.split(" +step ")
        steps = rest or [first]
        if swap_before:
            steps = [SWAP, *steps]
        if swap_after:
            steps = [*steps, SWAP]
        return Definition(steps)

    def inverse(self) -> "Definition":
        return self._replace(steps=[_inverted(step) for step in reversed(self.steps)])

    @property
    def text(self) -> str:
        steps: list[str] = []
        for step in self.steps:
            if steps and step == _inverted(steps[-1]) and _is_undone_exactly(step):
                steps.pop()
            elif step != "+proj=noop":
                steps.append(step)
        return " +step ".join(["+proj=pipeline", *(steps or ["+proj=noop"])])


def in_series(stages: Iterable[Iterable[Definition]]) -> list[Definition]:
    """Each way through all the stages whose operations have some place in common."""
    ways = [Definition()]
    for stage in stages:
        ways = [joined for later in stage for way in ways if (joined := join(way, later))]
    return ways


def join(first: Definition, second: Definition) -> Definition | None:
    """One after the other, unless no point can take both."""
    area = overlap(first.area, second.area)
    conflict = any(second.taken.get(choice, one) != one for choice, one in first.taken.items())
    if conflict or not area:
        return None
    return Definition([*first.steps, *second.steps], area, {**first.taken, **second.taken})


def cart(ellipsoid: Ellipsoid) -> str:
    return f"+proj=cart +a={ellipsoid.a!r} +f={ellipsoid.f!r}"


def to_radians(unit: str) -> Definition:
    """From latitude and longitude, to longitude and latitude as PROJ's steps take them."""
    return Definition([SWAP, f"+proj=unitconvert +xy_in={_UNIT_NAMES[unit]} +xy_out=rad"])


def _inverted(step: str) -> str:
    if step in (SWAP, "+proj=noop"):
        return step
    step = " ".join(_OTHER_WAY.get(word, word) for word in step.split(" "))
    return step.removeprefix(_INVERTED) if step.startswith(_INVERTED) else _INVERTED + step


def _is_undone_exactly(step: str) -> bool:
    return step.removeprefix(_INVERTED).startswith((SWAP, "+proj=unitconvert", "+proj=cart"))
