"""Converts a quantity with a unit (astropy, pint), or a date, to what a conversion expects."""

import sys
from typing import Any

import numpy as np

from .columns import without_nulls
from .dates import decimal_years
from .steps import Port
from .units import DEGREE, LENGTH_UNITS, UNITS, ratio

_NUMBERS = (float, int, np.number)
_ROUNDING = 1e-15  # a factor this close to 1 is 1


def plain_value(port: Port, value: Any) -> Any:
    """The value without a unit, in the port's unit. A mask or a missing value survives."""
    value = without_nulls(value)
    if port.unit == "year":
        value = decimal_years(value)
    if type(value) is np.ndarray or isinstance(value, _NUMBERS):
        return value
    if isinstance(value, list | tuple):
        return _plain_sequence(port, value)
    if hasattr(value, "unmasked") and getattr(value, "mask", None) is not None:  # astropy
        return np.ma.MaskedArray(plain_value(port, value.unmasked), value.mask)
    unit = getattr(value, "unit", None)
    unit = getattr(value, "units", None) if unit is None else unit
    if unit is None:
        return value

    wanted = port.unit
    if port.unit in UNITS:
        wanted = "deg"
    elif port.unit in LENGTH_UNITS:
        wanted = "m"
    library = type(unit).__module__.partition(".")[0]
    if port.unit == "year" or library not in ("astropy", "pint"):
        raise TypeError(f"{port.name} has the unit {unit}: give it as plain numbers")
    try:
        if library == "astropy":
            number, factor = value.value, unit.to(wanted)
        else:
            # To pint a bare ratio is an angle in radians, and the other way round.
            one = type(value)(1.0, unit)
            if (str(one.to_root_units().units) in ("radian", "rad")) != (wanted == "deg"):
                raise TypeError
            number, factor = value.magnitude, one.m_as(wanted)
    except (TypeError, ValueError, AttributeError):  # the last for a unit that pint lacks
        raise TypeError(
            f"{port.name} has the unit {str(unit) or 'dimensionless'}, which does not convert to "
            f"{port.unit or 'a plain number'}"
        ) from None
    if port.unit in UNITS:
        numerator, denominator = ratio(DEGREE, UNITS[port.unit])
        factor = factor * numerator / denominator
    factor /= LENGTH_UNITS.get(port.unit, 1)
    if isinstance(number, getattr(sys.modules.get("dask.array"), "Array", ())):
        raise TypeError(f"{port.name} is a quantity around a Dask array: give it as plain numbers")
    return number if abs(factor - 1) < _ROUNDING else np.multiply(number, factor, dtype=np.float64)


def _plain_sequence(port: Port, items: Any) -> Any:
    # NumPy would drop the units and masks of the items without a word.
    if all(issubclass(kind, _NUMBERS) for kind in set(map(type, items))):
        return items
    items = [plain_value(port, item) for item in items]
    if any(hasattr(item, "mask") and isinstance(item, np.ndarray) for item in items):
        return np.ma.stack(items)
    return items
