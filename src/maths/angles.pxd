# Steps that check one column of angles, or change the form in which it travels.

from libc cimport math
from libc.math cimport NAN, fabs, fmod
from libc.stdint cimport uint64_t

from engine.block cimport Block, bind, width
from maths.columns cimport find_angles, take_sincos
from maths.elementary cimport Unit, bits, clamp


cdef struct Angles:
    int column
    Unit unit
    double turn
    double origin  # taken off on the way to a direction
    double pole  # the largest latitude that still counts as the pole
    double largest  # of an angle that needs no reducing


cdef inline bint any_beyond(const Block* block, int column, double limit) noexcept nogil:
    # A quick screen on sign bits, which NaN may set off too.
    cdef uint64_t signs = 0
    cdef Py_ssize_t i
    for i in range(width(block)):
        signs |= bits(limit - fabs(block.column[column][i]))
    return signs >> 63


cdef inline void check_latitude(Block* block, const Angles* constants) noexcept nogil:
    cdef const Angles* k = constants
    cdef double* lat = block.column[k.column]
    cdef double right_angle = 0.25 * k.turn, pole = k.pole, clamped
    cdef Py_ssize_t i
    if any_beyond(block, k.column, right_angle):
        for i in range(width(block)):
            clamped = clamp(lat[i], right_angle)
            lat[i] = clamped if fabs(lat[i]) <= pole else NAN


cdef inline void reduce_angle(Block* block, const Angles* constants) noexcept nogil:
    # Bring the rare angle that is too large for sincos and wrap down to size.
    cdef const Angles* k = constants
    cdef double* angle = block.column[k.column]
    cdef double limit = k.largest
    cdef Py_ssize_t i
    if not any_beyond(block, k.column, limit):
        return
    for i in range(width(block)):  # scalar
        if fabs(angle[i]) > limit and k.unit.to_radians == 1.0:  # no double holds 2 pi
            angle[i] = math.atan2(math.sin(angle[i]), math.cos(angle[i]))
        elif fabs(angle[i]) > limit:
            angle[i] = fmod(angle[i], k.turn)


cdef inline void to_direction(Block* block, const Angles* k) noexcept nogil:
    cdef double* angle = block.column[k.column]
    take_sincos(block, angle, angle, k.origin, k.unit)


cdef inline void from_direction(Block* block, const Angles* k) noexcept nogil:
    find_angles(block, k.column, k.column, &k.unit)


cdef inline void make_positive(Block* block, const Angles* constants) noexcept nogil:
    # From half a turn either side of zero to [0, turn).
    cdef Angles k = constants[0]
    cdef double* angle = block.column[k.column]
    cdef double positive
    cdef Py_ssize_t i
    for i in range(width(block)):
        positive = angle[i] + (k.turn if angle[i] < 0.0 else 0.0)
        angle[i] = 0.0 if positive == k.turn else positive


cdef inline dict kernels(Angles k):
    return {
        "check_latitude": bind(check_latitude, &k),
        "reduce_angle": bind(reduce_angle, &k),
        "to_direction": bind(to_direction, &k),
        "from_direction": bind(from_direction, &k),
        "make_positive": bind(make_positive, &k),
    }
