# The Colombia Urban projection (EPSG method 1052).
# Latitudes are degrees, longitudes degrees from the central meridian. The inverse solves the
# forward formulas, which EPSG's own inverse does only to a millimetre or so.

from libc.math cimport sqrt

from ecef.shape cimport Shape, w_squared
from engine.block cimport LAT, LON, SCRATCH, Block, bind, width
from maths.elementary cimport Unit, clamp, sincos
from projections.sheet cimport Point, Sheet, point_at, put_point, put_position, up_to_pole
from projections.sinusoidal cimport parallel_degree


cdef struct Urban:
    Sheet sheet
    Shape shape
    double lat0
    double stretch  # of the eastings: EPSG's A
    double degree  # of latitude at the origin, in metres
    double bend  # of a parallel, in degrees for each square metre of easting
    double lift  # the plane's height over the meridian's radius at the equator
    Unit degrees


cdef inline double degree_north(const Urban* k, double lat) noexcept nogil:
    # The length of a degree on the plane, half way from the origin to this latitude.
    cdef double w2 = w_squared(&k.shape, sincos(0.5 * (lat + k.lat0), &k.degrees))
    return k.degree + k.degree * (k.lift * w2 * sqrt(w2))


cdef inline double degree_east(const Urban* k, double lat) noexcept nogil:
    return k.stretch * parallel_degree(&k.shape, sincos(lat, &k.degrees))


cdef inline void forward(Block* block, const Urban* constants) noexcept nogil:
    cdef Urban k = constants[0]
    cdef double* x = block.column[SCRATCH]
    cdef double lat, y
    cdef Py_ssize_t i
    for i in range(width(block)):
        x[i] = block.column[LON][i] * degree_east(&k, block.column[LAT][i])
    for i in range(width(block)):
        lat = block.column[LAT][i]
        y = degree_north(&k, lat) * ((lat - k.lat0) + k.bend * x[i] * x[i])
        put_point(block, &k.sheet, i, Point(x[i], y))


cdef inline void inverse(Block* block, const Urban* constants) noexcept nogil:
    cdef Urban k = constants[0]
    cdef double* lat = block.column[SCRATCH]
    cdef double on_map, degree
    cdef Point p
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat[i] = k.lat0
    for _ in range(4):  # each round gains four digits or more
        for i in range(width(block)):
            p = point_at(block, &k.sheet, i)
            lat[i] = clamp(k.lat0 + (p.y / degree_north(&k, lat[i]) - k.bend * p.x * p.x), 91.0)
    for i in range(width(block)):
        on_map = up_to_pole(&k.sheet, lat[i], k.degree)
        degree = degree_east(&k, on_map) + 1e-100
        put_position(block, &k.sheet, i, on_map, point_at(block, &k.sheet, i).x / degree, degree)


cdef inline dict kernels(Urban k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
