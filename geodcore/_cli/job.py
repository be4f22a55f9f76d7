"""What the command converts with: a Transformer, and a zone for each point where that is asked."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._core.arrays import Incidents
from .._core.conversion import Conversion
from .._core.steps import EASTING_NORTHING, Port
from .._core.types import Array
from .._operations.projections import utm
from .._systems.system import CoordinateSystem
from .._systems.transformer import Transformer
from .messages import Refusal, as_refusal


class _Stage(NamedTuple):
    conversion: Conversion
    inputs: Sequence[Array]
    outputs: list[Array]
    strayed: Incidents


class Strays(NamedTuple):
    """The points that are far outside an area of use."""

    first: int  # the index of the first
    number: int
    cause: str  # of the first


class Outcome(NamedTuple):
    # The three coordinates, and for UTM the zone. For MGRS: (lat, lon), None and the height.
    entries: list[Any]
    missing: Array
    stages: list[_Stage]

    def strays(self) -> Strays | None:
        """Those of the stage that has the most."""
        found = []
        for stage in self.stages:
            if stage.strayed:
                first, number, point = stage.strayed
                found.append(Strays(first, number, stage.conversion.why_strayed(point)))
        return max(found, key=lambda strays: strays.number, default=None)

    def why_failed(self, i: int) -> str:
        stage = next(stage for stage in self.stages if math.isnan(stage.outputs[0][i]))
        return stage.conversion.why_failed(tuple(float(values[i]) for values in stage.inputs))


class Job(NamedTuple):
    source: CoordinateSystem  # these two have WGS 84 in the place of UTM and MGRS
    target: CoordinateSystem
    codes: tuple[int | None, int | None]  # in the EPSG dataset
    transformer: Transformer
    spelt: str  # SOURCE as it was typed
    source_grid: str = ""  # "UTM", "MGRS" or nothing
    target_grid: str = ""
    backwards: bool = False  # the transformer was built from the target to the source

    @property
    def sea_level(self) -> tuple[bool, bool]:
        """Whether the heights at each end are above it."""
        first, second = self.transformer.source_geoid, self.transformer.target_geoid
        if self.backwards:
            first, second = second, first
        return bool(first) or _is_at_sea(self.source), bool(second) or _is_at_sea(self.target)

    @property
    def source_name(self) -> str:
        return self.source_grid or self.source.name

    @property
    def source_ports(self) -> Sequence[Port]:
        return _ports(self.source, self.source_grid)

    @property
    def source_metres(self) -> Sequence[float]:
        return self.source._metres

    @property
    def target_ports(self) -> Sequence[Port]:
        return _ports(self.target, self.target_grid)

    def conversion(self, with_epoch: bool) -> Conversion:
        if self.transformer._needs_epoch and not with_epoch:
            raise Refusal(
                f"{self.transformer._why_epoch}, so --epoch is needed: the decimal year at which "
                "the coordinates hold"
            )
        direction = self.transformer._inverse if self.backwards else self.transformer._forward
        with as_refusal():
            return direction.get(4 if with_epoch else 3)

    def run(self, inputs: Sequence[Array], zones: Array | None) -> Outcome:
        """`inputs` are three coordinates, and perhaps an epoch."""
        stages: list[_Stage] = []

        def stage(conversion: Conversion, *values: Array) -> list[Array]:
            stages.append(_Stage(conversion, values, *run_quietly(conversion, values)))
            return stages[-1].outputs

        if zones is not None:
            inputs = [*stage(utm.conversions.get("from", "deg"), *inputs[:2], zones), *inputs[2:]]
        first, second, third = stage(self.conversion(len(inputs) > 3), *inputs)
        entries: list[Any] = [first, second, third]
        if self.target_grid == "UTM":
            first, second, zones = stage(utm.conversions.get("to", "deg"), first, second)
            third[np.isnan(first)] = math.nan
            entries = [first, second, third, zones]
        elif self.target_grid == "MGRS":
            entries = [(first, second), None, third]
        return Outcome(entries, np.isnan(first), stages)


def run_quietly(conversion: Conversion, inputs: Sequence[Array]) -> tuple[list[Array], Incidents]:
    """The results, and the points far outside an area of use, with no warning."""
    size = len(inputs[0])
    results = [np.empty(size) for _ in conversion.outputs]
    if not size:
        return results, None
    _failed, strayed = conversion.run_range((*inputs, *results), 0, size, False)
    return results, strayed


def _ports(system: CoordinateSystem, grid: str) -> Sequence[Port]:
    ports = system._ports(None)
    return (*EASTING_NORTHING, ports[2]) if grid == "UTM" else ports


def _is_at_sea(system: CoordinateSystem) -> bool:
    return system._ports(None)[2].name in ("H", "depth")
