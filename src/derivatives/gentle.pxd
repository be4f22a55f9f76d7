# The rule for a step that moves three numbers a little, by a formula without cuts or edges.
# It runs before the step. Two central differences give a result of the fourth order.

from libc.math cimport NAN, fabs

from derivatives.rates cimport follow, rates_of
from engine.block cimport BLOCK_SIZE, X, Block, BlockSpace, aligned, bind, width
from engine.nesting cimport copy_inputs, pipeline_at, run_steps
from maths.vectors cimport Matrix, Vector, get, plus, transposed

cdef extern from * nogil:
    # Between the two differences. Near a pole it can be greater, and then the result is too rough.
    const double LARGEST_GAP "1e-6"


cdef struct Gentle:
    size_t pipelines  # Pipeline*[1]: the step
    double moves[3]  # in the unit of each column


cdef inline void differ(
    const Block* block, const Gentle* k, int axis, double move, Block* side, Vector* slopes
) noexcept nogil:
    cdef double sign
    cdef Vector change
    cdef Py_ssize_t i
    for i in range(block.size):  # scalar
        slopes[i] = Vector(0.0, 0.0, 0.0)
    for turn in range(2):  # scalar
        sign = -1.0 if turn else 1.0
        copy_inputs(pipeline_at(k.pipelines, 0), block, side)
        for i in range(width(block)):
            side.column[axis][i] += sign * move
        run_steps(pipeline_at(k.pipelines, 0), side)
        for i in range(block.size):  # scalar
            change = plus(get(side, X, i), -1.0, get(block, X, i))
            slopes[i] = plus(slopes[i], 0.5 * sign / move, change)


cdef inline void differentiate(Block* block, const Gentle* k) noexcept nogil:
    cdef BlockSpace space
    cdef Block* side = aligned(&space)
    cdef Vector slopes[3][BLOCK_SIZE]
    cdef Vector wide[BLOCK_SIZE]
    cdef Vector gap
    cdef double size
    cdef Py_ssize_t i
    cdef int axis
    side.strays = 0
    for axis in range(3):  # scalar
        differ(block, k, axis, k.moves[axis], side, slopes[axis])
        differ(block, k, axis, 2.0 * k.moves[axis], side, wide)
        for i in range(block.size):  # scalar
            gap = plus(slopes[axis][i], -1.0, wide[i])
            size = fabs(gap.x / k.moves[0]) + fabs(gap.y / k.moves[1]) + fabs(gap.z / k.moves[2])
            slopes[axis][i] = plus(
                slopes[axis][i], 1.0 / 3.0 if size * k.moves[axis] < LARGEST_GAP else NAN, gap
            )
    for i in range(block.size):  # scalar
        follow(rates_of(block), i, transposed(Matrix(slopes[0][i], slopes[1][i], slopes[2][i])))


cdef inline dict kernels(Gentle k):
    return {"differentiate": bind(differentiate, &k)}
