# The Albers equal-area conic projection (EPSG method 9822; Snyder, chapter 14).
# Latitudes are authalic sines and cosines, longitudes degrees from the central meridian.
#
# The cone is mirrored to have its apex in the north. With w = 1 - sin(lat), a parallel has the
# radius rho = sqrt(pole_rho^2 + growth w). No radius is subtracted from another, so a cone that is
# nearly a cylinder loses no digits.

from libc.math cimport M_PI, fabs, sqrt

from engine.block cimport COSINE, LAT, LON, SCRATCH, Block, bind, pair_at, width
from maths.auxiliary cimport coversine, from_sine
from maths.columns cimport take_atan2
from maths.elementary cimport Pair, Quadrant, Unit, larger, quadrant, quadrant_pair, square_root
from projections.sheet cimport Point, Sheet, point_at, put_point, put_position


cdef struct EqualAreaCone:
    Sheet sheet
    double n  # positive
    double mirror  # -1 if the apex is in the south, or 1
    double growth
    double pole_rho, pole_y  # the north pole's radius, and how far it lies above the origin
    Unit degrees


cdef inline void forward(Block* block, const EqualAreaCone* constants) noexcept nogil:
    cdef EqualAreaCone k = constants[0]
    cdef double* rho = block.column[SCRATCH]
    cdef double* rise = block.column[SCRATCH + 1]  # of the parallel, on the central meridian
    cdef double w, chord
    cdef Pair lat, half
    cdef Quadrant q
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        w = coversine(Pair(k.mirror * lat.sin, lat.cos))
        rho[i] = square_root(k.pole_rho * k.pole_rho + k.growth * w).value
        rise[i] = k.pole_y - k.growth * w / (rho[i] + (k.pole_rho + 1e-300))
        q = quadrant(0.5 * k.n * block.column[LON][i], &k.degrees)
        block.column[LON][i], block.column[LON + COSINE][i] = q.x, q.shifted
    for i in range(width(block)):
        half = quadrant_pair(Quadrant(block.column[LON + COSINE][i], block.column[LON][i]))
        chord = 2.0 * rho[i] * half.sin
        put_point(
            block, &k.sheet, i, Point(chord * half.cos, k.mirror * (rise[i] + chord * half.sin))
        )


cdef inline void inverse(Block* block, const EqualAreaCone* constants) noexcept nogil:
    cdef EqualAreaCone k = constants[0]
    cdef double* sine = block.column[SCRATCH]
    cdef double* degree = block.column[SCRATCH + 1]
    cdef double* across = block.column[SCRATCH + 2]
    cdef double* along = block.column[SCRATCH + 3]
    cdef double* theta = block.column[SCRATCH + 4]
    cdef double per_growth = 1.0 / k.growth, per_n = 1.0 / k.n, w, below, down
    cdef double slack = 2.0 * k.sheet.slack * per_growth  # of w, for each metre of radius
    cdef double far_rho = sqrt(k.pole_rho * k.pole_rho + 2.0 * k.growth)
    cdef Point p
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        below = k.pole_y - k.mirror * p.y
        w = (p.x * p.x + below * (below + 2.0 * k.pole_rho)) * per_growth
        lat = from_sine(1.0 - w, w, slack * (k.pole_rho if w < 1.0 else far_rho))
        sine[i], block.column[LAT + COSINE][i] = k.mirror * lat.sin, lat.cos
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        down = k.pole_rho + (k.pole_y - k.mirror * p.y)
        degree[i] = larger(fabs(p.x), fabs(down)) * (k.n * M_PI / 180.0)  # roughly
        across[i], along[i] = p.x, down + 1e-300  # the angle is 0 at the apex
    take_atan2(block, across, along, theta, k.degrees)
    for i in range(width(block)):
        # The unrolled cone leaves a wedge of the plane uncovered.
        put_position(block, &k.sheet, i, sine[i], theta[i] * per_n, degree[i])


cdef inline dict kernels(EqualAreaCone k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
