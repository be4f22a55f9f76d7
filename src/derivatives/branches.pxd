# The rules that stand in for the steps of choice.pxd and detour.pxd, with rules in their pipelines.

from libc.stdlib cimport free
from libc.string cimport memcpy

from derivatives.rates cimport (
    NOTES, SOLVED_LIFT, CarrierSpace, Rates, borrow, carrier, note_lift, put_rate, put_rates,
    rate_at, rates_at, rates_of, start_rates,
)
from engine.block cimport BLOCK_SIZE, H, X, Block, Points, bind, width
from engine.nesting cimport pipeline_at, run_aside, run_steps
from engine.pipeline cimport Pipeline
from maths.vectors cimport Vector, get, plus, put, scaled


cdef struct Branches:
    size_t pipelines  # Pipeline*[1]: an ordinary one
    size_t carried  # Pipeline*[count]: with rules
    int count


cdef inline void carry_aside(const Pipeline* pipeline, Block* block, Block* side) noexcept nogil:
    cdef Rates* rates = rates_of(block)
    memcpy(rates_of(side).of[0], rates.of[0], 3 * sizeof(rates.of[0]))
    memcpy(rates_of(side).of[NOTES], rates.of[NOTES], sizeof(rates.of[0]))
    run_aside(pipeline, block, side)


cdef inline void take_back(Block* block, const Block* side, Py_ssize_t i) noexcept nogil:
    put(block, X, i, get(side, X, i))
    put_rates(rates_of(block), 0, i, rates_at(rates_of(side), 0, i))
    put_rate(rates_of(block), NOTES, i, rate_at(rates_of(side), NOTES, i))
    block.strays |= side.strays & (<Points>1 << i)


cdef inline void dispatch(Block* block, const Branches* k) noexcept nogil:
    # The ordinary pipeline makes the choice. Its result is the number of each point's branch.
    cdef CarrierSpace* space = borrow(block)
    if space == NULL:
        return
    cdef Block* side = carrier(space)
    cdef double chosen[BLOCK_SIZE]
    cdef Py_ssize_t i, members
    cdef int branch
    run_aside(pipeline_at(k.pipelines, 0), block, side)
    for i in range(width(block)):
        chosen[i] = side.column[X][i]
        block.column[X][i] += chosen[i] - chosen[i]  # NaN if every branch failed
    for branch in range(k.count):  # scalar
        members = 0
        for i in range(width(block)):  # scalar
            members += chosen[i] == branch
        if members == width(block):
            run_steps(pipeline_at(k.carried, branch), block)
        elif members:
            carry_aside(pipeline_at(k.carried, branch), block, side)
            for i in range(width(block)):  # scalar
                if chosen[i] == branch:
                    take_back(block, side, i)
    free(space)


cdef inline void measure(Block* block, const Branches* k) noexcept nogil:
    cdef CarrierSpace* space = borrow(block)
    if space == NULL:
        return
    cdef Block* side = carrier(space)
    cdef Vector aside
    cdef double height
    cdef Py_ssize_t i
    carry_aside(pipeline_at(k.carried, 0), block, side)
    run_steps(pipeline_at(k.carried, 1), block)
    for i in range(width(block)):  # scalar
        aside, height = get(side, X, i), block.column[H][i]
        note_lift(rates_of(block), i, aside.z - height)
        block.column[H][i] = aside.z + 0.0 * (aside.x + aside.y + height)  # any failure stays
        put_rate(rates_of(block), H, i, rate_at(rates_of(side), H, i))
    block.strays |= side.strays
    free(space)


cdef inline void solve(Block* block, const Branches* k) noexcept nogil:
    # The ordinary pipeline finds the ellipsoidal height. Its rate is then the one at which the
    # height above the geoid changes as the given one does.
    cdef CarrierSpace* space = borrow(block)
    if space == NULL:
        return
    cdef Block* side = carrier(space)
    cdef Rates* rates = rates_of(block)
    cdef double given[BLOCK_SIZE]
    cdef Vector slopes, rest
    cdef Py_ssize_t i
    memcpy(given, block.column[H], sizeof(given))
    run_steps(pipeline_at(k.pipelines, 0), block)
    side.size = block.size
    start_rates(side)
    run_aside(pipeline_at(k.carried, 0), block, side)
    for i in range(width(block)):  # scalar
        rates.of[NOTES][SOLVED_LIFT][i] = block.column[H][i] - given[i]
        slopes = rate_at(rates_of(side), H, i)
        rest = plus(rate_at(rates, H, i), -slopes.x, rate_at(rates, 0, i))
        rest = plus(rest, -slopes.y, rate_at(rates, 1, i))
        put_rate(rates, H, i, scaled(1.0 / slopes.z, rest))
    free(space)


cdef inline dict kernels(Branches k):
    return {"dispatch": bind(dispatch, &k), "measure": bind(measure, &k), "solve": bind(solve, &k)}
