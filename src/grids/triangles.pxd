# Shifts that are linear within each triangle of a network, in the units of the network's file.
#
# The index has two levels. The network's box is cut into cells, and each cell into as many parts as
# its triangles call for. A part lists the triangles that touch it, in the order of the file.
# _operations/grids/triangle_index.py makes the tables.

from libc.math cimport NAN
from libc.stdint cimport int32_t

from engine.block cimport BLOCK_SIZE, X, Y, Block, bind, width
from grids.nearest_triangle cimport NO_TRIANGLE, Bounds, Outline, Place, nearest_triangle
from maths.elementary cimport larger, smaller
from maths.vectors cimport Vector, get, plus, put

cdef extern from * nogil:
    # A side counts as inside, up to this fraction of the triangle's height above it.
    const double BEYOND_SIDE "1e-10"


cdef struct Triangle:
    # The weights of the second and third corners are 0 at the first, and have these gradients.
    Place first, second_gradient, third_gradient
    Vector shift, to_second, to_third  # at the first corner, and how it differs at the others


cdef struct Cell:
    int32_t first_part, side  # it has side x side parts


cdef struct Network:
    size_t triangles  # Triangle[]
    Place corner, cells_per_unit
    int side  # there are side x side cells
    size_t cells  # Cell[], by row and column
    size_t starts  # int32[]: where in `members` the list of each part starts, and the last ends
    size_t members  # int32[]: numbers of triangles
    # For a point in no triangle: see nearest_triangle.pxd. With no leaves, such a point fails.
    size_t boxes, outlines
    int leaf_count


cdef inline double weight(const Triangle* t, Place gradient, Place p) noexcept nogil:
    return gradient.x * (p.x - t.first.x) + gradient.y * (p.y - t.first.y)


cdef inline bint holds(const Triangle* t, Place p) noexcept nogil:
    cdef double second = weight(t, t.second_gradient, p), third = weight(t, t.third_gradient, p)
    return smaller(smaller(second, third), 1.0 - second - third) >= -BEYOND_SIDE


cdef inline int slot_of(double place, int count) noexcept nogil:
    # A place outside, or NaN, gets a slot at the edge, so that every read is in bounds.
    return <int>smaller(larger(place, 0.0), count - 1.0)


cdef inline int part_at(const Network* k, Place p) noexcept nogil:
    cdef double x = (p.x - k.corner.x) * k.cells_per_unit.x
    cdef double y = (p.y - k.corner.y) * k.cells_per_unit.y
    cdef int column = slot_of(x, k.side), row = slot_of(y, k.side)
    cdef Cell cell = (<const Cell*>k.cells)[row * k.side + column]
    column = slot_of((x - column) * cell.side, cell.side)
    row = slot_of((y - row) * cell.side, cell.side)
    return cell.first_part + row * cell.side + column


cdef inline int triangle_at(const Network* k, Place p, int start, int end) noexcept nogil:
    cdef const int32_t* members = <const int32_t*>k.members
    cdef int j
    for j in range(start, end):  # scalar
        if holds(<const Triangle*>k.triangles + members[j], p):
            return members[j]
    if k.leaf_count == 0 or p.x != p.x or p.y != p.y:
        return NO_TRIANGLE
    return nearest_triangle(p, <const Bounds*>k.boxes, <const Outline*>k.outlines, k.leaf_count)


cdef inline Vector shift_at(const Triangle* t, Place p) noexcept nogil:
    cdef Vector partial = plus(t.shift, weight(t, t.second_gradient, p), t.to_second)
    return plus(partial, weight(t, t.third_gradient, p), t.to_third)


cdef inline void shift(Block* block, const Network* constants) noexcept nogil:
    # The first loop has no branch, so its cache misses overlap.
    cdef Network k = constants[0]
    cdef const Triangle* triangles = <const Triangle*>k.triangles
    cdef const int32_t* starts = <const int32_t*>k.starts
    cdef int start[BLOCK_SIZE]
    cdef int end[BLOCK_SIZE]
    cdef int part, found
    cdef Place p
    cdef Py_ssize_t i
    for i in range(width(block)):  # scalar
        part = part_at(&k, Place(block.column[X][i], block.column[Y][i]))
        start[i], end[i] = starts[part], starts[part + 1]
    for i in range(width(block)):  # scalar
        p = Place(block.column[X][i], block.column[Y][i])
        found = triangle_at(&k, p, start[i], end[i])
        if found == NO_TRIANGLE:
            block.column[X][i] = NAN
        else:
            put(block, X, i, plus(get(block, X, i), 1.0, shift_at(triangles + found, p)))


cdef inline dict kernels(Network k):
    return {"shift": bind(shift, &k)}
