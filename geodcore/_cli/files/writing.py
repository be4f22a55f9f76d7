"""Writes rows with their results appended, as text or as Parquet."""

import codecs
import io
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any, BinaryIO, TypeAlias

import numpy as np
import polars as pl
from polars.io.plugins import register_io_source

from ..._core.types import Array
from ..columns.results import Result
from ..messages import counted, say
from .overlap import overlapped
from .table import Batch, Dialect, Table

Batches: TypeAlias = Iterable[Batch]


def write_text(
    stream: BinaryIO, table: Table, batches: Batches, results: Sequence[Result], dialect: Dialect
) -> None:
    head = table.head(dialect, [r.name for r in results], [r.written for r in results])
    stream.write(codecs.BOM_UTF8 * dialect.bom)
    stream.write("".join(line + dialect.newline for line in head).encode())
    for lines in overlapped(partial(_lines, results, dialect), batches):
        stream.write(lines)


def _lines(results: Sequence[Result], dialect: Dialect, batch: Batch) -> bytes:
    rows, numbers = batch
    text, is_row = rows.as_text(dialect)
    columns = [_cells(*pair, dialect) for pair in zip(results, numbers, strict=True)]
    frame = pl.DataFrame({str(j): column for j, column in enumerate([text, *columns])})
    if not is_row.all():
        joined = pl.concat_str(pl.all().cast(pl.String).fill_null(""), separator=dialect.separator)
        frame = frame.select(pl.when(is_row).then(joined).otherwise(pl.first()))
    buffer = io.BytesIO()
    frame.write_csv(
        buffer,
        include_header=False,
        separator=dialect.separator,
        line_terminator=dialect.newline,
        quote_style="never",
    )
    return buffer.getvalue()


def _cells(result: Result, values: Array, dialect: Dialect) -> pl.Series:
    numbers = result.convert(values)
    if result.is_text or (np.abs(numbers) > 1e20).any():
        cells = _texts(result, numbers)
    else:  # Polars prints decimals three times as fast as floats
        cells = pl.Series(numbers, nan_to_null=True).cast(pl.Decimal(38, result.decimals))
    if dialect.mark == ",":
        cells = cells.cast(pl.String).str.replace(".", ",", literal=True)
    if dialect.mark == dialect.separator or (result.written == "dms" and dialect.separator != " "):
        cells = '"' + cells.str.replace('"', '""', literal=True) + '"'
    return cells


def _texts(result: Result, numbers: Array) -> pl.Series:
    texts = [result.text(number) if number == number else None for number in numbers.tolist()]
    return pl.Series(texts, dtype=pl.String)


def write_parquet(
    stream: BinaryIO, table: Table, batches: Batches, results: Sequence[Result], rounded: bool
) -> None:
    frames = _frames(table, batches, results, rounded)
    empty = dict.fromkeys([*_unique_names(table), *(r.name for r in results)], pl.String)
    first = next(frames, pl.DataFrame(schema=empty))
    failures: list[BaseException] = []

    def source(*_: Any) -> Iterator[pl.DataFrame]:
        try:
            yield from chain([first], frames)
        except BaseException as error:  # Polars would pass on its text only
            failures.append(error)
            raise

    try:
        lazy = register_io_source(source, schema=first.schema)
        lazy.sink_parquet(stream, metadata=table.metadata or None)
    except pl.exceptions.PolarsError as error:
        raise failures[0] if failures else OSError(str(error).partition("\n")[0]) from None


def _frames(
    table: Table, batches: Batches, results: Sequence[Result], rounded: bool
) -> Iterator[pl.DataFrame]:
    names, dropped = _unique_names(table), 0
    for rows, numbers in batches:
        frame, is_row = rows.as_frame(names)
        for result, values in zip(results, numbers, strict=True):
            values = result.convert(values)
            if result.is_text:
                column = _texts(result, values)
            else:
                column = pl.Series(
                    values.round(result.decimals) if rounded else values, nan_to_null=True
                )
            frame = frame.with_columns(column.alias(result.name))
        dropped += len(is_row) - int(is_row.sum())
        yield frame.filter(is_row)
    if dropped:
        say(f"Parquet has no place for {counted(dropped, 'comment or blank line')}")


def _unique_names(table: Table) -> list[str]:
    names: list[str] = []
    for j, name in enumerate(table.names or [""] * table.width, 1):
        names.append(name if name and name not in names else f"{name or 'column'}_{j}")
    return names
