# Geodetic coordinates to ECEF (IGN ALG0009) and back, in metres.

from libc.math cimport fabs, sqrt

from ecef.nearest cimport FREE, put_geodetic, redo_unsure, square_margin
from ecef.shape cimport Shape, mild_prime_vertical, prime_vertical
from engine.block cimport H, LAT, LON, X, Block, bind, pair_at, width
from maths.elementary cimport Pair, Root, smaller, square_root
from maths.polynomials cimport root_tail
from maths.vectors cimport Vector, get, put

cdef extern from * nogil:
    # The series below is cut after eps^8. Up to this eps, the rest is under 5e-17 rho.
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


cdef inline double foot_series(double s2, double eps) noexcept nogil:
    # With q = z b / a, the nearest surface point belongs to the root K of
    #     (p / (K + a e^2))^2 + (q / K)^2 = 1.
    # Put rho = hypot(p, q), s = q / rho, c = p / rho and eps = a e^2 / rho. Expanding the root in
    # powers of eps gives K = rho - a e^2 + a e^2 foot_series. Swapping p and q mirrors the
    # problem, so each coefficient is a short polynomial in m = s^2 c^2, times c^2 - s^2 if odd.
    cdef double m = s2 - s2 * s2, d = 1.0 - 2.0 * s2
    cdef double eps2 = eps * eps, odd = d * eps
    cdef double t2 = 1.5 + odd * 2.0
    cdef double t4 = (2.5 - 13.125 * m) + odd * (3.0 - 24.0 * m)
    cdef double t6 = (3.5 + m * (187.6875 * m - 57.75)) + odd * (4.0 + m * (384.0 * m - 92.0))
    cdef double t8 = 4.5 + m * (m * (1367.4375 - 3247.6640625 * m) - 160.875)
    return s2 + m * eps * ((t2 + eps2 * t4) + eps2 * eps2 * (t6 + eps2 * t8))


cdef inline double over_one_less(double value, double d) noexcept nogil:
    # value / (1 - d), up to d^7. What is left out reaches the results only times e^2 or eps.
    cdef double d2 = d * d
    value += value * d
    value += value * d2
    return value + value * (d2 * d2)


cdef inline void each_geodetic(Block* block, Shape k, bint mild) noexcept nogil:
    # Nothing iterates. On the Earth the series holds down to 3,900 km below the surface.
    cdef double floor = k.ae2 * (1.0 / LARGEST_EPS)
    cdef double* p = block.column[FREE]
    cdef double* rho = block.column[FREE + 1]
    cdef double* per_rho = block.column[FREE + 2]
    cdef double* s2 = block.column[FREE + 3]
    cdef double* excess = block.column[FREE + 4]  # K - (rho - a e^2)
    cdef double q2, w, u, h
    cdef Root root
    cdef Vector v
    cdef Py_ssize_t i
    for i in range(width(block)):
        v = get(block, X, i)
        p[i] = v.x * v.x + v.y * v.y  # squared, until the next loop has time for the root
        q2 = k.ratio2 * (v.z * v.z)
        root = square_root(p[i] + q2)
        rho[i], per_rho[i], s2[i] = root.value, root.inverse, q2 * root.inverse * root.inverse
    for i in range(width(block)):
        excess[i] = k.ae2 * foot_series(s2[i], k.ae2 * per_rho[i])
        p[i] = sqrt(p[i])
    for i in range(width(block)):
        v = get(block, X, i)
        # w = z / K = N sin(lat) / a
        if mild:
            w = over_one_less(v.z * per_rho[i], (k.ae2 - excess[i]) * per_rho[i])
        else:
            w = v.z / ((rho[i] - k.ae2) + excess[i])
        # h = (K - a (1 - e^2)) N / a, and (N / a)^2 = 1 + u. Near the surface, rho - a is exact.
        h, u = (rho[i] - k.a) + excess[i], k.e2 * w * w
        put_geodetic(
            block, i, v,
            Pair(v.z + k.ae2 * w, p[i]),
            h + h * u * root_tail(u) if mild else h * sqrt(1.0 + u),
            smaller(rho[i] - floor, square_margin(p[i], p[i] + fabs(v.z))),
        )


cdef inline void ecef_to_geodetic(Block* block, const Shape* constants) noexcept nogil:
    if constants.mild:
        each_geodetic(block, constants[0], True)
    else:
        each_geodetic(block, constants[0], False)
    redo_unsure(constants, block)


cdef inline dict kernels(Shape k):
    return {
        "geodetic_to_ecef": bind(geodetic_to_ecef, &k),
        "ecef_to_geodetic": bind(ecef_to_geodetic, &k),
    }
