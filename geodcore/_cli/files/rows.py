"""A batch of rows of text.

A row is kept as the text that was typed, and results are put after it. Only the cells that hold
coordinates are ever taken out.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np
import polars as pl

from ..._core.types import Array
from ..messages import Report, quoted
from ..notation.words import BLANKS
from . import fields
from .asides import RULE, SPREADSHEET_ERROR
from .layout import Layout
from .plain import lines_of
from .records import PlainRecords, Records
from .table import Dialect

R = TypeVar("R", bound="TextRows")
_text, _fields = pl.col("text"), pl.col("fields")
_count = _fields.list.len().cast(pl.Int64)
_NUMBER = "^[-+]?[0-9][0-9.,]*$"
_PRECISE = "[.,][0-9]|[0-9]{5}"  # as coordinates are, and numbers in names are not
_VALUE = r'^[-+ "(\[NSEW]*[0-9]|^"?POINT'


class TextRows:
    def __init__(self, layout: Layout, last_used: int, block: Records) -> None:
        self._layout, self._last_used, self._data = layout, last_used, block.data
        split = self._fields_of(block.frame["text"])
        self._frame = self._straightened(block.frame.with_columns(fields=split))
        self.places, self.faults = self._frame["place"], self._frame["fault"]

    def cells(self, index: int) -> pl.Series:
        cells = self._row_fields.list.get(index, null_on_oob=True)
        return fields.bare_cells(cells) if self._has_quotes else cells

    def numbers(self, index: int, mark: str) -> Array | None:
        return None

    def as_text(self, dialect: Dialect) -> tuple[pl.Series, pl.Series]:
        text, is_row = self._lines
        if dialect.separator != self._layout.separator:
            columns = pl.DataFrame({str(j): cells for j, cells in enumerate(self._all_cells())})
            columns = columns.select(pl.all().str.strip_chars(BLANKS))
            text = fields.joined_columns(columns, dialect.separator).zip_with(is_row, text)
        return text, is_row

    def as_frame(self, names: Sequence[str]) -> tuple[pl.DataFrame, pl.Series]:
        return pl.DataFrame(dict(zip(names, self._all_cells(), strict=True))), self._lines[1]

    def _all_cells(self) -> list[pl.Series]:
        separator, width, split = self._layout.separator, self._layout.width, self._row_fields
        columns = [split.list.get(j, null_on_oob=True) for j in range(width)]
        if (long := split.list.len().fill_null(0) > width).any():
            # What a row has too much stays with its last cell.
            rest = split.list.slice(width - 1).list.join(separator).str.strip_chars_end(separator)
            columns[-1] = rest.zip_with(long, columns[-1])
        return list(map(fields.bare_cells, columns)) if self._has_quotes else columns

    def doubtful(self, is_row: bool) -> pl.DataFrame | None:
        """The rows, or else the comments, that look like both."""
        return self._frame.filter("doubtful", is_row=is_row).select("place", "text")

    @cached_property
    def _has_quotes(self) -> bool:
        return b'"' in self._data

    @cached_property
    def _lines(self) -> tuple[pl.Series, pl.Series]:
        return self._frame["text"], self._frame["is_row"]

    @cached_property
    def _row_fields(self) -> pl.Series:
        return self._frame["fields"]

    def _fields_of(self, lines: pl.Series) -> pl.Series:
        separator = self._layout.separator
        if not self._has_quotes and separator != " ":
            return lines.str.split(separator)
        if not self._has_quotes and b"\xb0" not in self._data:  # a byte of the degree sign
            return lines.str.extract_all(r"[^ \t]+")
        found = (lines + separator).str.extract_all(fields.field_pattern(separator))
        return found.list.eval(pl.element().str.head(-1))

    def _straightened(self, frame: pl.DataFrame) -> pl.DataFrame:
        """Set comments, rules and blank lines aside, and bring each row to the table's width."""
        separator, width = self._layout.separator, self._layout.width
        frame = self._with_comments(frame)
        blank = _text.str.strip_chars(BLANKS) == ""
        is_row = pl.col("named") | ~(pl.col("comment") | blank | _text.str.contains(RULE))
        if separator == " ":
            text, padding, too_long = _text, ' ""', (_count > width) & self._slipped()
        else:
            nothing = BLANKS + '"'
            surplus = _fields.list.slice(width).list.join("").str.strip_chars(nothing)
            too_long, padding = surplus != "", separator
            trimmed = _fields.list.head(width).list.join(separator)
            text = pl.when((_count > width) & ~too_long).then(trimmed).otherwise(_text)
        filled = _text.str.strip_chars(f'{BLANKS}"{separator}') != ""
        wrong = is_row & filled & (too_long | (_count <= self._last_used))
        missing = pl.lit(padding).repeat_by((width - _count).clip(0)).list.join("")
        return frame.select(
            "place",
            doubtful=pl.col("doubtful")
            | _text.str.contains(self._layout.asides.foreign(separator)),
            text=pl.when(is_row).then(text + missing).otherwise(_text),
            fields=pl.when(is_row).then("fields"),
            is_row=is_row,
            fault=pl.when(wrong).then(
                pl.format(f"the table has {width} columns, but this row has {{}}", _count)
            ),
        )

    def _with_comments(self, frame: pl.DataFrame) -> pl.DataFrame:
        """Mark the comments, those that would fit the table, and those that are rows after all."""
        layout, last, texts = self._layout, self._last_used, frame["text"]
        comment = texts.str.contains(layout.asides.comment) & ~texts.str.contains(SPREADSHEET_ERROR)
        if not comment.any():
            return frame.with_columns(comment=False, named=False, doubtful=False)
        inside = frame.select(pl.when(comment).then(_text.str.replace(layout.asides.comment, "")))
        bare = pl.col("bare")
        numeric = [j for j in layout.numeric if j <= last] or [last]
        valued = pl.sum_horizontal(_is(bare, j, _VALUE) for j in numeric)
        fits = bare.list.len().fill_null(0) > last
        named = _text.str.contains(layout.asides.names) if layout.asides.names else pl.lit(False)
        named &= fits & (2 * valued >= len(numeric)) & ~_is(bare, 0, "^[-+]?[0-9]+[.,°][0-9]{2}")
        return frame.with_columns(bare=self._fields_of(inside.to_series())).with_columns(
            comment=comment, named=named, doubtful=named | (fits & (valued == len(numeric)))
        )

    def _slipped(self) -> pl.Expr:
        """Whether the numbers of a spaced row that is too long have moved to the right.

        A space in a name moves them, as in "Old mill 46.95 7.43". One in a closing remark does not.
        """
        width, numeric = self._layout.width, self._layout.numeric
        following = self._last_used + 1
        slipped = _is(_fields, following, _NUMBER)
        if following >= width:
            return slipped
        # Other numbers may follow the coordinates. If they moved, one is in a column of words.
        word_columns = [j for j in range(following, width) if j not in numeric]
        if word_columns:
            slipped &= _is(_fields, word_columns[0], _NUMBER)
        return slipped & ~self._ends_in_remark()

    def _ends_in_remark(self) -> pl.Expr:
        """Whether the number after the coordinates starts a remark, as in "12 Mill Lane"."""
        last = self._last_used
        # The coordinates are among the last three columns in use. The very first may be a name.
        near = range(max(last - 2, 1), last + 1) if last else [0]
        first_is_precise = pl.coalesce(
            pl.when(_is(_fields, j, _NUMBER)).then(_is(_fields, j, _PRECISE)) for j in near
        )
        words_follow = _fields.list.slice(last + 2).list.join("").str.contains(r"\p{L}")
        is_remark = first_is_precise.fill_null(False) & words_follow
        has_names = any(j not in self._layout.numeric for j in range(last))
        if has_names:  # a name may have moved a coordinate here, so only a whole number will do
            is_remark &= _is(_fields, last + 1, "^[0-9]+,?$")
        return is_remark


class PlainRows(TextRows):
    """Each line is a whole row. Strings are made only if they are asked for."""

    def __init__(self, layout: Layout, block: PlainRecords) -> None:
        self._layout, self.cut, self._data = layout, block.cut, block.cut.data
        self.separator, height = layout.separator, len(block.cut.ends)
        self.places = pl.Series(np.arange(block.place, block.place + height))
        self.faults = pl.Series(dtype=pl.String).clear(height)

    def cells(self, index: int) -> pl.Series:
        cells = self.cut.cells(index)
        return cells.str.strip_chars(BLANKS) if self._has_quotes else cells

    def numbers(self, index: int, mark: str) -> Array | None:
        return self.cut.numbers(index, mark)

    def doubtful(self, is_row: bool) -> pl.DataFrame | None:
        return None

    @cached_property
    def _lines(self) -> tuple[pl.Series, pl.Series]:
        return lines_of(self._data), self.faults.is_null()

    @cached_property
    def _row_fields(self) -> pl.Series:
        return self._fields_of(self._lines[0])


def rows_of(layout: Layout, last_used: int, block: Records | PlainRecords) -> TextRows:
    if isinstance(block, PlainRecords):
        return PlainRows(layout, block)
    return TextRows(layout, last_used, block)


def told(batches: Iterable[R], place: str) -> Iterator[R]:
    """The batches, and then a word on each line that could be a row or a comment."""
    reports = {
        True: Report(
            "starting like a comment converted. To make a comment, start with # and a space"
        ),
        False: Report("commented out, and not converted. If # starts a name, put it in quotes"),
    }
    for rows in batches:
        for is_row, report in reports.items():
            if (lines := rows.doubtful(is_row)) is None:
                continue
            shown = lines.head(report.room).rows()
            report.add(lines.height, [f"{place} {at}: {quoted(text)}" for at, text in shown])
        yield rows
    for report in reports.values():
        report.tell()


def _is(split: pl.Expr, index: int, pattern: str) -> pl.Expr:
    return split.list.get(index, null_on_oob=True).str.contains(pattern).fill_null(False)
