# A list of steps, ready to run without the GIL, and the record of the points that went wrong.

from engine.block cimport MAX_INPUTS, Block, Kernel

cdef extern from *:
    # Contiguous values of the caller's. Those that are wanted share memory with no others.
    ctypedef const double* Given "const double* __restrict"
    ctypedef double* Wanted "double* __restrict"


cdef struct Step:
    Kernel kernel
    const void* constants


cdef struct Range:
    # The values for which value * scale + offset lies between -2 and 2.
    double scale, offset


cdef struct Incidents:
    Py_ssize_t count
    Py_ssize_t first  # in C order
    double point[MAX_INPUTS]  # the inputs of the first


cdef struct Tally:
    Incidents failed, strayed
    Py_ssize_t position  # how many points came before
    # Points that arrive in Fortran order come with their shape. Otherwise ndim is 0.
    int ndim
    const Py_ssize_t* shape


cdef struct Strided:
    # One value of each point in a run, as it lies in the caller's memory.
    double* first
    Py_ssize_t stride  # in bytes


# Does the steps after the guards for a whole block, without loading and storing it. False if a
# point needs the guards or a review, and the block must then go the ordinary way.
ctypedef bint (*Express)(
    const Step* steps, Block* block, Given a, Given b, Given c, Wanted x, Wanted y, Wanted z
) noexcept nogil
# `arrays` lists the inputs, then the outputs.
ctypedef void (*ArrayRunner)(
    const Pipeline* pipeline, Py_ssize_t n, const Strided* arrays, Tally* tally
) noexcept nogil
# False, with nothing written, if the point needs the closer look of the ArrayRunner.
ctypedef bint (*PointRunner)(
    const Pipeline* pipeline, const double* point, double* result
) noexcept nogil


cdef struct Pipeline:
    ArrayRunner run_arrays
    PointRunner run_point
    Express express  # or NULL
    const Step* steps
    int step_count, input_count, output_count
    int input_columns[MAX_INPUTS]
    int output_columns[3]
    # The first so many steps are guards, which do nothing while each input is in its usual range.
    int guard_count
    Range usual[MAX_INPUTS]


cdef inline double* at(Strided array, Py_ssize_t i) noexcept nogil:
    return <double*>(<char*>array.first + i * array.stride)


cdef inline void start_tally(Tally* tally) noexcept nogil:
    tally.failed.count = tally.strayed.count = tally.position = tally.ndim = 0


cdef inline void run_one(
    const Pipeline* pipeline, const double* point, double* result, Tally* tally
) noexcept nogil:
    cdef Strided arrays[MAX_INPUTS + 3]
    cdef int j, inputs = pipeline.input_count
    start_tally(tally)
    if pipeline.run_point(pipeline, point, result):
        return
    for j in range(inputs + pipeline.output_count):
        arrays[j].first = <double*>&point[j] if j < inputs else &result[j - inputs]
        arrays[j].stride = 0
    pipeline.run_arrays(pipeline, 1, arrays, tally)
