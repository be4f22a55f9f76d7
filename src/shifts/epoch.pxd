# Fails the points whose epoch cannot be a decimal year, such as a date written as 20240904.

from libc.math cimport NAN

from engine.block cimport EXTRA, X, Block, bind, width


cdef struct Years:
    double first, last


cdef inline void check(Block* block, const Years* constants) noexcept nogil:
    cdef Years k = constants[0]
    cdef double* year = block.column[EXTRA]
    cdef double* point = block.column[X]
    cdef Py_ssize_t i
    for i in range(width(block)):
        # A product, since Clang would branch around a store that may change nothing.
        point[i] *= NAN if (year[i] < k.first) | (year[i] > k.last) else 1.0


cdef inline dict kernels(Years k):
    return {"check": bind(check, &k)}
