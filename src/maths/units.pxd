# A change of the unit of one column of angles.

from engine.block cimport Block, bind, width
from maths.elementary cimport wrap


cdef struct Rescaling:
    int column
    double numerator, denominator, offset
    double turn  # 0 for no wrapping


cdef inline void rescale(Block* block, const Rescaling* constants) noexcept nogil:
    # A ratio, not one factor, so that 100 gon is exactly 90 degrees.
    cdef Rescaling k = constants[0]
    cdef double* angle = block.column[k.column]
    cdef Py_ssize_t i
    if k.numerator != k.denominator:
        for i in range(width(block)):
            angle[i] = angle[i] * k.numerator / k.denominator
    if k.turn:
        for i in range(width(block)):
            angle[i] = wrap(angle[i] + k.offset, k.turn)
    elif k.offset:
        for i in range(width(block)):
            angle[i] += k.offset


cdef inline dict kernels(Rescaling k):
    return {"rescale": bind(rescale, &k)}
