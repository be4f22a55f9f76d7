# The rigorous Swiss projection: from the Gaussian sphere by an oblique Mercator projection.
# Symbols are swisstopo's. Latitudes are conformal directions, longitudes degrees from the origin.

from libc.math cimport M_PI, NAN, fabs, sqrt

from engine.block cimport EASTING, H, LAT, LON, NORTHING, X, Block, bind, pair_at, put_pair, width
from maths.columns cimport take_atan2
from maths.conformal cimport from_isometric, isometric
from maths.elementary cimport Pair, Unit, atan2
from maths.vectors cimport Vector, get
from projections.gauss cimport (
    LENGTH, TURNED, backwards, tilted_pole_margin, turn_sphere, turned_isometric,
)
from projections.sheet cimport Point, Sheet, point_at, put_point


cdef struct Swiss:
    Sheet sheet
    double alpha, K, R
    Pair b0
    Unit degrees, radians


cdef inline void to_oblique(Block* block, const Swiss* k) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        block.column[LAT][i] = k.alpha * isometric(pair_at(block, LAT, i)) + k.K
        block.column[LON][i] *= k.alpha
    turn_sphere(block, block.column[LAT], block.column[LON], &k.degrees, k.b0)


cdef inline void forward(Block* block, const Swiss* constants) noexcept nogil:
    cdef Swiss k = constants[0]
    cdef double* arc = block.column[EASTING]
    cdef double psi, along
    cdef Py_ssize_t i
    to_oblique(block, &k)
    for i in range(width(block)):
        block.column[NORTHING][i] = turned_isometric(block, i)
    take_atan2(block, block.column[TURNED + 1], block.column[TURNED], arc, k.radians)
    for i in range(width(block)):
        psi, along = block.column[NORTHING][i], k.R * arc[i]
        along = NAN if tilted_pole_margin(psi) < 0.0 else along
        put_point(block, &k.sheet, i, Point(along, k.R * psi))


cdef inline void inverse(Block* block, const Swiss* constants) noexcept nogil:
    cdef Swiss k = constants[0]
    cdef double* easting = block.column[EASTING]
    cdef double* northing = block.column[NORTHING]
    cdef double per_R = 1.0 / k.R, per_alpha = 1.0 / k.alpha, end = M_PI * k.R + k.sheet.slack
    cdef Point p
    cdef Vector v
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        easting[i] = (p.x if fabs(p.x) <= end else NAN) * per_R
        # The poles of the central line have no image, so nothing comes back to them.
        northing[i] = NAN if tilted_pole_margin(p.y * per_R) < 0.0 else p.y * per_R
    turn_sphere(block, northing, easting, &k.radians, backwards(k.b0))
    for i in range(width(block)):
        v = get(block, TURNED, i)
        block.column[LON][i] = atan2(v.y, v.x + 1e-300, &k.degrees) * per_alpha
    for i in range(width(block)):
        block.column[LAT][i] = (turned_isometric(block, i) - k.K) * per_alpha
    for i in range(width(block)):
        put_pair(block, LAT, i, from_isometric(block.column[LAT][i]))


cdef inline void factors(Block* block, const Swiss* constants) noexcept nogil:
    # Column H holds N. Leaves the convergence as a direction, and the scale in column H.
    cdef Swiss k = constants[0]
    cdef double* scale = block.column[H]
    cdef double parallel
    cdef Vector v
    cdef Py_ssize_t i
    for i in range(width(block)):
        scale[i] = k.alpha * k.R / (scale[i] * pair_at(block, LAT, i).cos)
    to_oblique(block, &k)
    for i in range(width(block)):
        v = get(block, TURNED, i)
        parallel = v.x * v.x + v.y * v.y
        scale[i] /= sqrt(parallel)
        # The bearing of the true pole, seen in the oblique axes.
        put_pair(block, X, i, Pair(
            k.b0.sin * v.y * block.column[LENGTH][i], k.b0.cos * parallel - k.b0.sin * v.x * v.z
        ))


cdef inline dict kernels(Swiss k):
    return {
        "forward": bind(forward, &k),
        "inverse": bind(inverse, &k),
        "factors": bind(factors, &k),
    }
