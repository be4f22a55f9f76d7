# The shortest geodesic between each pair of a block. The notation is in integrals.pxd.
#
# Given eta, the triangle on the auxiliary sphere has a closed form, and (8) then gives eta again.
# Newton's method makes the two agree. Its slope, dlambda / domega = m / (a sin(sigma)), is close to
# 1 except near the antipode. So on the Earth one round settles a line of up to 1,000 km, and two
# settle nearly all the others. The pairs that are left move to a smaller block.

from libc.math cimport M_PI, NAN, fabs
from libc.stdint cimport uint64_t

from engine.block cimport BLOCK_SIZE, COSINE, Block, BlockSpace, aligned, pair_at, width
from geodesics.antipodal cimport solve_antipodal
from geodesics.integrals cimport (
    End, Geodesics, SmallAngle, along, cos2_alpha0, eta_along, reduced_excess,
)
from geodesics.pairs cimport (
    ALPHA1, ALPHA2, ARC, BETA1, BETA2, ETA, LAMBDA, OMEGA, RISE, SIGMA, SLACK, SPARE, Triangle, W1,
    W_RISE, end_at, prepare_pairs, sin_alpha0, solve_triangles, squared, triangle,
)
from maths.elementary cimport Pair, Root, bits, choose, settling, square_root

cdef extern from * nogil:
    # A pair is antipodal within this many times the size of the astroid, f pi cos^2(beta).
    const double ASTROIDS "3.0"
    const double ANTIPODAL "2.0"  # as a slack, which is otherwise at most 1
    const double TOLERANCE "1e-17"  # radians of azimuth
    # On shorter arcs, the slope and the step are mostly rounding error, and too small to matter.
    const double SHORT_ARC "1e-11"
    const double NO_ARC "1e-70"  # less than this stands for 0

cdef enum:
    MAX_ROUNDS = 10
    FEW = 3  # pairs move to the smaller block once at most one in this many is left


cdef inline void guess_eta(Block* block, const Geodesics* k) noexcept nogil:
    # eta = gain sin(omega), where the gain is about f cos(beta1) cos(beta2) sigma / sin(sigma).
    cdef double* half_cosine = block.column[ARC]  # cos(sigma / 2), for eta = 0
    cdef double* half_secant = block.column[SPARE]
    cdef double cosines, drop, sin2, gain, slope, far
    cdef Pair beta1, beta2, lam
    cdef Triangle t
    cdef Root root
    cdef Py_ssize_t i
    for i in range(width(block)):
        t = triangle(block, i, SmallAngle(0.0, 0.0))
        far = 1.0 + fabs(t.cos_sigma)
        root = square_root(0.5 * choose(t.cos_sigma, squared(t.alpha1) / far, far))
        half_cosine[i], half_secant[i] = root.value, root.inverse
    for i in range(width(block)):
        beta1, beta2 = pair_at(block, BETA1, i), pair_at(block, BETA2, i)
        lam, cosines = pair_at(block, LAMBDA, i), beta1.cos * beta2.cos
        sin2, drop = 0.5 * (beta1.sin * beta1.sin + beta2.sin * beta2.sin), 1.0 - half_cosine[i]
        gain = k.f * cosines * (1.0 + sin2 * (k.longitude.c[0] + sin2 * k.longitude.c[1]))
        # The cubic is (sigma / 2) / sin(sigma / 2), within 0.001.
        gain *= half_secant[i] * (1.0 + drop * (1.0 / 3.0 + drop * (0.103 + drop * 0.1345)))
        far = lam.sin * half_secant[i]
        slope = gain * (lam.cos + cosines * far * far * (1.0 / 3.0 - drop * (1.0 / 12.0)))
        block.column[ETA][i] = gain * lam.sin * (1.0 + slope * (1.0 + slope))
        # Along a meridian, eta is 0 however near the antipode.
        cosines = cosines if lam.sin != 0.0 else 0.0
        block.column[SLACK][i] = (
            ANTIPODAL if half_cosine[i] < (0.5 * ASTROIDS * M_PI * k.f) * cosines else -1.0
        )


cdef inline void improve_eta(Block* block, const Geodesics* k) noexcept nogil:
    cdef double* eta = block.column[ETA]
    cdef double* slack = block.column[SLACK]
    cdef double* arc = block.column[ARC]
    cdef double* miss = block.column[SPARE]
    cdef double* excess = block.column[OMEGA + COSINE]
    cdef double sine, least, divisor, step, shift, spare
    cdef End one, two
    cdef Py_ssize_t i
    for i in range(width(block)):
        one, two = end_at(block, BETA1, ALPHA1, i), end_at(block, BETA2, ALPHA2, i)
        miss[i] = eta_along(k, sin_alpha0(block, i), one, two, arc[i]) - eta[i]
        excess[i] = reduced_excess(k, one, two, arc[i], block.column[W_RISE][i])
    for i in range(width(block)):
        sine = pair_at(block, SIGMA, i).sin
        least = choose(pair_at(block, SIGMA, i).cos, 1e-200, SHORT_ARC)
        divisor = cos2_alpha0(end_at(block, BETA1, ALPHA1, i)) * sine + least
        step = miss[i] * divisor / ((1.0 - k.f) * (block.column[W1][i] * divisor + excess[i]))
        # A settled pair stays as it is, however long its neighbours take.
        eta[i] = choose(slack[i], eta[i] + step, eta[i])
        # The step leaves an error in the azimuths of about f sigma shift^2 / sin^3(sigma).
        shift = step * pair_at(block, BETA1, i).cos * pair_at(block, BETA2, i).cos
        sine += least
        spare = TOLERANCE * sine * sine * sine - k.f * arc[i] * shift * shift
        slack[i] = choose(slack[i], settling(spare), slack[i])


cdef inline Py_ssize_t count_unsettled(const Block* block) noexcept nogil:
    cdef uint64_t count = 0
    cdef Py_ssize_t i
    for i in range(width(block)):
        count += bits(block.column[SLACK][i]) >> 63
    return count


cdef inline bint any_antipodal(const Block* block) noexcept nogil:
    cdef uint64_t signs = 0
    cdef Py_ssize_t i
    for i in range(width(block)):
        signs |= bits(1.0 - block.column[SLACK][i])
    return signs >> 63


cdef inline void gather_unsettled(const Block* block, Block* few, int* places) noexcept nogil:
    cdef Py_ssize_t i, count = 0
    cdef int place, column
    for i in range(width(block)):  # scalar
        places[count] = i
        count += bits(block.column[SLACK][i]) >> 63
    few.size = count
    for i in range(width(few)):  # scalar
        place = places[min(i, count - 1)]
        for column in range(BETA1, LAMBDA + 1):
            few.column[column][i] = block.column[column][place]
            few.column[column + COSINE][i] = block.column[column + COSINE][place]
        for column in range(RISE, SLACK + 1):
            few.column[column][i] = block.column[column][place]


cdef inline void settle_eta(Block* block, const Geodesics* k) noexcept nogil:
    # Both blocks run through the same instructions, so a pair gets the same bits in either.
    cdef BlockSpace space
    cdef Block* active = block
    cdef int places[BLOCK_SIZE]
    cdef Py_ssize_t i, left = 0
    for _ in range(MAX_ROUNDS):
        solve_triangles(active, k)
        improve_eta(active, k)
        left = count_unsettled(active)
        if left == 0:
            break
        if active == block and FEW * left <= block.size:
            active = aligned(&space)
            gather_unsettled(block, active, places)
    if left:
        for i in range(width(active)):
            active.column[ETA][i] = choose(active.column[SLACK][i], NAN, active.column[ETA][i])
    if active != block:
        for i in range(active.size):
            block.column[ETA][places[i]] = active.column[ETA][i]


cdef inline void solve_pairs(Block* block, const Geodesics* k) noexcept nogil:
    # From the pairs as they were given, to ALPHA1, ALPHA2, SIGMA and ARC.
    cdef Py_ssize_t i
    prepare_pairs(block, k)
    guess_eta(block, k)
    if k.f:
        settle_eta(block, k)
    solve_triangles(block, k)
    if any_antipodal(block):
        for i in range(block.size):
            if block.column[SLACK][i] == ANTIPODAL:
                solve_antipodal(block, k, i)


cdef inline double distance_at(const Block* block, const Geodesics* k, Py_ssize_t i) noexcept nogil:
    cdef End one = end_at(block, BETA1, ALPHA1, i), two = end_at(block, BETA2, ALPHA2, i)
    cdef double arc = block.column[ARC][i]
    cdef double distance = k.b * arc + k.b * along(&k.distance, one, two, arc)  # (7)
    return choose(settling(arc - NO_ARC), 0.0, distance)
