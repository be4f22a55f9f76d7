# What a step needs to run a pipeline of its own, on its block or on a copy of the points.
#
# Such a pipeline takes its inputs in columns 0 to 2, and the epoch, if any, in column 3. It leaves
# its results in columns 0 to 2.

from libc.math cimport NAN
from libc.stdint cimport uint64_t
from libc.string cimport memcpy, memset

from engine.block cimport BLOCK_SIZE, X, Block, Nothing, bind, width
from engine.pipeline cimport Pipeline
from engine.runner cimport BlockSpace, aligned

cdef extern from "compiler.h" nogil:
    int lowest_bit "geodcore_lowest_bit"(uint64_t word)


cdef inline const Pipeline* pipeline_at(size_t table, int index) noexcept nogil:
    return (<const Pipeline**>table)[index]


cdef inline void run_steps(const Pipeline* pipeline, Block* block) noexcept nogil:
    cdef int j
    for j in range(pipeline.step_count):
        pipeline.steps[j].kernel(block, pipeline.steps[j].constants)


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
    side.any_stray = False
    run_steps(pipeline, side)


cdef inline void flag(Block* block, Py_ssize_t i) noexcept nogil:
    if not block.any_stray:
        block.any_stray = True
        memset(block.stray, 0, sizeof(block.stray))
    block.stray[i] = True


cdef inline void flag_as(Block* block, const Block* side) noexcept nogil:
    # Flags the points that strayed in a copy of the block.
    cdef Py_ssize_t i
    if side.any_stray:
        for i in range(block.size):  # scalar
            if side.stray[i]:
                flag(block, i)


cdef inline void run_some(const Pipeline* pipeline, Block* block, uint64_t points) noexcept nogil:
    # Converts the points whose bits are set, and leaves the others. There must be at least one.
    cdef BlockSpace space
    cdef Block* side = aligned(&space)
    cdef int members[BLOCK_SIZE]
    cdef Py_ssize_t i, n = 0
    cdef int j
    while points:
        members[n] = lowest_bit(points)
        points &= points - 1
        n += 1
    side.size, side.any_stray = n, False
    for j in range(pipeline.input_count):  # scalar
        for i in range(n):  # scalar
            side.column[j][i] = block.column[j][members[i]]
        for i in range(n, width(side)):  # scalar
            side.column[j][i] = side.column[j][0]
    run_steps(pipeline, side)
    for i in range(n):  # scalar
        for j in range(3):  # scalar
            block.column[j][members[i]] = side.column[j][i]
    for i in range(n if side.any_stray else 0):  # scalar
        if side.stray[i]:
            flag(block, members[i])


cdef inline void flag_all(Block* block, const Nothing* _constants) noexcept nogil:
    block.any_stray = True
    memset(block.stray, True, sizeof(block.stray))


cdef inline void fail_all(Block* block, const Nothing* _constants) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        block.column[X][i] = NAN


cdef inline dict kernels(object _constants):
    cdef Nothing k = 0
    return {"flag_all": bind(flag_all, &k), "fail_all": bind(fail_all, &k)}
