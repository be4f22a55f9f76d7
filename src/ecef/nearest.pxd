# The slow, sure way from ECEF to geodetic, and what the four fast kernels share.
#
# Every method leaves the latitude and the longitude as directions. A fast kernel also leaves a
# margin for each point. Where that is negative, the point is done again here.

from libc.math cimport fabs, frexp, hypot, isfinite, ldexp, sqrt

from ecef.shape cimport Shape
from engine.block cimport COSINE, H, LAT, LON, SCRATCH, Block, put_pair, width
from maths.elementary cimport Pair, any_negative, larger, smaller
from maths.vectors cimport Vector

cdef enum:
    MARGIN = SCRATCH
    SAVED_Z = SCRATCH + 1
    FREE = SCRATCH + 2  # the first column that a fast kernel may use for itself


cdef inline double square_margin(double p2, double r2) noexcept nogil:
    # From the squared distances to the axis and, roughly, to the centre. Negative on the axis, and
    # wherever such squares come near to vanishing or overflowing.
    return smaller(p2 - 1e-200, 1e200 - r2)


cdef inline void keep_point(Block* block, Py_ssize_t i, Vector point, double margin) noexcept nogil:
    # With y in place already, x makes the longitude's direction.
    block.column[LON + COSINE][i] = point.x
    block.column[SAVED_Z][i] = point.z
    block.column[MARGIN][i] = margin


cdef inline void put_geodetic(
    Block* block, Py_ssize_t i, Vector point, Pair lat, double h, double margin
) noexcept nogil:
    keep_point(block, i, point, margin)
    put_pair(block, LAT, i, lat)
    block.column[H][i] = h


cdef inline double height_at(const Shape* k, double p, double z, Pair lat) noexcept nogil:
    # h = p cos(lat) + z sin(lat) - a W, for a direction. An error in the latitude enters only
    # to second order.
    cdef double c2 = lat.cos * lat.cos, s2 = lat.sin * lat.sin
    return (p * lat.cos + z * lat.sin - k.a * sqrt(c2 + k.ratio2 * s2)) / sqrt(c2 + s2)


cdef inline double solve_foot(const Shape* k, double p, double q) noexcept nogil:
    # The root K > 0 of g = hypot(p / (K + a e^2), q / K) = 1, where q = |z| b / a. The two ratios
    # are the cosine and sine of the reduced latitude of the nearest surface point.
    # 1 / g is concave and nearly straight, so from this start Newton's steps rise to the root.
    cdef double root = larger(q, hypot(p, q) - k.ae2)
    cdef double c, s, g2, better
    while True:
        c, s = p / (root + k.ae2), q / root
        g2 = c * c + s * s
        better = root + (g2 - 1.0) / (sqrt(g2) + 1.0) * g2 / (c * c / (root + k.ae2) + s * s / root)
        if not better > root:
            return root
        if g2 - 1.0 < 3e-16:  # rounding error from here on
            return better
        root = better


cdef inline void find_nearest(const Shape* k, Block* block, Py_ssize_t i) noexcept nogil:
    # Of two nearest surface points the northern one wins. Longitude on the axis is 0.
    cdef double x = block.column[LON + COSINE][i], y = block.column[LON][i]
    cdef double z = block.column[SAVED_Z][i]
    cdef double p = hypot(x, y), q = k.ratio * fabs(z)
    cdef double root, c, s, stretch
    cdef int exponent = 0
    if not (isfinite(p) and isfinite(z)):
        block.column[H][i] = p + z
        return
    if p == 0.0:
        put_pair(block, LON, i, Pair(0.0, 1.0))
        put_pair(block, LAT, i, Pair(-1.0 if z < 0.0 else 1.0, 0.0))
        block.column[H][i] = fabs(z) - k.b
        return

    if p <= k.ae2 and q <= 1e-40 * k.ae2:  # the equatorial disc inside the evolute
        root, c = 0.0, p / k.ae2
        s = sqrt((1.0 - c) * (1.0 + c))
    else:
        root = solve_foot(k, p, q)
        c, s = p / (root + k.ae2), q / root
    stretch = k.ep2 * s * s / (1.0 + sqrt(1.0 + k.ep2 * s * s))  # N / a - 1
    # h = (K - a (1 - e^2)) N / a, in whichever order subtracts the nearer numbers first.
    root = (root - k.a) + k.ae2 if k.e2 < 0.5 else root - k.a * k.ratio2
    block.column[H][i] = root + root * stretch
    put_pair(block, LAT, i, Pair(-s if z < 0.0 else s, k.ratio * c))
    frexp(p, &exponent)
    put_pair(block, LON, i, Pair(ldexp(y, -exponent), ldexp(x, -exponent)))


cdef inline void redo_unsure(const Shape* k, Block* block) noexcept nogil:
    cdef Py_ssize_t i
    if any_negative(block.column[MARGIN], width(block)):
        for i in range(block.size):
            if block.column[MARGIN][i] < 0.0:
                find_nearest(k, block, i)
