# The steps that run a pipeline with rules, and make the caller's results of its rates.

from libc.math cimport NAN, sqrt
from libc.stdlib cimport free

from derivatives.curvature cimport Radii, radii_at
from derivatives.rates cimport (
    NOTES, OTHER_LIFTS, POLE_COSINE, ROUNDING, SOLVED_LIFT, CarrierSpace, Rates, best_cosine,
    borrow, carrier, rates_at, rates_of, start_rates,
)
from ecef.shape cimport Shape
from engine.block cimport BLOCK_SIZE, H, LAT, SCRATCH, X, Block, bind, pair_at, put_pair, width
from engine.nesting cimport pipeline_at, run_aside, run_steps
from maths.elementary cimport Pair, Unit, sincos
from maths.vectors cimport Matrix, Vector, dot, get, put, scaled, times, transposed

cdef extern from * nogil:
    # A rate beyond this is one that is infinite at the pole, which POLE_COSINE stands for.
    const double LARGEST_RATE "1e12"

cdef enum:
    LATITUDE = SCRATCH  # its sine and cosine


cdef struct End:
    bint geodetic  # whether latitude and longitude are to count as metres
    Shape shape
    Unit unit
    double metres_up  # in a unit of the third axis
    bint above_geoid


cdef struct Ends:
    size_t carried  # Pipeline*[1]: with rules
    End source, target
    int row  # for `jacobian`
    # For `factors`: an ordinary pipeline to latitude and longitude, and the two rows that take the
    # map's coordinates to metres east and north.
    size_t pipelines  # Pipeline*[1]
    Matrix to_metres


cdef inline void carry(const Ends* k, Block* block, Block* side) noexcept nogil:
    side.size = block.size
    start_rates(side)
    run_aside(pipeline_at(k.carried, 0), block, side)
    block.strays |= side.strays


cdef inline Pair latitude_at(const Block* block, const End* end, Py_ssize_t i) noexcept nogil:
    cdef Pair lat = sincos(block.column[LAT][i], &end.unit)
    return Pair(lat.sin, POLE_COSINE if lat.cos < ROUNDING else lat.cos)


cdef inline Vector unit_sizes(const End* end, Pair lat, double h) noexcept nogil:
    # The metres in a unit of latitude and in one of longitude.
    cdef Radii radii = radii_at(&end.shape, lat, h)
    return Vector(radii.north * end.unit.to_radians, radii.east * end.unit.to_radians, 1.0)


cdef inline Vector divided(Vector v, Vector by) noexcept nogil:
    return Vector(v.x / by.x, v.y / by.y, v.z / by.z)


cdef inline double failure(const Block* side, Py_ssize_t i, double squares) noexcept nogil:
    # 0, or NaN if the point failed or has no derivative.
    cdef Vector p = get(side, X, i)
    return 0.0 * (p.x + p.y + p.z) if squares < LARGEST_RATE * LARGEST_RATE else NAN


cdef inline void jacobian(Block* block, const Ends* k) noexcept nogil:
    # Leaves one row of the matrix.
    cdef CarrierSpace* space = borrow(block)
    if space == NULL:
        return
    cdef Block* side = carrier(space)
    cdef Rates* rates = rates_of(side)
    cdef Vector columns = Vector(1.0, 1.0, 1.0), rows = columns, row
    cdef double h, lifts, fault
    cdef Matrix m
    cdef Pair lat
    cdef Py_ssize_t i
    carry(k, block, side)
    for i in range(width(block)):  # scalar
        # The heights above the ellipsoid, as far as the route tells them.
        lifts = rates.of[NOTES][OTHER_LIFTS][i]
        if k.source.geodetic:
            h = k.source.metres_up * block.column[H][i]
            if k.source.above_geoid:
                h += rates.of[NOTES][SOLVED_LIFT][i] + (0.0 if k.target.above_geoid else lifts)
            columns = unit_sizes(&k.source, latitude_at(block, &k.source, i), h)
        if k.target.geodetic:
            h = k.target.metres_up * side.column[H][i]
            h -= lifts if k.target.above_geoid else 0.0
            lat = latitude_at(side, &k.target, i)
            rows = unit_sizes(&k.target, Pair(lat.sin, best_cosine(rates, i, lat.cos)), h)
        m = rates_at(rates, 0, i)
        m.x = scaled(rows.x, divided(m.x, columns))
        m.y = scaled(rows.y, divided(m.y, columns))
        m.z = divided(m.z, columns)
        fault = failure(side, i, dot(m.x, m.x) + dot(m.y, m.y) + dot(m.z, m.z))
        row = m.x if k.row == 0 else m.y if k.row == 1 else m.z
        put(block, X, i, Vector(row.x + fault, row.y + fault, row.z + fault))
    free(space)


cdef inline void to_ground(Block* block, const Ends* k) noexcept nogil:
    # Column H holds the height of the ground, and keeps it. The point itself travels at height 0.
    cdef double ground[BLOCK_SIZE]
    cdef Py_ssize_t i
    for i in range(width(block)):
        ground[i], block.column[H][i] = block.column[H][i], 0.0
    run_steps(pipeline_at(k.pipelines, 0), block)
    for i in range(width(block)):
        block.column[H][i] = ground[i] + 0.0 * block.column[H][i]  # a failure stays


cdef inline void factors(Block* block, const Ends* constants) noexcept nogil:
    # Leaves the convergence as a direction, and the scales along the meridian and the parallel.
    # Its space is on the stack, because an Operation allocates nothing.
    cdef Ends k = constants[0]
    cdef CarrierSpace space
    cdef Block* side = carrier(&space)
    cdef double meridian2, parallel2, fault
    cdef Vector east, north, sizes
    cdef Matrix moves
    cdef Py_ssize_t i
    carry(&k, block, side)
    for i in range(width(block)):
        put_pair(block, LATITUDE, i, latitude_at(block, &k.source, i))
    for i in range(width(block)):  # scalar on SSE2
        sizes = unit_sizes(&k.source, pair_at(block, LATITUDE, i), block.column[H][i])
        moves = transposed(rates_at(rates_of(side), 0, i))
        north = times(k.to_metres, scaled(1.0 / sizes.x, moves.x))
        east = times(k.to_metres, scaled(1.0 / sizes.y, moves.y))
        meridian2 = north.x * north.x + north.y * north.y
        parallel2 = east.x * east.x + east.y * east.y
        fault = failure(side, i, meridian2 + parallel2 if sizes.x > 0.0 else NAN)
        put_pair(block, X, i, Pair(fault - north.x, north.y))
        block.column[1][i], block.column[2][i] = sqrt(meridian2), sqrt(parallel2)


cdef inline dict kernels(Ends k):
    return {
        "jacobian": bind(jacobian, &k),
        "to_ground": bind(to_ground, &k),
        "factors": bind(factors, &k),
    }
