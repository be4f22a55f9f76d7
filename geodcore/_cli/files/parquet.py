"""Parquet files."""

import json
import os
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from typing import TYPE_CHECKING, Any

import polars as pl

from ..._core.types import Array
from ..messages import Refusal, lacks_memory, listed, say
from .foreign import for_geopandas
from .table import SAMPLE, Dialect

if TYPE_CHECKING:
    from .parquet_arrow import ArrowFile

_FAILURES = (pl.exceptions.PolarsError, pl.exceptions.PanicException)
_BATCH = 50_000  # rows


class ParquetTable:
    """Polars reads the usual types, and is the faster. `arrow` is set for a file with others."""

    place = "row"

    def __init__(self, path: str, label: str, options: Namespace) -> None:
        self.label, self.dialect, self.progress = label, Dialect(options.separator or ","), 0
        path = os.path.abspath(path)  # which Polars cannot take for a URL
        self.arrow: ArrowFile | None = None
        self.size: int | None
        if not self._open_with_polars(path):
            self._open_with_arrow(path)
        self.metadata.pop("ARROW:schema", None)
        self.names: list[str] | None = self._start.columns
        self.width, self.units = self._start.width, [""] * self._start.width

        declared = [*_geometries_in(self.metadata), *(self.arrow.geometries if self.arrow else ())]
        self._geometries = [name for name in self._start.columns if name in declared]
        # A geometry has a system of its own, so it is read as a point only on request.
        self._unread = self._geometries if options.columns is None else []
        rows = ParquetRows(self._start, 1, self._unread)
        texts = (rows.cells(j).cast(pl.String) for j in range(self.width))
        columns = [column.fill_null("").str.head(1000) for column in texts]
        self.sample = [list(row) for row in zip(*columns, strict=True)]

    def _open_with_polars(self, path: str) -> bool:
        try:
            self._scan = pl.scan_parquet(path, glob=False, hive_partitioning=False)
            if not all(map(_is_usual, self._scan.collect_schema().dtypes())):
                return False
            self.size = self._scan.select(pl.len()).collect().item()
            self._start = self._scan.head(SAMPLE).collect()
            self.metadata = pl.read_parquet_metadata(path)
        except _FAILURES as error:
            if lacks_memory(error):
                raise
            return False
        return True

    def _open_with_arrow(self, path: str) -> None:
        from .parquet_arrow import ArrowFile

        self.arrow = ArrowFile(path, self.label)
        self.size, self.metadata = self.arrow.size, self.arrow.metadata
        with closing(self.arrow.batches(SAMPLE)) as batches:
            self._start, _ = next(batches)

    @contextmanager
    def minding_geometries(self, path: str, target: str) -> Iterator[None]:
        """Around a run. If that finds no coordinates, says how geometries are converted."""
        try:
            yield
        except Refusal as refusal:
            if not (self._unread and "--columns" in str(refusal)):
                raise
            advice = for_geopandas(self.label, "a GeoParquet file", path, target, "read_parquet")
            other = f"--columns may also name a geometry of points. As a table: {refusal}"
            raise Refusal(f"{advice}\n  {other}") from None

    def holds_numbers(self, index: int) -> bool:
        return self._start.dtypes[index].is_numeric()

    def batches(self, last_used: int) -> Iterator["ParquetRows"]:
        if self._geometries:
            say(f"the geometry in {listed(self._geometries, 5)} stays in the old system")
        with self._reading():
            for frame, original in self._frames():
                yield ParquetRows(frame, self.progress + 1, self._unread, original)
                self.progress += frame.height

    def _frames(self) -> Iterator[tuple[pl.DataFrame, Any]]:
        if self.arrow:
            return self.arrow.batches(_BATCH)
        frames = self._scan.collect_batches(chunk_size=_BATCH) if self.size else [self._start]
        return ((frame, None) for frame in frames)

    def head(self, dialect: Dialect, names: Sequence[str], units: Sequence[str]) -> list[str]:
        header = pl.DataFrame([[*self._start.columns, *names]], orient="row")
        return _lines(header, dialect).to_list()

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except _FAILURES as error:
            cause = str(error).partition("\n")[0]
            raise Refusal(f"{self.label} is not a sound Parquet file: {cause}") from None


def _is_usual(dtype: Any) -> bool:
    """Whether Polars writes the type back as it was. Its Binary stands for many types."""
    if isinstance(dtype, pl.List | pl.Array):
        return _is_usual(dtype.inner)
    if isinstance(dtype, pl.Struct):
        is_interval = [field.name for field in dtype.fields][:2] == ["months", "days"]
        return not is_interval and all(_is_usual(field.dtype) for field in dtype.fields)
    is_text = dtype in (pl.String, pl.Categorical, pl.Enum)
    return is_text or dtype.is_numeric() or dtype.is_temporal() or dtype in (pl.Boolean, pl.Null)


def _geometries_in(metadata: dict[str, str]) -> list[str]:
    """The columns that GeoParquet's metadata names, with those that hold their bounding boxes."""
    names = []
    with suppress(KeyError, ValueError, TypeError, AttributeError, IndexError):
        columns = json.loads(metadata["geo"])["columns"]
        names += list(columns)
        names += [c["covering"]["bbox"]["xmin"][0] for c in columns.values() if "covering" in c]
    return names


class ParquetRows:
    def __init__(
        self, frame: pl.DataFrame, first: int, unread: Sequence[str], original: Any = None
    ) -> None:
        self._frame, self._unread = frame, unread
        self.original = original  # PyArrow's batch, if the rows come from one
        self.places = pl.int_range(first, first + frame.height, eager=True)
        self.faults = pl.repeat(None, frame.height, dtype=pl.String, eager=True)
        self._is_row = pl.repeat(True, frame.height, eager=True)

    def cells(self, index: int) -> pl.Series:
        cells = self._frame.to_series(index)
        if cells.name in self._unread:
            return pl.repeat("<geometry>", len(cells), eager=True)
        if cells.dtype.is_numeric():
            return cells if cells.dtype.is_integer() else cells.cast(pl.Float64).fill_nan(None)
        if cells.dtype in (pl.String, pl.Categorical, pl.Enum, pl.Null, pl.Date, pl.Datetime):
            return cells.cast(pl.String)
        if isinstance(cells.dtype, pl.List | pl.Array) and cells.dtype.inner.is_numeric():
            return "[" + cells.cast(pl.List(pl.String)).list.join(", ", ignore_nulls=False) + "]"
        if cells.dtype == pl.Struct and _is_usual(cells.dtype):
            return cells.struct.json_encode().replace("null", None)
        if cells.dtype == pl.Binary:  # as points in WKB are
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
        if dtype.is_nested() or dtype == pl.Duration:
            raise Refusal(f"text cannot hold the {dtype} column {name!r}: use -o FILE.parquet")
    # Cells may hold line breaks, so rows are told apart by a sign that no text has.
    end = "\uffff"
    text = frame.with_columns(pl.col(pl.Binary).bin.encode("hex")).write_csv(
        include_header=False,
        separator=dialect.separator,
        decimal_comma=dialect.mark == ",",
        null_value='""' if dialect.separator == " " else "",
        line_terminator=end,
    )
    return pl.Series([text]).str.split(end).explode().head(frame.height)
