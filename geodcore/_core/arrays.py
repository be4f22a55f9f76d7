"""Checks array input and `out=`, and runs a program over them in slabs."""

import math
import os
import reprlib
from collections.abc import Sequence
from itertools import combinations
from numbers import Complex, Integral, Number, Real
from typing import Any, TypeAlias

import numpy as np

from .._native import Program
from .types import Array

# The index of the first point, the number of points, and the first point's inputs.
Incidents: TypeAlias = tuple[int, int, tuple[float, ...]] | None

# Python sees Ctrl-C between slabs, but each one also costs a wait for the GIL.
_SLAB = 1 << 20
_LEAST_PER_WORKER = 1 << 15
# Values that have to be cast or gathered pass through buffers of this many points.
_BUFFER = 1 << 15
_MOST_TO_FREE = 4_000_000  # floats: just under the 32 MiB that `allocate` speaks of


def real_array(name: str, value: Any) -> Array:
    """The value as an array of integers or floats, without a copy if it is one already."""
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O" and all(map(_is_real, array.flat)):
            array = array.astype(np.float64)
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{name} is not an array of numbers: {error}") from None
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must hold real numbers, not {reprlib.repr(value)}")
    return array


def _is_real(item: object) -> bool:
    # Decimal is the one kind of number that is real without being Complex or Real.
    return isinstance(item, Real) or (isinstance(item, Number) and not isinstance(item, Complex))


def common_shape(names: Sequence[str], arrays: Sequence[Any]) -> tuple[int, ...]:
    # np.shape hands over to the array's own library, which need not have that function.
    shapes = [array.shape if hasattr(array, "shape") else np.shape(array) for array in arrays]
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        found = ", ".join(f"{name} {shape}" for name, shape in zip(names, shapes, strict=True))
        raise ValueError(f"the shapes do not broadcast: {found}") from None


def count_workers(workers: object) -> int:
    if isinstance(workers, bool) or not isinstance(workers, Integral):
        raise TypeError(f"workers must be an integer, not {workers!r}")
    count = int(workers)
    if count == -1:
        affinity = getattr(os, "sched_getaffinity", None)
        return len(affinity(0)) if affinity else os.cpu_count() or 1
    if count < 1:
        raise ValueError(f"workers must be at least 1, or -1 for all cores, not {workers!r}")
    return count


def checked_out(out: Any, count: int, shape: tuple[int, ...]) -> tuple[Array, ...]:
    if count == 1 and isinstance(out, np.ndarray):
        out = (out,)
    if not isinstance(out, tuple | list):
        raise TypeError(f"out must be a tuple of {count} arrays, not {type(out).__name__}")
    if len(out) != count:
        raise ValueError(f"out must hold {count} arrays, not {len(out)}")
    for i, array in enumerate(out):
        if not isinstance(array, np.ndarray) or hasattr(array, "unit"):
            raise TypeError(f"out[{i}] must be a NumPy array, not {type(array).__name__}")
        if array.dtype != np.float64:
            raise TypeError(f"out[{i}] must have dtype float64, not {array.dtype}")
        if array.shape != shape:
            raise ValueError(f"out[{i}] must have shape {shape}, not {array.shape}")
        if any(n > 1 and step == 0 for n, step in zip(shape, array.strides, strict=True)):
            raise ValueError(f"out[{i}] is a broadcast array, whose elements share memory")
        if not array.flags.writeable:
            raise ValueError(f"out[{i}] is read-only")
    for i, j in combinations(range(count), 2):
        if np.shares_memory(out[i], out[j]):
            raise ValueError(f"out[{i}] and out[{j}] share memory")
    return tuple(out)


def clear_of(array: Array, outputs: Sequence[Array]) -> Array:
    """The input, or a copy if writing the outputs would change points not yet read."""
    for output in outputs:
        if np.shares_memory(array, output) and _layout(array) != _layout(output):
            return array.copy()
    return array


def _layout(array: Array) -> tuple[Any, ...]:
    return array.ctypes.data, array.shape, array.strides, array.dtype


def is_fortran(arrays: Sequence[Array], shape: tuple[int, ...]) -> bool:
    """Whether it is quicker to walk the first axis innermost."""
    whole = [array for array in arrays if array.shape == shape]
    return len(shape) > 1 and bool(whole) and all(array.flags.fnc for array in whole)


def allocate(count: int, shape: tuple[int, ...], fortran: bool) -> tuple[Array, ...]:
    # glibc gives freed memory back to the system once it is twice the largest block freed so far
    # (counting blocks up to 32 MiB). Three results exceed that, so every call in a loop would
    # fault in fresh pages, which takes longer than converting. Freeing one untouched block of
    # their total size prevents it.
    np.empty(min(count * math.prod(shape), _MOST_TO_FREE))
    return tuple(np.empty(shape, order="F" if fortran else "C") for _ in range(count))


def run_range(
    program: Program, inputs: int, arrays: tuple[Array, ...], start: int, stop: int, fortran: bool
) -> tuple[Incidents, Incidents]:
    """Convert the points from `start` to `stop`. The first of the arrays are the inputs.

    NumPy's iterator broadcasts and casts. It yields runs of points as one-dimensional arrays,
    which are views of the caller's wherever that is possible.
    """
    modes: Any = [
        ["readonly" if j < inputs else "writeonly", "aligned", "nbo"] for j in range(len(arrays))
    ]
    runs = np.nditer(
        arrays,
        ["external_loop", "buffered", "grow_inner", "ranged", "delay_bufalloc"],
        modes,
        [np.float64] * len(arrays),
        "F" if fortran else "C",
        "same_kind",
        buffersize=min(_BUFFER, stop - start),
    )
    with runs:
        runs.iterrange = start, stop  # type: ignore[misc]
        return program.run_each(runs, start, arrays[-1].shape if fortran else ())


def run_slabs(
    program: Program, inputs: Sequence[Array], outputs: Sequence[Array], fortran: bool, workers: int
) -> tuple[Incidents, Incidents]:
    """Fill the outputs. Returns the failed points and the stray ones."""
    arrays = (*inputs, *outputs)
    size = arrays[-1].size
    workers = max(1, min(workers, size // _LEAST_PER_WORKER))
    rounds = math.ceil(size / (workers * _SLAB))
    slabs = rounds * workers

    def run(slab: int) -> tuple[Incidents, Incidents]:
        start, stop = size * slab // slabs, size * (slab + 1) // slabs
        return run_range(program, len(inputs), arrays, start, stop, fortran)

    if workers == 1:
        tallies = [run(slab) for slab in range(slabs)]
    else:
        # Threads last for one call only, so a fork can never inherit half a pool.
        from concurrent.futures import ThreadPoolExecutor

        pool = ThreadPoolExecutor(workers)
        try:
            tallies = list(pool.map(run, range(slabs)))
        finally:
            pool.shutdown(cancel_futures=True)
    return _merged([failed for failed, _ in tallies]), _merged([stray for _, stray in tallies])


def _merged(parts: list[Incidents]) -> Incidents:
    found = [part for part in parts if part]
    if not found:
        return None
    first, _, point = min(found)
    return first, sum(count for _, count, _ in found), point
