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
from .notation import STYLES as STYLES


def convert(
    value: Values, source: str, target: str, *, out: Any = None, workers: int = 1
) -> Values:
    """Change the unit of an angle: "deg", "rad", "gon" (or "grad"), "hour" or "arcsec".

    >>> convert(100, "gon", "deg")
    90.0
    """
    return _CONVERT.get(source, target).run((value,), out, workers)


def from_packed(
    value: Values, *, out: Any = None, workers: int = 1, style: str = "packed"
) -> Values:
    """Degrees, minutes and seconds that are run together in one number, to degrees.

    `style` is "packed" (D.MMSS, as on a pocket calculator), "nmea" (DDMM.MM) or "ddmmss"
    (DDMMSS.SS). Minutes or seconds of 60 or more give NaN and a DomainWarning.

    >>> from_packed(0.15), from_packed(3630.0, style="nmea")
    (0.25, 36.5)
    """
    return _UNPACK.get(style).run((value,), out, workers)


def to_packed(
    degrees: Values, *, out: Any = None, workers: int = 1, style: str = "packed"
) -> Values:
    """Degrees to one of the styles of `from_packed`.

    >>> to_packed(-0.805), to_packed(-0.805, style="ddmmss")
    (-0.4818, -4818.0)
    """
    return _PACK.get(style).run((degrees,), out, workers)


def _one_step(step: Step, name: str, source: str, target: str) -> Conversion:
    inputs, outputs = [Port(name, 0, source)], [Port("angle", 0, target)]
    return Conversion([step], inputs, outputs)


def _unit_change(source: str, target: str) -> Conversion:
    units = angle_unit(source, "source"), angle_unit(target, "target")
    return _one_step(rescale_step(0, *units), "value", source, target)


def _packing(style: str) -> dict[str, float]:
    fields, digits = PACKINGS[checks.choice("style", style, PACKINGS)]
    return {"shift": 10.0 ** (4 - digits), "base": 60.0 if fields == 3 else 100.0}


def _pack(style: str) -> Conversion:
    return _one_step(Step("packed.pack", _packing(style)), "degrees", "deg", "")


def _unpack(style: str) -> Conversion:
    step = Step("packed.unpack", _packing(style), "the minutes or seconds are 60 or more")
    return _one_step(step, "value", "", "deg")


_CONVERT, _PACK, _UNPACK = Memo(_unit_change), Memo(_pack), Memo(_unpack)
