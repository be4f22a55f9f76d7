# The Guam projection (EPSG method 9831; Snyder, chapter 25), which is close to the azimuthal
# equidistant one near its origin:
#
#   x = nu cos(lat) lambda,    y = M(lat) - M(lat0) + x^2 tan(lat) / (2 nu)
#
# The inverse solves these very formulas. Angles are degrees, from the central meridian.

from libc.math cimport M_PI, NAN, fabs

from ecef.shape cimport Shape, prime_vertical
from engine.block cimport LAT, LON, SCRATCH, Block, bind, pair_at, width
from maths.auxiliary cimport Meridian, rectifying_step
from maths.columns cimport find_sincos
from maths.elementary cimport Pair, Unit, any_negative, choose, clamp, larger, settling, smaller
from projections.sheet cimport Point, Sheet, point_at, put_point, put_position

cdef extern from * nogil:
    const double LEAST_COSINE "1e-16"  # for the pole

cdef enum:
    MAX_ROUNDS = 12
    SINE = SCRATCH  # of the latitude; its cosine takes the last scratch column
    GOAL = SCRATCH + 1  # two columns
    SLACK = SCRATCH + 3  # negative until the point has settled
    HIGHEST = SCRATCH + 4  # no latitude beyond this has a parallel that reaches the point
    PARALLEL = SCRATCH + 5  # its radius


cdef struct Guam:
    Sheet sheet
    Shape shape
    Meridian meridian
    double mu0  # the rectifying latitude of the origin
    Unit degrees


cdef inline double meridian_arc(const Guam* k, double degrees, Pair lat) noexcept nogil:
    return k.meridian.degree * ((degrees - k.mu0) + rectifying_step(&k.meridian.there, lat))


cdef inline void forward(Block* block, const Guam* constants) noexcept nogil:
    cdef Guam k = constants[0]
    cdef double lam, x, y
    cdef Pair lat
    cdef Py_ssize_t i
    find_sincos(block, LAT, SINE, &k.degrees)
    for i in range(width(block)):
        lat, lam = pair_at(block, SINE, i), block.column[LON][i] * (M_PI / 180.0)
        x = prime_vertical(&k.shape, lat) * lat.cos * lam
        y = meridian_arc(&k, block.column[LAT][i], lat) + 0.5 * x * lam * lat.sin
        put_point(block, &k.sheet, i, Point(x, y))


cdef inline void first_guess(Block* block, const Guam* k) noexcept nogil:
    # The latitude for x = 0, which lies poleward of the answer.
    cdef double* lat = block.column[LAT]
    cdef double* highest = block.column[HIGHEST]
    cdef double longest_degree = (M_PI / 180.0) * k.shape.a / k.shape.ratio
    cdef double per_x = 1.0 / (longest_degree * k.sheet.reach * (M_PI / 180.0))
    cdef double per_y = 1.0 / k.meridian.degree
    cdef Point p
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        block.column[GOAL][i], block.column[GOAL + 1][i], block.column[SLACK][i] = p.x, p.y, -1.0
        highest[i] = larger(0.0, 90.0 - fabs(p.x) * per_x)
        lat[i] = clamp(k.mu0 + p.y * per_y, 90.0)
    find_sincos(block, LAT, SINE, &k.degrees)
    for i in range(width(block)):
        lat[i] += rectifying_step(&k.meridian.back, pair_at(block, SINE, i))
        lat[i] = clamp(lat[i], highest[i])


cdef inline void inverse(Block* block, const Guam* constants) noexcept nogil:
    # Newton's method on the latitude. For one x, y rises ever faster towards each pole, so the
    # steps never overshoot. A point that they never come near is not on the map.
    cdef Guam k = constants[0]
    cdef double* lat = block.column[LAT]
    cdef double* slack = block.column[SLACK]
    cdef double* parallel = block.column[PARALLEL]
    cdef double rho_per_nu3 = k.shape.ratio2 / (k.shape.a * k.shape.a)
    cdef double x, nu, rho, lam, miss, step, radius, tolerance, degree
    cdef Pair pair
    cdef Py_ssize_t i
    first_guess(block, &k)
    for _ in range(MAX_ROUNDS):
        find_sincos(block, LAT, SINE, &k.degrees)
        for i in range(width(block)):
            pair, x = pair_at(block, SINE, i), block.column[GOAL][i]
            nu = prime_vertical(&k.shape, pair)
            rho, radius = nu * nu * nu * rho_per_nu3, nu * larger(LEAST_COSINE, pair.cos)
            lam = x / radius
            miss = block.column[GOAL + 1][i] - meridian_arc(&k, lat[i], pair)
            miss -= 0.5 * x * lam * pair.sin
            step = miss / (
                rho + 0.5 * lam * lam * (nu * pair.cos * pair.cos + rho * pair.sin * pair.sin)
            )
            radius = larger(nu * LEAST_COSINE, radius - rho * pair.sin * step)
            # A settled point stays as it is, however long its neighbours take.
            parallel[i] = choose(slack[i], radius, parallel[i])
            step = choose(slack[i], step * (180.0 / M_PI), 0.0)
            lat[i] = clamp(lat[i] + step, block.column[HIGHEST][i])
            # The step leaves an error of about miss^2 / radius, which counts beside a pole.
            tolerance = smaller(1e-13 * k.shape.a, 1e-15 * k.shape.a + 1e-4 * radius)
            slack[i] = settling(choose(slack[i], tolerance - fabs(miss), slack[i]))
        if not any_negative(slack, width(block)):
            break
    for i in range(width(block)):
        degree = parallel[i] * (M_PI / 180.0)
        x = choose(k.sheet.slack + slack[i], NAN, block.column[GOAL][i])
        put_position(block, &k.sheet, i, lat[i], x / degree, degree)


cdef inline dict kernels(Guam k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
