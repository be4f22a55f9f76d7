# The azimuthal equidistant projection (EPSG method 1125; Snyder, chapter 25). A point lies at the
# length and the azimuth of the shortest geodesic from the centre.
#
# On an ellipsoid, that takes the solvers of src/geodesics/, with angles in degrees. A sphere has a
# closed form, in directions. So has a map of a pole, where the geodesics are meridians.

from libc.math cimport M_PI, NAN, sqrt

cimport geodesics.direct as direct
cimport geodesics.pairs as pairs
from engine.block cimport (
    LAT, LON, SCRATCH, Block, BlockSpace, aligned, bind, copy_column, pair_at, put_pair, width,
)
from geodesics.integrals cimport POLE_COSINE, Geodesics, reduced_latitude
from geodesics.shortest cimport distance_at, solve_pairs
from maths.auxiliary cimport Meridian, rectifying_step
from maths.columns cimport Quadrants, find_angles, find_sincos, finish_sincos, put_quadrant
from maths.elementary cimport Pair, Root, Unit, choose, quadrant, smaller, square_root
from projections.sheet cimport Point, Sheet, point_at, put_point, up_to_pole

cdef extern from * nogil:
    # Added to a northing, it gives the centre an azimuth.
    const double NUDGE "1e-140"
    const double ROUNDING "1e-15"  # of the sine of an arc

cdef enum:
    ANGLE = SCRATCH  # its cosine takes the last scratch column
    RADIUS = SCRATCH + 1


cdef struct Equidistant:
    Sheet sheet
    Geodesics geodesics
    Meridian meridian
    double lat0
    Pair centre  # of lat0
    Unit degrees, radians


cdef inline Pair to_polar(Point p, double* radius) noexcept nogil:
    # Gives the azimuth.
    cdef double y = p.y + NUDGE
    cdef Root root = square_root(p.x * p.x + y * y)
    radius[0] = root.value
    return Pair(p.x * root.inverse, y * root.inverse)


cdef inline void forward(Block* block, const Equidistant* constants) noexcept nogil:
    cdef Geodesics k = constants.geodesics
    cdef Sheet sheet = constants.sheet
    cdef BlockSpace space
    cdef Block* lines = aligned(&space)
    cdef double lat0 = constants.lat0, distance
    cdef Pair azimuth
    cdef Py_ssize_t i
    lines.size = block.size
    for i in range(width(block)):
        lines.column[pairs.LAT1][i], lines.column[pairs.LON1][i] = lat0, 0.0
    copy_column(block, LAT, lines, pairs.LAT2)
    copy_column(block, LON, lines, pairs.LON2)
    solve_pairs(lines, &k)
    for i in range(width(block)):
        lines.column[pairs.SPARE][i] = distance_at(lines, &k, i)
    for i in range(width(block)):
        distance, azimuth = lines.column[pairs.SPARE][i], pair_at(lines, pairs.ALPHA1, i)
        put_point(block, &sheet, i, Point(distance * azimuth.sin, distance * azimuth.cos))


cdef inline void inverse(Block* block, const Equidistant* constants) noexcept nogil:
    cdef Geodesics k = constants.geodesics
    cdef Sheet sheet = constants.sheet
    cdef BlockSpace space
    cdef Block* lines = aligned(&space)
    cdef Pair centre = reduced_latitude(&k, constants.centre, POLE_COSINE).beta, azimuth
    cdef double* distance = lines.column[direct.DISTANCE]
    cdef double arc, beyond
    cdef Py_ssize_t i
    lines.size = block.size
    for i in range(width(block)):
        azimuth = to_polar(point_at(block, &sheet, i), &distance[i])
        put_pair(lines, direct.ALPHA1, i, azimuth)
        put_pair(lines, direct.BETA1, i, centre)
    direct.follow_lines(lines, &k)
    for i in range(width(block)):
        # A geodesic is the shortest for half a turn of the auxiliary sphere. There the map ends.
        arc = lines.column[direct.MEAN_ARC][i]
        beyond = choose(arc - 1.5 * M_PI, -lines.column[direct.SIGMA][i], 1.0)
        block.column[LON][i] = choose(sheet.slack - beyond * k.b, NAN, 0.0)
    direct.put_ends(lines, &k, block)
    for i in range(width(block)):
        block.column[LAT][i] += block.column[LON][i] - block.column[LON][i]


cdef inline void sphere_forward(Block* block, const Equidistant* constants) noexcept nogil:
    cdef Equidistant k = constants[0]
    cdef double out, sine, cosine, distance
    cdef Pair lat, lon, azimuth
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, lon = pair_at(block, LAT, i), pair_at(block, LON, i)
        out = lat.cos * lon.cos
        azimuth = to_polar(
            Point(lat.cos * lon.sin, k.centre.cos * lat.sin - k.centre.sin * out), &sine
        )
        cosine = k.centre.sin * lat.sin + k.centre.cos * out
        put_pair(block, LAT, i, azimuth)
        put_pair(block, ANGLE, i, Pair(sine if sine > -ROUNDING * cosine else NAN, cosine))
    find_angles(block, ANGLE, RADIUS, &k.radians)
    for i in range(width(block)):
        distance, azimuth = k.geodesics.b * block.column[RADIUS][i], pair_at(block, LAT, i)
        put_point(block, &k.sheet, i, Point(distance * azimuth.sin, distance * azimuth.cos))


cdef inline void sphere_inverse(Block* block, const Equidistant* constants) noexcept nogil:
    cdef Equidistant k = constants[0]
    cdef double rim = M_PI * k.geodesics.b + k.sheet.slack, per_radius = 1.0 / k.geodesics.b
    cdef double distance, arc, north, east, out
    cdef Quadrants arcs
    cdef Pair sigma, azimuth
    cdef Py_ssize_t i
    for i in range(width(block)):
        azimuth = to_polar(point_at(block, &k.sheet, i), &distance)
        arc = smaller(M_PI, distance * per_radius) if distance <= rim else NAN
        put_pair(block, LAT, i, azimuth)
        put_quadrant(&arcs, i, quadrant(arc, &k.radians))
    finish_sincos(block, &arcs, block.column[ANGLE])
    for i in range(width(block)):
        sigma, azimuth = pair_at(block, ANGLE, i), pair_at(block, LAT, i)
        north, east = sigma.sin * azimuth.cos, sigma.sin * azimuth.sin
        out = k.centre.cos * sigma.cos - k.centre.sin * north + POLE_COSINE
        put_pair(block, LON, i, Pair(east, out))
        put_pair(block, LAT, i, Pair(
            k.centre.sin * sigma.cos + k.centre.cos * north, sqrt(east * east + out * out)
        ))


cdef inline void polar_forward(Block* block, const Equidistant* constants) noexcept nogil:
    cdef Equidistant k = constants[0]
    cdef double north = k.centre.sin, step, distance
    cdef Pair lon
    cdef Py_ssize_t i
    find_sincos(block, LAT, ANGLE, &k.degrees)
    for i in range(width(block)):
        step = rectifying_step(&k.meridian.there, pair_at(block, ANGLE, i))
        distance = k.meridian.degree * (90.0 - north * (block.column[LAT][i] + step))
        lon = pair_at(block, LON, i)
        put_point(block, &k.sheet, i, Point(distance * lon.sin, -north * distance * lon.cos))


cdef inline void polar_inverse(Block* block, const Equidistant* constants) noexcept nogil:
    cdef Equidistant k = constants[0]
    cdef double north = k.centre.sin, degree = k.meridian.degree, distance
    cdef Point p
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        distance = sqrt(p.x * p.x + p.y * p.y)
        put_pair(block, LON, i, Pair(p.x, NUDGE - north * p.y))
        block.column[LAT][i] = north * up_to_pole(&k.sheet, 90.0 - distance / degree, degree)
    find_sincos(block, LAT, ANGLE, &k.degrees)
    for i in range(width(block)):
        block.column[LAT][i] += rectifying_step(&k.meridian.back, pair_at(block, ANGLE, i))


cdef inline dict kernels(Equidistant k):
    return {
        "forward": bind(forward, &k),
        "inverse": bind(inverse, &k),
        "sphere_forward": bind(sphere_forward, &k),
        "sphere_inverse": bind(sphere_inverse, &k),
        "polar_forward": bind(polar_forward, &k),
        "polar_inverse": bind(polar_inverse, &k),
    }
