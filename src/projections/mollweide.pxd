# Mollweide's projection (Snyder, chapter 31). Latitudes are true sines and cosines, longitudes
# degrees from the central meridian.
#
# Snyder's theta solves 2 theta + sin(2 theta) = pi sin(lat). Near a pole that loses two thirds of
# the digits, so here t = pi/2 - |theta| solves 2 t - sin(2 t) = pi (1 - |sin(lat)|).

from libc.math cimport M_PI, M_PI_2, NAN, copysign, fabs, sqrt

from engine.block cimport COSINE, LAT, LON, SCRATCH, Block, bind, pair_at, put_pair, width
from maths.auxiliary cimport coversine
from maths.conformal cimport Stretch, polynomial
from maths.elementary cimport Pair, Unit, atan2, clamp, larger, smaller
from maths.polynomials cimport cos_tail, sin_tail
from projections.narrow cimport acute_sincos, rough_cube_root
from projections.sheet cimport Point, Sheet, point_at, put_point

cdef enum:
    THETA = SCRATCH  # as a sine and cosine
    ANGLE = SCRATCH + 1  # t, or theta
    CAP = SCRATCH + 2  # pi (1 - |sin(lat)|)


cdef struct Oval:
    Sheet sheet
    double pole  # its northing. The equator reaches twice as far
    Stretch guess  # t / s from s^2, where s^3 is 2 t - sin(2 t)
    Unit radians


cdef inline double segment(double t) noexcept nogil:
    # 2 t - sin(2 t), as a sum of positive terms in the half angle.
    cdef double half = 0.5 * t
    cdef double u = half * half
    cdef double shortfall = -half * u * sin_tail(u), versine = u * (0.5 - u * cos_tail(u))
    cdef double sine = half - shortfall
    return 4.0 * (shortfall + sine * (versine + 2.0 * sine * sine * (1.0 - versine)))


cdef inline void forward(Block* block, const Oval* constants) noexcept nogil:
    cdef Oval k = constants[0]
    cdef double* t = block.column[ANGLE]
    cdef double* cap = block.column[CAP]
    cdef double degree = k.pole / 90.0, root, per_sin, step, sine, cosine
    cdef Pair lat, near
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        cap[i] = M_PI * coversine(Pair(fabs(lat.sin), lat.cos))
        root = rough_cube_root(cap[i])
        t[i] = root * polynomial(&k.guess, root * root)
    for i in range(width(block)):
        # One step of the second order takes the guess to rounding error.
        near = acute_sincos(t[i])
        per_sin = 1.0 / (near.sin + 1e-100)
        step = 0.25 * (cap[i] - segment(t[i])) * per_sin * per_sin
        step -= step * step * near.cos * per_sin
        sine = near.sin + step * (near.cos - 0.5 * step * near.sin)
        cosine = near.cos - step * (near.sin + 0.5 * step * near.cos)
        # Theta is never farther from the equator than the latitude, so that stays exact.
        lat = pair_at(block, LAT, i)
        put_point(block, &k.sheet, i, Point(
            degree * block.column[LON][i] * sine,
            copysign(k.pole * smaller(fabs(lat.sin), fabs(cosine)), lat.sin),
        ))


cdef inline void inverse(Block* block, const Oval* constants) noexcept nogil:
    cdef Oval k = constants[0]
    cdef double* angle = block.column[ANGLE]
    cdef double degree = k.pole / 90.0, per_end = 1.0 / (degree * k.sheet.reach)
    cdef double outline = 1.0 + 2.0 * k.sheet.slack / k.pole, across, up, sine, cosine
    cdef Point p
    cdef Pair theta
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        across, up = p.x * per_end, p.y / k.pole
        sine = clamp(up, 1.0)
        sine = sine if across * across + up * up <= outline else NAN
        cosine = sqrt((1.0 - sine) * (1.0 + sine))
        put_pair(block, THETA, i, Pair(sine, cosine))
        block.column[LON][i] = clamp(p.x / (degree * cosine + 1e-100), k.sheet.reach)
    for i in range(width(block)):
        theta = pair_at(block, THETA, i)
        angle[i] = atan2(theta.sin, theta.cos, &k.radians)
    for i in range(width(block)):
        theta = pair_at(block, THETA, i)
        sine = (angle[i] + theta.sin * theta.cos) * (1.0 / M_PI_2)
        cosine = segment(larger(0.0, M_PI_2 - fabs(angle[i]))) * (1.0 / M_PI) * (1.0 + fabs(sine))
        block.column[LAT][i], block.column[LAT + COSINE][i] = sine, sqrt(cosine)


cdef inline dict kernels(Oval k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
