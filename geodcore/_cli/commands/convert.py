"""`geodcore convert`."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack

from ..columns.results import Result, plan_results
from ..files.opening import open_table
from ..files.output import write_table
from ..files.progress import progress_bar
from ..files.replacing import replacing
from ..files.table import Batch, Table
from ..messages import FAILED
from ..route import plan
from .batches import Converter


def convert(options: Namespace) -> int:
    route, path = plan(options), options.output
    route.conversion(options.epoch is not None)  # a wrong call is refused before any reading
    # The input is closed before the output replaces it, as Windows requires.
    with ExitStack() as output, open_table(options.file, options) as table:
        converter = Converter(table, route, options, options.epoch)
        results = plan_results(route.target, converter.count == 3, options)
        results = [r._replace(name=_free_name(r, table, route.codes[1])) for r in results]
        batches = _with_progress(converter, len(results), path)
        stream = output.enter_context(replacing(path))
        used = {column.position for column in converter.columns}
        write_table(stream, table, batches, results, options, mark=converter.mark, coordinates=used)
    converter.tell()
    return FAILED if converter.failed.count else 0


def _free_name(result: Result, table: Table, code: int) -> str:
    taken = {name.casefold() for name in table.names or []}
    names = [
        result.name,
        *(f"{result.name}_{code}" + f"_{n}" * (n > 1) for n in range(1, len(taken) + 2)),
    ]
    return next(name for name in names if name not in taken)


def _with_progress(converter: Converter, count: int, path: str) -> Iterator[Batch]:
    table = converter.table
    with progress_bar(table.size, "B" if table.place == "line" else " rows", path) as advance_to:
        for rows, numbers in converter.batches():
            yield rows, numbers[:count]
            advance_to(table.progress)
