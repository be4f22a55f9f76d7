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

    def convert_rows(self, double[:, ::1] points):
        """Convert an (n, 3) array in place. Returns how many failed, and how many strayed."""
        cdef double* columns[3]
        cdef ptrdiff_t strides[3]
        cdef ptrdiff_t failed, strayed
        cdef int j
        if points.shape[0] == 0 or points.shape[1] != 3:
            raise ValueError("points must have three columns, and some rows")
        for j in range(3):
            columns[j], strides[j] = &points[0, j], 3
        with nogil:
            failed = capi.geodcore_arrays(
                self.handle, points.shape[0], <const double**>columns, strides, columns, strides,
                &strayed,
            )
        return failed, strayed
