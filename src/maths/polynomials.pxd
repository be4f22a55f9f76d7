# Written by tools/fit_polynomials.py: change that script, not this file.
# Terms are paired (Estrin's scheme), which halves the chain of dependent operations.


cdef inline double sin_tail(double u) noexcept nogil:
    # (sin x - x) / x^3 at u = x^2, within 2e-17 for |x| <= 0.786.
    cdef double u2 = u * u
    cdef double u4 = u2 * u2
    cdef double p0 = -0.16666666666666666 + u * 0.00833333333333093
    cdef double p2 = -0.0001984126983673089 + u * 2.7557316088203675e-06
    cdef double p4 = -2.5051128856786725e-08 + u * 1.591791417048074e-10
    return (p0 + u2 * p2) + u4 * p4


cdef inline double cos_tail(double u) noexcept nogil:
    # (cos x - 1 + x^2/2) / x^4 at u = x^2, within 1e-18 for |x| <= 0.786.
    cdef double u2 = u * u
    cdef double u4 = u2 * u2
    cdef double p0 = 0.041666666666666664 + u * -0.0013888888888887387
    cdef double p2 = 2.480158729874837e-05 + u * -2.7557317262753467e-07
    cdef double p4 = 2.0876144399012594e-09 + u * -1.1382497845488828e-11
    return (p0 + u2 * p2) + u4 * p4


cdef inline double atan_tail(double u) noexcept nogil:
    # (atan x - x) / x^3 at u = x^2, within 3e-17 for |x| <= 0.4143.
    cdef double u2 = u * u
    cdef double u4 = u2 * u2
    cdef double u8 = u4 * u4
    cdef double p0 = -0.3333333333333333 + u * 0.19999999999995505
    cdef double p2 = -0.1428571428466294 + u * 0.1111111101496664
    cdef double p4 = -0.09090904566354399 + u * 0.07692182917461161
    cdef double p6 = -0.06664507597561675 + u * 0.058581154762998834
    cdef double p8 = -0.05085274801642091 + u * 0.039226605510871274
    cdef double p10 = -0.019170700393742895
    return ((p0 + u2 * p2) + u4 * (p4 + u2 * p6)) + u8 * (p8 + u2 * p10)


cdef inline double atanh_tail(double u) noexcept nogil:
    # (atanh x - x) / x^3 at u = x^2, within 2e-17 for |x| <= 0.205.
    cdef double u2 = u * u
    cdef double u4 = u2 * u2
    cdef double p0 = 0.3333333333333333 + u * 0.20000000000005552
    cdef double p2 = 0.142857142829438 + u * 0.11111111636956095
    cdef double p4 = 0.09090860175754131 + u * 0.07694770662815471
    cdef double p6 = 0.06598388501716328 + u * 0.06852997503059874
    return (p0 + u2 * p2) + u4 * (p4 + u2 * p6)


cdef inline double sinh_tail(double u) noexcept nogil:
    # (sinh x - x) / x^3 at u = x^2, within 8e-18 for |x| <= 0.347.
    cdef double u2 = u * u
    cdef double u4 = u2 * u2
    cdef double p0 = 0.16666666666666669 + u * 0.008333333333330032
    cdef double p2 = 0.00019841269863201828 + u * 2.7557268229963227e-06
    cdef double p4 = 2.5100494788905042e-08
    return (p0 + u2 * p2) + u4 * p4


cdef inline double cosh_tail(double u) noexcept nogil:
    # (cosh x - 1 - x^2/2) / x^4 at u = x^2, within 6e-19 for |x| <= 0.347.
    cdef double u2 = u * u
    cdef double u4 = u2 * u2
    cdef double p0 = 0.041666666666666664 + u * 0.0013888888888886532
    cdef double p2 = 2.480158731725034e-05 + u * 2.755728280527787e-07
    cdef double p4 = 2.091131467881316e-09
    return (p0 + u2 * p2) + u4 * p4


cdef inline double root_tail(double u) noexcept nogil:
    # (sqrt(1 + x^2) - 1) / x^2 at u = x^2, within 3e-16 for |x| <= 0.135.
    cdef double u2 = u * u
    cdef double u4 = u2 * u2
    cdef double p0 = 0.4999999999999997 + u * -0.12499999999890997
    cdef double p2 = 0.06249999930147699 + u * -0.03906233610850221
    cdef double p4 = 0.027326333953469395 + u * -0.01965072935465586
    return (p0 + u2 * p2) + u4 * p4


cdef inline double inverse_root_tail(double u) noexcept nogil:
    # (1 / sqrt(1 - x^2) - 1) / x^2 at u = x^2, within 2e-17 for |x| <= 0.135.
    cdef double u2 = u * u
    cdef double u4 = u2 * u2
    cdef double p0 = 0.5 + u * 0.3749999999999086
    cdef double p2 = 0.31250000008021667 + u * 0.2734374736385585
    cdef double p4 = 0.24609786967282196 + u * 0.22525629239584005
    cdef double p6 = 0.22247111033539055
    return (p0 + u2 * p2) + u4 * (p4 + u2 * p6)
