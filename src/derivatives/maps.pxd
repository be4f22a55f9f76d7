# The rule for a map projection: central differences of its kernel, checked for each point.
#
# The second difference shows a cut, an edge or a sharp bend within reach. Such a point takes the
# ladder. The rule runs before a step, or for an `inverted` one after it.

from libc.math cimport NAN, fabs

from derivatives.ladder cimport EPSILON, Estimate, climb, size_of
from derivatives.rates cimport POLE_COSINE, Rates, put_rate, rate_at, rates_of
from derivatives.stencil cimport (
    NUMBERS, SINE, SPHERE, Spots, Stencil, find_changes, find_images, take_column,
)
from engine.block cimport BLOCK_SIZE, LAT, LON, Block, bind, width
from engine.runner cimport BlockSpace, aligned
from maths.elementary cimport larger
from maths.vectors cimport Vector, plus, scaled
from projections.sheet cimport Point

cdef extern from * nogil:
    const double MOVE "1e-5"  # 64 m
    # Of the second derivative over the first. The difference is then off by 3e-10 at most.
    const double SHARPEST_BEND "2.5"
    const double LARGEST_ERROR "3e-10"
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
    cdef bint linear = k.straight and axis == LON
    cdef double moves[BLOCK_SIZE]
    cdef double size, bend, rounding, radius = k.radius
    cdef Point ahead, behind, slope
    cdef Py_ssize_t i
    cdef int turn
    for turn in range(1 if linear else 2):  # scalar
        for i in range(width(side)):
            moves[i] = 1.0 if linear else -MOVE if turn else MOVE
        find_changes(k, centres, images, axis, moves, side)
        if turn == 0:
            for i in range(width(side)):
                slopes.x[axis][i], slopes.y[axis][i] = side.column[0][i], side.column[1][i]
    if linear:
        return
    for i in range(width(side)):
        ahead, behind = slope_at(slopes, axis, i), Point(side.column[0][i], side.column[1][i])
        slope = Point((ahead.x - behind.x) * (0.5 / MOVE), (ahead.y - behind.y) * (0.5 / MOVE))
        size = size_of(slope)
        bend = size_of(Point(ahead.x + behind.x, ahead.y + behind.y)) * (1.0 / (MOVE * MOVE))
        rounding = (EPSILON / MOVE) * (radius + size_of(Point(images.sin[0][i], images.sin[1][i])))
        slopes.x[axis][i], slopes.y[axis][i] = slope.x, slope.y
        slopes.doubts[i] += 0.0 if bend <= SHARPEST_BEND * size else 1.0
        slopes.doubts[i] += 0.0 if rounding <= LARGEST_ERROR * size else 1.0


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
    found[LON] = Estimate(slope_at(slopes, LON, i), 0.0)
    for axis in range(1 if k.straight else 2):  # scalar
        found[axis] = climb(k, centres, images, i, axis, side)
    for axis in range(2):  # scalar
        size = size_of(found[axis].slope)
        if k.form == SPHERE:  # both moves are lengths, and at a limb one of the slopes vanishes
            size = larger(size_of(found[1 - axis].slope), size)
        slopes.x[axis][i] = found[axis].slope.x if found[axis].error < LARGEST_ERROR * size else NAN
        slopes.y[axis][i] = found[axis].slope.y


cdef inline void apply_either_way(
    Block* block, Stencil k, const Spots* centres, const Spots* images, const Slopes* slopes,
    bint inverted,
) noexcept nogil:
    cdef Rates* rates = rates_of(block)
    cdef double per_first = 1.0 / k.radian[0], per_second = 1.0 / k.radian[1]
    cdef double first, second, per_east, area
    cdef Point a, b
    cdef Vector u, v
    cdef Py_ssize_t i
    for i in range(width(block)):
        # From the moves to the columns' own units.
        first = centres.cos[LAT][i] if k.form == SINE else per_first
        second = centres.cos[LAT][i] if k.form == SPHERE else per_second
        per_east = 1.0 / larger(POLE_COSINE, images.cos[LAT][i] if k.onto_sphere else 1.0)
        a = Point(slopes.x[0][i] * first, slopes.y[0][i] * (first * per_east))
        b = Point(slopes.x[1][i] * second, slopes.y[1][i] * (second * per_east))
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
    Block* block, Stencil k, const Spots* centres, const Spots* images, const Slopes* slopes
) noexcept nogil:
    # With a literal for `inverted`, each loop is compiled without the branch.
    if k.inverted:
        apply_either_way(block, k, centres, images, slopes, True)
    else:
        apply_either_way(block, k, centres, images, slopes, False)


cdef inline void begin(
    const Block* block, const Stencil* k, Block* side, Spots* centres, Spots* images
) noexcept nogil:
    cdef Py_ssize_t i
    side.size, side.any_stray = block.size, False
    for i in range(width(block)):
        centres.cos[0][i] = centres.cos[1][i] = images.cos[0][i] = images.cos[1][i] = 1.0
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
    for axis in range(2):  # scalar
        differ(k, &centres, &images, axis, side, &slopes)
    if k.inverted:
        doubt_shear(block, &slopes)
    for i in range(block.size):  # scalar
        if slopes.doubts[i] and fabs(images.sin[0][i] + images.sin[1][i]) >= 0.0:  # not NaN
            redo(k, &centres, &images, i, side, &slopes)
    apply_slopes(block, k[0], &centres, &images, &slopes)


cdef inline dict kernels(Stencil k):
    return {"differentiate": bind(differentiate, &k)}
