"""A Cython module that uses geodcore without the GIL."""

from libc.math cimport isnan

from geodcore cimport capi

capi.geodcore_import()


cdef class Converter:
    """Holds a handle to a three-in, three-out geodcore.Operation."""

    cdef capi.geodcore_operation* handle

    def __cinit__(self, operation):
        self.handle = capi.geodcore_acquire(operation)
        if capi.geodcore_input_count(self.handle) != 3:
            raise ValueError("the operation must take three values")
        if capi.geodcore_output_count(self.handle) != 3:
            raise ValueError("the operation must give three values")

    def __dealloc__(self):
        capi.geodcore_release(self.handle)

    def highest(self, const double[:, ::1] points):
        """The greatest third result over the rows of an (n, 3) array, one point at a time."""
        cdef double result[3]
        cdef double best = float("-inf")
        cdef Py_ssize_t i
        if points.shape[1] != 3:
            raise ValueError("points must have three columns")
        with nogil:
            for i in range(points.shape[0]):
                capi.geodcore_point(self.handle, &points[i, 0], result)
                if not isnan(result[2]):
                    best = max(best, result[2])
        return best

    def convert_rows(self, double[:, :] points):
        """Convert an (n, 3) array in place. Returns how many failed, and how many strayed."""
        cdef ptrdiff_t failed, strayed
        with nogil:
            failed = capi.geodcore_rows(self.handle, points, points, &strayed)
        return failed, strayed

    def convert_columns(self, const double[:] a, const double[:] b, const double[:] c, results):
        """Convert three columns into three others. Returns how many points failed."""
        cdef double[:] out_a, out_b, out_c
        cdef ptrdiff_t failed
        out_a, out_b, out_c = results
        with nogil:
            failed = capi.geodcore_columns(self.handle, a, b, c, out_a, out_b, out_c, NULL)
        return failed
