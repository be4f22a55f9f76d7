"""Reads a cloud's points through laspy, and everything around them as the bytes that it is.

laspy rewrites the records that it knows, and would hold gigabytes of waveforms in memory.
"""

import os
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, NamedTuple

import laspy
import lazrs
import numpy as np

from ...._core.types import Array
from ...messages import Refusal, counted

# The head of a record: reserved, its owner, its number, its length, a description.
SHORT_HEAD, LONG_HEAD = struct.Struct("<H16sHH32s"), struct.Struct("<H16sHQ32s")
_MOST_BYTES = 100_000_000  # before the points
_MOST_RECORDS = 100_000
_LAZ_CHUNK = 50_000  # points, which lazrs gives to one thread
_SIZES = 94, 104  # the bytes with the header's size, the first point's place and the records' count
_LEGACY_COUNT = 107  # where the header has it
LASZIP = b"laszip encoded", 22204
_DAMAGE = (ValueError, OverflowError, laspy.LaspyException, lazrs.LazrsError)


class Record(NamedTuple):
    """A variable-length record, before the points or after them."""

    owner: bytes
    number: int
    start: int
    body: int
    stop: int


class Cloud:
    def __init__(self, file: BinaryIO, label: str) -> None:
        self.label, self._file, self._size = label, file, os.fstat(file.fileno()).st_size
        with self._reading():
            header_size, first_point, count = struct.unpack("<HII", self.read(*_SIZES))
            if first_point > _MOST_BYTES:
                raise ValueError(f"its header is over the limit of {_MOST_BYTES // 10**6} MB")
            self.before = self._records(header_size, count, SHORT_HEAD, first_point)
            self.raw_header = self.read(0, header_size)
            self.padding = self.read(self.before[-1].stop if count else header_size, first_point)
            self.header = header = self._reader().header
            # LAS 1.4 has a second, wider count. Where they differ, it lets the old one win.
            (legacy,) = struct.unpack_from("<I", self.raw_header, _LEGACY_COUNT)
            self.count: int = legacy or header.point_count
            self.overruled_count = None if self.count == header.point_count else header.point_count
            self.after = self._closing_records()
            self._check(first_point)
        self.is_wkt = bool(header.global_encoding.wkt) or header.point_format.id >= 6

    def read(self, start: int, stop: int) -> bytes:
        self._file.seek(start)
        return self._file.read(stop - start)

    def batches(self, compressing: bool, most: int = 20 * _LAZ_CHUNK) -> Iterator[Array]:
        """From the first point on. A batch is writable, with a row of bytes for each point."""
        size = self.header.point_format.size
        # Compression needs work for every core. Without it, a batch had better stay in the cache.
        if not (compressing or self.header.are_points_compressed):
            most = min(most, 100_000)
        most = min(most, 40_000_000 // size)
        with self._reading():
            reader = self._reader()
            reader.header.point_count = self.count
            for points in reader.chunk_iterator(most):
                yield points.array.view(np.uint8).reshape(-1, size)

    def _reader(self) -> laspy.LasReader:
        self._file.seek(0)
        return laspy.LasReader(self._file, closefd=False, read_evlrs=False)

    def _closing_records(self) -> list[Record]:
        header = self.header
        start, count = header.start_of_first_evlr, header.number_of_evlrs
        if not count and header.global_encoding.waveform_data_packets_internal:  # as in LAS 1.3
            start = header.start_of_waveform_data_packet_record
            count = 1 if start else 0
        return self._records(start, count, LONG_HEAD, self._size)

    def _records(self, start: int, count: int, head: struct.Struct, limit: int) -> list[Record]:
        if count > _MOST_RECORDS:
            raise ValueError(f"it is over the limit of {_MOST_RECORDS:,} records")
        records = []
        for _ in range(count):
            body = start + head.size
            _, owner, number, length, _ = head.unpack(self.read(start, body))
            records.append(Record(owner.partition(b"\0")[0], number, start, body, body + length))
            if (start := body + length) > limit:
                raise ValueError("a record is cut short")
        return records

    def _check(self, first_point: int) -> None:
        header = self.header
        if not (np.isfinite([header.scales, header.offsets]).all() and header.scales.all()):
            raise ValueError("a scale is 0, or a scale or an offset is not a number")
        if header.are_points_compressed:
            self._check_chunks(first_point)
        else:
            room = (self.after[0].start if self.after else self._size) - first_point
            if (held := max(room, 0) // header.point_format.size) != self.count:
                stated = counted(self.count, "point")
                raise ValueError(f"its header counts {stated}, but it holds {held:,}")

    def _check_chunks(self, first_point: int) -> None:
        """A count that is too low would drop points in silence."""
        laszip = next((record for record in self.before if record[:2] == LASZIP), None)
        if laszip is None:
            return
        description = lazrs.LazVlr(self.read(laszip.body, laszip.stop))
        self._file.seek(first_point)
        try:
            table = lazrs.read_chunk_table(self._file, description)
        except lazrs.LazrsError:  # a file may do without
            return
        # A chunk starts with one point as it is. The last chunk need not be full.
        form = self.header.point_format
        chunks = [(points, size) for points, size in table if size >= form.size]
        if not chunks:
            return
        least = sum(points for points, _ in chunks[:-1])
        if form.id >= 6:  # the chunk's own count follows that point
            place = first_point + 8 + sum(size for _, size in chunks[:-1]) + form.size
            least += struct.unpack("<I", self.read(place, place + 4))[0]
        else:
            least += 1
        if self.count < least:
            stated = counted(self.count, "point")
            raise ValueError(f"its header counts {stated}, but it holds at least {least:,}")

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except struct.error:
            raise Refusal(f"{self.label} is not a sound point cloud: it is cut short") from None
        except BaseException as error:
            panic = type(error).__name__ == "PanicException"  # lazrs does not export it
            if not (panic or isinstance(error, _DAMAGE)):
                raise
            cause = f"{error}" if type(error) is ValueError else f"{type(error).__name__}: {error}"
            raise Refusal(f"{self.label} is not a sound point cloud: {cause}") from None
