# Spherical coordinates to Cartesian (IGN ALG0015) and back (ALG0016), and the rotation of a frame
# (ALG0014).

from libc.math cimport NAN

from engine.block cimport EXTRA, H, LAT, LON, X, Y, Block, Nothing, bind, pair_at, put_pair, width
from maths.elementary cimport Pair, hypot, safe_scale
from maths.vectors cimport Vector, get, put


cdef inline void to_cartesian(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Pair lat, lon
    cdef double r
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, lon, r = pair_at(block, LAT, i), pair_at(block, LON, i), block.column[H][i]
        r = r if r >= 0.0 else NAN
        put(block, X, i, Vector(r * lat.cos * lon.cos, r * lat.cos * lon.sin, r * lat.sin))


cdef inline Pair direction(double sine, double cosine) noexcept nogil:
    cdef double scale = safe_scale(sine, cosine)
    return Pair(sine * scale, cosine * scale + 1e-300)  # so that (0, 0) is the angle 0


cdef inline void from_cartesian(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Vector v
    cdef double p
    cdef Py_ssize_t i
    for i in range(width(block)):
        v = get(block, X, i)
        p = hypot(v.x, v.y)
        put_pair(block, LAT, i, direction(v.z, p))
        put_pair(block, LON, i, direction(v.y, v.x))
        block.column[H][i] = hypot(p, v.z)


cdef inline void rotate_frame(Block* block, const Nothing* _constants) noexcept nogil:
    # About z. The other two axes are the same with the columns taken in turn.
    cdef double* x = block.column[X]
    cdef double* y = block.column[Y]
    cdef Pair angle
    cdef Py_ssize_t i
    for i in range(width(block)):
        angle = pair_at(block, EXTRA, i)
        x[i], y[i] = x[i] * angle.cos + y[i] * angle.sin, y[i] * angle.cos - x[i] * angle.sin


cdef inline dict kernels(object _constants):
    cdef Nothing k = 0
    return {
        "to_cartesian": bind(to_cartesian, &k),
        "from_cartesian": bind(from_cartesian, &k),
        "rotate_frame": bind(rotate_frame, &k),
    }
