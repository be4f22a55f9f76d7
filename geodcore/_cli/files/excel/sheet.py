"""A sheet as a table. Its rows are spelt as lines of CSV, so that every habit of text is known."""

import datetime
import re
from argparse import Namespace
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

import polars as pl

from ...messages import Refusal, counted, listed, quoted, say
from ...notation.positions import count_values
from .. import fields
from ..asides import Asides
from ..head import HeadedTable, check_header, named_columns
from ..layout import Layout, find_layout
from ..records import Records
from ..rows import TextRows, told
from ..table import SAMPLE, Dialect
from .workbook import Row, Sheet, Workbook, open_workbook

_BATCH = 20_000  # rows
_ASIDES = Asides()
_HEMISPHERE = re.compile(r'[#0.]+[\\"° ]+([SW])"?')  # a number format that stands for a sign
_FORMULA = re.compile(r"\s*[-+=@].*[\w(]", re.DOTALL)  # to a spreadsheet that opens a text file
_TYPES: dict[type, Any] = {
    bool: pl.Boolean,
    int: pl.Int64,
    float: pl.Float64,
    datetime.datetime: pl.Datetime("us"),
    datetime.time: pl.Time,
    datetime.timedelta: pl.Duration("us"),
}


class SheetTable(HeadedTable):
    place = "row"

    def __init__(self, path: str, label: str, options: Namespace) -> None:
        self._options, self._mark = options, options.decimal_mark or "."
        self.dialect = Dialect(options.separator or (";" if self._mark == "," else ","))
        with open_workbook(path, label) as book:
            self.sheet, records, layout = self._choose(book, label)
            self.others = [n for n in book.names if n != self.sheet.name and not book.is_empty(n)]
        self.size: int | None = len(self.sheet.rows)
        self.progress = 0
        if self.others:
            say(
                f"{label}: only the sheet {quoted(self.sheet.name)} is read, and not "
                f"{listed(self.others, 5)} (see --sheet)"
            )
        if self.sheet.formulas:
            say(f"{label}: {counted(self.sheet.formulas, 'formula')} read as the value last saved")
        super().__init__(label, records, layout)

    def batches(self, last_used: int) -> Iterator["SheetRows"]:
        def each() -> Iterator[SheetRows]:
            for first in range(self.layout.first_row, len(self.sheet.rows), _BATCH):
                rows = self.sheet.rows[first : first + _BATCH]
                lines = [self._line(row, self.width) for row in rows]
                self.progress = first + len(rows)
                places = pl.int_range(first + 1, self.progress + 1, eager=True)
                frame = pl.DataFrame({"text": lines, "place": places})
                yield SheetRows(self, last_used, Records(frame, "\n".join(lines).encode()), rows)

        return told(each(), self.place)

    def warn_of_formulas(self) -> None:
        """A text file cannot mark text as text. Numbers and angles with a sign do no harm."""
        found = [
            (number, value)
            for number, row in enumerate(self.sheet.rows, 1)
            for value in row.values
            if isinstance(value, str) and _FORMULA.match(value) and not count_values(value.strip())
        ]
        if found:
            say(
                f"warning: {self.label} has text in {counted(len(found), 'cell')} that a "
                f"spreadsheet would run as a formula, such as {quoted(found[0][1])} in row "
                f"{found[0][0]}. It is written as it is; -o FILE.xlsx would keep it text"
            )

    @cached_property
    def types(self) -> list[Any]:
        """For Parquet: each column's type, or None where its cells are text or of several types."""
        found: list[set[type]] = [set() for _ in range(self.width)]
        for row in islice(self.sheet.rows, self.layout.first_row, None):
            for kinds, value in zip(found, row.values, strict=False):
                kinds.add(float if type(value) is int and abs(value) >= 2**63 else type(value))
        cells = (kinds - {type(None)} - ({int} if float in kinds else set()) for kinds in found)
        return [_TYPES.get(kinds.pop()) if len(kinds) == 1 else None for kinds in cells]

    def _choose(self, book: Workbook, label: str) -> tuple[Sheet, list[str], Layout]:
        """The sheet that was asked for, or else the first visible one that has a table."""
        if (wanted := self._options.sheet) is not None:
            names = [_find_sheet(book, wanted, label)]
        else:
            names = list(filter(book.is_visible, book.grids))
        best = None
        for sheet in map(book.sheet, names):
            records, layout = self._examine(sheet)
            if layout.numeric and layout.header_row is not None:
                return sheet, records, layout
            if layout.width and (best is None or (layout.numeric and not best[2].numeric)):
                best = sheet, records, layout
        if best is None:
            raise Refusal(
                f"found no columns of coordinates in {listed(names, 5)} of {label}: "
                "try --sheet and --header"
            )
        return best

    def _examine(self, sheet: Sheet) -> tuple[list[str], Layout]:
        options, start = self._options, sheet.rows[: 10 * SAMPLE]
        width = max((len(row.values) for row in sheet.rows), default=0)
        check_header(options.header, len(start), "rows")
        records = [self._line(row, width) for row in start]
        separator, named = self.dialect.separator, named_columns(options)
        layout = find_layout(records, separator, _ASIDES, options.header, named)
        # Cells cannot slip in a sheet, so a note beside the table is one more column.
        below = islice(sheet.rows, layout.header_row or layout.first_row, None)
        widest = max((len(row.values) for row in below), default=0)
        return records, layout._replace(width=layout.width and max(layout.width, widest))

    def _line(self, row: Row, width: int) -> str:
        cells = [_spelt(*cell, self._mark) for cell in zip(*row, strict=False)]
        if not cells or (len(cells) == 1 and _ASIDES.is_comment(cells[0])):
            return " ".join("".join(cells).splitlines())
        return fields.joined(cells + [""] * (width - len(cells)), self.dialect.separator)


class SheetRows(TextRows):
    def __init__(self, table: SheetTable, last_used: int, block: Records, rows: list[Row]) -> None:
        super().__init__(table.layout, last_used, block)
        self._table, self.typed = table, rows

    def as_frame(self, names: Sequence[str]) -> tuple[pl.DataFrame, pl.Series]:
        frame, is_row = super().as_frame(names)
        for j, dtype in enumerate(self._table.types):
            if dtype is not None:
                values = [row.values[j] if j < len(row.values) else None for row in self.typed]
                frame = frame.with_columns(pl.Series(names[j], values, dtype, strict=False))
        return frame, is_row


def _find_sheet(book: Workbook, wanted: str, label: str) -> str:
    for form in (str, lambda name: name.strip().casefold()):
        for name in book.grids:
            if form(name) == form(wanted):
                return name
    if wanted.isdecimal() and 1 <= int(wanted) <= len(book.grids):
        return book.grids[int(wanted) - 1]
    raise Refusal(f"{label} has no sheet {quoted(wanted)}; its sheets are {listed(book.grids, 20)}")


def _spelt(value: Any, shown_as: str, mark: str) -> str:
    """A cell as text, with every digit of a number."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and (hemisphere := _HEMISPHERE.fullmatch(shown_as)):
        return f"{_spelt(value, '', mark)} {hemisphere[1]}"
    if isinstance(value, int):
        return str(value).zfill(len(shown_as) if re.fullmatch("0+", shown_as) else 0)  # as in 007
    if isinstance(value, float):
        return repr(value).replace(".", mark)
    if isinstance(value, datetime.timedelta):  # as [h]:mm:ss, in which angles are typed too
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        text = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
        return f"-{text}" if value.days < 0 else text
    shows_time = "h" in shown_as.lower()
    return str(value) if shows_time else str(value).removesuffix(" 00:00:00")
