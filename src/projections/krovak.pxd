# Krovak's projection (EPSG methods 9819 and 1041): a cone about a tilted pole.
# Latitudes are isometric, longitudes degrees from the central meridian.
#
# The modified one (1042 and 1043) takes off a polynomial in w = southing + i westing, which is
# in metres from an evaluation point.

from libc.math cimport NAN

from engine.block cimport EASTING, LAT, NORTHING, Block, bind, width
from projections.complexes cimport Complex, multiply_add
from projections.gauss cimport Gauss, from_tilted, tilted_pole_margin, to_tilted
from projections.lambert cimport Cone, forward as onto_cone, inverse as off_cone

cdef extern from * nogil:
    const double FARTHEST "1.5e6"  # for the polynomial, which reaches 70 m there


cdef struct Correction:
    double sign  # 1 if the axes point west and south, -1 if east and north
    double easting, northing  # of the evaluation point
    Complex c[5]  # of 1, w, w^2, w^3, and the conjugate of w^4


cdef struct Krovak:
    Gauss sphere
    Cone cone
    Correction correction


cdef inline void forward(Block* block, const Krovak* constants) noexcept nogil:
    cdef Gauss sphere = constants.sphere
    to_tilted(block, &sphere)
    onto_cone(block, &constants.cone)


cdef inline void inverse(Block* block, const Krovak* constants) noexcept nogil:
    cdef Gauss sphere = constants.sphere
    cdef double* psi = block.column[LAT]
    cdef double n = constants.cone.n, beyond_apex
    cdef Py_ssize_t i
    off_cone(block, &constants.cone)
    for i in range(width(block)):
        # The apex's antipode has no image, so nothing comes back to it.
        beyond_apex = psi[i] if psi[i] * n < 0.0 else 0.0
        psi[i] *= NAN if tilted_pole_margin(beyond_apex) < 0.0 else 1.0
    from_tilted(block, &sphere)


cdef inline Complex correction(const Correction* k, Complex w) noexcept nogil:
    cdef Complex square = multiply_add(w, w, 0.0, 0.0)
    cdef Complex fourth = multiply_add(square, square, 0.0, 0.0)
    cdef Complex total = multiply_add(k.c[3], w, k.c[2].re, k.c[2].im)
    total = multiply_add(total, w, k.c[1].re, k.c[1].im)
    total = multiply_add(total, w, k.c[0].re, k.c[0].im)
    return multiply_add(k.c[4], Complex(fourth.re, -fourth.im), total.re, total.im)


cdef inline Complex offset(const Block* block, Py_ssize_t i, const Correction* k) noexcept nogil:
    return Complex(
        k.sign * (block.column[NORTHING][i] - k.northing),
        k.sign * (block.column[EASTING][i] - k.easting),
    )


cdef inline void move(
    Block* block, Py_ssize_t i, Complex w, double reach, Complex by, double sign
) noexcept nogil:
    cdef double easting = block.column[EASTING][i] + sign * by.im
    block.column[EASTING][i] = easting if w.re * w.re + w.im * w.im <= reach * reach else NAN
    block.column[NORTHING][i] += sign * by.re


cdef inline void modified_forward(Block* block, const Krovak* constants) noexcept nogil:
    cdef Correction k = constants.correction
    cdef Complex w
    cdef Py_ssize_t i
    forward(block, constants)
    for i in range(width(block)):
        w = offset(block, i, &k)
        move(block, i, w, FARTHEST, correction(&k, w), -k.sign)


cdef inline void modified_inverse(Block* block, const Krovak* constants) noexcept nogil:
    cdef Correction k = constants.correction
    cdef Complex w, by
    cdef Py_ssize_t i
    for i in range(width(block)):
        # Each round gains about four digits.
        w = offset(block, i, &k)
        by = correction(&k, w)
        by = correction(&k, Complex(w.re + by.re, w.im + by.im))
        by = correction(&k, Complex(w.re + by.re, w.im + by.im))
        # A little wider than the forward domain, so that every forward result comes back.
        move(block, i, w, FARTHEST + 100.0, by, k.sign)
    inverse(block, constants)


cdef inline dict kernels(Krovak k):
    return {
        "forward": bind(forward, &k),
        "inverse": bind(inverse, &k),
        "modified_forward": bind(modified_forward, &k),
        "modified_inverse": bind(modified_inverse, &k),
    }
