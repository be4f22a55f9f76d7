# The closer look at a block that has a missing, a failed or a stray point.
#
# Real data has such points in every block, so this too is done a vector at a time. Only the first
# failure and the first stray of a whole call are looked up one by one, for the warning.

from libc.float cimport DBL_MAX
from libc.math cimport fabs
from libc.stdint cimport uint64_t

from engine.block cimport BLOCK_SIZE, Block, Points, all_of, width
from engine.pipeline cimport Incidents, Pipeline, Range, Strided, Tally, at
from maths.elementary cimport bits

cdef extern from "compiler.h" nogil:
    int lowest_bit "geodcore_lowest_bit"(Points points)
    int count_bits "geodcore_count_bits"(Points points)
    Points negatives "geodcore_negatives"(const double* values, Py_ssize_t n)

cdef extern from * nogil:
    # So small a part of each value that a sum over all inputs and results cannot overflow.
    const double PART "0.03125"


cdef struct Sizes:
    # For each point, a sum of the sizes of its inputs: NaN if one is missing, and otherwise
    # infinite if one is infinite.
    double of[BLOCK_SIZE]


cdef inline uint64_t not_finite(double value) noexcept nogil:
    return bits(value - value)


cdef inline uint64_t excess(double value, Range usual) noexcept nogil:
    # Its highest bit is set outside the range. As integers, NaN is the largest of all sizes.
    return bits(usual.reach) - bits(fabs(value - usual.centre))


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


cdef inline void clear(Sizes* sizes) noexcept nogil:
    # As for inputs that are all finite.
    cdef Py_ssize_t i
    for i in range(BLOCK_SIZE):
        sizes.of[i] = 0.0


cdef inline uint64_t size_up_three(
    const Pipeline* pipeline, const Block* block, int first, Sizes* sizes, bint adding
) noexcept nogil:
    # For three inputs from `first` on. Where there are fewer, the last counts again.
    cdef int last = pipeline.input_count - 1
    cdef int second = min(first + 1, last), third = min(first + 2, last)
    cdef const double* a = block.column[pipeline.input_columns[first]]
    cdef const double* b = block.column[pipeline.input_columns[second]]
    cdef const double* c = block.column[pipeline.input_columns[third]]
    cdef Range of_a = pipeline.usual[first], of_b = pipeline.usual[second]
    cdef Range of_c = pipeline.usual[third]
    cdef uint64_t signs = 0
    cdef double x, y, z
    cdef Py_ssize_t i
    for i in range(width(block)):
        x, y, z = fabs(a[i] - of_a.centre), fabs(b[i] - of_b.centre), fabs(c[i] - of_c.centre)
        signs |= bits(of_a.reach - x) | bits(of_b.reach - y) | bits(of_c.reach - z)
        x = PART * x + PART * y + PART * z
        sizes.of[i] = sizes.of[i] + x if adding else x
    return signs


cdef inline bint size_up(const Pipeline* pipeline, const Block* block, Sizes* sizes) noexcept nogil:
    # Before the steps. True if they need the guards: if a value that is not NaN is unusual. At
    # worst, the sign of a NaN asks for them too.
    cdef uint64_t signs = size_up_three(pipeline, block, 0, sizes, False)
    cdef int first
    for first in range(3, pipeline.input_count, 3):
        signs |= size_up_three(pipeline, block, first, sizes, True)
    return signs >> 63


cdef inline void review(
    const Pipeline* pipeline, const Block* block, const Sizes* sizes, Py_ssize_t start,
    const Strided* arrays, Tally* tally, double* unsound,
) noexcept nogil:
    # Gives each bad point a negative value in `unsound`, and counts it unless it came in as NaN.
    cdef double failed[BLOCK_SIZE]
    cdef int last = pipeline.output_count - 1
    cdef const double* a = block.column[pipeline.output_columns[0]]
    cdef const double* b = block.column[pipeline.output_columns[last >> 1]]
    cdef const double* c = block.column[pipeline.output_columns[last]]
    cdef double given, total
    cdef uint64_t any_failed = 0
    cdef Points points
    cdef Py_ssize_t i, n = width(block)
    for i in range(n):
        given = sizes.of[i]
        total = given + PART * fabs(a[i]) + PART * fabs(b[i]) + PART * fabs(c[i])
        unsound[i] = total = 0.0 if total <= DBL_MAX else -1.0
        any_failed |= bits(total if given == given else 0.0)
    if any_failed:
        for i in range(n):
            failed[i] = unsound[i] if sizes.of[i] == sizes.of[i] else 0.0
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
