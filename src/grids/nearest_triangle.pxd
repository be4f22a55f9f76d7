# The triangle nearest to a point, by a binary tree of boxes.
#
# Node 1 is the root, and the children of node n are 2 n and 2 n + 1. The nodes from `leaf_count`
# on have one outline each. _operations/grids/triangle_index.py makes the tables.

from libc.math cimport INFINITY

from maths.elementary cimport larger

cdef extern from * nogil:
    # Squared distances within this ratio are equal but for rounding, as at a shared corner.
    const double TIE "1.000000000000001"

cdef enum:
    NO_TRIANGLE = -1
    MAX_DEPTH = 32


cdef struct Place:
    double x, y


cdef struct Bounds:
    Place low, high


cdef struct Outline:
    Place first, second, third  # the corners, or the centroid three times
    double triangle  # its number


cdef inline double squared_gap(Place p, Place q) noexcept nogil:
    return (p.x - q.x) * (p.x - q.x) + (p.y - q.y) * (p.y - q.y)


cdef inline double squared_gap_to_box(Place p, const Bounds* box) noexcept nogil:
    cdef double x = larger(larger(box.low.x - p.x, p.x - box.high.x), 0.0)
    cdef double y = larger(larger(box.low.y - p.y, p.y - box.high.y), 0.0)
    return x * x + y * y


cdef inline double squared_gap_to_side(Place p, Place start, Place end) noexcept nogil:
    cdef double x = end.x - start.x, y = end.y - start.y
    cdef double along = (p.x - start.x) * x + (p.y - start.y) * y, full = x * x + y * y
    if along <= 0.0:
        return squared_gap(p, start)
    if along >= full:
        return squared_gap(p, end)
    cdef double across = (p.x - start.x) * y - (p.y - start.y) * x
    return across * across / full


cdef inline double squared_gap_to_outline(Place p, const Outline* outline) noexcept nogil:
    return min(
        squared_gap_to_side(p, outline.first, outline.second),
        squared_gap_to_side(p, outline.second, outline.third),
        squared_gap_to_side(p, outline.third, outline.first),
    )


cdef inline int nearest_triangle(
    Place p, const Bounds* boxes, const Outline* outlines, int leaf_count
) noexcept nogil:
    # Of several that are equally near, the first in the file.
    cdef int waiting[MAX_DEPTH]
    cdef double gaps[MAX_DEPTH]
    cdef int node, near, triangle, count = 1, best = NO_TRIANGLE
    cdef double gap, left, right, least = INFINITY
    waiting[0], gaps[0] = 1, squared_gap_to_box(p, boxes + 1)
    while count:
        count -= 1
        node = waiting[count]
        if not gaps[count] < INFINITY or gaps[count] > least * TIE:
            continue
        if node < leaf_count:
            left = squared_gap_to_box(p, boxes + 2 * node)
            right = squared_gap_to_box(p, boxes + 2 * node + 1)
            near = 2 * node if left <= right else 2 * node + 1
            waiting[count], gaps[count] = near ^ 1, max(left, right)
            waiting[count + 1], gaps[count + 1] = near, min(left, right)
            count += 2
            continue
        gap = squared_gap_to_outline(p, outlines + (node - leaf_count))
        triangle = <int>outlines[node - leaf_count].triangle
        if gap * TIE < least or (gap <= least * TIE and triangle < best):
            best, least = triangle, gap
    return best
