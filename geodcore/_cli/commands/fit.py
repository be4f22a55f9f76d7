"""`geodcore fit`."""

from argparse import Namespace
from typing import NamedTuple

import numpy as np
import polars as pl

from ..._core.types import Array
from ..._operations.shifts.fit import HelmertFit, fit_helmert
from ..columns.cells import Cells
from ..columns.stated import find_column
from ..columns.survey import Sample
from ..files.opening import check_reading, open_table
from ..idle_options import check_angles_in
from ..job import Job
from ..messages import FAILED, SHOWN, Refusal, as_refusal, counted, listed, quoted, say
from ..notation.headings import read_heading
from ..notation.values import is_value
from ..planning import plan_to_ecef
from .batches import Converter

_PARAMETERS = [
    *((f"t{a}", "m") for a in "xyz"),
    *((f"r{a}", "arcsec") for a in "xyz"),
    ("scale", "ppm"),
]


class _Points(NamedTuple):
    label: str
    names: list[str] | None
    xyz: Array  # NaN where a row is empty or could not be read
    failures: int


def fit(options: Namespace) -> int:
    old_job = plan_to_ecef("--source", options.source)
    new_job = plan_to_ecef("--target", options.target)
    check_angles_in(options, old_job, new_job)
    old, new = _read(options.old, old_job, options), _read(options.new, new_job, options)
    names, source, target = _by_name(old, new) if old.names and new.names else _by_order(old, new)
    sound = ~np.isnan(source + target).any(axis=1)
    with as_refusal():
        result = fit_helmert(source[sound], target[sound], convention=options.convention)
    _print(result, [name for name, kept in zip(names, sound, strict=True) if kept])
    return FAILED if old.failures or new.failures else 0


def _read(path: str, job: Job, options: Namespace) -> _Points:
    with open_table(path, options) as table:
        converter = Converter(table, job, options, None)
        check_reading(options, table, converter.used)
        if converter.count == 2:
            raise Refusal(f"seven parameters need heights, and {table.label} has none")
        index = _name_column(converter.sample, options.names, converter.used)
        if index is not None:
            say(f"{table.label}: names = {converter.sample.column(index)}")
        names, points = [], [np.empty((0, 3))]
        for rows, xyz in converter.batches():
            filled = ~np.all(list(map(Cells(rows).empty, converter.coordinates)), axis=0)
            points.append(np.column_stack(xyz)[filled])
            if index is not None:
                column = rows.cells(index).cast(pl.String).fill_null("").str.strip_chars()
                names += column.filter(filled).to_list()
    converter.tell()
    return _Points(table.label, names or None, np.concatenate(points), converter.failed.count)


def _name_column(sample: Sample, wanted: str | None, used: set[int]) -> int | None:
    if wanted is not None:
        return None if wanted == "0" else find_column(sample, wanted, "--names")
    others = [j for j in range(len(sample.names)) if j not in used]
    for j in others:
        heading = read_heading(sample.names[j])
        if heading.meaning == "name" and not heading.qualifier:
            return j
    first = [row[0] for row in sample.rows]
    is_name = all(cell.isdigit() or not is_value(cell) for cell in first) and any(first)
    return 0 if 0 in others and is_name else None


def _by_name(old: _Points, new: _Points) -> tuple[list[str], Array, Array]:
    places = []
    for points in (old, new):
        place: dict[str, int] = {}
        for i, name in enumerate(points.names or []):
            if place.setdefault(name, i) != i:
                raise Refusal(
                    f"{points.label} has two points named {quoted(name)}: choose another column "
                    "with --names, or pair the rows by their order with --names 0"
                )
        places.append(place)
    common = [name for name in places[0] if name in places[1]]
    for points, own, other in zip((old, new), places, places[::-1], strict=True):
        if alone := [name for name in own if name not in other]:
            shown = listed(alone, SHOWN)
            say(f"{counted(len(alone), 'point')} only in {points.label}, and not used: {shown}")
    if not common:
        raise Refusal("no name is in both files. To pair the rows by their order, give --names 0")
    source, target = ([place[name] for name in common] for place in places)
    return common, old.xyz[source], new.xyz[target]


def _by_order(old: _Points, new: _Points) -> tuple[list[str], Array, Array]:
    if len(old.xyz) != len(new.xyz):
        raise Refusal(
            f"{old.label} has {counted(len(old.xyz), 'point')} and {new.label} has "
            f"{len(new.xyz)}, so they cannot be paired by their order: give --names"
        )
    say("points are paired by their order")
    return old.names or new.names or [str(i + 1) for i in range(len(old.xyz))], old.xyz, new.xyz


def _print(result: HelmertFit, names: list[str]) -> None:
    helmert = result.helmert
    print(f"Helmert transformation from {len(names)} points, convention {helmert.convention}")
    if helmert.model == "exact":
        print('The rotation is large: apply it with model="exact", or with PROJ\'s +exact')
    print(f"\n{'parameter':9}{'value':>16}{'std error':>14}  unit")
    values = (*helmert.translation, *helmert.rotation, helmert.scale)
    for (name, unit), value, error in zip(_PARAMETERS, values, result.standard_errors, strict=True):
        places = 5 if unit == "m" else 7  # so that the printed set reproduces the fit to 0.1 mm
        print(f"{name:9} {value:z15.{places}f} {error:13.{places}f}  {unit}")
    print(f"\nRMS {result.rms:.4f} m\n\nresiduals in metres, new minus transformed old")
    width = max(5, *map(len, names))
    print(f"{'point':{width}}", *(f"{axis:>10}" for axis in ("dx", "dy", "dz", "length")))
    for name, residual in zip(names, result.residuals, strict=True):
        print(f"{name:{width}}", *(f"{v:z10.4f}" for v in (*residual, np.linalg.norm(residual))))
