# Geodetic coordinates to ECEF and back, straight from the caller's arrays into the caller's arrays.
#
# These conversions are so short that loading and storing a block would take a fifth of their time.
# Each function does the arithmetic of three steps on a mild ellipsoid, and gives the same bits.

from libc.float cimport DBL_MAX
from libc.math cimport fabs
from libc.stdint cimport uint64_t

from ecef.geocentric cimport cartesian, finish_series, start_series
from ecef.shape cimport Shape
from engine.block cimport LAT, LON, Block, cosines, pair_at, width
from engine.pipeline cimport Given, Step, Wanted
from engine.review cimport not_finite
from maths.angles cimport Angles
from maths.columns cimport take_atan2, take_sincos
from maths.elementary cimport bits, smaller
from maths.vectors cimport Vector


cdef inline double blanked(double value, double witness) noexcept nogil:
    # NaN without a sign if the witness is NaN, as the runner would store it.
    return smaller(value, DBL_MAX + fabs(witness))


cdef inline bint geodetic_to_ecef(
    const Step* steps, Block* block, Given lat, Given lon, Given h, Wanted x, Wanted y, Wanted z
) noexcept nogil:
    # The steps take each angle to its direction, and then the point to ECEF.
    cdef const Angles* of_lat = <const Angles*>steps[0].constants
    cdef const Angles* of_lon = <const Angles*>steps[1].constants
    cdef Shape k = (<const Shape*>steps[2].constants)[0]
    cdef double largest_lat = 0.25 * of_lat.turn, largest_lon = of_lon.largest
    cdef uint64_t signs = 0
    cdef Vector v
    cdef Py_ssize_t i
    take_sincos(block, lat, block.column[LAT], of_lat.origin, of_lat.unit)
    take_sincos(block, lon, block.column[LON], of_lon.origin, of_lon.unit)
    for i in range(width(block)):
        v = cartesian(&k, pair_at(block, LAT, i), pair_at(block, LON, i), h[i], True)
        # Within these limits no point fails, and x is NaN just if an input is missing.
        signs |= bits(largest_lat - fabs(lat[i])) | bits(largest_lon - fabs(lon[i]))
        signs |= bits(1e300 - fabs(h[i]))
        x[i], y[i], z[i] = blanked(v.x, v.x), blanked(v.y, v.x), blanked(v.z, v.x)
    return not signs >> 63


cdef inline bint ecef_to_geodetic(
    const Step* steps, Block* block, Given x, Given y, Given z, Wanted lat, Wanted lon, Wanted h
) noexcept nogil:
    # The steps take the point to two directions and a height, and then each direction to its angle.
    cdef Shape k = (<const Shape*>steps[0].constants)[0]
    cdef const Angles* of_lat = <const Angles*>steps[1].constants
    cdef const Angles* of_lon = <const Angles*>steps[2].constants
    cdef double* sine = block.column[LAT]
    cdef uint64_t gaps = 0
    cdef Py_ssize_t i
    if not start_series(block, k, x, y, z):
        return False
    finish_series(block, k, z, h, True)
    take_atan2(block, sine, cosines(sine), lat, of_lat.unit)
    take_atan2(block, y, x, lon, of_lon.unit)
    # Where the series holds no point fails, and the latitude's sine is NaN just if one is missing.
    for i in range(width(block)):
        gaps |= not_finite(sine[i])
    if gaps:
        for i in range(width(block)):
            lat[i], lon[i] = blanked(lat[i], sine[i]), blanked(lon[i], sine[i])
            h[i] = blanked(h[i], sine[i])
    return True
