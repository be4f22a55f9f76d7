"""One point's way through geodcore.compat.pyproj, spared the cost of a Python frame."""

cimport cython
from cpython.float cimport PyFloat_Check

from geodcore._native.engine cimport Program


cdef inline bint is_number(value) noexcept:
    return PyFloat_Check(value) or type(value) is int


def transform_method(forward):
    """`Transformer.transform`. `forward` is pyproj's name for that direction."""

    @cython.binding(True)
    def transform(
        self,
        xx,
        yy,
        zz=None,
        tt=None,
        radians=False,
        errcheck=False,
        direction=forward,
        inplace=False,
    ):
        """As pyproj's: as many results as inputs, each in its input's kind of container."""
        cdef double point[3]
        cdef Program program
        way = self._forward if direction is forward else self._way(direction)
        is_point = is_number(xx) and is_number(yy) and (zz is None or is_number(zz))
        if way is not None and is_point and tt is None and not radians:
            program = way.whole
            point[0], point[1], point[2] = xx, yy, 0.0 if zz is None else zz
            if program.pipeline.run_point(&program.pipeline, point, point):
                self._latest.call = xx, yy, zz, tt, radians, errcheck, direction
                if zz is None:
                    return point[0], point[1]
                return point[0], point[1], point[2]
        return self._transform(way, (xx, yy, zz, tt), radians, errcheck, direction, inplace)

    return transform
