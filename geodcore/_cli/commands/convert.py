"""`geodcore convert`."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack

from ..columns.results import Result, plan_results
from ..files.opening import open_table
from ..files.parquet import ParquetTable
from ..files.replacing import replacing
from ..files.table import Batch, Table
from ..files.writing import write_parquet, write_text
from ..messages import FAILED
from ..route import plan
from .batches import Converter

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")


def convert(options: Namespace) -> int:
    route, path = plan(options), options.output
    route.conversion(options.epoch is not None)  # a wrong call is refused before any reading
    # The input is closed before the output replaces it, as Windows requires.
    with ExitStack() as output, open_table(options.file, options) as table:
        converter = Converter(table, route, options, options.epoch)
        results = plan_results(route.target, converter.count == 3, options)
        results = [r._replace(name=_free_name(r, table, route.codes[1])) for r in results]
        batches = _with_progress(converter, len(results), path)
        suffix = os.path.splitext(path)[1].lower()
        stream = output.enter_context(replacing(path))
        from_parquet = isinstance(table, ParquetTable)
        to_file = path != "-" and suffix not in _TEXT_SUFFIXES
        if suffix in (".parquet", ".pq") or (from_parquet and to_file):
            write_parquet(stream, table, batches, results, bool(options.decimals))
        else:
            dialect = table.dialect._replace(mark=converter.mark)
            if from_parquet and suffix == ".tsv":
                dialect = dialect._replace(separator=options.separator or "\t")
            write_text(
                stream, table, batches, results, dialect._replace(bom=dialect.bom and path != "-")
            )
        stream.flush()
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
    table, bar = converter.table, None
    with ExitStack() as stack:
        if sys.stderr and sys.stderr.isatty() and not (path == "-" and sys.stdout.isatty()):
            from tqdm import tqdm

            unit = "B" if table.place == "line" else " rows"
            bar = tqdm(total=table.size, unit=unit, unit_scale=True, delay=0.5, leave=False)
            stack.enter_context(bar)
        for rows, numbers in converter.batches():
            yield rows, numbers[:count]
            if bar is not None:
                bar.update(table.progress - bar.n)
