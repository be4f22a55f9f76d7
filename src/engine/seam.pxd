# Fails the latitudes and longitudes that the stand-ins of pyproj must leave to it.
#
# PROJ refuses a longitude beyond a limit. And its pi is a little short, so it keeps -180° and +180°
# a nanometre apart, and likewise the meridians at a pole. Cartopy relies on that: it takes an edge
# whose ends coincide for a straight line, and loses the polygon.

from libc.math cimport NAN, fabs

from engine.block cimport Block, bind, width


cdef struct Seams:
    int lat, lon  # columns
    double pole, antimeridian, limit


cdef inline void fail(Block* block, const Seams* k) noexcept nogil:
    cdef const double* lat = block.column[k.lat]
    cdef double* lon = block.column[k.lon]
    cdef double pole = k.pole, antimeridian = k.antimeridian, limit = k.limit, size
    cdef Py_ssize_t i
    for i in range(width(block)):
        size = fabs(lon[i])
        lon[i] = NAN if (fabs(lat[i]) == pole) | (size == antimeridian) | (size > limit) else lon[i]


cdef inline dict kernels(Seams k):
    return {"fail": bind(fail, &k)}
