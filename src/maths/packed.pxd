# Packed sexagesimal angles, D.MMSS, to and from degrees.

from libc.math cimport NAN, copysign, fabs, floor

from engine.block cimport X, Block, Nothing, bind, width

cdef extern from * nogil:
    # The double nearest to 20.2 lies just under it. Seconds this close to a whole minute are one.
    const double SNAP "4e-9"


cdef inline void unpack(Block* block, const Nothing* _constants) noexcept nogil:
    cdef double* value = block.column[X]
    cdef double digits, hundreds, degrees, minutes, seconds
    cdef Py_ssize_t i
    for i in range(width(block)):  # scalar on SSE2, which has no floor
        digits = fabs(value[i]) * 1e4
        hundreds = floor((digits + SNAP) / 100.0)
        degrees = floor(hundreds / 100.0)
        minutes, seconds = hundreds - 100.0 * degrees, digits - 100.0 * hundreds
        seconds = 0.0 if seconds < SNAP and hundreds > 0.0 else seconds
        degrees = copysign((3600.0 * degrees + 60.0 * minutes + seconds) / 3600.0, value[i])
        value[i] = degrees if minutes < 60.0 and seconds < 60.0 - SNAP else NAN


cdef inline void pack(Block* block, const Nothing* _constants) noexcept nogil:
    cdef double* value = block.column[X]
    cdef double degrees, minutes, seconds
    cdef Py_ssize_t i
    for i in range(width(block)):  # scalar on SSE2, which has no floor
        seconds = fabs(value[i]) * 3600.0
        minutes = floor((seconds + 2.0 * SNAP) / 60.0)
        degrees = floor(minutes / 60.0)
        seconds -= 60.0 * minutes
        seconds = 0.0 if seconds < SNAP and minutes > 0.0 else seconds
        minutes -= 60.0 * degrees
        value[i] = copysign((1e4 * degrees + 100.0 * minutes + seconds) / 1e4, value[i])


cdef inline dict kernels(object _constants):
    cdef Nothing k = 0
    return {"unpack": bind(unpack, &k), "pack": bind(pack, &k)}
