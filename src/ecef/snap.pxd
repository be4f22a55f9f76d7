# Sets the components of a vector that are smaller than a limit, in metres, to +0.

from libc.math cimport fabs

from engine.block cimport Block, bind, width


cdef struct Snap:
    int column  # the first of three
    double limit


cdef inline void to_zero(Block* block, const Snap* constants) noexcept nogil:
    cdef double limit = constants.limit
    cdef double* value
    cdef Py_ssize_t i
    cdef int axis
    for axis in range(3):  # scalar
        value = block.column[constants.column + axis]
        for i in range(width(block)):
            value[i] = 0.0 if fabs(value[i]) < limit else value[i]


cdef inline dict kernels(Snap k):
    return {"to_zero": bind(to_zero, &k)}
