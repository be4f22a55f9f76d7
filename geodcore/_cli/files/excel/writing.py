"""Writes rows with their results as a workbook. Text is never written as a formula or a link."""

import datetime
import math
import os
import re
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import chain, repeat
from typing import Any, BinaryIO, TypeAlias

import polars as pl

from ...messages import Refusal, quoted
from ...results import Result
from ...signals import removed_afterwards
from .. import fields
from ..head import HeadedTable
from ..parquet import ParquetTable
from ..table import Batch, Rows, Table
from ..writing import result_column
from .sheet import SheetRows, SheetTable
from .workbook import MOST_COLUMNS, MOST_ROWS

Cells: TypeAlias = Iterable[tuple[Any, str]]  # each value with its number format
_LONGEST_CELL = 32_767
_MOMENTS = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}


class _Exact(float):
    """XlsxWriter asks for 16 digits, and a double needs up to 17."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).removesuffix(".0")


def write_workbook(
    stream: BinaryIO,
    table: Table,
    batches: Iterable[Batch],
    results: Sequence[Result],
    *,
    name: str | None,
    rounded: bool,
    coordinates: set[int],
    mark: str,
) -> None:
    """`coordinates` are the columns that hold them, and `mark` is their decimal mark."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError, InvalidWorksheetName

    head = list(_head(table, results))
    if table.width + len(results) > MOST_COLUMNS:
        raise Refusal(f"a sheet is limited to {MOST_COLUMNS:,} columns: write .csv or .parquet")
    if isinstance(table, SheetTable):
        name = table.sheet.name
    else:
        batches = _within_limit(batches, len(head))
    readers = [_reader(table, j, j in coordinates, mark) for j in range(table.width)]
    body = (_lines(table, batch, results, rounded, readers) for batch in batches)
    with removed_afterwards(tempfile.mkdtemp()) as folder:
        path = os.path.join(folder, "book.xlsx")
        book = Workbook(path, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        try:
            sheet = book.add_worksheet(name)
        except InvalidWorksheetName as error:
            raise Refusal(f"--sheet: {error}") from None
        style = cache(lambda code: book.add_format({"num_format": code}) if code else None)
        # A number or a date too wide for its column would be shown as ####.
        sheet.set_column(0, table.width + len(results) - 1, 18)
        try:
            for i, line in enumerate(chain(head, chain.from_iterable(body))):
                for j, (value, shown_as) in enumerate(line):
                    _write(sheet, i, j, value, shown_as.removeprefix("General"), style)
        except BaseException:
            sheet._opt_close()  # its temporary file
            raise
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        with open(path, "rb") as file:
            shutil.copyfileobj(file, stream)


def _within_limit(batches: Iterable[Batch], count: int) -> list[Batch]:
    """Converting is far quicker than writing a sheet, so too many rows are refused before that."""
    held = []
    for batch in batches:
        held.append(batch)
        count += len(batch[0].places)
        if count > MOST_ROWS:
            raise Refusal(f"a sheet is limited to {MOST_ROWS:,} rows: write .csv or .parquet")
    return held


def _head(table: Table, results: Sequence[Result]) -> Iterator[Cells]:
    names, units = [r.name for r in results], [r.written for r in results]
    if not isinstance(table, HeadedTable):
        yield _plain([*(table.names or []), *names])
        return
    layout = table.layout
    for i, line in enumerate(table.above):
        more = {layout.header_row: names, layout.units_row: units}.get(i, [])
        if isinstance(table, SheetTable):
            own = list(zip(*table.sheet.rows[i], strict=False))
            yield chain(own, _plain([None] * (table.width - len(own)) + more))
        elif more:
            yield _plain([*((table.names or []) if more is names else table.units), *more])
        elif layout.separator == " " or layout.asides.is_comment(line):
            yield _plain([line])
        elif not table.is_hint(line):
            yield _plain(fields.split(line, layout.separator))


def _lines(
    table: Table,
    batch: Batch,
    results: Sequence[Result],
    rounded: bool,
    readers: list[Callable[[Any], tuple[Any, str]]],
) -> Iterator[Cells]:
    rows, numbers = batch
    added = [result_column(*pair, rounded) for pair in zip(results, numbers, strict=True)]
    formats = ["" if r.is_text else f"{0:.{r.decimals}f}" for r in results]
    for own, more in zip(_own(table, rows, readers), zip(*added, strict=True), strict=True):
        yield chain(own, _plain([None] * (table.width - len(own))), zip(more, formats, strict=True))


def _own(
    table: Table, rows: Rows, readers: list[Callable[[Any], tuple[Any, str]]]
) -> Iterator[list[tuple[Any, str]]]:
    if isinstance(rows, SheetRows):
        yield from (list(zip(*row, strict=False)) for row in rows.typed)
        return
    frame, is_row = rows.as_frame([str(j) for j in range(table.width)])
    for name, dtype in frame.schema.items():
        if dtype.is_nested() or dtype == pl.Binary:
            raise Refusal(f"a sheet cannot hold the {dtype} column {name!r}: use -o FILE.parquet")
    texts = repeat("") if is_row.all() else rows.as_text(table.dialect)[0]
    for values, kept, text in zip(frame.iter_rows(), is_row, texts, strict=False):
        yield [read(v) for read, v in zip(readers, values, strict=True)] if kept else [(text, "")]


def _reader(
    table: Table, index: int, is_coordinate: bool, mark: str
) -> Callable[[Any], tuple[Any, str]]:
    """Text becomes a number only where nothing can be lost: never 007, 1E5 or the label 1.10."""
    decimals = "[0-9]+" if is_coordinate else "[0-9]*[1-9]"
    plain = re.compile(rf"(?!-0$)-?(?:0|[1-9][0-9]*)(?:[{mark}]({decimals}))?").fullmatch

    def read(text: Any) -> tuple[Any, str]:
        if not (match := text and len(text) < 40 and plain(text)):
            return text, ""
        digits = text.replace(",", ".")
        # Excel keeps 15 digits of what it shows, and a coordinate is a double anyway.
        exact = is_coordinate or len(digits.lstrip("-").replace(".", "")) <= 15
        shown_as = f"{0:.{min(len(match[1] or ''), 15)}f}"
        return (float(digits), shown_as) if exact else (text, "")

    cells = filter(None, (row[index].strip() for row in table.sample))
    numeric = is_coordinate or all(isinstance(read(cell)[0], float) for cell in cells)
    return read if numeric and not isinstance(table, ParquetTable) else lambda value: (value, "")


def _plain(values: Iterable[Any]) -> Cells:
    return zip(values, repeat(""))


def _write(sheet: Any, i: int, j: int, value: Any, code: str, style: Callable[[str], Any]) -> None:
    if value is None or value == "":
        return
    if isinstance(value, bool):
        sheet.write_boolean(i, j, value)
    elif isinstance(value, float | int | Decimal) and _is_number(value):
        sheet.write_number(i, j, _Exact(value), style(code))
    elif type(value) in _MOMENTS and _is_moment(value):
        sheet.write_datetime(i, j, value, style(code or _MOMENTS[type(value)]))
    elif len(text := str(value)) <= _LONGEST_CELL:
        # With the text format, a cell like =A1 stays text when it is edited too.
        sheet.write_string(i, j, text, style("@") if text[0] in "=+-@" else None)
    else:
        raise Refusal(
            f"a sheet's cell is limited to {_LONGEST_CELL:,} characters, and {quoted(text)} in "
            f"row {i + 1} has more: write .csv or .parquet"
        )


def _is_number(value: float | Decimal) -> bool:
    """Whether a double holds it."""
    if isinstance(value, float):
        return math.isfinite(value)
    return Decimal(repr(float(value))) == value and (abs(value) < 10**15 or value % 1 != 0)


def _is_moment(value: Any) -> bool:
    """Excel knows no time zones, and no years before 1900."""
    return getattr(value, "tzinfo", None) is None and getattr(value, "year", 1900) >= 1900
