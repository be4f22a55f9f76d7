# The rule for the steps of grids/deformation.pxd, which runs before them. From place to place the
# velocity changes, and so do the axes along which it is given.

from derivatives.cells cimport Cells, add_to_held, read_cells, slopes_at
from engine.block cimport LAT, LON, Block, bind, width
from grids.deformation cimport Deformation, in_ecef
from grids.held cimport years_at
from grids.interpolation cimport Grid
from maths.elementary cimport Pair, sincos
from maths.vectors cimport Matrix, Vector, matrix_scaled, plus, transposed


cdef inline void move(Block* block, const Deformation* k) noexcept nogil:
    cdef Grid grid = Grid(k.subgrids, 1.0, False, False)
    cdef double radian = k.degrees.to_radians, east, north, up
    cdef Vector velocity, by_lat, by_lon
    cdef Matrix slopes
    cdef Cells cells
    cdef Pair lat, lon
    cdef Py_ssize_t i
    read_cells(block, &grid, 3, &cells)
    for i in range(width(block)):  # scalar
        lat = sincos(block.column[LAT][i], &k.degrees)
        lon = sincos(block.column[LON][i], &k.degrees)
        east, north, up = cells.value[0][i], cells.value[1][i], cells.value[2][i]
        velocity = in_ecef(east, north, up, lat, lon)
        slopes = transposed(slopes_at(&cells, i))
        by_lat = plus(slopes.x, radian, Vector(0.0, up, -north))
        by_lat = in_ecef(by_lat.x, by_lat.y, by_lat.z, lat, lon)
        by_lon = in_ecef(slopes.y.x, slopes.y.y, slopes.y.z, lat, lon)
        by_lon = plus(by_lon, radian, Vector(-velocity.y, velocity.x, 0.0))
        slopes = transposed(Matrix(by_lat, by_lon, Vector(0.0, 0.0, 0.0)))
        add_to_held(block, i, matrix_scaled(years_at(block, k.clock, i), slopes))


cdef inline dict kernels(Deformation k):
    return {"move": bind(move, &k)}
