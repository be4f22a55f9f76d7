"""Angles as numbers: units, and packed forms. The public names are in geodcore.angles."""

from typing import Any

from ..._core import checks
from ..._core.chain import rescale_step
from ..._core.conversion import Conversion
from ..._core.steps import Port, Step
from ..._core.types import Values
from ..._core.units import angle_unit
from ..._native import Memo
from .notation import PACKINGS


def convert(
    value: Values, source: str, target: str, *, out: Any = None, workers: int = 1
) -> Values:
    """Change the unit of an angle.

    Args:
        value: The angle, as a number or an array.
        source: Its unit: "deg", "rad", "gon" (or "grad"), "hour" or "arcsec".
        target: The unit that you want, from the same list.
        out: A float64 array to fill. It may be an input.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        The angle in the unit `target`.

    Warns:
        DomainWarning: Some angles are infinite, and give NaN.

    Examples:
        >>> import geodcore as gc
        >>> gc.angles.convert(100, "gon", "deg")
        90.0
    """
    return _CONVERT.get(source, target).run((value,), out, workers)


def from_packed(
    value: Values, *, out: Any = None, workers: int = 1, style: str = "packed"
) -> Values:
    """Read degrees, minutes and seconds that are run together in one number.

    Args:
        value: The packed angle, as a number or an array.
        out: A float64 array to fill. It may be an input.
        workers: The number of threads, or -1 for one on each core.
        style: The layout of the digits. It is "packed" (D.MMSS, as on a pocket calculator), "nmea"
            (DDMM.MM) or "ddmmss" (DDMMSS.SS).

    Returns:
        The angle in degrees.

    Warns:
        DomainWarning: Some angles are infinite or have 60 or more minutes or seconds, and give NaN.

    Examples:
        >>> import geodcore as gc
        >>> gc.angles.from_packed(0.15), gc.angles.from_packed(3630.0, style="nmea")
        (0.25, 36.5)
    """
    return _UNPACK.get(style).run((value,), out, workers)


def to_packed(
    degrees: Values, *, out: Any = None, workers: int = 1, style: str = "packed"
) -> Values:
    """Run an angle's degrees, minutes and seconds together in one number.

    Args:
        degrees: The angle in degrees, as a number or an array.
        out, workers, style: As in `from_packed`.

    Returns:
        The packed angle, in the layout `style`.

    Warns:
        DomainWarning: Some angles are infinite, and give NaN.

    Examples:
        >>> import geodcore as gc
        >>> round(gc.angles.to_packed(-0.805), 6)  # -0°48'18"
        -0.4818
        >>> round(gc.angles.to_packed(-0.805, style="ddmmss"), 2)
        -4818.0
    """
    return _PACK.get(style).run((degrees,), out, workers)


def _one_step(step: Step, name: str, source: str, target: str) -> Conversion:
    inputs, outputs = [Port(name, 0, source)], [Port("angle", 0, target)]
    return Conversion([step], inputs, outputs)


def _unit_change(source: str, target: str) -> Conversion:
    units = angle_unit(source, "source"), angle_unit(target, "target")
    return _one_step(rescale_step(0, *units), "value", source, target)


def _packing(style: str) -> dict[str, float]:
    """The Packing struct of src/maths/packed.pxd."""
    fields, digits = PACKINGS[checks.choice("style", style, PACKINGS)]
    return {"shift": 10.0 ** (4 - digits), "base": 60.0 if fields == 3 else 100.0}


def _pack(style: str) -> Conversion:
    return _one_step(Step("packed.pack", _packing(style)), "degrees", "deg", "")


def _unpack(style: str) -> Conversion:
    step = Step("packed.unpack", _packing(style), "the minutes or seconds are 60 or more")
    return _one_step(step, "value", "", "deg")


_CONVERT, _PACK, _UNPACK = Memo(_unit_change), Memo(_pack), Memo(_unpack)
