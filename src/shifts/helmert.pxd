# The Helmert transformation (IGN ALG0013, ALG0013 bis, ALG0063), in metres, radians and years.

from engine.block cimport EXTRA, X, Block, bind, width
from maths.elementary cimport Pair, Unit, sincos
from maths.vectors cimport (
    Matrix,
    Vector,
    get,
    inverted,
    matrix_scaled,
    matrix_sum,
    plus,
    plus_diagonal,
    product,
    put,
    scaled,
    transposed,
)
from shifts.affine cimport Affine, mapped

cdef enum:
    FORWARD = 0
    INVERSE = 1
    FIRST_ORDER_INVERSE = 2
    TRANSPOSED_INVERSE = 3  # PROJ's, which takes a first-order matrix for a true rotation


cdef struct Helmert:
    Vector translation, rotation, pivot
    Vector translation_rate, rotation_rate
    double scale, scale_rate, reference_epoch
    double position_vector  # 1, or 0 for the coordinate-frame convention
    double scaled_rotation  # 1 if the scale multiplies the rotation too, else 0
    bint exact  # the full rotation matrix, not its first order
    int direction
    Unit radians


cdef inline Matrix frame_rotation(const Helmert* k, Vector r, bint exact) noexcept nogil:
    # R - I in the coordinate-frame convention, where R = Rz Ry Rx.
    if not exact:
        return Matrix(Vector(0.0, r.z, -r.y), Vector(-r.z, 0.0, r.x), Vector(r.y, -r.x, 0.0))
    cdef Pair x = sincos(r.x, &k.radians), y = sincos(r.y, &k.radians), z = sincos(r.z, &k.radians)
    cdef Vector middle = Vector(x.sin * y.sin, x.cos, -x.sin * y.cos)  # columns of Ry Rx
    cdef Vector last = Vector(-x.cos * y.sin, x.sin, x.cos * y.cos)
    cdef Vector top = Vector(y.cos, middle.x, last.x), second = Vector(0.0, middle.y, last.y)
    return plus_diagonal(
        Matrix(
            plus(scaled(z.cos, top), z.sin, second),
            plus(scaled(z.cos, second), -z.sin, top),
            Vector(y.sin, middle.z, last.z),
        ),
        -1.0,
    )


cdef inline Affine affine_at(
    const Helmert* k, double years, bint exact, int direction
) noexcept nogil:
    cdef Vector shift = plus(k.translation, years, k.translation_rate)
    cdef double scale = k.scale + years * k.scale_rate
    cdef double gain = 1.0 + k.scaled_rotation * scale
    cdef Matrix m = frame_rotation(k, plus(k.rotation, years, k.rotation_rate), exact)
    m = matrix_sum(
        matrix_scaled(gain * (1.0 - k.position_vector), m),
        matrix_scaled(gain * k.position_vector, transposed(m)),
    )
    m = plus_diagonal(m, scale)
    if direction == FORWARD:
        return Affine(1.0, shift, k.pivot, m)
    if direction == INVERSE:
        # (I + M)^-1 - I = -M (I + M)^-1, and the product keeps the digits of a small M.
        m = product(m, inverted(plus_diagonal(m, 1.0)))
    elif direction == TRANSPOSED_INVERSE:
        # With I + M = (1 + D) R, this is I - R' / (1 + D).
        m = plus_diagonal(transposed(m), -scale * (2.0 + scale))
        m = matrix_scaled(-1.0 / (gain * gain), m)
    return Affine(1.0, scaled(-1.0, shift), plus(k.pivot, 1.0, shift), matrix_scaled(-1.0, m))


cdef inline void each_point(
    Block* block, const Helmert* k, bint exact, int direction
) noexcept nogil:
    cdef double years
    cdef Py_ssize_t i
    for i in range(width(block)):
        years = block.column[EXTRA][i] - k.reference_epoch
        put(block, X, i, mapped(affine_at(k, years, exact, direction), get(block, X, i)))


cdef inline void transform(Block* block, const Helmert* constants) noexcept nogil:
    # Each point at its own epoch. Literal arguments give each case a loop with no branch.
    cdef Helmert k = constants[0]
    if k.direction == FIRST_ORDER_INVERSE:
        each_point(block, &k, False, FIRST_ORDER_INVERSE)
    elif k.direction == TRANSPOSED_INVERSE:
        each_point(block, &k, False, TRANSPOSED_INVERSE)
    elif k.direction == INVERSE and k.exact:
        each_point(block, &k, True, INVERSE)
    elif k.direction == INVERSE:
        each_point(block, &k, False, INVERSE)
    elif k.exact:
        each_point(block, &k, True, FORWARD)
    else:
        each_point(block, &k, False, FORWARD)


cdef inline dict kernels(Helmert k):
    return {"transform": bind(transform, &k)}
