"""From the options to the job that they ask for."""

import datetime
import os
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress

from .._ellipsoid import Ellipsoid
from .._operations.grids.finding import find_grid
from .._operations.grids.shift import GridShift
from .._systems.catalogue import datum_named
from .._systems.datums import Datum
from .._systems.description import regional_datums, who_planned
from .._systems.proj_system import ProjSystem, code_of
from .._systems.system import CoordinateSystem
from .._systems.transformer import Transformer
from .job import Job
from .messages import Refusal, as_refusal, quoted, say
from .names import ZONED, system_named


def plan_with_zones(options: Namespace) -> Job:
    """As `plan`, where SOURCE and TARGET may also be UTM or MGRS."""
    (source, source_grid), (target, target_grid) = _end(options.source), _end(options.target)
    if options.ellipsoid and (source_grid or target_grid):
        raise Refusal(f"{source_grid or target_grid} is defined on WGS 84 only")
    job = plan(Namespace(**vars(options) | {"source": source, "target": target}))
    return job._replace(spelt=options.source, source_grid=source_grid, target_grid=target_grid)


def plan(options: Namespace) -> Job:
    with as_refusal():
        source = system_named("SOURCE", options.source, options.planner)
        target = system_named("TARGET", options.target, options.planner)
        codes = _epsg(source), _epsg(target)
        if options.ellipsoid:
            source, target = _on_ellipsoid(source, target, _ellipsoid(options.ellipsoid))
        for folder in options.grids:
            if not os.path.isdir(folder):
                raise Refusal(f"--grids needs a folder, and {quoted(folder)} is none")
        if options.reverse_grid and not options.grid:
            raise Refusal("--reverse-grid needs --grid")
        grid = _grid(options.grid, options.grids) if options.grid else None
        backwards = options.reverse_grid or bool(grid and _leads(grid, target, source))
        if backwards and options.motion:
            raise Refusal("--motion does not go with a --grid that runs from TARGET to SOURCE")
        ends = [(source, options.source_geoid), (target, options.target_geoid)]
        (start, start_geoid), (end, end_geoid) = reversed(ends) if backwards else ends
        transformer = Transformer(
            start,
            end,
            shift=grid,
            method=options.method,
            planner=options.planner,
            grids=options.grids,
            source_geoid=start_geoid,
            target_geoid=end_geoid,
            motion=options.motion,
            target_epoch=_year(options.target_epoch),
        )
        if options.command != "info" and regional_datums(transformer._route):
            say(who_planned(transformer._route))
        return Job(source, target, codes, transformer, options.source, backwards=backwards)


def plan_to_ecef(argument: str, name: str) -> Job:
    """From a system to ECEF coordinates on its own datum."""
    system, grid = _end(name)
    with as_refusal():
        source = system_named(argument, system)
        target = CoordinateSystem("ECEF", source.datum, geocentric=True)
        return Job(source, target, (_epsg(source), None), Transformer(source, target), name, grid)


def _end(name: str) -> tuple[str, str]:
    """The system's name, and "UTM" or "MGRS" if each point has a zone of its own."""
    grid = name.strip().upper()
    return ("WGS84", grid) if grid in ZONED else (name, "")


def _year(text: str | None) -> float | datetime.date | None:
    if text is None:
        return None
    with suppress(ValueError):
        return float(text)
    with suppress(ValueError):
        return datetime.datetime.fromisoformat(text)
    raise Refusal(f"--target-epoch needs a decimal year or an ISO date, not {quoted(text)}")


def _epsg(system: CoordinateSystem) -> int | None:
    code = code_of(system).removeprefix("EPSG:")
    return int(code) if code.isdecimal() else None


def _grid(name: str, folders: Sequence[str]) -> GridShift:
    return GridShift(name if os.path.exists(name) else find_grid(name, folders) or name)


def _leads(grid: GridShift, source: CoordinateSystem, target: CoordinateSystem) -> bool:
    """Whether the grid's header names the datums of these two, in this order."""
    datums = [source.datum.name, target.datum.name]
    return datums[0] != datums[1] and list(map(datum_named, grid._grid.datums)) == datums


def _ellipsoid(text: str) -> Ellipsoid:
    try:
        a, inverse_flattening = map(float, text.split(","))
    except ValueError:
        return Ellipsoid.from_name(text)
    return Ellipsoid(a, inverse_flattening=inverse_flattening, name=text)


def _on_ellipsoid(
    source: CoordinateSystem, target: CoordinateSystem, ellipsoid: Ellipsoid
) -> list[CoordinateSystem]:
    for system in (source, target):
        if isinstance(system, ProjSystem):
            raise Refusal(
                f"--ellipsoid needs built-in systems, unlike {system.name}. For another, give a "
                "PROJ string with +ellps"
            )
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
