# The Mercator projection (EPSG methods 9804 and 9805), and Web Mercator (1024).
# Latitudes are isometric, longitudes degrees from the central meridian.

from libc.math cimport M_PI, NAN

from engine.block cimport LAT, LON, Block, bind, width
from maths.conformal cimport pole_margin
from projections.sheet cimport Point, Sheet, point_at, put_point, put_position


cdef struct Cylinder:
    Sheet sheet
    double radius


cdef inline void forward(Block* block, const Cylinder* constants) noexcept nogil:
    cdef Cylinder k = constants[0]
    cdef double psi, x
    cdef Py_ssize_t i
    for i in range(width(block)):
        psi, x = block.column[LAT][i], block.column[LON][i] * (k.radius * M_PI / 180.0)
        put_point(block, &k.sheet, i, Point(NAN if pole_margin(psi) < 0.0 else x, k.radius * psi))


cdef inline void inverse(Block* block, const Cylinder* constants) noexcept nogil:
    cdef Cylinder k = constants[0]
    cdef double degree = k.radius * M_PI / 180.0
    cdef Point p
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        put_position(block, &k.sheet, i, p.y / k.radius, p.x / degree, degree)


cdef inline dict kernels(Cylinder k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
