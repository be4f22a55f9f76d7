# Steps that expose the logarithm, the exponential and the root, for tests to measure in ulps.

from engine.block cimport X, Y, Block, Nothing, bind, width
from maths.elementary cimport Hyperbolic, Root, hyperbolic, log_ratio, square_root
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


cdef inline void roots(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Root root
    cdef Py_ssize_t i
    for i in range(width(block)):
        root = square_root(block.column[X][i])
        put(block, X, i, Vector(root.value, root.inverse, 0.0))


cdef inline dict kernels(object _constants):
    cdef Nothing k = 0
    return {
        "logarithm": bind(logarithm, &k),
        "exponentials": bind(exponentials, &k),
        "roots": bind(roots, &k),
    }
