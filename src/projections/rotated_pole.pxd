# Latitude and longitude about another pole (Snyder, equations 5-7 and 5-8b). The latitude is taken
# for that of a sphere. It comes and goes as a true sine and cosine. The longitude comes as one, and
# goes as a direction.

from libc.math cimport sqrt

from engine.block cimport LAT, LON, Block, bind, pair_at, put_pair, width
from maths.elementary cimport Pair
from maths.vectors cimport Vector
from projections.gauss cimport tilted


cdef struct Rotation:
    Pair tilt  # the latitude at which the new equator crosses longitude 0


cdef inline void rotate(Block* block, const Rotation* constants) noexcept nogil:
    cdef Pair tilt = constants.tilt
    cdef Pair lat, lon
    cdef Vector v
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, lon = pair_at(block, LAT, i), pair_at(block, LON, i)
        v = tilted(Vector(lat.cos * lon.cos, lat.cos * lon.sin, lat.sin), tilt)
        put_pair(block, LAT, i, Pair(v.z, sqrt(v.x * v.x + v.y * v.y)))
        put_pair(block, LON, i, Pair(v.y, v.x + 1e-150))  # finite at a pole


cdef inline dict kernels(Rotation k):
    return {"rotate": bind(rotate, &k)}
