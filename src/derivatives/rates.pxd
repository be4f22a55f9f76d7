# The chain rule, carried along with a block.
#
# A block that is differentiated has its rates directly behind it in memory: for each column, the
# derivatives with respect to the three inputs. Ordinary steps see only the block. Between them
# stand rules, which are steps that multiply the rates by an ordinary step's own derivatives.
# A pipeline with rules must only ever run on such a block.
#
# The rate of an angle that travels as a direction is that of the angle in radians.

from libc.math cimport fabs, sqrt
from libc.stdlib cimport malloc

from engine.block cimport (
    BLOCK_SIZE, CACHE_LINE, COSINE, LAT, STACK, Block, BlockSpace, Nothing, aligned, bind, pair_at,
    width,
)
from engine.nesting cimport fail_all
from grids.held cimport HELD
from maths.elementary cimport Pair, larger
from maths.vectors cimport Matrix, Vector, product, scaled

cdef extern from * nogil:
    # A pole has this cosine. Its derivatives are then the limits along the point's own meridian.
    const double POLE_COSINE "1e-30"
    # How far a latitude in radians moves when it is rounded to a number in some unit, and back.
    const double ROUNDING "1e-15"

cdef enum:
    # Rows 0 to 3 of the rates belong to those columns, and the next eight to the stack.
    STACK_ROW = 4
    HELD_ROW = STACK_ROW + HELD - STACK
    # One more row holds what the ends of the route need to know about the points.
    NOTES = 12
    ROWS = 13
    LAST_COSINE = 0  # of the latitude, from when it was last a direction
    # A lift is a change of the height's reference surface, which does not move the point.
    SOLVED_LIFT = 1  # from a geoid at the source to the ellipsoid
    OTHER_LIFTS = 2  # their sum


cdef struct Rates:
    double of[ROWS][3][BLOCK_SIZE]


cdef struct CarrierSpace:
    BlockSpace block
    char padding[CACHE_LINE]
    Rates rates


cdef inline Block* carrier(CarrierSpace* space) noexcept nogil:
    return aligned(&space.block)


cdef inline CarrierSpace* borrow(Block* block) noexcept nogil:
    # From the heap, since several of them would not fit a small thread's stack. The caller frees
    # it. If there is no memory, it is NULL and the block's points fail.
    cdef CarrierSpace* space = <CarrierSpace*>malloc(sizeof(CarrierSpace))
    if space == NULL:
        fail_all(block, NULL)
    return space


cdef inline Rates* rates_of(const Block* block) noexcept nogil:
    return <Rates*>(<char*>block + (sizeof(Block) // CACHE_LINE + 1) * CACHE_LINE)


cdef inline Vector rate_at(const Rates* rates, int row, Py_ssize_t i) noexcept nogil:
    return Vector(rates.of[row][0][i], rates.of[row][1][i], rates.of[row][2][i])


cdef inline void put_rate(Rates* rates, int row, Py_ssize_t i, Vector v) noexcept nogil:
    rates.of[row][0][i], rates.of[row][1][i], rates.of[row][2][i] = v.x, v.y, v.z


cdef inline Matrix rates_at(const Rates* rates, int row, Py_ssize_t i) noexcept nogil:
    return Matrix(rate_at(rates, row, i), rate_at(rates, row + 1, i), rate_at(rates, row + 2, i))


cdef inline void put_rates(Rates* rates, int row, Py_ssize_t i, Matrix m) noexcept nogil:
    put_rate(rates, row, i, m.x)
    put_rate(rates, row + 1, i, m.y)
    put_rate(rates, row + 2, i, m.z)


cdef inline void follow(Rates* rates, Py_ssize_t i, Matrix step) noexcept nogil:
    put_rates(rates, 0, i, product(step, rates_at(rates, 0, i)))


cdef inline void scale_rate(Rates* rates, int row, Py_ssize_t i, double factor) noexcept nogil:
    put_rate(rates, row, i, scaled(factor, rate_at(rates, row, i)))


cdef inline void start_rates(Block* block) noexcept nogil:
    cdef Rates* rates = rates_of(block)
    cdef Py_ssize_t i
    for i in range(width(block)):
        put_rates(rates, 0, i, Matrix(
            Vector(1.0, 0.0, 0.0), Vector(0.0, 1.0, 0.0), Vector(0.0, 0.0, 1.0)
        ))
        put_rate(rates, NOTES, i, Vector(POLE_COSINE, 0.0, 0.0))


cdef inline void note_lift(Rates* rates, Py_ssize_t i, double lift) noexcept nogil:
    rates.of[NOTES][OTHER_LIFTS][i] += lift


cdef inline Pair true_pair(Pair direction) noexcept nogil:
    cdef double scale = 1.0 / sqrt(direction.sin * direction.sin + direction.cos * direction.cos)
    return Pair(direction.sin * scale, direction.cos * scale)


cdef inline double best_cosine(const Rates* rates, Py_ssize_t i, double cosine) noexcept nogil:
    # Beside a pole, a latitude in degrees has lost most digits of its cosine. The note has not.
    cdef double noted = rates.of[NOTES][LAST_COSINE][i]
    return noted if fabs(noted - cosine) < ROUNDING else larger(POLE_COSINE, cosine)


cdef struct Linear:
    Matrix matrix  # for `transform`
    double factor  # for `scale`
    int source, target  # rows


cdef inline void transform(Block* block, const Linear* constants) noexcept nogil:
    cdef Matrix matrix = constants.matrix
    cdef Py_ssize_t i
    for i in range(width(block)):
        follow(rates_of(block), i, matrix)


cdef inline void scale(Block* block, const Linear* constants) noexcept nogil:
    cdef double factor = constants.factor
    cdef const double* source
    cdef double* target
    cdef Py_ssize_t i
    cdef int j
    for j in range(3):  # scalar
        source = rates_of(block).of[constants.source][j]
        target = rates_of(block).of[constants.target][j]
        if source == target:
            for i in range(width(block)):
                target[i] *= factor
        else:
            for i in range(width(block)):
                target[i] = factor * source[i]


cdef inline void note_cosine(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        rates_of(block).of[NOTES][LAST_COSINE][i] = true_pair(pair_at(block, LAT, i)).cos


cdef inline void recall_cosine(Block* block, const Nothing* _constants) noexcept nogil:
    # For a true sine and cosine.
    cdef double* cosine = block.column[LAT + COSINE]
    cdef Py_ssize_t i
    for i in range(width(block)):
        cosine[i] = best_cosine(rates_of(block), i, cosine[i])


cdef inline void leave_pole(Block* block, const Nothing* _constants) noexcept nogil:
    # For any direction.
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = pair_at(block, LAT, i)
        block.column[LAT + COSINE][i] = larger(POLE_COSINE * fabs(lat.sin), lat.cos)


cdef inline dict kernels(dict constants):
    cdef Nothing nothing = 0
    if not constants:
        return {
            "note_cosine": bind(note_cosine, &nothing),
            "recall_cosine": bind(recall_cosine, &nothing),
            "leave_pole": bind(leave_pole, &nothing),
        }
    cdef Linear k = constants
    return {"transform": bind(transform, &k), "scale": bind(scale, &k)}
