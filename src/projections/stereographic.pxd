# The polar stereographic projection (EPSG methods 9810 and 9829).
# Forward, both angles are true sines and cosines, and the latitude is geodetic. Back, both are
# directions, and the latitude is conformal.

from libc.math cimport NAN, fabs, sqrt

from engine.block cimport LAT, LON, SCRATCH, Block, bind, pair_at, put_pair, width
from maths.conformal cimport Stretch, polynomial
from maths.elementary cimport Pair, clamp, hyperbolic
from projections.sheet cimport Point, Sheet, point_at, put_point


cdef struct Polar:
    Sheet sheet
    double pole  # 1 for the north, -1 for the south
    double equator  # its radius on the map
    Stretch shortfall  # e atanh(e sin(lat)) / sin(lat)


cdef inline void forward(Block* block, const Polar* constants) noexcept nogil:
    cdef Polar k = constants[0]
    cdef double* swelling = block.column[SCRATCH]
    cdef double s, above, below, radius
    cdef Pair lat, lon
    cdef Py_ssize_t i
    for i in range(width(block)):
        s = k.pole * block.column[LAT][i]
        swelling[i] = hyperbolic(s * polynomial(&k.shortfall, s * s)).exp
    for i in range(width(block)):
        lat, lon = pair_at(block, LAT, i), pair_at(block, LON, i)
        s = k.pole * lat.sin
        # The tangent of half the distance from the pole, in the form that does not cancel.
        above = 1.0 + fabs(s) if s < 0.0 else lat.cos
        below = lat.cos if s < 0.0 else 1.0 + fabs(s)
        radius = k.equator * swelling[i] * above / (NAN if below < 1e-16 else below)
        put_point(block, &k.sheet, i, Point(radius * lon.sin, -k.pole * radius * lon.cos))


cdef inline Point reduced(Point p, double per_radius) noexcept nogil:
    # Beyond the limit lies the antipode to within rounding, and fourth powers stay finite.
    return Point(clamp(p.x * per_radius, 1e30), clamp(p.y * per_radius, 1e30))


cdef inline void inverse(Block* block, const Polar* constants) noexcept nogil:
    cdef Polar k = constants[0]
    cdef double per_equator = 1.0 / k.equator, t2
    cdef Point t
    cdef Py_ssize_t i
    for i in range(width(block)):
        t = reduced(point_at(block, &k.sheet, i), per_equator)
        t2 = t.x * t.x + t.y * t.y
        put_pair(block, LAT, i, Pair(k.pole * (1.0 - t2), 2.0 * sqrt(t2)))
        put_pair(block, LON, i, Pair(t.x, 1e-100 - k.pole * t.y))  # 0 at the pole


cdef inline dict kernels(Polar k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
