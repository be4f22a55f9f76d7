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


cdef struct Table:
    double c[4][POLE + 1]  # for each power of the degrees into a band, and for each band


cdef struct Robinson:
    Sheet sheet
    double degree  # of longitude on the equator, in metres
    double pole  # its northing
    Table lengths, heights  # of the parallels, as parts of those two
    int lowest_band[SLICES + 1]  # in each slice of the heights, and never the pole's row


cdef struct Cubic:
    double c0, c1, c2, c3


cdef inline Cubic row(const Table* table, int band) noexcept nogil:
    return Cubic(table.c[0][band], table.c[1][band], table.c[2][band], table.c[3][band])


cdef inline double value(Cubic f, double t) noexcept nogil:
    return f.c0 + t * (f.c1 + t * (f.c2 + t * f.c3))


cdef inline double nearer(Cubic f, double t, double wanted) noexcept nogil:
    # One step of Halley's method.
    cdef double miss = (f.c0 - wanted) + t * (f.c1 + t * (f.c2 + t * f.c3))
    cdef double bend = f.c2 + 3.0 * t * f.c3
    cdef double slope = f.c1 + t * (f.c2 + bend)
    return t - miss * slope / (slope * slope - miss * bend)


cdef inline int band_at(const Robinson* k, double height) noexcept nogil:
    # The heights are cut into slices so thin that no two bands start in one.
    cdef int band = k.lowest_band[<int>smaller(height * SLICES, <double>SLICES)]
    cdef double count = band
    return <int>(count + 1.0 if height >= k.heights.c[0][band + 1] else count)


cdef inline void forward(Block* block, const Robinson* constants) noexcept nogil:
    cdef Robinson k = constants[0]
    cdef double lat, t
    cdef int band
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat = block.column[LAT][i]
        band = <int>smaller(fabs(lat) * (1.0 / BAND), <double>POLE)  # NaN takes the pole's row
        t = fabs(lat) - BAND * band
        put_point(block, &k.sheet, i, Point(
            k.degree * block.column[LON][i] * value(row(&k.lengths, band), t),
            copysign(k.pole * value(row(&k.heights, band), t), lat),
        ))


cdef inline void inverse(Block* block, const Robinson* constants) noexcept nogil:
    cdef Robinson k = constants[0]
    cdef double* height = block.column[SCRATCH]
    cdef double* into = block.column[SCRATCH + 1]
    cdef int bands[BLOCK_SIZE]
    cdef double top = k.pole + k.sheet.slack, t, degree, y
    cdef Cubic f
    cdef Point p
    cdef int band
    cdef Py_ssize_t i
    for i in range(width(block)):
        y = fabs(point_at(block, &k.sheet, i).y)
        height[i] = smaller(1.0, y / k.pole)
        height[i] = height[i] if y <= top else NAN
    for i in range(width(block)):
        bands[i] = band_at(&k, height[i])
    for i in range(width(block)):
        f = row(&k.heights, bands[i])
        t = (height[i] - f.c0) / f.c1
        into[i] = nearer(f, nearer(f, nearer(f, t, height[i]), height[i]), height[i])
    for i in range(width(block)):
        p, band = point_at(block, &k.sheet, i), bands[i]
        degree = k.degree * value(row(&k.lengths, band), into[i])
        put_position(block, &k.sheet, i, copysign(BAND * band + into[i], p.y), p.x / degree, degree)


cdef inline dict kernels(Robinson k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
