"""Independent expected values, from textbook formulas in 50-digit arithmetic.

mpmath gives the same digits on every platform, whatever its long double is.
"""

import math

import mpmath

mp = mpmath.mp.clone()
mp.dps = 50
TURNS = {"deg": 360, "rad": 2 * mp.pi, "gon": 400, "hour": 24, "arcsec": 1296000}


def real(value):
    return value if isinstance(value, mp.mpf) else mp.mpf(float(value))


def radians(angle, unit="deg"):
    return real(angle) * 2 * mp.pi / TURNS[unit]


def shape(ellipsoid):
    """a and e²."""
    f = real(ellipsoid.f)
    return real(ellipsoid.a), f * (2 - f)


def distance(point, other):
    return float(mp.norm([real(p) - real(q) for p, q in zip(point, other, strict=True)]))


def size(point, ellipsoid):
    """The factor s = max(1, r / a) of the error bounds."""
    return max(1.0, math.hypot(*point) / ellipsoid.a)


def ecef(lat, lon, h, ellipsoid, unit="deg"):
    a, e2 = shape(ellipsoid)
    cos_lat, sin_lat = mp.cos_sin(radians(lat, unit))
    cos_lon, sin_lon = mp.cos_sin(radians(lon, unit))
    n = a / mp.sqrt(1 - e2 * sin_lat**2)
    p = (n + real(h)) * cos_lat
    return p * cos_lon, p * sin_lon, (n * (1 - e2) + real(h)) * sin_lat


def isometric(lat, e2):
    e = mp.sqrt(e2)
    return mp.asinh(mp.tan(lat)) - e * mp.atanh(e * mp.sin(lat))


def parallel_radius(lat, a, e2):
    return a * mp.cos(lat) / mp.sqrt(1 - e2 * mp.sin(lat) ** 2)


def transverse_mercator(lat, lon, p):
    """With no series: the meridian arc, continued to a complex latitude."""
    a, e2 = shape(p.ellipsoid)

    def arc(phi):
        w = mp.sqrt(1 - e2 * mp.sin(phi) ** 2)
        return a * (mp.ellipe(phi, e2) - e2 * mp.sin(phi) * mp.cos(phi) / w)

    target = mp.mpc(isometric(radians(lat), e2), radians(lon) - radians(p.lon0))
    e, phi = mp.sqrt(e2), mp.asin(mp.tanh(target))
    for _ in range(24):  # gains two digits a round
        phi = mp.asin(mp.tanh(target + e * mp.atanh(e * mp.sin(phi))))
    plane = p.scale * (arc(phi) - arc(radians(p.lat0)))
    return p.false_easting + plane.imag, p.false_northing + plane.real


def lambert(lat, lon, p):
    """As in EPSG Guidance Note 7-2."""
    a, e2 = shape(p.ellipsoid)
    lat1, lat2 = radians(p.lat1), radians(p.lat2)
    m1, m2 = parallel_radius(lat1, a, e2), parallel_radius(lat2, a, e2)
    n = mp.sin(lat1)
    if lat1 != lat2:
        n = mp.log(m1 / m2) / (isometric(lat2, e2) - isometric(lat1, e2))

    def radius(phi):
        return p.scale * m1 / n * mp.exp(n * (isometric(lat1, e2) - isometric(phi, e2)))

    theta, r = n * (radians(lon) - radians(p.lon0)), radius(radians(lat))
    northing = p.false_northing + radius(radians(p.lat0)) - r * mp.cos(theta)
    return p.false_easting + r * mp.sin(theta), northing


def swiss(lat, lon, p):
    """swisstopo's rigorous formulas, in LV95."""
    a, e2 = shape(p.ellipsoid)
    lat0, lon0 = radians(mp.mpf("169028.66"), "arcsec"), radians(26782.5, "arcsec")
    radius = a * mp.sqrt(1 - e2) / (1 - e2 * mp.sin(lat0) ** 2)
    alpha = mp.sqrt(1 + e2 / (1 - e2) * mp.cos(lat0) ** 4)
    b0 = mp.asin(mp.sin(lat0) / alpha)
    s = isometric(b0, 0) + alpha * (isometric(radians(lat), e2) - isometric(lat0, e2))
    b, turn = 2 * mp.atan(mp.exp(s)) - mp.pi / 2, alpha * (radians(lon) - lon0)
    oblique_lon = mp.atan2(mp.sin(turn), mp.sin(b0) * mp.tan(b) + mp.cos(b0) * mp.cos(turn))
    sin_oblique_lat = mp.cos(b0) * mp.sin(b) - mp.sin(b0) * mp.cos(b) * mp.cos(turn)
    return 2600000 + radius * oblique_lon, 1200000 + radius * mp.atanh(sin_oblique_lat)


def factors(projection, lat, lon, p):
    """Convergence in degrees and scale, from a tiny step to the east."""
    step = mp.mpf("1e-18")
    here, east = projection(lat, lon, p), projection(lat, real(lon) + step, p)
    de, dn = east[0] - here[0], east[1] - here[1]
    ground = parallel_radius(radians(lat), *shape(p.ellipsoid)) * radians(step)
    return float(mp.degrees(mp.atan2(dn, de))), float(mp.hypot(de, dn) / ground)


def helmert(point, p, epoch=None):
    years = 0 if epoch is None else real(epoch) - p.reference_epoch

    def now(values, rates):
        return [value + years * real(rate) for value, rate in zip(values, rates, strict=True)]

    rx, ry, rz = (radians(angle, "arcsec") for angle in now(p.rotation, p.rotation_rate))
    scale = (p.scale + years * real(p.scale_rate)) / 10**6
    rotation = mp.matrix([[1, rz, -ry], [-rz, 1, rx], [ry, -rx, 1]])
    if p.model == "exact":
        (cx, sx), (cy, sy), (cz, sz) = map(mp.cos_sin, (rx, ry, rz))
        rotation = (
            mp.matrix([[cz, sz, 0], [-sz, cz, 0], [0, 0, 1]])
            * mp.matrix([[cy, 0, -sy], [0, 1, 0], [sy, 0, cy]])
            * mp.matrix([[1, 0, 0], [0, cx, sx], [0, -sx, cx]])
        )
    if p.convention == "position_vector":
        rotation = rotation.T
    matrix = rotation + scale * mp.eye(3) if p.model == "iers" else (1 + scale) * rotation
    pivot = mp.matrix(p.pivot or [0, 0, 0])
    moved = matrix * (mp.matrix([real(value) for value in point]) - pivot) + pivot
    return list(moved + mp.matrix(now(p.translation, p.translation_rate)))


def enu(point, lat, lon, h, ellipsoid):
    x, y, z = (real(p) - o for p, o in zip(point, ecef(lat, lon, h, ellipsoid), strict=True))
    cos_lat, sin_lat = mp.cos_sin(radians(lat))
    cos_lon, sin_lon = mp.cos_sin(radians(lon))
    out = cos_lon * x + sin_lon * y
    return cos_lon * y - sin_lon * x, cos_lat * z - sin_lat * out, cos_lat * out + sin_lat * z
