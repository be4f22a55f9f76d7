# Carries an ECEF velocity (m/year) through any datum shift: shift the moving point some years
# before its epoch and some years after, and divide. A Helmert transformation with rates is
# quadratic in time, to 1e-17, so this central difference is the derivative itself.
#
# The steps run as: split, the shift, swap, the shift again, join.

from engine.block cimport EXTRA, X, Block, Nothing, bind, width
from maths.vectors cimport Vector, get, plus, put, scaled

cdef enum:
    EPOCH = EXTRA
    VELOCITY = EXTRA + 1
    YEARS = 64  # long enough to make a nanometre of rounding negligible


cdef inline void split(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Vector point, velocity
    cdef Py_ssize_t i
    for i in range(width(block)):
        point, velocity = get(block, X, i), get(block, VELOCITY, i)
        put(block, X, i, plus(point, -YEARS, velocity))
        put(block, VELOCITY, i, plus(point, YEARS, velocity))
        block.column[EPOCH][i] -= YEARS


cdef inline void swap(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Vector early
    cdef Py_ssize_t i
    for i in range(width(block)):
        early = get(block, X, i)
        put(block, X, i, get(block, VELOCITY, i))
        put(block, VELOCITY, i, early)
        block.column[EPOCH][i] += 2 * YEARS


cdef inline void join(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        put(block, X, i, scaled(0.5 / YEARS, plus(get(block, X, i), -1.0, get(block, VELOCITY, i))))


cdef inline dict kernels(object _constants):
    cdef Nothing k = 0
    return {"split": bind(split, &k), "swap": bind(swap, &k), "join": bind(join, &k)}
