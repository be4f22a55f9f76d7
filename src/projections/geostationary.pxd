# The view from a geostationary satellite (CGMS 03, LRIT/HRIT Global Specification, 4.4.3.2).
# The coordinates are the instrument's two scanning angles, times its height.
#
# The x axis runs from the Earth's centre to the satellite, y east and z north. The line of sight
# turns first about the sweep axis, and then out of that plane.
# Forward, both angles are true sines and cosines. Back, both are directions.

from libc.math cimport M_PI_2, NAN, fabs, sqrt

from ecef.shape cimport Shape, prime_vertical
from engine.block cimport (
    EASTING, LAT, LON, NORTHING, SCRATCH, Block, bind, pair_at, put_pair, width,
)
from maths.elementary cimport Pair, Unit, atan2, larger
from maths.vectors cimport Vector, get, put
from projections.narrow cimport acute_sincos
from projections.sheet cimport Point, Sheet, point_at, put_point

cdef enum:
    SIGHT = SCRATCH  # three columns: the line of sight, as down, east and north


cdef struct View:
    Sheet sheet
    Shape shape
    double height
    bint sweeps_x  # as GOES does. Meteosat and Himawari sweep about y
    double grazing  # how far below 0 the discriminant is at the sheet's slack beyond the limb
    Unit radians


cdef inline void find_sights(Block* block, const View* k) noexcept nogil:
    # The satellite sees what lies beyond the plane x = a^2 / (a + height).
    cdef double horizon = k.shape.a * (k.shape.a / (k.shape.a + k.height)) - k.sheet.slack
    cdef double radius, x
    cdef Pair lat, lon
    cdef Py_ssize_t i
    for i in range(width(block)):
        lat, lon = pair_at(block, LAT, i), pair_at(block, LON, i)
        radius = prime_vertical(&k.shape, lat)
        x = radius * lat.cos * lon.cos
        x = x if x >= horizon else NAN
        put(block, SIGHT, i, Vector(
            k.height + (k.shape.a - x),
            radius * lat.cos * lon.sin,
            radius * k.shape.ratio2 * lat.sin,
        ))


cdef inline void scan(Block* block, const View* k, bint sweeps_x) noexcept nogil:
    # From the line of sight to the scanning angles, as directions.
    cdef double aside, slant
    cdef Vector sight
    cdef Py_ssize_t i
    for i in range(width(block)):
        sight = get(block, SIGHT, i)
        aside = sight.z if sweeps_x else sight.y
        slant = sqrt(sight.x * sight.x + aside * aside)
        put_pair(block, EASTING, i, Pair(sight.y, slant if sweeps_x else sight.x))
        put_pair(block, NORTHING, i, Pair(sight.z, sight.x if sweeps_x else slant))


cdef inline void forward(Block* block, const View* constants) noexcept nogil:
    cdef View k = constants[0]
    cdef Pair x, y
    cdef Py_ssize_t i
    find_sights(block, &k)
    if k.sweeps_x:
        scan(block, &k, True)
    else:
        scan(block, &k, False)
    for i in range(width(block)):
        x, y = pair_at(block, EASTING, i), pair_at(block, NORTHING, i)
        put_point(block, &k.sheet, i, Point(
            k.height * atan2(x.sin, x.cos, &k.radians), k.height * atan2(y.sin, y.cos, &k.radians)
        ))


cdef inline void aim(Block* block, const View* k, bint sweeps_x) noexcept nogil:
    # From the scanning angles to a line of sight of length 1.
    cdef double per_height = 1.0 / k.height, widest = M_PI_2 * k.height
    cdef Point p
    cdef Pair x, y
    cdef Py_ssize_t i
    for i in range(width(block)):
        p = point_at(block, &k.sheet, i)
        x, y = acute_sincos(p.x * per_height), acute_sincos(p.y * per_height)
        put(block, SIGHT, i, Vector(
            x.cos * y.cos if larger(fabs(p.x), fabs(p.y)) <= widest else NAN,
            x.sin if sweeps_x else x.sin * y.cos,
            y.sin * x.cos if sweeps_x else y.sin,
        ))


cdef inline void inverse(Block* block, const View* constants) noexcept nogil:
    # The nearer point where the line of sight meets the ellipsoid, times a positive factor that
    # saves the division. Lengths are in equatorial radii.
    cdef View k = constants[0]
    cdef double height = k.height / k.shape.a, stretch = 1.0 / k.shape.ratio2
    cdef double orbit = 1.0 + height, tangent2 = height * (2.0 + height)
    cdef double aside2, discriminant, root, reach, x, y
    cdef Vector sight
    cdef Py_ssize_t i
    if k.sweeps_x:
        aim(block, &k, True)
    else:
        aim(block, &k, False)
    for i in range(width(block)):
        sight = get(block, SIGHT, i)
        aside2 = sight.y * sight.y + sight.z * (stretch * sight.z)
        discriminant = sight.x * sight.x - aside2 * tangent2
        root = sqrt(larger(0.0, discriminant))
        root = root if discriminant >= -k.grazing else NAN
        reach = orbit * sight.x - root
        x, y = orbit * aside2 + sight.x * root, sight.y * reach
        put_pair(block, LAT, i, Pair((stretch * sight.z) * reach, sqrt(x * x + y * y)))
        put_pair(block, LON, i, Pair(y, x))


cdef inline dict kernels(View k):
    return {"forward": bind(forward, &k), "inverse": bind(inverse, &k)}
