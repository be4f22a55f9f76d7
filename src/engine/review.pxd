# The closer look at a block that has a missing, a failed or a stray point.
#
# Real data has such points in every block, so this too is done a vector at a time. Only the first
# failure and the first stray of a whole call are looked up one by one, for the warning.

from libc.float cimport DBL_MAX
from libc.math cimport NAN, fabs
from libc.stdint cimport uint64_t

from engine.block cimport BLOCK_SIZE, Block, Points, all_of, width
from engine.pipeline cimport Incidents, Pipeline, Range, Strided, Tally, at
from maths.elementary cimport bits, choose, larger

cdef extern from "compiler.h" nogil:
    int lowest_bit "geodcore_lowest_bit"(Points points)
    int count_bits "geodcore_count_bits"(Points points)
    Points negatives "geodcore_negatives"(const double* values, Py_ssize_t n)

cdef extern from * nogil:
    # So small a part of each result that their sum stays far under DBL_MAX.
    const double PART "0.03125"
    # 2^-100: so small a part of each scaled input that their sum is lost beside DBL_MAX.
    const double TINY "7.888609052210118e-31"


cdef struct Ceilings:
    # For each point, DBL_MAX if nothing is known against it, NaN if it gives NaN, and minus
    # infinity if an input is infinite. Storing the smaller of a result and its ceiling thus blanks
    # a bad point in one instruction.
    double of[BLOCK_SIZE]


cdef inline uint64_t not_finite(double value) noexcept nogil:
    return bits(value - value)


cdef inline uint64_t scaled_bits(double value, Range usual) noexcept nogil:
    return bits(value * usual.scale + usual.offset)


cdef inline bint is_unusual(uint64_t scaled) noexcept nogil:
    # Of one `scaled_bits`, or the union of several. The exponent's highest bit is that of 2, and
    # is set in all larger numbers, in infinity and in NaN.
    return scaled & bits(2.0) != 0


cdef inline uint64_t unsound_results(const Pipeline* pipeline, const Block* block) noexcept nogil:
    # Returns nonzero if a result is NaN or infinite, and also if their sum overflows.
    cdef int last = pipeline.output_count - 1
    cdef const double* a = block.column[pipeline.output_columns[0]]
    cdef const double* b = block.column[pipeline.output_columns[last >> 1]]
    cdef const double* c = block.column[pipeline.output_columns[last]]
    cdef uint64_t screen = 0
    cdef Py_ssize_t i
    for i in range(width(block)):
        screen |= not_finite(a[i] + b[i] + c[i])
    return screen


cdef inline void lift(Ceilings* ceilings) noexcept nogil:
    # As for inputs that are all finite.
    cdef Py_ssize_t i
    for i in range(BLOCK_SIZE):
        ceilings.of[i] = DBL_MAX


cdef inline double size_of(double value, Range usual) noexcept nogil:
    # At most 2 TINY within the range.
    return fabs(value * (TINY * usual.scale) + TINY * usual.offset)


cdef inline bint size_up_three(
    const Pipeline* pipeline, const Block* block, int first, Ceilings* ceilings, bint lifted
) noexcept nogil:
    # For three inputs from `first` on. Where there are fewer, the last counts again.
    cdef int last = pipeline.input_count - 1
    cdef int second = min(first + 1, last), third = min(first + 2, last)
    cdef const double* a = block.column[pipeline.input_columns[first]]
    cdef const double* b = block.column[pipeline.input_columns[second]]
    cdef const double* c = block.column[pipeline.input_columns[third]]
    cdef Range of_a = pipeline.usual[first], of_b = pipeline.usual[second]
    cdef Range of_c = pipeline.usual[third]
    cdef double x, y, z, edge = 2.0 * TINY
    cdef uint64_t largest = 0
    cdef Py_ssize_t i
    for i in range(width(block)):
        x, y, z = size_of(a[i], of_a), size_of(b[i], of_b), size_of(c[i], of_c)
        largest |= bits(larger(x, larger(y, larger(z, edge))))
        if ceilings != NULL:
            ceilings.of[i] = (DBL_MAX if lifted else ceilings.of[i]) - (x + y + z)
    return largest != bits(edge)


cdef inline bint size_up(
    const Pipeline* pipeline, const Block* block, Ceilings* ceilings
) noexcept nogil:
    # Before the steps. True if they need the guards: if a value that is not NaN is unusual. Sets
    # the ceilings, unless that is NULL.
    cdef bint guarded = size_up_three(pipeline, block, 0, ceilings, True)
    cdef int first
    for first in range(3, pipeline.input_count, 3):
        guarded |= size_up_three(pipeline, block, first, ceilings, False)
    return guarded


cdef inline void review(
    const Pipeline* pipeline, const Block* block, Ceilings* ceilings, Py_ssize_t start,
    const Strided* arrays, Tally* tally,
) noexcept nogil:
    # Counts the failed points and the strays, and makes the ceiling of each failed point NaN.
    cdef double unsound[BLOCK_SIZE]
    cdef double failed[BLOCK_SIZE]
    cdef int last = pipeline.output_count - 1
    cdef const double* a = block.column[pipeline.output_columns[0]]
    cdef const double* b = block.column[pipeline.output_columns[last >> 1]]
    cdef const double* c = block.column[pipeline.output_columns[last]]
    cdef double ceiling, room
    cdef uint64_t any_failed = 0
    cdef Points points
    cdef Py_ssize_t i, n = width(block)
    for i in range(n):
        ceiling = ceilings.of[i]
        room = ceiling - PART * fabs(a[i]) - PART * fabs(b[i]) - PART * fabs(c[i])
        unsound[i] = room = 0.0 if room > 0.0 else -1.0
        any_failed |= bits(room if ceiling == ceiling else 0.0)
    if any_failed:
        for i in range(n):
            ceiling = ceilings.of[i]
            failed[i] = unsound[i] if ceiling == ceiling else 0.0
            ceilings.of[i] = choose(failed[i], NAN, ceiling)
        note(pipeline, negatives(failed, n) & all_of(block), start, arrays, tally, &tally.failed)
    if block.strays:
        points = block.strays & ~negatives(unsound, n) & all_of(block)
        note(pipeline, points, start, arrays, tally, &tally.strayed)


cdef inline void note(
    const Pipeline* pipeline, Points points, Py_ssize_t start, const Strided* arrays,
    const Tally* tally, Incidents* incidents,
) noexcept nogil:
    # Counts the points, and keeps the inputs of the first in C order.
    cdef bint has_first = incidents.count > 0
    cdef Py_ssize_t i, index
    cdef int j
    incidents.count += count_bits(points)
    while points and (tally.ndim or not has_first):
        i = start + lowest_bit(points)
        points &= points - 1
        index = c_order(tally, tally.position + i)
        if not has_first or index < incidents.first:
            incidents.first, has_first = index, True
            for j in range(pipeline.input_count):
                incidents.point[j] = at(arrays[j], i)[0]


cdef inline Py_ssize_t c_order(const Tally* tally, Py_ssize_t position) noexcept nogil:
    cdef Py_ssize_t index = 0
    cdef int axis
    for axis in range(tally.ndim):
        index = index * tally.shape[axis] + position % tally.shape[axis]
        position //= tally.shape[axis]
    return index if tally.ndim else position
