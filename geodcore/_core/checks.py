"""Checks of parameters. Each error names the argument and quotes the value."""

import math
from collections.abc import Collection
from numbers import Real
from typing import Any

import numpy as np


def choice(name: str, value: object, choices: Collection[str]) -> str:
    if isinstance(value, str) and value in choices:
        return str(value)
    raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def number(name: str, value: object, *, infinite: bool = False) -> float:
    if type(value) is np.ndarray and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, (float, int, Real)):
        raise TypeError(f"{name} must be a plain real number, not {value!r}")
    try:
        result = float(value)
    except OverflowError:
        result = math.nan
    if math.isnan(result) or (math.isinf(result) and not infinite):
        raise ValueError(f"{name} must be finite, not {value!r}")
    return result


def positive(name: str, value: object) -> float:
    result = number(name, value)
    if result <= 0:
        raise ValueError(f"{name} must be positive, not {value!r}")
    return result


def within(name: str, value: object, limit: float) -> float:
    result = number(name, value)
    if abs(result) > limit:
        raise ValueError(f"{name} must lie between {-limit:g} and {limit:g}, not {value!r}")
    return result


def numbers(name: str, values: Any, count: int) -> tuple[float, ...]:
    if isinstance(values, set | frozenset | dict | bytes):  # another order, keys, or codes
        raise TypeError(f"{name} must be {count} numbers in order, not {values!r}")
    try:
        items = tuple(values)
    except TypeError:
        raise TypeError(f"{name} must be {count} numbers, not {values!r}") from None
    if len(items) != count:
        raise ValueError(f"{name} must be {count} numbers, not {values!r}")
    return tuple(number(f"{name}[{i}]", item) for i, item in enumerate(items))


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be text, not {value!r}")
    return value


def name_key(name: str) -> str:
    """A name without its case, spaces and punctuation. The + of CH1903+ stays."""
    return "".join([letter for letter in name.casefold() if letter.isalnum() or letter == "+"])
