# Moves one column between the caller's memory and a block, and checks its values on the way.
#
# Each loop is compiled twice. A whole block of contiguous values is the usual case, and with
# literals for its size and stride it becomes straight vector code.

from libc.math cimport fabs
from libc.stdint cimport uint64_t

from engine.block cimport BLOCK_SIZE, LANES
from engine.pipeline cimport Range, Strided, at
from engine.review cimport Ceilings, not_finite, scaled_bits
from maths.elementary cimport bits, smaller


cdef inline bint is_whole(Strided array, Py_ssize_t n) noexcept nogil:
    return array.stride == sizeof(double) and n == BLOCK_SIZE


cdef inline uint64_t load_any(
    Strided source, double* column, Py_ssize_t n, const Range* usual
) noexcept nogil:
    cdef Range k = usual[0]
    cdef uint64_t scaled = 0
    cdef double value
    cdef Py_ssize_t i
    for i in range(n):
        column[i] = value = at(source, i)[0]
        scaled |= scaled_bits(value, k)
    return scaled


cdef inline uint64_t load(
    Strided source, double* column, Py_ssize_t n, const Range* usual
) noexcept nogil:
    # Returns the union of the values' `scaled_bits`. Pads a short block with its last value.
    if is_whole(source, n):
        return load_any(Strided(source.first, sizeof(double)), column, BLOCK_SIZE, usual)
    cdef uint64_t scaled = load_any(source, column, n, usual)
    cdef double last = column[n - 1]
    cdef int i
    for i in range(LANES):
        column[n + i] = last
    return scaled


cdef inline bint store_any(
    const double* column, Strided target, Py_ssize_t n, const Ceilings* ceilings
) noexcept nogil:
    cdef uint64_t screen = 0
    cdef double value
    cdef Py_ssize_t i
    if ceilings == NULL:
        for i in range(n):
            at(target, i)[0] = value = column[i]
            screen |= not_finite(value)
        return screen != 0
    # NaN is now left only where the point is known to be bad. Elsewhere it shows as DBL_MAX.
    for i in range(n):
        at(target, i)[0] = value = smaller(column[i], ceilings.of[i])
        screen |= bits(1e308 - fabs(value))
    return screen >> 63


cdef inline bint store(
    const double* column, Strided target, Py_ssize_t n, const Ceilings* ceilings
) noexcept nogil:
    # True if the block needs a review. `ceilings` is NULL if all its inputs were usual.
    if is_whole(target, n):
        return store_any(column, Strided(target.first, sizeof(double)), BLOCK_SIZE, ceilings)
    return store_any(column, target, n, ceilings)
