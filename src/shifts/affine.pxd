# Affine maps of ECEF coordinates, in metres.

from engine.block cimport X, Block, bind, width
from maths.vectors cimport Matrix, Vector, get, matrix_sum, plus, product, put, times


cdef struct Affine:
    # V = keep U + (shift + matrix (U - centre)). A datum shift has keep = 1 and a small matrix,
    # so the result is rounded once. A local frame has keep = 0 and takes its origin off first.
    double keep
    Vector shift, centre
    Matrix matrix


cdef inline Vector mapped(Affine k, Vector u) noexcept nogil:
    return plus(plus(k.shift, 1.0, times(k.matrix, plus(u, -1.0, k.centre))), k.keep, u)


cdef inline Affine chained(Affine first, Affine second) noexcept nogil:
    # One map for two that both have keep = 1.
    cdef Vector offset = plus(plus(first.centre, -1.0, second.centre), 1.0, first.shift)
    return Affine(
        1.0,
        plus(plus(first.shift, 1.0, second.shift), 1.0, times(second.matrix, offset)),
        first.centre,
        matrix_sum(matrix_sum(first.matrix, second.matrix), product(second.matrix, first.matrix)),
    )


cdef inline void transform(Block* block, const Affine* constants) noexcept nogil:
    cdef Affine k = constants[0]
    cdef Py_ssize_t i
    for i in range(width(block)):
        put(block, X, i, mapped(k, get(block, X, i)))


cdef inline dict kernels(Affine k):
    return {"transform": bind(transform, &k)}
