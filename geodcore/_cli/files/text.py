"""CSV, TSV and whitespace-separated text.

A row is kept as the text that was typed, and results are put after it. Only the cells that hold
coordinates are ever taken out.
"""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

import polars as pl

from ..messages import Refusal, counted, say
from . import fields
from .decoding import Decoder
from .layout import find_layout, header_names
from .overlap import overlapped
from .records import Records, records
from .table import SAMPLE, Dialect

_text, _fields = pl.col("text"), pl.col("fields")
_count = _fields.list.len().cast(pl.Int64)


class TextTable:
    place = "line"

    def __init__(self, decoder: Decoder, size: int | None, options: Namespace) -> None:
        self.label, self.size, self._decoder = decoder.label, size, decoder
        self.metadata: dict[str, str] = {}
        self._blocks = decoder.blocks()
        start = ""
        for block in self._blocks:
            start += block
            if start.count("\n") > SAMPLE or len(start) > 4_000_000:
                break
        if not start.strip():
            raise Refusal(f"{self.label} is empty")
        lines = [line.removesuffix("\r") for line in start.split("\n", 10 * SAMPLE)[:-1]]
        named = {name.strip().casefold() for name in (options.columns or "").split(",")}
        named = {name for name in named if name and not name.isdigit()}
        self._layout = layout = find_layout(lines, options.separator, options.header, named)
        if not layout.width:
            raise Refusal(
                f"found no columns of coordinates in {self.label}: try --separator and --header"
            )
        separator, self.width = layout.separator, layout.width
        newline = "\r\n" if start.partition("\n")[0].endswith("\r") else "\n"
        self.dialect = Dialect(separator, ".", newline, not decoder.is_plain)

        self._head, self._start = lines[: layout.first_row], start.split("\n", layout.first_row)[-1]
        self.names = self._cells(layout.header) if layout.header is not None else None
        self.units = self._cells(layout.units) if layout.units else [""] * self.width
        rows = (line for line in lines[layout.first_row :] if not fields.is_comment(line))
        cells = (fields.split(line, separator) for line in rows)
        self.sample = [
            self._fitted(row) for row, _ in zip(cells, range(SAMPLE), strict=False) if any(row)
        ]
        title = self._head[: layout.header]
        if count := sum(bool(line.strip()) and not fields.is_comment(line) for line in title):
            say(f"{counted(count, 'line')} above the table in {self.label} taken as its title")

    @property
    def progress(self) -> int:
        return self._decoder.position

    def batches(self, last_used: int) -> Iterator["TextRows"]:
        separator, start, self._start = self.dialect.separator, self._start, ""
        blocks = records(chain([start], self._blocks), separator, len(self._head) + 1)
        return overlapped(partial(TextRows, separator, self.width, last_used), blocks)

    def head(self, dialect: Dialect, names: Sequence[str], units: Sequence[str]) -> list[str]:
        lines = list(self._head)
        for index, more in ((self._layout.header, names), (self._layout.units, units)):
            if index is not None:
                line, separator = lines[index], dialect.separator
                cells = header_names(line, separator, self.width)
                extra = len(cells) - self.width
                if extra > 0 and not any(cells[self.width :]):
                    line = line.rsplit(separator, extra)[0]
                lines[index] = separator.join([line, *[""] * -extra, *more])
        return lines

    def _cells(self, index: int) -> list[str]:
        return self._fitted(header_names(self._head[index], self.dialect.separator, self.width))

    def _fitted(self, cells: list[str]) -> list[str]:
        return (cells + [""] * self.width)[: self.width]


class TextRows:
    def __init__(self, separator: str, width: int, last_used: int, block: Records) -> None:
        self._separator, self._width, self._has_quotes = separator, width, '"' in block.signs
        frame = block.frame.with_columns(fields=self._split(block))
        if "#" in block.signs or (frame["fields"].list.len() != width).any():
            self._frame = self._straightened(frame, last_used)
        else:
            self._frame = frame.with_columns(is_row=True, fault=pl.lit(None, pl.String))
        self.places, self.faults = self._frame["place"], self._frame["fault"]

    def cells(self, index: int) -> pl.Series:
        cells = self._frame["fields"].list.get(index, null_on_oob=True)
        return fields.bare_cells(cells) if self._has_quotes else cells

    def as_text(self, dialect: Dialect) -> tuple[pl.Series, pl.Series]:
        return self._frame["text"], self._frame["is_row"]

    def as_frame(self, names: Sequence[str]) -> tuple[pl.DataFrame, pl.Series]:
        columns = {name: self.cells(j) for j, name in enumerate(names)}
        # What a row has too much stays with its last cell.
        rest = self._frame["fields"].list.slice(self._width - 1).list.join(self._separator)
        fitting = self._frame["fields"].list.len().fill_null(0) <= self._width
        rest = rest.str.strip_chars_end(self._separator)
        columns[names[-1]] = columns[names[-1]].zip_with(fitting, fields.bare_cells(rest))
        return pl.DataFrame(columns), self._frame["is_row"]

    def _split(self, block: Records) -> pl.Series:
        lines, separator = block.frame["text"], self._separator
        if not self._has_quotes and separator != " ":
            return lines.str.split(separator)
        if block.signs in ("", "#") and "  " not in lines[0]:
            words = lines.str.split(" ")
            if words.explode().str.len_bytes().min():
                return words
        found = (lines + separator).str.extract_all(fields.field_pattern(separator))
        return found.list.eval(pl.element().str.head(-1))

    def _straightened(self, frame: pl.DataFrame, last_used: int) -> pl.DataFrame:
        """Set comments and blank lines aside, and bring each row to the table's width."""
        separator, width = self._separator, self._width
        comment = _text.str.contains(fields.COMMENT) & ~_text.str.contains(fields.SPREADSHEET_ERROR)
        is_row = ~comment & (_text.str.strip_chars(fields.BLANKS) != "")
        if separator == " ":
            # Words of a remark may follow. A number there means that the cells have slipped.
            after = _fields.list.get(last_used + 1, null_on_oob=True)
            too_long = (_count > width) & after.str.contains("^[-+]?[0-9][0-9.,]*$")
            text, padding = _text, ' ""'
        else:
            nothing = fields.BLANKS + '"'
            surplus = _fields.list.slice(width).list.join("").str.strip_chars(nothing)
            too_long, padding = surplus != "", separator
            trimmed = _fields.list.head(width).list.join(separator)
            text = pl.when((_count > width) & ~too_long).then(trimmed).otherwise(_text)
        filled = _text.str.strip_chars(f'{fields.BLANKS}"{separator}') != ""
        wrong = is_row & filled & (too_long | (_count <= last_used))
        missing = pl.lit(padding).repeat_by((width - _count).clip(0)).list.join("")
        return frame.select(
            "place",
            text=pl.when(is_row).then(text + missing).otherwise(_text),
            fields=pl.when(is_row).then("fields"),
            is_row=is_row,
            fault=pl.when(wrong).then(
                pl.format(f"the table has {width} columns, but this row has {{}}", _count)
            ),
        )
