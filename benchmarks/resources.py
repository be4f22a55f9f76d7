"""Strides, threads and memory."""

import tracemalloc

import numpy as np

import geodcore as gc

from .peers import points
from .timing import best_times, heading


def ratio(calls):
    first, second = best_times(calls, rounds=9).values()
    return first / second


def extra_megabytes(inputs):
    """NumPy reports its buffers to tracemalloc, and the kernels allocate nothing."""
    tracemalloc.start()
    results = gc.ecef_to_geodetic(*inputs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (peak - sum(result.nbytes for result in results)) / 1e6


def main():
    heading("ECEF to geodetic: layout, threads and memory")
    xyz = gc.geodetic_to_ecef(*points(10**6))
    columns = np.column_stack(xyz).T
    cost = ratio({0: lambda: gc.ecef_to_geodetic(*columns), 1: lambda: gc.ecef_to_geodetic(*xyz)})
    print(f"columns of an (n, 3) array cost {cost:.2f}x contiguous ones")

    xyz = gc.geodetic_to_ecef(*points(10**7))
    for name, out in (("new results", None), ("out=", tuple(np.zeros((3, 10**7))))):
        gain = ratio(
            {n: lambda n=n, out=out: gc.ecef_to_geodetic(*xyz, out=out, workers=n) for n in (1, 2)}
        )
        print(f"two workers at 10^7 points, {name}: {gain:.2f}x")
    for name, inputs in (
        ("contiguous", xyz),
        ("strided", np.column_stack(xyz).T),
        ("float32", np.float32(xyz)),
    ):
        print(f"memory beyond the results at 10^7 points, {name}: {extra_megabytes(inputs):.2f} MB")
