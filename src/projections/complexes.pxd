# Complex numbers, for the maps that are conformal by construction.


cdef struct Complex:
    double re, im


cdef inline Complex multiply_add(Complex a, Complex b, double re, double im) noexcept nogil:
    return Complex(a.re * b.re + (re - a.im * b.im), a.re * b.im + (im + a.im * b.re))


cdef inline double size2(Complex z) noexcept nogil:
    return z.re * z.re + z.im * z.im


cdef inline Complex quotient(Complex a, Complex b) noexcept nogil:
    cdef double scale = 1.0 / size2(b)
    return Complex((a.re * b.re + a.im * b.im) * scale, (a.im * b.re - a.re * b.im) * scale)
