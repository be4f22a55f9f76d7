# The equidistant cylindrical projection of the sphere (EPSG method 1029; Snyder, chapter 12).
# Latitudes are degrees, longitudes degrees from the central meridian.

from engine.block cimport LAT, LON, Block, bind, width
from projections.sheet cimport Point, Sheet, point_at, put_point, put_position, up_to_pole


cdef struct Plate:
    Sheet sheet
    Point degree  # of longitude and of latitude, in metres
    double lat0


cdef inline void forward(Block* block, const Plate* constants) noexcept nogil:
    cdef Plate k = constants[0]
    cdef Py_ssize_t i
    for i in range(width(block)):
        put_point(block, &k.sheet, i, Point(
            k.degree.x * block.column[LON][i], k.degree.y * (block.column[LAT][i] - k.lat0)
        ))


cdef inline void inverse(Block* block, const Plate* constants) noexcept nogil:
    cdef Plate k = constants[0]
    cdef double lat
    cdef Point p
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        lat = up_to_pole(&k.sheet, k.lat0 + p.y / k.degree.y, k.degree.y)
        put_position(block, &k.sheet, i, lat, p.x / k.degree.x, k.degree.x)


cdef inline dict kernels(Plate k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
