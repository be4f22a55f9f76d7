# Recognises the arrays that need no iterator: float64, all of one shape, one stride each.
# For a small call, that costs less than making a memoryview of each.

cimport numpy as np

from engine.block cimport MAX_INPUTS
from engine.pipeline cimport Strided, at


cdef struct Operands:
    int count
    Strided arrays[MAX_INPUTS + 3]
    int ndim  # -1 until the first array
    np.npy_intp* shape
    Py_ssize_t size


cdef inline void start_operands(Operands* operands) noexcept:
    operands.count, operands.ndim, operands.size = 0, -1, 0


cdef inline bint add_operand(Operands* operands, value) noexcept:
    if not np.PyArray_CheckExact(value):
        return False
    cdef np.ndarray array = <np.ndarray>value
    if np.PyArray_TYPE(array) != np.NPY_DOUBLE or not np.PyArray_ISBEHAVED_RO(array):
        return False
    cdef int ndim = np.PyArray_NDIM(array)
    if operands.ndim < 0:
        operands.ndim, operands.shape = ndim, np.PyArray_DIMS(array)
        operands.size = np.PyArray_SIZE(array)
    if ndim != operands.ndim or not np.PyArray_CompareLists(
        operands.shape, np.PyArray_DIMS(array), ndim
    ):
        return False
    if ndim != 1 and not np.PyArray_IS_C_CONTIGUOUS(array):
        return False
    operands.arrays[operands.count] = Strided(
        <double*>np.PyArray_BYTES(array),
        np.PyArray_STRIDE(array, 0) if ndim == 1 else sizeof(double),
    )
    operands.count += 1
    return True


cdef inline bint may_write(Operands* operands, array, int inputs) noexcept:
    # Whether the operand added last is clear of every other, or is exactly one of the inputs.
    cdef int j, last = operands.count - 1
    cdef Strided this = operands.arrays[last], other
    cdef Py_ssize_t end = operands.size - 1
    if not np.PyArray_ISWRITEABLE(array) or this.stride < <Py_ssize_t>sizeof(double) or end < 0:
        return False
    for j in range(last):
        other = operands.arrays[j]
        if j < inputs and other.first == this.first and other.stride == this.stride:
            continue
        if other.stride < 0 or not (at(other, end) < this.first or at(this, end) < other.first):
            return False
    return True
