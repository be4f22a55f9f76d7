# Copies a column to the stack and back, for the push and pop of a pipeline.

from engine.block cimport Block, bind, width


cdef struct Copy:
    int source, target


cdef inline void push(Block* block, const Copy* constants) noexcept nogil:
    cdef const double* source = block.column[constants.source]
    cdef double* target = block.column[constants.target]
    cdef Py_ssize_t i
    for i in range(width(block)):
        target[i] = source[i]


cdef inline void pop(Block* block, const Copy* constants) noexcept nogil:
    # A point that failed since the push stays failed.
    cdef const double* source = block.column[constants.source]
    cdef double* target = block.column[constants.target]
    cdef Py_ssize_t i
    for i in range(width(block)):
        target[i] = source[i] - (target[i] - target[i])


cdef inline dict kernels(Copy k):
    return {"push": bind(push, &k), "pop": bind(pop, &k)}
