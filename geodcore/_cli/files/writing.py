"""Writes rows with their results appended, as text or as Parquet."""

import codecs
import io
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, BinaryIO, TypeAlias

import polars as pl
from polars.io.plugins import register_io_source

from ..messages import counted, say
from ..results import Result
from .overlap import overlapped
from .parquet import ParquetRows
from .plain import appended, printed
from .rows import PlainRows
from .table import Batch, Dialect, Table

if TYPE_CHECKING:
    from .parquet_arrow import ArrowFile

Batches: TypeAlias = Iterable[Batch]


def write_text(
    stream: BinaryIO, table: Table, batches: Batches, results: Sequence[Result], dialect: Dialect
) -> None:
    head = table.head(dialect, [r.name for r in results], [r.written for r in results])
    if dialect.bom:
        stream.write(codecs.BOM_UTF8)
    stream.write("".join(line + dialect.newline for line in head).encode())
    for lines in overlapped(partial(_lines, results, dialect), batches):
        stream.write(lines)


def _lines(results: Sequence[Result], dialect: Dialect, batch: Batch) -> bytes | memoryview:
    rows, entries = batch
    if (
        isinstance(rows, PlainRows)
        and rows.separator == dialect.separator != dialect.mark
        and not any(result.is_text for result in results)
    ):
        numbers = [result.convert(entry) for result, entry in zip(results, entries, strict=True)]
        decimals = [result.decimals for result in results]
        if lines := appended(rows.cut.data, rows.cut.ends, numbers, decimals, dialect):
            return lines
    text, is_row = rows.as_text(dialect)
    columns = [_cells(*pair, dialect) for pair in zip(results, entries, strict=True)]
    frame = pl.DataFrame({str(j): column for j, column in enumerate([text, *columns])})
    if not is_row.all():
        joined = pl.concat_str(pl.all().fill_null(""), separator=dialect.separator)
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


def _cells(result: Result, entry: Any, dialect: Dialect) -> pl.Series:
    if result.is_text:
        cells = result.texts(entry)
    else:
        cells = printed(result.convert(entry), result.decimals)
    if dialect.mark == ",":
        cells = cells.str.replace(".", ",", literal=True)
    if dialect.mark == dialect.separator or (result.written == "dms" and dialect.separator != " "):
        cells = '"' + cells.str.replace('"', '""', literal=True) + '"'
    return cells


def result_column(result: Result, entry: Any, rounded: bool) -> pl.Series:
    """For a format whose columns have types."""
    if result.is_text:
        return result.texts(entry).alias(result.name)
    numbers = result.convert(entry)
    numbers = numbers.round(result.decimals) if rounded else numbers
    return pl.Series(result.name, numbers, nan_to_null=True)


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


def write_with_arrow(
    stream: BinaryIO, file: "ArrowFile", batches: Batches, results: Sequence[Result], rounded: bool
) -> None:
    """Parquet to Parquet, for the types that Polars would change."""

    def with_columns(batch: Batch) -> tuple[Any, list[pl.Series]]:
        rows, entries = batch
        assert isinstance(rows, ParquetRows)
        pairs = zip(results, entries, strict=True)
        return rows.original, [result_column(result, entry, rounded) for result, entry in pairs]

    file.write(stream, map(with_columns, batches))


def _frames(
    table: Table, batches: Batches, results: Sequence[Result], rounded: bool
) -> Iterator[pl.DataFrame]:
    names, dropped = _unique_names(table), 0
    for rows, entries in batches:
        frame, is_row = rows.as_frame(names)
        for result, entry in zip(results, entries, strict=True):
            frame = frame.with_columns(result_column(result, entry, rounded))
        dropped += len(is_row) - int(is_row.sum())
        yield frame.filter(is_row)
    if dropped:
        say(f"Parquet has no place for {counted(dropped, 'comment or blank line')}")


def _unique_names(table: Table) -> list[str]:
    names: list[str] = []
    for number, heading in enumerate(table.names or [""] * table.width, 1):
        name = heading or f"column_{number}"
        while name in names:
            name += f"_{number}"
        names.append(name)
    return names
