"""Gets a call to its prepared conversion. For one point, this costs more than the arithmetic."""

from functools import lru_cache, update_wrapper
from types import MethodType

cimport cython
from cpython.object cimport PyObject

from geodcore._native.engine cimport Program

cdef extern from "Python.h":
    ctypedef PyObject* Argument "PyObject *const"
    ctypedef object (*vectorcallfunc)(PyObject*, Argument*, size_t, PyObject*)
    ctypedef struct Type "PyTypeObject":
        Py_ssize_t tp_vectorcall_offset
        unsigned long tp_flags

    const unsigned long Py_TPFLAGS_HAVE_VECTORCALL, Py_TPFLAGS_METHOD_DESCRIPTOR
    Py_ssize_t PyVectorcall_NARGS(size_t flagged_count)
    # On bare pointers: from Python 3.12 on, taking a reference and dropping it at once stalls.
    object PyObject_Vectorcall(PyObject*, Argument*, size_t, PyObject*)
    bint is_float "PyFloat_Check"(PyObject*)
    double float_value "PyFloat_AS_DOUBLE"(PyObject*)
    PyObject* item "PyTuple_GET_ITEM"(PyObject*, Py_ssize_t)
    Py_ssize_t length "PyTuple_GET_SIZE"(PyObject*)

cdef enum:
    MAX_PARAMETERS = 8

cdef object ABSENT = object()


@cython.final
cdef class Memo:
    """`lru_cache` for conversions, except that the latest options are known without hashing."""

    cdef object build, remembered
    cdef list latest  # one tuple of options and result; replacing it is atomic, GIL or none

    def __init__(self, build):
        self.build = build
        self.remembered = lru_cache(maxsize=128, typed=True)(build)
        self.latest = [(None,)]

    def get(self, a, b=ABSENT, c=ABSENT, d=ABSENT, e=ABSENT, /):
        cdef PyObject* options[5]
        options[:] = [<PyObject*>a, <PyObject*>b, <PyObject*>c, <PyObject*>d, <PyObject*>e]
        cdef Py_ssize_t count = 5
        while options[count - 1] == <PyObject*>ABSENT:
            count -= 1
        return self.find(options, count)

    cdef inline find(self, PyObject** options, Py_ssize_t count):
        last = self.latest[0]
        cdef bint same = length(<PyObject*>last) == count + 1
        cdef Py_ssize_t i
        for i in range(count):
            same = same and item(<PyObject*>last, i) == options[i]
        if same:
            return <object>item(<PyObject*>last, count)
        return self.recall(tuple([<object>options[i] for i in range(count)]))

    cdef recall(self, tuple options):
        try:
            hash(options)
        except TypeError:
            pass
        else:
            result = self.remembered(*options)
            self.latest[0] = (*options, result)
            return result
        return self.build(*options)  # which says what is wrong with them


cdef class Shortcut:
    """Does what `find(*options).run(coordinates, None, 1)` does, without a Python frame.

    That must be all that `function` does with those parameters. A call that gives any other
    parameter goes to the function itself.
    """

    cdef vectorcallfunc entry
    cdef object function, find
    cdef tuple names, defaults  # the coordinates, then the options
    cdef int places[MAX_PARAMETERS]  # where each positional argument goes among them
    cdef Py_ssize_t positional_count, coordinate_count
    cdef unsigned int required  # a bit for each name that has no default
    cdef dict __dict__
    cdef object __weakref__

    def __init__(self, function, find, tuple options):
        code, defaults = function.__code__, function.__defaults__ or ()
        positional = code.co_varnames[:code.co_argcount]
        known = dict(zip(positional[::-1], defaults[::-1])) | function.__kwdefaults__
        coordinates = [name for name in positional if name not in options]
        self.coordinate_count = max(3, len([name for name in coordinates if name not in known]))
        self.names = tuple(coordinates[:self.coordinate_count]) + options
        assert len(self.names) <= MAX_PARAMETERS
        self.defaults = tuple([known.get(name) for name in self.names])
        self.required = sum([1 << j for j, name in enumerate(self.names) if name not in known])
        self.positional_count = min(len(positional), len(self.names))
        for i in range(self.positional_count):
            self.places[i] = self.names.index(positional[i])
        self.entry, self.function, self.find = call, function, find
        update_wrapper(self, function)

    def __call__(self, /, *arguments, **keywords):
        return self.function(*arguments, **keywords)

    def __get__(self, instance, owner):
        return self if instance is None else MethodType(self, instance)

    def __reduce__(self):
        return self.__qualname__

    def __repr__(self):
        return repr(self.function)


def shortcut(find, *options):
    """Decorates a conversion of three coordinates, or of more if it needs them all, to one or
    three. `options` name what `find` takes, which is a function or a Memo."""
    return lambda function: Shortcut(function, find, options)


cdef bint gather(
    Shortcut self, Argument* arguments, Py_ssize_t count, PyObject* keywords, PyObject** values
) noexcept:
    # Put a value for each of the names in `values`, or return False if the call does not fit.
    cdef PyObject* names = <PyObject*>self.names
    cdef Py_ssize_t i, j, size = length(names)
    cdef unsigned int given = 0  # a bit for each name
    if count > self.positional_count:
        return False
    for j in range(size):
        values[j] = item(<PyObject*>self.defaults, j)
    for i in range(count):
        values[self.places[i]] = arguments[i]
        given |= 1 << self.places[i]
    for i in range(length(keywords) if keywords else 0):
        j = 0
        while j < size and item(names, j) != item(keywords, i):  # names in source are interned
            j += 1
        if j == size or given & 1 << j:
            return False
        values[j] = arguments[count + i]
        given |= 1 << j
    return given & self.required == self.required


@cython.nonecheck(True)
cdef call(PyObject* callable, Argument* arguments, size_t flagged_count, PyObject* keywords):
    cdef Shortcut self = <Shortcut>callable
    cdef PyObject* values[MAX_PARAMETERS]
    cdef double point[MAX_PARAMETERS]
    cdef Py_ssize_t j, inputs = self.coordinate_count
    if not gather(self, arguments, PyVectorcall_NARGS(flagged_count), keywords, values):
        return PyObject_Vectorcall(<PyObject*>self.function, arguments, flagged_count, keywords)
    cdef Py_ssize_t count = length(<PyObject*>self.names) - inputs
    cdef Program program
    if type(self.find) is Memo:
        program = (<Memo>self.find).find(&values[inputs], count)
    else:
        program = PyObject_Vectorcall(<PyObject*>self.find, &values[inputs], count, NULL)
    for j in range(inputs):
        if not is_float(values[j]):
            break
        point[j] = float_value(values[j])
    else:
        if program.pipeline.run_point(&program.pipeline, point, point):
            if program.pipeline.output_count == 1:
                return point[0]
            return point[0], point[1], point[2]
    if inputs == 3:  # spares the list
        return program.run((<object>values[0], <object>values[1], <object>values[2]), None, 1)
    return program.run(tuple([<object>values[j] for j in range(inputs)]), None, 1)


cdef void enable_vectorcall(Shortcut sample) noexcept:
    # Cython has no word for this. Without it, Python packs every call into a tuple and a dict,
    # and makes a bound method first.
    cdef Type* kind = <Type*><PyObject*>Shortcut
    kind.tp_vectorcall_offset = <char*>&sample.entry - <char*><PyObject*>sample
    kind.tp_flags |= Py_TPFLAGS_HAVE_VECTORCALL | Py_TPFLAGS_METHOD_DESCRIPTOR


enable_vectorcall(Shortcut.__new__(Shortcut))
