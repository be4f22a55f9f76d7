"""`geodcore convert`."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack

from ..._core.units import UNITS
from ..files.opening import check_reading, open_table
from ..files.output import write_table
from ..files.progress import progress_bar
from ..files.replacing import replacing
from ..files.table import Batch, Table
from ..idle_options import check_angles_in, check_results
from ..messages import FAILED, say
from ..planning import plan_with_zones
from ..results import Result, plan_results
from .batches import Converter


def convert(options: Namespace) -> int:
    job, path = plan_with_zones(options), options.output
    # A wrong call is refused before any reading.
    job.conversion(options.epoch is not None)
    # The input is closed before the output replaces it, as Windows requires.
    with ExitStack() as output, open_table(options.file, options) as table:
        converter = Converter(table, job, options, options.epoch)
        results = plan_results(job, converter.count == 3, options)
        check_angles_in(options, job)
        check_reading(options, table, converter.used)
        check_results(options, job, results)
        suffix = job.target_grid.lower() or job.codes[1] or "new"
        results = [r._replace(name=_free_name(r, table, suffix)) for r in results]
        _tell_units(results)
        batches = _with_progress(converter, results, path)
        stream = output.enter_context(replacing(path))
        used = {p.column for c in converter.inputs for p in c.places if not p.splitter}
        write_table(stream, table, batches, results, options, mark=converter.mark, coordinates=used)
    converter.tell()
    return FAILED if converter.failed.count else 0


def _free_name(result: Result, table: Table, code: int | str) -> str:
    taken = {name.casefold() for name in table.names or []}
    names = [
        result.name,
        f"{result.name}_{code}",
        *(f"{result.name}_{code}_{n}" for n in range(2, len(taken) + 2)),
    ]
    return next(name for name in names if name not in taken)


def _tell_units(results: list[Result]) -> None:
    lengths = [r for r in results if r.unit not in UNITS and not r.is_text]
    if any(result.unit != "m" for result in lengths):
        say("results: " + ", ".join(f"{result.name} in {result.unit}" for result in lengths))


def _with_progress(converter: Converter, results: list[Result], path: str) -> Iterator[Batch]:
    table = converter.table
    with progress_bar(table.size, "B" if table.place == "line" else " rows", path) as advance_to:
        for rows, entries in converter.batches():
            yield rows, [entries[result.entry] for result in results]
            advance_to(table.progress)
