# How the results of a map's kernel change when its two inputs are moved a little.
#
# The kernel runs alone, in the variables that it takes. Most maps are smooth in those even where
# they are not in latitude and longitude, and no longitude is wrapped on the way. Moves are in
# radians, or in as many metres on a sphere of the map's radius.

from libc.math cimport NAN, copysign, fabs, floor, sqrt
from libc.string cimport memcpy

from derivatives.rates cimport true_pair
from engine.block cimport BLOCK_SIZE, COSINE, LAT, LON, Block, pair_at, put_pair, width
from engine.nesting cimport pipeline_at, run_steps
from maths.elementary cimport Pair

cdef enum:  # the forms of the inputs
    NUMBERS = 0
    ANGLE = 1  # the latitude is a sine and cosine, and the longitude a number
    SINE = 2  # the same, but it is the sine that moves evenly
    SPHERE = 3  # both are sines and cosines, and the point moves north or east, even over a pole


cdef struct Stencil:
    size_t pipelines  # Pipeline*[1]: the kernel
    int form
    double radian[2]  # in the unit of each input that is a number
    double radius  # of the Earth, in the unit of the results
    double band  # if not 0, each so many units of latitude have a formula of their own
    bint onto_sphere  # whether the results are two directions
    bint straight  # whether the results are linear in the longitude
    bint conformal  # whether the slope to the east is that to the north, turned clockwise
    bint inverted  # whether it is the kernel's inverse that is being differentiated


cdef struct Spots:
    # Columns 0 and 1 of a block, with their cosines.
    double sin[2][BLOCK_SIZE]
    double cos[2][BLOCK_SIZE]


cdef inline Pair spot_at(const Spots* spots, int column, Py_ssize_t i) noexcept nogil:
    return Pair(spots.sin[column][i], spots.cos[column][i])


cdef inline void take_column(
    const Block* block, int column, bint is_direction, Spots* spots
) noexcept nogil:
    cdef Pair pair
    cdef Py_ssize_t i
    if not is_direction:
        memcpy(spots.sin[column], block.column[column], sizeof(spots.sin[0]))
        return
    for i in range(width(block)):
        pair = true_pair(pair_at(block, column, i))
        spots.sin[column][i], spots.cos[column][i] = pair.sin, pair.cos


cdef inline void place(const Stencil* k, const Spots* spots, Block* side) noexcept nogil:
    memcpy(side.column[LAT], spots.sin[LAT], sizeof(spots.sin[0]))
    memcpy(side.column[LON], spots.sin[LON], sizeof(spots.sin[0]))
    if k.form != NUMBERS:
        memcpy(side.column[LAT + COSINE], spots.cos[LAT], sizeof(spots.sin[0]))
    if k.form == SPHERE:
        memcpy(side.column[LON + COSINE], spots.cos[LON], sizeof(spots.sin[0]))


cdef inline void move_north(const Spots* centres, const double* moves, Block* side) noexcept nogil:
    # By the angle whose tangent is the move. Beyond a pole, the cosine is negative.
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(side)):
        lat = spot_at(centres, LAT, i)
        lat = Pair(lat.sin + moves[i] * lat.cos, lat.cos - moves[i] * lat.sin)
        put_pair(side, LAT, i, true_pair(lat))


cdef inline void pass_pole(Block* side, bint possible) noexcept nogil:
    cdef double sign, beyond = -1.0 if possible else NAN
    cdef Py_ssize_t i
    for i in range(width(side)):
        sign = beyond if side.column[LAT + COSINE][i] < 0.0 else 1.0
        side.column[LAT + COSINE][i] *= sign
        side.column[LON][i] *= sign
        side.column[LON + COSINE][i] *= sign


cdef inline void move_east(const Spots* centres, const double* moves, Block* side) noexcept nogil:
    # Along a great circle, by the angle whose tangent is the move.
    cdef double parallel, length, scale
    cdef Pair lat, lon, turn
    cdef Py_ssize_t i
    for i in range(width(side)):
        lat, lon = spot_at(centres, LAT, i), spot_at(centres, LON, i)
        parallel = sqrt(lat.cos * lat.cos + moves[i] * moves[i])
        length = sqrt(1.0 + moves[i] * moves[i])
        scale = 1.0 / (parallel * length)
        turn = Pair(moves[i] * length * scale, lat.cos * length * scale)
        put_pair(side, LAT, i, Pair(lat.sin * parallel * scale, parallel * parallel * scale))
        put_pair(side, LON, i, Pair(
            lon.sin * turn.cos + lon.cos * turn.sin, lon.cos * turn.cos - lon.sin * turn.sin
        ))


cdef inline void move_sine(const Spots* centres, const double* moves, Block* side) noexcept nogil:
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(side)):
        lat = spot_at(centres, LAT, i)
        put_pair(side, LAT, i, Pair(
            lat.sin + moves[i], sqrt(lat.cos * lat.cos - moves[i] * (2.0 * lat.sin + moves[i]))
        ))


cdef inline double band_of(double lat, double band) noexcept nogil:
    return copysign(1.0 + floor(fabs(lat) * (1.0 / band)), lat)


cdef inline void keep_to_band(const Spots* centres, double band, Block* side) noexcept nogil:
    cdef double* lat = side.column[LAT]
    cdef Py_ssize_t i
    for i in range(width(side)):  # scalar on SSE2, which has no floor
        lat[i] = lat[i] if band_of(lat[i], band) == band_of(centres.sin[LAT][i], band) else NAN


cdef inline void move(
    const Stencil* k, const Spots* centres, int axis, const double* moves, Block* side
) noexcept nogil:
    cdef double radian = k.radian[axis]
    cdef Py_ssize_t i
    place(k, centres, side)
    if k.form == SPHERE and axis == LON:
        move_east(centres, moves, side)
    elif k.form == NUMBERS or axis == LON:
        for i in range(width(side)):
            side.column[axis][i] += radian * moves[i]
        if k.band:
            keep_to_band(centres, k.band, side)
    elif k.form == SINE:
        move_sine(centres, moves, side)
    else:
        move_north(centres, moves, side)
        pass_pole(side, k.form == SPHERE)


cdef inline void find_images(
    const Stencil* k, const Spots* centres, Block* side, Spots* images
) noexcept nogil:
    place(k, centres, side)
    run_steps(pipeline_at(k.pipelines, 0), side)
    for column in range(2):  # scalar
        take_column(side, column, k.onto_sphere, images)


cdef inline void find_changes(
    const Stencil* k, const Spots* centres, const Spots* images, int axis, const double* moves,
    Block* side,
) noexcept nogil:
    # Leaves them in columns 0 and 1. On the sphere, they are to the north and to the east.
    cdef double outward
    cdef Pair lat, lon, lat0, lon0
    cdef Py_ssize_t i
    move(k, centres, axis, moves, side)
    run_steps(pipeline_at(k.pipelines, 0), side)
    if not k.onto_sphere:
        for i in range(width(side)):
            side.column[0][i] -= images.sin[0][i]
            side.column[1][i] -= images.sin[1][i]
        return
    for i in range(width(side)):
        lat, lon = true_pair(pair_at(side, LAT, i)), true_pair(pair_at(side, LON, i))
        lat0, lon0 = spot_at(images, LAT, i), spot_at(images, LON, i)
        outward = lat.cos * (lon.cos * lon0.cos + lon.sin * lon0.sin)
        side.column[0][i] = lat.sin * lat0.cos - outward * lat0.sin
        side.column[1][i] = lat.cos * (lon.sin * lon0.cos - lon.cos * lon0.sin)
