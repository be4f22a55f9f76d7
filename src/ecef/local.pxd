# ECEF to and from north, east and up (or down), where each point has an origin of its own.

from ecef.geocentric cimport cartesian
from ecef.shape cimport Shape
from engine.block cimport EXTRA, H, LAT, LON, X, Block, bind, pair_at, width
from maths.elementary cimport Pair
from maths.vectors cimport Matrix, Vector, get, put, scaled, transposed
from shifts.affine cimport Affine, mapped


cdef struct Local:
    Shape shape
    double up  # 1, or -1 for down
    double position  # 1, or 0 for a vector, which ignores the place of the origin
    bint to_ecef


cdef inline Affine affine_at(
    const Local* k, Pair lat, Pair lon, double h, bint to_ecef
) noexcept nogil:
    cdef Vector zero = Vector(0.0, 0.0, 0.0)
    cdef Vector origin = scaled(k.position, cartesian(&k.shape, lat, lon, h, k.shape.mild))
    cdef Matrix axes = Matrix(
        Vector(-lat.sin * lon.cos, -lat.sin * lon.sin, lat.cos),
        Vector(-lon.sin, lon.cos, 0.0),
        scaled(k.up, Vector(lat.cos * lon.cos, lat.cos * lon.sin, lat.sin)),
    )
    if to_ecef:
        return Affine(0.0, origin, zero, transposed(axes))
    return Affine(0.0, zero, origin, axes)


cdef inline void each_point(Block* block, const Local* k, bint to_ecef) noexcept nogil:
    cdef Pair lat, lon
    cdef Affine frame
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, lon = pair_at(block, EXTRA + LAT, i), pair_at(block, EXTRA + LON, i)
        frame = affine_at(k, lat, lon, block.column[EXTRA + H][i], to_ecef)
        put(block, X, i, mapped(frame, get(block, X, i)))


cdef inline void transform(Block* block, const Local* constants) noexcept nogil:
    cdef Local k = constants[0]
    if k.to_ecef:
        each_point(block, &k, True)
    else:
        each_point(block, &k, False)


cdef inline dict kernels(Local k):
    return {"transform": bind(transform, &k)}
