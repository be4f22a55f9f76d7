# What dispatch.pyx needs to know of program.pyx. Private, like both.

from engine.pipeline cimport Pipeline


cdef class Program:
    cdef Pipeline pipeline
    cdef list packed_steps

    cdef run_plain(self, tuple values, out, workers)
