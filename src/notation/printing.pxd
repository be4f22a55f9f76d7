# Prints degrees as three fields. It rounds once, in exact integers, so that a carry reaches every
# field and 60 never shows.

from libc.math cimport fabs, frexp
from libc.stdint cimport uint64_t

cdef enum:
    WIDEST = 48  # characters in a printed angle

cdef struct Style:
    uint64_t per_octant  # whole units in 45°: a whole number of degrees, of hours and of gons
    uint64_t base  # how many of each field make the one before
    int decimals
    uint64_t scale  # 10^decimals
    unsigned char marks[3][2]  # in Latin-1, filled up with zeros


cdef inline uint64_t floor_product(double x, uint64_t factor) noexcept nogil:
    # floor(x factor), exactly, for 0 <= x < 64 and a result that fits.
    cdef int exponent
    cdef uint64_t mantissa = <uint64_t>(frexp(x, &exponent) * 9007199254740992.0)  # 2^53
    cdef uint64_t mask = 0xFFFFFFFFULL
    cdef uint64_t low = (mantissa & mask) * (factor & mask)
    cdef uint64_t middle = (mantissa >> 32) * (factor & mask) + (low >> 32)
    cdef uint64_t other = (mantissa & mask) * (factor >> 32) + (middle & mask)
    cdef uint64_t high = (mantissa >> 32) * (factor >> 32) + (middle >> 32) + (other >> 32)
    cdef int shift = 53 - exponent
    if shift >= 64:
        return high >> min(shift - 64, 63)
    return high << (64 - shift) | (other & mask) << 32 >> shift


cdef inline unsigned char* put_digits(unsigned char* at, uint64_t value, int size) noexcept nogil:
    cdef int i
    for i in range(size - 1, -1, -1):
        at[i], value = c"0" + value % 10, value // 10
    return at + size


cdef inline unsigned char* put_mark(unsigned char* at, const unsigned char* mark) noexcept nogil:
    at[0], at[1] = mark[0], mark[1]
    return at + 1 + (mark[1] != 0)


cdef inline unsigned char* put_angle(
    unsigned char* at, double degrees, const Style* style
) noexcept nogil:
    # For |degrees| < 2^63. Returns the end of the text.
    cdef uint64_t whole = <uint64_t>fabs(degrees)
    cdef double rest = whole % 45 + (fabs(degrees) - whole)
    # Steps of the last digit in 9°. In 45° the product would not fit for 12 decimals.
    cdef uint64_t steps = style.per_octant * style.base * style.base * style.scale // 5
    cdef uint64_t total = (floor_product(rest, 2 * steps) + 9) // 18  # halves round up
    cdef uint64_t fraction = total % style.scale
    cdef unsigned int thirds = total // style.scale, base = style.base
    cdef uint64_t first = whole // 45 * style.per_octant + thirds // (base * base)
    if degrees < 0.0 and (first or total):
        at[0] = c"-"
        at += 1
    cdef int size = 1
    whole = first
    while whole >= 10:
        size, whole = size + 1, whole // 10
    at = put_mark(put_digits(at, first, size), style.marks[0])
    at = put_mark(put_digits(at, thirds // base % base, 2), style.marks[1])
    at = put_digits(at, thirds % base, 2)
    if style.decimals:
        at[0] = c"."
        at = put_digits(at + 1, fraction, style.decimals)
    return put_mark(at, style.marks[2])
