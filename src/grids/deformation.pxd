# Moves a held ECEF point for some years, at the velocity that a grid has for the block's latitude
# and longitude. Those are degrees, and the velocity is east, north and up, in metres a year.

from engine.block cimport LAT, LON, X, Block, bind, width
from grids.held cimport HELD, Clock, years_at
from grids.interpolation cimport Grid, Samples, if_inside, interpolate
from maths.elementary cimport Pair, Unit, sincos
from maths.vectors cimport Vector, get, plus, put


cdef struct Deformation:
    size_t subgrids  # as in a Grid
    Clock clock
    Unit degrees


cdef inline Vector in_ecef(double east, double north, double up, Pair lat, Pair lon) noexcept nogil:
    cdef double outward = up * lat.cos - north * lat.sin  # away from the Earth's axis
    return Vector(
        outward * lon.cos - east * lon.sin,
        outward * lon.sin + east * lon.cos,
        up * lat.sin + north * lat.cos,
    )


cdef inline void move_held(Block* block, Deformation k, bint final) noexcept nogil:
    # Only a guess may lie outside the grid.
    cdef Grid grid = Grid(k.subgrids, 1.0, False, False)
    cdef Samples s
    cdef Vector velocity
    cdef Pair lat, lon
    cdef double east
    cdef Py_ssize_t i
    interpolate(block, &grid, &s, 3, 2, False)
    for i in range(width(block)):
        lat = sincos(block.column[LAT][i], &k.degrees)
        lon = sincos(block.column[LON][i], &k.degrees)
        east = if_inside(&s, i, s.value[0][i]) if final else s.value[0][i]
        velocity = in_ecef(east, s.value[1][i], s.value[2][i], lat, lon)
        put(block, X, i, plus(get(block, HELD, i), years_at(block, k.clock, i), velocity))


cdef inline void guess(Block* block, const Deformation* constants) noexcept nogil:
    move_held(block, constants[0], False)


cdef inline void move(Block* block, const Deformation* constants) noexcept nogil:
    move_held(block, constants[0], True)


cdef inline dict kernels(Deformation k):
    return {"guess": bind(guess, &k), "move": bind(move, &k)}
