# The block: a run of points in contiguous columns that stay in the L1 cache.
#
# A step is a struct of constants and a kernel that rewrites a block in place. A kernel marks a
# point outside its domain by writing NaN in its first column, and lets NaN pass through.
#
# A family is one file with one struct. It ends with `kernels`, which lists them by name.

from libc.stdint cimport uint64_t, uintptr_t

from maths.elementary cimport Pair

cdef extern from "compiler.h" nogil:
    enum:
        LANES "GEODCORE_LANES"

cdef extern from "compiler.h":
    # bind(kernel, &constants) gives the kernel's address, and the struct as bytes. It does not
    # compile unless the kernel takes that struct.
    tuple bind "GEODCORE_BIND"(...)

ctypedef char Nothing  # the constants of a kernel that has none
ctypedef uint64_t Points  # some of a block's points, with a bit for each

cdef enum:
    BLOCK_SIZE = 64
    CACHE_LINE = 64  # bytes
    # The spare cache line keeps columns from lying a multiple of 4 KiB apart, where the
    # processor would mistake loads from one for reads of a pending store to another.
    COLUMN_SIZE = BLOCK_SIZE + 8
    MAX_INPUTS = 7

    # Columns 0 to 2 hold the point, under whichever names fit its present form.
    X = 0
    Y = 1
    Z = 2
    LAT = 0
    LON = 1
    H = 2
    EASTING = 0
    NORTHING = 1
    # Further inputs (an epoch, an angle, an origin, a velocity) follow from here.
    EXTRA = 3
    # An angle may travel as a direction, a pair proportional to its sine and cosine. The sine
    # stays in the angle's column, and the cosine lies this many columns further on.
    COSINE = 7
    # Eight columns that any kernel may overwrite.
    SCRATCH = 12
    # Eight columns that keep their values from step to step, for a pipeline's push and pop.
    STACK = 20
    COLUMNS = 28


cdef struct Block:
    double column[COLUMNS][COLUMN_SIZE]
    Py_ssize_t size
    # Points that convert, but lie far from where a system is meant to be used.
    Points strays


cdef struct BlockSpace:
    Block block
    char slack[CACHE_LINE]


ctypedef void (*Kernel)(Block* block, const void* constants) noexcept nogil


cdef inline Block* aligned(BlockSpace* space) noexcept nogil:
    return <Block*>((<uintptr_t>space + (CACHE_LINE - 1)) & ~(<uintptr_t>(CACHE_LINE - 1)))


cdef inline Points all_of(const Block* block) noexcept nogil:
    return ~<Points>0 >> (BLOCK_SIZE - block.size)


cdef inline Py_ssize_t width(const Block* block) noexcept nogil:
    # Blocks are padded to whole vectors. Loops over this width have no scalar remainder, which
    # could round differently, so a result does not depend on the point's place in the array.
    return (block.size + (LANES - 1)) & -LANES


cdef inline double* cosines(double* sines) noexcept nogil:
    # At a distance that the compiler knows, so it needs no test for overlap at run time.
    return sines + COSINE * COLUMN_SIZE


cdef inline Pair pair_at(const Block* block, int column, Py_ssize_t i) noexcept nogil:
    return Pair(block.column[column][i], block.column[column + COSINE][i])


cdef inline void put_pair(Block* block, int column, Py_ssize_t i, Pair pair) noexcept nogil:
    block.column[column][i] = pair.sin
    block.column[column + COSINE][i] = pair.cos


cdef inline void copy_column(const Block* block, int column, Block* to, int target) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        to.column[target][i] = block.column[column][i]
