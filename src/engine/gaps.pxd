# Gives the points that came in as NaN or infinity the results that pyproj has for them.
#
# geodcore/_proj/failures.py learns those results. Each is a row of x, y and z, in which an x of 0
# stands for unknown, and a z of 0 for unchanged.

from libc.math cimport INFINITY, fabs
from libc.stdint cimport uint64_t

from maths.elementary cimport bits, choose, from_bits, smaller

cdef enum:
    KINDS = 4  # of a coordinate, as in failures.py
    ORDINARY = 0
    EXTREME = 1
    MISSING = 2
    INFINITE = 3
    RUN = 256  # points


cdef struct Axis:
    const double* given
    double* result
    double bound  # of its ordinary values


cdef inline int kind_of(double value, double bound) noexcept nogil:
    # Sums in place of branches, which scattered gaps would mislead. ORDINARY is 0.
    return (
        EXTREME * (fabs(value) > bound)
        + MISSING * (value != value)
        + (INFINITE - EXTREME) * (value == INFINITY)
    )


cdef inline double minus_if_nan(double size) noexcept nogil:
    # Of a value without a sign. As an integer, NaN is larger than infinity.
    return from_bits(bits(INFINITY) - bits(size))


cdef inline bint find_plain_gaps(
    Axis x, Axis y, Axis z, Py_ssize_t n, double* is_gap
) noexcept nogil:
    # Marks them with the sign bit. True if some other point has no result.
    cdef uint64_t others = 0
    cdef double a, b, c, room, missing
    cdef Py_ssize_t i
    for i in range(n):
        a, b, c = fabs(x.given[i]), fabs(y.given[i]), fabs(z.given[i])
        room = smaller(x.bound - a, smaller(y.bound - b, smaller(z.bound - c, z.bound)))
        missing = minus_if_nan(a + b)
        is_gap[i] = from_bits(bits(missing) & ~bits(room))
        others |= bits(is_gap[i]) ^ bits(minus_if_nan(fabs(x.result[i])))
    return others >> 63


cdef inline void fill(Axis axis, Py_ssize_t n, const double* is_gap, double value) noexcept nogil:
    cdef Py_ssize_t i
    if value == 0.0:
        for i in range(n):
            axis.result[i] = choose(is_gap[i], axis.given[i], axis.result[i])
    elif value == value:  # NaN is there already
        for i in range(n):
            axis.result[i] = choose(is_gap[i], value, axis.result[i])


cdef inline Axis rest_of(Axis axis, Py_ssize_t start) noexcept nogil:
    return Axis(axis.given + start, axis.result + start, axis.bound)


cdef inline bint fill_plain_gaps(
    const Axis* axes, int count, Py_ssize_t n, const double* row
) noexcept nogil:
    # A plain gap has NaN in x or y, and nothing else that is unusual. Swaths are full of them, so
    # they are done a vector at a time. True if some other point has no result.
    cdef double is_gap[RUN]
    cdef bint others = False
    cdef Py_ssize_t start = 0, size
    cdef int j
    while start < n:
        size = min(n - start, <Py_ssize_t>RUN)
        others |= find_plain_gaps(
            rest_of(axes[0], start), rest_of(axes[1], start), rest_of(axes[count - 1], start),
            size, is_gap,
        )
        for j in range(count):
            fill(rest_of(axes[j], start), size, is_gap, row[j])
        start += size
    return others


cdef inline Py_ssize_t fill_by_kind(
    const Axis* axes, int count, Py_ssize_t n, const double* table, Py_ssize_t* unknown
) noexcept nogil:
    # For each result that is NaN. Lists the points that the table lacks, and returns how many.
    cdef Axis x = axes[0], y = axes[1], z = axes[count - 1]
    cdef Py_ssize_t i, j, kinds, failed = 0, left = 0
    cdef const double* row
    for i in range(n):
        unknown[failed] = i
        failed += x.result[i] != x.result[i]
    for j in range(failed):
        i = unknown[j]
        kinds = KINDS * (KINDS * kind_of(x.given[i], x.bound) + kind_of(y.given[i], y.bound))
        row = table + 3 * (kinds + (kind_of(z.given[i], z.bound) if count == 3 else ORDINARY))
        x.result[i], y.result[i] = row[0], row[1]
        if count == 3:
            z.result[i] = z.given[i] if row[2] == 0.0 else row[2]
        unknown[left] = i
        left += row[0] == 0.0
    return left
