# The rules for the steps of grids/held.pxd. Each runs before its step, and moves rates as that
# moves coordinates.

from derivatives.rates cimport HELD_ROW, put_rates, rates_at, rates_of
from engine.block cimport Block, bind, width
from grids.held cimport HELD, Clock, years_at
from maths.vectors cimport Matrix, Vector, get


cdef inline void restore(Block* block, Py_ssize_t i) noexcept nogil:
    put_rates(rates_of(block), 0, i, rates_at(rates_of(block), HELD_ROW, i))


cdef inline void hold(Block* block, const Clock* _constants) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        put_rates(rates_of(block), HELD_ROW, i, rates_at(rates_of(block), 0, i))


cdef inline void exchange(Block* block, const Clock* _constants) noexcept nogil:
    cdef Matrix present
    cdef Py_ssize_t i
    for i in range(width(block)):
        present = rates_at(rates_of(block), 0, i)
        restore(block, i)
        put_rates(rates_of(block), HELD_ROW, i, present)


cdef inline void restore_unless_failed(Block* block, const Clock* _constants) noexcept nogil:
    cdef Vector held
    cdef double total
    cdef Py_ssize_t i
    for i in range(width(block)):  # scalar
        held = get(block, HELD, i)
        total = held.x + held.y + held.z
        if total == total:
            restore(block, i)


cdef inline void restore_unless_earlier(Block* block, const Clock* constants) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):  # scalar
        if years_at(block, constants[0], i) >= 0.0:
            restore(block, i)


cdef inline dict kernels(Clock k):
    return {
        "hold": bind(hold, &k),
        "exchange": bind(exchange, &k),
        "restore_unless_failed": bind(restore_unless_failed, &k),
        "restore_unless_earlier": bind(restore_unless_earlier, &k),
    }
