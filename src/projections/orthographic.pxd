# The orthographic projection (EPSG methods 9840 and 1130): the ellipsoid seen from infinitely far
# along the normal at the origin. Longitudes count from the origin's meridian.
# Forward, both angles are true sines and cosines. Back, both are directions.

from libc.math cimport NAN, sqrt

from ecef.shape cimport Shape, prime_vertical
from engine.block cimport LAT, LON, Block, bind, pair_at, put_pair, width
from maths.elementary cimport Pair, larger
from projections.sheet cimport Point, Sheet, point_at, put_point


cdef struct Globe:
    Sheet sheet
    Shape shape
    Pair origin  # its latitude
    double middle  # how far north of the origin the ellipsoid's centre is seen
    Pair turn  # the azimuth of the map's y axis
    double scale


cdef inline void forward(Block* block, const Globe* constants) noexcept nogil:
    cdef Globe k = constants[0]
    cdef Pair turn = Pair(k.scale * k.turn.sin, k.scale * k.turn.cos)
    cdef double horizon = -k.sheet.slack / k.shape.a, radius, out, east, north
    cdef Pair lat, lon
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, lon = pair_at(block, LAT, i), pair_at(block, LON, i)
        radius, out = prime_vertical(&k.shape, lat), lat.cos * lon.cos
        radius = radius if k.origin.sin * lat.sin + k.origin.cos * out >= horizon else NAN
        east = radius * lat.cos * lon.sin
        north = k.middle + radius * (k.shape.ratio2 * k.origin.cos * lat.sin - k.origin.sin * out)
        put_point(block, &k.sheet, i, Point(
            east * turn.cos - north * turn.sin, east * turn.sin + north * turn.cos
        ))


cdef inline void inverse(Block* block, const Globe* constants) noexcept nogil:
    # Stretched along its axis, the ellipsoid is a sphere, seen from the latitude `view`. The map
    # is that of the sphere, with its northings times `size`. So nothing iterates.
    cdef Globe k = constants[0]
    cdef double size = sqrt(1.0 - k.shape.e2 * k.origin.cos * k.origin.cos)
    cdef Pair view = Pair(k.origin.sin / size, k.shape.ratio * k.origin.cos / size)
    cdef Pair turn = Pair(k.turn.sin / k.scale, k.turn.cos / k.scale)
    cdef double per_major = 1.0 / k.shape.a, per_minor = 1.0 / (k.shape.a * size)
    cdef double grazing = 2.0 * k.sheet.slack * per_major, east, north, up2, up, out
    cdef Point p
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        east = (p.x * turn.cos + p.y * turn.sin) * per_major
        north = (p.y * turn.cos - p.x * turn.sin - k.middle) * per_minor
        up2 = 1.0 - east * east - north * north
        up = sqrt(larger(0.0, up2))
        up = up if up2 >= -grazing else NAN
        out = view.cos * up - view.sin * north + 1e-150  # a pole has the origin's longitude
        put_pair(block, LAT, i, Pair(
            view.sin * up + view.cos * north, k.shape.ratio * sqrt(out * out + east * east)
        ))
        put_pair(block, LON, i, Pair(east, out))


cdef inline dict kernels(Globe k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
