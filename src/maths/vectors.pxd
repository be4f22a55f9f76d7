# Three-vectors and 3 x 3 matrices, passed by value so that they live in registers.

from engine.block cimport Block


cdef struct Vector:
    double x, y, z


cdef struct Matrix:
    Vector x, y, z  # rows


cdef inline Vector get(const Block* block, int column, Py_ssize_t i) noexcept nogil:
    return Vector(block.column[column][i], block.column[column + 1][i], block.column[column + 2][i])


cdef inline void put(Block* block, int column, Py_ssize_t i, Vector v) noexcept nogil:
    block.column[column][i] = v.x
    block.column[column + 1][i] = v.y
    block.column[column + 2][i] = v.z


cdef inline Vector scaled(double factor, Vector v) noexcept nogil:
    return Vector(factor * v.x, factor * v.y, factor * v.z)


cdef inline Vector plus(Vector a, double factor, Vector b) noexcept nogil:
    # a + factor b
    return Vector(a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z)


cdef inline double dot(Vector a, Vector b) noexcept nogil:
    return a.x * b.x + a.y * b.y + a.z * b.z


cdef inline Vector cross(Vector a, Vector b) noexcept nogil:
    return Vector(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x)


cdef inline Vector times(Matrix m, Vector v) noexcept nogil:
    return Vector(dot(m.x, v), dot(m.y, v), dot(m.z, v))


cdef inline Matrix transposed(Matrix m) noexcept nogil:
    return Matrix(
        Vector(m.x.x, m.y.x, m.z.x), Vector(m.x.y, m.y.y, m.z.y), Vector(m.x.z, m.y.z, m.z.z)
    )


cdef inline Matrix product(Matrix a, Matrix b) noexcept nogil:
    b = transposed(b)
    return Matrix(times(b, a.x), times(b, a.y), times(b, a.z))


cdef inline Matrix matrix_scaled(double factor, Matrix m) noexcept nogil:
    return Matrix(scaled(factor, m.x), scaled(factor, m.y), scaled(factor, m.z))


cdef inline Matrix matrix_sum(Matrix a, Matrix b) noexcept nogil:
    return Matrix(plus(a.x, 1.0, b.x), plus(a.y, 1.0, b.y), plus(a.z, 1.0, b.z))


cdef inline Matrix plus_diagonal(Matrix m, double value) noexcept nogil:
    m.x.x += value
    m.y.y += value
    m.z.z += value
    return m


cdef inline Matrix inverted(Matrix m) noexcept nogil:
    cdef Matrix cofactors = Matrix(cross(m.y, m.z), cross(m.z, m.x), cross(m.x, m.y))
    return matrix_scaled(1.0 / dot(m.x, cofactors.x), transposed(cofactors))
