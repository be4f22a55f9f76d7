# The one grammar of angles as text, as docs/angles.md describes it:
#
#     [hemisphere] [sign] number [mark] [number [mark] [number [mark]]] [hemisphere]

from libc.math cimport isfinite

from notation.scanning cimport (
    LONGEST,
    Cursor,
    Number,
    Text,
    is_capital,
    is_letter,
    lower,
    starts_number,
    take,
    take_number,
    take_word,
    tidy,
    value_of,
)

cdef enum Fault:  # in the order of FAULTS, in geodcore/_operations/angles/notation.py
    FINE
    EMPTY
    FORM
    DOUBTFUL_S
    CONTRADICTION
    EARLY_DECIMALS
    MINUTES
    SECONDS
    CENTESIMALS
    RUN_TOGETHER
    TOO_LARGE
    WRONG_AXIS
    BEYOND_POLE
    BEYOND_TURN

cdef enum Family:  # the mark after the first number decides it
    DEGREES
    COLONS
    DASHES
    HOURS
    GONS
    RADIANS
    UNMARKED
    LONE  # one number, with no mark
    FAMILIES

cdef struct Written:
    Family family
    Number fields[3]
    int count
    unsigned char sign, hemisphere  # or 0

cdef struct Rules:
    double ratios[<int>FAMILIES][2]  # from each family's unit to the wanted one
    double pole, turn  # in the wanted unit
    int packed_fields, packed_digits  # in a lone number; the digits between degrees and point
    bint guarded  # nobody has said what a lone number is
    unsigned char positive, negative  # the hemispheres of the axis, or 0

cdef struct Angle:
    double value
    unsigned char hemisphere


cdef inline const char* marks(Family family, int field) noexcept nogil:
    if family in (COLONS, DASHES):
        return b"" if field == 2 else b":" if family == COLONS else b"-"
    if family == GONS:
        return b"grad|gon|gr|g" if field == 0 else b"c" if field == 1 else b"cc"
    if family == RADIANS:
        return b"rad" if field == 0 else b""
    if field == 0:
        return b"h" if family == HOURS else b"\xb0|degrees|degree|deg|d"
    return b"'|minutes|minute|min|m" if field == 1 else b'"|seconds|second|sec|s'


cdef inline unsigned char take_hemisphere(Cursor* at) noexcept nogil:
    cdef unsigned char letter = lower(at[0][0])
    if letter not in b"nsew":
        return 0
    if not (is_letter(at[0][1]) and take_word(at, b"north|south|east|west")):
        at[0] += 1
    return letter - 32


cdef inline bint only_hemisphere(Cursor at) noexcept nogil:
    take_hemisphere(&at)
    return at[0] == 0


cdef inline Family take_first_mark(Cursor* at) noexcept nogil:
    cdef int family
    for family in range(<int>UNMARKED):
        if take_word(at, marks(<Family>family, 0)):
            return <Family>family
    return UNMARKED


cdef inline Fault scan(Cursor at, Written* written) noexcept nogil:
    written.hemisphere = take_hemisphere(&at)
    take(&at, c" ")
    written.sign = c"-" if take(&at, c"-") else c"+" if take(&at, c"+") else 0
    take(&at, c" ")
    written.family = UNMARKED
    cdef Cursor mark = at, earlier_mark = at
    cdef Py_ssize_t size = 0
    cdef bint spaced
    cdef int i
    for i in range(3):
        if not take_number(&at, &written.fields[i]):
            return FORM
        written.count = i + 1
        spaced = take(&at, c" ")
        earlier_mark, mark = mark, at
        if not (starts_number(at) or only_hemisphere(at)):
            if i == 0:
                written.family = take_first_mark(&at)
            else:
                take_word(&at, marks(written.family, i))
        size = at - mark
        spaced |= take(&at, c" ")
        if written.family in (COLONS, DASHES):
            if not size:
                break
            if written.family == DASHES and spaced:  # 40 -38 is two numbers
                return FORM
        elif not ((size or spaced) and starts_number(at)):
            break
    if written.family == UNMARKED and written.count == 1:
        written.family = LONE
    if at[0] == c"." and is_letter(at[1]):  # a comma, as in 4657.066,N
        at += 1
    if lower(at[0]) == c"s" and at[1] == 0:
        if size == 0 and written.count == 3:
            if lower(earlier_mark[0]) == c"m":
                return settle_s(written, earlier_mark[0], at[0])  # 52m10s
            if written.hemisphere and at[0] in (c"s", written.hemisphere):
                return FINE  # N 33°52'10s
        if size > 2 and at == mark + size and lower(at[-1]) != c"s":
            return settle_s(written, at[-1], at[0])  # 10 secs
    if not written.hemisphere:
        written.hemisphere = take_hemisphere(&at)
    return FINE if at[0] == 0 else FORM


cdef inline Fault settle_s(Written* written, unsigned char mark, unsigned char s) noexcept nogil:
    # A final S that could belong to the marks is south only as a capital among small letters.
    if written.hemisphere or written.family == HOURS:
        return FINE
    if is_capital(mark):
        return FINE if written.sign else DOUBTFUL_S
    if is_capital(s):
        written.hemisphere = s
    return FINE


cdef inline Fault check_form(const Written* written) noexcept nogil:
    cdef const Number* field
    cdef int i
    if written.count > 1 and written.family == RADIANS:
        return FORM
    if written.count == 2 and written.family == DASHES and not written.hemisphere:
        return FORM
    for i in range(written.count):
        field = &written.fields[i]
        if field.has_exponent and written.family != LONE:
            return FORM
        if field.has_groups and (written.count > 1 or written.family == LONE):
            return FORM
        if field.has_point and i < written.count - 1:
            return EARLY_DECIMALS
    if written.sign and written.hemisphere:
        if (written.sign == c"-") != (written.hemisphere in b"SW"):
            return CONTRADICTION
    return FINE


cdef inline int split(const Written* written, const Rules* rules, double* values) noexcept nogil:
    # Returns the number of fields.
    cdef const Number* number = &written.fields[0]
    cdef int i, stop, start = 0, point = number.point - rules.packed_digits
    if written.family == LONE:
        for i in range(rules.packed_fields):
            stop = point if i < rules.packed_fields - 1 else LONGEST
            values[i] = value_of(number, start, stop, point)
            start, point = point, point + 2
        return rules.packed_fields
    for i in range(written.count):
        values[i] = value_of(&number[i], 0, LONGEST, number[i].point)
    return written.count


cdef inline Fault read_angle(Text text, const Rules* rules, Angle* angle) noexcept nogil:
    cdef unsigned char copy[LONGEST + 2]
    cdef Written written
    if not tidy(text, copy):
        return FORM
    if not copy[0]:
        return EMPTY
    cdef Fault fault = scan(copy, &written)
    angle.hemisphere = written.hemisphere
    if not fault:
        fault = check_form(&written)
    if fault:
        return fault
    if rules.guarded and written.family == LONE and not written.fields[0].has_exponent:
        if written.fields[0].point > 3:
            return RUN_TOGETHER

    cdef double fields[3]
    cdef int i, count = split(&written, rules, fields)
    cdef double base = 100.0 if written.family == GONS else 60.0
    cdef double value = 0.0, parts = 1.0
    for i in range(count):
        if i and fields[i] >= base:
            return CENTESIMALS if written.family == GONS else MINUTES if i == 1 else SECONDS
        value, parts = value * base + fields[i], parts * base if i else 1.0
    cdef const double* ratio = rules.ratios[<int>written.family]
    value = value / parts * ratio[0] / ratio[1]
    angle.value = -value if written.sign == c"-" or written.hemisphere in b"SW" else value
    return check_range(value, written.hemisphere, rules)


cdef inline Fault check_range(double size, unsigned char side, const Rules* rules) noexcept nogil:
    if not isfinite(size):
        return TOO_LARGE
    if side and rules.positive and side not in (rules.positive, rules.negative):
        return WRONG_AXIS
    if side in b"NS" and size > rules.pole:
        return BEYOND_POLE
    if (side in b"EW" or rules.positive == c"E") and size > rules.turn:
        return BEYOND_TURN
    return FINE
