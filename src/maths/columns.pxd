# Sines, cosines and arctangents of a whole column.
#
# Each takes two short loops. The processor overlaps neighbouring points in those, but not in one
# loop with the whole chain of dependent operations.

from maths.elementary cimport (
    Octant, Pair, Quadrant, Unit, is_whole, octant, octant_angle, quadrant_in, quadrant_pair,
)


cdef inline void to_quadrants(
    double* angle, double* cosine, Py_ssize_t n, double origin, Unit unit, bint whole
) noexcept nogil:
    cdef Quadrant q
    cdef Py_ssize_t i
    for i in range(n):
        q = quadrant_in(angle[i] - origin, &unit, whole)
        angle[i], cosine[i] = q.x, q.shifted


cdef inline void take_sincos(
    double* angle, double* cosine, Py_ssize_t n, double origin, Unit unit
) noexcept nogil:
    # Replaces each angle, which counts from `origin`, by its sine.
    cdef Pair pair
    cdef Py_ssize_t i
    if is_whole(&unit):
        to_quadrants(angle, cosine, n, origin, unit, True)
    else:
        to_quadrants(angle, cosine, n, origin, unit, False)
    for i in range(n):
        pair = quadrant_pair(Quadrant(cosine[i], angle[i]))
        angle[i], cosine[i] = pair.sin, pair.cos


cdef inline void take_atan2(double* sine, double* cosine, Py_ssize_t n, Unit unit) noexcept nogil:
    # Replaces each sine by its angle, and overwrites the cosines.
    cdef Octant o
    cdef Py_ssize_t i
    for i in range(n):
        o = octant(sine[i], cosine[i])
        sine[i], cosine[i] = o.t, o.rights
    for i in range(n):
        sine[i] = octant_angle(Octant(cosine[i], sine[i]), &unit)
