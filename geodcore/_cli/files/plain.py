"""The quick way through text in which every line is a whole row: no string is made for a cell."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import polars as pl

from ..._core.types import Array
from ..._native import lines
from .decoding import occurrences
from .table import Dialect


class Cut(NamedTuple):
    data: bytes
    spans: Array  # for each line and column: where the cell starts and stops
    ends: Array  # where each line stops

    def numbers(self, index: int, mark: str) -> Array | None:
        numbers = np.empty(len(self.ends))
        return numbers if lines.read(self.data, self.spans[:, index], ord(mark), numbers) else None

    def cells(self, index: int) -> pl.Series:
        room = np.empty(len(self.data), np.uint8)
        return lines_of(room[: lines.gather(self.data, self.spans[:, index], room)].tobytes())


def cut(data: bytes, separator: str, width: int) -> Cut | None:
    height = occurrences(data, "\n")
    if height * width > len(data):
        return None
    found = Cut(data, np.empty((height, width, 2), np.int32), np.empty(height, np.int32))
    return found if lines.cut(data, ord(separator), found.spans, found.ends) else None


def appended(
    data: bytes, ends: Array, columns: Sequence[Array], decimals: Sequence[int], dialect: Dialect
) -> memoryview | None:
    """Each line with its numbers after it, unless one of them is 10¹⁵ or more."""
    room = np.empty(len(data) + len(ends) * (1 + lines.LONGEST_NUMBER * len(columns)), np.uint8)
    numbers, counts = np.array(columns, np.float64), np.array(decimals, np.int32)
    signs = ord(dialect.separator), ord(dialect.mark)
    size = lines.append(data, ends, numbers, counts, *signs, dialect.newline == "\r\n", room)
    return room[:size].data if size else None


def printed(numbers: Array, decimals: int) -> pl.Series:
    """Numbers as text, and null for NaN."""
    ends = np.arange(len(numbers), dtype=np.int32)
    if len(ends) and (text := appended(b"\n" * len(ends), ends, [numbers], [decimals], Dialect())):
        return lines_of(bytes(text)).str.slice(1).replace("", None)
    texts = [None if math.isnan(x) else f"{x:z.{decimals}f}" for x in numbers.tolist()]
    return pl.Series(texts, dtype=pl.String)


def lines_of(data: bytes) -> pl.Series:
    # Polars' reader is its quickest way to split. The decoder lets no NUL through. Under a
    # header, no line is taken for a byte-order mark or a compressed file.
    with suppress(pl.exceptions.PolarsError):
        frame = pl.read_csv(b"text\n" + data, separator="\0", quote_char=None, infer_schema=False)
        if frame.height == occurrences(data, "\n"):
            return frame.to_series().fill_null("")
    return pl.Series(data.decode().split("\n")[:-1], dtype=pl.String).str.strip_suffix("\r")
