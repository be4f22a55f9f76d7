# Molodensky's datum shift, in full and abridged: EPSG methods 9604 and 9605 (Guidance Note 7-2).
# Angles are degrees, and lengths metres.
#
# N and M are the radii of curvature in the prime vertical and in the meridian. The translation is
# resolved to the north, east and up, and the change of ellipsoid adds to the first and the last.

from libc.math cimport NAN, fabs

from ecef.shape cimport Shape, prime_vertical, w_squared
from engine.block cimport LAT, LON, Block, H, bind, width
from maths.elementary cimport Pair, Unit, sincos
from maths.vectors cimport Vector


cdef struct Molodensky:
    Shape shape
    Vector translation
    double f, da, df  # the flattening, and the changes in a and in f
    bint abridged
    Unit degrees


cdef inline void each_point(Block* block, Molodensky k, bint abridged) noexcept nogil:
    cdef double a = k.shape.a, ratio = k.shape.ratio
    cdef double flattened = a * k.df + k.f * k.da  # the change in a - b
    cdef double n, m, h, outward, north, east, up, moved
    cdef Pair lat, lon
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = sincos(block.column[LAT][i], &k.degrees)
        lon = sincos(block.column[LON][i], &k.degrees)
        n = prime_vertical(&k.shape, lat)
        m = n * k.shape.ratio2 / w_squared(&k.shape, lat)
        outward = k.translation.x * lon.cos + k.translation.y * lon.sin
        east = k.translation.y * lon.cos - k.translation.x * lon.sin
        north = k.translation.z * lat.cos - outward * lat.sin
        up = k.translation.z * lat.sin + outward * lat.cos
        if abridged:
            h = 0.0
            north += 2.0 * flattened * lat.sin * lat.cos
            up += flattened * lat.sin * lat.sin - k.da
        else:
            h = block.column[H][i]
            north += lat.sin * lat.cos * (
                n * (k.da * k.shape.e2 / a + k.df * ratio) + m * (k.df / ratio)
            )
            up += k.df * ratio * n * lat.sin * lat.sin - k.da * a / n
        east *= k.degrees.from_radians / ((n + h) * lat.cos)
        moved = block.column[LAT][i] + k.degrees.from_radians * north / (m + h)
        # The formulas fail at a pole, and cannot carry a point across one.
        block.column[LAT][i] = (moved if fabs(moved) <= 90.0 else NAN) + (east - east)
        block.column[LON][i] += east
        block.column[H][i] += up


cdef inline void shift(Block* block, const Molodensky* constants) noexcept nogil:
    if constants.abridged:
        each_point(block, constants[0], True)
    else:
        each_point(block, constants[0], False)


cdef inline dict kernels(Molodensky k):
    return {"shift": bind(shift, &k)}
