# One result as a polynomial in u, v and w: by Horner's rule in w, with factors in u and v.
#
# The coefficients of a factor form a triangle. Row r holds the r + 1 coefficients of the polynomial
# in v that multiplies u^(degree - r), with the highest power first. Each degree has a loop of its
# own, in which a point's whole triangle is one run of multiplications in registers.

from engine.block cimport SCRATCH, Block, bind, width

cdef enum:
    MAX_DEGREE = 12
    MAX_TERMS = 91  # of a triangle of that degree
    MAX_FACTORS = 4
    # The inputs less the centre of the box, as box.pxd leaves them.
    U = SCRATCH
    V = SCRATCH + 1
    W = SCRATCH + 2
    PENDING = SCRATCH + 3  # its first value is 0 if the block has its results already


cdef struct Polynomial:
    int column  # of the result
    int factors
    int degrees[MAX_FACTORS]  # from the factor of the highest power of w down
    size_t terms  # double[]: the triangles, in the same order


cdef inline int term_count(int degree) noexcept nogil:
    return (degree + 1) * (degree + 2) >> 1


cdef inline double with_row(
    double total, const double* triangle, int row, int degree, double u, double v
) noexcept nogil:
    if row > degree:
        return total
    cdef const double* c = triangle + term_count(row - 1)
    cdef double in_v = c[0]
    cdef int j
    for j in range(1, row + 1):
        in_v = in_v * v + c[j]
    return total * u + in_v


cdef inline double factor_at(const double* c, int degree, double u, double v) noexcept nogil:
    # Compilers unroll a loop of fixed length, but not a loop around loops of different lengths.
    cdef double total = with_row(c[0], c, 1, degree, u, v)
    total = with_row(total, c, 2, degree, u, v)
    total = with_row(total, c, 3, degree, u, v)
    total = with_row(total, c, 4, degree, u, v)
    total = with_row(total, c, 5, degree, u, v)
    total = with_row(total, c, 6, degree, u, v)
    total = with_row(total, c, 7, degree, u, v)
    total = with_row(total, c, 8, degree, u, v)
    total = with_row(total, c, 9, degree, u, v)
    total = with_row(total, c, 10, degree, u, v)
    total = with_row(total, c, 11, degree, u, v)
    return with_row(total, c, 12, degree, u, v)


cdef inline void add_factor(
    Block* block, double* total, const double* terms, bint first, int degree
) noexcept nogil:
    cdef const double* u = block.column[U]
    cdef const double* v = block.column[V]
    cdef const double* w = block.column[W]
    cdef double c[MAX_TERMS]  # a copy, which the compiler knows that no store can change
    cdef Py_ssize_t i
    for i in range(term_count(degree)):
        c[i] = terms[i]
    if first:
        for i in range(width(block)):
            total[i] = factor_at(c, degree, u[i], v[i])
    else:
        for i in range(width(block)):
            total[i] = total[i] * w[i] + factor_at(c, degree, u[i], v[i])


cdef inline void add_any_factor(
    Block* block, double* total, const double* terms, bint first, int degree
) noexcept nogil:
    if degree == 0:
        add_factor(block, total, terms, first, 0)
    elif degree == 1:
        add_factor(block, total, terms, first, 1)
    elif degree == 2:
        add_factor(block, total, terms, first, 2)
    elif degree == 3:
        add_factor(block, total, terms, first, 3)
    elif degree == 4:
        add_factor(block, total, terms, first, 4)
    elif degree == 5:
        add_factor(block, total, terms, first, 5)
    elif degree == 6:
        add_factor(block, total, terms, first, 6)
    elif degree == 7:
        add_factor(block, total, terms, first, 7)
    elif degree == 8:
        add_factor(block, total, terms, first, 8)
    elif degree == 9:
        add_factor(block, total, terms, first, 9)
    elif degree == 10:
        add_factor(block, total, terms, first, 10)
    elif degree == 11:
        add_factor(block, total, terms, first, 11)
    else:
        add_factor(block, total, terms, first, MAX_DEGREE)


cdef inline void evaluate(Block* block, const Polynomial* k) noexcept nogil:
    cdef const double* terms = <const double*>k.terms
    cdef int j
    if not block.column[PENDING][0]:
        return
    for j in range(k.factors):  # scalar
        add_any_factor(block, block.column[k.column], terms, j == 0, k.degrees[j])
        terms += term_count(k.degrees[j])


cdef inline dict kernels(Polynomial k):
    return {"evaluate": bind(evaluate, &k)}
