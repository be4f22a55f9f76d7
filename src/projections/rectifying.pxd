# From the geodetic to the rectifying latitude, or back, as the fit says. Both are degrees.

from libc.math cimport M_PI

from engine.block cimport LAT, Block, bind, width
from maths.auxiliary cimport rectifying_step
from maths.conformal cimport Stretch
from projections.narrow cimport acute_sincos


cdef inline void swap_latitude(Block* block, const Stretch* constants) noexcept nogil:
    cdef Stretch k = constants[0]
    cdef double* lat = block.column[LAT]
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat[i] += rectifying_step(&k, acute_sincos(lat[i] * (M_PI / 180.0)))


cdef inline dict kernels(Stretch k):
    return {"swap_latitude": bind(swap_latitude, &k)}
