# The Cassini-Soldner projection (EPSG methods 9806 and 9833; Snyder, chapter 13).
#
# On an ellipsoid, EPSG defines it by a series in the longitude, and the inverse solves that very
# series. Latitudes are degrees there, and longitudes degrees from the central meridian.
# On a sphere it has a closed form, which takes and gives directions.

from libc.math cimport M_PI, NAN, fabs, sqrt

from ecef.shape cimport Shape, prime_vertical, w_squared
from engine.block cimport LAT, LON, SCRATCH, Block, bind, pair_at, put_pair, width
from maths.auxiliary cimport Meridian, rectifying_step
from maths.elementary cimport (
    Pair, Unit, any_negative, atan2, choose, clamp, larger, settling, sincos, smaller,
)
from projections.sheet cimport Point, Sheet, point_at, put_point, up_to_pole

cdef enum:
    MAX_ROUNDS = 12
    REACH = 90  # degrees from the central meridian, beyond which the series means nothing
    SINE = SCRATCH  # of the latitude; its cosine takes the last scratch column
    GOAL = SCRATCH + 1  # two columns
    SLACK = SCRATCH + 3  # negative until the point has settled


cdef struct Cassini:
    Sheet sheet
    Shape shape
    Meridian meridian
    double mu0  # the rectifying latitude of the origin
    double hyperbolic  # 1 / (6 b^2) for the hyperbolic variant, or 0
    double top  # how far north and south of the origin the map goes
    Unit degrees


cdef struct Local:
    Point point
    Point per_north, per_east  # how it moves with a metre on the ground, nearly
    double rho, parallel  # the radii of the meridian and the parallel


cdef inline Local series(const Cassini* k, double degrees, Pair lat, double lon) noexcept nogil:
    # With p = T A^2 and q = A^2 in EPSG's symbols, no tangent is left to be infinite at a pole.
    cdef double nu = prime_vertical(&k.shape, lat), w2 = w_squared(&k.shape, lat)
    cdef double rho = nu * nu * nu * (k.shape.ratio2 / (k.shape.a * k.shape.a))
    cdef double lam = lon * (M_PI / 180.0), turn = lam * lat.sin, A = lam * lat.cos
    cdef double p = turn * turn, q = A * A, C = k.shape.ep2 * lat.cos * lat.cos
    cdef double x4 = (8.0 + 8.0 * C) * q - p, y4 = (5.0 + 6.0 * C) * q - p
    cdef double across = 1.0 - p * (1.0 / 6.0 + x4 * (1.0 / 120.0))
    cdef double along = 0.5 + y4 * (1.0 / 24.0)
    cdef double mu = (degrees - k.mu0) + rectifying_step(&k.meridian.there, lat)
    cdef double y = k.meridian.degree * mu + nu * turn * A * along
    # The hyperbolic variant takes off y^3 / (6 rho nu), which would fold the map at 1.41 radii.
    # So beyond one radius it goes on straight, to where `top` cuts it off.
    cdef double bend = smaller(1.0 / 6.0, y * y * (w2 * w2 * k.hyperbolic))
    cdef double flatter = 1.0 - 3.0 * bend if bend < 1.0 / 6.0 else 5.0 / 6.0
    cdef double ratio = 1.0 + C  # nu / rho
    return Local(
        Point(nu * A * across, y - y * bend),
        Point(
            -turn * (across + ratio * q * (1.0 / 3.0 + (x4 - 9.0 * p) * (1.0 / 60.0))),
            flatter * (1.0 + (ratio * q - p) * along - 0.5 * ratio * p * q),
        ),
        Point(1.0 - p * (0.5 + x4 * (1.0 / 24.0)), flatter * turn * (1.0 + y4 * (1.0 / 6.0))),
        rho,
        nu * lat.cos,
    )


cdef inline void find_sines(Block* block, const Cassini* k) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        put_pair(block, SINE, i, sincos(block.column[LAT][i], &k.degrees))


cdef inline void forward(Block* block, const Cassini* constants) noexcept nogil:
    cdef Cassini k = constants[0]
    cdef double lon
    cdef Point p
    cdef Py_ssize_t i
    find_sines(block, &k)
    for i in range(width(block)):
        lon = block.column[LON][i]
        lon = lon if fabs(lon) <= REACH else NAN
        p = series(&k, block.column[LAT][i], pair_at(block, SINE, i), lon).point
        put_point(block, &k.sheet, i, Point(p.x if fabs(p.y) <= k.top else NAN, p.y))


cdef inline void sphere_forward(Block* block, const Cassini* constants) noexcept nogil:
    cdef Cassini k = constants[0]
    cdef double out, east
    cdef Pair lat, lon
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, lon = pair_at(block, LAT, i), pair_at(block, LON, i)
        out, east = lat.cos * lon.cos + 1e-150, lat.cos * lon.sin
        block.column[LON][i] = atan2(lat.sin, out, &k.degrees) - k.mu0
        put_pair(block, LAT, i, Pair(east, sqrt(out * out + lat.sin * lat.sin)))
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        put_point(block, &k.sheet, i, Point(
            k.meridian.degree * atan2(lat.sin, lat.cos, &k.degrees),
            k.meridian.degree * block.column[LON][i],
        ))


cdef inline void unroll(Block* block, const Cassini* k, Py_ssize_t i, Point p) noexcept nogil:
    # From degrees across and along the central meridian of a sphere, to directions.
    cdef Pair across = sincos(p.x, &k.degrees), along = sincos(p.y, &k.degrees)
    cdef double out = across.cos * along.cos + 1e-150
    put_pair(block, LAT, i, Pair(across.cos * along.sin, sqrt(out * out + across.sin * across.sin)))
    put_pair(block, LON, i, Pair(across.sin, out))


cdef inline void sphere_inverse(Block* block, const Cassini* constants) noexcept nogil:
    cdef Cassini k = constants[0]
    cdef double degree = k.meridian.degree
    cdef Point p
    cdef Py_ssize_t i
    for i in range(width(block)):
        # The map ends a quarter turn to either side, and half a turn up and down.
        p = point_at(block, &k.sheet, i)
        p.x = up_to_pole(&k.sheet, p.x / degree, degree)
        p.y = 2.0 * up_to_pole(&k.sheet, 0.5 * (k.mu0 + p.y / degree), 2.0 * degree)
        unroll(block, &k, i, p)


cdef inline void first_guess(Block* block, const Cassini* k) noexcept nogil:
    # The sphere's closed form, with the rectifying latitude for the sphere's own.
    cdef double per_x = 180.0 / M_PI / k.shape.a, per_y = 1.0 / k.meridian.degree
    cdef Point p
    cdef Pair pair
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        block.column[GOAL][i], block.column[GOAL + 1][i], block.column[SLACK][i] = p.x, p.y, -1.0
        unroll(block, k, i, Point(clamp(p.x * per_x, 89.0), clamp(k.mu0 + p.y * per_y, 180.0)))
    for i in range(width(block)):
        pair = pair_at(block, LAT, i)
        block.column[LAT][i] = atan2(pair.sin, pair.cos, &k.degrees) + rectifying_step(
            &k.meridian.back, pair
        )
    for i in range(width(block)):
        pair = pair_at(block, LON, i)
        block.column[LON][i] = clamp(atan2(pair.sin, pair.cos, &k.degrees), REACH)


cdef inline void inverse(Block* block, const Cassini* constants) noexcept nogil:
    # Newton's method. A point that it never comes near is not on the map.
    cdef Cassini k = constants[0]
    cdef double* lat = block.column[LAT]
    cdef double* lon = block.column[LON]
    cdef double* slack = block.column[SLACK]
    cdef double tolerance = 1e-13 * k.shape.a, dx, dy, north, east, parallel, scale, miss
    cdef Local s
    cdef Py_ssize_t i
    first_guess(block, &k)
    for _ in range(MAX_ROUNDS):
        find_sines(block, &k)
        for i in range(width(block)):
            s = series(&k, lat[i], pair_at(block, SINE, i), lon[i])
            dx, dy = block.column[GOAL][i] - s.point.x, block.column[GOAL + 1][i] - s.point.y
            north = s.per_east.x * dy - s.per_east.y * dx
            east = s.per_north.y * dx - s.per_north.x * dy
            parallel = larger(tolerance, s.parallel)
            scale = (180.0 / M_PI) / (
                (s.per_east.x * s.per_north.y - s.per_east.y * s.per_north.x) * s.rho * parallel
            )
            # A settled point stays as it is, however long its neighbours take.
            lat[i] = clamp(choose(slack[i], lat[i] + north * parallel * scale, lat[i]), 90.0)
            lon[i] = clamp(choose(slack[i], lon[i] + east * s.rho * scale, lon[i]), REACH)
            miss = fabs(dx) + fabs(dy)
            slack[i] = settling(choose(slack[i], tolerance - miss, slack[i]))
        if not any_negative(slack, width(block)):
            break
    for i in range(width(block)):
        miss = larger(-slack[i], fabs(block.column[GOAL + 1][i]) - k.top)
        lat[i] *= 1.0 if miss <= k.sheet.slack else NAN  # Clang would branch around a store


cdef inline dict kernels(Cassini k):
    return {
        "forward": bind(forward, &k),
        "inverse": bind(inverse, &k),
        "sphere_forward": bind(sphere_forward, &k),
        "sphere_inverse": bind(sphere_inverse, &k),
    }
