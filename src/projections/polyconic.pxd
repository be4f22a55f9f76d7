# The American polyconic projection (EPSG method 9818; Snyder, chapter 18). Each parallel is an arc
# of true length and of radius N cot(lat), which crosses the central meridian at its true distance.
# Latitudes are degrees, longitudes degrees from the central meridian.

from libc.math cimport M_PI, NAN, copysign, fabs, sqrt

from ecef.shape cimport Shape, prime_vertical
from engine.block cimport LAT, LON, SCRATCH, Block, bind, pair_at, put_pair, width
from maths.auxiliary cimport Meridian, rectifying_step
from maths.elementary cimport Pair, Unit, atan2, clamp, larger, sincos
from projections.sheet cimport Point, Sheet, point_at, put_point, put_position

cdef enum:
    SINE = SCRATCH  # of the latitude, with its cosine
    PARALLEL = SCRATCH + 1  # its radius on the ellipsoid
    ARC = SCRATCH + 2  # from the equator along the meridian
    GUESS = SCRATCH + 3
    ROUNDS = 3  # of Halley's method: the first guess is within 3 degrees


cdef struct Polyconic:
    Sheet sheet  # its origin is on the equator
    Shape shape
    Meridian meridian
    Unit degrees


cdef inline void find_parallels(Block* block, const Polyconic* k, const double* lat) noexcept nogil:
    cdef Pair pair
    cdef Py_ssize_t i
    for i in range(width(block)):
        put_pair(block, SINE, i, sincos(lat[i], &k.degrees))
    for i in range(width(block)):
        pair = pair_at(block, SINE, i)
        block.column[PARALLEL][i] = prime_vertical(&k.shape, pair) * pair.cos
        block.column[ARC][i] = k.meridian.degree * (
            lat[i] + rectifying_step(&k.meridian.there, pair)
        )


cdef inline double off_zero(double sine) noexcept nogil:
    # The equator is the limit of its neighbours, and needs no formula of its own.
    return copysign(larger(1e-20, fabs(sine)), sine)


cdef inline void forward(Block* block, const Polyconic* constants) noexcept nogil:
    cdef Polyconic k = constants[0]
    cdef double sine, ratio, chord
    cdef Pair half
    cdef Py_ssize_t i
    find_parallels(block, &k, block.column[LAT])
    for i in range(width(block)):
        sine = block.column[SINE][i]
        half = sincos(0.5 * block.column[LON][i] * off_zero(sine), &k.degrees)  # of the arc
        ratio = half.sin / off_zero(sine)
        chord = 2.0 * block.column[PARALLEL][i] * ratio
        put_point(block, &k.sheet, i, Point(
            chord * half.cos, block.column[ARC][i] + chord * (ratio * sine)
        ))


cdef inline double first_guess(Point p, double pole) noexcept nogil:
    # The parallels are close to the circles of Apollonius about the two poles.
    cdef double to_north = sqrt(p.x * p.x + (p.y - pole) * (p.y - pole))
    cdef double to_south = sqrt(p.x * p.x + (p.y + pole) * (p.y + pole))
    return clamp(360.0 * pole * p.y / ((to_north + to_south) * (to_north + to_south)), 90.0)


cdef inline double power(Point p, Pair lat, double parallel) noexcept nogil:
    # That of a point about a parallel's circle, times sin(lat). It is 0 on the circle, and grows
    # with the latitude. `p` counts from where the parallel crosses the central meridian.
    return lat.sin * (p.x * p.x + p.y * p.y) - 2.0 * p.y * parallel


cdef inline Point from_parallel(const Block* block, const Sheet* k, Py_ssize_t i) noexcept nogil:
    cdef Point p = point_at(block, k, i)
    return Point(p.x, p.y - block.column[ARC][i])


cdef inline double halley_step(const Shape* k, Point p, Pair lat, double parallel) noexcept nogil:
    # In radians, from lengths in equatorial radii. Series will do for the radii of curvature.
    cdef double u = k.e2 * lat.sin * lat.sin
    cdef double rho = k.ratio2 * (1.0 + u * (1.5 + u * (1.875 + u * (2.1875 + u * 2.4609375))))
    cdef double rho_n = k.ratio2 * (1.0 + u * (2.0 + u * (3.0 + u * (4.0 + u * 5.0))))
    cdef double total = p.x * p.x + p.y * p.y + 2.0 * rho_n
    cdef double miss = power(p, lat, parallel), slope = lat.cos * total
    cdef double bend = lat.cos * (4.0 * k.e2 * rho_n * lat.sin * lat.cos - p.y * rho)
    bend -= 0.5 * lat.sin * total
    return -miss * slope / (slope * slope - miss * bend + 1e-100)


cdef inline void inverse(Block* block, const Polyconic* constants) noexcept nogil:
    cdef Polyconic k = constants[0]
    cdef double* lat = block.column[GUESS]
    cdef double per_a = 1.0 / k.shape.a, parallel, sine, lon, tolerance
    cdef Point p
    cdef Pair pair
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat[i] = first_guess(point_at(block, &k.sheet, i), 90.0 * k.meridian.degree)
    for _ in range(ROUNDS):
        find_parallels(block, &k, lat)
        for i in range(width(block)):
            p, parallel = from_parallel(block, &k.sheet, i), block.column[PARALLEL][i]
            lat[i] = clamp(lat[i] + (180.0 / M_PI) * halley_step(
                &k.shape, Point(p.x * per_a, p.y * per_a), pair_at(block, SINE, i), parallel * per_a
            ), 90.0)
    find_parallels(block, &k, lat)
    for i in range(width(block)):
        p, pair = from_parallel(block, &k.sheet, i), pair_at(block, SINE, i)
        parallel, sine = block.column[PARALLEL][i], off_zero(pair.sin)
        lon = atan2(p.x * sine, parallel - p.y * sine + 1e-150, &k.degrees) / sine
        # A point that the steps have not reached is far off the map.
        tolerance = k.sheet.slack * (2.0 * parallel + k.sheet.slack)
        lon = lon if fabs(power(p, pair, parallel)) <= tolerance else NAN
        put_position(block, &k.sheet, i, lat[i], lon, parallel * (M_PI / 180.0))


cdef inline dict kernels(Polyconic k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
