"""The unit, notation and decimals of each result."""

import math
from argparse import Namespace
from typing import TYPE_CHECKING, NamedTuple

from ... import angles
from ..._core.types import Values
from ..._core.units import UNITS
from ..._ellipsoid import WGS84
from ..._operations.angles.functions import STYLES
from ..._systems.system import CoordinateSystem
from ..messages import Refusal

if TYPE_CHECKING:
    import polars as pl

_RESOLUTION = 1e-4  # metres on the ground


class Result(NamedTuple):
    name: str
    unit: str  # in which the conversion gives it
    written: str  # "m", a unit of angle, a style of `angles.format`, or "packed"
    decimals: int

    @property
    def is_text(self) -> bool:
        return self.written in STYLES

    def convert(self, values: Values) -> Values:
        """The numbers to print. For a style of text, they are degrees."""
        if self.written == self.unit:
            return values
        if self.written in UNITS:
            return angles.convert(values, self.unit, self.written)
        degrees = angles.convert(values, self.unit, "deg")
        if self.is_text:
            return degrees
        # Round before packing, or 59.9999996 seconds would be printed as 60.
        steps = 3600 * 10.0 ** (self.decimals - 4)
        return angles.to_packed((degrees * steps + 0.5) // 1 / steps)

    def texts(self, values: Values) -> "pl.Series":
        import polars as pl  # which `point` does without

        numbers = self.convert(values).tolist()
        return pl.Series([self.text(x) if x == x else None for x in numbers], dtype=pl.String)

    def text(self, number: float) -> str:
        if self.is_text:
            return angles.format(number, self.written, self.decimals)
        return f"{number:z.{self.decimals}f}"


def plan_results(target: CoordinateSystem, with_height: bool, options: Namespace) -> list[Result]:
    ports = target._ports(None)[: 3 if with_height or target.geocentric else 2]
    decimals = options.decimals or [None]
    if len(decimals) == 1:
        decimals = decimals * 3
    if len(decimals) < len(ports):
        raise Refusal(f"--decimals needs one number, or {len(ports)}: one for each result")
    results = []
    for port, count in zip(ports, decimals, strict=False):
        written = "m" if port.unit == "m" else options.angles_out or port.unit
        count = _enough(written) if count is None else count
        if written == "packed" and count < 4:
            raise Refusal("packed angles need --decimals of at least 4")
        if written in STYLES and count > 12:
            raise Refusal(f"angles in {written} can have --decimals of at most 12")
        results.append(Result(port.name, port.unit, written, count))
    return results


def _enough(written: str) -> int:
    if written == "packed":
        return 4 + _enough("dms")
    metres = 1.0
    if written != "m":
        unit, base, _ = STYLES.get(written, (written, 1, None))
        metres = math.tau * WGS84.a / (UNITS[unit].turn * base**2)
    return math.ceil(math.log10(metres / _RESOLUTION))
