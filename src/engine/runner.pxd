# Runs a pipeline over memory: load a block, apply each step, store the results.
#
# Loading and storing are bound by memory, so they check the values on the way at no cost. A block
# that passes needs neither the pipeline's guards nor a review. A block is loaded whole before any
# of it is stored, so outputs may be the inputs themselves.

from libc.math cimport NAN
from libc.stdint cimport uint64_t

from engine.block cimport BLOCK_SIZE, LANES, Block, BlockSpace, aligned, width
from engine.pipeline cimport Pipeline, Range, Strided, Tally, at
from engine.review cimport Sizes, clear, excess, not_finite, review, size_up, unsound_results
from maths.elementary cimport choose

cdef extern from "compiler.h" nogil:
    void prefetch "geodcore_prefetch"(const void* address)

cdef enum:
    PER_LINE = 8  # doubles in a cache line


cdef inline bint load(
    Block* block, int column, Strided array, Py_ssize_t start, Range usual
) noexcept nogil:
    # True if a value is outside the usual range, as NaN and infinity always are.
    cdef double* target = block.column[column]
    cdef const double* source = at(array, start)
    cdef Py_ssize_t i, n = block.size
    cdef uint64_t signs = 0
    cdef double value
    if array.stride == sizeof(double) and n == BLOCK_SIZE:
        for i in range(BLOCK_SIZE):
            value = source[i]
            target[i] = value
            signs |= excess(value, usual)
    else:
        for i in range(n):
            value = at(array, start + i)[0]
            target[i] = value
            signs |= excess(value, usual)
        for i in range(n, width(block)):
            target[i] = target[n - 1]
    return signs >> 63


cdef inline uint64_t store(
    const Block* block, int column, Strided array, Py_ssize_t start
) noexcept nogil:
    # Returns nonzero if a value is NaN or infinite.
    cdef const double* source = block.column[column]
    cdef double* target = at(array, start)
    cdef Py_ssize_t i, n = block.size
    cdef uint64_t screen = 0
    cdef double value
    if array.stride == sizeof(double) and n == BLOCK_SIZE:
        for i in range(BLOCK_SIZE):
            value = source[i]
            target[i] = value
            screen |= not_finite(value)
    else:
        for i in range(n):
            value = source[i]
            at(array, start + i)[0] = value
            screen |= not_finite(value)
    return screen


cdef inline uint64_t store_all(
    const Pipeline* pipeline, const Block* block, const Strided* outputs, Py_ssize_t start
) noexcept nogil:
    cdef uint64_t screen = 0
    cdef int j
    for j in range(pipeline.output_count):
        screen |= store(block, pipeline.output_columns[j], outputs[j], start)
    return screen


cdef inline void store_sound(
    const Block* block, int column, const double* unsound, Strided array, Py_ssize_t start
) noexcept nogil:
    # A bad point is NaN throughout.
    cdef const double* source = block.column[column]
    cdef double* target = at(array, start)
    cdef Py_ssize_t i
    if array.stride == sizeof(double) and block.size == BLOCK_SIZE:
        for i in range(BLOCK_SIZE):
            target[i] = choose(unsound[i], NAN, source[i])
    else:
        for i in range(block.size):
            at(array, start + i)[0] = choose(unsound[i], NAN, source[i])


cdef inline void fetch(Strided array, Py_ssize_t start) noexcept nogil:
    cdef Py_ssize_t line
    for line in range(BLOCK_SIZE // PER_LINE):
        prefetch(at(array, start + line * PER_LINE))


cdef inline void run_and_fetch(
    const Pipeline* pipeline, Block* block, int first, const Strided* arrays, Py_ssize_t ahead
) noexcept nogil:
    # Runs the steps from `first` on. Before each it asks for an array or two of the block that
    # starts at `ahead`, so that memory and arithmetic work at once. All at once would only stall.
    cdef int j, steps = pipeline.step_count - first
    cdef int count = pipeline.input_count + pipeline.output_count
    cdef int fetched = 0 if ahead else count
    for j in range(steps):
        while fetched * steps < (j + 1) * count:
            fetch(arrays[fetched], ahead)
            fetched += 1
        pipeline.steps[first + j].kernel(block, pipeline.steps[first + j].constants)


cdef inline bint is_in_place(const Pipeline* pipeline, const Strided* arrays) noexcept nogil:
    cdef int j, k
    for j in range(pipeline.input_count):
        for k in range(pipeline.output_count):
            if arrays[j].first == arrays[pipeline.input_count + k].first:
                return True
    return False


cdef inline void run_arrays(
    const Pipeline* pipeline, Py_ssize_t n, const Strided* arrays, Tally* tally
) noexcept nogil:
    cdef BlockSpace space
    cdef Block* block = aligned(&space)
    cdef Sizes sizes
    cdef double unsound[BLOCK_SIZE]
    cdef const Strided* outputs = arrays + pipeline.input_count
    cdef bint in_place = is_in_place(pipeline, arrays), unusual, guarded, stored
    cdef Py_ssize_t start = 0, ahead
    cdef int j
    while start < n:
        block.size, block.strays = min(n - start, <Py_ssize_t>BLOCK_SIZE), 0
        unusual = False
        for j in range(pipeline.input_count):
            unusual |= load(block, pipeline.input_columns[j], arrays[j], start, pipeline.usual[j])
        guarded = unusual and size_up(pipeline, block, &sizes)
        ahead = start + BLOCK_SIZE if n - start >= 2 * BLOCK_SIZE else 0
        run_and_fetch(pipeline, block, 0 if guarded else pipeline.guard_count, arrays, ahead)
        # A review reads the inputs, so results that would replace them are screened beforehand.
        if unusual or block.strays or (in_place and unsound_results(pipeline, block)):
            stored = False
        else:
            stored = not store_all(pipeline, block, outputs, start)
        if not stored:
            if not unusual:
                clear(&sizes)
            review(pipeline, block, &sizes, start, arrays, tally, unsound)
            for j in range(pipeline.output_count):
                store_sound(block, pipeline.output_columns[j], unsound, outputs[j], start)
        start += BLOCK_SIZE
    tally.position += n


cdef inline bint run_point(
    const Pipeline* pipeline, const double* point, double* result
) noexcept nogil:
    cdef BlockSpace space
    cdef Block* block = aligned(&space)
    cdef uint64_t screen = 0, signs = 0
    cdef double value
    cdef int i, j
    block.size, block.strays = 1, 0
    for j in range(pipeline.input_count):
        value = point[j]
        screen |= not_finite(value)
        signs |= excess(value, pipeline.usual[j])
        for i in range(LANES):
            block.column[pipeline.input_columns[j]][i] = value
    for j in range(0 if signs >> 63 else pipeline.guard_count, pipeline.step_count):
        pipeline.steps[j].kernel(block, pipeline.steps[j].constants)
    for j in range(pipeline.output_count):
        screen |= not_finite(block.column[pipeline.output_columns[j]][0])
    if screen or block.strays:
        return False
    for j in range(pipeline.output_count):
        result[j] = block.column[pipeline.output_columns[j]][0]
    return True
