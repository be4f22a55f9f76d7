# Angles that travel as a multiple of their sine and cosine.

from libc.math cimport sqrt

from engine.block cimport Block, bind, cosines, width
from maths.elementary cimport Pair


cdef struct Turning:
    int column
    Pair by


cdef inline void normalise(Block* block, const Turning* constants) noexcept nogil:
    # Turn a direction through a fixed angle, and scale it to a true sine and cosine.
    cdef Turning k = constants[0]
    cdef double* sine = block.column[k.column]
    cdef double* cosine = cosines(sine)
    cdef double s, c, scale
    cdef Py_ssize_t i
    for i in range(width(block)):
        s, c = sine[i], cosine[i]
        scale = 1.0 / sqrt(s * s + c * c)
        sine[i] = (s * k.by.cos + c * k.by.sin) * scale
        cosine[i] = (c * k.by.cos - s * k.by.sin) * scale


cdef inline dict kernels(Turning k):
    return {"normalise": bind(normalise, &k)}
