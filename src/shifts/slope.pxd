# Heights that differ by an inclined plane: EPSG method 1046, "Vertical Offset and Slope".
# Angles are degrees, with the longitude counted from the plane's origin. Heights are metres.

from engine.block cimport LAT, LON, Block, H, bind, width
from maths.elementary cimport Unit, sincos


cdef struct Slope:
    double offset, lat0
    double north, east  # the rise in a degree of arc, at the origin
    Unit degrees


cdef inline void add_height(Block* block, const Slope* constants) noexcept nogil:
    cdef Slope k = constants[0]
    cdef double lat, along
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = block.column[LAT][i]
        along = block.column[LON][i] * sincos(lat, &k.degrees).cos
        block.column[H][i] += k.offset + k.north * (lat - k.lat0) + k.east * along


cdef inline dict kernels(Slope k):
    return {"add_height": bind(add_height, &k)}
