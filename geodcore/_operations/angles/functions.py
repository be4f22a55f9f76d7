"""Converts, reads and prints angles. The public names are in geodcore.angles."""

from typing import Any

from ..._core import checks
from ..._core.chain import rescale_step
from ..._core.conversion import Conversion
from ..._core.steps import Port, Step
from ..._core.types import Values
from ..._core.units import UNITS, angle_unit
from ..._native import Memo
from .notation import read_angle

# The whole unit, how many of each field make the one before, and the three marks.
STYLES = {
    "dms": ("deg", 60, ("°", "'", '"')),
    "hms": ("hour", 60, ("h", "m", "s")),
    "gcc": ("gon", 100, ("g", "c", "cc")),
}


def convert(
    value: Values, source: str, target: str, *, out: Any = None, workers: int = 1
) -> Values:
    """Change the unit of an angle: "deg", "rad", "gon" (or "grad"), "hour" or "arcsec".

    >>> convert(100, "gon", "deg")
    90.0
    """
    return _CONVERT.get(source, target).run((value,), out, workers)


def parse(text: str) -> float:
    """An angle as people type it, in degrees. A bare number is degrees already.

    A comma may be the decimal mark. N, S, E or W may come first or last; S and W are negative.
    Minutes or seconds out of range, anything left over, and a sign that contradicts the
    hemisphere raise ValueError.

    >>> parse("12d30'"), parse("W 7°26′22.5″"), parse("50 gr"), parse("1h30m")
    (12.5, -7.439583333333333, 45.0, 22.5)
    """
    return read_angle(checks.text("text", text))[0]


def format(degrees: float, style: str = "dms", decimals: int = 5) -> str:
    """An angle as text, with `decimals` places in its last field.

    `style` is "dms" (degrees), "hms" (hours) or "gcc" (gon, centigon and their hundredths).

    >>> print(format(-0.7047222, decimals=0), format(19.597917, "gcc", 2))
    -0°42'17" 21g77c54.63cc
    """
    unit, base, marks = STYLES[checks.choice("style", style, STYLES)]
    if isinstance(decimals, bool) or decimals not in range(13):
        raise ValueError(f"decimals must be a whole number from 0 to 12, not {decimals!r}")
    decimals = int(decimals)
    # Round once, in exact integers, so that a carry reaches every field and 60 never shows.
    numerator, denominator = checks.number("degrees", degrees).as_integer_ratio()
    scaled = abs(numerator) * int(UNITS[unit].turn) * base**2 * 10**decimals
    total = (scaled + 180 * denominator) // (360 * denominator)
    rest, fraction = divmod(total, 10**decimals)
    rest, third = divmod(rest, base)
    first, second = divmod(rest, base)
    sign = "-" if numerator < 0 and total else ""
    tail = f".{fraction:0{decimals}}" if decimals else ""
    return f"{sign}{first}{marks[0]}{second:02}{marks[1]}{third:02}{tail}{marks[2]}"


def from_packed(value: Values, *, out: Any = None, workers: int = 1) -> Values:
    """Packed D.MMSS, as on a pocket calculator, to degrees.

    Minutes or seconds of 60 or more give NaN and a DomainWarning.

    >>> from_packed(0.15)
    0.25
    """
    return _UNPACK.run((value,), out, workers)


def to_packed(degrees: Values, *, out: Any = None, workers: int = 1) -> Values:
    """Degrees to packed D.MMSS.

    >>> to_packed(-0.805)
    -0.4818
    """
    return _PACK.run((degrees,), out, workers)


def _one_step(step: Step, name: str, source: str, target: str) -> Conversion:
    inputs, outputs = [Port(name, 0, source)], [Port("angle", 0, target)]
    return Conversion([step], inputs, outputs)


def _unit_change(source: str, target: str) -> Conversion:
    units = angle_unit(source, "source"), angle_unit(target, "target")
    return _one_step(rescale_step(0, *units), "value", source, target)


_CONVERT = Memo(_unit_change)
_PACK = _one_step(Step("packed.pack", {}), "degrees", "deg", "")
_UNPACK = _one_step(
    Step("packed.unpack", {}, "the minutes or seconds are 60 or more"), "value", "", "deg"
)
