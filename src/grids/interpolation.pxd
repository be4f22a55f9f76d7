# Values between the nodes of nested grids of latitude and longitude. Angles are degrees.
#
# Three short loops: find each point's window of nodes, copy the windows side by side, and blend
# them. Only the copying is scalar, and as it does nothing else, its cache misses overlap.
# `bands` and `size` are constants wherever these functions are inlined.

from libc.math cimport INFINITY, NAN, fabs
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from engine.block cimport BLOCK_SIZE, LAT, LON, Block, width
from maths.elementary cimport ROUNDER, bits, larger, smaller, wrap

cdef extern from * nogil:
    # Edges count as inside, up to this many degrees (0.01 mm) of rounding.
    const double EDGE "1e-10"

cdef enum:
    MAX_BANDS = 3
    MAX_SIZE = 3  # nodes along the side of a window


cdef struct Subgrid:
    # One row of the table of _operations/grids/interpolation.py. Rows run north, columns east.
    uint64_t nodes  # the address of floats, by row, column and band. NaN where there is no data
    double lat, lon, lat_reach, lon_reach  # the centre, and from there to the edges
    double rows_per_degree, columns_per_degree, rows, columns
    double scale  # from the nodes' unit to degrees or metres
    double first_child, next_sibling  # rows of the table, or -1


cdef struct Grid:
    size_t subgrids  # the address of a table of Subgrid
    double factor
    bint biquadratic
    bint bridge_voids  # of a bilinear grid with one band: use the corners that have data


cdef struct Samples:
    double value[MAX_BANDS][BLOCK_SIZE]
    double outside[BLOCK_SIZE]  # how far from the subgrid used. NaN for a point that is NaN
    double margin[BLOCK_SIZE]  # given: a subgrid this near counts as holding the point
    double row[BLOCK_SIZE]  # the place in the window
    double column[BLOCK_SIZE]
    double scale[BLOCK_SIZE]
    uint64_t corner[BLOCK_SIZE]  # the address of the window
    uint64_t stride[BLOCK_SIZE]  # bytes from row to row
    float window[MAX_SIZE][BLOCK_SIZE * MAX_SIZE * MAX_BANDS]  # by row, and then see `slot`


cdef inline double distance(const Subgrid* g, double lat, double lon) noexcept nogil:
    cdef double across = fabs(wrap(lon - g.lon, 360.0)) - g.lon_reach
    return larger(fabs(lat - g.lat) - g.lat_reach, across + (lat - lat))


cdef inline const Subgrid* finest(
    const Subgrid* table, double lat, double lon, double margin
) noexcept nogil:
    # The innermost subgrid around the point, or else the nearest.
    cdef const Subgrid* best = table
    cdef const Subgrid* g
    cdef double gap, least = INFINITY
    cdef int index = 0
    while index >= 0:
        g = table + index
        gap = distance(g, lat, lon)
        if gap <= margin or gap < least:
            best, least = g, gap
        index = <int>(g.first_child if gap <= margin else g.next_sibling)
    return best


cdef inline uint64_t whole(double count) noexcept nogil:
    return bits(count + ROUNDER) - bits(ROUNDER)


cdef inline double window_start(double place, double nodes, int size) noexcept nogil:
    # Of the window whose middle is nearest. Midway between two nodes, a window of three is the
    # southern or western one, as in PROJ.
    cdef double start = (place - (0.5 if size == 2 else 1.0 + 1e-9) + ROUNDER) - ROUNDER
    return smaller(larger(start, 0.0), nodes - size)


cdef inline void locate(
    Samples* s, Py_ssize_t i, const Subgrid* g, double lat, double lon, int bands, int size
) noexcept nogil:
    # A point outside, or NaN, is moved to the edge, so that every read is in bounds.
    cdef double row = (lat - g.lat + g.lat_reach) * g.rows_per_degree
    cdef double column = (wrap(lon - g.lon, 360.0) + g.lon_reach) * g.columns_per_degree
    row = smaller(larger(row, 0.0), g.rows - 1.0)
    column = smaller(larger(column, 0.0), g.columns - 1.0)
    cdef double r = window_start(row, g.rows, size), c = window_start(column, g.columns, size)
    s.corner[i] = g.nodes + whole((r * g.columns + c) * (4.0 * bands))
    s.stride[i] = whole(g.columns * (4.0 * bands))
    s.row[i], s.column[i], s.scale[i] = row - r, column - c, g.scale
    s.outside[i] = distance(g, lat, lon)


cdef inline bint in_one_piece(int run) noexcept nogil:
    # Whether a window's row of `run` floats stays together: vectors can unpick only these lengths.
    return run == 2 or run == 4


cdef inline Py_ssize_t slot(Py_ssize_t i, int j, int run) noexcept nogil:
    # Of a point's j-th float in a row of the windows.
    return run * i + j if in_one_piece(run) else j * BLOCK_SIZE + i


cdef inline void copy_row(float* row, Py_ssize_t i, const float* nodes, int run) noexcept nogil:
    cdef int j
    if in_one_piece(run):
        memcpy(row + run * i, nodes, run * sizeof(float))
    else:
        for j in range(run):  # scalar
            row[slot(i, j, run)] = nodes[j]


cdef inline void fetch_windows(
    const Block* block, const Grid* k, Samples* s, int bands, int size, bint margins
) noexcept nogil:
    cdef const double* lat = block.column[LAT]
    cdef const double* lon = block.column[LON]
    cdef const Subgrid* table = <const Subgrid*>k.subgrids
    cdef const Subgrid* g
    cdef Subgrid only = table[0]
    cdef Py_ssize_t i, r
    if only.first_child < 0.0 and only.next_sibling < 0.0:  # no search, so this loop vectorises
        for i in range(width(block)):
            locate(s, i, &only, lat[i], lon[i], bands, size)
    else:
        for i in range(width(block)):  # scalar
            g = finest(table, lat[i], lon[i], larger(s.margin[i], EDGE) if margins else EDGE)
            locate(s, i, g, lat[i], lon[i], bands, size)
    for i in range(width(block)):  # scalar
        for r in range(size):  # scalar
            copy_row(s.window[r], i, <float*><size_t>(s.corner[i] + r * s.stride[i]), size * bands)


cdef inline double line(double t, double f0, double f1) noexcept nogil:
    return f0 + t * (f1 - f0)


cdef inline double parabola(double t, double f0, double f1, double f2) noexcept nogil:
    # Through (0, f0), (1, f1) and (2, f2), in Newton's form.
    return f0 + t * ((f1 - f0) + 0.5 * (t - 1.0) * ((f2 - f1) - (f1 - f0)))


cdef inline double along_row(
    const Samples* s, Py_ssize_t i, int r, int band, int bands, int size
) noexcept nogil:
    cdef int run = size * bands
    cdef double first = s.window[r][slot(i, band, run)]
    cdef double second = s.window[r][slot(i, band + bands, run)]
    if size == 2:
        return line(s.column[i], first, second)
    return parabola(s.column[i], first, second, s.window[r][slot(i, band + 2 * bands, run)])


cdef inline double blend(
    const Samples* s, Py_ssize_t i, int band, int bands, int size
) noexcept nogil:
    cdef double first = along_row(s, i, 0, band, bands, size)
    cdef double second = along_row(s, i, 1, band, bands, size)
    if size == 2:
        return line(s.row[i], first, second)
    return parabola(s.row[i], first, second, along_row(s, i, 2, band, bands, size))


cdef inline double known(double node, double value) noexcept nogil:
    return value if node == node else 0.0


cdef inline double blend_known(const Samples* s, Py_ssize_t i) noexcept nogil:
    # Bilinear, with the weights shared among the corners that have data, as in PROJ's vgridshift.
    cdef double a = s.window[0][2 * i], b = s.window[0][2 * i + 1]
    cdef double c = s.window[1][2 * i], d = s.window[1][2 * i + 1]
    cdef double x = s.column[i], y = s.row[i]
    cdef double total = line(
        y, line(x, known(a, a), known(b, b)), line(x, known(c, c), known(d, d))
    )
    cdef double weight = line(
        y, line(x, known(a, 1.0), known(b, 1.0)), line(x, known(c, 1.0), known(d, 1.0))
    )
    return total / (weight if weight > 1e-7 else NAN)


cdef inline void interpolate(
    const Block* block, const Grid* k, Samples* s, int bands, int size, bint margins
) noexcept nogil:
    cdef double scale, factor = k.factor
    cdef Py_ssize_t i
    fetch_windows(block, k, s, bands, size, margins)
    if bands == 1 and size == 2 and k.bridge_voids:
        for i in range(width(block)):
            s.value[0][i] = factor * s.scale[i] * blend_known(s, i)
        return
    for i in range(width(block)):
        scale = factor * s.scale[i]
        s.value[0][i] = scale * blend(s, i, 0, bands, size)
        if bands > 1:
            s.value[1][i] = scale * blend(s, i, 1, bands, size)
        if bands > 2:
            s.value[2][i] = scale * blend(s, i, 2, bands, size)


cdef inline void sample(
    const Block* block, const Grid* k, Samples* s, int bands, bint margins
) noexcept nogil:
    # Sets `value` and `outside` at the block's latitudes and longitudes.
    if k.biquadratic:
        interpolate(block, k, s, bands, 3, margins)
    else:
        interpolate(block, k, s, bands, 2, margins)


cdef inline double if_inside(const Samples* s, Py_ssize_t i, double value) noexcept nogil:
    return value if s.outside[i] <= EDGE else NAN
