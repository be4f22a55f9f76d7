# The rule for the step of grids/triangles.pxd, which runs before it: the slopes of the very
# triangle that a point uses.

from libc.stdint cimport int32_t

from derivatives.rates cimport follow, rates_of
from engine.block cimport X, Y, Block, bind, width
from grids.nearest_triangle cimport NO_TRIANGLE, Place
from grids.triangles cimport Network, Triangle, part_at, triangle_at
from maths.vectors cimport Matrix, Vector, plus, plus_diagonal, scaled, transposed


cdef inline Matrix slopes_of(const Triangle* t) noexcept nogil:
    return transposed(Matrix(
        plus(scaled(t.second_gradient.x, t.to_second), t.third_gradient.x, t.to_third),
        plus(scaled(t.second_gradient.y, t.to_second), t.third_gradient.y, t.to_third),
        Vector(0.0, 0.0, 0.0),
    ))


cdef inline void shift(Block* block, const Network* k) noexcept nogil:
    cdef const Triangle* triangles = <const Triangle*>k.triangles
    cdef const int32_t* starts = <const int32_t*>k.starts
    cdef int part, found
    cdef Place p
    cdef Py_ssize_t i
    for i in range(width(block)):  # scalar
        p = Place(block.column[X][i], block.column[Y][i])
        part = part_at(k, p)
        found = triangle_at(k, p, starts[part], starts[part + 1])
        if found != NO_TRIANGLE:
            follow(rates_of(block), i, plus_diagonal(slopes_of(triangles + found), 1.0))


cdef inline dict kernels(Network k):
    return {"shift": bind(shift, &k)}
