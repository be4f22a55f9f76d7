# What a step needs to run a pipeline of its own, on its block or on a copy of the points.
#
# Such a pipeline takes its inputs in columns 0 to 2, and the epoch, if any, in column 3. It leaves
# its results in columns 0 to 2.

from libc.math cimport NAN
from libc.string cimport memcpy

from engine.block cimport (
    BLOCK_SIZE, X, Block, BlockSpace, Nothing, Points, aligned, all_of, bind, width,
)
from engine.pipeline cimport Pipeline
from engine.review cimport lowest_bit, size_up
from maths.vectors cimport get, put


cdef inline const Pipeline* pipeline_at(size_t table, int index) noexcept nogil:
    return (<const Pipeline**>table)[index]


cdef inline void run_range(
    const Pipeline* pipeline, int first, int stop, Block* block
) noexcept nogil:
    cdef int j
    for j in range(first, stop):
        pipeline.steps[j].kernel(block, pipeline.steps[j].constants)


cdef inline void run_steps(const Pipeline* pipeline, Block* block) noexcept nogil:
    run_range(pipeline, 0, pipeline.step_count, block)


cdef inline void run_needed_steps(const Pipeline* pipeline, Block* block) noexcept nogil:
    # Leaves out the guards where it can, as the runner does.
    cdef bint guarded = pipeline.guard_count and size_up(pipeline, block, NULL)
    run_range(pipeline, 0 if guarded else pipeline.guard_count, pipeline.step_count, block)


cdef inline void copy_inputs(
    const Pipeline* pipeline, const Block* block, Block* to
) noexcept nogil:
    cdef int j
    for j in range(pipeline.input_count):
        memcpy(to.column[j], block.column[j], BLOCK_SIZE * sizeof(double))
    to.size = block.size


cdef inline void run_aside(
    const Pipeline* pipeline, const Block* block, Block* side
) noexcept nogil:
    copy_inputs(pipeline, block, side)
    side.strays = 0
    run_steps(pipeline, side)


cdef inline void gather(
    const Pipeline* pipeline, const Block* block, Points points, Block* side, int* members
) noexcept nogil:
    # Copies the inputs of some points, of which there must be one, and lists their places.
    cdef Py_ssize_t i, n = 0
    cdef int j, place
    while points:
        members[n] = place = lowest_bit(points)
        points &= points - 1
        put(side, X, n, get(block, X, place))
        n += 1
    side.size, side.strays = n, 0
    for j in range(3, pipeline.input_count):  # scalar
        for i in range(n):  # scalar
            side.column[j][i] = block.column[j][members[i]]
    for j in range(pipeline.input_count):  # scalar
        for i in range(n, width(side)):  # scalar
            side.column[j][i] = side.column[j][0]


cdef inline Points spread(Points of_side, const int* members) noexcept nogil:
    # The places in the block of some of the points that were gathered.
    cdef Points points = 0
    while of_side:
        points |= <Points>1 << members[lowest_bit(of_side)]
        of_side &= of_side - 1
    return points


cdef inline void scatter(
    const Block* side, Points taken, Block* block, Points points, const int* members
) noexcept nogil:
    # Puts back the results of those of the gathered `points` that are `taken`.
    cdef Points strays = side.strays & taken
    cdef int i
    block.strays |= points if strays == all_of(side) else spread(strays, members)
    if taken == all_of(side):
        for i in range(side.size):  # scalar
            put(block, X, members[i], get(side, X, i))
        return
    while taken:
        i = lowest_bit(taken)
        taken &= taken - 1
        put(block, X, members[i], get(side, X, i))


cdef inline void run_some(const Pipeline* pipeline, Block* block, Points points) noexcept nogil:
    # Converts these points, of which there must be one, and leaves the others.
    cdef BlockSpace space
    cdef Block* side = aligned(&space)
    cdef int members[BLOCK_SIZE]
    gather(pipeline, block, points, side, members)
    run_steps(pipeline, side)
    scatter(side, all_of(side), block, points, members)


cdef inline void flag_all(Block* block, const Nothing* _constants) noexcept nogil:
    block.strays = all_of(block)


cdef inline void fail_all(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        block.column[X][i] = NAN


cdef inline dict kernels(object _constants):
    cdef Nothing k = 0
    return {"flag_all": bind(flag_all, &k), "fail_all": bind(fail_all, &k)}
