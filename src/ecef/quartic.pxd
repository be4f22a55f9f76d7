# ECEF to geodetic by Ben Hadj Salem's quartic in t = tan(lat), in metres.
#
# The paper's steps, in the unknown tau = p t / z, which stays near 1 from the equator to the
# poles. With P = p^2, Q = (1 - e^2) z^2 and E = a e^2 the quartic reads
#     (tau - 1)^2 (P + Q tau^2) = E^2 tau^2.
# Every step below adds positive terms only; docs/methods.md derives them. The domain is
# P + Q > 4 E^2, well outside the evolute, where the resolvent has one real root.

from libc.math cimport NAN, sqrt

from ecef.nearest cimport FREE, height_at, put_geodetic, redo_unsure, square_margin
from ecef.shape cimport Shape
from engine.block cimport X, Block, bind, width
from maths.elementary cimport Pair, hyperbolic, log_ratio
from maths.vectors cimport Vector, get


cdef inline double resolvent_root(double P, double Q, double E2) noexcept nogil:
    # With u = 1 + w / Q, the resolvent u^3 + 2 l u^2 + (l^2 - 4 n) u - m^2 = 0 becomes
    # w (w + G)^2 = 4 P Q E^2, where G = P + Q - E^2. Returns (u - 1) / P.
    cdef double G = P + Q - E2
    cdef double inverse = 1.0 / G
    cdef double sigma = 54.0 * (P * inverse) * (Q * inverse) * (E2 * inverse)
    # Cardano: his two cube roots are each other's inverse, so their sum is a cosh.
    cdef double cube = 1.0 + sigma + sqrt(sigma * (2.0 + sigma))
    cdef double roots = 2.0 * hyperbolic(log_ratio(cube, 1.0) * (1.0 / 3.0)).cosh
    cdef double ratio = 3.0 / (1.0 + roots)  # G / (w + G)
    return 4.0 * (E2 * inverse) * inverse * ratio * ratio


cdef inline double true_root(double P, double Q, double E2, double nu) noexcept nogil:
    # With T = tau - 1/2 and alpha = sqrt(u), the real roots are those of the factor
    # T^2 - alpha T + (l + u + m / alpha) / 2. The unsquared equation needs tau > 1, which
    # makes the larger one true. Its discriminant is nu (P + 2 Q / J).
    cdef double alpha = sqrt(1.0 + nu * P)
    cdef double J = 1.0 + nu * Q + (1.0 + alpha - nu * E2) / (alpha * (1.0 + alpha))
    return 0.5 * (1.0 + alpha + sqrt(nu * (P + 2.0 * Q / J)))


cdef inline void ecef_to_geodetic(Block* block, const Shape* constants) noexcept nogil:
    cdef Shape k = constants[0]
    cdef double E2 = k.ae2 * k.ae2
    cdef double* P = block.column[FREE]
    cdef double* Q = block.column[FREE + 1]
    cdef double* root = block.column[FREE + 2]
    cdef double tau, margin
    cdef Vector v
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        v = get(block, X, i)
        P[i] = v.x * v.x + v.y * v.y
        Q[i] = k.ratio2 * v.z * v.z
        root[i] = resolvent_root(P[i], Q[i], E2)
    for i in range(width(block)):
        tau = true_root(P[i], Q[i], E2, root[i])
        root[i] = tau if P[i] + Q[i] > 4.0 * E2 else NAN
    for i in range(width(block)):
        v = get(block, X, i)
        lat = Pair(v.z * root[i], sqrt(P[i]))
        margin = square_margin(P[i], P[i] + Q[i])
        put_geodetic(block, i, v, lat, height_at(&k, lat.cos, v.z, lat), margin)
    redo_unsure(&k, block)


cdef inline dict kernels(Shape k):
    return {"ecef_to_geodetic": bind(ecef_to_geodetic, &k)}
