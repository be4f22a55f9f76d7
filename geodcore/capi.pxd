# geodcore's interface for Cython: `from geodcore cimport capi`.
# Add geodcore.get_include() to the include path. geodcore.h documents each function.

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
