# Elementary functions for narrow ranges, where they need less work than in maths/elementary.pxd.

from maths.elementary cimport Pair, bits, from_bits
from maths.polynomials cimport cos_tail, sin_tail

cdef extern from * nogil:
    const double TWO_TO_52 "4503599627370496.0"
    # Less a third of the upper 32 bits of x, this gives those of x^(-1/3), within 3.5%.
    const double CUBE_ROOT_SEED "1430188287.0"


cdef inline Pair acute_sincos(double x) noexcept nogil:
    # For up to a right angle, in radians, from the half angle. Both are good to 3e-16, but a
    # cosine near 0 has no relative accuracy.
    cdef double half = 0.5 * x
    cdef double u = half * half
    cdef double sine = half + half * u * sin_tail(u), cosine = 1.0 + u * (u * cos_tail(u) - 0.5)
    return Pair(2.0 * sine * cosine, 1.0 - 2.0 * sine * sine)


cdef inline double rough_cube_root(double x) noexcept nogil:
    # To 1e-9, for x of 0 or over 1e-200. The bits are divided as a double: no vector divides
    # integers. A guess y at x^(-1/3) is mended twice, by the series of (1 - e)^(-1/3).
    cdef double upper = from_bits((bits(x + 1e-220) >> 32) | bits(TWO_TO_52)) - TWO_TO_52
    cdef double y = from_bits(bits((TWO_TO_52 + CUBE_ROOT_SEED) - upper * (1.0 / 3.0)) << 32)
    cdef double e = 1.0 - (x * y) * (y * y)
    y += (y * e) * (1.0 / 3.0 + e * (2.0 / 9.0))
    e = 1.0 - (x * y) * (y * y)
    y += (y * e) * (1.0 / 3.0 + e * (2.0 / 9.0))
    return x * y * y
