# A step that gives each point to one of several pipelines, by the boxes that hold the point.
#
# The rule that ranks them is a table, made in geodcore/_proj/lookup/choice.py.

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t

from engine.block cimport (
    BLOCK_SIZE, LANES, Block, BlockSpace, Points, aligned, all_of, bind, width,
)
from engine.nesting cimport (
    copy_inputs, gather, pipeline_at, run_aside, run_needed_steps, run_range, run_steps, scatter,
    spread,
)
from engine.pipeline cimport Pipeline
from engine.review cimport negatives
from maths.elementary cimport larger, smaller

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
    size_t kin  # Kin[count + 1]
    # A pipeline from the inputs to the coordinates of the boxes, for a block whose second
    # coordinate passes `reach`. It wraps longitudes, or takes ECEF to latitude and longitude.
    size_t locator  # Pipeline*[1]
    double reach


cdef struct Kin:
    # Pipelines of one family give the same numbers. They differ only in the points that they flag,
    # which they do in their first few steps.
    int32_t family, first_steps


cdef struct Places:
    double a[BLOCK_SIZE]
    double b[BLOCK_SIZE]


cdef struct Group:
    Points points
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


cdef inline Span span(const double* values, Py_ssize_t n) noexcept nogil:
    # Of the values that are not NaN. Each lane keeps its own ends, so that this vectorises.
    cdef double low[LANES]
    cdef double high[LANES]
    cdef Py_ssize_t i, lane
    for lane in range(LANES):
        low[lane], high[lane] = INFINITY, -INFINITY
    for i in range(n // LANES):
        for lane in range(LANES):
            low[lane] = smaller(values[i * LANES + lane], low[lane])
            high[lane] = larger(values[i * LANES + lane], high[lane])
    for lane in range(1, LANES):
        low[0], high[0] = smaller(low[lane], low[0]), larger(high[lane], high[0])
    return Span(low[0], high[0])


cdef inline Points unsound(const Block* block) noexcept nogil:
    # The points with NaN or infinity in any of the first three columns.
    cdef double signs[BLOCK_SIZE]
    cdef double a, b, c
    cdef Py_ssize_t i, n = width(block)
    for i in range(n):
        a, b, c = block.column[0][i], block.column[1][i], block.column[2][i]
        signs[i] = 0.0 if (a - a) + (b - b) + (c - c) == 0.0 else -1.0
    return negatives(signs, n) & all_of(block)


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


cdef inline Points held_by(Box box, const Places* places, Py_ssize_t n) noexcept nogil:
    cdef double signs[BLOCK_SIZE]
    cdef double a, b
    cdef Py_ssize_t i
    for i in range(n):
        a, b = places.a[i], places.b[i]
        signs[i] = -1.0 if covers(box, Box(a, b, a, b)) else 0.0
    return negatives(signs, n)


cdef inline int rank(
    const Choice* k, const Places* places, Box extent, Py_ssize_t n, Group waiting, Group* groups
) noexcept nogil:
    # Shares the waiting points among their best regions. Returns the number of groups.
    cdef const int32_t* winners
    cdef Points inside, taken, lost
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
    # False, with the block as it was, if a point failed and has another try.
    cdef const Pipeline* pipeline = pipeline_at(k.pipelines, region)
    cdef Points strays = block.strays, failed
    cdef bint retried = is_retried(k, region)
    if retried:
        copy_inputs(pipeline, block, side)
    run_needed_steps(pipeline, block)
    failed = unsound(block) if retried else 0
    if failed and failed & ~unsound(side):
        copy_inputs(pipeline, side, block)
        block.strays = strays
        return False
    return True


cdef inline Points run_part(const Choice* k, Group group, Block* block, Block* side) noexcept nogil:
    # Runs some of the points. Returns those that have another try, which keep their inputs.
    cdef const Pipeline* pipeline = pipeline_at(k.pipelines, group.region)
    cdef int members[BLOCK_SIZE]
    gather(pipeline, block, group.points, side, members)
    run_steps(pipeline, side)
    cdef Points failed = unsound(side) if is_retried(k, group.region) else 0
    scatter(side, all_of(side) & ~failed, block, group.points, members)
    return spread(failed, members)


cdef inline bint run_together(
    const Choice* k, const Group* groups, int count, Block* block
) noexcept nogil:
    # Runs the block whole, if its groups are of one family and none has another try.
    cdef const Kin* kin = <const Kin*>k.kin
    cdef const Pipeline* pipeline = NULL
    cdef Points strays = block.strays
    cdef int j, region = 0
    for j in range(count):  # scalar
        region = groups[j].region
        if is_retried(k, region) or kin[region].family != kin[groups[0].region].family:
            return False
    for j in range(count):  # scalar
        region = groups[j].region
        pipeline, block.strays = pipeline_at(k.pipelines, region), 0
        run_range(pipeline, 0, kin[region].first_steps, block)
        strays |= block.strays & groups[j].points
    block.strays = strays
    run_range(pipeline, kin[region].first_steps, pipeline.step_count, block)
    return True


cdef inline void run_mixed(
    const Choice* k, const Places* places, Box extent, Block* block, Block* side
) noexcept nogil:
    # No point is in two groups, so neither list outgrows the block.
    cdef Group waiting[BLOCK_SIZE]
    cdef Group groups[BLOCK_SIZE + 1]
    cdef Py_ssize_t i
    # A point that is missing, or has failed already, keeps its NaN and needs no region.
    waiting[0] = Group(all_of(block) & ~unsound(block), k.count, k.count, 0)
    cdef int j, count, left = waiting[0].points != 0
    while left:
        left -= 1
        count = rank(k, places, extent, width(block), waiting[left], groups)
        if groups[0].tries == 1 and run_together(k, groups, count, block):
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
