# The conformal and the isometric latitude, on which every projection here is built.

from libc.math cimport copysign, fabs, sqrt

from engine.block cimport LAT, Block, bind, pair_at, width
from maths.elementary cimport Pair, clamp, hyperbolic, larger, log_ratio


cdef struct Stretch:
    # tan(new latitude) / tan(old latitude) - 1, as a polynomial in sin^2(old latitude).
    double c[10]


cdef inline void stretch_latitude(Block* block, const Stretch* constants) noexcept nogil:
    # Geodetic to conformal latitude or back, as the coefficients say. The cosine is untouched.
    cdef Stretch k = constants[0]
    cdef double u, u2, u4
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        u = lat.sin * lat.sin / (lat.sin * lat.sin + lat.cos * lat.cos)
        u2 = u * u
        u4 = u2 * u2
        block.column[LAT][i] = lat.sin + lat.sin * (
            (k.c[0] + u * k.c[1]) + u2 * (k.c[2] + u * k.c[3])
            + u4 * ((k.c[4] + u * k.c[5]) + u2 * (k.c[6] + u * k.c[7]) + u4 * (k.c[8] + u * k.c[9]))
        )


cdef inline double isometric_within(Pair lat, double radius) noexcept nogil:
    # asinh(tan(lat)), for a direction of known length. At a pole it stops at 230.
    cdef double above = radius + fabs(lat.sin)
    return copysign(log_ratio(above, larger(1e-100 * above, lat.cos)), lat.sin)


cdef inline double isometric(Pair lat) noexcept nogil:
    return isometric_within(lat, sqrt(lat.sin * lat.sin + lat.cos * lat.cos))


cdef inline Pair from_isometric(double psi) noexcept nogil:
    return Pair(hyperbolic(clamp(psi, 230.0)).sinh, 1.0)


cdef inline double pole_margin(Pair lat) noexcept nogil:
    # Negative at a pole, and at pi / 2 as a double, whose cosine is 6e-17.
    return lat.cos - 1e-16 * fabs(lat.sin)


cdef inline dict kernels(Stretch k):
    return {"stretch_latitude": bind(stretch_latitude, &k)}
