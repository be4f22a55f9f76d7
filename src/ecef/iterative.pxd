# ECEF to geodetic by fixed-point iteration (IGN ALG0012), in metres and radians.
#
# tan(lat) = z / (p - a e^2 cos(lat) / W). The latitude stays a direction (z, c), so a round
# needs no trigonometry. Each round multiplies the error by at most a e^2 / rho, where
# rho = hypot(p, z b / a). The domain is where that factor is under 1/2.

from libc.math cimport NAN, fabs, sqrt

from ecef.nearest cimport FREE, height_at, put_geodetic, redo_unsure, square_margin
from ecef.shape cimport Shape
from engine.block cimport COSINE, LAT, X, Z, Block, bind, width
from maths.elementary cimport Pair, any_negative, choose, larger, settling, smaller
from maths.vectors cimport Vector, get

cdef enum:
    MAX_ROUNDS = 64  # enough to halve any error down to rounding


cdef struct Iteration:
    Shape shape
    double tolerance


cdef inline void ecef_to_geodetic(Block* block, const Iteration* constants) noexcept nogil:
    cdef Shape k = constants.shape
    cdef double tolerance = constants.tolerance
    cdef double* z = block.column[Z]
    cdef double* c = block.column[LAT + COSINE]
    cdef double* p = block.column[FREE]
    cdef double* limit = block.column[FREE + 1]
    cdef double* slack = block.column[FREE + 2]  # negative until the point has settled
    cdef double p2, rho, start, better, margin
    cdef Vector v
    cdef Pair lat
    cdef Py_ssize_t i

    for i in range(width(block)):
        v = get(block, X, i)
        p2 = v.x * v.x + v.y * v.y
        p[i] = sqrt(p2)
        rho = sqrt(p2 + k.ratio2 * v.z * v.z)
        start = p[i] * (1.0 - k.ae2 / sqrt(p2 + v.z * v.z))
        c[i] = start * (1.0 if rho > 2.0 * k.ae2 else NAN)  # Clang would branch
        # Where a round gains less than a factor of 100, stop later, to leave the same error.
        limit[i] = larger(1e-15, tolerance * smaller(1.0, 0.01 * (rho - k.ae2) / k.ae2))
        slack[i] = -1.0

    for _ in range(MAX_ROUNDS):
        for i in range(width(block)):
            better = p[i] - k.ae2 * c[i] / sqrt(c[i] * c[i] + k.ratio2 * z[i] * z[i])
            # A settled point stays as it is, however long its neighbours take.
            better = choose(slack[i], better, c[i])
            slack[i] = settling(
                limit[i] * (z[i] * z[i] + c[i] * better) - fabs(z[i] * (better - c[i]))
            )
            c[i] = better
        if not any_negative(slack, width(block)):
            break

    for i in range(width(block)):
        v = get(block, X, i)
        lat = Pair(v.z, c[i])
        margin = square_margin(p[i] * p[i], p[i] * p[i] + v.z * v.z)
        put_geodetic(block, i, v, lat, height_at(&k, p[i], v.z, lat), margin)
    redo_unsure(&k, block)


cdef inline dict kernels(Iteration k):
    return {"ecef_to_geodetic": bind(ecef_to_geodetic, &k)}
