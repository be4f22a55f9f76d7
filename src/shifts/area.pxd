# Steps that flag points whose latitude or longitude lies outside a range. They change nothing.

from libc.math cimport fabs
from libc.stdint cimport uint64_t
from libc.string cimport memset

from engine.block cimport Block, bind, pair_at, width
from maths.elementary cimport Pair, bits, wrap


cdef struct Range:
    int column
    double centre, reach, turn  # in the column's unit
    Pair centre_pair, reach_pair


cdef inline double margin(
    const Block* block, const Range* k, Py_ssize_t i, bint direction
) noexcept nogil:
    # Negative outside the range.
    if not direction:
        return k.reach - fabs(wrap(block.column[k.column][i] - k.centre, k.turn))
    cdef Pair angle = pair_at(block, k.column, i)
    cdef double across = angle.sin * k.centre_pair.cos - angle.cos * k.centre_pair.sin
    cdef double along = angle.cos * k.centre_pair.cos + angle.sin * k.centre_pair.sin
    return k.reach_pair.sin * along - k.reach_pair.cos * fabs(across)  # sin(reach - |offset|)


cdef inline void flag_strays(Block* block, const Range* k, bint direction) noexcept nogil:
    cdef uint64_t signs = 0
    cdef Py_ssize_t i
    for i in range(width(block)):
        signs |= bits(margin(block, k, i, direction))
    if not signs >> 63:
        return
    if not block.any_stray:
        block.any_stray = True
        memset(block.stray, 0, sizeof(block.stray))
    for i in range(block.size):
        block.stray[i] |= margin(block, k, i, direction) < 0.0


cdef inline void bound_angle(Block* block, const Range* constants) noexcept nogil:
    flag_strays(block, constants, False)


cdef inline void bound_direction(Block* block, const Range* constants) noexcept nogil:
    flag_strays(block, constants, True)


cdef inline dict kernels(Range k):
    return {"bound_angle": bind(bound_angle, &k), "bound_direction": bind(bound_direction, &k)}
