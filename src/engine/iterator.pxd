# Runs a pipeline under NumPy's iterator, which broadcasts, and casts in small buffers.

cimport numpy as np
from cpython.object cimport PyObject

from engine.block cimport MAX_INPUTS
from engine.pipeline cimport Pipeline, Tally

cdef extern from "numpy/arrayobject.h":
    ctypedef struct Iterator "NpyIter"
    ctypedef struct Array "PyArrayObject"
    ctypedef struct Descriptor "PyArray_Descr"
    ctypedef int (*Advance "NpyIter_IterNextFunc *")(Iterator*) noexcept nogil

    enum:
        NPY_ITER_BUFFERED, NPY_ITER_DELAY_BUFALLOC, NPY_ITER_EXTERNAL_LOOP, NPY_ITER_GROWINNER
        NPY_ITER_RANGED, NPY_ITER_ALIGNED, NPY_ITER_NBO, NPY_ITER_READONLY, NPY_ITER_WRITEONLY

    Iterator* NpyIter_AdvancedNew(
        int, Array**, np.npy_uint32, np.NPY_ORDER, np.NPY_CASTING, np.npy_uint32*, Descriptor**,
        int, int**, np.npy_intp*, np.npy_intp,
    ) except NULL
    int NpyIter_ResetToIterIndexRange(Iterator*, np.npy_intp, np.npy_intp, char**) except 0
    Advance NpyIter_GetIterNext(Iterator*, char**) except NULL
    char** NpyIter_GetDataPtrArray(Iterator*)
    np.npy_intp* NpyIter_GetInnerStrideArray(Iterator*)
    np.npy_intp* NpyIter_GetInnerLoopSizePtr(Iterator*)
    int NpyIter_Deallocate(Iterator*) except 0

cdef enum:
    BUFFER_SIZE = 2048


cdef inline int run_iterator(
    const Pipeline* pipeline, PyObject** arrays, Py_ssize_t start, Py_ssize_t stop, bint fortran,
    Tally* tally,
) except -1:
    cdef np.npy_uint32 flags[MAX_INPUTS + 3]
    cdef Descriptor* types[MAX_INPUTS + 3]
    cdef int j, count = pipeline.input_count + pipeline.output_count
    cdef Advance advance
    cdef char** data
    cdef np.npy_intp* strides
    cdef np.npy_intp* size
    float64 = np.PyArray_DescrFromType(np.NPY_DOUBLE)
    for j in range(count):
        types[j] = <Descriptor*><PyObject*>float64
        flags[j] = NPY_ITER_ALIGNED | NPY_ITER_NBO | (
            NPY_ITER_READONLY if j < pipeline.input_count else NPY_ITER_WRITEONLY
        )
    cdef Iterator* iterator = NpyIter_AdvancedNew(
        count, <Array**>arrays,
        NPY_ITER_BUFFERED | NPY_ITER_DELAY_BUFALLOC | NPY_ITER_EXTERNAL_LOOP | NPY_ITER_GROWINNER
        | NPY_ITER_RANGED,
        np.NPY_FORTRANORDER if fortran else np.NPY_CORDER, np.NPY_SAME_KIND_CASTING,
        flags, types, -1, NULL, NULL, BUFFER_SIZE,
    )
    try:
        NpyIter_ResetToIterIndexRange(iterator, start, stop, NULL)
        advance = NpyIter_GetIterNext(iterator, NULL)
        data, strides = NpyIter_GetDataPtrArray(iterator), NpyIter_GetInnerStrideArray(iterator)
        size = NpyIter_GetInnerLoopSizePtr(iterator)
        with nogil:
            while True:
                pipeline.run_arrays(pipeline, size[0], data, <Py_ssize_t*>strides, tally)
                if not advance(iterator):
                    break
    finally:
        NpyIter_Deallocate(iterator)
    return 0
