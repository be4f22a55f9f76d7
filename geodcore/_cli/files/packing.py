"""gzip, and the limit on how far anything may unpack."""

import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, Protocol, cast

from ..messages import Refusal

_RATIO, _FREE = 100, 100_000_000  # coordinates pack some 3 to 20 times
_LEVEL = 4  # on digits, the higher levels gain little and take far longer


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


def check_unpacking(label: str, packed: int, unpacked: int, way_out: str) -> None:
    if unpacked > max(_FREE, _RATIO * packed):
        raise Refusal(
            f"{label} is over the limit for a compressed file: it unpacks to more than "
            f"{_FREE // 10**6} MB and {_RATIO} times its size. If that is intended, {way_out}"
        )


class Replay:
    """A stream whose first bytes have been read already."""

    def __init__(self, start: bytes, stream: Readable, label: str) -> None:
        self._start, self._stream, self._label = io.BytesIO(start), stream, label
        self.position = 0

    def read(self, size: int, /) -> bytes:
        data = self._start.read(size)
        try:
            data += self._stream.read(size - len(data)) if len(data) < size else b""
        except OSError as error:
            raise OSError(error.errno, error.strerror, self._label) from None
        self.position += len(data)
        return data


class Unpacked:
    def __init__(self, packed: Replay, label: str) -> None:
        self._label = label
        # Unpacking is far quicker than converting, so the start is tried alone first.
        start = packed.read(2 * _FREE // _RATIO)
        self._open(Replay(start, io.BytesIO(), label))
        try:
            while self._read(1 << 20):
                pass
        except EOFError:
            pass
        self._open(Replay(start, packed, label))

    def read(self, size: int, /) -> bytes:
        try:
            return self._read(size)
        except EOFError:
            raise Refusal(f"{self._label} is not a sound gzip file: it is cut short") from None

    def _open(self, packed: Replay) -> None:
        self._packed, self._unpacked = packed, 0
        self._file = gzip.GzipFile(mode="rb", fileobj=cast(BinaryIO, packed))

    def _read(self, size: int) -> bytes:
        try:
            data = self._file.read(size)
        except (gzip.BadGzipFile, zlib.error) as error:
            raise Refusal(f"{self._label} is not a sound gzip file: {error}") from None
        self._unpacked += len(data)
        check_unpacking(
            self._label, self._packed.position, self._unpacked, "pipe it through gunzip"
        )
        return data


@contextmanager
def packing(stream: BinaryIO) -> Iterator[BinaryIO]:
    """With no name and no time inside, so that the same rows give the same bytes."""
    with gzip.GzipFile("", "wb", _LEVEL, stream, mtime=0) as packed:
        yield cast(BinaryIO, packed)
