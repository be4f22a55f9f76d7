# What a grid's values are added to: heights, latitude and longitude in degrees, or ECEF.

from libc.math cimport NAN, fabs

from engine.block cimport H, LAT, LON, SCRATCH, X, Block, bind, width
from grids.held cimport HELD
from grids.interpolation cimport EDGE, Grid, Samples, if_inside, interpolate, sample
from maths.elementary cimport any_negative, choose, larger, settling, smaller

cdef enum:
    MAX_ROUNDS = 50


cdef inline void set_height(Block* block, const Grid* k, bint add) noexcept nogil:
    cdef Samples s
    cdef double value
    cdef Py_ssize_t i
    sample(block, k, &s, 1, False)
    for i in range(width(block)):
        value = if_inside(&s, i, s.value[0][i])
        block.column[H][i] = block.column[H][i] + value if add else value
        block.column[LAT][i] -= value - value  # NaN if the value is


cdef inline void height(Block* block, const Grid* constants) noexcept nogil:
    set_height(block, constants, False)


cdef inline void add_height(Block* block, const Grid* constants) noexcept nogil:
    set_height(block, constants, True)


cdef inline void forward(Block* block, const Grid* constants) noexcept nogil:
    cdef Samples s
    cdef Py_ssize_t i
    sample(block, constants, &s, 2, False)
    for i in range(width(block)):
        block.column[LAT][i] += if_inside(&s, i, s.value[0][i])
        block.column[LON][i] += s.value[1][i]


cdef inline void inverse(Block* block, const Grid* constants) noexcept nogil:
    # Guesses may lie outside: a point near an edge can be shifted out, and must come back. So a
    # guess uses the finest subgrid within a margin, which shrinks with the steps and never grows.
    # Where it settles outside that subgrid, it goes on without a margin.
    cdef double* lat = block.column[LAT]
    cdef double* lon = block.column[LON]
    cdef double* target_lat = block.column[SCRATCH]
    cdef double* target_lon = block.column[SCRATCH + 1]
    cdef double* slack = block.column[SCRATCH + 2]  # negative until the point has settled
    cdef double new_lat, new_lon, change, left
    cdef Samples s
    cdef Py_ssize_t i
    for i in range(width(block)):
        target_lat[i], target_lon[i], slack[i], s.margin[i] = lat[i], lon[i], -1.0, 0.05
    for _ in range(MAX_ROUNDS):
        sample(block, constants, &s, 2, True)
        for i in range(width(block)):
            new_lat, new_lon = target_lat[i] - s.value[0][i], target_lon[i] - s.value[1][i]
            change = larger(fabs(new_lon - lon[i]), fabs(new_lat - lat[i]))
            left = settling(smaller(EDGE - smaller(s.outside[i], s.margin[i]), 1e-12 - change))
            new_lat = choose(left, new_lat, if_inside(&s, i, new_lat))
            s.margin[i] = smaller(2.0 * change, s.margin[i])
            # A settled point stays as it is, however long its neighbours take.
            lat[i] = choose(slack[i], new_lat, lat[i])
            lon[i] = choose(slack[i], new_lon, lon[i])
            slack[i] = choose(slack[i], left, slack[i])
        if not any_negative(slack, width(block)):
            return
    for i in range(width(block)):
        lat[i] = choose(slack[i], NAN, lat[i])


cdef inline void translate_held(Block* block, const Grid* k, bint final) noexcept nogil:
    cdef Samples s
    cdef double dx
    cdef Py_ssize_t i
    interpolate(block, k, &s, 3, 2, False)
    for i in range(width(block)):
        dx = if_inside(&s, i, s.value[0][i]) if final else s.value[0][i]
        block.column[X][i] = block.column[HELD][i] + dx
        block.column[X + 1][i] = block.column[HELD + 1][i] + s.value[1][i]
        block.column[X + 2][i] = block.column[HELD + 2][i] + s.value[2][i]


cdef inline void guess_translation(Block* block, const Grid* constants) noexcept nogil:
    translate_held(block, constants, False)


cdef inline void translate(Block* block, const Grid* constants) noexcept nogil:
    translate_held(block, constants, True)


cdef inline dict kernels(Grid k):
    return {
        "height": bind(height, &k),
        "add_height": bind(add_height, &k),
        "forward": bind(forward, &k),
        "inverse": bind(inverse, &k),
        "guess_translation": bind(guess_translation, &k),
        "translate": bind(translate, &k),
    }
