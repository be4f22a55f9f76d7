"""The parts of geodcore.compat.pyproj that Python would make slower than pyproj itself.

A `way` is a Way of geodcore/_proj/standin.py, and a `link` is a Link of geodcore/compat/_pyproj/.
"""

cimport cython
cimport numpy as np
from cpython.float cimport PyFloat_Check
from libc.math cimport M_PI, isnan

from engine.gaps cimport Axis, fill_by_kind, fill_plain_gaps
from engine.geod cimport Problem, solve
from engine.pipeline cimport Strided, Tally, run_one, start_tally
from geodcore._native.engine cimport Program

np.import_array()

cdef enum:
    FEW = 256  # points: with more, the cost of Python's way to the kernels no longer shows


def transform_method(forward, inverse, own, general):
    """`Transformer.transform`, which hands all but a point or a few to the function `general`.

    `forward` and `inverse` are pyproj's names for the directions, and `own` is its own method.
    """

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
        """Convert points, as `pyproj.Transformer.transform` does.

        Args:
            xx, yy: The first two coordinates, in the order and the units of the source system.
            zz, tt: The height and the time, if the points have them.
            radians: Whether angles go in and come out in radians instead of degrees.
            errcheck: Whether a point that fails raises `ProjError` instead of giving infinity.
            direction: "FORWARD", "INVERSE" or "IDENT".
            inplace: Whether the results may replace the inputs, where those are float64 arrays.

        Returns:
            As many results as inputs, each in its input's kind of container.

        Examples:
            >>> from geodcore.compat.pyproj import Transformer
            >>> to_utm = Transformer.from_crs(4326, 32632, always_xy=True)
            >>> x, y = to_utm.transform([9, 12], [0, 55])
            >>> [round(v, 2) for v in x]
            [500000.0, 691875.63]
        """
        cdef dict ready
        link = getattr(self, "_geodcore", None)
        is_inverse = direction is inverse or (type(direction) is str and direction == "INVERSE")
        is_forward = direction is forward or (type(direction) is str and direction == "FORWARD")
        if link is None or not (is_forward or is_inverse):
            return general(self, (xx, yy, zz, tt), radians, errcheck, direction, inplace)
        ready = link.ready
        way = ready.get(is_inverse)
        if is_point(xx, yy, zz, tt) and is_inverse in ready:
            link.latest = xx, yy, zz, tt, radians, False, direction
            results = convert_point(way, xx, yy, zz, tt, radians)
            if results is None:
                return own(link.theirs or self, xx, yy, zz, tt, radians, errcheck, direction)
            return results
        if way is not None and tt is None and not radians and not inplace:
            results = convert_few(way, (xx, yy) if zz is None else (xx, yy, zz))
            if results is not None:
                height = None if zz is None else zz[-1]
                link.latest = xx[-1], yy[-1], height, None, False, False, direction
                return results
        return general(self, (xx, yy, zz, tt), radians, errcheck, direction, inplace)

    return transform


cdef inline bint is_number(value) noexcept:
    return PyFloat_Check(value) or type(value) is int


cpdef bint is_point(x, y, z, t) noexcept:
    """Whether they are plain numbers. The last two may be None."""
    if not (is_number(x) and is_number(y)):
        return False
    return (z is None or is_number(z)) and (t is None or is_number(t))


cpdef tuple convert_point(way, x, y, z, t, bint radians):
    """As many results as are not None. Gives None if there is no way, or the point fails."""
    cdef double point[4]
    cdef double result[3]
    cdef double into = 1, out_of = 1
    cdef Tally tally
    cdef Program program
    if way is None or ((radians or t is not None) and not way.serves(radians, t is not None)):
        return None
    if radians:
        into = 180 / M_PI if way.angular[0] else 1
        out_of = M_PI / 180 if way.angular[1] else 1
    point[0], point[1] = into * <double>x, into * <double>y
    point[2] = 0.0 if z is None else z
    point[3] = 0.0 if t is None else t
    program = way.whole if t is None else way.timed
    run_one(&program.pipeline, point, result, &tally)
    if isnan(result[0]):
        return None
    x, y = out_of * result[0], out_of * result[1]
    results = (x, y) if z is None else (x, y, result[2])
    if t is None:
        return results
    scale, offset = way.time
    return (*results, scale * point[3] + offset)


cdef tuple convert_few(way, tuple given):
    # None unless they are short lists, tuples or flat arrays of one length, and no point fails.
    cdef double values[3][FEW]
    cdef Strided arrays[6]
    cdef double ground = 0
    cdef Tally tally
    cdef Program program = way.whole
    cdef Py_ssize_t i, j, count = len(given), n = read_few(given[0], values[0])
    if n == 0:
        return None
    for j in range(1, count):
        if read_few(given[j], values[j]) != n:
            return None
    for j in range(3):
        arrays[j] = arrays[3 + j] = Strided(&values[j][0], sizeof(double))
    if count == 2:
        arrays[2] = Strided(&ground, 0)
    start_tally(&tally)
    program.pipeline.run_arrays(&program.pipeline, n, arrays, &tally)
    for i in range(n):
        if isnan(values[0][i]):
            return None
    return tuple([write_few(given[j], values[j], n) for j in range(count)])


cdef Py_ssize_t read_few(column, double* values) except -1:
    # The number of values, or 0 if the column is not of those kinds.
    cdef Py_ssize_t i, n
    if type(column) is list or type(column) is tuple:
        n = len(column)
        if n > FEW:
            return 0
        for i in range(n):
            value = column[i]
            if not is_number(value):
                return 0
            values[i] = value
        return n
    if not np.PyArray_CheckExact(column) or np.PyArray_TYPE(column) != np.NPY_DOUBLE:
        return 0
    n = np.PyArray_SIZE(column)
    if n > FEW or np.PyArray_NDIM(column) != 1 or not np.PyArray_ISBEHAVED_RO(column):
        return 0
    for i in range(n):
        values[i] = (<double*>np.PyArray_GETPTR1(column, i))[0]
    return n


cdef write_few(like, const double* values, np.npy_intp n):
    cdef Py_ssize_t i
    if type(like) is list or type(like) is tuple:
        items = [values[i] for i in range(n)]
        return items if type(like) is list else tuple(items)
    array = np.PyArray_EMPTY(1, &n, np.NPY_DOUBLE, 0)
    for i in range(n):
        (<double*>np.PyArray_DATA(array))[i] = values[i]
    return array


def fill_known(given, results, bounds, const double[:, ::1] table, const double[::1] plain_gap):
    """Where a result is NaN, write what is known for that kind of point. Returns the indices of
    the points for which nothing is. `given` and `results` are contiguous: x, y and maybe z."""
    cdef Axis axes[3]
    cdef const double[::1] values
    cdef double[::1] new_values
    cdef np.npy_intp n = len(given[0]), unknown = 0
    cdef int j, count = len(given)
    for j in range(count):
        values, new_values = given[j], results[j]
        axes[j] = Axis(&values[0], &new_values[0], bounds[j])
    indices = np.PyArray_EMPTY(1, &n, np.NPY_INTP, 0)
    cdef Py_ssize_t* index = <Py_ssize_t*>np.PyArray_DATA(indices)
    cdef const double* by_kind = &table[0, 0]
    cdef const double* row = &plain_gap[0]
    with nogil:
        if row[0] == 0.0 or fill_plain_gaps(axes, count, n, row):
            unknown = fill_by_kind(axes, count, n, by_kind, index)
    return indices[:unknown]


def geod_methods(solvers_for, general):
    """`Geod.inv` and `Geod.fwd`, which hand all but a point or a few to the function `general`."""

    @cython.binding(True)
    def inv(
        self, lons1, lats1, lons2, lats2, radians=False, inplace=False, return_back_azimuth=True
    ):
        """Find the shortest line between two points, as `pyproj.Geod.inv` does.

        Args:
            lons1, lats1, lons2, lats2: The longitude and the latitude of each end.
            radians: Whether angles go in and come out in radians instead of degrees.
            inplace: Whether the results may replace the inputs, where those are float64 arrays.
            return_back_azimuth: Whether the second azimuth points back to the start, or onward.

        Returns:
            The azimuth at each end, and the distance in metres.

        Examples:
            >>> from geodcore.compat.pyproj import Geod
            >>> [round(v, 3) for v in Geod(ellps="WGS84").inv(0, 0, 90, 0)]
            [90.0, -90.0, 10018754.171]
        """
        given = lons1, lats1, lons2, lats2
        solvers = solvers_of(self, solvers_for)
        results = solve_few(solvers, True, given, radians, inplace, return_back_azimuth)
        return results or general(self, True, given, radians, inplace, return_back_azimuth)

    @cython.binding(True)
    def fwd(self, lons, lats, az, dist, radians=False, inplace=False, return_back_azimuth=True):
        """Follow a geodesic from a point, as `pyproj.Geod.fwd` does.

        Args:
            lons, lats, az: The longitude, the latitude and the azimuth at the start.
            dist: How far to go, in metres.
            radians: Whether angles go in and come out in radians instead of degrees.
            inplace: Whether the results may replace the inputs, where those are float64 arrays.
            return_back_azimuth: Whether the azimuth at the end points back to the start, or onward.

        Returns:
            The longitude, the latitude and the azimuth at the end.

        Examples:
            >>> from geodcore.compat.pyproj import Geod
            >>> [round(v, 3) for v in Geod(ellps="WGS84").fwd(0, 0, 90, 10018754.171)]
            [90.0, 0.0, -90.0]
        """
        given = lons, lats, az, dist
        solvers = solvers_of(self, solvers_for)
        results = solve_few(solvers, False, given, radians, inplace, return_back_azimuth)
        return results or general(self, False, given, radians, inplace, return_back_azimuth)

    return inv, fwd


cdef solvers_of(geod, solvers_for):
    try:
        return geod._geodcore
    except AttributeError:
        geod._geodcore = solvers_for(geod.a, geod.f)
        return geod._geodcore


cdef tuple solve_few(solvers, bint is_inverse, tuple given, bint radians, bint inplace, bint back):
    # None unless there are solvers, the values are plain numbers or a few, and all convert.
    cdef double values[4][FEW]
    cdef Py_ssize_t failed[FEW]
    cdef Strided arrays[4]
    cdef Py_ssize_t j, n = 1
    if solvers is None:
        return None
    cdef bint is_scalar = is_number(given[0])
    if not is_scalar:
        n = 0 if inplace else read_few(given[0], values[0])
    for j in range(4):
        arrays[j] = Strided(&values[j][0], sizeof(double))
        if is_scalar and is_number(given[j]):
            values[j][0] = given[j]
        elif is_scalar or n == 0 or read_few(given[j], values[j]) != n:
            return None
    cdef Program program = solvers.inverse if is_inverse else solvers.direct
    if solve(Problem(&program.pipeline, is_inverse, radians, back), n, arrays, arrays, failed):
        return None
    if is_scalar:
        return values[0][0], values[1][0], values[2][0]
    return tuple([write_few(given[j], values[j], n) for j in range(3)])


def solve_arrays(Program program, bint is_inverse, given, results, bint radians, bint back_azimuth):
    """From four flat arrays of one size, not 0, to three. Returns the indices that it left out."""
    cdef Problem problem = Problem(&program.pipeline, is_inverse, radians, back_azimuth)
    cdef Strided arrays[7]
    cdef const double[:] view
    cdef np.npy_intp n = len(given[0])
    cdef Py_ssize_t j, count
    for j, view in enumerate((*given, *results)):
        arrays[j] = Strided(<double*>&view[0], view.strides[0])
    indices = np.PyArray_EMPTY(1, &n, np.NPY_INTP, 0)
    cdef Py_ssize_t* failed = <Py_ssize_t*>np.PyArray_DATA(indices)
    with nogil:
        count = solve(problem, n, arrays, &arrays[4], failed)
    return indices[:count]
