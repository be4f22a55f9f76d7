# Where a map lies in the plane, and where it ends.

from libc.math cimport NAN, fabs

from engine.block cimport EASTING, LAT, LON, NORTHING, Block
from maths.elementary cimport clamp


cdef struct Sheet:
    double false_easting, false_northing
    double reach  # degrees of longitude from the central meridian to the edge
    double slack  # metres: a point so little beyond an edge was rounded, and lies on it


cdef struct Point:
    double x, y  # metres from the origin


cdef inline Point point_at(const Block* block, const Sheet* k, Py_ssize_t i) noexcept nogil:
    return Point(
        block.column[EASTING][i] - k.false_easting, block.column[NORTHING][i] - k.false_northing
    )


cdef inline void put_point(Block* block, const Sheet* k, Py_ssize_t i, Point p) noexcept nogil:
    block.column[EASTING][i] = k.false_easting + p.x
    block.column[NORTHING][i] = k.false_northing + p.y


cdef inline void put_position(
    Block* block, const Sheet* k, Py_ssize_t i, double lat, double lon, double degree
) noexcept nogil:
    # `lat` is an angle or its sine. `degree` is the length of a degree of longitude on the map.
    block.column[LAT][i] = lat if (fabs(lon) - k.reach) * degree <= k.slack else NAN
    block.column[LON][i] = clamp(lon, k.reach)


cdef inline double up_to_pole(const Sheet* k, double lat, double degree) noexcept nogil:
    # `lat` is in degrees, each of which is `degree` long on the map.
    cdef double clamped = clamp(lat, 90.0)
    return clamped if (fabs(lat) - 90.0) * degree <= k.slack else NAN
