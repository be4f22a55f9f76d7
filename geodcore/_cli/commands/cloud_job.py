"""The transformation of a point cloud, from the options and from what the file states."""

import os
from argparse import Namespace
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from pyproj import CRS

from ..._core.conversion import Conversion
from ..._core.dates import FIRST_EPOCH, LAST_EPOCH
from ..._core.types import Array
from ..._proj.lookup.crs import Crs
from ..._systems.proj_system import wkt
from ..files.formats import is_auto
from ..files.lidar.heights import above, is_egm96, is_same_unit, unbound, unit_name
from ..files.lidar.reading import Cloud
from ..files.lidar.systems import System, parts_of, read_system
from ..job import Job
from ..messages import Refusal, quoted, say
from ..planning import plan

_FOR_TABLES = "columns separator encoding header sheet decimal_mark decimals angles_in angles_out"


class CloudJob(NamedTuple):
    """A cloud's X is the longitude, where a conversion takes the latitude first."""

    conversion: Conversion
    epoch: float | None
    height_factor: float  # from the file's unit to the source's
    target: System

    @property
    def geocentric(self) -> bool:
        return self.conversion.outputs[0].name == "x"

    def inputs(self, values: Array) -> list[Array]:
        x, y, z = values
        inputs = [y, x] if self.conversion.inputs[0].name == "lat" else [x, y]
        inputs.append(z if self.height_factor == 1 else z * self.height_factor)
        return inputs if self.epoch is None else [*inputs, np.broadcast_to(self.epoch, z.shape)]

    def ordered(self, results: list[Array]) -> list[Array]:
        a, b, c = results
        return [b, a, c] if self.conversion.outputs[0].name == "lat" else results


def plan_cloud(cloud: Cloud, options: Namespace) -> CloudJob:
    for name in [*_FOR_TABLES.split(), "ellipsoid"]:
        if getattr(options, name) is not None:
            raise Refusal(f"--{name.replace('_', '-')} does not apply to a point cloud")
    stated, given = read_system(cloud), not is_auto(options.source)
    options = options if given else _from_file(stated, cloud.label, options)
    job = _plan(options, None if given or options.source_geoid else stated.vertical)
    source, target = (parts_of(CRS(wkt(system))) for system in (job.source, job.target))
    if options.target_geoid:
        target = target.with_vertical(above(os.path.basename(options.target_geoid)))
    is_named = given and (source.vertical is not None or job.source._metres[2] != 1)
    unit = _unit_of_z(stated, job, is_named, cloud.label)

    heights = [
        _heights(source, options.source_geoid, unit),
        _heights(target, options.target_geoid, job.target._metres[2]),
    ]
    say(f"{cloud.label}: from {job.source.name}{heights[0]} to {job.target.name}{heights[1]}")
    if given and stated.horizontal is not None and not stated.is_like(source):
        say(f"warning: {cloud.label} states {quoted(stated.horizontal.name)}, but SOURCE is used")
    if not (source.vertical or options.source_geoid or job.source.geocentric):
        if stated.vertical:
            say(
                f"warning: {cloud.label} states {quoted(stated.vertical.name)}: give --source-geoid"
            )
        elif job.source.datum.name != job.target.datum.name or target.vertical:
            say("if Z is above sea level, as in most lidar, give --source-geoid")
    elif given and source.vertical and stated.vertical and not _is_one_datum(source, stated):
        say(f"warning: {cloud.label} states {quoted(stated.vertical.name)}, but SOURCE is used")
    if stated.heights.unit is None and not is_named and job.source._metres[0] != 1:
        say("warning: Z is taken to be in metres. If not, give a SOURCE like EPSG:2263+6360")
    epoch = _epoch(options.epoch)
    factor = unit / job.source._metres[2]
    return CloudJob(job.conversion(epoch is not None), epoch, factor, target)


def _unit_of_z(stated: System, job: Job, is_named: bool, label: str) -> float:
    """In metres. `is_named` if SOURCE states one, which the file must not contradict."""
    own, heights = job.source._metres[2], stated.heights
    if job.source.geocentric:
        return own
    if heights.doubt:
        if is_named:
            return own
        raise Refusal(
            f"{label} {heights.doubt}: give a SOURCE with its vertical system, such as "
            "EPSG:2263+6360 for feet or EPSG:26918+5703 for metres"
        )
    if not is_named or heights.unit is None:
        return heights.unit or own
    if not is_same_unit(own, heights.unit):
        raise Refusal(
            f"{label} states Z in {unit_name(heights.unit)}, but SOURCE has it in "
            f"{unit_name(own)}: give `auto` or a SOURCE in the file's unit, or correct the file"
        )
    return own


def _is_one_datum(source: System, stated: System) -> bool:
    """Whether their heights have one datum. The file may state no horizontal system."""
    verticals = [unbound(system.vertical) for system in (source, stated) if system.vertical]
    first, second = (Crs(source.with_vertical(vertical).whole) for vertical in verticals)
    return first.shares_vertical_datum(second)


def _plan(options: Namespace, vertical: CRS | None) -> Job:
    try:
        return plan(options)
    except Refusal as refusal:
        if vertical is None or vertical.name not in str(refusal):
            raise
        code = vertical.to_epsg()
        how = f"add +{code} to TARGET's code" if code else "give both ends the same geoid"
        raise Refusal(f"{refusal}\n  To keep Z as {vertical.name}, {how}") from None


def _from_file(stated: System, label: str, options: Namespace) -> Namespace:
    if stated.horizontal is None:
        raise Refusal(f"{label} {stated.problem}: name the system in place of `auto`")
    geoid = options.source_geoid or ("EGM96" if is_egm96(stated.vertical) else None)
    source = stated.with_vertical(None) if geoid else stated
    return Namespace(**vars(options) | {"source": source.text, "source_geoid": geoid})


def _heights(system: System, geoid: str | None, metres: float) -> str:
    if system.horizontal is not None and system.horizontal.is_geocentric:
        return ""
    unit = unit_name(metres)
    if geoid or system.vertical is None:
        return f" (Z in {unit} above {geoid or 'the ellipsoid'})"
    return f" (Z in {unit})"


def _epoch(text: str | None) -> float | None:
    if text is None:
        return None
    with suppress(ValueError):
        if FIRST_EPOCH <= float(text) <= LAST_EPOCH:
            return float(text)
    raise Refusal(f"--epoch of a point cloud is a decimal year, not {quoted(text)}")
