"""What a conversion is made of: steps, and the ports by which values come and go."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from .._native import kernels
from .types import Array

# Columns of a block, as in src/engine/block.pxd.
LAT, LON, H, EXTRA, STACK = 0, 1, 2, 3, 20


class Step(NamedTuple):
    kernel: str  # its name in src/engine/kernels.pyx
    constants: dict[str, Any]  # the fields of its struct
    cause: str = ""  # why a point would fail here, or be flagged
    tables: Mapping[str, Array] | None = None  # fields that hold the address of an array

    def pack(self) -> tuple[int, bytes]:
        constants = self.constants
        if self.tables:
            constants = constants | {name: t.ctypes.data for name, t in self.tables.items()}
        return kernels.prepare(self.kernel, constants)


class Port(NamedTuple):
    name: str
    column: int
    unit: str = "m"  # or an angle unit, "m/year", "year", or "" for a plain number


XYZ = (Port("x", 0), Port("y", 1), Port("z", 2))
EASTING_NORTHING = (Port("easting", 0), Port("northing", 1))
HEIGHT = Port("h", H)
EPOCH = Port("epoch", EXTRA, "year")


def lat_lon(unit: str) -> tuple[Port, Port]:
    return Port("lat", LAT, unit), Port("lon", LON, unit)


def vector(values: tuple[float, ...], factor: float = 1.0) -> dict[str, float]:
    """The Vector struct of src/maths/vectors.pxd."""
    return {"x": values[0] * factor, "y": values[1] * factor, "z": values[2] * factor}
