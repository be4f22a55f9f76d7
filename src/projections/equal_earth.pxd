# The Equal Earth projection (EPSG method 1078; Savric, Patterson and Jenny 2018).
# Latitudes are authalic sines and cosines, longitudes degrees from the central meridian.
# theta is the parametric latitude: sin(theta) = sin(60 degrees) sin(lat).

from libc.math cimport M_PI, sqrt

from engine.block cimport COSINE, LAT, LON, SCRATCH, Block, bind, pair_at, width
from maths.auxiliary cimport from_sine
from maths.conformal cimport Stretch, polynomial
from maths.elementary cimport Pair, Unit, atan2, clamp, sincos
from projections.sheet cimport Point, Sheet, point_at, put_point, put_position

cdef extern from * nogil:
    const double SIN_60 "0.8660254037844386"


cdef struct EqualEarth:
    Sheet sheet
    double radius  # authalic
    double a[4]  # the paper's A1 to A4
    Stretch guess  # theta / y, from y^2 on the unit sphere
    Unit radians


cdef inline double height(const EqualEarth* k, double theta) noexcept nogil:
    cdef double u = theta * theta
    return theta * (k.a[0] + u * (k.a[1] + u * u * (k.a[2] + u * k.a[3])))


cdef inline double slope(const EqualEarth* k, double theta) noexcept nogil:
    cdef double u = theta * theta
    return k.a[0] + u * (3.0 * k.a[1] + u * u * (7.0 * k.a[2] + u * (9.0 * k.a[3])))


cdef inline double degree_at(const EqualEarth* k, double theta, double cos_theta) noexcept nogil:
    # The length of a degree of longitude on the map.
    return k.radius * (M_PI / 180.0 / SIN_60) * cos_theta / slope(k, theta)


cdef inline void forward(Block* block, const EqualEarth* constants) noexcept nogil:
    cdef EqualEarth k = constants[0]
    cdef double* theta = block.column[SCRATCH]
    cdef double* cosine = block.column[SCRATCH + 1]
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        cosine[i] = sqrt(0.25 + 0.75 * lat.cos * lat.cos)
        theta[i] = atan2(SIN_60 * lat.sin, cosine[i], &k.radians)
    for i in range(width(block)):
        put_point(block, &k.sheet, i, Point(
            block.column[LON][i] * degree_at(&k, theta[i], cosine[i]),
            k.radius * height(&k, theta[i]),
        ))


cdef inline void inverse(Block* block, const EqualEarth* constants) noexcept nogil:
    cdef EqualEarth k = constants[0]
    cdef double* theta = block.column[SCRATCH]
    cdef double per_radius = 1.0 / k.radius, y, near, sine, degree
    cdef double slack = k.sheet.slack * per_radius * (0.5 / SIN_60) / slope(&k, M_PI / 3.0)
    cdef Pair pair, lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        # The poles lie at 1.317. One step of Newton's method takes the guess to rounding error.
        y = clamp(point_at(block, &k.sheet, i).y * per_radius, 1.32)
        near = y * polynomial(&k.guess, y * y)
        theta[i] = near + (y - height(&k, near)) / slope(&k, near)
    for i in range(width(block)):
        pair = sincos(theta[i], &k.radians)
        sine, degree = pair.sin * (1.0 / SIN_60), degree_at(&k, theta[i], pair.cos)
        lat = from_sine(sine, 1.0 - sine, slack)
        put_position(block, &k.sheet, i, lat.sin, point_at(block, &k.sheet, i).x / degree, degree)
        block.column[LAT + COSINE][i] = lat.cos


cdef inline dict kernels(EqualEarth k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
