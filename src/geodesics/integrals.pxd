# Geodesics on an ellipsoid, after C. F. F. Karney, "Algorithms for geodesics", Journal of Geodesy
# 87 (2013), 43-55. Equations go by his numbers, and all the files here use his notation:
#
#   a, b, f    the radii and the flattening; ep2 is the second eccentricity squared
#   beta       the reduced latitude: tan(beta) = (1 - f) tan(lat)
#   alpha      the azimuth; alpha0 is the one at the equator: sin(alpha0) = sin(alpha) cos(beta)
#   sigma      the arc on the auxiliary sphere, where a geodesic is a great circle
#   omega      the longitude on that sphere
#   lambda     the longitude on the ellipsoid
#   s, m, S    the distance, the reduced length, and the area between a geodesic and the equator
#
# The ends are 1 and 2. sigma, omega and lambda are counted from end 1 to end 2. We add
#
#   w          sqrt(1 + ep2 sin^2(beta)), which is ds / (b dsigma)
#   eta        omega - lambda
#
# Each of the paper's integrands depends on sin^2(beta) alone. So in place of its Fourier series,
# each is a polynomial in sin^2(beta), fitted to the ellipsoid at set-up, and the powers are
# integrated by parts. That takes no division, and has no special case on the equator. Up to a
# flattening of 1/50, the fits are within 2e-17 of the radius.

from maths.elementary cimport Pair, Unit, larger, square_root

cdef extern from * nogil:
    # The cosine of a pole's latitude. So a pole lies on its meridian, which gives azimuths a
    # meaning there. End 2 lies further out, so a line between poles follows the meridian of end 2.
    const double POLE_COSINE "1e-100"
    const double POLE_COSINE2 "1e-80"

cdef enum:
    TERMS = 7


cdef struct Series:
    double c[TERMS]  # of the rising powers of sin^2(beta)


cdef struct Geodesics:
    double b, f, ep2
    double c2  # the authalic radius squared (60)
    # The integrands. The first three start at the first power.
    Series distance  # w - 1 (7)
    Series longitude  # (2 - f) / (1 + (1 - f) w) - 1 (8)
    Series reduced  # w - 1 / w (40)
    Series area  # e^2 a^2 times the quotient in (61), halved
    Unit unit, radians  # `unit` is the caller's
    double turn


cdef struct End:
    # cos(alpha0) times the sine and the cosine of the arc from the equator.
    double height  # sin(beta)
    double climb  # cos(alpha) cos(beta)


cdef inline double cos2_alpha0(End end) noexcept nogil:
    return end.height * end.height + end.climb * end.climb


cdef inline double along(const Series* k, End one, End two, double sigma) noexcept nogil:
    # The integral over sigma of one of the first three series.
    cdef double cos2 = cos2_alpha0(one), power = sigma, total = 0.0
    cdef double edge1 = one.height * one.climb, edge2 = two.height * two.climb
    cdef int j
    for j in range(TERMS):
        power = cos2 * ((j + 0.5) / (j + 1.0)) * power - (edge2 - edge1) * (0.5 / (j + 1.0))
        total += k.c[j] * power
        edge1 *= one.height * one.height
        edge2 *= two.height * two.height
    return total


cdef inline double mean_along(const Series* k, double cos2) noexcept nogil:
    # Its mean over a whole circuit, for cos^2(alpha0).
    cdef double power = 1.0, total = 0.0
    cdef int j
    for j in range(TERMS):
        power *= cos2 * ((j + 0.5) / (j + 1.0))
        total += k.c[j] * power
    return total


cdef inline double eta_along(
    const Geodesics* k, double sin_alpha0, End one, End two, double sigma
) noexcept nogil:
    return k.f * sin_alpha0 * (sigma + along(&k.longitude, one, two, sigma))  # (8)


cdef inline double area_along(
    const Geodesics* k, double sin_alpha0, End one, End two
) noexcept nogil:
    # The ellipsoid's share of S: the second term of (59).
    cdef double cos2 = cos2_alpha0(one), edge1 = one.climb, edge2 = two.climb
    cdef double power = 0.0, total = 0.0
    cdef int j
    for j in range(TERMS):
        power = cos2 * (j / (j + 0.5)) * power + (edge2 - edge1) * (0.5 / (j + 0.5))
        total += k.area.c[j] * power
        edge1 *= one.height * one.height
        edge2 *= two.height * two.height
    return sin_alpha0 * total


cdef inline double reduced_excess(
    const Geodesics* k, End one, End two, double sigma, double w_rise
) noexcept nogil:
    # (38), as m / b = w1 sin(sigma) + this / cos^2(alpha0). `w_rise` is w2 - w1.
    return one.climb * (w_rise * two.height - two.climb * along(&k.reduced, one, two, sigma))


cdef struct Reduced:
    Pair beta
    double w  # which is also cos(beta) / cos(lat)


cdef inline Reduced reduced_latitude(const Geodesics* k, Pair lat, double pole) noexcept nogil:
    cdef double sine = (1.0 - k.f) * lat.sin
    cdef double w = square_root(sine * sine + lat.cos * lat.cos).inverse
    return Reduced(Pair(sine * w, larger(pole, lat.cos * w)), w)


cdef struct SmallAngle:
    double sin, versine  # the second is 1 - cos


cdef inline SmallAngle small_angle(double x) noexcept nogil:
    # For |x| <= pi / 50, the largest eta.
    cdef double u = x * x
    return SmallAngle(
        x - x * u * (1.0 / 6.0 - u * (1.0 / 120.0 - u * (1.0 / 5040.0 - u * (1.0 / 362880.0)))),
        u * (0.5 - u * (1.0 / 24.0 - u * (1.0 / 720.0 - u * (1.0 / 40320.0)))),
    )


cdef inline Pair turned(Pair angle, SmallAngle by) noexcept nogil:
    return Pair(
        angle.sin + (angle.cos * by.sin - angle.sin * by.versine),
        angle.cos - (angle.sin * by.sin + angle.cos * by.versine),
    )
