# The sinusoidal projection (Snyder, chapter 30): the central meridian and every parallel have
# their true length. Latitudes are degrees, longitudes degrees from the central meridian.

from libc.math cimport M_PI

from ecef.shape cimport Shape, prime_vertical
from engine.block cimport LAT, LON, SCRATCH, Block, bind, pair_at, put_pair, width
from maths.auxiliary cimport Meridian, rectifying_step
from maths.elementary cimport Pair, Unit, larger, sincos
from projections.sheet cimport Point, Sheet, point_at, put_point, put_position, up_to_pole


cdef struct Sinusoidal:
    Sheet sheet
    Shape shape
    Meridian meridian
    Unit degrees


cdef inline double parallel_degree(const Shape* k, Pair lat) noexcept nogil:
    # The length of a degree of longitude.
    return prime_vertical(k, lat) * (lat.cos * (M_PI / 180.0))


cdef inline void forward(Block* block, const Sinusoidal* constants) noexcept nogil:
    cdef Sinusoidal k = constants[0]
    cdef double mu
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        put_pair(block, SCRATCH, i, sincos(block.column[LAT][i], &k.degrees))
    for i in range(width(block)):
        lat = pair_at(block, SCRATCH, i)
        mu = block.column[LAT][i] + rectifying_step(&k.meridian.there, lat)
        put_point(block, &k.sheet, i, Point(
            block.column[LON][i] * parallel_degree(&k.shape, lat), k.meridian.degree * mu
        ))


cdef inline void inverse(Block* block, const Sinusoidal* constants) noexcept nogil:
    cdef Sinusoidal k = constants[0]
    cdef double* lat = block.column[SCRATCH]
    cdef double mu, degree
    cdef Py_ssize_t i
    for i in range(width(block)):
        mu = point_at(block, &k.sheet, i).y / k.meridian.degree
        mu = up_to_pole(&k.sheet, mu, k.meridian.degree)
        lat[i] = mu + rectifying_step(&k.meridian.back, sincos(mu, &k.degrees))
    for i in range(width(block)):
        degree = larger(1e-100, parallel_degree(&k.shape, sincos(lat[i], &k.degrees)))
        put_position(block, &k.sheet, i, lat[i], point_at(block, &k.sheet, i).x / degree, degree)


cdef inline dict kernels(Sinusoidal k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
