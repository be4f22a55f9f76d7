"""From what pyproj takes as coordinates to flat arrays, and back to the same kind of container."""

import math
from array import array
from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ..._core.arrays import allocate
from ..._core.types import Array


class Operand(NamedTuple):
    flat: Array  # of float64
    is_spare: bool  # whether the results go there too
    finish: Callable[[Array], Any]  # from flat results to the caller's kind of container


def operands_of(given: Sequence[Any], inplace: bool) -> list[Operand] | None:
    """None for what is empty, uneven or strange, of which pyproj is the judge."""
    try:
        operands = [_operand(values, inplace) for values in given]
    except (TypeError, ValueError, OverflowError):
        return None
    flats = [operand.flat for operand in operands]
    if len({flat.size for flat in flats}) > 1 or not flats[0].size:
        return None
    if inplace and any(np.may_share_memory(a, b) for a, b in combinations(flats, 2)):
        return None
    return operands


def outputs_for(operands: Sequence[Operand]) -> list[Array]:
    """Where each result goes: into its operand if that is spare, and otherwise into a new array."""
    fresh = allocate(len(operands), operands[0].flat.shape, False)
    return [o.flat if o.is_spare else new for o, new in zip(operands, fresh, strict=True)]


def has_at_least(count: int, values: Any) -> bool:
    """Whether there are so many values, found without converting them."""
    if isinstance(values, list | tuple | array):
        return len(values) >= count
    return math.prod(getattr(values, "shape", ())) >= count


def _operand(values: Any, inplace: bool) -> Operand:
    if isinstance(values, array):
        buffer = values if inplace and values.typecode == "d" else array("d", values)
        return Operand(np.frombuffer(buffer), True, lambda _: buffer)
    if isinstance(values, list | tuple):
        kind = list if isinstance(values, list) else tuple
        return Operand(np.frombuffer(array("d", values)), False, lambda flat: kind(flat.tolist()))
    if isinstance(values, float | int):
        values = np.float64(values)
    if not isinstance(values, np.ma.MaskedArray):  # which keeps its mask
        values = values.__array__() if hasattr(values, "__array__") else None
    if not isinstance(values, np.ndarray) or values.dtype.kind not in "fiuO":
        raise TypeError
    if not values.ndim:
        return Operand(np.array([float(values)]), False, np.ndarray.item)
    if type(values) is np.ndarray and values.dtype == np.float64 and not inplace:
        return Operand(values.reshape(-1), False, partial(_reshaped, values.shape))
    result = values.astype(np.float64, order="C", copy=not inplace)
    if not result.flags.writeable:
        raise ValueError
    return Operand(np.asarray(result).reshape(-1), True, lambda _: result)


def _reshaped(shape: tuple[int, ...], flat: Array) -> Array:
    return flat if len(shape) == 1 else flat.reshape(shape)  # a view does not own its data
