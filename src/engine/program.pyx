"""Feeds Python numbers and NumPy arrays to a pipeline of steps.

Scalars and small plain arrays are served here from start to end. Anything else goes to the
subclass in geodcore/_core/conversion.py, which checks it and comes back through `run_each`.
"""

cimport numpy as np
from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_Check
from cpython.mem cimport PyMem_Free, PyMem_Malloc

from engine.block cimport MAX_INPUTS, Kernel
from engine.pipeline cimport (
    ArrayRunner,
    Express,
    Incidents,
    Pipeline,
    PointRunner,
    Step,
    Strided,
    Tally,
    run_one,
    start_tally,
)
from engine.plain cimport Operands, add_operand, may_write, start_operands

cdef extern from "cpu.h":
    int geodcore_cpu_level()

np.import_array()

cdef enum:
    LARGEST_PLAIN = 65536  # points; beyond this the general path costs nothing extra
    SMALLEST_WITHOUT_GIL = 1024
    MAX_AXES = 64  # NumPy's limit

cdef object ONE = 1


def cpu_level():
    """0 for the baseline, 1 for AVX2 with FMA, 2 for AVX-512."""
    return geodcore_cpu_level()


cdef class Program:
    """A pipeline, and the memory that its steps point to."""

    def __init__(
        self, kernels, list packed_steps, list input_columns, list output_columns, guards,
        size_t express,
    ):
        cdef int j
        if self.packed_steps is not None:
            raise TypeError("a Program cannot be changed")
        if len(input_columns) > MAX_INPUTS or len(output_columns) > 3:
            raise ValueError("too many columns")
        cdef Step* steps = <Step*>PyMem_Malloc(len(packed_steps) * sizeof(Step) + 1)
        if steps == NULL:
            raise MemoryError()
        self.pipeline.steps = steps
        self.packed_steps = packed_steps
        for j, (kernel, constants) in enumerate(packed_steps):
            steps[j] = Step(<Kernel><size_t>kernel, <const char*><bytes?>constants)
        for j, column in enumerate(input_columns):
            self.pipeline.input_columns[j] = column
            self.pipeline.usual[j].scale, self.pipeline.usual[j].offset = guards.usual[j]
        self.pipeline.guard_count = guards.steps
        for j, column in enumerate(output_columns):
            self.pipeline.output_columns[j] = column
        self.pipeline.express = <Express>express
        self.pipeline.step_count = len(packed_steps)
        self.pipeline.input_count = len(input_columns)
        self.pipeline.output_count = len(output_columns)
        self.pipeline.run_arrays = <ArrayRunner><size_t>kernels.ARRAY_RUNNER
        self.pipeline.run_point = <PointRunner><size_t>kernels.POINT_RUNNER

    def __dealloc__(self):
        PyMem_Free(<void*>self.pipeline.steps)

    @property
    def address(self):
        """Where the C struct lies, for as long as this object lives."""
        return <size_t>&self.pipeline

    def run(self, tuple values, out, workers):
        """Convert: a tuple of results, or the result itself if there is only one."""
        cdef double point[MAX_INPUTS]
        cdef double result[3]
        cdef Tally tally
        cdef int j
        if len(values) != self.pipeline.input_count:
            raise TypeError(f"expected {self.pipeline.input_count} values, not {len(values)}")
        if workers is not ONE:
            workers = self.count_workers(workers)
        for j in range(self.pipeline.input_count):
            if out is not None or not read_scalar(values[j], &point[j]):
                return self.run_plain(values, out, workers)

        run_one(&self.pipeline, point, result, &tally)
        if tally.failed.count or tally.strayed.count:
            self.warn((), *incidents(&self.pipeline, &tally))
        if self.pipeline.output_count == 3:
            return result[0], result[1], result[2]
        if self.pipeline.output_count == 2:
            return result[0], result[1]
        return result[0]

    cdef run_plain(self, tuple values, out, workers):
        # Scalars and float64 arrays of one shape, each with a single stride.
        cdef double scalars[MAX_INPUTS]
        cdef Operands operands
        cdef Tally tally
        cdef int j, outputs = self.pipeline.output_count
        start_operands(&operands)
        for j in range(self.pipeline.input_count):
            if read_scalar(values[j], &scalars[j]):
                operands.arrays[j] = Strided(&scalars[j], 0)
                operands.count += 1
            elif not add_operand(&operands, values[j]):
                return self.run_general(values, out, workers)
        if operands.ndim < 0 or operands.size > LARGEST_PLAIN:
            return self.run_general(values, out, workers)

        if out is None:
            results = tuple([
                np.PyArray_EMPTY(operands.ndim, operands.shape, np.NPY_DOUBLE, 0)
                for _ in range(outputs)
            ])
        elif type(out) is tuple and len(out) == outputs:
            results = <tuple>out
        else:
            return self.run_general(values, out, workers)
        for array in results:
            if not add_operand(&operands, array) or not (
                out is None or may_write(&operands, array, self.pipeline.input_count)
            ):
                return self.run_general(values, out, workers)

        start_tally(&tally)
        if operands.size < SMALLEST_WITHOUT_GIL:
            run_operands(&self.pipeline, &operands, &tally)
        else:
            with nogil:
                run_operands(&self.pipeline, &operands, &tally)
        if tally.failed.count or tally.strayed.count:
            self.warn(results[0].shape, *incidents(&self.pipeline, &tally))
        return results if outputs > 1 else results[0]

    def run_each(self, runs, Py_ssize_t start, tuple fortran_shape):
        """Convert runs of points, each a tuple of its inputs and outputs. They follow `start`
        other points. Returns the failed ones and the stray ones."""
        cdef Py_ssize_t shape[MAX_AXES]
        cdef Tally tally
        cdef int j
        start_tally(&tally)
        tally.position, tally.ndim, tally.shape = start, len(fortran_shape), shape
        for j, length in enumerate(fortran_shape[:MAX_AXES]):
            shape[j] = length
        for run in runs:
            run_views(&self.pipeline, run, &tally)
        return incidents(&self.pipeline, &tally)


cdef int run_views(const Pipeline* pipeline, tuple run, Tally* tally) except -1:
    # Cython checks the type, the one axis and the right to write. `run` keeps the memory alive.
    cdef const double[:] source
    cdef double[:] target
    cdef Strided arrays[MAX_INPUTS + 3]
    cdef Py_ssize_t n = len(run[0])
    cdef int j
    if len(run) != pipeline.input_count + pipeline.output_count:
        raise TypeError("expected one array for each input and output")
    for j in range(pipeline.input_count):
        source = run[j]
        arrays[j] = strided(source, n)
    for j in range(pipeline.input_count, len(run)):
        target = run[j]
        arrays[j] = strided(target, n)
    with nogil:
        pipeline.run_arrays(pipeline, n, arrays, tally)
    return 0


cdef Strided strided(const double[:] view, Py_ssize_t n) except *:
    if view.shape[0] != n:
        raise ValueError(f"expected {n} values, not {view.shape[0]}")
    return Strided(<double*>&view[0], view.strides[0])


cdef inline void run_operands(Pipeline* pipeline, Operands* operands, Tally* tally) noexcept nogil:
    pipeline.run_arrays(pipeline, operands.size, operands.arrays, tally)


cdef tuple incidents(const Pipeline* pipeline, Tally* tally):
    cdef int inputs = pipeline.input_count
    return describe(&tally.failed, inputs), describe(&tally.strayed, inputs)


cdef describe(Incidents* found, int inputs):
    if found.count == 0:
        return None
    return found.first, found.count, tuple([found.point[j] for j in range(inputs)])


cdef inline int read_scalar(value, double* target) except -1:
    if PyFloat_Check(value):
        target[0] = PyFloat_AS_DOUBLE(value)
    elif type(value) is int:
        try:
            target[0] = value
        except OverflowError:
            return False
    elif np.is_timedelta64_object(value) or not isinstance(value, (np.floating, np.integer)):
        return False
    else:
        target[0] = float(value)
    return True
