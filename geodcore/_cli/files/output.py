"""Writes a table in the format that the output's name asks for."""

import os
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import nullcontext, suppress
from typing import BinaryIO

from ..messages import Refusal
from ..results import Result
from .excel.sheet import SheetTable
from .excel.writing import write_workbook
from .formats import WITH_TABS, output_format, suffix_of
from .packing import packing
from .parquet import ParquetTable
from .table import Batch, Dialect, Table
from .writing import write_parquet, write_text, write_with_arrow


def write_table(
    stream: BinaryIO,
    table: Table,
    batches: Iterable[Batch],
    results: Sequence[Result],
    options: Namespace,
    *,
    mark: str,
    coordinates: set[int],
) -> None:
    """`coordinates` are the columns that were read, and `mark` is their decimal mark."""
    _, suffix, packed = output_format(options.output)
    kind = written_kind(table, options.output)
    rounded = bool(options.decimals)
    if isinstance(table, SheetTable) and (table.others or table.sheet.formulas):
        _check_not_in_place(options.file, options.output)
    if kind == "parquet" and isinstance(table, ParquetTable) and table.arrow:
        write_with_arrow(stream, table.arrow, batches, results, rounded)
    elif kind == "parquet":
        write_parquet(stream, table, batches, results, rounded)
    elif kind == "workbook":
        write_workbook(
            stream,
            table,
            batches,
            results,
            name=options.sheet,
            rounded=rounded,
            coordinates=coordinates,
            mark=mark,
        )
    else:
        if isinstance(table, SheetTable):
            table.warn_of_formulas()
        with packing(stream) if packed else nullcontext(stream) as text:
            write_text(text, table, batches, results, _dialect(table, suffix, mark, options))
    stream.flush()


def written_kind(table: Table, path: str) -> str:
    """Where the name does not say, a Parquet file stays one, and all else is text."""
    if kind := output_format(path).kind:
        return kind
    return "parquet" if path != "-" and isinstance(table, ParquetTable) else "text"


def _check_not_in_place(book: str, output: str) -> None:
    with suppress(OSError):  # there may be no such files
        if os.path.samefile(book, output):
            raise Refusal(f"{output} would lose its other sheets or its formulas: give another -o")


def _dialect(table: Table, suffix: str, mark: str, options: Namespace) -> Dialect:
    separator = table.dialect.separator
    if suffix in WITH_TABS:
        separator = "\t"
    elif suffix == ".csv" and separator == "\t" and suffix_of(options.file) in WITH_TABS:
        separator = ";" if mark == "," else ","
    bom = table.dialect.bom and options.output != "-"
    return table.dialect._replace(separator=separator, mark=mark, bom=bom)
