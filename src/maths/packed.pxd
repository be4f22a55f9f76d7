# Sexagesimal fields run together in one number, to and from degrees: D.MMSS, DDMMSS.SS, DDMM.MM.

from libc.math cimport NAN, copysign, fabs, floor

from engine.block cimport X, Block, bind, width

cdef extern from * nogil:
    # The double nearest to 20.2 lies just under it. Seconds this close to a whole minute are one.
    const double SNAP "4e-9"


cdef struct Packing:
    double shift  # the factor that brings the number to DDMMSS.SS
    double base  # how many of those seconds make a minute: 100 where they are its decimals


cdef inline void unpack(Block* block, const Packing* constants) noexcept nogil:
    cdef Packing k = constants[0]
    cdef double* value = block.column[X]
    cdef double digits, hundreds, degrees, minutes, seconds, per_degree = 60.0 * k.base
    cdef Py_ssize_t i
    for i in range(width(block)):  # scalar on SSE2, which has no floor
        digits = fabs(value[i]) * k.shift
        hundreds = floor((digits + SNAP) / 100.0)
        degrees = floor(hundreds / 100.0)
        minutes, seconds = hundreds - 100.0 * degrees, digits - 100.0 * hundreds
        seconds = 0.0 if seconds < SNAP and hundreds > 0.0 else seconds
        degrees = (per_degree * degrees + k.base * minutes + seconds) / per_degree
        degrees = copysign(degrees, value[i])
        value[i] = degrees if (minutes < 60.0) & (seconds < k.base - SNAP) else NAN


cdef inline void pack(Block* block, const Packing* constants) noexcept nogil:
    cdef Packing k = constants[0]
    cdef double* value = block.column[X]
    cdef double degrees, minutes, seconds
    cdef Py_ssize_t i
    for i in range(width(block)):  # scalar on SSE2, which has no floor
        seconds = fabs(value[i]) * (60.0 * k.base)
        minutes = floor((seconds + 2.0 * SNAP) / k.base)
        degrees = floor(minutes / 60.0)
        seconds -= k.base * minutes
        seconds = 0.0 if seconds < SNAP and minutes > 0.0 else seconds
        minutes -= 60.0 * degrees
        value[i] = copysign((1e4 * degrees + 100.0 * minutes + seconds) / k.shift, value[i])


cdef inline dict kernels(Packing k):
    return {"unpack": bind(unpack, &k), "pack": bind(pack, &k)}
