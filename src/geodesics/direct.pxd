# The direct problem: where a geodesic ends (section 3 of the paper; the notation is in
# integrals.pxd).
#
# sigma is first taken as tau, the distance over its mean rate. Two steps of Halley's method on (7)
# then find the rest, which is under 0.011, for any distance. They replace the reverted series (20).

from libc.math cimport NAN, fabs, sqrt

from engine.block cimport (
    EXTRA, LAT, LON, Block, BlockSpace, aligned, bind, copy_column, pair_at, put_pair, width,
)
from geodesics.integrals cimport (
    POLE_COSINE, End, Geodesics, SmallAngle, along, cos2_alpha0, eta_along, mean_along, small_angle,
    turned,
)
from geodesics.pairs cimport reduce_latitudes
from maths.columns cimport find_angles, find_sincos
from maths.elementary cimport Pair, square_root, wrap

cdef extern from * nogil:
    const double LONGEST "1e6"  # radians: as many as `quadrant` can take apart

cdef enum:
    # The columns of the block of lines. Angles have their cosine COSINE columns further on.
    BETA1 = 0
    ALPHA1 = 1
    TAU = 2
    SIGMA = 3
    END_LAT = 4  # this and the next two are directions
    OMEGA = 5
    ALPHA2 = 6
    DISTANCE = 14
    MEAN_ARC = 15  # tau in radians
    GOAL = 16  # s / b - tau
    REST = 17  # sigma - tau
    MISS = 18
    ETA = 19
    ANGLE = 20


cdef inline End start_at(const Block* block, Py_ssize_t i) noexcept nogil:
    cdef Pair beta1 = pair_at(block, BETA1, i)
    return End(beta1.sin, pair_at(block, ALPHA1, i).cos * beta1.cos)


cdef inline End advanced(End end, Pair sigma) noexcept nogil:
    return End(
        end.height * sigma.cos + end.climb * sigma.sin,
        end.climb * sigma.cos - end.height * sigma.sin,
    )


cdef inline double sin_alpha0(const Block* block, Py_ssize_t i) noexcept nogil:
    return pair_at(block, ALPHA1, i).sin * pair_at(block, BETA1, i).cos


cdef inline double halley_step(const Geodesics* k, End end, double miss) noexcept nogil:
    cdef double per_w = square_root(1.0 + k.ep2 * end.height * end.height).inverse
    cdef double step = miss * per_w
    return step - (0.5 * k.ep2 * end.height * end.climb) * (step * per_w) * (step * per_w)


cdef inline void find_arcs(Block* block, const Geodesics* k) noexcept nogil:
    # SIGMA and ETA, from BETA1, ALPHA1 and DISTANCE.
    cdef double* tau = block.column[MEAN_ARC]
    cdef double* goal = block.column[GOAL]
    cdef double* rest = block.column[REST]
    cdef double* miss = block.column[MISS]
    cdef double* eta = block.column[ETA]
    cdef double arc, step, sin2
    cdef End one, two
    cdef Py_ssize_t i
    for i in range(width(block)):
        arc = block.column[DISTANCE][i] / k.b
        arc = arc if fabs(arc) <= LONGEST else NAN
        tau[i] = arc / (1.0 + mean_along(&k.distance, cos2_alpha0(start_at(block, i))))
        goal[i] = arc - tau[i]
    find_sincos(block, MEAN_ARC, TAU, &k.radians)

    for i in range(width(block)):
        one = start_at(block, i)
        miss[i] = goal[i] - along(&k.distance, one, advanced(one, pair_at(block, TAU, i)), tau[i])
    for i in range(width(block)):
        rest[i] = halley_step(k, advanced(start_at(block, i), pair_at(block, TAU, i)), miss[i])
    for i in range(width(block)):
        put_pair(block, SIGMA, i, turned(pair_at(block, TAU, i), small_angle(rest[i])))

    for i in range(width(block)):
        one, arc = start_at(block, i), tau[i] + rest[i]
        two = advanced(one, pair_at(block, SIGMA, i))
        miss[i] = (goal[i] - rest[i]) - along(&k.distance, one, two, arc)
        eta[i] = eta_along(k, sin_alpha0(block, i), one, two, arc)
    for i in range(width(block)):
        # This step is under 1e-8, so sigma and eta follow it along their tangents.
        two = advanced(start_at(block, i), pair_at(block, SIGMA, i))
        step, sin2 = halley_step(k, two, miss[i]), two.height * two.height
        put_pair(block, SIGMA, i, turned(pair_at(block, SIGMA, i), SmallAngle(step, 0.0)))
        step *= 1.0 + sin2 * (k.longitude.c[0] + sin2 * k.longitude.c[1])
        eta[i] += k.f * sin_alpha0(block, i) * step


cdef inline void follow_lines(Block* block, const Geodesics* k) noexcept nogil:
    # END_LAT, ALPHA2, OMEGA and ETA, from BETA1, ALPHA1 and DISTANCE.
    cdef Pair alpha1, sigma
    cdef double sin0, cos_beta2
    cdef End two
    cdef Py_ssize_t i
    find_arcs(block, k)
    for i in range(width(block)):
        alpha1, sigma = pair_at(block, ALPHA1, i), pair_at(block, SIGMA, i)
        sin0, two = sin_alpha0(block, i), advanced(start_at(block, i), sigma)
        two.climb = two.climb if two.climb != 0.0 else POLE_COSINE * POLE_COSINE
        cos_beta2 = sqrt(sin0 * sin0 + two.climb * two.climb)
        put_pair(block, END_LAT, i, Pair(two.height, (1.0 - k.f) * cos_beta2))
        put_pair(block, ALPHA2, i, Pair(sin0, two.climb))
        # From the same climb as alpha2, so that beside a pole the two err alike.
        put_pair(block, OMEGA, i, Pair(
            alpha1.sin * sigma.sin, alpha1.cos * two.climb + alpha1.sin * sin0 * sigma.cos
        ))


cdef inline void put_ends(Block* lines, const Geodesics* k, Block* block) noexcept nogil:
    # Writes the latitude, and adds lambda to the longitude.
    cdef double* lon = block.column[LON]
    cdef double lam
    cdef Py_ssize_t i
    find_angles(lines, END_LAT, ANGLE, &k.unit)
    copy_column(lines, ANGLE, block, LAT)
    find_angles(lines, OMEGA, ANGLE, &k.unit)
    for i in range(width(block)):
        lam = lines.column[ANGLE][i] - lines.column[ETA][i] * k.unit.from_radians
        lon[i] = wrap(wrap(lon[i], k.turn) + lam, k.turn)


cdef inline void solve(Block* block, const Geodesics* constants) noexcept nogil:
    # The first four columns hold lat, lon, azimuth and distance. The first three take the end's.
    cdef Geodesics k = constants[0]
    cdef BlockSpace space
    cdef Block* lines = aligned(&space)
    cdef int azimuth = 2
    lines.size = block.size
    copy_column(block, LAT, lines, ANGLE)
    reduce_latitudes(lines, &k, ANGLE, BETA1, MISS, POLE_COSINE)
    copy_column(block, azimuth, lines, ANGLE)
    find_sincos(lines, ANGLE, ALPHA1, &k.unit)
    copy_column(block, EXTRA, lines, DISTANCE)
    follow_lines(lines, &k)
    put_ends(lines, &k, block)
    find_angles(lines, ALPHA2, ANGLE, &k.unit)
    copy_column(lines, ANGLE, block, azimuth)


cdef inline dict kernels(Geodesics k):
    return {"solve": bind(solve, &k)}
