# Dupraz's three-term formulas for the Swiss projection, with the paper's symbols: phi and lam
# are arc-seconds from Bern on Bessel 1841, y and x are metres east and north of it.
# The domain is a box about half a degree wider than Switzerland on every side.

from libc.math cimport NAN, fabs

from engine.block cimport EASTING, LAT, LON, NORTHING, Block, bind, width
from maths.elementary cimport larger
from projections.sheet cimport Sheet


cdef struct Dupraz:
    Sheet sheet
    double lat0  # arc-seconds


cdef inline void forward(Block* block, const Dupraz* constants) noexcept nogil:
    cdef Dupraz k = constants[0]
    cdef double phi, lam, y, x, outside
    cdef Py_ssize_t i
    for i in range(width(block)):
        phi, lam = 3600.0 * block.column[LAT][i] - k.lat0, 3600.0 * block.column[LON][i]
        y = lam * (21.1428534 - 1.093961e-4 * phi - 4.4233e-11 * lam * lam)
        x = 30.8770746 * phi + lam * lam * (3.74541e-5 - 1.93793e-10 * phi)
        outside = larger(fabs(phi + 500.0) - 5400.0, fabs(lam - 2800.0) - 10000.0)
        y += k.sheet.false_easting
        block.column[EASTING][i] = NAN if outside > 0.0 else y
        block.column[NORTHING][i] = x + k.sheet.false_northing


cdef inline void inverse(Block* block, const Dupraz* constants) noexcept nogil:
    cdef Dupraz k = constants[0]
    cdef double phi, lam, y, x, outside
    cdef Py_ssize_t i
    for i in range(width(block)):
        y = block.column[EASTING][i] - k.sheet.false_easting
        x = block.column[NORTHING][i] - k.sheet.false_northing
        phi = 3.23864878e-2 * x - y * y * (2.713538e-9 + 4.5044e-16 * x)
        lam = y * (4.7297306e-2 + 7.925715e-9 * x - 4.4271e-16 * y * y)
        outside = larger(fabs(x + 12e3) - 172e3, fabs(y - 61e3) - 220e3)
        phi = (phi + k.lat0) / 3600.0
        block.column[LAT][i] = NAN if outside > 0.0 else phi
        block.column[LON][i] = lam / 3600.0


cdef inline dict kernels(Dupraz k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
