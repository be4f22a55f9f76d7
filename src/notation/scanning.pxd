# Takes words and numbers from the front of a text. A cursor points into a tidied copy of it.

from libc.stdint cimport uint64_t
from libc.stdio cimport snprintf
from libc.stdlib cimport strtod
from libc.string cimport memcpy

cdef extern from "Python.h" nogil:
    Py_UCS4 PyUnicode_READ(int kind, const void* data, Py_ssize_t i)
    bint is_space "Py_UNICODE_ISSPACE"(Py_UCS4 letter)

cdef enum:
    LONGEST = 200  # characters in an angle, not counting surplus blanks

ctypedef const unsigned char* Cursor

cdef struct Text:  # a part of a Python string
    int kind
    const void* data
    Py_ssize_t start, stop

cdef struct Number:
    char digits[LONGEST]
    int count
    int point  # how many of the digits stand before the point
    bint has_point, has_exponent, has_groups


cdef inline unsigned char plain(Py_UCS4 letter) noexcept nogil:
    # The character that this one stands for, in Latin-1.
    if 48 <= letter <= 57:  # the digits, which are most of any angle
        return <unsigned char>letter
    if letter == ",":
        return c"."
    if letter in " \t\n\r":
        return c" "
    if letter in "′’‘´`ʹ":
        return c"'"
    if 32 < letter < 127:
        return <unsigned char>letter
    if letter in "°º˚":
        return 0xB0
    if letter in "″”“ʺ":
        return c'"'
    if letter in "−–‐‑—":
        return c"-"
    return c" " if is_space(letter) else c"?"


cdef inline bint tidy(Text text, unsigned char* copy) noexcept nogil:
    # Copy with plain characters and single blanks between them. False if it is too long.
    cdef int size = 0
    cdef unsigned char letter, last = c" "
    cdef Py_ssize_t i
    for i in range(text.start, text.stop):
        letter = plain(PyUnicode_READ(text.kind, text.data, i))
        if letter == c"'" and last == c"'":
            copy[size - 1] = last = c'"'
        elif letter != c" " or last != c" ":
            if size == LONGEST:
                return False
            copy[size] = last = letter
            size += 1
    copy[size - (size > 0 and last == c" ")] = 0
    return True


cdef inline bint is_digit(unsigned char letter) noexcept nogil:
    return c"0" <= letter <= c"9"


cdef inline bint is_capital(unsigned char letter) noexcept nogil:
    return c"A" <= letter <= c"Z"


cdef inline unsigned char lower(unsigned char letter) noexcept nogil:
    return letter + 32 * is_capital(letter)


cdef inline bint is_letter(unsigned char letter) noexcept nogil:
    return c"a" <= lower(letter) <= c"z"


cdef inline bint starts_number(Cursor at) noexcept nogil:
    return is_digit(at[at[0] == c"."])


cdef inline bint take(Cursor* at, unsigned char letter) noexcept nogil:
    cdef bint found = at[0][0] == letter
    at[0] += found
    return found


cdef inline int take_word(Cursor* at, const char* words) noexcept nogil:
    # Take the first of the "|"-separated words that fits, in either case. Returns its length.
    cdef Cursor word = <Cursor>words
    cdef int size
    while word[0] and at[0][0]:
        size = 0
        while word[size] not in b"|\0" and word[size] == lower(at[0][size]):
            size += 1
        if word[size] in b"|\0":
            at[0] += size
            return size
        while word[0] and not take(&word, c"|"):
            word += 1
    return 0


cdef inline int take_digits(Cursor* at, Number* number) noexcept nogil:
    cdef Cursor text = at[0]
    cdef int size = 0, count = number.count
    while is_digit(text[size]):
        number.digits[count + size] = text[size]
        size += 1
    at[0] += size
    number.count += size
    return size


cdef inline bint take_number(Cursor* at, Number* number) noexcept nogil:
    number.count = 0
    number.point = take_digits(at, number)
    number.has_point = take(at, c".")
    number.has_groups = False
    if number.has_point:
        while take_digits(at, number) == 3 and at[0][0] == c" " and is_digit(at[0][1]):
            number.has_groups = take(at, c" ")  # 0.342 048 17
    number.has_exponent = take_exponent(at, number)
    return number.count > 0


cdef inline bint take_exponent(Cursor* at, Number* number) noexcept nogil:
    cdef Cursor text = at[0] + 1
    cdef int sign = 1, exponent = 0
    if lower(at[0][0]) != c"e":
        return False
    if take(&text, c"-"):
        sign = -1
    else:
        take(&text, c"+")
    if not is_digit(text[0]):
        return False
    while is_digit(text[0]):
        exponent = min(10 * exponent + (text[0] - c"0"), 9999)
        text += 1
    number.point += sign * exponent
    at[0] = text
    return True


cdef inline double value_of(const Number* number, int start, int stop, int point) noexcept nogil:
    # Of the digits from start to stop, with a point before the one at `point`. Rounded once.
    start, stop = max(start, 0), min(stop, number.count)
    cdef int i, exponent = point - stop
    cdef uint64_t whole = 0
    cdef double power = 1.0
    cdef char text[LONGEST + 16]
    if stop - start <= 15 and -22 <= exponent <= 22:  # then both operands are exact
        for i in range(start, stop):
            whole = 10 * whole + (number.digits[i] - c"0")
        for _ in range(max(exponent, -exponent)):
            power *= 10.0
        return whole * power if exponent > 0 else whole / power
    if stop <= start:
        return 0.0
    memcpy(text, &number.digits[start], stop - start)
    snprintf(&text[stop - start], 16, "e%d", exponent)  # with no point, the locale has no say
    return strtod(text, NULL)
