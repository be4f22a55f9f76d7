"""Parquet files with types that Polars cannot read, or would not write back: through PyArrow.

Geometries, UUIDs, JSON and binary values of a fixed size are among them. Polars gets a view of
each batch, and what is written is the batch that was read, with the results beside it.
"""

import io
import uuid
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO

import polars as pl
import pyarrow as pa  # type: ignore[import-untyped]
import pyarrow.parquet as pq  # type: ignore[import-untyped]

from ..messages import Refusal, quoted, say

_GEOMETRY_TYPES = ("Geometry", "Geography")  # how PyArrow prints them
_WKB = "geoarrow.wkb"


class _Wkb(pa.ExtensionType):  # type: ignore[misc]
    """PyArrow keeps GEOMETRY and GEOGRAPHY only while it knows a type of this name."""

    def __init__(self, storage: Any, description: bytes) -> None:
        self._description = description
        super().__init__(storage, _WKB)

    def __arrow_ext_serialize__(self) -> bytes:
        return self._description

    @classmethod
    def __arrow_ext_deserialize__(cls, storage: Any, description: bytes) -> "_Wkb":
        return cls(storage, description)


class ArrowFile:
    def __init__(self, path: str, label: str) -> None:
        self._path, self._label = path, label
        with self._reading(), pq.ParquetFile(path) as file:
            self.size: int = file.metadata.num_rows
            self._types = _logical_types(file)
            pairs = (file.metadata.metadata or {}).items()
        self.metadata = {k.decode(errors="replace"): v.decode(errors="replace") for k, v in pairs}
        self.geometries = [name for name, kind in self._types if kind.startswith(_GEOMETRY_TYPES)]

    def batches(self, size: int) -> Generator[tuple[pl.DataFrame, Any]]:
        """Each batch as Polars sees it, and as it is. A file without rows has one batch."""
        with self._reading(), self._opened() as file:
            schema = file.schema_arrow
            empty = pa.record_batch([pa.nulls(0, kind) for kind in schema.types], schema=schema)
            for batch in file.iter_batches(size) if self.size else [empty]:
                columns = map(_for_polars, batch.schema.names, batch.columns)
                yield pl.DataFrame(list(columns)), batch

    def write(self, stream: BinaryIO, batches: Iterable[tuple[Any, list[pl.Series]]]) -> None:
        """Each batch as it was read, with more columns."""
        writer = None
        try:
            for batch, results in batches:
                for result in results:
                    batch = batch.append_column(result.name, result.to_arrow())
                if writer is None:
                    self._tell_lost_types(batch.schema)
                    writer = pq.ParquetWriter(stream, batch.schema, compression="zstd")
                writer.write_batch(batch)
        finally:
            if writer is not None:
                writer.close()

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        with _knowing_geometries(bool(self.geometries)):
            # A buffer keeps a large row group out of memory.
            file = pq.ParquetFile(self._path, buffer_size=1 << 20, pre_buffer=False)
        with file:
            yield file

    def _tell_lost_types(self, schema: Any) -> None:
        trial = io.BytesIO()
        pq.ParquetWriter(trial, schema).close()
        written = _logical_types(pq.ParquetFile(trial))
        for (name, old), (_, new) in zip(self._types, written, strict=False):
            if new == "None" and old != "None" and not old.startswith("Int("):
                say(f"warning: {quoted(name)} keeps its bytes, but not its Parquet type {old}")

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (pa.ArrowException, pl.exceptions.PolarsError, OSError, UnicodeError) as error:
            cause = str(error).partition("\n")[0]
            raise Refusal(f"{self._label} is not a sound Parquet file: {cause}") from None


@contextmanager
def _knowing_geometries(wanted: bool) -> Iterator[None]:
    """Only for a file that has these types, since many programs cannot read one that does."""
    is_ours = False
    with suppress(pa.ArrowKeyError):  # another package has taught PyArrow already
        if wanted:
            pa.register_extension_type(_Wkb(pa.binary(), b""))
            is_ours = True
    try:
        yield
    finally:
        if is_ours:
            pa.unregister_extension_type(_WKB)


def _logical_types(file: Any) -> list[tuple[str, str]]:
    """The path and the type of each column of plain values, however deep it lies."""
    return [(column.path, str(column.logical_type)) for column in file.schema]


def _for_polars(name: str, column: Any) -> pl.Series:
    if isinstance(column.type, pa.UuidType):
        texts = [value and str(uuid.UUID(bytes=value)) for value in column.storage.to_pylist()]
        return pl.Series(name, texts, pl.String)
    return pl.Series(name, column.storage if isinstance(column, pa.ExtensionArray) else column)
