# cython: boundscheck=False
"""Angles as text, one at a time or a column at a time. The grammar is in src/notation/."""

from cpython.unicode cimport PyUnicode_DecodeLatin1
from libc.math cimport NAN, fabs
from libc.stdint cimport int64_t

from notation.grammar cimport (
    COLONS,
    DASHES,
    DEGREES,
    GONS,
    HOURS,
    LONE,
    RADIANS,
    UNMARKED,
    Angle,
    Fault,
    Rules,
    read_angle,
)
from notation.printing cimport WIDEST, Style, put_angle
from notation.scanning cimport Text

cdef extern from "Python.h":
    int PyUnicode_KIND(str text)
    void* PyUnicode_DATA(str text)


cdef Text whole(str text):
    return Text(PyUnicode_KIND(text), PyUnicode_DATA(text), 0, len(text))


cdef class Reader:
    """`ratio(unit)` leads to the wanted unit, and `limits` are a pole and a turn in that."""

    cdef Rules rules

    def __init__(self, ratio, limits, str lone, packing, bint guarded, str hemispheres):
        fields = "hour" if lone == "hour" else "deg"
        units = {DEGREES: "deg", HOURS: "hour", GONS: "gon", RADIANS: "rad", LONE: lone}
        for family, unit in (units | dict.fromkeys((COLONS, DASHES, UNMARKED), fields)).items():
            self.rules.ratios[family] = ratio(unit)
        self.rules.pole, self.rules.turn = limits
        self.rules.packed_fields, self.rules.packed_digits = packing
        self.rules.guarded = guarded
        self.rules.positive, self.rules.negative = hemispheres.encode() or (0, 0)

    def read(self, str text not None):
        """The value, the code of its hemisphere's letter or 0, and the fault or 0."""
        cdef Angle angle = Angle(NAN, 0)
        cdef Fault fault = read_angle(whole(text), &self.rules, &angle)
        return angle.value, angle.hemisphere, <int>fault

    def read_all(
        self,
        str joined not None,
        const int64_t[::1] lengths not None,
        double[::1] values not None,
        unsigned char[::1] hemispheres not None,
        unsigned char[::1] faults not None,
    ):
        """The same for each of the texts that were joined."""
        cdef Text text = whole(joined)
        cdef Py_ssize_t i, size = text.stop
        cdef Angle angle
        text.stop = 0
        with nogil:
            for i in range(lengths.shape[0]):
                if not 0 <= lengths[i] <= size - text.stop:
                    raise ValueError("the lengths are not those of the joined texts")
                text.start, text.stop = text.stop, text.stop + lengths[i]
                angle.hemisphere = 0
                faults[i] = read_angle(text, &self.rules, &angle)
                values[i], hemispheres[i] = NAN if faults[i] else angle.value, angle.hemisphere


cdef class Printer:
    """For a unit of which `turn` make a turn. `decimals` is from 0 to 12."""

    cdef Style style
    cdef double limit

    def __init__(self, int turn, int base, marks, decimals, double limit):
        self.style.per_octant, self.style.base = turn // 8, base
        self.style.decimals, self.style.scale = decimals, 10**decimals
        for i, mark in enumerate(marks):
            self.style.marks[i] = tuple(mark.encode("latin-1").ljust(2, b"\0"))
        self.limit = limit

    cdef unsigned char* put(self, unsigned char* at, double degrees) noexcept nogil:
        return put_angle(at, degrees, &self.style) if fabs(degrees) < self.limit else at

    def line(self, double degrees):
        """The angle as text; empty for NaN, or one that is not under the limit."""
        cdef unsigned char text[WIDEST]
        return PyUnicode_DecodeLatin1(<char*>text, self.put(text, degrees) - text, NULL)

    def lines(self, const double[:] degrees not None):
        """The same for each angle, with newlines between them."""
        cdef bytearray room = bytearray(WIDEST * degrees.shape[0] + 1)
        cdef unsigned char* text = room
        cdef unsigned char* at = text
        cdef Py_ssize_t i
        with nogil:
            for i in range(degrees.shape[0]):
                at = self.put(at, degrees[i]) + 1
                at[-1] = c"\n"
        return PyUnicode_DecodeLatin1(<char*>text, max(at - text - 1, 0), NULL)
