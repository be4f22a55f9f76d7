# Robinson's projection, as PROJ interpolates his table: a cubic for each 5 degrees of latitude.
# Latitudes are degrees, longitudes degrees from the central meridian.

from libc.math cimport NAN, copysign, fabs

from engine.block cimport BLOCK_SIZE, LAT, LON, SCRATCH, Block, bind, width
from maths.elementary cimport smaller
from projections.sheet cimport Point, Sheet, point_at, put_point, put_position

cdef enum:
    BAND = 5  # degrees
    POLE = 18  # its row, after those of the bands
    SLICES = 64


cdef struct Cubic:
    double c0, c1, c2, c3  # of the powers of the degrees into a band


cdef struct Robinson:
    Sheet sheet
    double degree  # of longitude on the equator, in metres
    double pole  # its northing
    Cubic lengths[POLE + 1]  # of the parallels, as parts of the equator
    Cubic heights[POLE + 1]  # their northings, as parts of the pole's
    # The heights are cut into slices so thin that no two bands start in one.
    int lowest_band[SLICES + 1]


cdef struct Rows:
    # Each point's row of the table. Only copying them is scalar: the arithmetic is in vectors.
    int band[BLOCK_SIZE]
    Cubic length[BLOCK_SIZE]
    Cubic height[BLOCK_SIZE]


cdef inline void fetch(Rows* rows, Py_ssize_t i, const Robinson* k, int band) noexcept nogil:
    rows.length[i] = k.lengths[band]
    rows.height[i] = k.heights[band]


cdef inline double value(const Cubic* f, double t) noexcept nogil:
    return f.c0 + t * (f.c1 + t * (f.c2 + t * f.c3))


cdef inline double nearer(const Cubic* f, double t, double wanted) noexcept nogil:
    # One step of Halley's method.
    cdef double miss = (f.c0 - wanted) + t * (f.c1 + t * (f.c2 + t * f.c3))
    cdef double bend = f.c2 + 3.0 * t * f.c3
    cdef double slope = f.c1 + t * (f.c2 + bend)
    return t - miss * slope / (slope * slope - miss * bend)


cdef inline void forward(Block* block, const Robinson* constants) noexcept nogil:
    cdef Sheet sheet = constants.sheet
    cdef double degree = constants.degree, pole = constants.pole, lat, t
    cdef Rows rows
    cdef Py_ssize_t i
    for i in range(width(block)):  # NaN takes the pole's row
        rows.band[i] = <int>smaller(fabs(block.column[LAT][i]) * (1.0 / BAND), <double>POLE)
    for i in range(width(block)):  # scalar
        fetch(&rows, i, constants, rows.band[i])
    for i in range(width(block)):
        lat = block.column[LAT][i]
        t = fabs(lat) - BAND * rows.band[i]
        put_point(block, &sheet, i, Point(
            degree * block.column[LON][i] * value(&rows.length[i], t),
            copysign(pole * value(&rows.height[i], t), lat),
        ))


cdef inline void inverse(Block* block, const Robinson* constants) noexcept nogil:
    cdef Sheet sheet = constants.sheet
    cdef double* height = block.column[SCRATCH]
    cdef double* into = block.column[SCRATCH + 1]
    cdef double equator = constants.degree, pole = constants.pole, t, degree, y
    cdef int slices[BLOCK_SIZE]
    cdef int band
    cdef const Cubic* f
    cdef Rows rows
    cdef Point p
    cdef Py_ssize_t i
    for i in range(width(block)):
        y = fabs(point_at(block, &sheet, i).y)
        t = smaller(y / pole, 1.0)  # 1 for NaN
        slices[i], height[i] = <int>(t * SLICES), t if y <= pole + sheet.slack else NAN
    for i in range(width(block)):  # scalar
        band = constants.lowest_band[slices[i]]
        rows.band[i] = band + 1 if height[i] >= constants.heights[band + 1].c0 else band
        fetch(&rows, i, constants, rows.band[i])
    for i in range(width(block)):
        f = &rows.height[i]
        t = (height[i] - f.c0) / f.c1
        into[i] = nearer(f, nearer(f, nearer(f, t, height[i]), height[i]), height[i])
    for i in range(width(block)):
        p, t = point_at(block, &sheet, i), into[i]
        degree = equator * value(&rows.length[i], t)
        put_position(block, &sheet, i, copysign(BAND * rows.band[i] + t, p.y), p.x / degree, degree)


cdef inline dict kernels(Robinson k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
