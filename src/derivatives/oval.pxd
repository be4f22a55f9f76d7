# The rule for Mollweide's projection. Toward a pole its northing changes too little, and its slope
# too quickly, for any difference. With Snyder's theta, x = lon cos(theta) and y = sin(theta), each
# times a constant, and d theta / d lat = pi cos(lat) / (4 cos^2(theta)).
# The stencil's radius is the northing of the pole.

from libc.math cimport M_PI, NAN

from derivatives.maps cimport Slopes, apply_slopes, begin, differ
from derivatives.rates cimport ROUNDING
from derivatives.stencil cimport Spots, Stencil
from engine.block cimport LAT, LON, Block, BlockSpace, aligned, bind, width


cdef inline void differentiate(Block* block, const Stencil* k) noexcept nogil:
    cdef BlockSpace space
    cdef Block* side = aligned(&space)
    cdef double pole = k.radius, degree = pole / 90.0, sine, cosine, pace
    cdef Spots centres, images
    cdef Slopes slopes
    cdef Py_ssize_t i
    begin(block, k, side, &centres, &images)
    differ(k, &centres, &images, LON, side, &slopes)
    for i in range(width(block)):
        sine, cosine = images.sin[1][i] / pole, slopes.x[LON][i] / (degree * 180.0 / M_PI)
        pace = M_PI * centres.cos[LAT][i] / (4.0 * cosine * cosine)
        pace = NAN if centres.cos[LAT][i] < ROUNDING else pace  # the pole is a corner
        slopes.x[LAT][i] = -degree * centres.sin[LON][i] * sine * pace
        slopes.y[LAT][i] = pole * cosine * pace
    apply_slopes(block, k, &centres, &images, &slopes)


cdef inline dict kernels(Stencil k):
    return {"differentiate": bind(differentiate, &k)}
