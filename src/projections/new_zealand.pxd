# The New Zealand Map Grid (EPSG method 9811; Reilly 1973). Latitudes are degrees, longitudes
# degrees from the central meridian. Two series lead between the latitude and psi, the isometric
# latitude less the origin's. A polynomial takes psi + i lon to northing + i easting, in radii.

from libc.math cimport M_PI, NAN

from engine.block cimport LAT, LON, SCRATCH, Block, bind, width
from maths.conformal cimport Stretch, polynomial
from maths.elementary cimport any_negative, choose, settling
from projections.complexes cimport Complex, multiply_add, quotient, size2
from projections.sheet cimport Point, Sheet, point_at, put_point

cdef extern from * nogil:
    const double SERIES_UNIT "(1e5 / 3600.0)"  # of latitude, in degrees

cdef enum:
    PSI = SCRATCH
    EAST = SCRATCH + 1  # the longitude, in radians
    SLACK = SCRATCH + 2
    MAX_ROUNDS = 20  # New Zealand takes four


cdef struct Grid:
    Sheet sheet
    double radius, lat0
    Stretch to_psi, from_psi  # each over its argument
    Complex b[6]  # of the powers from 1 to 6


cdef struct Image:
    Complex value, slope


cdef inline Image horner(Image rest, Complex theta, Complex b) noexcept nogil:
    return Image(
        multiply_add(rest.value, theta, b.re, b.im),
        multiply_add(rest.slope, theta, rest.value.re, rest.value.im),
    )


cdef inline Image image(const Grid* k, Complex theta) noexcept nogil:
    cdef Image rest = Image(multiply_add(k.b[5], theta, k.b[4].re, k.b[4].im), k.b[5])
    rest = horner(horner(rest, theta, k.b[3]), theta, k.b[2])
    rest = horner(horner(rest, theta, k.b[1]), theta, k.b[0])
    return horner(rest, theta, Complex(0.0, 0.0))


cdef inline void forward(Block* block, const Grid* constants) noexcept nogil:
    cdef Grid k = constants[0]
    cdef double* psi = block.column[PSI]
    cdef double rise
    cdef Complex z
    cdef Py_ssize_t i
    for i in range(width(block)):
        rise = (block.column[LAT][i] - k.lat0) * (1.0 / SERIES_UNIT)
        psi[i] = rise * polynomial(&k.to_psi, rise)
    for i in range(width(block)):
        z = image(&k, Complex(psi[i], block.column[LON][i] * (M_PI / 180.0))).value
        put_point(block, &k.sheet, i, Point(k.radius * z.im, k.radius * z.re))


cdef inline void inverse(Block* block, const Grid* constants) noexcept nogil:
    # Newton's method. The series for the latitude is of no use beyond |psi + i lon| = 1.
    cdef Grid k = constants[0]
    cdef double* psi = block.column[PSI]
    cdef double* east = block.column[EAST]
    cdef double* slack = block.column[SLACK]
    cdef double per_radius = 1.0 / k.radius, lat
    cdef Point p
    cdef Image near
    cdef Complex step
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        psi[i], east[i], slack[i] = p.y * per_radius, p.x * per_radius, -1.0
    for _ in range(MAX_ROUNDS):
        for i in range(width(block)):
            p, near = point_at(block, &k.sheet, i), image(&k, Complex(psi[i], east[i]))
            step = quotient(
                Complex(p.y * per_radius - near.value.re, p.x * per_radius - near.value.im),
                near.slope,
            )
            # A settled point stays as it is, however long its neighbours take.
            psi[i] = choose(slack[i], psi[i] + step.re, psi[i])
            east[i] = choose(slack[i], east[i] + step.im, east[i])
            slack[i] = settling(choose(slack[i], 1e-16 - size2(step), slack[i]))
        if not any_negative(slack, width(block)):
            break
    for i in range(width(block)):
        lat = k.lat0 + SERIES_UNIT * psi[i] * polynomial(&k.from_psi, psi[i])
        lat = lat if size2(Complex(psi[i], east[i])) <= 1.0 else NAN
        block.column[LAT][i] = choose(slack[i], NAN, lat)
        block.column[LON][i] = east[i] * (180.0 / M_PI)


cdef inline dict kernels(Grid k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
