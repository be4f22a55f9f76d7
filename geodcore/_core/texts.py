"""Checks input that is text."""

import reprlib
from typing import Any

import numpy as np

from .types import Array

_MISSING = ("None", "nan", "<NA>")  # as NumPy spells what tables hold for an absent text


def text_array(name: str, value: Any) -> Array:
    """Without a copy if it is an array. Else as objects, so that one long cell widens no others."""
    array = value if isinstance(value, np.ndarray) else np.asarray(value, object)
    # A table's column that is empty throughout holds floats.
    if value is None or (array.size and array.dtype.kind not in "OSTUf"):
        raise TypeError(f"{name} must hold text, not {reprlib.repr(value)}")
    return array


def as_string(name: str, item: object) -> str:
    """One item of a `text_array`, with "" for a missing one."""
    if isinstance(item, str | bytes):
        return item if isinstance(item, str) else item.decode(errors="replace")
    if str(item) in _MISSING:
        return ""
    raise TypeError(f"{name} must hold text, not {reprlib.repr(item)}")


def cut_to_width(name: str, texts: Array, width: int) -> Array:
    """A new array of strings from a flat `text_array`, with "" for a missing one."""
    kind = np.dtype((np.str_, width))
    if texts.dtype.kind in "SU":
        return texts.astype(kind)
    objects = texts.astype(object)
    is_text = np.asarray(np.frompyfunc(isinstance, 2, 1)(objects, np.array(str | bytes)), bool)
    others = objects[~is_text]
    wrong = others[~np.isin(np.frompyfunc(str, 1, 1)(others).astype("U5"), _MISSING)]
    if wrong.size:
        raise TypeError(f"{name} must hold text, not {reprlib.repr(wrong[0])}")
    objects[~is_text] = ""
    return objects.astype(kind)
