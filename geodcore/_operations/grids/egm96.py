"""The EGM96 geoid that comes with the package. tools/pack_egm96.py packs it."""

import os
import zlib
from functools import cache

import numpy as np

from .model import GEOID, Extent, Grid, blank_subgrid, seal

PATH = os.path.join(os.path.dirname(__file__), "data", "egm96_15.bin")
ROWS, COLUMNS = 721, 1440  # from 90° S and 180° W, 15′ apart
DIFFERENCES = (0, 0, 1, 1)  # the axes along which the millimetres are differenced, in turn


@cache
def unpacked() -> Grid:
    with open(PATH, "rb") as file:
        planes = np.frombuffer(zlib.decompress(file.read()), np.uint8).reshape(-1, ROWS, COLUMNS)
    # Byte planes, the highest first, of the numbers 0, -1, 1, -2, ... counted as 0, 1, 2, 3, ...
    values = np.zeros((ROWS, COLUMNS), np.int32)
    for plane in planes:
        values <<= 8
        values |= plane
    values = (values >> 1) ^ -(values & 1)
    for axis in DIFFERENCES:
        np.cumsum(values, axis, out=values)
    subgrid = blank_subgrid(Extent(-90, 90, -180, 179.75), ROWS, COLUMNS, 1)
    subgrid.nodes[:, :COLUMNS, 0] = values
    seal(subgrid, COLUMNS)
    return Grid("EGM96", (subgrid._replace(scale=0.001),), frozenset([GEOID]))
