# Web Mercator (EPSG method 1024): the formulas of the sphere, given geodetic coordinates.
# Latitudes are directions, longitudes degrees.

from libc.math cimport M_PI, NAN, fabs

from ecef.shape cimport Shape
from engine.block cimport EASTING, LAT, LON, NORTHING, Block, bind, pair_at, put_pair, width
from maths.conformal cimport from_isometric, isometric, pole_margin
from maths.elementary cimport Pair


cdef inline void forward(Block* block, const Shape* constants) noexcept nogil:
    cdef double radius = constants.a
    cdef double easting
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, easting = pair_at(block, LAT, i), block.column[LON][i] * (radius * M_PI / 180.0)
        block.column[EASTING][i] = NAN if pole_margin(lat) < 0.0 else easting
        block.column[NORTHING][i] = radius * isometric(lat)


cdef inline void inverse(Block* block, const Shape* constants) noexcept nogil:
    cdef double radius = constants.a
    cdef double psi, lon
    cdef Py_ssize_t i
    for i in range(width(block)):
        psi = block.column[NORTHING][i] / radius
        lon = block.column[EASTING][i] / (radius * M_PI / 180.0)
        # Web maps repeat sideways, so a few turns are allowed; the next step wraps them.
        put_pair(block, LAT, i, from_isometric(psi if fabs(lon) <= 3600.0 else NAN))
        block.column[LON][i] = lon


cdef inline dict kernels(Shape k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
