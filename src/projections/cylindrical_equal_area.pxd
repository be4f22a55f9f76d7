# The Lambert cylindrical equal-area projection (EPSG methods 9835 and 9834; Snyder, chapter 10).
# Latitudes are authalic sines and cosines, longitudes degrees from the central meridian.

from engine.block cimport COSINE, LAT, LON, Block, bind, width
from maths.auxiliary cimport from_sine
from maths.elementary cimport Pair
from projections.sheet cimport Point, Sheet, point_at, put_point, put_position


cdef struct EqualAreaCylinder:
    Sheet sheet
    double degree  # of longitude, in metres
    double top  # how far the poles lie from the equator


cdef inline void forward(Block* block, const EqualAreaCylinder* constants) noexcept nogil:
    cdef EqualAreaCylinder k = constants[0]
    cdef Py_ssize_t i
    for i in range(width(block)):
        put_point(
            block, &k.sheet, i, Point(k.degree * block.column[LON][i], k.top * block.column[LAT][i])
        )


cdef inline void inverse(Block* block, const EqualAreaCylinder* constants) noexcept nogil:
    cdef EqualAreaCylinder k = constants[0]
    cdef double per_top = 1.0 / k.top, sine
    cdef Point p
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        sine = p.y * per_top
        lat = from_sine(sine, 1.0 - sine, k.sheet.slack * per_top)
        put_position(block, &k.sheet, i, lat.sin, p.x / k.degree, k.degree)
        block.column[LAT + COSINE][i] = lat.cos


cdef inline dict kernels(EqualAreaCylinder k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
