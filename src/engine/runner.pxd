# Runs a pipeline over memory: load a block, apply each step, store the results.
#
# Loading and storing check the values on the way. A block that passes needs neither the pipeline's
# guards nor a review, and nor does one whose only flaw is missing points. A block is loaded whole
# before any of it is stored, so outputs may be the inputs themselves.

from libc.stdint cimport uint64_t

from engine.block cimport BLOCK_SIZE, LANES, Block, BlockSpace, aligned
from engine.nesting cimport run_range
from engine.pipeline cimport Pipeline, Step, Strided, Tally, at
from engine.review cimport (
    Ceilings, is_unusual, lift, not_finite, review, scaled_bits, size_up, unsound_results,
)
from engine.transfer cimport load, store

cdef extern from "compiler.h" nogil:
    void prefetch "geodcore_prefetch"(const void* address)

cdef enum:
    PER_LINE = 8  # doubles in a cache line


cdef struct Job:
    # A pipeline, and the points that it is to convert.
    const Pipeline* pipeline
    const Strided* arrays  # the inputs, then the outputs
    Py_ssize_t size
    bint in_place
    Tally* tally


cdef inline Strided rest_of(Strided array, Py_ssize_t start) noexcept nogil:
    return Strided(at(array, start), array.stride)


cdef inline bint load_all(
    const Pipeline* pipeline, Block* block, const Strided* inputs, Py_ssize_t start, Py_ssize_t n
) noexcept nogil:
    # True if a value is outside its usual range, as NaN and infinity always are.
    cdef uint64_t scaled = 0
    cdef double* column
    cdef int j
    for j in range(pipeline.input_count):
        column = block.column[pipeline.input_columns[j]]
        scaled |= load(rest_of(inputs[j], start), column, n, &pipeline.usual[j])
    return is_unusual(scaled)


cdef inline bint store_all(
    const Pipeline* pipeline, const Block* block, const Ceilings* ceilings,
    const Strided* outputs, Py_ssize_t start, Py_ssize_t n,
) noexcept nogil:
    # True if the block needs a review.
    cdef bint doubtful = False
    cdef const double* column
    cdef int j
    for j in range(pipeline.output_count):
        column = block.column[pipeline.output_columns[j]]
        doubtful |= store(column, rest_of(outputs[j], start), n, ceilings)
    return doubtful


cdef inline void fetch(Strided array, Py_ssize_t start) noexcept nogil:
    # The whole block of a contiguous array, and the beginning of any other.
    cdef const double* first = at(array, start)
    cdef Py_ssize_t line
    for line in range(BLOCK_SIZE // PER_LINE):
        prefetch(first + line * PER_LINE)


cdef inline void run_and_fetch(
    const Job* job, Block* block, int first, Py_ssize_t ahead
) noexcept nogil:
    # Runs the steps from `first` on. Before each it asks for an array or two of the block that
    # starts at `ahead`, so that memory and arithmetic work at once. All at once would only stall.
    cdef const Step* steps = job.pipeline.steps + first
    cdef int j, count = job.pipeline.step_count - first
    cdef int arrays = job.pipeline.input_count + job.pipeline.output_count
    cdef int fetched = 0 if job.size - ahead >= BLOCK_SIZE else arrays
    for j in range(count):
        while fetched * count < (j + 1) * arrays:
            fetch(job.arrays[fetched], ahead)
            fetched += 1
        steps[j].kernel(block, steps[j].constants)


cdef inline bint is_in_place(const Pipeline* pipeline, const Strided* arrays) noexcept nogil:
    cdef int j, k
    for j in range(pipeline.input_count):
        for k in range(pipeline.output_count):
            if arrays[j].first == arrays[pipeline.input_count + k].first:
                return True
    return False


cdef inline bint run_block(
    const Job* job, Block* block, Py_ssize_t start, Py_ssize_t n
) noexcept nogil:
    # True if the block needed a review.
    cdef const Pipeline* pipeline = job.pipeline
    cdef const Strided* outputs = job.arrays + pipeline.input_count
    cdef Ceilings ceilings
    cdef bint doubtful
    block.size, block.strays = n, 0
    cdef bint unusual = load_all(pipeline, block, job.arrays, start, n)
    cdef bint guarded = unusual and size_up(pipeline, block, &ceilings)
    run_and_fetch(job, block, 0 if guarded else pipeline.guard_count, start + BLOCK_SIZE)
    # A review reads the inputs, so results that would replace them are screened beforehand.
    if block.strays or (job.in_place and (unusual or unsound_results(pipeline, block))):
        doubtful = True
    elif unusual:
        doubtful = store_all(pipeline, block, &ceilings, outputs, start, n)
    else:
        doubtful = store_all(pipeline, block, NULL, outputs, start, n)
    if doubtful:
        if not unusual:
            lift(&ceilings)
        review(pipeline, block, &ceilings, start, job.arrays, job.tally)
        store_all(pipeline, block, &ceilings, outputs, start, n)
    return doubtful


cdef inline bint has_express(const Job* job) noexcept nogil:
    cdef int j
    if job.pipeline.express == NULL or job.in_place:
        return False
    for j in range(job.pipeline.input_count + job.pipeline.output_count):
        if job.arrays[j].stride != sizeof(double):
            return False
    return True


cdef inline bint run_express(const Job* job, Block* block, Py_ssize_t start) noexcept nogil:
    cdef const Strided* arrays = job.arrays
    block.size = BLOCK_SIZE
    return job.pipeline.express(
        job.pipeline.steps + job.pipeline.guard_count, block,
        arrays[0].first + start, arrays[1].first + start, arrays[2].first + start,
        arrays[3].first + start, arrays[4].first + start, arrays[5].first + start,
    )


cdef inline void run_arrays(
    const Pipeline* pipeline, Py_ssize_t n, const Strided* arrays, Tally* tally
) noexcept nogil:
    cdef BlockSpace space
    cdef Block* block = aligned(&space)
    cdef Job job = Job(pipeline, arrays, n, is_in_place(pipeline, arrays), tally)
    cdef bint express = has_express(&job), reviewed = False
    cdef Py_ssize_t start = 0
    # With a literal for its size, a whole block is moved by straight code.
    while n - start >= BLOCK_SIZE:
        # Failures come in crowds, and the express would run in vain for each of their blocks.
        if not express or reviewed or not run_express(&job, block, start):
            reviewed = run_block(&job, block, start, BLOCK_SIZE)
        start += BLOCK_SIZE
    if start < n:
        run_block(&job, block, start, n - start)
    tally.position += n


cdef inline bint run_point(
    const Pipeline* pipeline, const double* point, double* result
) noexcept nogil:
    cdef BlockSpace space
    cdef Block* block = aligned(&space)
    cdef uint64_t screen = 0, scaled = 0
    cdef double value
    cdef int i, j
    block.size, block.strays = 1, 0
    for j in range(pipeline.input_count):
        value = point[j]
        screen |= not_finite(value)
        scaled |= scaled_bits(value, pipeline.usual[j])
        for i in range(LANES):
            block.column[pipeline.input_columns[j]][i] = value
    run_range(
        pipeline, 0 if is_unusual(scaled) else pipeline.guard_count, pipeline.step_count, block
    )
    for j in range(pipeline.output_count):
        screen |= not_finite(block.column[pipeline.output_columns[j]][0])
    if screen or block.strays:
        return False
    for j in range(pipeline.output_count):
        result[j] = block.column[pipeline.output_columns[j]][0]
    return True
