# The transverse Mercator projection by Krueger's series to sixth order (Karney 2011).
# Latitudes are conformal directions; longitudes are directions from the central meridian.
# zeta = xi + i eta is northing + i easting, in units of the scaled rectifying radius.

from libc.math cimport M_PI, NAN, copysign, fabs, sqrt

from engine.block cimport (
    EASTING, H, LAT, LON, NORTHING, SCRATCH, X, Block, bind, pair_at, put_pair, width,
)
from maths.columns cimport find_angles
from maths.elementary cimport Hyperbolic, Pair, Unit, hyperbolic, log_ratio, sincos
from projections.complexes cimport Complex, multiply_add


cdef struct Mercator:
    double radius
    double false_easting, equator_northing
    double largest_eta, largest_cosh  # where the series is given up: eta, and cosh(2 eta)
    double c[6]  # alpha_j forward, -beta_j back, 2 j alpha_j for the factors
    Unit radians


cdef struct Series:
    Complex sines, cosines  # the sums of c_j sin(2 j zeta) and of c_j cos(2 j zeta)


cdef inline Series clenshaw(const Mercator* k, Pair xi2, Pair eta2) noexcept nogil:
    # From the sine and cosine of 2 xi, and the sinh and cosh of 2 eta.
    cdef Complex sine = Complex(xi2.sin * eta2.cos, xi2.cos * eta2.sin)
    cdef Complex cosine = Complex(xi2.cos * eta2.cos, -xi2.sin * eta2.sin)
    cdef Complex twice = Complex(2.0 * cosine.re, 2.0 * cosine.im)
    cdef Complex b5 = Complex(k.c[4] + twice.re * k.c[5], twice.im * k.c[5])
    cdef Complex b4 = multiply_add(twice, b5, k.c[3] - k.c[5], -0.0)
    cdef Complex b3 = multiply_add(twice, b4, k.c[2] - b5.re, -b5.im)
    cdef Complex b2 = multiply_add(twice, b3, k.c[1] - b4.re, -b4.im)
    cdef Complex b1 = multiply_add(twice, b2, k.c[0] - b3.re, -b3.im)
    return Series(multiply_add(b1, sine, 0.0, -0.0), multiply_add(b1, cosine, -b2.re, -b2.im))


cdef struct Sphere:
    # The conformal sphere's own transverse Mercator coordinates, as directions.
    Pair xi, xi2, eta2
    double length, distance2  # of the point's vector, and squared from the transverse axis


cdef inline Sphere on_sphere(Pair lat, Pair lon) noexcept nogil:
    cdef double north = lat.sin, out = lat.cos * lon.cos, east = lat.cos * lon.sin
    cdef double distance2 = north * north + out * out
    cdef double length = sqrt(distance2 + east * east), twice = 2.0 / distance2
    return Sphere(
        Pair(north, out),
        Pair(twice * north * out, 1.0 - twice * north * north),
        Pair(twice * east * length, 1.0 + twice * east * east),
        length,
        distance2,
    )


cdef inline double in_domain(const Mercator* k, double value, double cosh_eta2) noexcept nogil:
    return value if cosh_eta2 <= k.largest_cosh else NAN


cdef inline void forward(Block* block, const Mercator* constants) noexcept nogil:
    cdef Mercator k = constants[0]
    cdef double eta
    cdef Sphere s
    cdef Complex extra
    cdef Pair xi, eta2
    cdef Py_ssize_t i
    # Short loops let the processor overlap neighbouring points; one long loop would not.
    for i in range(width(block)):
        s = on_sphere(pair_at(block, LAT, i), pair_at(block, LON, i))
        put_pair(block, LAT, i, s.xi)
        put_pair(block, LON, i, s.eta2)
        block.column[SCRATCH][i], block.column[SCRATCH + 1][i] = s.xi2.sin, s.xi2.cos
    for i in range(width(block)):
        xi = Pair(block.column[SCRATCH][i], block.column[SCRATCH + 1][i])
        extra = clenshaw(&k, xi, pair_at(block, LON, i)).sines
        block.column[SCRATCH][i] = k.equator_northing + k.radius * extra.re
        block.column[SCRATCH + 1][i] = extra.im
    find_angles(block, LAT, LAT, &k.radians)
    for i in range(width(block)):
        eta2 = pair_at(block, LON, i)
        eta = copysign(0.5 * log_ratio(eta2.cos + fabs(eta2.sin), 1.0), eta2.sin)
        eta += block.column[SCRATCH + 1][i]
        block.column[NORTHING][i] = block.column[SCRATCH][i] + k.radius * block.column[LAT][i]
        block.column[EASTING][i] = in_domain(&k, k.false_easting + k.radius * eta, eta2.cos)


cdef inline void inverse(Block* block, const Mercator* constants) noexcept nogil:
    cdef Mercator k = constants[0]
    cdef double* eta = block.column[EASTING]
    cdef double* xi = block.column[NORTHING]
    cdef double per_radius = 1.0 / k.radius, value
    cdef Hyperbolic across
    cdef Pair along
    cdef Complex extra
    cdef Py_ssize_t i
    for i in range(width(block)):
        # A little wider than the forward domain, so that every forward result comes back.
        value = (eta[i] - k.false_easting) * per_radius
        eta[i] = value if fabs(value) <= k.largest_eta + 0.02 else NAN
        value = (xi[i] - k.equator_northing) / k.radius
        xi[i] = value if fabs(value) <= M_PI + 1e-9 else NAN
        along, across = sincos(2.0 * xi[i], &k.radians), hyperbolic(2.0 * eta[i])
        block.column[SCRATCH][i], block.column[SCRATCH + 1][i] = along.sin, along.cos
        block.column[SCRATCH + 2][i], block.column[SCRATCH + 3][i] = across.sinh, across.cosh
    for i in range(width(block)):
        extra = clenshaw(
            &k,
            Pair(block.column[SCRATCH][i], block.column[SCRATCH + 1][i]),
            Pair(block.column[SCRATCH + 2][i], block.column[SCRATCH + 3][i]),
        ).sines
        xi[i] += extra.re
        eta[i] += extra.im
    for i in range(width(block)):
        along, value = sincos(xi[i], &k.radians), hyperbolic(eta[i]).sinh
        put_pair(block, LAT, i, Pair(along.sin, sqrt(value * value + along.cos * along.cos)))
        put_pair(block, LON, i, Pair(value, along.cos))


cdef inline void factors(Block* block, const Mercator* constants) noexcept nogil:
    # Column H holds N. Leaves the convergence as a direction, and the scale in column H.
    cdef Mercator k = constants[0]
    cdef double* scale = block.column[H]
    cdef Pair lat, lon
    cdef Sphere s
    cdef Complex slope, turn
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, lon = pair_at(block, LAT, i), pair_at(block, LON, i)
        s = on_sphere(lat, lon)
        slope = clenshaw(&k, s.xi2, s.eta2).cosines
        slope = Complex(1.0 + slope.re, -slope.im)  # the conjugate of d zeta / d zeta'
        turn = multiply_add(Complex(s.length * lon.cos, lat.sin * lon.sin), slope, 0.0, 0.0)
        put_pair(block, X, i, Pair(in_domain(&k, turn.im, s.eta2.cos), turn.re))
        scale[i] = k.radius / scale[i] * sqrt(
            (slope.re * slope.re + slope.im * slope.im) / s.distance2
        )


cdef inline dict kernels(Mercator k):
    return {
        "forward": bind(forward, &k),
        "inverse": bind(inverse, &k),
        "factors": bind(factors, &k),
    }
