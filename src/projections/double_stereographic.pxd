# The stereographic projection of a conformal sphere, from any point (EPSG method 9809).
# Latitudes are isometric, longitudes degrees from the central meridian.

from libc.math cimport NAN

from engine.block cimport Block, bind, width
from maths.vectors cimport Vector, dot, get, put
from projections.gauss cimport LENGTH, TURNED, Gauss, backwards, off_sphere, onto_sphere, tilted
from projections.sheet cimport Point, Sheet, point_at, put_point
from projections.stereographic cimport reduced


cdef struct Tangent:
    Sheet sheet
    Gauss sphere  # tilted so that the x axis passes through the origin
    double diameter


cdef inline void forward(Block* block, const Tangent* constants) noexcept nogil:
    cdef Tangent k = constants[0]
    cdef double length, distance2, factor
    cdef Vector chord
    cdef Py_ssize_t i
    onto_sphere(block, &k.sphere)
    for i in range(width(block)):
        # The chord from the antipode gives 1 + cos(c) without cancellation.
        chord, length = get(block, TURNED, i), block.column[LENGTH][i]
        chord.x += length
        distance2 = dot(chord, chord)
        factor = 2.0 * k.diameter * length / distance2
        factor = factor if distance2 > 1e-28 * length * length else NAN
        put_point(block, &k.sheet, i, Point(factor * chord.y, factor * chord.z))


cdef inline void inverse(Block* block, const Tangent* constants) noexcept nogil:
    cdef Tangent k = constants[0]
    cdef double per_diameter = 1.0 / k.diameter, t2
    cdef Point t
    cdef Py_ssize_t i
    for i in range(width(block)):
        t = reduced(point_at(block, &k.sheet, i), per_diameter)
        t2 = t.x * t.x + t.y * t.y
        t2 = t2 if t2 <= 4e28 else NAN  # the end of `forward`, whose chord is 2 / t
        put(block, TURNED, i, tilted(
            Vector(1.0 - t2, 2.0 * t.x, 2.0 * t.y), backwards(k.sphere.tilt)
        ))
        block.column[LENGTH][i] = 1.0 + t2
    off_sphere(block, &k.sphere)


cdef inline dict kernels(Tangent k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
