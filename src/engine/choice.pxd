# A step that gives each point to one of several pipelines, by the boxes that hold the point.
#
# The rule that ranks them is a table, made in geodcore/_proj/planner/choice.py.

from libc.math cimport fabs
from libc.stdint cimport int32_t, int64_t, uint64_t

from engine.block cimport BLOCK_SIZE, Block, bind, width
from engine.nesting cimport copy_inputs, flag, pipeline_at, run_aside, run_steps
from engine.pipeline cimport Pipeline
from engine.runner cimport BlockSpace, aligned, not_finite, screen_results
from maths.elementary cimport bits, from_bits

cdef extern from "compiler.h" nogil:
    int lowest_bit "geodcore_lowest_bit"(uint64_t word)

cdef enum:
    TRIES = 3  # in boxes; after them comes the fallback
    MIXED = -1


cdef struct Box:
    double low_a, low_b, high_a, high_b


cdef struct Choice:
    # Regions are numbered from 0. The number `count` stands for none, and so for the fallback.
    int count
    size_t boxes  # Box[count]
    size_t winners  # int32[count][count + 1]: of this region and the best so far, which is kept
    size_t pipelines  # Pipeline*[count + 1]
    size_t retried  # int32[count + 1]: whether a point that fails tries the next best
    # A pipeline from the inputs to the coordinates of the boxes, for a block whose second
    # coordinate passes `reach`. It wraps longitudes, or takes ECEF to latitude and longitude.
    size_t locator  # Pipeline*[1]
    double reach


cdef struct Places:
    double a[BLOCK_SIZE]
    double b[BLOCK_SIZE]


cdef struct Group:
    uint64_t points  # a bit for each point of the block
    int region, before  # that of the latest try, and of the one before it
    int tries


cdef struct Span:
    double low, high


cdef inline const int32_t* winners_of(const Choice* k, int region) noexcept nogil:
    return <const int32_t*>k.winners + region * (k.count + 1)


cdef inline bint is_retried(const Choice* k, int region) noexcept nogil:
    return (<const int32_t*>k.retried)[region]


cdef inline void take_places(const Block* block, Places* places) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width(block)):
        places.a[i], places.b[i] = block.column[0][i], block.column[1][i]


cdef inline int64_t ordered(int64_t word) noexcept nogil:
    # Between the bits of a double and an integer that sorts as the double does, either way.
    return word ^ <int64_t>(<uint64_t>(word >> 63) >> 1)


cdef inline Span span(const double* values, Py_ssize_t n) noexcept nogil:
    # In integers, whose minimum vectorises. A NaN comes out as one of the ends.
    cdef int64_t key, low = ordered(bits(values[0])), high = low
    cdef Py_ssize_t i
    for i in range(n):
        key = ordered(bits(values[i]))
        low, high = min(low, key), max(high, key)
    return Span(from_bits(ordered(low)), from_bits(ordered(high)))


cdef inline Box extent_of(const double* a, const double* b, Py_ssize_t n) noexcept nogil:
    cdef Span along_a = span(a, n), along_b = span(b, n)
    return Box(along_a.low, along_b.low, along_a.high, along_b.high)


cdef inline bint covers(Box box, Box inner) noexcept nogil:
    return (
        (inner.low_a >= box.low_a) & (inner.high_a <= box.high_a)
        & (inner.low_b >= box.low_b) & (inner.high_b <= box.high_b)
    )


cdef inline bint apart(Box one, Box other) noexcept nogil:
    return (
        (one.high_a < other.low_a) | (one.low_a > other.high_a)
        | (one.high_b < other.low_b) | (one.low_b > other.high_b)
    )


cdef inline int sole_region(const Choice* k, Box extent) noexcept nogil:
    # The region of every point within the extent, or MIXED.
    cdef const Box* boxes = <const Box*>k.boxes
    cdef int region, best = k.count
    for region in range(k.count):  # scalar
        if winners_of(k, region)[best] == best or apart(boxes[region], extent):
            continue
        if not covers(boxes[region], extent):
            return MIXED
        best = region
    return best


cdef inline uint64_t held_by(Box box, const Places* places, Py_ssize_t n) noexcept nogil:
    cdef uint64_t points = 0, i
    cdef double a, b
    for i in range(<uint64_t>n):
        a, b = places.a[i], places.b[i]
        points |= <uint64_t>covers(box, Box(a, b, a, b)) << i
    return points


cdef inline int rank(
    const Choice* k, const Places* places, Box extent, Py_ssize_t n, Group waiting, Group* groups
) noexcept nogil:
    # Shares the waiting points among their best regions. Returns the number of groups.
    cdef const int32_t* winners
    cdef uint64_t inside, taken, lost
    cdef int region, j, kept, count = 1
    cdef Box box
    groups[0] = Group(waiting.points, k.count, waiting.region, waiting.tries + 1)
    for region in range(k.count if waiting.tries < TRIES else 0):
        box, winners = (<const Box*>k.boxes)[region], winners_of(k, region)
        if region == waiting.region or region == waiting.before or apart(box, extent):
            continue
        inside, taken, kept = held_by(box, places, n), 0, 0
        for j in range(count):
            lost = groups[j].points & inside if winners[groups[j].region] == region else 0
            taken |= lost
            groups[kept] = groups[j]
            groups[kept].points ^= lost
            kept += groups[kept].points != 0
        groups[kept] = Group(taken, region, waiting.region, waiting.tries + 1)
        count = kept + (taken != 0)
    return count


cdef inline bint run_whole(const Choice* k, int region, Block* block, Block* side) noexcept nogil:
    # False, with the inputs as they were, if a point failed and has another try.
    cdef const Pipeline* pipeline = pipeline_at(k.pipelines, region)
    cdef bint retried = is_retried(k, region), strayed = block.any_stray
    if retried:
        if strayed:  # the flags of a failed try could not be told from these
            return False
        copy_inputs(pipeline, block, side)
    run_steps(pipeline, block)
    if retried and screen_results(pipeline, block):
        copy_inputs(pipeline, side, block)
        block.any_stray = False
        return False
    return True


cdef inline uint64_t run_part(
    const Choice* k, Group group, Block* block, Block* side
) noexcept nogil:
    # Runs some of the points. Returns those that have another try, which keep their inputs.
    cdef const Pipeline* pipeline = pipeline_at(k.pipelines, group.region)
    cdef int members[BLOCK_SIZE]
    cdef uint64_t failed = 0
    cdef Py_ssize_t i, n = 0
    cdef int j
    while group.points:
        members[n] = lowest_bit(group.points)
        group.points &= group.points - 1
        n += 1
    side.size, side.any_stray = n, False
    for j in range(pipeline.input_count):  # scalar
        for i in range(n):  # scalar
            side.column[j][i] = block.column[j][members[i]]
        for i in range(n, width(side)):  # scalar
            side.column[j][i] = side.column[j][0]
    run_steps(pipeline, side)
    cdef bint screen = is_retried(k, group.region) and screen_results(pipeline, side) != 0
    for i in range(n):  # scalar
        if screen and not_finite(side.column[0][i] + side.column[1][i] + side.column[2][i]):
            failed |= <uint64_t>1 << members[i]
            continue
        for j in range(3):  # scalar
            block.column[j][members[i]] = side.column[j][i]
        if side.any_stray and side.stray[i]:
            flag(block, members[i])
    return failed


cdef inline void run_mixed(
    const Choice* k, const Places* places, Box extent, Block* block, Block* side
) noexcept nogil:
    # No point is in two groups, so neither list outgrows the block.
    cdef Group waiting[BLOCK_SIZE]
    cdef Group groups[BLOCK_SIZE + 1]
    cdef int j, count, left = 1
    cdef Py_ssize_t i
    waiting[0] = Group(~<uint64_t>0 >> (BLOCK_SIZE - block.size), k.count, k.count, 0)
    while left:
        left -= 1
        count = rank(k, places, extent, width(block), waiting[left], groups)
        if count == 1 and groups[0].tries == 1 and not is_retried(k, groups[0].region):
            run_steps(pipeline_at(k.pipelines, groups[0].region), block)
            return
        for j in range(count):
            groups[j].points = run_part(k, groups[j], block, side)
            if groups[j].points:
                waiting[left] = groups[j]
                left += 1
    for j in range(3):  # scalar
        for i in range(block.size, width(block)):  # scalar
            block.column[j][i] = block.column[j][block.size - 1]  # pad, as the runner does


cdef inline void dispatch(Block* block, const Choice* k) noexcept nogil:
    cdef BlockSpace space
    cdef Block* side = aligned(&space)
    cdef Places places
    cdef Box extent = extent_of(block.column[0], block.column[1], width(block))
    cdef bint located = not (fabs(extent.low_b) <= k.reach and fabs(extent.high_b) <= k.reach)
    if located:
        run_aside(pipeline_at(k.locator, 0), block, side)
        take_places(side, &places)
        extent = extent_of(places.a, places.b, width(block))
    cdef int region = sole_region(k, extent)
    if region != MIXED and run_whole(k, region, block, side):
        return
    if not located:
        take_places(block, &places)
    run_mixed(k, &places, extent, block, side)


cdef inline dict kernels(Choice k):
    return {"dispatch": bind(dispatch, &k)}
