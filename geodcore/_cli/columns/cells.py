"""Reads columns of cells as numbers: the usual forms at once, any other one cell at a time."""

import math
from typing import NamedTuple

import numpy as np
import polars as pl

from ..._core.types import Array
from ..files.fields import BLANKS
from ..files.table import Rows
from .choice import Column
from .values import GROUP_MARKS, YEARS, Field, grouped


class Cells(NamedTuple):
    field: Field
    source: pl.Series
    values: Array  # NaN where a cell is empty or cannot be read
    empty: Array

    def fault(self, i: int) -> str:
        """Why a cell has no value."""
        try:
            self.field.read(_text(self.source[i]))
        except ValueError as error:
            return str(error)
        return f"{self.field.name} is too large"


def read_cells(rows: Rows, column: Column) -> Cells:
    field, cells = column.field, rows.cells(column.position)
    if column.hemisphere is not None:
        cells = cells.cast(pl.String) + " " + rows.cells(column.hemisphere).fill_null("")
    if cells.dtype != pl.String:
        numbers, empty = cells.cast(pl.Float64), cells.is_null()
    else:
        numbers, empty = _plain(cells, field), cells.is_null()
        if numbers.null_count() > cells.null_count():
            cells = cells.str.strip_chars(BLANKS)
            numbers, empty = _plain(_ungrouped(cells, field), field), cells.fill_null("") == ""
    values = numbers.to_numpy(writable=True)
    low, high = YEARS if field.name == "epoch" else (-1e300, 1e300)
    values[(values < low) | (values > high)] = math.nan
    values = values * math.nan if field.written == "packed" else field.convert(values)
    blank = empty.to_numpy()
    odd = np.flatnonzero(np.isnan(values) & ~blank)
    for i, cell in zip(odd, cells.gather(odd), strict=True):
        try:
            values[i] = field.read(_text(cell))
        except ValueError:
            continue
    return Cells(field, cells, values, blank)


def _plain(cells: pl.Series, field: Field) -> pl.Series:
    if field.numerals.mark == ",":
        # A point here may group thousands, so it is made unreadable.
        cells = cells.str.replace(".", "?", literal=True).str.replace(",", ".", literal=True)
    return cells.cast(pl.Float64, strict=False)


def _ungrouped(cells: pl.Series, field: Field) -> pl.Series:
    is_grouped = cells.str.contains(f"^{grouped(field.numerals.mark)}$").fill_null(False)
    if field.is_angle or not is_grouped.any():
        return cells
    return cells.str.replace_all(GROUP_MARKS, "").zip_with(is_grouped, cells)


def _text(cell: object) -> str:
    return "" if cell is None else str(cell).strip()
