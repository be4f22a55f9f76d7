# Steps that flag points whose latitude or longitude lies outside a range. They change nothing.

from libc.math cimport fabs
from libc.string cimport memset

from block cimport COSINE, SCRATCH, Block, width
from maths cimport Pair, any_negative, wrap


cdef struct Range:
    int column
    double centre, reach, turn  # in the column's unit
    Pair centre_pair, reach_pair


cdef inline void flag_strays(Block* block) noexcept nogil:
    cdef double* margin = block.column[SCRATCH]
    cdef Py_ssize_t i
    if not any_negative(margin, width(block)):
        return
    if not block.any_stray:
        block.any_stray = True
        memset(block.stray, 0, sizeof(block.stray))
    for i in range(block.size):
        block.stray[i] |= margin[i] < 0.0


cdef inline void bound_angle(Block* block, const void* constants) noexcept nogil:
    cdef Range k = (<const Range*>constants)[0]
    cdef double* angle = block.column[k.column]
    cdef Py_ssize_t i
    for i in range(width(block)):
        block.column[SCRATCH][i] = k.reach - fabs(wrap(angle[i] - k.centre, k.turn))
    flag_strays(block)


cdef inline void bound_direction(Block* block, const void* constants) noexcept nogil:
    cdef Range k = (<const Range*>constants)[0]
    cdef double* sine = block.column[k.column]
    cdef double* cosine = block.column[k.column + COSINE]
    cdef double across, along
    cdef Py_ssize_t i
    for i in range(width(block)):
        across = sine[i] * k.centre_pair.cos - cosine[i] * k.centre_pair.sin
        along = cosine[i] * k.centre_pair.cos + sine[i] * k.centre_pair.sin
        # Has the sign of sin(reach - |angle - centre|).
        block.column[SCRATCH][i] = k.reach_pair.sin * along - k.reach_pair.cos * fabs(across)
    flag_strays(block)
