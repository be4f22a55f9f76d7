# The ellipsoid and its radii of curvature (IGN ALG0021), in metres.

from libc.math cimport sqrt

from engine.block cimport H, LAT, Block, bind, pair_at, width
from maths.elementary cimport Pair
from maths.polynomials cimport inverse_root_tail


cdef struct Shape:
    double a, b
    double e2, ep2  # the squares of the first and second eccentricity
    double ratio, ratio2  # b / a, and its square 1 - e^2
    double ae2  # a e^2: how far the evolute reaches from the centre along the equator
    bint mild  # e^2 <= 0.0178, as on Earth and Mars: polynomials can stand in for roots


cdef inline double w_squared(const Shape* k, Pair lat) noexcept nogil:
    # W^2 = 1 - e^2 sin^2(lat). As a sum, it does not cancel on a very flat ellipsoid.
    return k.ratio2 + k.e2 * lat.cos * lat.cos


cdef inline double prime_vertical(const Shape* k, Pair lat) noexcept nogil:
    # N = a / W, as a + a (1 - W) / W: the large term then carries no rounding error.
    cdef double w2 = w_squared(k, lat)
    return k.a + k.ae2 * lat.sin * lat.sin / (sqrt(w2) + w2)


cdef inline double mild_prime_vertical(const Shape* k, Pair lat) noexcept nogil:
    cdef double s2 = lat.sin * lat.sin
    return k.a + k.ae2 * s2 * inverse_root_tail(k.e2 * s2)


cdef inline void prime_vertical_radius(Block* block, const Shape* constants) noexcept nogil:
    cdef Shape k = constants[0]
    cdef Py_ssize_t i
    for i in range(width(block)):
        block.column[H][i] = prime_vertical(&k, pair_at(block, LAT, i))


cdef inline void meridian_radius(Block* block, const Shape* constants) noexcept nogil:
    cdef Shape k = constants[0]
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        block.column[H][i] = prime_vertical(&k, lat) * k.ratio2 / w_squared(&k, lat)


cdef inline dict kernels(Shape k):
    return {
        "prime_vertical_radius": bind(prime_vertical_radius, &k),
        "meridian_radius": bind(meridian_radius, &k),
    }
