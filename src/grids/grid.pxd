# A datum shift interpolated bilinearly in nested grids (NTv2). Angles are degrees.

from libc.math cimport INFINITY, NAN, fabs

from engine.block cimport BLOCK_SIZE, LAT, LON, SCRATCH, Block, bind, width
from maths.elementary cimport any_negative, choose, larger, settling, smaller, wrap

cdef extern from * nogil:
    # Edges count as inside, up to this many degrees (0.01 mm) of rounding.
    const double EDGE "1e-10"

cdef enum:
    MAX_ROUNDS = 50
    ROW = SCRATCH  # a point's place in its subgrid, and then its shift to the north
    COLUMN = SCRATCH + 1  # likewise, and then its shift to the east
    OUTSIDE = SCRATCH + 2  # how far from the nearest subgrid


cdef struct Subgrid:
    # All doubles, to match one row of a NumPy table. Rows run north, columns west.
    double lat, lon, lat_reach, lon_reach  # the centre, and from there to the edges
    double rows_per_degree, columns_per_degree, rows, columns
    double first_node
    double first_child, next_sibling  # rows of the table, or -1


cdef struct Grid:
    size_t subgrids  # the address of a table of Subgrid
    size_t nodes  # the address of float pairs: shifts north and west, in the file's unit
    double to_degrees


cdef struct Cells:
    int corner[BLOCK_SIZE]
    int stride[BLOCK_SIZE]


cdef inline double distance(const Subgrid* g, double lat, double lon) noexcept nogil:
    return larger(fabs(lat - g.lat) - g.lat_reach, fabs(wrap(lon - g.lon, 360.0)) - g.lon_reach)


cdef inline const Subgrid* finest(const Grid* k, double lat, double lon) noexcept nogil:
    # The innermost subgrid around the point, or else the nearest.
    cdef const Subgrid* best = <const Subgrid*>k.subgrids
    cdef const Subgrid* g
    cdef double gap, least = INFINITY
    cdef int index = 0
    while index >= 0:
        g = <const Subgrid*>k.subgrids + index
        gap = distance(g, lat, lon)
        if gap <= EDGE or gap < least:
            best, least = g, gap
        index = <int>(g.first_child if gap <= EDGE else g.next_sibling)
    return best


cdef inline void locate(
    Block* block, Cells* cells, Py_ssize_t i, const Subgrid* g, double lat, double lon
) noexcept nogil:
    # A point outside, or NaN, gets a cell at the edge, so that every read is in bounds.
    cdef double row = (lat - g.lat + g.lat_reach) * g.rows_per_degree
    cdef double column = (g.lon_reach - wrap(lon - g.lon, 360.0)) * g.columns_per_degree
    row = smaller(larger(row, 0.0), g.rows - 1.0)
    column = smaller(larger(column, 0.0), g.columns - 1.0)
    cdef int r = <int>smaller(row, g.rows - 2.0), c = <int>smaller(column, g.columns - 2.0)
    cells.stride[i] = 2 * <int>g.columns
    cells.corner[i] = 2 * (<int>g.first_node + c) + r * cells.stride[i]
    block.column[ROW][i], block.column[COLUMN][i] = row - r, column - c
    block.column[OUTSIDE][i] = distance(g, lat, lon)


cdef inline double bilinear(
    const float* nodes, int corner, int stride, double row, double column
) noexcept nogil:
    cdef double south = nodes[corner], north = nodes[corner + stride]
    south += column * (<double>nodes[corner + 2] - south)
    north += column * (<double>nodes[corner + stride + 2] - north)
    return south + row * (north - south)


cdef inline void find_shifts(Block* block, const Grid* k) noexcept nogil:
    cdef double* lat = block.column[LAT]
    cdef double* lon = block.column[LON]
    cdef Subgrid only = (<const Subgrid*>k.subgrids)[0]
    cdef const float* nodes = <const float*>k.nodes
    cdef double row, column
    cdef Cells cells
    cdef int corner, stride
    cdef Py_ssize_t i
    if only.first_child < 0.0 and only.next_sibling < 0.0:  # no search, so this loop vectorises
        for i in range(width(block)):
            locate(block, &cells, i, &only, lat[i], lon[i])
    else:
        for i in range(width(block)):  # scalar
            locate(block, &cells, i, finest(k, lat[i], lon[i]), lat[i], lon[i])
    for i in range(width(block)):
        row, column = block.column[ROW][i], block.column[COLUMN][i]
        corner, stride = cells.corner[i], cells.stride[i]
        block.column[ROW][i] = k.to_degrees * bilinear(nodes, corner, stride, row, column)
        block.column[COLUMN][i] = -k.to_degrees * bilinear(nodes, corner + 1, stride, row, column)


cdef inline void forward(Block* block, const Grid* constants) noexcept nogil:
    cdef Grid k = constants[0]
    cdef double lat
    cdef Py_ssize_t i
    find_shifts(block, &k)
    for i in range(width(block)):
        lat = block.column[LAT][i] + block.column[ROW][i]
        block.column[LAT][i] = lat if block.column[OUTSIDE][i] <= EDGE else NAN
        block.column[LON][i] += block.column[COLUMN][i]


cdef inline void inverse(Block* block, const Grid* constants) noexcept nogil:
    # Guesses may lie outside: a point near an edge can be shifted out, and must come back.
    cdef Grid k = constants[0]
    cdef double* lat = block.column[LAT]
    cdef double* lon = block.column[LON]
    cdef double* target_lat = block.column[SCRATCH + 3]
    cdef double* target_lon = block.column[SCRATCH + 4]
    cdef double* slack = block.column[SCRATCH + 5]  # negative until the point has settled
    cdef double new_lat, new_lon, change
    cdef Py_ssize_t i
    for i in range(width(block)):
        target_lat[i], target_lon[i], slack[i] = lat[i], lon[i], -1.0
    for _ in range(MAX_ROUNDS):
        find_shifts(block, &k)
        for i in range(width(block)):
            new_lat = target_lat[i] - block.column[ROW][i]
            new_lon = target_lon[i] - block.column[COLUMN][i]
            # A settled point stays as it is, however long its neighbours take.
            new_lat = choose(slack[i], new_lat, lat[i])
            new_lon = choose(slack[i], new_lon, lon[i])
            change = larger(fabs(new_lat - lat[i]), fabs(new_lon - lon[i]))
            slack[i] = settling(1e-12 - change)
            lat[i] = NAN if smaller(slack[i], block.column[OUTSIDE][i] - EDGE) > 0.0 else new_lat
            lon[i] = new_lon
        if not any_negative(slack, width(block)):
            return
    for i in range(width(block)):
        lat[i] = NAN if slack[i] < 0.0 else lat[i]


cdef inline dict kernels(Grid k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
