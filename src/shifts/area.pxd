# Steps that flag points whose latitude or longitude lies outside a range. They change nothing.

from libc.math cimport fabs, sqrt
from libc.stdint cimport uint64_t

from engine.block cimport BLOCK_SIZE, LAT, X, Y, Z, Block, all_of, bind, pair_at, width
from engine.review cimport negatives
from maths.elementary cimport Pair, bits, settling, wrap

cdef enum Form:
    ANGLE
    DIRECTION
    ECEF_LATITUDE
    ECEF_LONGITUDE


cdef struct Range:
    int column
    double centre, reach, turn  # in the column's unit
    Pair centre_pair, reach_pair


cdef inline Pair direction_at(
    const Block* block, int column, Py_ssize_t i, Form form
) noexcept nogil:
    if form == DIRECTION:
        return pair_at(block, column, i)
    cdef double x = block.column[X][i], y = block.column[Y][i]
    if form == ECEF_LONGITUDE:
        return Pair(y, x)
    # The factor is 1 - e^2, for the geodetic latitude near the surface of any Earth ellipsoid.
    return Pair(block.column[Z][i], 0.9933 * sqrt(x * x + y * y))


cdef inline double margin(
    const Block* block, const Range* k, Py_ssize_t i, Form form
) noexcept nogil:
    # Negative outside the range.
    if form == ANGLE:
        return k.reach - fabs(wrap(block.column[k.column][i] - k.centre, k.turn))
    cdef Pair angle = direction_at(block, k.column, i, form)
    cdef double across = angle.sin * k.centre_pair.cos - angle.cos * k.centre_pair.sin
    cdef double along = angle.cos * k.centre_pair.cos + angle.sin * k.centre_pair.sin
    return k.reach_pair.sin * along - k.reach_pair.cos * fabs(across)  # sin(reach - |offset|)


cdef inline void flag_strays(Block* block, const Range* k, Form form) noexcept nogil:
    cdef double margins[BLOCK_SIZE]
    cdef uint64_t signs = 0
    cdef Py_ssize_t i
    for i in range(width(block)):
        margins[i] = settling(margin(block, k, i, form)) + 0.0  # neither NaN nor -0 is outside
        signs |= bits(margins[i])
    if signs >> 63:
        block.strays |= negatives(margins, width(block)) & all_of(block)


cdef inline void bound_angle(Block* block, const Range* constants) noexcept nogil:
    flag_strays(block, constants, ANGLE)


cdef inline void bound_direction(Block* block, const Range* constants) noexcept nogil:
    flag_strays(block, constants, DIRECTION)


cdef inline void bound_ecef(Block* block, const Range* constants) noexcept nogil:
    if constants.column == LAT:
        flag_strays(block, constants, ECEF_LATITUDE)
    else:
        flag_strays(block, constants, ECEF_LONGITUDE)


cdef inline dict kernels(Range k):
    return {
        "bound_angle": bind(bound_angle, &k),
        "bound_direction": bind(bound_direction, &k),
        "bound_ecef": bind(bound_ecef, &k),
    }
