# The Lambert conformal conic projection (EPSG methods 9801 and 9802).
# Latitudes are conformal directions, longitudes degrees from the central meridian.

from libc.math cimport INFINITY, NAN, copysign, fabs

from engine.block cimport (
    EASTING, H, LAT, LON, NORTHING, SCRATCH, X, Block, bind, pair_at, put_pair, width,
)
from maths.conformal cimport from_isometric, isometric, pole_margin
from maths.elementary cimport Pair, Unit, atan2, hyperbolic, larger, log_ratio, sincos


cdef struct Cone:
    double n  # negative for a cone that opens to the north, and then so is every radius
    double radius1, psi1  # map radius and isometric latitude of a standard parallel
    double apex_easting, apex_northing
    Unit degrees


cdef inline void find_radii(Block* block, const Cone* k) noexcept nogil:
    cdef double* radius = block.column[SCRATCH]
    cdef double at_pole, elsewhere
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        radius[i] = k.n * (k.psi1 - isometric(pair_at(block, LAT, i)))
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        at_pole = 0.0 if lat.sin * k.n > 0.0 else INFINITY
        elsewhere = k.radius1 * hyperbolic(radius[i]).exp
        radius[i] = at_pole if pole_margin(lat) < 0.0 else elsewhere


cdef inline void forward(Block* block, const Cone* constants) noexcept nogil:
    cdef Cone k = constants[0]
    cdef double* radius = block.column[SCRATCH]
    cdef Pair theta
    cdef Py_ssize_t i
    find_radii(block, &k)
    for i in range(width(block)):
        theta = sincos(k.n * block.column[LON][i], &k.degrees)
        block.column[EASTING][i] = k.apex_easting + radius[i] * theta.sin
        block.column[NORTHING][i] = k.apex_northing - radius[i] * theta.cos


cdef inline void inverse(Block* block, const Cone* constants) noexcept nogil:
    cdef Cone k = constants[0]
    cdef double* psi = block.column[SCRATCH]
    cdef double sign = copysign(1.0, k.n), per_n = 1.0 / k.n, radius2 = k.radius1 * k.radius1
    cdef double east, down
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        east = block.column[EASTING][i] - k.apex_easting
        down = k.apex_northing - block.column[NORTHING][i]
        psi[i] = k.psi1 - 0.5 * per_n * log_ratio(
            larger(1e-200, east * east + down * down), radius2
        )
    for i in range(width(block)):
        east = sign * (block.column[EASTING][i] - k.apex_easting)
        down = sign * (k.apex_northing - block.column[NORTHING][i])
        block.column[LON][i] = atan2(east, down + 1e-300, &k.degrees) * per_n  # 0 at the apex
    for i in range(width(block)):
        # The unrolled cone leaves a wedge of the plane uncovered.
        lat = from_isometric(psi[i])
        lat.sin = lat.sin if fabs(block.column[LON][i]) <= 180.0 + 1e-9 else NAN
        put_pair(block, LAT, i, lat)


cdef inline void factors(Block* block, const Cone* constants) noexcept nogil:
    # Column H holds N. Leaves the convergence as a direction, and the scale in column H.
    cdef Cone k = constants[0]
    cdef double* scale = block.column[H]
    cdef double theta
    cdef Pair lat
    cdef Py_ssize_t i
    find_radii(block, &k)
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        scale[i] = k.n * block.column[SCRATCH][i] / (scale[i] * lat.cos)
        theta = k.n * block.column[LON][i]
        put_pair(block, X, i, sincos(NAN if pole_margin(lat) < 0.0 else theta, &k.degrees))


cdef inline dict kernels(Cone k):
    return {
        "forward": bind(forward, &k),
        "inverse": bind(inverse, &k),
        "factors": bind(factors, &k),
    }
