# The conformal and the isometric latitude, on which every projection here is built.
#
# The isometric latitude is written psi. A pole is at 230, where its exponential can be squared.

from libc.math cimport copysign, fabs, sqrt

from engine.block cimport LAT, Block, bind, pair_at, put_pair, width
from maths.elementary cimport Pair, clamp, hyperbolic, larger, log_ratio

cdef extern from * nogil:
    const double POLE_PSI "230.0"


cdef struct Stretch:
    double c[10]  # a polynomial in sin^2(latitude)


cdef inline double polynomial(const Stretch* k, double u) noexcept nogil:
    cdef double u2 = u * u
    cdef double u4 = u2 * u2
    return (
        (k.c[0] + u * k.c[1]) + u2 * (k.c[2] + u * k.c[3])
        + u4 * ((k.c[4] + u * k.c[5]) + u2 * (k.c[6] + u * k.c[7]) + u4 * (k.c[8] + u * k.c[9]))
    )


cdef inline void stretch_latitude(Block* block, const Stretch* constants) noexcept nogil:
    # Geodetic to conformal latitude or back, as directions. The cosine is untouched.
    # The polynomial is tan(new latitude) / tan(old latitude) - 1.
    cdef Stretch k = constants[0]
    cdef double u
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        u = lat.sin * lat.sin / (lat.sin * lat.sin + lat.cos * lat.cos)
        block.column[LAT][i] = lat.sin + lat.sin * polynomial(&k, u)


cdef inline double isometric_within(Pair lat, double radius) noexcept nogil:
    # asinh(tan(lat)), for a direction of known length.
    cdef double above = radius + fabs(lat.sin)
    return copysign(log_ratio(above, larger(1e-100 * above, lat.cos)), lat.sin)


cdef inline double isometric(Pair lat) noexcept nogil:
    return isometric_within(lat, sqrt(lat.sin * lat.sin + lat.cos * lat.cos))


cdef inline Pair from_isometric(double psi) noexcept nogil:
    return Pair(hyperbolic(clamp(psi, POLE_PSI)).sinh, 1.0)


cdef inline double pole_margin(double psi) noexcept nogil:
    # Negative where cos(lat) < 1e-16: at a pole, and at pi / 2 as a double.
    return 37.5 - fabs(psi)


cdef inline void to_psi(Block* block, const Stretch* constants) noexcept nogil:
    # From a true sine and cosine, with one division and no root. The cosine is untouched.
    # The polynomial is e atanh(e sin(lat)) / sin(lat).
    cdef Stretch k = constants[0]
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        block.column[LAT][i] = (
            isometric_within(lat, 1.0) - lat.sin * polynomial(&k, lat.sin * lat.sin)
        )


cdef inline void from_psi(Block* block, const Stretch* constants) noexcept nogil:
    # To a geodetic direction.
    cdef Py_ssize_t i
    for i in range(width(block)):
        put_pair(block, LAT, i, from_isometric(block.column[LAT][i]))
    if constants.c[0]:  # a sphere needs no more
        stretch_latitude(block, constants)


cdef inline dict kernels(Stretch k):
    return {
        "stretch_latitude": bind(stretch_latitude, &k),
        "to_psi": bind(to_psi, &k),
        "from_psi": bind(from_psi, &k),
    }
