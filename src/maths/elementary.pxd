# Branch-free elementary functions that a C compiler can vectorise. All pass NaN through.

from libc.math cimport copysign, fabs, sqrt
from libc.stdint cimport uint64_t

from maths.polynomials cimport atan_tail, atanh_tail, cos_tail, cosh_tail, sin_tail, sinh_tail

cdef extern from "compiler.h" nogil:
    uint64_t bits "geodcore_bits"(double value)
    double from_bits "geodcore_from_bits"(uint64_t bits)
    double select "geodcore_select"(uint64_t word, double if_highest_bit, double otherwise)
    const bint SLOW_DIVIDER "GEODCORE_SLOW_DIVIDER"

cdef extern from * nogil:
    # Adding 1.5 * 2^52 rounds to an integer, and leaves it in the low bits of the sum.
    const double ROUNDER "6755399441055744.0"
    # ln 2 in two parts. The first has 33 bits, so its product with an exponent is exact.
    const double LN2_HIGH "0.6931471803691238"
    const double LN2_LOW "1.9082149292705877e-10"
    const double LOG2_E "1.4426950408889634"
    const double TAN_PI_8 "0.41421356237309503"
    # Less half the bits of x, this is within 3.5% of 1 / sqrt(x).
    const uint64_t ROOT_SEED "0x5fe6eb50c7b537a9u"
    const uint64_t SIGN_BIT "0x8000000000000000u"
    const uint64_t EXPONENT_BITS "0x7ff0000000000000u"


cdef struct Unit:
    # A unit of angle. A right angle is the sum of three parts, of which the first two have
    # trailing zeros enough for exact multiples. Only the radian needs more than the first.
    double right_high, right_middle, right_low
    double per_right_angle
    double to_radians, from_radians


cdef struct Pair:
    double sin, cos


cdef inline double smaller(double a, double b) noexcept nogil:
    # b if either is NaN.
    return a if a < b else b


cdef inline double larger(double a, double b) noexcept nogil:
    # b if either is NaN.
    return a if a > b else b


cdef inline double clamp(double value, double limit) noexcept nogil:
    return smaller(limit, larger(-limit, value))


cdef inline double wrap(double angle, double turn) noexcept nogil:
    # The same angle within half a turn of zero. The factor is a shade under 1 / turn, so that
    # exactly half a turn keeps its sign.
    return angle - turn * ((angle * ((1.0 - 5e-16) / turn) + ROUNDER) - ROUNDER)


cdef inline bint any_negative(const double* values, Py_ssize_t n) noexcept nogil:
    # A quick screen on sign bits: -0 and NaN may set it off too.
    cdef uint64_t signs = 0
    cdef Py_ssize_t i
    for i in range(n):
        signs |= bits(values[i])
    return signs >> 63


cdef inline double choose(double sign, double if_negative, double otherwise) noexcept nogil:
    # By the sign bit alone, which -0 and NaN may have too.
    return select(bits(sign), if_negative, otherwise)


cdef inline double settling(double slack) noexcept nogil:
    # An iteration goes on while any slack is negative. NaN has no sign to trust, and is done.
    return smaller(slack, 1.0)


cdef inline double safe_scale(double a, double b) noexcept nogil:
    # A power of two that keeps a^2 + b^2 from overflowing or vanishing.
    cdef double size = larger(fabs(a), fabs(b))
    cdef double scale = 2.409919865102884e-181 if size > 1e140 else 1.0  # 2^-600
    return 4.149515568880993e+180 if size < 1e-140 else scale  # 2^600


cdef inline double hypot(double a, double b) noexcept nogil:
    cdef double scale = safe_scale(a, b)
    a *= scale
    b *= scale
    return sqrt(a * a + b * b) / scale


cdef struct Root:
    double value, inverse


cdef inline Root square_root(double x) noexcept nogil:
    # sqrt(x) and its inverse, for a positive normal x. The root of 0 is 0.
    if not SLOW_DIVIDER:
        return Root(sqrt(x), sqrt(x) * (1.0 / x))
    # A guess y is mended twice, by the series of (1 - e)^(-1/2) in e = 1 - x y^2.
    cdef double y = from_bits(ROOT_SEED - (bits(x) >> 1))
    cdef double e = 1.0 - (x * y) * y
    y += (y * e) * ((0.5 + 0.375 * e) + (e * e) * (0.3125 + 0.2734375 * e))
    cdef double root = x * y
    e = 1.0 - root * y
    y += (y * e) * (0.5 + 0.375 * e)
    root = x * y
    return Root(root + (x - root * root) * (0.5 * y), y)


cdef inline double reciprocal(double x) noexcept nogil:
    # Of a positive normal x, within a few units in the last place.
    if not SLOW_DIVIDER:
        return 1.0 / x
    cdef double y = square_root(x).inverse
    return y * y


cdef struct Quadrant:
    # An angle as a whole number of right angles, in the low bits of `shifted`, plus x radians.
    double shifted, x


cdef inline bint is_whole(const Unit* unit) noexcept nogil:
    # Whether a right angle has only the first part. A loop for such a unit can spare the others.
    return unit.right_middle == 0.0


cdef inline Quadrant quadrant_in(double angle, const Unit* unit, bint whole) noexcept nogil:
    cdef double shifted = angle * unit.per_right_angle + ROUNDER
    cdef double q = shifted - ROUNDER
    cdef double rest = angle - q * unit.right_high
    if not whole:
        rest = (rest - q * unit.right_middle) - q * unit.right_low
    return Quadrant(shifted, rest * unit.to_radians)


cdef inline Quadrant quadrant(double angle, const Unit* unit) noexcept nogil:
    # The first half of sincos, for up to 2^20 right angles. They come off in the angle's own
    # unit, with no rounding, so the cosine of 90 degrees is exactly 0.
    return quadrant_in(angle, unit, False)


cdef inline Pair quadrant_pair(Quadrant q) noexcept nogil:
    # An odd quadrant swaps the two, and half a turn changes both signs. The sine takes its sign
    # before the sum, which then turns -0 into 0.
    cdef uint64_t odd = bits(q.shifted) << 63, half_turn = (bits(q.shifted) << 62) & SIGN_BIT
    cdef double u = q.x * q.x, x = from_bits(bits(q.x) ^ half_turn ^ odd)
    cdef double sine = x + x * u * sin_tail(u)
    cdef double cosine = from_bits(bits(1.0 + u * (u * cos_tail(u) - 0.5)) ^ half_turn)
    return Pair(select(odd, cosine, sine), select(odd, sine, cosine))


cdef inline Pair sincos(double angle, const Unit* unit) noexcept nogil:
    return quadrant_pair(quadrant(angle, unit))


cdef struct Octant:
    # An angle from 0 to half a turn, as `base` plus atan(t), with |t| <= tan(pi/8). The base is a
    # multiple of half the first part of a right angle.
    double base, t


cdef inline Octant octant(double y, double x, const Unit* unit) noexcept nogil:
    # The first half of atan2(|y|, x). x and y must not both be zero, nor |x| + |y| overflow.
    cdef double ax = fabs(x), ay = fabs(y)
    cdef double low = smaller(ay, ax), high = larger(ax, ay)
    # Near a diagonal, measure from the diagonal.
    cdef uint64_t slanted = 0 - (bits(TAN_PI_8 * high - low) >> 63)
    cdef double across = low - from_bits(bits(high) & slanted)
    cdef double along = high + from_bits(bits(low) & slanted)
    # Mirror in the diagonal, and in the y axis.
    cdef uint64_t mirrored = (bits(ax - ay) ^ bits(x)) & SIGN_BIT
    cdef double half = 0.5 * unit.right_high, diagonal = unit.right_high - copysign(half, x)
    return Octant(
        diagonal - from_bits((bits(half) & ~slanted) ^ mirrored),
        from_bits(bits(across) ^ mirrored) / along,
    )


cdef inline double octant_angle(Octant o, double y, const Unit* unit, bint whole) noexcept nogil:
    # The second half, with the sign of y. Adding zero makes -0 count as positive.
    cdef double u = o.t * o.t
    cdef double rest = (o.t + o.t * u * atan_tail(u)) * unit.from_radians
    if not whole:
        rest = o.base * (unit.right_middle / unit.right_high) + rest
    return from_bits(bits(o.base + rest) ^ (bits(y + 0.0) & SIGN_BIT))


cdef inline double atan2(double y, double x, const Unit* unit) noexcept nogil:
    return octant_angle(octant(y, x, unit), y, unit, False)


cdef inline double log_ratio(double above, double below) noexcept nogil:
    # ln(above / below) with one division, for positive normal numbers whose ratio is normal.
    # The difference of the bit patterns is within 0.09 of log2 of the ratio.
    cdef uint64_t power = (bits(above) - bits(below) + bits(1.5)) & EXPONENT_BITS
    cdef double k = from_bits((power >> 52) | bits(ROUNDER)) - (ROUNDER + 1023.0)
    below *= from_bits(power)
    cdef double t = (above - below) / (above + below)
    cdef double u = t * t
    return k * LN2_HIGH + (2.0 * t + (2.0 * t * u * atanh_tail(u) + k * LN2_LOW))


cdef struct Hyperbolic:
    double sinh, cosh, exp


cdef inline Hyperbolic hyperbolic(double x) noexcept nogil:
    # For |x| <= 700, from x = k ln 2 + r. What the caller leaves unused is never computed.
    cdef double shifted = x * LOG2_E + ROUNDER
    cdef double k = shifted - ROUNDER
    cdef double r = (x - k * LN2_HIGH) - k * LN2_LOW
    cdef double u = r * r
    cdef double odd = r + r * u * sinh_tail(u)
    cdef double even = u * (0.5 + u * cosh_tail(u))  # cosh r - 1
    cdef double up = from_bits(bits(0.5) + (bits(shifted) << 52))  # 2^k / 2
    cdef double down = from_bits(bits(0.5) - (bits(shifted) << 52))
    cdef double sinh_k = up - down, cosh_k = up + down
    return Hyperbolic(
        sinh_k + (sinh_k * even + cosh_k * odd),
        cosh_k + (cosh_k * even + sinh_k * odd),
        2.0 * up * (1.0 + (even + odd)),
    )
