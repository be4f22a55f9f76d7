# Laborde's projection for Madagascar (EPSG method 9813), in the form that PROJ computes: Gauss's
# sphere, a series for its transverse Mercator projection, and then a complex cubic.
# Latitudes are isometric, longitudes degrees from the central meridian. The inverse solves the
# forward formulas. Lengths are in radii of the sphere, as easting + i northing.

from libc.math cimport M_PI, M_PI_2, NAN, fabs

from engine.block cimport LAT, LON, SCRATCH, Block, bind, pair_at, put_pair, width
from maths.conformal cimport isometric_within
from maths.elementary cimport Hyperbolic, Pair, Unit, atan2, clamp, hyperbolic, larger, sincos
from projections.complexes cimport Complex, multiply_add, quotient, size2
from projections.sheet cimport Point, Sheet, point_at, put_point

cdef extern from * nogil:
    # Where the map ends: radians of longitude on the sphere, and radii from the origin.
    const double WIDEST "0.5"
    const double FARTHEST "0.5"

cdef enum:
    SINE = SCRATCH  # of the latitude on the sphere, with its cosine
    ANGLE = SCRATCH + 1  # that latitude, in radians
    ACROSS = SCRATCH + 2  # the point before the cubic
    ALONG = SCRATCH + 3
    ROUNDS = 4  # of Newton's method, on the series


cdef struct Laborde:
    Sheet sheet
    double alpha, K, radius  # of Gauss's sphere
    double lat0  # on the sphere, in radians
    Complex bend  # the cubic's coefficient
    Unit radians


cdef inline Complex transverse(double rise, Pair lat, double lon) noexcept nogil:
    # The series. `rise` is the latitude less the origin's.
    cdef double s2 = lat.sin * lat.sin, c2 = lat.cos * lat.cos, u = lon * lon
    cdef double fifth = (5.0 * c2 * c2 + s2 * (s2 - 18.0 * c2)) * (1.0 / 120.0)
    return Complex(
        lon * lat.cos * (1.0 + u * ((c2 - s2) * (1.0 / 6.0) + u * fifth)),
        rise + u * lat.sin * lat.cos * (0.5 + u * (5.0 * c2 - s2) * (1.0 / 24.0)),
    )


cdef inline Complex per_north(Pair lat, double lon) noexcept nogil:
    # The series' derivative by the latitude.
    cdef double s2 = lat.sin * lat.sin, c2 = lat.cos * lat.cos, u = lon * lon
    cdef double fifth = (61.0 * c2 * c2 + s2 * (s2 - 58.0 * c2)) * (1.0 / 120.0)
    return Complex(
        -lon * lat.sin * (1.0 + u * ((5.0 * c2 - s2) * (1.0 / 6.0) + u * fifth)),
        1.0 + u * (0.5 * (c2 - s2) + u * (5.0 * c2 * c2 + s2 * (s2 - 18.0 * c2)) * (1.0 / 24.0)),
    )


cdef inline Complex per_east(Pair lat, double lon) noexcept nogil:
    # Its derivative by the longitude, over cos(lat). The series is conformal but for its last term.
    cdef double s2 = lat.sin * lat.sin, c2 = lat.cos * lat.cos, u = lon * lon
    return Complex(
        per_north(lat, lon).im, lon * lat.sin * (1.0 + u * (5.0 * c2 - s2) * (1.0 / 6.0))
    )


cdef inline Complex bent(const Laborde* k, Complex w) noexcept nogil:
    cdef Complex square = multiply_add(w, w, 0.0, 0.0)
    return multiply_add(multiply_add(k.bend, square, 0.0, 0.0), w, w.re, w.im)


cdef inline Complex less_bent(const Laborde* k, Complex w, Complex goal) noexcept nogil:
    # One step of Newton's method on the cubic.
    cdef Complex term = multiply_add(k.bend, multiply_add(w, w, 0.0, 0.0), 0.0, 0.0)
    cdef Complex step = quotient(
        multiply_add(term, w, w.re - goal.re, w.im - goal.im),
        Complex(1.0 + 3.0 * term.re, 3.0 * term.im),
    )
    return Complex(w.re - step.re, w.im - step.im)


cdef inline void forward(Block* block, const Laborde* constants) noexcept nogil:
    cdef Laborde k = constants[0]
    cdef double* angle = block.column[ANGLE]
    cdef double lon, per_cosh
    cdef Hyperbolic psi
    cdef Pair lat
    cdef Complex w, z
    cdef Py_ssize_t i
    for i in range(width(block)):
        psi = hyperbolic(k.alpha * block.column[LAT][i] + k.K)
        per_cosh = 1.0 / psi.cosh
        put_pair(block, SINE, i, Pair(psi.sinh * per_cosh, per_cosh))
    for i in range(width(block)):
        lat = pair_at(block, SINE, i)
        angle[i] = atan2(lat.sin, lat.cos, &k.radians)
    for i in range(width(block)):
        lon = block.column[LON][i] * (k.alpha * M_PI / 180.0)
        lon = lon if fabs(lon) <= WIDEST else NAN
        w = transverse(angle[i] - k.lat0, pair_at(block, SINE, i), lon)
        z = bent(&k, w)
        z.re = z.re if size2(w) <= FARTHEST * FARTHEST else NAN
        put_point(block, &k.sheet, i, Point(k.radius * z.re, k.radius * z.im))


cdef inline void straighten(Block* block, const Laborde* k) noexcept nogil:
    # Undoes the cubic. Its term is at most a twentieth of the whole, so four steps are enough.
    cdef double per_radius = 1.0 / k.radius, end = FARTHEST + k.sheet.slack * per_radius
    cdef Point p
    cdef Complex w, z
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        z = Complex(p.x * per_radius, p.y * per_radius)
        w = less_bent(k, less_bent(k, less_bent(k, less_bent(k, z, z), z), z), z)
        block.column[ACROSS][i] = w.re if larger(0.5 * size2(z), size2(w)) <= end * end else NAN
        block.column[ALONG][i] = w.im


cdef inline void find_sines(Block* block, const Laborde* k) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        put_pair(block, SINE, i, sincos(block.column[ANGLE][i], &k.radians))


cdef inline Complex miss_at(const Block* block, const Laborde* k, Py_ssize_t i) noexcept nogil:
    cdef double rise = block.column[ANGLE][i] - k.lat0
    cdef Complex w = transverse(rise, pair_at(block, SINE, i), block.column[LON][i])
    return Complex(block.column[ACROSS][i] - w.re, block.column[ALONG][i] - w.im)


cdef inline void improve(Block* block, const Laborde* k) noexcept nogil:
    # One step of Newton's method on the series.
    cdef double* angle = block.column[ANGLE]
    cdef double* lon = block.column[LON]
    cdef double parallel, scale
    cdef Pair lat
    cdef Complex miss, north, east
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, miss = pair_at(block, SINE, i), miss_at(block, k, i)
        north, east = per_north(lat, lon[i]), per_east(lat, lon[i])
        parallel = larger(1e-100, lat.cos)
        scale = 1.0 / ((east.re * north.im - east.im * north.re) * parallel)
        angle[i] += (east.re * miss.im - east.im * miss.re) * parallel * scale
        angle[i] = clamp(angle[i], M_PI_2)
        lon[i] = clamp(lon[i] + (north.im * miss.re - north.re * miss.im) * scale, 1.1 * WIDEST)


cdef inline void inverse(Block* block, const Laborde* constants) noexcept nogil:
    cdef Laborde k = constants[0]
    cdef double slack = k.sheet.slack / k.radius, per_alpha = 1.0 / k.alpha, psi, lon
    cdef Pair lat
    cdef Py_ssize_t i
    straighten(block, &k)
    for i in range(width(block)):
        block.column[ANGLE][i] = clamp(k.lat0 + block.column[ALONG][i], M_PI_2)
        block.column[LON][i] = 0.0
    for _ in range(1 + ROUNDS):  # the first only leaves the central meridian
        find_sines(block, &k)
        improve(block, &k)
    find_sines(block, &k)
    for i in range(width(block)):
        lat, lon = pair_at(block, SINE, i), block.column[LON][i]
        psi = (isometric_within(lat, 1.0) - k.K) * per_alpha
        psi = psi if size2(miss_at(block, &k, i)) <= slack * slack else NAN
        block.column[LAT][i] = psi if (fabs(lon) - WIDEST) * lat.cos <= slack else NAN
        block.column[LON][i] = clamp(lon, WIDEST) * (per_alpha * 180.0 / M_PI)


cdef inline dict kernels(Laborde k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
