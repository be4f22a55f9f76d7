# Pairs of points, and the triangle that each makes with the pole on the auxiliary sphere.
#
# The inverse problem needs more columns than a kernel may overwrite, so it has a block of its own.
# Differences of angles are taken before their sines. So azimuths keep their digits between
# points that are very close, or very nearly antipodal.

from libc.math cimport copysign, fabs

from engine.block cimport COSINE, Block, pair_at, put_pair, width
from geodesics.integrals cimport (
    POLE_COSINE, POLE_COSINE2, End, Geodesics, Reduced, SmallAngle, reduced_latitude, small_angle,
    turned,
)
from maths.columns cimport Quadrants, find_angles, find_sincos, finish_sincos, put_quadrant
from maths.elementary cimport Pair, Quadrant, Root, Unit, choose, quadrant, square_root

cdef extern from * nogil:
    # The arc between points that coincide. It is far less than POLE_COSINE, and has a square.
    const double LEAST_ARC "1e-120"

cdef enum:
    # Angles, each with its cosine COSINE columns further on.
    BETA1 = 0
    BETA2 = 1
    LAMBDA = 2
    ALPHA1 = 3
    ALPHA2 = 4
    SIGMA = 5
    OMEGA = 6
    # `side` is the sign of cos(lambda). At -1, end 2 is measured from the antipode of end 1.
    RISE = 14  # sin(beta2 - side beta1)
    VERSINE = 15  # side - cos(lambda)
    W1 = 16
    W_RISE = 17  # w2 - w1
    ETA = 18
    SLACK = 19  # negative until eta has settled
    ARC = 20  # sigma in radians
    W2 = 21
    SPARE = 22
    # The pair as it was given, in the caller's unit.
    LAT1 = 23
    LON1 = 24
    LAT2 = 25
    LON2 = 26


cdef inline Quadrant difference(double end, double start, const Unit* unit) noexcept nogil:
    # What the subtraction rounds off is put back once the right angles are gone.
    cdef double rounded = end - start
    cdef double taken = end - rounded
    cdef double lost = (end - (rounded + taken)) + (taken - start)
    cdef Quadrant q = quadrant(rounded, unit)
    return Quadrant(q.shifted, q.x + lost * unit.to_radians)


cdef inline void reduce_latitudes(
    Block* block, const Geodesics* k, int given, int beta, int w, double pole
) noexcept nogil:
    cdef Reduced reduced
    cdef Py_ssize_t i
    find_sincos(block, given, beta, &k.unit)
    for i in range(width(block)):
        reduced = reduced_latitude(k, pair_at(block, beta, i), pole)
        put_pair(block, beta, i, reduced.beta)
        block.column[w][i] = reduced.w


cdef inline void prepare_pairs(Block* block, const Geodesics* k) noexcept nogil:
    # From the pairs as they were given, to all that does not depend on eta.
    cdef Quadrants apart
    cdef Pair beta1, beta2, lam
    cdef double lat1, lat2, side, w1, w2, rise, between_poles, least
    cdef Py_ssize_t i
    reduce_latitudes(block, k, LAT1, BETA1, W1, POLE_COSINE)
    reduce_latitudes(block, k, LAT2, BETA2, W2, POLE_COSINE2)
    for i in range(width(block)):
        put_quadrant(&apart, i, difference(block.column[LON2][i], block.column[LON1][i], &k.unit))
    finish_sincos(block, &apart, block.column[LAMBDA])
    for i in range(width(block)):
        side = copysign(1.0, pair_at(block, LAMBDA, i).cos)
        lat1, lat2 = block.column[LAT1][i], block.column[LAT2][i]
        put_quadrant(&apart, i, difference(lat2, side * lat1, &k.unit))
    finish_sincos(block, &apart, block.column[SIGMA])
    for i in range(width(block)):
        beta1, beta2 = pair_at(block, BETA1, i), pair_at(block, BETA2, i)
        lam = pair_at(block, LAMBDA, i)
        lam.sin = 0.0 if fabs(lam.sin) < POLE_COSINE else lam.sin
        side = copysign(1.0, lam.cos)
        w1, w2 = block.column[W1][i], block.column[W2][i]
        rise = (1.0 - k.f) * w1 * w2 * block.column[SIGMA][i]
        between_poles = -side * beta1.sin * POLE_COSINE2
        rise = choose(
            -1.0 if beta1.cos + beta2.cos < 2.0 * POLE_COSINE2 else 1.0, between_poles, rise
        )
        block.column[W_RISE][i] = (
            k.ep2 * rise * (beta2.sin * beta1.cos + side * beta2.cos * beta1.sin) / (w1 + w2)
        )
        # As in GeographicLib, the way from a point to itself heads for the equator, and the way
        # to its antipode for the nearer pole.
        least = -side * copysign(LEAST_ARC, beta1.sin)
        rise = least if fabs(rise) + fabs(beta2.cos * lam.sin) < LEAST_ARC else rise
        block.column[RISE][i] = rise
        block.column[LAMBDA][i] = lam.sin
        block.column[VERSINE][i] = lam.sin * lam.sin / (side + lam.cos)


cdef struct Triangle:
    Pair alpha1, alpha2  # times sin(sigma)
    double cos_sigma, sin_omega


cdef inline Triangle triangle(const Block* block, Py_ssize_t i, SmallAngle eta) noexcept nogil:
    # (49) to (51).
    cdef Pair beta1 = pair_at(block, BETA1, i), beta2 = pair_at(block, BETA2, i)
    cdef Pair lam = pair_at(block, LAMBDA, i), omega = turned(lam, eta)
    cdef double rise = block.column[RISE][i], side = copysign(1.0, lam.cos)
    cdef double versine = block.column[VERSINE][i] + (lam.sin * eta.sin + lam.cos * eta.versine)
    return Triangle(
        Pair(beta2.cos * omega.sin, rise + beta1.sin * beta2.cos * versine),
        Pair(beta1.cos * omega.sin, side * rise - beta1.cos * beta2.sin * versine),
        beta1.sin * beta2.sin + beta1.cos * beta2.cos * omega.cos,
        omega.sin,
    )


cdef inline double squared(Pair direction) noexcept nogil:
    return direction.sin * direction.sin + direction.cos * direction.cos


cdef inline Pair scaled(Pair direction, double factor) noexcept nogil:
    return Pair(direction.sin * factor, direction.cos * factor)


cdef inline void solve_triangles(Block* block, const Geodesics* k) noexcept nogil:
    # The azimuths and the arc, for the present eta.
    cdef Triangle t
    cdef Root sine
    cdef Py_ssize_t i
    for i in range(width(block)):
        t = triangle(block, i, small_angle(block.column[ETA][i]))
        put_pair(block, ALPHA1, i, t.alpha1)
        put_pair(block, ALPHA2, i, t.alpha2)
        block.column[SIGMA + COSINE][i], block.column[OMEGA][i] = t.cos_sigma, t.sin_omega
    for i in range(width(block)):
        sine = square_root(squared(pair_at(block, ALPHA1, i)))
        put_pair(block, ALPHA1, i, scaled(pair_at(block, ALPHA1, i), sine.inverse))
        put_pair(block, ALPHA2, i, scaled(pair_at(block, ALPHA2, i), sine.inverse))
        block.column[SIGMA][i] = sine.value
    find_angles(block, SIGMA, ARC, &k.radians)


cdef inline End end_at(const Block* block, int beta, int alpha, Py_ssize_t i) noexcept nogil:
    cdef Pair latitude = pair_at(block, beta, i)
    return End(latitude.sin, pair_at(block, alpha, i).cos * latitude.cos)


cdef inline double sin_alpha0(const Block* block, Py_ssize_t i) noexcept nogil:
    return pair_at(block, ALPHA1, i).sin * pair_at(block, BETA1, i).cos
