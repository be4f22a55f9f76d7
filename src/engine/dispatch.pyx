"""Gets a call to its prepared conversion. For one point, this costs more than the arithmetic."""

from functools import lru_cache, update_wrapper
from types import MethodType

from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_Check
from cpython.object cimport PyObject

from engine.pipeline cimport Pipeline

cdef extern from "Python.h":
    ctypedef PyObject* Argument "PyObject *const"
    ctypedef object (*vectorcallfunc)(PyObject*, Argument*, size_t, PyObject*)
    ctypedef struct Type "PyTypeObject":
        Py_ssize_t tp_vectorcall_offset
        unsigned long tp_flags

    const unsigned long Py_TPFLAGS_HAVE_VECTORCALL
    Py_ssize_t PyVectorcall_NARGS(size_t flagged_count)
    object PyObject_Vectorcall(object, Argument*, size_t, PyObject*)

cdef enum:
    COORDINATES = 3

cdef object ABSENT = object()


class Unbound:
    """Given in place of coordinates, makes a conversion return itself and all its values."""


cdef class Memo:
    """Remembers what a function built. The latest arguments are recognised without hashing."""

    cdef object build, remembered
    cdef list latest  # one tuple of arguments and result; replacing it is atomic, GIL or none

    def __init__(self, build):
        self.build = build
        self.remembered = lru_cache(maxsize=128, typed=True)(build)
        self.latest = [(ABSENT,) * 6]

    def get(self, a, b=ABSENT, c=ABSENT, d=ABSENT, e=ABSENT, /):
        cdef tuple last = self.latest[0]
        if a is last[0] and b is last[1] and c is last[2] and d is last[3] and e is last[4]:
            return last[5]
        arguments = tuple([item for item in (a, b, c, d, e) if item is not ABSENT])
        try:
            hash(arguments)
        except TypeError:
            pass
        else:
            result = self.remembered(*arguments)
            self.latest[0] = (a, b, c, d, e, result)
            return result
        return self.build(*arguments)  # which says what is wrong with them


cdef class Prepared:
    cdef object conversion
    cdef tuple defaults
    cdef const Pipeline* pipeline

    def __cinit__(self, conversion, tuple defaults):
        self.conversion, self.defaults = conversion, defaults
        self.pipeline = <const Pipeline*><size_t>conversion.address
        if not self.pipeline.input_count == self.pipeline.output_count == COORDINATES:
            raise TypeError("a Shortcut needs three coordinates in and three out")


cdef class Shortcut:
    """Wraps a conversion or a method, so that a call with coordinates alone runs no Python."""

    cdef vectorcallfunc entry
    cdef object function
    cdef list prepared  # by the number of arguments
    cdef dict __dict__
    cdef object __weakref__

    def __cinit__(self, function):
        self.entry, self.function, self.prepared = call, function, [None] * (COORDINATES + 1)
        update_wrapper(self, function)

    def __call__(self, *arguments, **keywords):
        return self.function(*arguments, **keywords)

    def __get__(self, instance, owner):
        if isinstance(self.function, MethodType):
            return self
        method = self.function.__get__(instance, owner)
        # Called on the class, or by a subclass that overrides it.
        if instance is None or getattr(type(instance), self.__name__, None) is not self.function:
            return method
        # As with cached_property, the instance's own entry is found first from now on.
        return vars(instance).setdefault(self.__name__, Shortcut(method))

    def __reduce__(self):
        is_method = isinstance(self.function, MethodType)
        return self.function.__reduce__() if is_method else self.__qualname__

    def __repr__(self):
        return repr(self.function)


cdef call(PyObject* callable, Argument* arguments, size_t flagged_count, PyObject* keywords):
    cdef Shortcut self = <Shortcut>callable
    cdef Py_ssize_t j, count = PyVectorcall_NARGS(flagged_count)
    if keywords != NULL or count > COORDINATES:
        return PyObject_Vectorcall(self.function, arguments, flagged_count, keywords)
    cdef Prepared prepared = <Prepared>self.prepared[count]
    if prepared is None:
        self.prepared[count] = prepared = Prepared(*self.function(*[Unbound] * count))

    cdef double point[COORDINATES]
    cdef double result[COORDINATES]
    for j in range(COORDINATES):
        value = <object>arguments[j] if j < count else prepared.defaults[j]
        if not PyFloat_Check(value):
            break
        point[j] = PyFloat_AS_DOUBLE(value)
    else:
        if prepared.pipeline.run_point(prepared.pipeline, point, result):
            return result[0], result[1], result[2]
    values = tuple([<object>arguments[j] for j in range(count)]) + prepared.defaults[count:]
    return prepared.conversion.run(values, None, 1)


cdef void enable_vectorcall(Shortcut sample) noexcept:
    # Cython has no word for this. Without it, Python packs every call into a tuple and a dict.
    cdef Type* kind = <Type*><PyObject*>Shortcut
    kind.tp_vectorcall_offset = <char*>&sample.entry - <char*><PyObject*>sample
    kind.tp_flags |= Py_TPFLAGS_HAVE_VECTORCALL


enable_vectorcall(Shortcut(len))
