# Heights above a geoid. A pipeline on the side takes a point with its ellipsoidal height to the
# datum of the geoid, and gives the height above it as its third result.

from engine.block cimport BLOCK_SIZE, H, Block, BlockSpace, aligned, bind, width
from engine.nesting cimport pipeline_at, run_aside, run_steps


cdef struct Detour:
    size_t pipelines  # Pipeline*[]: the first is the one on the side
    int rounds  # of `solve`


cdef inline const double* height_aside(Block* block, const Detour* k, Block* side) noexcept nogil:
    cdef Py_ssize_t i
    run_aside(pipeline_at(k.pipelines, 0), block, side)
    block.strays |= side.strays
    # A failure may show in any of the results.
    cdef const double* a = side.column[0]
    cdef const double* b = side.column[1]
    cdef double* height = side.column[H]
    for i in range(width(block)):
        height[i] += (a[i] - a[i]) + (b[i] - b[i])
    return height


cdef inline void measure(Block* block, const Detour* k) noexcept nogil:
    # Runs the second pipeline, and then replaces its height by the one read beforehand.
    cdef BlockSpace space
    cdef const double* height = height_aside(block, k, aligned(&space))
    cdef Py_ssize_t i
    run_steps(pipeline_at(k.pipelines, 1), block)
    for i in range(width(block)):
        block.column[H][i] = height[i] + (block.column[H][i] - block.column[H][i])


cdef inline void solve(Block* block, const Detour* k) noexcept nogil:
    # From the height above the geoid to the ellipsoidal one. The two rise together but for the
    # scale of a datum shift, so each round gains about five digits.
    cdef BlockSpace space
    cdef double wanted[BLOCK_SIZE]
    cdef const double* height
    cdef Py_ssize_t i
    for i in range(width(block)):
        wanted[i] = block.column[H][i]
    for _ in range(k.rounds):  # scalar
        height = height_aside(block, k, aligned(&space))
        for i in range(width(block)):
            block.column[H][i] += wanted[i] - height[i]


cdef inline dict kernels(Detour k):
    return {"measure": bind(measure, &k), "solve": bind(solve, &k)}
