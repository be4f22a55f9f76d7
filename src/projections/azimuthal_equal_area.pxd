# The Lambert azimuthal equal-area projection (EPSG methods 9820 and 1027; Snyder, chapter 24).
# Latitudes are authalic sines and cosines, longitudes are from the central meridian. A point is
# a unit vector (east, north, up) in the frame of the map's centre, so every aspect is the same.

from libc.math cimport NAN, sqrt

from engine.block cimport COSINE, LAT, LON, Block, bind, pair_at, put_pair, width
from maths.elementary cimport Pair, smaller
from projections.sheet cimport Point, Sheet, point_at, put_point


cdef struct Azimuthal:
    Sheet sheet
    Pair centre  # its authalic latitude
    Point rim  # the half-axes of the ellipse that is the antipode: 2 R D and 2 R / D


cdef inline void forward(Block* block, const Azimuthal* constants) noexcept nogil:
    cdef Azimuthal k = constants[0]
    cdef double out, east, north, above, chord2, scale
    cdef Pair lat, lon
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, lon = pair_at(block, LAT, i), pair_at(block, LON, i)
        out, east = lat.cos * lon.cos, lat.cos * lon.sin
        north = k.centre.cos * lat.sin - k.centre.sin * out
        above = 1.0 + (k.centre.sin * lat.sin + k.centre.cos * out)
        # The chord from the antipode. Its square is 2 (1 + up), but this sum does not cancel.
        chord2 = east * east + north * north + above * above
        scale = 1.0 / sqrt(chord2 if chord2 > 1e-28 else NAN)
        put_point(block, &k.sheet, i, Point(k.rim.x * east * scale, k.rim.y * north * scale))


cdef inline void inverse(Block* block, const Azimuthal* constants) noexcept nogil:
    cdef Azimuthal k = constants[0]
    cdef double per_x = 1.0 / k.rim.x, per_y = 1.0 / k.rim.y
    cdef double limit = 1.0 + 2.0 * k.sheet.slack * per_x
    cdef double x, y, r2, chord, north, up
    cdef Point p
    cdef Pair lon
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        x, y = p.x * per_x, p.y * per_y
        r2 = x * x + y * y
        r2 = smaller(1.0, r2 if r2 <= limit else NAN)
        chord = 2.0 * sqrt(1.0 - r2)
        north, up = y * chord, 1.0 - 2.0 * r2
        block.column[LAT][i] = k.centre.sin * up + k.centre.cos * north
        # A pole has the central meridian's longitude.
        put_pair(block, LON, i, Pair(x * chord, k.centre.cos * up - k.centre.sin * north + 1e-150))
    for i in range(width(block)):
        lon = pair_at(block, LON, i)
        block.column[LAT + COSINE][i] = sqrt(lon.sin * lon.sin + lon.cos * lon.cos)


cdef inline dict kernels(Azimuthal k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
