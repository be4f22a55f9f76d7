# The rules for the steps that replace a latitude by an auxiliary one. Each runs before its step.
# With s and c for the sine and the cosine, P is the step's polynomial in u = s^2.

from engine.block cimport LAT, Block, bind, pair_at, width
from derivatives.rates cimport rates_of, scale_rate, true_pair
from maths.conformal cimport POLE_PSI, Stretch, polynomial
from maths.elementary cimport Hyperbolic, Pair, clamp, hyperbolic


cdef struct Auxiliary:
    Stretch value, slope  # P, and 2 dP/du
    Stretch cosines  # of swap_latitude


cdef inline double stretching(const Auxiliary* k, Pair lat) noexcept nogil:
    # tan(new) = (1 + P) tan(old)
    cdef double s2 = lat.sin * lat.sin, c2 = lat.cos * lat.cos
    cdef double ratio = 1.0 + polynomial(&k.value, s2)
    return (ratio + s2 * c2 * polynomial(&k.slope, s2)) / (c2 + ratio * ratio * s2)


cdef inline double along_sine(const Auxiliary* k, Pair lat) noexcept nogil:
    # d(s P) / ds
    cdef double u = lat.sin * lat.sin
    return polynomial(&k.value, u) + u * polynomial(&k.slope, u)


cdef inline void stretch_latitude(Block* block, const Auxiliary* constants) noexcept nogil:
    cdef Auxiliary k = constants[0]
    cdef Py_ssize_t i
    for i in range(width(block)):
        scale_rate(rates_of(block), LAT, i, stretching(&k, true_pair(pair_at(block, LAT, i))))


cdef inline void to_psi(Block* block, const Auxiliary* constants) noexcept nogil:
    # psi = asinh(tan(lat)) - s P
    cdef Auxiliary k = constants[0]
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        scale_rate(rates_of(block), LAT, i, 1.0 / lat.cos - lat.cos * along_sine(&k, lat))


cdef inline void from_psi(Block* block, const Auxiliary* constants) noexcept nogil:
    cdef Auxiliary k = constants[0]
    cdef Hyperbolic psi
    cdef Pair conformal
    cdef Py_ssize_t i
    for i in range(width(block)):
        psi = hyperbolic(clamp(block.column[LAT][i], POLE_PSI))
        conformal = Pair(psi.sinh / psi.cosh, 1.0 / psi.cosh)
        scale_rate(rates_of(block), LAT, i, conformal.cos * stretching(&k, conformal))


cdef inline void swap_latitude(Block* block, const Auxiliary* constants) noexcept nogil:
    # sin(new) = s + s P, and the two cosines have a ratio of their own.
    cdef Auxiliary k = constants[0]
    cdef double cosine_ratio
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        cosine_ratio = 1.0 + polynomial(&k.cosines, lat.sin * lat.sin)
        scale_rate(rates_of(block), LAT, i, (1.0 + along_sine(&k, lat)) / cosine_ratio)


cdef inline dict kernels(Auxiliary k):
    return {
        "stretch_latitude": bind(stretch_latitude, &k),
        "to_psi": bind(to_psi, &k),
        "from_psi": bind(from_psi, &k),
        "swap_latitude": bind(swap_latitude, &k),
    }
