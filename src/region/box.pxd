# The step before the polynomials of triangle.pxd. It tests whether the points lie in their box.
#
# If they all do, it measures them from the centre, and the steps after it do the rest. Otherwise it
# finishes the block itself: each point takes either the polynomials or the exact route.

from libc.stdint cimport uint64_t

from engine.block cimport BLOCK_SIZE, X, Block, Points, all_of, bind, width
from engine.nesting cimport pipeline_at, run_needed_steps, run_some
from engine.review cimport negatives
from maths.elementary cimport bits, smaller
from maths.vectors cimport Vector, get, plus, put
from region.triangle cimport PENDING, U

cdef enum:
    POLYNOMIALS = 0  # which begin with `centre`
    EXACT = 1


cdef struct Region:
    Vector low, high, centre
    size_t pipelines  # Pipeline*[2]


cdef inline uint64_t gaps(double value, double low, double high) noexcept nogil:
    return bits(value - low) | bits(high - value)


cdef inline bint measure(Block* block, Region k) noexcept nogil:
    # Returns whether a point may lie outside: NaN can set off this screen on sign bits too.
    cdef uint64_t signs = 0
    cdef Vector p
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = get(block, X, i)
        put(block, U, i, plus(p, -1.0, k.centre))
        signs |= gaps(p.x, k.low.x, k.high.x) | gaps(p.y, k.low.y, k.high.y)
        signs |= gaps(p.z, k.low.z, k.high.z)
    block.column[PENDING][0] = 1.0
    return signs >> 63


cdef inline double room(double value, double low, double high, double least) noexcept nogil:
    # The least room so far, which NaN leaves as it is.
    return smaller(value - low, smaller(high - value, least))


cdef inline Points outsiders(const Block* block, Region k) noexcept nogil:
    # NaN counts as inside, where it costs less.
    cdef double rooms[BLOCK_SIZE]
    cdef double least
    cdef Vector p
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = get(block, X, i)
        least = room(p.y, k.low.y, k.high.y, room(p.x, k.low.x, k.high.x, 0.0))
        rooms[i] = room(p.z, k.low.z, k.high.z, least)
    return negatives(rooms, width(block))


cdef inline void centre(Block* block, const Region* k) noexcept nogil:
    measure(block, k[0])


cdef inline void share_out(Block* block, const Region* k) noexcept nogil:
    if not measure(block, k[0]):
        return
    cdef Points everyone = all_of(block)
    cdef Points outside = outsiders(block, k[0]) & everyone
    if not outside:
        return
    if outside == everyone:
        run_needed_steps(pipeline_at(k.pipelines, EXACT), block)
    else:
        run_some(pipeline_at(k.pipelines, EXACT), block, outside)
        run_some(pipeline_at(k.pipelines, POLYNOMIALS), block, everyone ^ outside)
    block.column[PENDING][0] = 0.0


cdef inline dict kernels(Region k):
    return {"centre": bind(centre, &k), "share_out": bind(share_out, &k)}
