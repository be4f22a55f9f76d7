# cython: boundscheck=False, initializedcheck=False
"""The command's passes over plain text: cutting lines into cells, reading and printing decimals.

Each function does the usual case exactly, or declines, and then Polars does the work. Text is
UTF-8 and ends in a line feed. The grammar is that of geodcore/_cli/files/fields.py.
"""

from libc.math cimport fabs, fma, signbit
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memchr, memcpy

ctypedef unsigned char byte

cdef enum:
    MOST_DIGITS = 19  # that 64 bits hold
    NUMBER_BYTES = 34  # a separator, a sign, 16 digits, a mark and 15 decimals

LONGEST_NUMBER = NUMBER_BYTES

cdef double[MOST_DIGITS + 1] POWERS = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9,
    1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
]
cdef bytes PAIRS_KEPT = b"".join([b"%02d" % pair for pair in range(100)])
cdef const char* PAIRS = PAIRS_KEPT


def cut(const byte[::1] text, byte separator, int32_t[:, :, ::1] spans, int32_t[::1] ends):
    """Find where each cell starts and stops, as spans[line, column], and where each line stops.

    False unless each line is a whole row. A span has no spaces around it, but keeps its quotes.
    """
    cdef const byte* start = &text[0]
    cdef const byte* line = start
    cdef const byte* stop
    cdef const byte* limit = start + text.shape[0]
    cdef Py_ssize_t i
    cdef bint whole = True
    with nogil:
        for i in range(ends.shape[0]):
            stop = <const byte*>memchr(line, c'\n', limit - line)
            if stop == NULL:
                whole = False
                break
            ends[i] = <int32_t>(stop - start - (stop > line and stop[-1] == c'\r'))
            if not is_row(line, stop, separator) or not cut_line(
                start, line, start + ends[i], separator, &spans[i, 0, 0], spans.shape[1]
            ):
                whole = False
                break
            line = stop + 1
    return whole


cdef inline bint is_row(const byte* at, const byte* stop, byte separator) noexcept nogil:
    """Blank lines, rules and comments have no letter or digit, or a sign before the first."""
    while at < stop and (at[0] == separator or at[0] not in (c'#', c'%', c'!', c';', c'/')):
        if is_digit(at[0]) or c'a' <= (at[0] | 32) <= c'z':
            return True
        at += 1
    return False


cdef inline bint cut_line(
    const byte* start, const byte* at, const byte* stop, byte separator, int32_t* span, int width
) noexcept nogil:
    cdef bint spaced = separator == c' '
    cdef byte other = c'\t' if spaced else separator
    cdef const byte* first
    cdef const byte* last
    cdef int j
    for j in range(width):
        if j and not spaced:
            if at == stop:
                return False
            at += 1
        while at[0] == c' ' or (spaced and at[0] == c'\t'):
            at += 1
        first = at
        if at[0] == c'"':
            last = at = past_quotes(at, stop)
            if at == NULL:
                return False
            while at[0] == c' ' and not spaced:
                at += 1
            if at < stop and at[0] != separator and at[0] != other:
                return False
        else:
            while at < stop and at[0] != separator and at[0] != other:
                at += 1
            last = at
            while last > first and last[-1] == c' ':
                last -= 1
            if spaced and (last == first or goes_on(first, last, stop)):
                return False
        span[2 * j], span[2 * j + 1] = <int32_t>(first - start), <int32_t>(last - start)
    while spaced and (at[0] == c' ' or at[0] == c'\t'):
        at += 1
    return at == stop


cdef inline const byte* past_quotes(const byte* at, const byte* stop) noexcept nogil:
    while True:
        at = <const byte*>memchr(at + 1, c'"', stop - at - 1)
        if at == NULL:
            return NULL
        at += 1
        if at[0] != c'"':
            return at


cdef inline bint goes_on(const byte* first, const byte* last, const byte* stop) noexcept nogil:
    """Whether a word may be the start of an angle with spaces in it, as in 46° 57' N."""
    if is_digit(last[-1]) or is_hemisphere(last[-1]) or last == stop:
        return False
    if last[-1] == c'"' and not is_hemisphere(last[1]):
        return False
    return memchr(first, 0xB0, last - first) != NULL  # a byte of the degree sign


def read(const byte[::1] text, const int32_t[:, :] spans, byte mark, double[::1] numbers):
    """Read each span as a decimal, correctly rounded. False if one is anything else."""
    cdef Py_ssize_t i
    cdef bint plain = True
    with nogil:
        for i in range(numbers.shape[0]):
            if not read_number(&text[spans[i, 0]], &text[spans[i, 1]], mark, &numbers[i]):
                plain = False
                break
    return plain


cdef inline bint read_number(
    const byte* at, const byte* stop, byte mark, double* number
) noexcept nogil:
    cdef bint negative = at[0] == c'-'
    cdef uint64_t digits = 0
    cdef Py_ssize_t decimals = 0
    at += negative or at[0] == c'+'
    cdef const byte* first = at
    while is_digit(at[0]):
        digits = 10 * digits + (at[0] - c'0')
        at += 1
    if at == first or (first[0] == c'0' and at > first + 1):  # 0016.5 may be NMEA's 0°16.5'
        return False
    if at < stop and at[0] == mark:
        at += 1
        decimals = stop - at
        while is_digit(at[0]):
            digits = 10 * digits + (at[0] - c'0')
            at += 1
    if at != stop or stop - first > MOST_DIGITS or digits >> 62:
        return False
    number[0] = quotient(<int64_t>digits, POWERS[decimals]) * (1 - 2 * negative)
    return True


cdef inline double quotient(int64_t digits, double power) noexcept nogil:
    """Correctly rounded, for a power of ten up to 1e18."""
    cdef double high = <double>digits, rough = high / power
    if digits >> 53 == 0:  # both are exact
        return rough
    # The correction is good to 2^-50 ulp, and a quotient that is no tie is 2^-43 ulp from one.
    return rough + (fma(-rough, power, high) + (digits - <int64_t>high)) / power


def gather(const byte[::1] text, const int32_t[:, :] spans, byte[::1] out):
    """Copy each span, without its quotes, to a line of its own. Returns the size."""
    cdef byte* to = &out[0]
    cdef const byte* at
    cdef const byte* stop
    cdef Py_ssize_t i
    with nogil:
        for i in range(spans.shape[0]):
            at, stop = &text[spans[i, 0]], &text[spans[i, 1]]
            if at < stop and at[0] == c'"':
                at += 1
                while at < stop - 1:
                    to[0] = at[0]
                    to += 1
                    at += 1 + (at[0] == c'"')
            else:
                memcpy(to, at, stop - at)
                to += stop - at
            to[0] = c'\n'
            to += 1
    return to - &out[0]


def append(
    const byte[::1] text,
    const int32_t[::1] ends,
    const double[:, ::1] columns,
    const int32_t[::1] decimals,
    byte separator,
    byte mark,
    bint crlf,
    byte[::1] out,
):
    """Copy each line with its numbers after it, and nothing for a NaN.

    `out` has room for the text, a carriage return a line, and LONGEST_NUMBER bytes a number.
    Returns the size, or 0 if a number is too large.
    """
    cdef byte* to = &out[0]
    cdef Py_ssize_t i, j, line = 0
    cdef double number
    with nogil:
        for i in range(ends.shape[0]):
            memcpy(to, &text[line], ends[i] - line)
            to += ends[i] - line
            line = ends[i] + 1 + (text[ends[i]] == c'\r')
            for j in range(columns.shape[0]):
                to[0] = separator
                to += 1
                number = columns[j, i]
                if fabs(number) < 1e15:
                    to = print_number(to, number, decimals[j], mark)
                elif number == number:
                    with gil:
                        return 0
            to[0] = c'\r'
            to[crlf] = c'\n'
            to += 1 + crlf
    return to - &out[0]


cdef inline byte* print_number(byte* to, double number, int decimals, byte mark) noexcept nogil:
    """As Python's format "z.Nf": the exact value rounded, a tie to even, and no -0."""
    cdef int64_t whole = <int64_t>fabs(number)
    cdef double fraction = fabs(number) - whole, scale = POWERS[decimals]
    cdef double scaled = fraction * scale
    cdef int64_t part = <int64_t>scaled
    cdef double lost
    cdef int count = 1
    if scaled == part + 0.5:  # only here can the rounding of the product matter
        lost = fma(fraction, scale, -(part + 0.5))
        part += lost > 0 or (lost == 0 and (part if decimals else whole) % 2 == 1)
    else:
        part += scaled > part + 0.5
    if part == <int64_t>scale:
        whole, part = whole + 1, 0
    to[0] = c'-'
    to += (signbit(number) != 0) & ((whole | part) != 0)
    while whole >= POWERS[count]:
        count += 1
    to = print_digits(to, whole, count)
    if decimals:
        to[0] = mark
        to = print_digits(to + 1, part, decimals)
    return to


cdef inline byte* print_digits(byte* to, uint64_t value, int count) noexcept nogil:
    cdef byte* at = to + count
    while at - to >= 2:
        at -= 2
        memcpy(at, PAIRS + 2 * (value % 100), 2)
        value //= 100
    if at > to:
        to[0] = <byte>(c'0' + value)
    return to + count


cdef inline bint is_digit(byte sign) noexcept nogil:
    return <byte>(sign - c'0') < 10


cdef inline bint is_hemisphere(byte sign) noexcept nogil:
    return sign in (c'N', c'S', c'E', c'W')
