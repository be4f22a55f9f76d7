"""Parquet files."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import polars as pl

from ..._core.types import Array
from ..messages import Refusal
from .table import SAMPLE, Dialect

_BATCH = 50_000  # rows


class ParquetTable:
    place = "row"

    def __init__(self, path: str, label: str, separator: str | None) -> None:
        self.label, self.dialect, self.progress = label, Dialect(separator or ","), 0
        path = os.path.abspath(path)  # which Polars cannot take for a URL
        with self._reading():
            self._scan = pl.scan_parquet(path, glob=False, hive_partitioning=False)
            self.size: int | None = self._scan.select(pl.len()).collect().item()
            self._start = self._scan.head(SAMPLE).collect()
            self.metadata = pl.read_parquet_metadata(path)
        self.metadata.pop("ARROW:schema", None)
        self.names: list[str] | None = self._start.columns
        self.width, self.units = self._start.width, [""] * self._start.width
        rows = ParquetRows(self._start, 1)
        texts = (rows.cells(j).cast(pl.String) for j in range(self.width))
        columns = [column.fill_null("").str.head(1000) for column in texts]
        self.sample = [list(row) for row in zip(*columns, strict=True)]

    def batches(self, last_used: int) -> Iterator["ParquetRows"]:
        with self._reading():
            for frame in (
                self._scan.collect_batches(chunk_size=_BATCH) if self.size else [self._start]
            ):
                yield ParquetRows(frame, self.progress + 1)
                self.progress += frame.height

    def head(self, dialect: Dialect, names: Sequence[str], units: Sequence[str]) -> list[str]:
        header = pl.DataFrame([[*self._start.columns, *names]], orient="row")
        return _lines(header, dialect).to_list()

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
            cause = str(error).partition("\n")[0]
            raise Refusal(f"{self.label} is not a sound Parquet file: {cause}") from None


class ParquetRows:
    def __init__(self, frame: pl.DataFrame, first: int) -> None:
        self._frame = frame
        self.places = pl.int_range(first, first + frame.height, eager=True)
        self.faults = pl.repeat(None, frame.height, dtype=pl.String, eager=True)
        self._is_row = pl.repeat(True, frame.height, eager=True)

    def cells(self, index: int) -> pl.Series:
        cells = self._frame.to_series(index)
        if cells.dtype.is_numeric():
            return cells if cells.dtype.is_integer() else cells.cast(pl.Float64).fill_nan(None)
        if cells.dtype in (pl.String, pl.Categorical, pl.Enum, pl.Null, pl.Date, pl.Datetime):
            return cells.cast(pl.String)
        if isinstance(cells.dtype, pl.List | pl.Array) and cells.dtype.inner.is_numeric():
            return "[" + cells.cast(pl.List(pl.String)).list.join(", ", ignore_nulls=False) + "]"
        if cells.dtype == pl.Struct:
            return cells.struct.json_encode().replace("null", None)
        if cells.dtype == pl.Binary:  # as GeoParquet's points are
            return cells.bin.encode("hex")
        return pl.repeat(f"<{cells.dtype}>", len(cells), eager=True)

    def numbers(self, index: int, mark: str) -> Array | None:
        return None

    def as_text(self, dialect: Dialect) -> tuple[pl.Series, pl.Series]:
        return _lines(self._frame, dialect), self._is_row

    def as_frame(self, names: Sequence[str]) -> tuple[pl.DataFrame, pl.Series]:
        return self._frame, self._is_row


def _lines(frame: pl.DataFrame, dialect: Dialect) -> pl.Series:
    for name, dtype in frame.schema.items():
        if dtype.is_nested() or dtype in (pl.Binary, pl.Duration):
            raise Refusal(f"text cannot hold the {dtype} column {name!r}: use -o FILE.parquet")
    # Cells may hold line breaks, so rows are told apart by a sign that no text has.
    end = "\uffff"
    text = frame.write_csv(
        include_header=False,
        separator=dialect.separator,
        decimal_comma=dialect.mark == ",",
        null_value='""' if dialect.separator == " " else "",
        line_terminator=end,
    )
    return pl.Series([text]).str.split(end).explode().head(frame.height)
