"""Reads binary NTv2 grid files.

A file is a sequence of 16-byte records: an overview of 11, then for each subgrid a header of 11
and one record for each node. Nodes run from the south-east corner, westward and then northward,
and longitudes count positive to the west. No size in a header is trusted before it has been
checked against the length of the file.
"""

import math
import struct
from collections import Counter
from typing import BinaryIO

import numpy as np

from .model import (
    CELL_ROUNDING,
    HORIZONTAL_OFFSET,
    LARGEST_SHIFT,
    TWO_TURNS,
    Extent,
    Grid,
    Subgrid,
    blank_subgrid,
    check_size,
    row_batches,
    seal,
)

_RECORD = 16
_HEADER_RECORDS = 11
_HEADER = _HEADER_RECORDS * _RECORD
_MOST_CELLS = 2**31  # the file counts its nodes in 32 bits
_POLE, _WIDEST = 90.001, 361  # degrees, with room for rounding and for a repeated column
_PER_DEGREE = {"SECONDS": 3600.0, "MINUTES": 60.0, "DEGREES": 1.0}


def read_ntv2(file: BinaryIO, size: int, name: str) -> Grid:
    return _Reader(file, size).grid(name)


class _Reader:
    def __init__(self, file: BinaryIO, size: int) -> None:
        self.file, self.size, self.order = file, size, "<"
        self.node_count = 0

    def need(self, length: int, what: str) -> None:
        left = self.size - self.file.tell()
        if length > left:
            raise ValueError(f"it is truncated: {length} bytes are needed for {what}, {left} left")

    def header(self, what: str) -> list[bytes]:
        self.need(_HEADER, what)
        data = self.file.read(_HEADER).ljust(_HEADER)
        return [data[start : start + _RECORD] for start in range(0, _HEADER, _RECORD)]

    def integer(self, record: bytes) -> int:
        return int(struct.unpack_from(self.order + "i", record, 8)[0])

    def real(self, record: bytes) -> float:
        return float(struct.unpack_from(self.order + "d", record, 8)[0])

    def grid(self, name: str) -> Grid:
        overview = self.header("the overview header")
        if not overview[0].upper().startswith(b"NUM_OREC"):
            raise ValueError("it does not start with NUM_OREC, nor is it a TIFF file")
        if self.integer(overview[0]) != _HEADER_RECORDS:
            self.order = ">"
        if any(self.integer(record) != _HEADER_RECORDS for record in overview[:2]):
            raise ValueError(
                "NUM_OREC and NUM_SREC are not both 11 in binary, in either byte order"
            )
        count, unit = self.integer(overview[2]), _text(overview[3]).upper()
        if count < 1:
            raise ValueError(f"NUM_FILE, the number of subgrids, is {count}")
        if unit not in _PER_DEGREE:
            raise ValueError(f"GS_TYPE is {unit!r}, not one of {', '.join(_PER_DEGREE)}")
        entries = [
            self.subgrid(f"subgrid {i + 1} of {count} (NUM_FILE)", _PER_DEGREE[unit])
            for i in range(count)
        ]
        if self.file.read(8).upper() == b"SUB_NAME":
            raise ValueError(f"it holds more subgrids than the {count} that NUM_FILE says")
        return Grid(
            name,
            _linked(entries),
            frozenset([HORIZONTAL_OFFSET]),
            datums=(_text(overview[5]), _text(overview[6])),
            radii=(self.real(overview[7]), self.real(overview[9])),
        )

    def subgrid(self, what: str, per_degree: float) -> tuple[str, str, Subgrid]:
        """With its own name and its parent's."""
        header = self.header(f"the header of {what}")
        if not header[0].upper().startswith(b"SUB_NAME"):
            raise ValueError(f"{what} does not start with SUB_NAME")
        name, count = _text(header[0]), self.integer(header[10])
        south, north, east, west, lat_step, lon_step = (
            self.real(record) / per_degree for record in header[4:10]
        )
        furthest_west = min(TWO_TURNS, east + _WIDEST)
        if not (-_POLE <= south < north <= _POLE and -TWO_TURNS <= east < west <= furthest_west):
            raise ValueError(
                f"subgrid {name!r} has an impossible extent: S_LAT {south:g}°, N_LAT {north:g}°, "
                f"E_LONG {east:g}°, W_LONG {west:g}°"
            )
        rows = _node_count(north - south, lat_step, f"LAT_INC of subgrid {name!r}")
        columns = _node_count(west - east, lon_step, f"LONG_INC of subgrid {name!r}")
        if rows * columns != count:
            raise ValueError(
                f"GS_COUNT of subgrid {name!r} is {count}, but its extent and spacing make "
                f"{rows} × {columns} nodes"
            )
        self.need(count * _RECORD, f"the nodes of subgrid {name!r}")
        self.node_count += count
        check_size(self.node_count)
        subgrid = blank_subgrid(Extent(south, north, -west, -east), rows, columns, 2)
        for batch in row_batches(rows, columns):
            data = self.file.read((batch.stop - batch.start) * columns * _RECORD)
            records = np.frombuffer(data, self.order + "f4").reshape(-1, columns, 4)
            with np.errstate(invalid="ignore"):
                sound = np.abs(records[..., :2]) <= LARGEST_SHIFT * per_degree
            if not sound.all():
                raise ValueError(
                    f"the shift at node {batch.start * columns + np.argmin(sound) // 2} of "
                    f"subgrid {name!r} is not finite, or is over {LARGEST_SHIFT:g}°"
                )
            subgrid.nodes[batch, :columns, 0] = records[:, ::-1, 0]
            subgrid.nodes[batch, :columns, 1] = -records[:, ::-1, 1]
        seal(subgrid, columns)
        return name, _text(header[1]), subgrid._replace(scale=1 / per_degree)


def _text(record: bytes) -> str:
    return record[8:].partition(b"\0")[0].decode("latin-1").strip()


def _node_count(span: float, step: float, what: str) -> int:
    cells = span / step if step > 0 else math.nan
    if not (0.5 < cells < _MOST_CELLS and abs(cells - round(cells)) < CELL_ROUNDING):
        raise ValueError(f"{what} is {step:g}°, which does not divide its extent of {span:g}°")
    return round(cells) + 1


def _linked(entries: list[tuple[str, str, Subgrid]]) -> tuple[Subgrid, ...]:
    """Give each subgrid its parent. One whose PARENT is not in the file has none, as in PROJ."""
    places = {name: i for i, (name, _, _) in enumerate(entries) if name.upper() not in ("NONE", "")}
    uses = Counter(name for name, _, _ in entries)
    parents = [places.get(parent, -1) for _, parent, _ in entries]
    rooted = {-1}
    for i, (name, parent, _) in enumerate(entries):
        if parent in places and uses[parent] > 1:
            raise ValueError(f"two subgrids are named {parent!r}, which is a PARENT")
        line = set()
        while i not in rooted:
            if i in line:
                raise ValueError(
                    f"PARENT {parent!r} of subgrid {name!r} lies in a cycle of parents"
                )
            line.add(i)
            i = parents[i]
        rooted |= line
    for (name, parent, subgrid), place in zip(entries, parents, strict=True):
        if place >= 0 and not _overlap(subgrid.extent, entries[place][2].extent):
            raise ValueError(f"subgrid {name!r} lies wholly outside its PARENT {parent!r}")
    return tuple(s._replace(parent=p) for (_, _, s), p in zip(entries, parents, strict=True))


def _overlap(one: Extent, other: Extent) -> bool:
    apart = abs(math.remainder((one.west + one.east - other.west - other.east) / 2, 360))
    reach = (one.east - one.west + other.east - other.west) / 2
    return apart < reach and one.south < other.north and other.south < one.north
