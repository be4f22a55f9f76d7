"""Reads GTX files, NOAA's format for heights.

All is big-endian. The header has the south-west node's latitude and longitude, the two spacings,
and the numbers of rows and columns. Then come float32 values, eastward and then northward.
"""

import struct
from typing import BinaryIO

import numpy as np

from .model import Grid, blank_subgrid, check_size, regular_extent, row_batches, seal

_HEADER = struct.Struct(">4d2i")
_NO_DATA = np.float32(-88.8888)
_LARGEST = 1000.0  # metres. Some files mark no data with a huge value instead


def read_gtx(file: BinaryIO, size: int, name: str, unit: float) -> Grid:
    """The file states no unit. `unit`, in metres, serves only to tell which values are huge."""
    header = file.read(_HEADER.size)
    if len(header) < _HEADER.size:
        raise ValueError(f"it is truncated: the header needs {_HEADER.size} bytes, of {size}")
    *_, rows, columns = fields = _HEADER.unpack(header)
    check_size(max(rows, 0) * columns)
    extent = regular_extent(*fields)
    needed = _HEADER.size + 4 * rows * columns
    if size != needed:
        fault = "truncated" if size < needed else "longer than its header says"
        raise ValueError(f"it is {fault}: {rows} × {columns} nodes make {needed} bytes, not {size}")
    subgrid = blank_subgrid(extent, rows, columns, 1)
    for batch in row_batches(rows, columns):
        nodes = subgrid.nodes[batch, :columns, 0]
        nodes[:] = np.frombuffer(file.read(4 * nodes.size), ">f4").reshape(nodes.shape)
        with np.errstate(all="ignore"):
            nodes[(nodes == _NO_DATA) | ~(np.abs(nodes) * unit <= _LARGEST)] = np.nan
    seal(subgrid, columns)
    return Grid(name, (subgrid,))
