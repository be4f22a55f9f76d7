"""A route that may start or end in UTM, with a zone for each point, or in MGRS."""

import math
from argparse import Namespace
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core.arrays import Incidents
from ..._core.conversion import Conversion
from ..._core.steps import EASTING_NORTHING, Port
from ..._core.types import Array
from ..._operations.projections import utm
from ..._systems.system import CoordinateSystem
from ..messages import Refusal
from ..names import ZONED
from ..route import Route, plan, plan_to_ecef, run_quietly


class _Stage(NamedTuple):
    conversion: Conversion
    inputs: Sequence[Array]
    outputs: list[Array]
    strayed: Incidents


class Outcome(NamedTuple):
    entries: list[Any]  # the three coordinates, and for UTM the zone; for MGRS the first has two
    missing: Array
    stages: list[_Stage]

    @property
    def strayed(self) -> tuple[int, int]:
        """The first point that is far outside an area of use, and how many are."""
        return max(
            (s.strayed[:2] for s in self.stages if s.strayed), key=lambda s: s[1], default=(0, 0)
        )

    def why_strayed(self) -> str:
        conversion, strayed = next(
            (s.conversion, s.strayed)
            for s in self.stages
            if s.strayed and s.strayed[:2] == self.strayed
        )
        return conversion.why_strayed(strayed[2])

    def why_failed(self, i: int) -> str:
        stage = next(stage for stage in self.stages if math.isnan(stage.outputs[0][i]))
        return stage.conversion.why_failed(tuple(float(values[i]) for values in stage.inputs))


class Passage(NamedTuple):
    route: Route  # with WGS 84 in the place of UTM and MGRS
    source_grid: str  # "UTM", "MGRS" or nothing
    target_grid: str
    spelt: str  # SOURCE as it was typed
    sea_level: tuple[bool, bool]  # whether the heights at each end are above it

    @property
    def source_name(self) -> str:
        return self.source_grid or self.route.source.name

    @property
    def source_ports(self) -> Sequence[Port]:
        return _ports(self.route.source, self.source_grid)

    @property
    def source_metres(self) -> Sequence[float]:
        return self.route.source._metres

    @property
    def target_ports(self) -> Sequence[Port]:
        return _ports(self.route.target, self.target_grid)

    def run(self, inputs: Sequence[Array], zones: Array | None) -> Outcome:
        """`inputs` are three coordinates, and perhaps an epoch."""
        stages: list[_Stage] = []

        def stage(conversion: Conversion, *values: Array) -> list[Array]:
            stages.append(_Stage(conversion, values, *run_quietly(conversion, values)))
            return stages[-1].outputs

        if zones is not None:
            inputs = [*stage(utm.conversions.get("from", "deg"), *inputs[:2], zones), *inputs[2:]]
        first, second, third = stage(self.route.conversion(len(inputs) > 3), *inputs)
        entries: list[Any] = [first, second, third]
        if self.target_grid == "UTM":
            first, second, zones = stage(utm.conversions.get("to", "deg"), first, second)
            third[np.isnan(first)] = math.nan
            entries = [first, second, third, zones]
        elif self.target_grid == "MGRS":
            entries = [(first, second), None, third]
        return Outcome(entries, np.isnan(first), stages)


def plan_passage(options: Namespace) -> Passage:
    (source, source_grid), (target, target_grid) = _end(options.source), _end(options.target)
    if options.ellipsoid and (source_grid or target_grid):
        raise Refusal(f"{source_grid or target_grid} is defined on WGS 84 only")
    route = plan(Namespace(**vars(options) | {"source": source, "target": target}))
    sea_level = (
        _at_sea(route.source, options.source_geoid),
        _at_sea(route.target, options.target_geoid),
    )
    return Passage(route, source_grid, target_grid, options.source, sea_level)


def passage_to_ecef(argument: str, name: str) -> Passage:
    system, grid = _end(name)
    route = plan_to_ecef(argument, system)
    return Passage(route, grid, "", name, (_at_sea(route.source, None), False))


def _ports(system: CoordinateSystem, grid: str) -> Sequence[Port]:
    ports = system._ports(None)
    return (*EASTING_NORTHING, ports[2]) if grid == "UTM" else ports


def _at_sea(system: CoordinateSystem, geoid: str | None) -> bool:
    return bool(geoid) or system._ports(None)[2].name in ("H", "depth")


def _end(name: str) -> tuple[str, str]:
    grid = name.strip().upper()
    return ("WGS84", grid) if grid in ZONED else (name, "")
