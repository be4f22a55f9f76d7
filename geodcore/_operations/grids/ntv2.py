"""Reads binary NTv2 grid files.

A file is a sequence of 16-byte records: an overview of 11, then for each subgrid a header of 11
and one record for each node. Nodes run from the south-east corner, westward and then northward,
and longitudes count positive to the west. No size in a header is trusted before it has been
checked against the length of the file.
"""

import math
import os
import stat
import struct
from typing import BinaryIO, NamedTuple

import numpy as np

from ..._core.types import Array

_RECORD = 16
_HEADER = 11 * _RECORD
_PER_DEGREE = {"SECONDS": 3600.0, "MINUTES": 60.0, "DEGREES": 1.0}
_MOST_NODES = 2**30  # the kernel's indices are 32-bit


class Grid(NamedTuple):
    subgrids: Array  # one row for each Subgrid struct of src/grids/grid.pxd
    nodes: Array  # shifts to the north and the west
    per_degree: float
    datums: tuple[str, str]  # the names of the source and the target
    radii: tuple[float, float]  # their equatorial radii


class _Subgrid(NamedTuple):
    name: str
    parent: str
    extent: tuple[float, float, float, float]  # south, north, west, east, in degrees
    rows: int
    columns: int
    nodes: Array


def read_grid(path: str) -> Grid:
    status = os.stat(path)
    try:
        if not stat.S_ISREG(status.st_mode):
            raise ValueError("it is not a regular file")
        with open(path, "rb") as file:
            return _Reader(file, status.st_size).grid()
    except ValueError as error:
        raise ValueError(f"{path} is not a usable NTv2 grid: {error}") from None


class _Reader:
    def __init__(self, file: BinaryIO, size: int) -> None:
        self.file, self.size, self.order = file, size, "<"

    def take(self, length: int, what: str) -> bytes:
        left = self.size - self.file.tell()
        data = self.file.read(length) if length <= left else b""
        if len(data) != length:
            raise ValueError(f"it is truncated: {length} bytes are needed for {what}, {left} left")
        return data

    def header(self, what: str) -> list[bytes]:
        data = self.take(_HEADER, what)
        return [data[start : start + _RECORD] for start in range(0, _HEADER, _RECORD)]

    def integer(self, record: bytes) -> int:
        return int(struct.unpack_from(self.order + "i", record, 8)[0])

    def real(self, record: bytes) -> float:
        return float(struct.unpack_from(self.order + "d", record, 8)[0])

    def grid(self) -> Grid:
        overview = self.header("the overview header")
        if not overview[0].upper().startswith(b"NUM_OREC"):
            tiff = overview[0][:2] in (b"II", b"MM")
            raise ValueError("it is a TIFF file" if tiff else "it does not start with NUM_OREC")
        if self.integer(overview[0]) != 11:
            self.order = ">"
        if self.integer(overview[0]) != 11 or self.integer(overview[1]) != 11:
            raise ValueError(
                "NUM_OREC and NUM_SREC are not both 11 in binary, in either byte order"
            )
        count, unit = self.integer(overview[2]), _text(overview[3]).upper()
        if count < 1:
            raise ValueError(f"NUM_FILE, the number of subgrids, is {count}")
        if unit not in _PER_DEGREE:
            raise ValueError(f"GS_TYPE is {unit!r}, not one of {', '.join(_PER_DEGREE)}")
        subgrids = [
            self.subgrid(f"subgrid {i + 1} of {count} (NUM_FILE)", _PER_DEGREE[unit])
            for i in range(count)
        ]
        if self.file.read(8).upper() == b"SUB_NAME":
            raise ValueError(f"it holds more subgrids than the {count} that NUM_FILE says")
        if sum(len(subgrid.nodes) for subgrid in subgrids) >= _MOST_NODES:
            raise ValueError(f"it has {_MOST_NODES} nodes or more")
        return Grid(
            _table(subgrids),
            np.concatenate([subgrid.nodes for subgrid in subgrids]),
            _PER_DEGREE[unit],
            (_text(overview[5]), _text(overview[6])),
            (self.real(overview[7]), self.real(overview[9])),
        )

    def subgrid(self, what: str, per_degree: float) -> _Subgrid:
        header = self.header(f"the header of {what}")
        if not header[0].upper().startswith(b"SUB_NAME"):
            raise ValueError(f"{what} does not start with SUB_NAME")
        name, count = _text(header[0]), self.integer(header[10])
        south, north, east, west, lat_step, lon_step = (
            self.real(record) / per_degree for record in header[4:10]
        )
        if not (-90.001 <= south < north <= 90.001 and -720 <= east < west <= min(720, east + 361)):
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
        data = self.take(count * _RECORD, f"the nodes of subgrid {name!r}")
        nodes = np.frombuffer(data, self.order + "f4").reshape(count, 4)[:, :2].astype(np.float32)
        with np.errstate(invalid="ignore"):
            sound = (np.abs(nodes) <= 10 * per_degree).all(axis=1)
        if not sound.all():
            raise ValueError(
                f"the shift at node {np.argmin(sound)} of subgrid {name!r} is not finite, "
                "or is over 10°"
            )
        return _Subgrid(name, _text(header[1]), (south, north, -west, -east), rows, columns, nodes)


def _text(record: bytes) -> str:
    return record[8:].partition(b"\0")[0].decode("latin-1").strip()


def _node_count(span: float, step: float, what: str) -> int:
    cells = span / step if step > 0 else math.nan
    if not (0.5 < cells < _MOST_NODES and abs(cells - round(cells)) < 0.01):
        raise ValueError(f"{what} is {step:g}°, which does not divide its extent of {span:g}°")
    return round(cells) + 1


def _table(subgrids: list[_Subgrid]) -> Array:
    """Lay the subgrids out as a tree: each row links to its first child and its next sibling."""
    children: dict[str, list[int]] = {}
    for i, subgrid in enumerate(subgrids):
        parent = "NONE" if subgrid.parent.upper() in ("NONE", "") else subgrid.parent
        children.setdefault(parent, []).append(i)
    names = [subgrid.name for subgrid in subgrids]
    first_nodes = np.cumsum([0, *(len(subgrid.nodes) for subgrid in subgrids)])

    order = children.pop("NONE", [])
    last_children = {len(order) - 1}
    rows = []
    for row, i in enumerate(order):  # grows as children are found, so siblings stay together
        subgrid = subgrids[i]
        own = children.pop(subgrid.name, [])
        if own and names.count(subgrid.name) > 1:
            raise ValueError(f"two subgrids are named {subgrid.name!r}, which is a PARENT")
        for child in own:
            _check_nested(subgrids[child], subgrid)
        south, north, west, east = subgrid.extent
        rows.append(
            (
                *((south + north) / 2, (west + east) / 2, (north - south) / 2, (east - west) / 2),
                *((subgrid.rows - 1) / (north - south), (subgrid.columns - 1) / (east - west)),
                *(subgrid.rows, subgrid.columns, first_nodes[i]),
                *(len(order) if own else -1, -1 if row in last_children else row + 1),
            )
        )
        order += own
        last_children.add(len(order) - 1)
    for parent, (i, *_) in children.items():
        problem = "lies in a cycle of parents" if parent in names else "is not in the file"
        raise ValueError(f"PARENT {parent!r} of subgrid {names[i]!r} {problem}")
    return np.array(rows, np.float64)


def _check_nested(child: _Subgrid, parent: _Subgrid) -> None:
    overhang = (np.subtract(child.extent, parent.extent) * (-1, 1, -1, 1)).max()
    if overhang > 1e-6:
        raise ValueError(f"subgrid {child.name!r} reaches outside its PARENT {parent.name!r}")
