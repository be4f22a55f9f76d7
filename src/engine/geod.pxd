# Runs a problem of geodesics under the conventions of pyproj's Geod.
#
# As in pyproj, the inverse problem takes lon1, lat1, lon2, lat2 to azimuth1, azimuth2, distance.
# The direct one takes lon, lat, azimuth, distance to lon2, lat2, azimuth2.

from libc.math cimport M_PI, copysign, fabs, isnan, signbit

from engine.pipeline cimport Pipeline, Strided, Tally, at, start_tally

cdef enum:
    BATCH = 512  # points


cdef struct Problem:
    const Pipeline* pipeline  # in degrees, with pyproj's order of inputs and results
    bint is_inverse, in_radians, back_azimuth


cdef inline double reversed_azimuth(double degrees) noexcept nogil:
    # pyproj turns 0 into 180. The sign of the difference is that of -degrees, and + for any zero.
    return degrees + copysign(180.0, 0.0 - degrees)


cdef inline bint is_left_to_pyproj(
    bint is_inverse, const double* given, const double* results
) noexcept nogil:
    # The values of a point lie BATCH apart.
    cdef double lon = given[0], lat = given[BATCH], third = given[2 * BATCH]
    if isnan(results[0]):
        # Without a latitude, pyproj too has nothing but NaN.
        return not (isnan(lat) or (is_inverse and isnan(given[3 * BATCH])))
    # At a pole, the sign of a vanishing azimuth is chance, and decides that of the back azimuth.
    if fabs(lat) == 90 or (is_inverse and fabs(given[3 * BATCH]) == 90):
        return True
    if fabs(results[0]) != 180 and fabs(results[BATCH if is_inverse else 2 * BATCH]) != 180:
        return False
    # pyproj may give a half turn as -180. It agrees with us on a line that keeps its longitude, or
    # that starts with an azimuth of +0 or +180.
    if is_inverse:
        return third != lon or signbit(third - lon)
    return signbit(third) or (third != 0 and third != 180)


cdef inline Py_ssize_t solve(
    Problem problem, Py_ssize_t n, const Strided* given, const Strided* results, Py_ssize_t* failed
) noexcept nogil:
    # Lists the points that pyproj must have, and returns their number. Their results are not
    # written, so results may lie where the inputs do.
    cdef double inputs[4][BATCH]
    cdef double outputs[3][BATCH]
    cdef Strided arrays[7]
    cdef double into[4]
    cdef double out_of[3]
    cdef Tally tally
    cdef Py_ssize_t i, size, start = 0, count = 0
    cdef int j, azimuth = 1 if problem.is_inverse else 2
    for j in range(4):
        into[j] = 180 / M_PI if problem.in_radians and (j < 3 or problem.is_inverse) else 1
        arrays[j] = Strided(&inputs[j][0], sizeof(double))
    for j in range(3):
        out_of[j] = M_PI / 180 if problem.in_radians and (j < 2 or not problem.is_inverse) else 1
        arrays[4 + j] = Strided(&outputs[j][0], sizeof(double))

    while start < n:
        size = min(n - start, <Py_ssize_t>BATCH)
        for i in range(size):
            for j in range(4):
                inputs[j][i] = into[j] * at(given[j], start + i)[0]
        start_tally(&tally)
        problem.pipeline.run_arrays(problem.pipeline, size, arrays, &tally)
        for i in range(size):
            if is_left_to_pyproj(problem.is_inverse, &inputs[0][i], &outputs[0][i]):
                failed[count] = start + i
                count += 1
                continue
            if problem.back_azimuth:
                outputs[azimuth][i] = reversed_azimuth(outputs[azimuth][i])
            for j in range(3):
                at(results[j], start + i)[0] = out_of[j] * outputs[j][i]
        start += size
    return count
