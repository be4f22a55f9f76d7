# The Lambert conformal conic projection (EPSG methods 9801 and 9802).
# Latitudes are isometric, longitudes degrees from the central meridian.

from libc.math cimport INFINITY, M_PI, NAN, copysign, fabs

from engine.block cimport H, LAT, LON, SCRATCH, X, Block, bind, pair_at, put_pair, width
from maths.conformal cimport pole_margin
from maths.elementary cimport (
    Pair, Quadrant, Unit, atan2, hyperbolic, larger, log_ratio, quadrant, quadrant_pair, sincos,
)
from projections.sheet cimport Point, Sheet, point_at, put_point, put_position


cdef struct Cone:
    Sheet sheet  # its origin is the apex
    double n  # negative for a cone that opens to the north, and then so is every radius
    double radius1, psi1  # map radius and isometric latitude of a standard parallel
    Unit degrees


cdef inline void find_radii(Block* block, const Cone* k) noexcept nogil:
    cdef double* radius = block.column[SCRATCH]
    cdef double psi, at_pole, elsewhere
    cdef Py_ssize_t i
    for i in range(width(block)):
        psi = block.column[LAT][i]
        at_pole = 0.0 if psi * k.n > 0.0 else INFINITY
        elsewhere = k.radius1 * hyperbolic(k.n * (k.psi1 - psi)).exp
        radius[i] = at_pole if pole_margin(psi) < 0.0 else elsewhere


cdef inline void forward(Block* block, const Cone* constants) noexcept nogil:
    cdef Cone k = constants[0]
    cdef double* radius = block.column[SCRATCH]
    cdef Quadrant q
    cdef Pair theta
    cdef Py_ssize_t i
    for i in range(width(block)):
        q = quadrant(k.n * block.column[LON][i], &k.degrees)
        block.column[LON][i], block.column[SCRATCH + 1][i] = q.x, q.shifted
    find_radii(block, &k)
    for i in range(width(block)):
        theta = quadrant_pair(Quadrant(block.column[SCRATCH + 1][i], block.column[LON][i]))
        put_point(block, &k.sheet, i, Point(radius[i] * theta.sin, -radius[i] * theta.cos))


cdef inline void inverse(Block* block, const Cone* constants) noexcept nogil:
    cdef Cone k = constants[0]
    cdef double* psi = block.column[SCRATCH]
    cdef double sign = copysign(1.0, k.radius1), per_n = 1.0 / k.n, radius2 = k.radius1 * k.radius1
    cdef double lon, degree = fabs(k.n) * M_PI / 180.0
    cdef Point p
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        psi[i] = k.psi1 - 0.5 * per_n * log_ratio(larger(1e-200, p.x * p.x + p.y * p.y), radius2)
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        lon = atan2(sign * p.x, 1e-300 - sign * p.y, &k.degrees) * per_n  # 0 at the apex
        # The unrolled cone leaves a wedge uncovered. A rough radius will do to find its edge.
        put_position(block, &k.sheet, i, psi[i], lon, degree * larger(fabs(p.x), fabs(p.y)))


cdef inline void factors(Block* block, const Cone* constants) noexcept nogil:
    # Column H holds N, and the latitude has kept its cosine.
    # Leaves the convergence as a direction, and the scale in column H.
    cdef Cone k = constants[0]
    cdef double* scale = block.column[H]
    cdef double theta
    cdef Py_ssize_t i
    find_radii(block, &k)
    for i in range(width(block)):
        scale[i] = k.n * block.column[SCRATCH][i] / (scale[i] * pair_at(block, LAT, i).cos)
        theta = k.n * block.column[LON][i]
        theta = NAN if pole_margin(block.column[LAT][i]) < 0.0 else theta
        put_pair(block, X, i, sincos(theta, &k.degrees))


cdef inline dict kernels(Cone k):
    return {
        "forward": bind(forward, &k),
        "inverse": bind(inverse, &k),
        "factors": bind(factors, &k),
    }
