# The rule for a map projection: differences of its kernel, checked for each point.
#
# The third difference shows a cut, an edge or a sharp bend within reach. Such a point takes the
# ladder. The rule runs before a step, or for an `inverted` one after it.

from libc.math cimport NAN, fabs

from derivatives.ladder cimport EPSILON, Estimate, climb, size_of
from derivatives.rates cimport POLE_COSINE, Rates, put_rate, rate_at, rates_of
from derivatives.stencil cimport (
    ANGLE, NUMBERS, SINE, SPHERE, Spots, Stencil, find_changes, find_images, take_column,
)
from engine.block cimport BLOCK_SIZE, LAT, LON, Block, BlockSpace, aligned, bind, width
from maths.elementary cimport larger
from maths.vectors cimport Vector, plus, scaled
from projections.sheet cimport Point

cdef extern from * nogil:
    const double MOVE "4e-5"  # 260 m
    # Errors are relative. The excess is that of the central difference, which is taken off. What
    # is left is smaller by the move over the distance to a singular point: a hundredth or less.
    const double LARGEST_EXCESS "5e-9"
    const double LARGEST_ROUNDING "1e-10"
    const double LARGEST_ERROR "7e-10"  # by the ladder's own estimate, which overstates it
    # Of the angle between meridian and parallel, as a squared sine. Inverting less loses digits.
    const double LEAST_OPENING "0.1"


cdef struct Slopes:
    # Of each result, along each axis.
    double x[2][BLOCK_SIZE]
    double y[2][BLOCK_SIZE]
    double doubts[BLOCK_SIZE]  # how many checks a point has failed


cdef inline Point slope_at(const Slopes* slopes, int axis, Py_ssize_t i) noexcept nogil:
    return Point(slopes.x[axis][i], slopes.y[axis][i])


cdef inline void differ(
    const Stencil* k, const Spots* centres, const Spots* images, int axis, Block* side,
    Slopes* slopes,
) noexcept nogil:
    # The slope of the cubic through the point and three others: one behind it, and two ahead.
    cdef bint linear = k.straight and axis == LON
    cdef double moves[BLOCK_SIZE]
    cdef double x[3][BLOCK_SIZE]
    cdef double y[3][BLOCK_SIZE]
    cdef double move, size, rounding, radius = k.radius
    cdef Point central, excess
    cdef Py_ssize_t i
    cdef int turn
    for turn in range(1 if linear else 3):  # scalar
        move = -MOVE if turn == 0 else MOVE * turn
        for i in range(width(side)):
            moves[i] = 1.0 if linear else move
        find_changes(k, centres, images, axis, moves, side)
        for i in range(width(side)):
            x[turn][i], y[turn][i] = side.column[0][i], side.column[1][i]
    if linear:
        for i in range(width(side)):
            slopes.x[axis][i], slopes.y[axis][i] = x[0][i], y[0][i]
        return
    for i in range(width(side)):
        central = Point((x[1][i] - x[0][i]) * (0.5 / MOVE), (y[1][i] - y[0][i]) * (0.5 / MOVE))
        excess = Point(
            (x[2][i] - 3.0 * x[1][i] - x[0][i]) * (1.0 / (6.0 * MOVE)),
            (y[2][i] - 3.0 * y[1][i] - y[0][i]) * (1.0 / (6.0 * MOVE)),
        )
        slopes.x[axis][i], slopes.y[axis][i] = central.x - excess.x, central.y - excess.y
        size = size_of(central)
        rounding = (EPSILON / MOVE) * (radius + size_of(Point(images.sin[0][i], images.sin[1][i])))
        slopes.doubts[i] += 0.0 if size_of(excess) <= LARGEST_EXCESS * size else 1.0
        slopes.doubts[i] += 0.0 if rounding <= LARGEST_ROUNDING * size else 1.0


cdef inline double determinant(Point first, Point second) noexcept nogil:
    return first.x * second.y - first.y * second.x


cdef inline void doubt_shear(const Block* block, Slopes* slopes) noexcept nogil:
    cdef double area, lengths
    cdef Point a, b
    cdef Py_ssize_t i
    for i in range(width(block)):
        a, b = slope_at(slopes, 0, i), slope_at(slopes, 1, i)
        area, lengths = determinant(a, b), (a.x * a.x + a.y * a.y) * (b.x * b.x + b.y * b.y)
        slopes.doubts[i] += 0.0 if area * area >= LEAST_OPENING * lengths else 1.0


cdef inline void redo(
    const Stencil* k, const Spots* centres, const Spots* images, Py_ssize_t i, Block* side,
    Slopes* slopes,
) noexcept nogil:
    cdef Estimate found[2]
    cdef double size
    cdef int axis
    if k.straight:
        found[LON] = Estimate(slope_at(slopes, LON, i), 0.0)
    for axis in range(1 if k.straight or k.conformal else 2):  # scalar
        found[axis] = climb(k, centres, images, i, axis, side)
    for axis in range(1 if k.conformal else 2):  # scalar
        size = size_of(found[axis].slope)
        if k.form == SPHERE and not k.conformal:  # at a limb, one of the two slopes vanishes
            size = larger(size_of(found[1 - axis].slope), size)
        slopes.x[axis][i] = found[axis].slope.x if found[axis].error < LARGEST_ERROR * size else NAN
        slopes.y[axis][i] = found[axis].slope.y


cdef inline void turn_east(const Block* block, Slopes* slopes) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        slopes.x[LON][i], slopes.y[LON][i] = slopes.y[LAT][i], -slopes.x[LAT][i]


cdef inline void times_cosine(
    const Block* block, const Spots* centres, int axis, Slopes* slopes
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        slopes.x[axis][i] *= centres.cos[LAT][i]
        slopes.y[axis][i] *= centres.cos[LAT][i]


cdef inline void follow_slopes(
    Block* block, const Stencil* k, const Slopes* slopes, bint inverted
) noexcept nogil:
    cdef Rates* rates = rates_of(block)
    cdef double first = 1.0 / k.radian[0], second = 1.0 / k.radian[1], area
    cdef Point a, b
    cdef Vector u, v
    cdef Py_ssize_t i
    for i in range(width(block)):
        a = Point(slopes.x[0][i] * first, slopes.y[0][i] * first)
        b = Point(slopes.x[1][i] * second, slopes.y[1][i] * second)
        area = determinant(a, b)
        if inverted:
            area = 1.0 / area
            a, b = Point(b.y * area, -a.y * area), Point(-b.x * area, a.x * area)
        else:
            a.x = NAN if area == 0.0 else a.x  # a corner of the map, such as a pointed pole
        u, v = rate_at(rates, 0, i), rate_at(rates, 1, i)
        put_rate(rates, 0, i, plus(scaled(a.x, u), b.x, v))
        put_rate(rates, 1, i, plus(scaled(a.y, u), b.y, v))


cdef inline void apply_slopes(
    Block* block, const Stencil* k, const Spots* centres, const Spots* images, Slopes* slopes
) noexcept nogil:
    # First from the moves to the angles themselves. A move east is a longitude times the cosine.
    cdef double per_cosine
    cdef Py_ssize_t i
    if k.form == SINE:
        times_cosine(block, centres, LAT, slopes)
    if k.form == SPHERE or (k.form == ANGLE and k.conformal):
        times_cosine(block, centres, LON, slopes)
    if k.onto_sphere:
        for i in range(width(block)):
            per_cosine = 1.0 / larger(POLE_COSINE, images.cos[LAT][i])
            slopes.y[0][i] *= per_cosine
            slopes.y[1][i] *= per_cosine
    if k.inverted:  # with a literal, each loop is compiled without the branch
        follow_slopes(block, k, slopes, True)
    else:
        follow_slopes(block, k, slopes, False)


cdef inline void begin(
    const Block* block, const Stencil* k, Block* side, Spots* centres, Spots* images
) noexcept nogil:
    side.size, side.strays = block.size, 0
    take_column(block, LAT, k.form != NUMBERS, centres)
    take_column(block, LON, k.form == SPHERE, centres)
    find_images(k, centres, side, images)


cdef inline void differentiate(Block* block, const Stencil* k) noexcept nogil:
    cdef BlockSpace space
    cdef Block* side = aligned(&space)
    cdef Spots centres, images
    cdef Slopes slopes
    cdef Py_ssize_t i
    cdef int axis
    begin(block, k, side, &centres, &images)
    for i in range(width(block)):
        slopes.doubts[i] = 0.0
    for axis in range(1 if k.conformal else 2):  # scalar
        differ(k, &centres, &images, axis, side, &slopes)
    if k.inverted and not k.conformal:
        doubt_shear(block, &slopes)
    for i in range(block.size):  # scalar
        if slopes.doubts[i] and fabs(images.sin[0][i] + images.sin[1][i]) >= 0.0:  # not NaN
            redo(k, &centres, &images, i, side, &slopes)
    if k.conformal:
        turn_east(block, &slopes)
    apply_slopes(block, k, &centres, &images, &slopes)


cdef inline dict kernels(Stencil k):
    return {"differentiate": bind(differentiate, &k)}
