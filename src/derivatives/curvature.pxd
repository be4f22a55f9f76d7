# The rules between geodetic coordinates and ECEF. Both run where the point is geodetic.

from derivatives.rates cimport follow, leave_pole, rates_of, true_pair
from ecef.shape cimport Shape, prime_vertical, w_squared
from engine.block cimport H, LAT, LON, Block, bind, pair_at, width
from maths.elementary cimport Pair
from maths.vectors cimport Matrix, Vector, scaled, transposed


cdef struct Radii:
    double north, east  # the metres in a radian of latitude, and in one of longitude


cdef inline Radii radii_at(const Shape* k, Pair lat, double h) noexcept nogil:
    cdef double n = prime_vertical(k, lat)
    return Radii(n * k.ratio2 / w_squared(k, lat) + h, (n + h) * lat.cos)


cdef inline Matrix local_axes(Pair lat, Pair lon, double north, double east) noexcept nogil:
    # The rows point north, east and up. The first two have the given lengths.
    return Matrix(
        scaled(north, Vector(-lat.sin * lon.cos, -lat.sin * lon.sin, lat.cos)),
        scaled(east, Vector(-lon.sin, lon.cos, 0.0)),
        Vector(lat.cos * lon.cos, lat.cos * lon.sin, lat.sin),
    )


cdef inline void to_ecef(Block* block, const Shape* constants) noexcept nogil:
    cdef Shape k = constants[0]
    cdef Pair lat, lon
    cdef Radii radii
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, lon = pair_at(block, LAT, i), pair_at(block, LON, i)
        radii = radii_at(&k, lat, block.column[H][i])
        follow(rates_of(block), i, transposed(local_axes(lat, lon, radii.north, radii.east)))


cdef inline void from_ecef(Block* block, const Shape* constants) noexcept nogil:
    cdef Shape k = constants[0]
    cdef Pair lat, lon
    cdef Radii radii
    cdef Py_ssize_t i
    leave_pole(block, NULL)
    for i in range(width(block)):
        lat, lon = true_pair(pair_at(block, LAT, i)), true_pair(pair_at(block, LON, i))
        radii = radii_at(&k, lat, block.column[H][i])
        follow(rates_of(block), i, local_axes(lat, lon, 1.0 / radii.north, 1.0 / radii.east))


cdef inline dict kernels(Shape k):
    return {"to_ecef": bind(to_ecef, &k), "from_ecef": bind(from_ecef, &k)}
