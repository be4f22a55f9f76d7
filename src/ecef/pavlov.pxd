# Pavlov's formulas for great heights, in metres, with the paper's symbols and equation numbers.

from libc.math cimport NAN, fabs, sqrt

from ecef.nearest cimport FREE, put_geodetic, redo_unsure, square_margin
from ecef.shape cimport Shape, prime_vertical, w_squared
from engine.block cimport EXTRA, X, Block, bind, pair_at, width
from maths.elementary cimport Pair, hypot
from maths.vectors cimport Vector, get

cdef extern from * nogil:
    # The error bound (39) assumes |P (1 - P)| <= 1/4, which fails where abar < 0.828 a.
    # This limit lies 1,050 km below the surface of the Earth.
    const double LOWEST_ABAR "0.835"


cdef struct Pavlov:
    Shape shape
    int equation  # for the height at a given latitude


cdef inline double p_term(const Shape* k, double abar) noexcept nogil:
    # P of (20), or NaN below the domain.
    cdef double P = (abar - k.a) / abar
    return P if abar >= LOWEST_ABAR * k.a else NAN


cdef inline double q_term(const Shape* k, double sin2) noexcept nogil:
    # Q of (14), from sin^2(lat).
    return 0.5 * k.e2 * k.ep2 * sin2 * (1.0 - sin2)


cdef inline double height(
    const Shape* k, int equation, double abar, double P, double sin2
) noexcept nogil:
    cdef double PQ = P * q_term(k, sin2)
    cdef double nicolaev = (abar - k.a) * sqrt(1.0 - k.e2 * sin2)  # (24)
    if equation == 24:
        return nicolaev + 0.0 * P  # NaN where P is
    if equation == 23:
        return nicolaev / (1.0 + PQ)
    return nicolaev - nicolaev * (PQ - PQ * PQ * (1.0 - 0.5 * P)) / (1.0 + PQ)  # (22)


cdef inline double closed_height(const Shape* k, Vector v, Pair lat) noexcept nogil:
    # (7), with the difference of squares factored so that it cannot overflow.
    cdef double r = hypot(hypot(v.x, v.y), v.z)
    cdef double g = fabs(k.e2 * prime_vertical(k, lat) * lat.sin * lat.cos)  # sqrt(G) of (8)
    cdef double share = 0.0 if g == 0.0 else g / r
    return r * sqrt((1.0 - share) * (1.0 + share)) - k.a * sqrt(w_squared(k, lat))


cdef inline void heights(Block* block, const Shape* k, int equation) noexcept nogil:
    cdef double abar
    cdef Vector v
    cdef Pair lat
    cdef Py_ssize_t i
    for i in range(width(block)):
        v, lat = get(block, X, i), pair_at(block, EXTRA, i)
        if equation == 7:
            block.column[X][i] = closed_height(k, v, lat)
        else:
            abar = hypot(hypot(v.x, v.y), v.z / k.ratio)  # (9)
            block.column[X][i] = height(k, equation, abar, p_term(k, abar), lat.sin * lat.sin)


cdef inline void given_latitude(Block* block, const Pavlov* constants) noexcept nogil:
    cdef Pavlov k = constants[0]
    # A literal in each call gives each equation a loop of its own, with no branch.
    if k.equation == 7:
        heights(block, &k.shape, 7)
    elif k.equation == 22:
        heights(block, &k.shape, 22)
    elif k.equation == 23:
        heights(block, &k.shape, 23)
    else:
        heights(block, &k.shape, 24)


cdef inline void ecef_to_geodetic(Block* block, const Pavlov* constants) noexcept nogil:
    cdef Shape k = constants.shape
    cdef double* p2 = block.column[FREE]
    cdef double* abar = block.column[FREE + 1]
    cdef double* P = block.column[FREE + 2]
    cdef double* rise = block.column[FREE + 3]  # p tan(lat)
    cdef double sin2, a_pq
    cdef Vector v
    cdef Py_ssize_t i
    for i in range(width(block)):
        v = get(block, X, i)
        p2[i] = v.x * v.x + v.y * v.y
        abar[i] = sqrt(p2[i] + (1.0 + k.ep2) * (v.z * v.z))  # (9)
        P[i] = p_term(&k, abar[i])
        rise[i] = v.z * (1.0 + k.ep2 * (1.0 - P[i]))  # (29)
    for i in range(width(block)):
        v = get(block, X, i)
        sin2 = rise[i] * rise[i] / (rise[i] * rise[i] + p2[i])
        # (27), with 1 / (1 + delta_a' / R) multiplied through by a (1 + P Q).
        a_pq = k.a * (1.0 + P[i] * q_term(&k, sin2))
        rise[i] = v.z + v.z * k.ep2 * a_pq / (
            a_pq + (abar[i] - k.a) * (1.0 + k.ep2 * (1.0 - sin2))
        )
    for i in range(width(block)):
        sin2 = rise[i] * rise[i] / (rise[i] * rise[i] + p2[i])
        put_geodetic(
            block, i, get(block, X, i),
            Pair(rise[i], sqrt(p2[i])),
            height(&k, 22, abar[i], P[i], sin2),
            square_margin(p2[i], abar[i] * abar[i]),
        )
    redo_unsure(&k, block)


cdef inline dict kernels(Pavlov k):
    return {
        "given_latitude": bind(given_latitude, &k),
        "ecef_to_geodetic": bind(ecef_to_geodetic, &k),
    }
