"""The functions behind geodcore/include/geodcore.h."""

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.object cimport PyObject
from cpython.pycapsule cimport PyCapsule_New
from cpython.ref cimport Py_INCREF, Py_XDECREF

from engine.block cimport MAX_INPUTS
from engine.pipeline cimport Pipeline, Strided, Tally, run_one, start_tally

from geodcore import Operation

cdef extern from "geodcore.h":
    enum:
        GEODCORE_API_VERSION, GEODCORE_OK, GEODCORE_FAILED, GEODCORE_OUTSIDE_AREA

    ctypedef struct geodcore_operation
    ctypedef const double* Source "const double *const"
    ctypedef double* Target "double *const"

    ctypedef struct geodcore_api_table:
        int version
        geodcore_operation* (*acquire)(object) except NULL
        void (*release)(geodcore_operation*) noexcept
        int (*input_count)(const geodcore_operation*) noexcept nogil
        int (*output_count)(const geodcore_operation*) noexcept nogil
        int (*point)(const geodcore_operation*, const double*, double*) noexcept nogil
        ptrdiff_t (*arrays)(
            const geodcore_operation*, ptrdiff_t, Source*, const ptrdiff_t*, Target*,
            const ptrdiff_t*, ptrdiff_t*,
        ) noexcept nogil


cdef struct Handle:
    # First, so that the address of a pipeline serves as a handle that is never released.
    Pipeline pipeline
    PyObject* owner


cdef geodcore_operation* acquire(operation) except NULL:
    if not isinstance(operation, Operation):
        raise TypeError(f"expected a geodcore.Operation, not {operation!r}")
    cdef size_t address = operation._address
    cdef Handle* handle = <Handle*>PyMem_Malloc(sizeof(Handle))
    if handle == NULL:
        raise MemoryError()
    handle.pipeline = (<Pipeline*>address)[0]
    handle.owner = <PyObject*>operation
    Py_INCREF(operation)
    return <geodcore_operation*>handle


cdef void release(geodcore_operation* operation) noexcept:
    Py_XDECREF((<Handle*>operation).owner)
    PyMem_Free(operation)


cdef int input_count(const geodcore_operation* operation) noexcept nogil:
    return (<const Pipeline*>operation).input_count


cdef int output_count(const geodcore_operation* operation) noexcept nogil:
    return (<const Pipeline*>operation).output_count


cdef int point(
    const geodcore_operation* operation, const double* values, double* result
) noexcept nogil:
    cdef Tally tally
    run_one(<const Pipeline*>operation, values, result, &tally)
    if tally.failed.count:
        return GEODCORE_FAILED
    return GEODCORE_OUTSIDE_AREA if tally.strayed.count else GEODCORE_OK


cdef ptrdiff_t arrays(
    const geodcore_operation* operation, ptrdiff_t n,
    Source* inputs, const ptrdiff_t* input_strides,
    Target* outputs, const ptrdiff_t* output_strides,
    ptrdiff_t* outside_area,
) noexcept nogil:
    cdef const Pipeline* pipeline = <const Pipeline*>operation
    cdef Strided run[MAX_INPUTS + 3]
    cdef Py_ssize_t size = sizeof(double)
    cdef int j, first_output = pipeline.input_count
    cdef Tally tally
    for j in range(pipeline.input_count):
        run[j] = Strided(<double*>inputs[j], size * (input_strides[j] if input_strides else 1))
    for j in range(pipeline.output_count):
        run[first_output + j] = Strided(
            outputs[j], size * (output_strides[j] if output_strides else 1)
        )
    start_tally(&tally)
    pipeline.run_arrays(pipeline, n, run, &tally)
    if outside_area:
        outside_area[0] = tally.strayed.count
    return tally.failed.count


cdef geodcore_api_table functions = geodcore_api_table(
    GEODCORE_API_VERSION, acquire, release, input_count, output_count, point, arrays
)
table = PyCapsule_New(&functions, b"geodcore._native.capi.table", NULL)
POINT_ADDRESS = <size_t>&point
