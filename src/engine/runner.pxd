# Runs a pipeline over memory: load a block, apply each step, screen the results, store them.
# A block is loaded whole before any of it is stored, so outputs may be the inputs themselves.

from libc.math cimport NAN, isfinite, isnan
from libc.stdint cimport uint64_t, uintptr_t

from engine.block cimport BLOCK_SIZE, LANES, Block, width
from engine.pipeline cimport Incidents, Pipeline, Strided, Tally, at
from maths.elementary cimport bits

cdef extern from "compiler.h" nogil:
    void prefetch "geodcore_prefetch"(const void* address)

cdef enum:
    CACHE_LINE = 64
    PER_LINE = 8  # doubles


cdef struct BlockSpace:
    Block block
    char slack[CACHE_LINE]


cdef inline Block* aligned(BlockSpace* space) noexcept nogil:
    return <Block*>((<uintptr_t>space + (CACHE_LINE - 1)) & ~(<uintptr_t>(CACHE_LINE - 1)))


cdef inline uint64_t not_finite(double value) noexcept nogil:
    return bits(value - value)


cdef inline uint64_t load(
    Block* block, int column, Strided array, Py_ssize_t start
) noexcept nogil:
    # Returns nonzero if a value is NaN or infinite.
    cdef double* target = block.column[column]
    cdef const double* source = at(array, start)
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
            value = at(array, start + i)[0]
            target[i] = value
            screen |= not_finite(value)
    for i in range(n, width(block)):
        target[i] = target[n - 1]
    return screen


cdef inline void store(
    const Block* block, int column, Strided array, Py_ssize_t start
) noexcept nogil:
    cdef const double* source = block.column[column]
    cdef double* target = at(array, start)
    cdef Py_ssize_t i, n = block.size
    if array.stride == sizeof(double) and n == BLOCK_SIZE:
        for i in range(BLOCK_SIZE):
            target[i] = source[i]
    else:
        for i in range(n):
            at(array, start + i)[0] = source[i]


cdef inline void fetch(Strided array, Py_ssize_t start) noexcept nogil:
    cdef Py_ssize_t line
    for line in range(BLOCK_SIZE // PER_LINE):
        prefetch(at(array, start + line * PER_LINE))


cdef inline uint64_t screen_results(const Pipeline* pipeline, const Block* block) noexcept nogil:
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


cdef inline Py_ssize_t c_order(const Tally* tally, Py_ssize_t position) noexcept nogil:
    cdef Py_ssize_t index = 0
    cdef int axis
    for axis in range(tally.ndim):
        index = index * tally.shape[axis] + position % tally.shape[axis]
        position //= tally.shape[axis]
    return index if tally.ndim else position


cdef inline void review(
    const Pipeline* pipeline, Block* block, Py_ssize_t start, const Strided* arrays, Tally* tally
) noexcept nogil:
    # Make each bad point NaN throughout, and count it unless it came in as NaN.
    cdef Incidents* incidents
    cdef Incidents this
    cdef bint missing, sound
    cdef Py_ssize_t i
    cdef int j
    for i in range(block.size):
        missing, sound = False, True
        for j in range(pipeline.input_count):
            this.point[j] = at(arrays[j], start + i)[0]
            missing |= isnan(this.point[j]) != 0
            sound &= isfinite(this.point[j]) != 0
        for j in range(pipeline.output_count):
            sound &= isfinite(block.column[pipeline.output_columns[j]][i]) != 0
        if not sound:
            for j in range(pipeline.output_count):
                block.column[pipeline.output_columns[j]][i] = NAN
        if missing or (sound and not (block.any_stray and block.stray[i])):
            continue
        incidents = &tally.strayed if sound else &tally.failed
        this.first = c_order(tally, tally.position + start + i)
        this.count = incidents.count + 1
        if this.count == 1 or this.first < incidents.first:
            incidents[0] = this
        incidents.count = this.count


cdef inline void run_arrays(
    const Pipeline* pipeline, Py_ssize_t n, const Strided* arrays, Tally* tally
) noexcept nogil:
    cdef BlockSpace space
    cdef Block* block = aligned(&space)
    cdef int j, fetched, inputs = pipeline.input_count, count = inputs + pipeline.output_count
    cdef Py_ssize_t start = 0
    cdef uint64_t screen
    while start < n:
        block.size = min(n - start, <Py_ssize_t>BLOCK_SIZE)
        screen = 0
        for j in range(inputs):
            screen |= load(block, pipeline.input_columns[j], arrays[j], start)
        # The next block is fetched an array or two before each step, so that memory and arithmetic
        # work at once. Asking for all of it here would only stall.
        block.any_stray = False
        fetched = 0 if n - start >= 2 * BLOCK_SIZE else count
        for j in range(pipeline.step_count):
            while fetched * pipeline.step_count < (j + 1) * count:
                fetch(arrays[fetched], start + BLOCK_SIZE)
                fetched += 1
            pipeline.steps[j].kernel(block, pipeline.steps[j].constants)
        screen |= screen_results(pipeline, block)
        if screen or block.any_stray:
            review(pipeline, block, start, arrays, tally)
        for j in range(inputs, count):
            store(block, pipeline.output_columns[j - inputs], arrays[j], start)
        start += BLOCK_SIZE
    tally.position += n


cdef inline bint run_point(
    const Pipeline* pipeline, const double* point, double* result
) noexcept nogil:
    cdef BlockSpace space
    cdef Block* block = aligned(&space)
    cdef uint64_t screen = 0
    cdef double value
    cdef int i, j
    block.size = 1
    for j in range(pipeline.input_count):
        value = point[j]
        screen |= not_finite(value)
        for i in range(LANES):
            block.column[pipeline.input_columns[j]][i] = value
    block.any_stray = False
    for j in range(pipeline.step_count):
        pipeline.steps[j].kernel(block, pipeline.steps[j].constants)
    for j in range(pipeline.output_count):
        screen |= not_finite(block.column[pipeline.output_columns[j]][0])
    if screen or block.any_stray:
        return False
    for j in range(pipeline.output_count):
        result[j] = block.column[pipeline.output_columns[j]][0]
    return True
