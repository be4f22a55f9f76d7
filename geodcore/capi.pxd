# geodcore's interface for Cython: `from geodcore cimport capi`.
# Add geodcore.get_include() to the include path. geodcore.h documents its own functions;
# the two at the end of this file take typed memoryviews.

cdef extern from "geodcore.h":
    enum:
        GEODCORE_API_VERSION
        GEODCORE_OK
        GEODCORE_FAILED
        GEODCORE_OUTSIDE_AREA

    ctypedef struct geodcore_operation

    int geodcore_import() except -1
    geodcore_operation* geodcore_acquire(object operation) except NULL
    void geodcore_release(geodcore_operation* operation) noexcept

    int geodcore_input_count(const geodcore_operation* operation) noexcept nogil
    int geodcore_output_count(const geodcore_operation* operation) noexcept nogil
    int geodcore_point(
        const geodcore_operation* operation, const double* point, double* result
    ) noexcept nogil
    ptrdiff_t geodcore_arrays(
        const geodcore_operation* operation, ptrdiff_t n,
        const double** inputs, const ptrdiff_t* input_strides,
        double** outputs, const ptrdiff_t* output_strides,
        ptrdiff_t* outside_area,
    ) noexcept nogil


cdef inline ptrdiff_t _stride(const double[:] column, Py_ssize_t n) except? -1 nogil:
    if column.shape[0] != n:
        raise ValueError("the columns differ in length")
    if column.strides[0] % <Py_ssize_t>sizeof(double):
        raise ValueError("the values must lie a whole number of doubles apart")
    return column.strides[0] // <Py_ssize_t>sizeof(double)


cdef inline ptrdiff_t geodcore_columns(
    const geodcore_operation* operation,
    const double[:] a, const double[:] b, const double[:] c,
    double[:] out_a, double[:] out_b, double[:] out_c,
    ptrdiff_t* outside_area,
) except -1 nogil:
    # geodcore_arrays for three columns in and three out, and with its rule on overlap. Returns how
    # many points failed. Raises ValueError, with nothing written, if the lengths differ.
    cdef Py_ssize_t n = a.shape[0]
    cdef const double* inputs[3]
    cdef double* outputs[3]
    cdef ptrdiff_t strides[6]
    if geodcore_input_count(operation) != 3 or geodcore_output_count(operation) != 3:
        raise ValueError("the operation must take three values and give three")
    strides[0], strides[1], strides[2] = _stride(a, n), _stride(b, n), _stride(c, n)
    strides[3], strides[4], strides[5] = _stride(out_a, n), _stride(out_b, n), _stride(out_c, n)
    if n:
        inputs[0], inputs[1], inputs[2] = &a[0], &b[0], &c[0]
        outputs[0], outputs[1], outputs[2] = &out_a[0], &out_b[0], &out_c[0]
    return geodcore_arrays(operation, n, inputs, strides, outputs, &strides[3], outside_area)


cdef inline ptrdiff_t geodcore_rows(
    const geodcore_operation* operation, const double[:, :] points, double[:, :] results,
    ptrdiff_t* outside_area,
) except -1 nogil:
    # The same for two arrays of shape (n, 3), which may be one and the same.
    if points.shape[1] != 3 or results.shape[1] != 3:
        raise ValueError("points and results must have three columns")
    return geodcore_columns(
        operation, points[:, 0], points[:, 1], points[:, 2],
        results[:, 0], results[:, 1], results[:, 2], outside_area,
    )
