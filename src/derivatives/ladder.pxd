# The slow, sure derivative of a map at one point, for where a plain difference will not do.
#
# One block holds a ladder of ever smaller moves to either side. Their quotients are extrapolated to
# no move at all (Richardson), and neighbouring estimates show each other's error (Ridders 1982).
# An estimate that reaches over a cut or an edge disagrees with the others, and so is never taken.

from libc.math cimport INFINITY, NAN, fabs

from derivatives.stencil cimport Spots, Stencil, find_changes
from engine.block cimport BLOCK_SIZE, Block
from maths.elementary cimport larger
from projections.sheet cimport Point

cdef extern from * nogil:
    const double EPSILON "2.2e-16"
    const double LARGEST_MOVE "1.1"
    # Of neighbouring moves. With a power of two, rounding errors would often agree.
    const double RATIO "2.1"
    const double SETTLED "1e-10"  # a relative error that ends the search

cdef enum:
    RUNGS = BLOCK_SIZE // 2
    ORDERS = 8


cdef struct Estimate:
    Point slope
    double error


cdef inline double size_of(Point p) noexcept nogil:
    return fabs(p.x) + fabs(p.y)


cdef inline Point apart(Point a, Point b) noexcept nogil:
    return Point(a.x - b.x, a.y - b.y)


cdef inline bint is_settled(Estimate estimate) noexcept nogil:
    return estimate.error < SETTLED * size_of(estimate.slope)


cdef inline Estimate extrapolated(
    const Point* quotients, const double* moves, double ratio, double rounding
) noexcept nogil:
    # The leading error of the quotients shrinks by `ratio` from each to the next.
    cdef Estimate best = Estimate(Point(NAN, NAN), INFINITY)
    cdef Point row[ORDERS]  # the estimates that end on the latest rung, by order
    cdef Point value, above, gap
    cdef double power, error, before
    cdef int rung, order
    for rung in range(RUNGS):  # scalar
        value, power, before = quotients[rung], ratio, best.error
        for order in range(min(rung, ORDERS - 1)):  # scalar
            above = row[order]
            row[order] = value
            gap = apart(value, above)
            value = Point(value.x + gap.x / (power - 1.0), value.y + gap.y / (power - 1.0))
            power *= ratio
            error = size_of(apart(value, above)) + rounding / moves[rung]
            if order > 0 and error < best.error:
                best = Estimate(value, error)
        row[min(rung, ORDERS - 1)] = value
        if best.error == before and is_settled(best):
            break
    return best


cdef inline void repeat(const Spots* spots, Py_ssize_t point, Spots* same) noexcept nogil:
    cdef Py_ssize_t i
    cdef int column
    for column in range(2):  # scalar
        for i in range(BLOCK_SIZE):
            same.sin[column][i] = spots.sin[column][point]
            same.cos[column][i] = spots.cos[column][point]


cdef inline Estimate climb(
    const Stencil* k, const Spots* centres, const Spots* images, Py_ssize_t point, int axis,
    Block* side,
) noexcept nogil:
    cdef Spots centre, image
    cdef double moves[BLOCK_SIZE]
    cdef Point quotients[BLOCK_SIZE]  # ahead, and then behind
    cdef Point central[RUNGS]
    cdef Estimate best, one_sided
    cdef int i
    repeat(centres, point, &centre)
    repeat(images, point, &image)
    for i in range(RUNGS):  # scalar
        moves[i] = moves[i - 1] / RATIO if i else LARGEST_MOVE
        moves[RUNGS + i] = -moves[i]
    side.size = BLOCK_SIZE
    find_changes(k, &centre, &image, axis, moves, side)
    for i in range(BLOCK_SIZE):
        quotients[i] = Point(side.column[0][i] / moves[i], side.column[1][i] / moves[i])
    for i in range(RUNGS):
        central[i].x = 0.5 * (quotients[i].x + quotients[RUNGS + i].x)
        central[i].y = 0.5 * (quotients[i].y + quotients[RUNGS + i].y)

    cdef double rounding = EPSILON * size_of(Point(image.sin[0][0], image.sin[1][0]))
    best = extrapolated(central, moves, RATIO * RATIO, rounding)
    for i in range(0 if is_settled(best) else 2):  # scalar
        # From one side, the extrapolation magnifies rounding errors several times.
        one_sided = extrapolated(quotients + i * RUNGS, moves, RATIO, 4.0 * rounding)
        if one_sided.error < best.error:
            best = one_sided
    return best
