# Hotine's oblique Mercator projection (EPSG methods 9812 and 9815), in metres u along the central
# line and v to its right. Latitudes are isometric, longitudes degrees.

from libc.math cimport M_PI, NAN, fabs

from engine.block cimport LAT, LON, Block, bind, width
from maths.conformal cimport pole_margin
from maths.elementary cimport Pair
from projections.gauss cimport Gauss, from_tilted, tilted_pole_margin, to_tilted
from projections.sheet cimport Point, Sheet, point_at, put_point


cdef struct Strip:
    Sheet sheet
    Gauss sphere
    double radius
    Pair bearing  # of the central line, from grid north
    double start  # u at the false origin
    double left  # 1, or -1 for a mirrored map


cdef inline void forward(Block* block, const Strip* constants) noexcept nogil:
    cdef Strip k = constants[0]
    cdef double psi, u, v
    cdef Py_ssize_t i
    to_tilted(block, &k.sphere)
    for i in range(width(block)):
        psi = block.column[LAT][i]
        u = block.column[LON][i] * (k.radius * M_PI / 180.0) - k.start
        v = (NAN if pole_margin(psi) < 0.0 else psi) * (-k.left * k.radius)
        put_point(block, &k.sheet, i, Point(
            u * k.bearing.sin + v * k.bearing.cos, u * k.bearing.cos - v * k.bearing.sin
        ))


cdef inline void inverse(Block* block, const Strip* constants) noexcept nogil:
    cdef Strip k = constants[0]
    cdef double per_u = 180.0 / (M_PI * k.radius), per_v = -k.left / k.radius
    cdef double end = M_PI * k.radius + k.sheet.slack, psi, u
    cdef Point p
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        psi = (p.x * k.bearing.cos - p.y * k.bearing.sin) * per_v
        psi = NAN if tilted_pole_margin(psi) < 0.0 else psi  # the line's poles have no image
        u = p.x * k.bearing.sin + p.y * k.bearing.cos + k.start
        block.column[LAT][i] = psi if fabs(u) <= end else NAN
        block.column[LON][i] = u * per_u
    from_tilted(block, &k.sphere)


cdef inline dict kernels(Strip k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
