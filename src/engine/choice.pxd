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


cdef inline void rank(
    const Choice* k, const Places* places, Box extent, Py_ssize_t n,
    const int32_t* first, const int32_t* second, int32_t* best,
) noexcept nogil:
    # Each point's best region, other than the `first` and `second` that it has tried.
    cdef const int32_t* winners
    cdef int32_t region, winner
    cdef Box box
    cdef bint inside
    cdef Py_ssize_t i
    for i in range(n):
        best[i] = k.count
    for region in range(k.count):  # scalar
        box, winners = (<const Box*>k.boxes)[region], winners_of(k, region)
        if apart(box, extent):
            continue
        for i in range(n):
            inside = covers(box, Box(places.a[i], places.b[i], places.a[i], places.b[i]))
            inside &= (first[i] != region) & (second[i] != region)
            winner = winners[best[i]]
            best[i] += (winner - best[i]) & -inside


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
    const Choice* k, int region, const unsigned char* members, Py_ssize_t n,
    Block* block, Block* side,
) noexcept nogil:
    # Runs some of the points. Those that have another try keep their inputs: returns their bits.
    cdef const Pipeline* pipeline = pipeline_at(k.pipelines, region)
    cdef uint64_t failed = 0
    cdef Py_ssize_t i
    cdef int j
    side.size, side.any_stray = n, False
    for j in range(pipeline.input_count):  # scalar
        for i in range(n):  # scalar
            side.column[j][i] = block.column[j][members[i]]
        for i in range(n, width(side)):  # scalar
            side.column[j][i] = side.column[j][0]
    run_steps(pipeline, side)
    cdef bint screen = is_retried(k, region) and screen_results(pipeline, side) != 0
    for i in range(n):  # scalar
        if screen and not_finite(side.column[0][i] + side.column[1][i] + side.column[2][i]):
            failed |= <uint64_t>1 << members[i]
            continue
        for j in range(3):  # scalar
            block.column[j][members[i]] = side.column[j][i]
        if side.any_stray and side.stray[i]:
            flag(block, members[i])
    return failed


cdef inline uint64_t run_parts(
    const Choice* k, const int32_t* best, uint64_t waiting, Block* block, Block* side
) noexcept nogil:
    # Runs the points whose bits are set, region by region. Returns those with another try.
    cdef unsigned char left[BLOCK_SIZE + 1]
    cdef unsigned char members[BLOCK_SIZE + 1]
    cdef Py_ssize_t i, n, kept, count = 0
    cdef uint64_t failed = 0
    cdef unsigned char point
    cdef int32_t region
    for i in range(block.size):  # scalar
        left[count] = <unsigned char>i
        count += (waiting >> i) & 1
    while count:
        region, n, kept = best[left[0]], 0, 0
        for i in range(count):  # scalar
            point = left[i]
            members[n] = left[kept] = point
            n += best[point] == region
            kept = i + 1 - n
        failed |= run_part(k, region, members, n, block, side)
        count = kept
    return failed


cdef inline void run_mixed(
    const Choice* k, const Places* places, Box extent, Block* block, Block* side
) noexcept nogil:
    cdef int32_t chosen[TRIES + 1][BLOCK_SIZE]
    cdef int32_t* none = chosen[TRIES]
    cdef int32_t differing = 0
    cdef uint64_t waiting = ~<uint64_t>0
    cdef Py_ssize_t i, n = width(block)
    cdef int j
    for i in range(n):
        none[i] = k.count
    rank(k, places, extent, n, none, none, chosen[0])
    for i in range(n):
        differing |= chosen[0][i] ^ chosen[0][0]
    if not differing and not is_retried(k, chosen[0][0]):
        run_steps(pipeline_at(k.pipelines, chosen[0][0]), block)
        return
    for j in range(TRIES + 1):  # scalar
        if 0 < j < TRIES:
            rank(k, places, extent, n, chosen[0], chosen[j - 1], chosen[j])
        waiting = run_parts(k, chosen[j], waiting, block, side)
        if not waiting:
            break
    for j in range(3):  # scalar
        for i in range(block.size, n):  # scalar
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
