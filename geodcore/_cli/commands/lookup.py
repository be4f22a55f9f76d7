"""`geodcore systems` and `geodcore info`."""

import platform
import re
from argparse import Namespace
from collections.abc import Iterator
from textwrap import shorten

import numpy as np

from ... import __version__
from ..._native import simd_level
from ..._systems import catalogue, database
from ..._systems.description import describe
from ..._systems.proj_system import ProjSystem, code_of
from ..._systems.system import CoordinateSystem
from ..messages import FAILED, Refusal, as_refusal, in_command_terms, printable, say
from ..names import ZONED, definition_in, system_named
from ..planning import plan_with_zones

_WIDEST_NAME, _WIDEST_REGION = 60, 70  # characters
_DEFINITION = re.compile(r"[=\[{]|^\S*[0-9]\+\S*[0-9]$|^(?:urn|https?):")


def systems(options: Namespace) -> int:
    words = " ".join(options.words)
    with as_refusal():
        if _DEFINITION.search(words) or definition_in(words):
            _print(_explained(system_named("the system", words)))
            return 0
    rows = [("", name, text) for name, text in ZONED.items() if words.upper() in ("", name)]
    rows += map(_row, catalogue.search(words))
    if not words:
        say("these are built in; `geodcore systems WORDS` searches PROJ's systems too")
    else:
        try:
            rows += database.search(words)
        except ModuleNotFoundError as error:
            say(f"only the built-in systems were searched: {error}")
    if not rows:
        advice = catalogue.suggestion(words) or "Try fewer words, in English."
        say(f"no coordinate system matches {words!r}. {advice}")
        return FAILED
    code_width = max(len("EPSG:123456"), *(len(code) for code, _, _ in rows))
    name_width = min(_WIDEST_NAME, max(len(name) for _, name, _ in rows))
    for code, name, region in rows:
        short = shorten(region, _WIDEST_REGION, placeholder="...")
        print(f"{code:{code_width}} {name:{name_width}}  {short}")
    return 0


def _row(entry: catalogue.Entry) -> tuple[str, str, str]:
    aliases = f" ({', '.join(entry.aliases)})" if entry.aliases else ""
    note = f"; {catalogue.DEPRECATED[entry.code]}" if entry.code in catalogue.DEPRECATED else ""
    return f"EPSG:{entry.code}", entry.name + aliases, entry.region + note


def _explained(system: CoordinateSystem) -> Iterator[str]:
    yield system.name
    code = code_of(system)
    if not code and isinstance(system, ProjSystem) and (like := system._crs.pyproj.to_authority()):
        code = f"none, but PROJ finds it equivalent to {':'.join(like)}"
    yield f"code: {code or 'none'}"
    yield "coordinates: " + ", ".join(f"{p.name} ({p.unit})" for p in system._ports(None))
    yield f"datum: {system.datum.name}, on {system.datum.ellipsoid.name}"
    if system.area:
        yield _area(system)


def _area(system: CoordinateSystem) -> str:
    box = "latitudes {:g} to {:g}, longitudes {:g} to {:g}".format(*system.area or ())
    return f"area of {system.name}: {box}"


def _print(lines: Iterator[str]) -> None:
    print(*map(printable, lines), sep="\n")  # a name may come from a file


def info(options: Namespace) -> int:
    if options.source is None:
        print(f"geodcore {__version__}")
        print(f"SIMD level: {simd_level()}")
        print(f"Python {platform.python_version()}, NumPy {np.__version__}, {platform.machine()}")
        print(database.versions())
    elif options.target is None:
        raise Refusal("give both SOURCE and TARGET, or neither")
    else:
        _print(map(in_command_terms, _steps(options)))
    return 0


def _steps(options: Namespace) -> Iterator[str]:
    job = plan_with_zones(options)
    transformer, accuracy = job.transformer, job.transformer.accuracy
    if job.source_grid:
        yield f"from {ZONED[job.source_grid]}, and then"
    if job.backwards:
        geoids = transformer.target_geoid, transformer.source_geoid
        yield from describe(transformer._route.reversed(), transformer.unit, *geoids).split("\n")
    else:
        yield from transformer.description.split("\n")
    if job.target_grid:
        yield f"and then to {ZONED[job.target_grid]}"
    yield "accuracy: " + ("unknown" if accuracy is None else f"{accuracy:g} m")
    if transformer._needs_epoch:
        yield "an --epoch is needed"
