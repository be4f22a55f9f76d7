# UTM with a zone for each point: the steps around the transverse Mercator kernels.
# Angles are degrees. A zone is 1 to 60, and negative in the south.

from libc.math cimport NAN, fabs

from engine.block cimport EASTING, LAT, LON, NORTHING, Z, Block, Nothing, bind, width
from maths.elementary cimport ROUNDER, choose, wrap

cdef enum:
    ZONE = Z


cdef inline double floor_over(double value, double step) noexcept nogil:
    # floor(value / step). The product with the step is exact, so a border is never misjudged.
    cdef double nearest = (value * (1.0 / step) + ROUNDER) - ROUNDER
    return nearest - (1.0 if value < nearest * step else 0.0)


cdef inline double central_meridian(double zone) noexcept nogil:
    return 6.0 * fabs(zone) - 183.0


cdef inline double false_northing(double zone) noexcept nogil:
    return choose(zone, 1e7, 0.0)


cdef inline void find_zone(Block* block, const Nothing* _constants) noexcept nogil:
    # A border belongs to the zone east or north of it.
    cdef double lat, lon, zone, norway, svalbard
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, lon = block.column[LAT][i], block.column[LON][i]
        zone = floor_over(lon, 6.0) + 31.0
        zone += (60.0 if zone < 1.0 else 0.0) - (60.0 if zone > 60.0 else 0.0)
        norway = 32.0 if (lon >= 3.0) & (lon < 6.0) else zone
        svalbard = 31.0 + 2.0 * floor_over(floor_over(lon, 3.0) + 1.0, 4.0)
        zone = norway if (lat >= 56.0) & (lat < 64.0) else zone
        zone = svalbard if (lat >= 72.0) & (lon >= 0.0) & (lon < 42.0) else zone
        block.column[ZONE][i] = -zone if lat < 0.0 else zone
        block.column[LAT][i] = lat if (lat >= -80.0) & (lat <= 84.0) else NAN


cdef inline void check_zone(Block* block, const Nothing* _constants) noexcept nogil:
    cdef double size, first
    cdef Py_ssize_t i
    for i in range(width(block)):
        size, first = fabs(block.column[ZONE][i]), block.column[EASTING][i]
        first = first if (size + ROUNDER) - ROUNDER == size else NAN
        block.column[EASTING][i] = first if (size >= 1.0) & (size <= 60.0) else NAN


cdef inline void to_meridian(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        block.column[LON][i] -= central_meridian(block.column[ZONE][i])


cdef inline void from_meridian(Block* block, const Nothing* _constants) noexcept nogil:
    cdef double* lon = block.column[LON]
    cdef Py_ssize_t i
    for i in range(width(block)):
        lon[i] = wrap(lon[i] + central_meridian(block.column[ZONE][i]), 360.0)


cdef inline void add_false_northing(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        block.column[NORTHING][i] += false_northing(block.column[ZONE][i])


cdef inline void remove_false_northing(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        block.column[NORTHING][i] -= false_northing(block.column[ZONE][i])


cdef inline dict kernels(dict _constants):
    cdef Nothing k = 0
    return {
        "find_zone": bind(find_zone, &k),
        "check_zone": bind(check_zone, &k),
        "to_meridian": bind(to_meridian, &k),
        "from_meridian": bind(from_meridian, &k),
        "add_false_northing": bind(add_false_northing, &k),
        "remove_false_northing": bind(remove_false_northing, &k),
    }
