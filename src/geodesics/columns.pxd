# Work on whole columns, in loops that are short enough for the processor to overlap the points.

from engine.block cimport BLOCK_SIZE, COSINE, Block, pair_at, put_pair, width
from maths.elementary cimport (
    Octant, Pair, Quadrant, Unit, octant, octant_angle, quadrant, quadrant_pair,
)


cdef inline void copy_column(const Block* block, int column, Block* to, int target) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        to.column[target][i] = block.column[column][i]


cdef inline void put_quadrant(Block* block, int column, Py_ssize_t i, Quadrant q) noexcept nogil:
    put_pair(block, column, i, Pair(q.shifted, q.x))


cdef inline void finish_sincos(Block* block, int column) noexcept nogil:
    # Of the angles that `put_quadrant` left in a column.
    cdef Pair held
    cdef Py_ssize_t i
    for i in range(width(block)):
        held = pair_at(block, column, i)
        put_pair(block, column, i, quadrant_pair(Quadrant(held.sin, held.cos)))


cdef inline void find_sincos(Block* block, int column, int target, const Unit* unit) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        put_quadrant(block, target, i, quadrant(block.column[column][i], unit))
    finish_sincos(block, target)


cdef inline void find_angles(Block* block, int column, int target, const Unit* unit) noexcept nogil:
    # The angles of the directions in a column, which stay as they are.
    cdef double rights[BLOCK_SIZE]
    cdef double* angle = block.column[target]
    cdef Octant o
    cdef Py_ssize_t i
    for i in range(width(block)):
        o = octant(block.column[column][i], block.column[column + COSINE][i])
        rights[i], angle[i] = o.rights, o.t
    for i in range(width(block)):
        angle[i] = octant_angle(Octant(rights[i], angle[i]), unit)
