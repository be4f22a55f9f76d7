# Geodetic coordinates to ECEF (IGN ALG0009) and back, in metres.

from libc.math cimport sqrt
from libc.stdint cimport uint64_t

from ecef.nearest cimport FREE, keep_point, redo_unsure, square_margin
from ecef.shape cimport Shape, mild_prime_vertical, prime_vertical
from engine.block cimport COSINE, H, LAT, LON, X, Y, Z, Block, bind, pair_at, put_pair, width
from maths.elementary cimport Pair, bits, reciprocal, settling, smaller, square_root
from maths.polynomials cimport root_tail
from maths.vectors cimport Vector, get, put

cdef enum:
    # The columns of the series below. P and RHO hold their squares until their roots are taken.
    P = LAT + COSINE
    RHO = FREE
    PER_RHO2 = FREE + 1
    S2 = FREE + 2

cdef extern from * nogil:
    # The series below is cut after eps^7. Up to this eps, the rest is under 5e-17 rho.
    const double LARGEST_EPS "0.0178"


cdef inline Vector cartesian(
    const Shape* k, Pair lat, Pair lon, double h, bint mild
) noexcept nogil:
    cdef double n = mild_prime_vertical(k, lat) if mild else prime_vertical(k, lat)
    cdef double p = (n + h) * lat.cos
    return Vector(p * lon.cos, p * lon.sin, (n * k.ratio2 + h) * lat.sin)


cdef inline void each_cartesian(Block* block, Shape k, bint mild) noexcept nogil:
    cdef Pair lat, lon
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, lon = pair_at(block, LAT, i), pair_at(block, LON, i)
        put(block, X, i, cartesian(&k, lat, lon, block.column[H][i], mild))


cdef inline void geodetic_to_ecef(Block* block, const Shape* constants) noexcept nogil:
    # With a literal for `mild`, each loop is compiled without the branch.
    if constants.mild:
        each_cartesian(block, constants[0], True)
    else:
        each_cartesian(block, constants[0], False)


cdef struct Series:
    double even, odd  # its value is even + eps * odd


cdef inline Series foot_series(double s2, double eps2) noexcept nogil:
    # With q = z b / a, the nearest surface point belongs to the root K of
    #     (p / (K + a e^2))^2 + (q / K)^2 = 1.
    # Put rho = hypot(p, q), s = q / rho, c = p / rho and eps = a e^2 / rho. Expanding the root in
    # powers of eps gives K = rho - a e^2 + a e^2 foot_series. Swapping p and q mirrors the
    # problem, so each coefficient is a short polynomial in m = s^2 c^2, times c^2 - s^2 if even.
    cdef double m = s2 - s2 * s2, eps4 = eps2 * eps2
    cdef double t1 = 1.5, t2 = 2.0
    cdef double t3 = 2.5 - 13.125 * m, t4 = 3.0 - 24.0 * m
    cdef double t5 = 3.5 + m * (187.6875 * m - 57.75), t6 = 4.0 + m * (384.0 * m - 92.0)
    cdef double t7 = 4.5 + m * (m * (1367.4375 - 3247.6640625 * m) - 160.875)
    return Series(
        s2 + m * eps2 * (1.0 - 2.0 * s2) * ((t2 + eps2 * t4) + eps4 * t6),
        m * ((t1 + eps2 * t3) + eps4 * (t5 + eps2 * t7)),
    )


cdef inline double over_one_less(double value, double d) noexcept nogil:
    # value / (1 - d), up to d^7. What is left out reaches the results only times e^2 or eps.
    cdef double d2 = d * d
    value += value * d
    value += value * d2
    return value + value * (d2 * d2)


cdef inline double series_margin(const Shape* k, double p2, double rho2) noexcept nogil:
    # Negative where the series does not hold: on the Earth, from 3,900 km below the surface.
    cdef double floor = k.ae2 * (1.0 / LARGEST_EPS)
    return settling(smaller(rho2 - floor * floor, square_margin(p2, rho2)))


cdef inline bint start_series(
    Block* block, Shape k, const double* x, const double* y, const double* z
) noexcept nogil:
    # True if the series holds for every point. Leaves x as the cosine of the longitude.
    cdef double p2, q2, per_rho2
    cdef uint64_t signs = 0
    cdef Py_ssize_t i
    for i in range(width(block)):
        p2, q2 = x[i] * x[i] + y[i] * y[i], k.ratio2 * (z[i] * z[i])
        per_rho2 = reciprocal(p2 + q2)
        block.column[LON + COSINE][i] = x[i]
        block.column[P][i], block.column[RHO][i] = p2, p2 + q2
        block.column[PER_RHO2][i], block.column[S2][i] = per_rho2, q2 * per_rho2
        signs |= bits(series_margin(&k, p2, p2 + q2))
    return not signs >> 63


cdef inline void finish_series(
    Block* block, Shape k, const double* z, double* h, bint mild
) noexcept nogil:
    # Gives the latitude's direction and the height. Nothing iterates. Each loop has at most one
    # root, which runs beside arithmetic that does not wait for it.
    cdef double* rho = block.column[RHO]
    cdef const double* per_rho2 = block.column[PER_RHO2]
    cdef double* even = block.column[FREE + 3]
    cdef double* odd = block.column[FREE + 4]
    cdef double* unstretched = block.column[H]
    cdef double* stretch = block.column[FREE + 5]  # (N / a)^2 - 1
    cdef double per_rho, eps, foot, w
    cdef Series series
    cdef Py_ssize_t i
    for i in range(width(block)):
        series = foot_series(block.column[S2][i], k.ae2 * k.ae2 * per_rho2[i])
        even[i], odd[i] = series.even, series.odd
        rho[i] = square_root(rho[i]).value
    for i in range(width(block)):
        per_rho = rho[i] * per_rho2[i]
        eps = k.ae2 * per_rho
        foot = even[i] + eps * odd[i]
        # w = z / K = N sin(lat) / a
        if mild:
            w = over_one_less(z[i] * per_rho, eps - eps * foot)
        else:
            w = z[i] / ((rho[i] - k.ae2) + k.ae2 * foot)
        put_pair(block, LAT, i, Pair(z[i] + k.ae2 * w, sqrt(block.column[P][i])))
        # h = (K - a (1 - e^2)) N / a. Near the surface, rho - a is exact.
        unstretched[i], stretch[i] = (rho[i] - k.a) + k.ae2 * foot, k.e2 * w * w
    for i in range(width(block)):
        if mild:
            h[i] = unstretched[i] + unstretched[i] * stretch[i] * root_tail(stretch[i])
        else:
            h[i] = unstretched[i] * sqrt(1.0 + stretch[i])


cdef inline void ecef_to_geodetic(Block* block, const Shape* constants) noexcept nogil:
    cdef Shape k = constants[0]
    cdef bint holds = start_series(block, k, block.column[X], block.column[Y], block.column[Z])
    cdef double margin
    cdef Py_ssize_t i
    if not holds:
        for i in range(width(block)):
            margin = series_margin(&k, block.column[P][i], block.column[RHO][i])
            keep_point(block, i, get(block, X, i), margin)
    if k.mild:
        finish_series(block, k, block.column[Z], block.column[H], True)
    else:
        finish_series(block, k, block.column[Z], block.column[H], False)
    if not holds:
        redo_unsure(&k, block)


cdef inline dict kernels(Shape k):
    return {
        "geodetic_to_ecef": bind(geodetic_to_ecef, &k),
        "ecef_to_geodetic": bind(ecef_to_geodetic, &k),
    }
