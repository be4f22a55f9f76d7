"""What every kind of input file gives the commands."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol, TypeAlias

import polars as pl

from ..._core.types import Array

SAMPLE = 1000  # rows from which a file's layout, decimal mark and axis order are told


class Dialect(NamedTuple):
    separator: str = ","  # a space stands for any run of spaces and tabs
    mark: str = "."
    newline: str = "\n"
    bom: bool = False


class Rows(Protocol):
    """A batch. Lines that are not rows, such as comments, have null in every cell."""

    places: pl.Series  # the line or row numbers
    faults: pl.Series  # why a row's cells cannot be trusted, or null

    def cells(self, index: int) -> pl.Series: ...

    def numbers(self, index: int, mark: str) -> Array | None:
        """A new array, if every cell is a bare decimal number and there is a quick way to it."""

    def as_text(self, dialect: Dialect) -> tuple[pl.Series, pl.Series]:
        """Each line as it is to be written, and whether results follow it."""

    def as_frame(self, names: Sequence[str]) -> tuple[pl.DataFrame, pl.Series]:
        """Every line as a row, and whether it is one."""


Batch: TypeAlias = tuple[Rows, list[Any]]  # with what each result is made from


class Table(Protocol):
    label: str  # the file's name
    place: str  # "line" or "row"
    names: list[str] | None  # None without a header; "" under the rest of a wide heading
    units: list[str]  # from a row below the header
    width: int
    sample: list[list[str]]  # the cells of the first rows
    dialect: Dialect
    metadata: dict[str, str]
    size: int | None  # how far `progress` will go

    @property
    def progress(self) -> int: ...

    def batches(self, last_used: int) -> Iterator[Rows]:
        """The rows, once. `last_used` is the index of the last column that will be read."""

    def head(self, dialect: Dialect, names: Sequence[str], units: Sequence[str]) -> list[str]:
        """The lines above the rows, with more columns."""
