"""The name, unit, notation and decimals of each result."""

import math
from argparse import Namespace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .. import angles
from .._core.types import Values
from .._core.units import UNITS
from .._ellipsoid import WGS84
from .._operations.angles.notation import STYLES, write_angles
from .messages import Refusal
from .notation.values import SIDES

if TYPE_CHECKING:
    import polars as pl

    from .job import Job

_RESOLUTION = 1e-4  # metres on the ground
_PACKED_DECIMALS = 4  # the MMSS of D.MMSS
# N and S are hemispheres here, as in EPSG's names. Zone 0 is a point that failed.
_ZONES = ["", *(f"{n}N" for n in range(1, 61)), *(f"{n}S" for n in range(60, 0, -1))]


class Result(NamedTuple):
    name: str
    entry: int  # of an Outcome
    unit: str  # in which the conversion gives it; or "zone" or "mgrs"
    written: str  # a unit, a style of `angles.format`, "packed", or nothing
    decimals: int = 0

    @property
    def is_text(self) -> bool:
        return self.written in STYLES or not self.written

    def convert(self, values: Values) -> Values:
        """The numbers to print. For a style of text, they are degrees."""
        if self.written == self.unit:
            return values
        if self.written in UNITS:
            return angles.convert(values, self.unit, self.written)
        degrees = values if self.unit == "deg" else angles.convert(values, self.unit, "deg")
        if self.is_text:
            return degrees
        # Round before packing, or 59.9999996 seconds would be printed as 60.
        steps = 3600 * 10.0 ** (self.decimals - _PACKED_DECIMALS)
        return angles.to_packed((degrees * steps + 0.5) // 1 / steps)

    def texts(self, entry: Any) -> "pl.Series":
        """A column of a result that is text, with null where there is none."""
        import polars as pl  # which `point` does without

        if self.unit == "zone":
            cells = pl.Series(_ZONES).gather(_zone_indexes(entry))
        elif self.unit == "mgrs":
            cells = pl.Series(_references(entry), dtype=pl.String)
        else:
            lines = pl.Series([write_angles(self.convert(entry), self.written, self.decimals)])
            cells = lines.str.split("\n").explode().head(len(entry))
        return cells.replace("", None)

    def text(self, entry: Any) -> str:
        """The result of a single point."""
        if self.unit == "zone":
            return str(_ZONES[_zone_indexes(entry)[0]])
        if self.unit == "mgrs":
            return str(_references(entry)[0])
        if self.is_text:
            return write_angles(self.convert(entry), self.written, self.decimals)
        return f"{self.convert(entry)[0]:z.{self.decimals}f}"


def plan_results(job: "Job", with_height: bool, options: Namespace) -> list[Result]:
    grid = job.target_grid
    ports = job.target_ports[: 3 if with_height or job.target.geocentric else 2]
    decimals = options.decimals or [None]
    if len(decimals) == 1:
        decimals = decimals * 3
    if len(decimals) < len(ports):
        raise Refusal(f"--decimals needs one number, or {len(ports)}: one for each result")
    results = []
    for entry, (port, count) in enumerate(zip(ports, decimals, strict=False)):
        is_angle = port.name in SIDES
        written = (options.angles_out if is_angle else None) or port.unit
        if count is None and is_angle:
            count = _enough_for_angle(written)
        elif count is None:
            count = _enough_for_length(job.target._metres[entry])
        if written == "packed" and count < _PACKED_DECIMALS:
            raise Refusal(f"packed angles need --decimals of at least {_PACKED_DECIMALS}")
        if written in STYLES and count > 12:
            raise Refusal(f"angles in {written} can have --decimals of at most 12")
        results.append(Result(_name(port.name, job), entry, port.unit, written, count))
    if grid == "MGRS":
        return [Result("mgrs", 0, "mgrs", ""), *results[2:]]
    if grid == "UTM":
        results.append(Result("zone", 3, "zone", ""))
    return results


def _name(name: str, job: "Job") -> str:
    """A plain h is above the ellipsoid. Where sea level comes into it, the name says which."""
    if name.lower() != "h" or not any(job.sea_level):
        return name
    return "h_msl" if job.sea_level[1] else "h_ellipsoid"


def _enough_for_length(metres: float) -> int:
    """The decimals for a unit of this size. A smaller unit than the metre gets as many as that."""
    return math.ceil(math.log10(max(metres, 1.0) / _RESOLUTION))


def _enough_for_angle(written: str) -> int:
    if written == "packed":
        return _PACKED_DECIMALS + _enough_for_angle("dms")
    unit, base, _ = STYLES.get(written, (written, 1, None))
    last_part = math.tau * WGS84.a / (UNITS[unit].turn * base**2)  # in metres on the equator
    return math.ceil(math.log10(last_part / _RESOLUTION))


def _zone_indexes(zones: Values) -> Values:
    return np.nan_to_num(zones).astype(np.int64) % len(_ZONES)


def _references(position: tuple[Values, Values]) -> Values:
    from .._operations.projections.mgrs import to_mgrs

    return to_mgrs(*position)
