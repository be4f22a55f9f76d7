# The authalic and the rectifying latitude (Karney 2024, "On auxiliary latitudes").
# Each way is a polynomial in sin^2(lat), fitted to the ellipsoid at set-up. Nothing iterates or
# divides, and a cosine keeps its relative accuracy up to the pole.

from libc.math cimport NAN, copysign, sqrt

from engine.block cimport LAT, Block, bind, pair_at, put_pair, width
from maths.conformal cimport Stretch, polynomial
from maths.elementary cimport Pair


cdef struct Ratios:
    Stretch sines, cosines  # the new latitude's over the old one's, less 1


cdef struct Meridian:
    double degree  # of rectifying latitude, in metres
    Stretch there, back  # for rectifying_step


cdef inline void swap_latitude(Block* block, const Ratios* constants) noexcept nogil:
    # Geodetic to authalic latitude or back, as the fits say. Both are a true sine and cosine.
    cdef Ratios k = constants[0]
    cdef double u
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        u = lat.sin * lat.sin
        put_pair(block, LAT, i, Pair(
            lat.sin + lat.sin * polynomial(&k.sines, u),
            lat.cos + lat.cos * polynomial(&k.cosines, u),
        ))


cdef inline double rectifying_step(const Stretch* k, Pair lat) noexcept nogil:
    # Degrees from the geodetic to the rectifying latitude, or back, as the fit says.
    return lat.sin * lat.cos * polynomial(k, lat.sin * lat.sin)


cdef inline double coversine(Pair lat) noexcept nogil:
    # 1 - sin(lat), as half the squared chord to the north pole, where it does not cancel.
    return 0.5 * ((1.0 - lat.sin) * (1.0 - lat.sin) + lat.cos * lat.cos)


cdef inline Pair from_sine(double sine, double below_north, double slack) noexcept nogil:
    # A latitude from its sine and its coversine. It is the pole up to `slack` beyond it, and also
    # within rounding error of it, which the root would turn into 10 cm on the ground.
    cdef double cos2 = below_north * (1.0 + sine)
    cdef double rounding = 1e-6 * slack
    sine = copysign(1.0, sine) if cos2 < rounding else sine
    return Pair(sine if cos2 >= -2.0 * slack else NAN, sqrt(0.0 if cos2 < rounding else cos2))


cdef inline dict kernels(Ratios k):
    return {"swap_latitude": bind(swap_latitude, &k)}
