# The rules for the steps that interpolate in grids: the slopes of the very cell that a point uses.
# Angles are degrees. Each rule runs before its step, except `inverse`, which runs after it.

from derivatives.rates cimport HELD_ROW, follow, note_lift, put_rates, rates_at, rates_of
from engine.block cimport BLOCK_SIZE, LAT, LON, Block, bind, width
from grids.interpolation cimport (
    EDGE, MAX_BANDS, Grid, Samples, Subgrid, blend, blend_known, fetch_windows, finest,
)
from maths.vectors cimport Matrix, Vector, inverted, matrix_sum, plus_diagonal, product

cdef extern from * nogil:
    # Of a cell. A central difference is exact for lines and parabolas, and this is for the rest.
    const double NUDGE "1e-5"


cdef struct Cells:
    # The values of each band, and their slopes as the rows of a matrix.
    double value[MAX_BANDS][BLOCK_SIZE]
    Vector slope[MAX_BANDS][BLOCK_SIZE]


cdef inline double value_at(
    const Grid* k, Samples* s, Py_ssize_t i, int band, int bands, double north, double east
) noexcept nogil:
    # So many cells from the point, but from the point's own window of nodes.
    cdef double row = s.row[i], column = s.column[i], value
    s.row[i], s.column[i] = row + north, column + east
    if bands == 1 and k.bridge_voids and not k.biquadratic:
        value = blend_known(s, i)
    else:
        value = blend(s, i, band, bands, 3 if k.biquadratic else 2)
    s.row[i], s.column[i] = row, column
    return k.factor * s.scale[i] * value


cdef inline double slope_along(
    const Grid* k, Samples* s, Py_ssize_t i, int band, int bands, double north, double east
) noexcept nogil:
    cdef double ahead = value_at(k, s, i, band, bands, north * NUDGE, east * NUDGE)
    cdef double behind = value_at(k, s, i, band, bands, -north * NUDGE, -east * NUDGE)
    return (ahead - behind) * (0.5 / NUDGE)


cdef inline void read_cells(
    const Block* block, const Grid* k, int bands, Cells* cells
) noexcept nogil:
    cdef const Subgrid* g
    cdef Samples s
    cdef Py_ssize_t i
    cdef int band
    fetch_windows(block, k, &s, bands, 3 if k.biquadratic else 2, False)
    for i in range(width(block)):  # scalar
        g = finest(<const Subgrid*>k.subgrids, block.column[LAT][i], block.column[LON][i], EDGE)
        for band in range(bands):  # scalar
            cells.value[band][i] = value_at(k, &s, i, band, bands, 0.0, 0.0)
            cells.slope[band][i] = Vector(
                g.rows_per_degree * slope_along(k, &s, i, band, bands, 1.0, 0.0),
                g.columns_per_degree * slope_along(k, &s, i, band, bands, 0.0, 1.0),
                0.0,
            )


cdef inline void add_height(Block* block, const Grid* k) noexcept nogil:
    cdef Vector flat = Vector(0.0, 0.0, 0.0)
    cdef Cells cells
    cdef Py_ssize_t i
    read_cells(block, k, 1, &cells)
    for i in range(width(block)):  # scalar
        follow(rates_of(block), i, plus_diagonal(Matrix(flat, flat, cells.slope[0][i]), 1.0))
        note_lift(rates_of(block), i, cells.value[0][i])


cdef inline void shift(Block* block, const Grid* k, bint backwards) noexcept nogil:
    cdef Vector flat = Vector(0.0, 0.0, 0.0)
    cdef Cells cells
    cdef Matrix m
    cdef Py_ssize_t i
    read_cells(block, k, 2, &cells)
    for i in range(width(block)):  # scalar
        m = plus_diagonal(Matrix(cells.slope[0][i], cells.slope[1][i], flat), 1.0)
        follow(rates_of(block), i, inverted(m) if backwards else m)


cdef inline void forward(Block* block, const Grid* k) noexcept nogil:
    shift(block, k, False)


cdef inline void inverse(Block* block, const Grid* k) noexcept nogil:
    shift(block, k, True)


cdef inline Matrix slopes_at(const Cells* cells, Py_ssize_t i) noexcept nogil:
    return Matrix(cells.slope[0][i], cells.slope[1][i], cells.slope[2][i])


cdef inline void add_to_held(Block* block, Py_ssize_t i, Matrix slopes) noexcept nogil:
    cdef Matrix moved = product(slopes, rates_at(rates_of(block), 0, i))
    put_rates(rates_of(block), 0, i, matrix_sum(rates_at(rates_of(block), HELD_ROW, i), moved))


cdef inline void translate(Block* block, const Grid* k) noexcept nogil:
    cdef Cells cells
    cdef Py_ssize_t i
    read_cells(block, k, 3, &cells)
    for i in range(width(block)):  # scalar
        add_to_held(block, i, slopes_at(&cells, i))


cdef inline dict kernels(Grid k):
    return {
        "add_height": bind(add_height, &k),
        "forward": bind(forward, &k),
        "inverse": bind(inverse, &k),
        "translate": bind(translate, &k),
    }
