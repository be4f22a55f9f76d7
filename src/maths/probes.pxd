# Steps that expose the logarithm and the exponential, so that tests can measure them in ulps.

from engine.block cimport X, Y, Block, Nothing, bind, width
from maths.elementary cimport Hyperbolic, hyperbolic, log_ratio
from maths.vectors cimport Vector, put


cdef inline void logarithm(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        block.column[X][i] = log_ratio(block.column[X][i], block.column[Y][i])


cdef inline void exponentials(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Hyperbolic result
    cdef Py_ssize_t i
    for i in range(width(block)):
        result = hyperbolic(block.column[X][i])
        put(block, X, i, Vector(result.sinh, result.cosh, result.exp))


cdef inline dict kernels(object _constants):
    cdef Nothing k = 0
    return {"logarithm": bind(logarithm, &k), "exponentials": bind(exponentials, &k)}
