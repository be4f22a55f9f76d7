"""Recognises the conversions that src/ecef/express.pxd runs without loading and storing a block."""

from collections.abc import Sequence

from .._native import kernels
from .steps import LAT, LON, H, Port, Step

_TO_ECEF = [
    ("angles.check_latitude", LAT),
    ("angles.reduce_angle", LON),
    ("angles.to_direction", LAT),
    ("angles.to_direction", LON),
    ("geocentric.geodetic_to_ecef", None),
]
_TO_GEODETIC = [
    ("geocentric.ecef_to_geodetic", None),
    ("angles.from_direction", LAT),
    ("angles.from_direction", LON),
]


def express_for(steps: Sequence[Step], inputs: Sequence[Port], outputs: Sequence[Port]) -> int:
    """The address of the Express of src/engine/pipeline.pxd that does these steps, or 0."""
    if any([port.column for port in ports] != [LAT, LON, H] for ports in (inputs, outputs)):
        return 0
    outline = [(step.kernel, step.constants.get("column")) for step in steps]
    if outline == _TO_ECEF and steps[-1].constants["mild"]:
        return kernels.EXPRESS_TO_ECEF
    if outline == _TO_GEODETIC and steps[0].constants["mild"]:
        return kernels.EXPRESS_TO_GEODETIC
    return 0
