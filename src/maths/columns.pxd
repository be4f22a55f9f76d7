# Sines, cosines and arctangents of a whole column.
#
# Each takes two short loops. The processor overlaps neighbouring points in those, but not in one
# loop with the whole chain of dependent operations. A result may replace what it was made from.

from engine.block cimport COLUMN_SIZE, Block, cosines, width
from maths.elementary cimport (
    Octant, Pair, Quadrant, Unit, is_whole, octant, octant_angle, quadrant_in, quadrant_pair,
)


cdef struct Quadrants:
    double shifted[COLUMN_SIZE]
    double x[COLUMN_SIZE]


cdef struct Octants:
    double base[COLUMN_SIZE]
    double t[COLUMN_SIZE]


cdef inline void put_quadrant(Quadrants* quadrants, Py_ssize_t i, Quadrant q) noexcept nogil:
    quadrants.shifted[i], quadrants.x[i] = q.shifted, q.x


cdef inline void finish_sincos(
    const Block* block, const Quadrants* quadrants, double* sine
) noexcept nogil:
    cdef Pair pair
    cdef Py_ssize_t i
    for i in range(width(block)):
        pair = quadrant_pair(Quadrant(quadrants.shifted[i], quadrants.x[i]))
        sine[i], cosines(sine)[i] = pair.sin, pair.cos


cdef inline void take_sincos(
    const Block* block, const double* angle, double* sine, double origin, Unit unit
) noexcept nogil:
    # The angles count from `origin`.
    cdef Quadrants quadrants
    cdef Py_ssize_t i
    if is_whole(&unit):
        for i in range(width(block)):
            put_quadrant(&quadrants, i, quadrant_in(angle[i] - origin, &unit, True))
    else:
        for i in range(width(block)):
            put_quadrant(&quadrants, i, quadrant_in(angle[i] - origin, &unit, False))
    finish_sincos(block, &quadrants, sine)


cdef inline void take_atan2(
    const Block* block, const double* y, const double* x, double* angle, Unit unit
) noexcept nogil:
    cdef Octants octants
    cdef Octant o
    cdef Py_ssize_t i
    for i in range(width(block)):
        o = octant(y[i], x[i], &unit)
        octants.base[i], octants.t[i] = o.base, o.t
    if is_whole(&unit):
        for i in range(width(block)):
            angle[i] = octant_angle(Octant(octants.base[i], octants.t[i]), y[i], &unit, True)
    else:
        for i in range(width(block)):
            angle[i] = octant_angle(Octant(octants.base[i], octants.t[i]), y[i], &unit, False)


cdef inline void find_sincos(Block* block, int column, int target, const Unit* unit) noexcept nogil:
    take_sincos(block, block.column[column], block.column[target], 0.0, unit[0])


cdef inline void find_angles(Block* block, int column, int target, const Unit* unit) noexcept nogil:
    # Of the directions in a column.
    cdef double* sine = block.column[column]
    take_atan2(block, sine, cosines(sine), block.column[target], unit[0])
