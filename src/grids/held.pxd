# A copy of the point that outlasts a few steps, so that a later one can go back to it.

from engine.block cimport EXTRA, STACK, X, Block, bind, width
from maths.elementary cimport choose, larger
from maths.vectors cimport Vector, get, put

cdef enum:
    HELD = STACK + 4  # three columns, after those of a pipeline's push and pop


cdef struct Clock:
    # Years since some moment, as pace * epoch + start. With a pace of 0 there may be no epoch.
    double pace, start


cdef inline double years_at(const Block* block, Clock clock, Py_ssize_t i) noexcept nogil:
    cdef double stopped = -1.0 if clock.pace == 0.0 else 1.0
    return clock.pace * choose(stopped, 0.0, block.column[EXTRA][i]) + clock.start


cdef inline void restore_unless_negative(Block* block, Py_ssize_t i, double sign) noexcept nogil:
    cdef Vector held = get(block, HELD, i), point = get(block, X, i)
    block.column[X][i] = choose(sign, point.x, held.x)
    block.column[X + 1][i] = choose(sign, point.y, held.y)
    block.column[X + 2][i] = choose(sign, point.z, held.z)


cdef inline void hold(Block* block, const Clock* _constants) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        put(block, HELD, i, get(block, X, i))


cdef inline void exchange(Block* block, const Clock* _constants) noexcept nogil:
    cdef Vector held
    cdef Py_ssize_t i
    for i in range(width(block)):
        held = get(block, HELD, i)
        put(block, HELD, i, get(block, X, i))
        put(block, X, i, held)


cdef inline void restore_unless_failed(Block* block, const Clock* _constants) noexcept nogil:
    cdef Vector held
    cdef double total
    cdef Py_ssize_t i
    for i in range(width(block)):
        held = get(block, HELD, i)
        total = held.x + held.y + held.z
        restore_unless_negative(block, i, larger(total - total, -1.0))  # -1 for NaN, or else 0


cdef inline void restore_unless_earlier(Block* block, const Clock* constants) noexcept nogil:
    cdef Clock clock = constants[0]
    cdef Py_ssize_t i
    for i in range(width(block)):
        restore_unless_negative(block, i, years_at(block, clock, i))


cdef inline dict kernels(Clock k):
    return {
        "hold": bind(hold, &k),
        "exchange": bind(exchange, &k),
        "restore_unless_failed": bind(restore_unless_failed, &k),
        "restore_unless_earlier": bind(restore_unless_earlier, &k),
    }
