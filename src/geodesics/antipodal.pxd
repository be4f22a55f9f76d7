# The inverse problem for one nearly antipodal pair (sections 4 and 5 of the paper; the notation is
# in integrals.pxd). Here omega says too little about the azimuth, so the unknown is alpha1.
#
# About one pair in 5,000 on the Earth comes here, so this is scalar code.

from libc.math cimport M_PI, NAN, copysign, fabs, sqrt

from engine.block cimport Block, pair_at, put_pair
from geodesics.integrals cimport (
    POLE_COSINE, End, Geodesics, cos2_alpha0, eta_along, mean_along, reduced_excess, small_angle,
    turned,
)
from geodesics.pairs cimport (
    ALPHA1, ALPHA2, ARC, BETA1, BETA2, LAMBDA, RISE, SIGMA, W1, W_RISE, scaled,
)
from maths.elementary cimport Pair, atan2, larger, smaller

cdef extern from * nogil:
    const double ON_EQUATOR "1e-25"  # the sine of a latitude
    const double EPSILON "2.220446049250313e-16"

cdef enum:
    MAX_ASTROID_ROUNDS = 60
    MAX_ROUNDS = 200


cdef struct Canonical:
    # A pair, swapped and mirrored so that beta1 <= -|beta2| and lambda > 0 (44).
    Pair beta1, beta2, lam
    double w1, w_rise
    double rise  # sin(beta1 + beta2)
    double gap  # cos^2(beta2) - cos^2(beta1)


cdef struct Shot:
    # The geodesic that leaves at alpha1, up to where it crosses beta2 northwards.
    Pair alpha1, alpha2, sigma
    double arc
    double miss  # how far east of end 2 that is, in radians of longitude
    double slope  # of the miss against alpha1


cdef inline Pair normalised(double sine, double cosine) noexcept nogil:
    return scaled(Pair(sine, cosine), 1.0 / sqrt(sine * sine + cosine * cosine))


cdef inline Shot shoot(const Geodesics* k, const Canonical* p, Pair alpha1) noexcept nogil:
    cdef Shot shot
    cdef double sin0 = alpha1.sin * p.beta1.cos
    # Due east from the equator, no crossing can be told from another.
    cdef End one = End(p.beta1.sin, alpha1.cos * p.beta1.cos if alpha1.cos else -POLE_COSINE)
    cdef End two = End(p.beta2.sin, sqrt(one.climb * one.climb + p.gap))  # (45)
    cdef double cos2 = cos2_alpha0(one), per_cos2 = 1.0 / cos2
    cdef double ahead = one.climb * two.height, behind = one.height * two.climb
    cdef double climbs = one.climb * two.climb * per_cos2
    cdef double heights = one.height * two.height * per_cos2
    shot.alpha1, shot.alpha2 = alpha1, scaled(Pair(sin0, two.climb), 1.0 / p.beta2.cos)
    # Two forms of one value, of which the first does not cancel near half a turn.
    if ahead < 0.0 and behind < 0.0:
        shot.sigma = Pair(-p.gap / (ahead + behind), climbs + heights)
    else:
        shot.sigma = Pair((ahead - behind) * per_cos2, climbs + heights)
    shot.arc = atan2(shot.sigma.sin, shot.sigma.cos, &k.radians)

    cdef Pair omega = Pair(sin0 * shot.sigma.sin, climbs + sin0 * sin0 * heights)
    cdef double beyond = atan2(
        omega.sin * p.lam.cos - omega.cos * p.lam.sin,
        omega.cos * p.lam.cos + omega.sin * p.lam.sin,
        &k.radians,
    )
    shot.miss = beyond - eta_along(k, sin0, one, two, shot.arc)
    cdef double excess = reduced_excess(k, one, two, shot.arc, p.w_rise)
    shot.slope = (1.0 - k.f) * (p.w1 * shot.sigma.sin + excess * per_cos2) / two.climb  # (46)
    return shot


cdef inline double astroid(double x, double y) noexcept nogil:
    # The root of (x / (1 + mu))^2 + (y / mu)^2 = 1 (55), roughly, for x >= 0 and y > 0.
    # Newton's method climbs to it from below.
    cdef double mu = larger(y, x - 1.0), east, south, size2, step
    for _ in range(MAX_ASTROID_ROUNDS):
        east, south = x / (1.0 + mu), y / mu
        size2 = east * east + south * south
        step = (sqrt(size2) - 1.0) * size2 / (east * east / (1.0 + mu) + south * south / mu)
        mu += step
        if step < 0.01 * mu:
            break
    return mu


cdef inline Pair first_azimuth(
    const Geodesics* k, const Canonical* p, double shortfall
) noexcept nogil:
    # `shortfall` is pi - lambda. x and y are those of (53), without their signs.
    cdef double mean = 1.0 + mean_along(&k.longitude, p.beta1.sin * p.beta1.sin)
    cdef double reach = k.f * M_PI * p.beta1.cos * mean
    cdef double x = shortfall / reach, y = fabs(p.rise) / (reach * p.beta1.cos)
    if y < EPSILON * EPSILON and x <= 1.0:  # (57)
        return Pair(x, -sqrt(1.0 - x * x))
    cdef double mu = astroid(x, y)
    # Going through omega, this also holds where mu is large, and beside the equator.
    cdef Pair omega = turned(Pair(0.0, -1.0), small_angle(-shortfall * mu / (1.0 + mu)))
    cdef double versine = omega.sin * omega.sin / (1.0 - omega.cos)
    return normalised(p.beta2.cos * omega.sin, p.rise - p.beta1.sin * p.beta2.cos * versine)


cdef inline bint precedes(Pair first, Pair second) noexcept nogil:
    return second.sin * first.cos > second.cos * first.sin


cdef inline Shot aim(const Geodesics* k, const Canonical* p) noexcept nogil:
    # Newton's method. The miss grows with alpha1, so bisection takes over where a step overshoots.
    cdef double shortfall = atan2(p.lam.sin, -p.lam.cos, &k.radians), step
    cdef Pair east = Pair(1.0, 0.0), low = Pair(0.0, 1.0), high = Pair(0.0, -1.0), alpha1
    cdef Shot shot
    cdef int count
    if p.beta1.sin == 0.0 and shortfall >= k.f * M_PI:
        step = (shortfall - k.f * M_PI) / (1.0 - k.f)
        return Shot(east, east, turned(high, small_angle(-step)), M_PI - step, 0.0, 0.0)
    alpha1 = first_azimuth(k, p, shortfall)
    for count in range(1, MAX_ROUNDS):
        shot = shoot(k, p, alpha1)
        # Rounding can keep the miss above one unit in the last place, so the tolerance grows.
        if fabs(shot.miss) <= smaller(count, 16.0) * EPSILON * shortfall:
            return shot
        if shot.miss > 0.0:
            high = alpha1
        else:
            low = alpha1
        step = -shot.miss / shot.slope
        alpha1 = normalised(alpha1.sin + step * alpha1.cos, alpha1.cos - step * alpha1.sin)
        if not (precedes(low, alpha1) and precedes(alpha1, high)):
            alpha1 = normalised(low.sin + high.sin, low.cos + high.cos)
    shot.arc = NAN
    return shot


cdef inline void solve_antipodal(Block* block, const Geodesics* k, Py_ssize_t i) noexcept nogil:
    cdef Canonical p
    p.beta1, p.beta2 = pair_at(block, BETA1, i), pair_at(block, BETA2, i)
    p.w1, p.w_rise = block.column[W1][i], block.column[W_RISE][i]
    p.lam, p.rise = pair_at(block, LAMBDA, i), block.column[RISE][i]
    p.gap = p.rise * (p.beta1.sin * p.beta2.cos - p.beta1.cos * p.beta2.sin)
    cdef bint swapped = p.gap < 0.0
    if swapped:
        p.beta1, p.beta2 = p.beta2, p.beta1
        p.w1, p.w_rise = p.w1 + p.w_rise, -p.w_rise
    cdef double east = copysign(1.0, p.lam.sin), north = -copysign(1.0, p.beta1.sin)
    p.beta1.sin *= north
    p.beta2.sin *= north
    p.lam.sin, p.rise, p.gap = fabs(p.lam.sin), -fabs(p.rise), fabs(p.gap)
    if -p.beta1.sin < ON_EQUATOR:
        p.beta1.sin = p.beta2.sin = p.rise = p.gap = 0.0

    cdef Shot shot = aim(k, &p)
    if swapped:
        shot.alpha1, shot.alpha2, north = shot.alpha2, shot.alpha1, -north
    put_pair(block, ALPHA1, i, Pair(east * shot.alpha1.sin, north * shot.alpha1.cos))
    put_pair(block, ALPHA2, i, Pair(east * shot.alpha2.sin, north * shot.alpha2.cos))
    put_pair(block, SIGMA, i, shot.sigma)
    block.column[ARC][i] = shot.arc
