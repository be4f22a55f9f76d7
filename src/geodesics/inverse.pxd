# The inverse problem: what lies between two points. The notation is in integrals.pxd.
#
# The first four columns hold lat1, lon1, lat2 and lon2, and the first three take the results.

from libc.math cimport copysign, fabs

from engine.block cimport Block, BlockSpace, aligned, bind, copy_column, pair_at, put_pair, width
from geodesics.integrals cimport End, Geodesics, area_along
from geodesics.pairs cimport (
    ALPHA1, ALPHA2, BETA1, BETA2, ETA, LAMBDA, LAT1, LON1, LON2, OMEGA, SIGMA, SLACK, end_at,
    sin_alpha0,
)
from geodesics.shortest cimport distance_at, solve_pairs
from maths.columns cimport find_angles
from maths.elementary cimport Pair, choose, wrap

cdef enum:
    # Columns that are free once the pairs are solved.
    FIRST = ETA
    SECOND = SLACK


cdef struct Inverse:
    Geodesics geodesics
    # What follows the distance, if anything: both azimuths, or S and lambda.
    bint azimuths, area


cdef inline void find_areas(Block* block, const Geodesics* k) noexcept nogil:
    # S (59) and lambda. Over a pole, either could be taken both ways round. They are taken the
    # same way, so that a ring's lambdas tell whether its areas surround a pole.
    cdef double* area = block.column[FIRST]
    cdef Pair alpha1, alpha2, turn
    cdef End one, two
    cdef double cos_sigma, heights
    cdef Py_ssize_t i
    for i in range(width(block)):
        alpha1, alpha2 = pair_at(block, ALPHA1, i), pair_at(block, ALPHA2, i)
        cos_sigma = pair_at(block, SIGMA, i).cos
        heights = block.column[BETA1][i] + block.column[BETA2][i]
        # alpha2 - alpha1. On a short line, the second form of its sine does not cancel.
        turn.cos = alpha2.cos * alpha1.cos + alpha2.sin * alpha1.sin
        turn.sin = choose(
            cos_sigma,
            alpha2.sin * alpha1.cos - alpha2.cos * alpha1.sin,
            block.column[OMEGA][i] * heights / (1.0 + fabs(cos_sigma)),
        )
        turn.sin += copysign(1e-200, block.column[LAMBDA][i]) * choose(turn.cos, alpha1.cos, 0.0)
        put_pair(block, OMEGA, i, turn)
    find_angles(block, OMEGA, FIRST, &k.radians)
    for i in range(width(block)):
        one, two = end_at(block, BETA1, ALPHA1, i), end_at(block, BETA2, ALPHA2, i)
        area[i] = k.c2 * area[i] + area_along(k, sin_alpha0(block, i), one, two)
    for i in range(width(block)):
        block.column[SECOND][i] = copysign(
            wrap(block.column[LON2][i] - block.column[LON1][i], k.turn), block.column[LAMBDA][i]
        )


cdef inline void solve(Block* block, const Inverse* constants) noexcept nogil:
    cdef Geodesics k = constants.geodesics
    cdef BlockSpace space
    cdef Block* pairs = aligned(&space)
    cdef Py_ssize_t i
    cdef int column
    pairs.size = block.size
    for column in range(4):
        copy_column(block, column, pairs, LAT1 + column)
    solve_pairs(pairs, &k)
    for i in range(width(block)):
        pairs.column[FIRST][i] = distance_at(pairs, &k, i)
    copy_column(pairs, FIRST, block, 0)
    if constants.azimuths:
        find_angles(pairs, ALPHA1, FIRST, &k.unit)
        find_angles(pairs, ALPHA2, SECOND, &k.unit)
    elif constants.area:
        find_areas(pairs, &k)
    else:
        return
    copy_column(pairs, FIRST, block, 1)
    copy_column(pairs, SECOND, block, 2)


cdef inline dict kernels(Inverse k):
    return {"solve": bind(solve, &k)}
