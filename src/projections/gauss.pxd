# Gauss's conformal sphere, seen from a tilted pole: the first half of every oblique projection.
# Latitudes are isometric and longitudes degrees, on the ellipsoid and about the tilted pole alike.

from libc.math cimport copysign, fabs

from engine.block cimport LAT, LON, SCRATCH, Block, cosines, width
from maths.columns cimport take_sincos
from maths.conformal cimport POLE_PSI
from maths.elementary cimport (
    Hyperbolic, Pair, Unit, atan2, clamp, hyperbolic, larger, log_ratio, wrap,
)
from maths.vectors cimport Vector, get, put

cdef enum:
    # A point of the sphere as (cos l, sin l, tan b), turned to the new axes, and its length.
    TURNED = SCRATCH
    LENGTH = SCRATCH + 3


cdef struct Gauss:
    double alpha, K  # on the sphere, longitude is alpha lon and psi is alpha psi + K
    Pair tilt  # the latitude at which the oblique equator has its vertex
    double vertex  # the longitude of that point, the same about either pole
    Unit degrees


cdef inline Vector tilted(Vector v, Pair tilt) noexcept nogil:
    return Vector(tilt.cos * v.x + tilt.sin * v.z, v.y, tilt.cos * v.z - tilt.sin * v.x)


cdef inline Pair backwards(Pair tilt) noexcept nogil:
    return Pair(-tilt.sin, tilt.cos)


cdef inline void turn_sphere(
    Block* block, const double* psi, double* angle, const Unit* unit, Pair tilt
) noexcept nogil:
    # From Mercator coordinates about one pole to a vector about another. Uses up the angles.
    cdef Hyperbolic b
    cdef Py_ssize_t i
    take_sincos(block, angle, angle, 0.0, unit[0])
    for i in range(width(block)):
        b = hyperbolic(psi[i])
        put(block, TURNED, i, tilted(Vector(cosines(angle)[i], angle[i], b.sinh), tilt))
        block.column[LENGTH][i] = b.cosh


cdef inline double turned_isometric(const Block* block, Py_ssize_t i) noexcept nogil:
    cdef Vector v = get(block, TURNED, i)
    cdef double above = block.column[LENGTH][i] + fabs(v.z)
    # Half the logarithm of a squared ratio needs no root.
    cdef double below2 = larger(1e-200 * above * above, v.x * v.x + v.y * v.y)
    return copysign(0.5 * log_ratio(above * above, below2), v.z)


cdef inline double tilted_pole_margin(double psi) noexcept nogil:
    # Negative within 8 nm of the tilted pole, which the turn's rounding may miss by that much.
    return 35.0 - fabs(psi)


cdef inline double turned_longitude(const Block* block, Py_ssize_t i, Gauss* k) noexcept nogil:
    cdef Vector v = get(block, TURNED, i)
    return wrap(atan2(v.y, v.x + 1e-300, &k.degrees) + k.vertex, 360.0)  # finite at a pole


cdef inline void onto_sphere(Block* block, Gauss* k) noexcept nogil:
    # From the ellipsoid to a vector about the tilted pole.
    cdef Py_ssize_t i
    for i in range(width(block)):
        block.column[LAT][i] = k.alpha * block.column[LAT][i] + k.K
        block.column[LON][i] = k.alpha * block.column[LON][i] - k.vertex
    turn_sphere(block, block.column[LAT], block.column[LON], &k.degrees, k.tilt)


cdef inline void off_sphere(Block* block, Gauss* k) noexcept nogil:
    # From a vector about the true pole to the ellipsoid.
    cdef double per_alpha = 1.0 / k.alpha
    cdef Py_ssize_t i
    for i in range(width(block)):
        block.column[LON][i] = turned_longitude(block, i, k) * per_alpha
    for i in range(width(block)):
        block.column[LAT][i] = (turned_isometric(block, i) - k.K) * per_alpha


cdef inline void to_tilted(Block* block, Gauss* k) noexcept nogil:
    # From the ellipsoid to isometric latitude and longitude about the tilted pole.
    cdef double psi
    cdef Py_ssize_t i
    onto_sphere(block, k)
    for i in range(width(block)):
        block.column[LON][i] = turned_longitude(block, i, k)
    for i in range(width(block)):
        psi = turned_isometric(block, i)
        block.column[LAT][i] = copysign(POLE_PSI, psi) if tilted_pole_margin(psi) < 0.0 else psi


cdef inline void from_tilted(Block* block, Gauss* k) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        block.column[LAT][i] = clamp(block.column[LAT][i], POLE_PSI)
        block.column[LON][i] -= k.vertex
    turn_sphere(block, block.column[LAT], block.column[LON], &k.degrees, backwards(k.tilt))
    off_sphere(block, k)
