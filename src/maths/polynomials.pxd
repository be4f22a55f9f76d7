# Written by tools/fit_polynomials.py: change that script, not this file.
# The even and the odd terms each follow Horner's rule, so that two chains of work run at once.


cdef inline double sin_tail(double u) noexcept nogil:
    # (sin x - x) / x^3 at u = x^2, within 2e-17 for |x| <= 0.786.
    cdef double u2 = u * u
    cdef double even = -2.5051128856786725e-08
    even = even * u2 - 0.0001984126983673089
    even = even * u2 - 0.16666666666666666
    cdef double odd = 1.591791417048074e-10
    odd = odd * u2 + 2.7557316088203675e-06
    odd = odd * u2 + 0.00833333333333093
    return even + u * odd


cdef inline double cos_tail(double u) noexcept nogil:
    # (cos x - 1 + x^2/2) / x^4 at u = x^2, within 1e-18 for |x| <= 0.786.
    cdef double u2 = u * u
    cdef double even = 2.0876144399012594e-09
    even = even * u2 + 2.480158729874837e-05
    even = even * u2 + 0.041666666666666664
    cdef double odd = -1.1382497845488828e-11
    odd = odd * u2 - 2.7557317262753467e-07
    odd = odd * u2 - 0.0013888888888887387
    return even + u * odd


cdef inline double atan_tail(double u) noexcept nogil:
    # (atan x - x) / x^3 at u = x^2, within 3e-17 for |x| <= 0.4143.
    cdef double u2 = u * u
    cdef double even = -0.019170700393742895
    even = even * u2 - 0.05085274801642091
    even = even * u2 - 0.06664507597561675
    even = even * u2 - 0.09090904566354399
    even = even * u2 - 0.1428571428466294
    even = even * u2 - 0.3333333333333333
    cdef double odd = 0.039226605510871274
    odd = odd * u2 + 0.058581154762998834
    odd = odd * u2 + 0.07692182917461161
    odd = odd * u2 + 0.1111111101496664
    odd = odd * u2 + 0.19999999999995505
    return even + u * odd


cdef inline double atanh_tail(double u) noexcept nogil:
    # (atanh x - x) / x^3 at u = x^2, within 2e-17 for |x| <= 0.205.
    cdef double u2 = u * u
    cdef double even = 0.06598388501716328
    even = even * u2 + 0.09090860175754131
    even = even * u2 + 0.142857142829438
    even = even * u2 + 0.3333333333333333
    cdef double odd = 0.06852997503059874
    odd = odd * u2 + 0.07694770662815471
    odd = odd * u2 + 0.11111111636956095
    odd = odd * u2 + 0.20000000000005552
    return even + u * odd


cdef inline double sinh_tail(double u) noexcept nogil:
    # (sinh x - x) / x^3 at u = x^2, within 8e-18 for |x| <= 0.347.
    cdef double u2 = u * u
    cdef double even = 2.5100494788905042e-08
    even = even * u2 + 0.00019841269863201828
    even = even * u2 + 0.16666666666666669
    cdef double odd = 2.7557268229963227e-06
    odd = odd * u2 + 0.008333333333330032
    return even + u * odd


cdef inline double cosh_tail(double u) noexcept nogil:
    # (cosh x - 1 - x^2/2) / x^4 at u = x^2, within 6e-19 for |x| <= 0.347.
    cdef double u2 = u * u
    cdef double even = 2.091131467881316e-09
    even = even * u2 + 2.480158731725034e-05
    even = even * u2 + 0.041666666666666664
    cdef double odd = 2.755728280527787e-07
    odd = odd * u2 + 0.0013888888888886532
    return even + u * odd


cdef inline double root_tail(double u) noexcept nogil:
    # (sqrt(1 + x^2) - 1) / x^2 at u = x^2, within 3e-16 for |x| <= 0.135.
    cdef double u2 = u * u
    cdef double even = 0.027326333953469395
    even = even * u2 + 0.06249999930147699
    even = even * u2 + 0.4999999999999997
    cdef double odd = -0.01965072935465586
    odd = odd * u2 - 0.03906233610850221
    odd = odd * u2 - 0.12499999999890997
    return even + u * odd


cdef inline double inverse_root_tail(double u) noexcept nogil:
    # (1 / sqrt(1 - x^2) - 1) / x^2 at u = x^2, within 2e-17 for |x| <= 0.135.
    cdef double u2 = u * u
    cdef double even = 0.22247111033539055
    even = even * u2 + 0.24609786967282196
    even = even * u2 + 0.31250000008021667
    even = even * u2 + 0.5
    cdef double odd = 0.22525629239584005
    odd = odd * u2 + 0.2734374736385585
    odd = odd * u2 + 0.3749999999999086
    return even + u * odd
