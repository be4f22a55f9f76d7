"""The conformal projections of a PROJ string, as EPSG Guidance Note 7-2 and Snyder print them.

Each function takes the parameters, and returns a function of latitude and longitude in degrees.
"""

from types import SimpleNamespace

import oracle
from oracle import isometric, mp, parallel_radius, radians, real

import geodcore as gc


def exact(text):
    """The string gives its ellipsoid as +a and +rf, or as +R, and its angles as decimals."""
    words = dict(word[1:].partition("=")[::2] for word in text.split())
    formula = globals()[words.pop("proj")]
    values = {key: real(value) if value else True for key, value in words.items()}
    f = 1 / float(words.get("rf", "inf"))
    ellipsoid = gc.Ellipsoid(float(words.get("a") or words["R"]), f=f)
    a, e2 = oracle.shape(ellipsoid)
    defaults = {"lat_0": 0, "lon_0": 0, "k": 1, "x_0": 0, "y_0": 0}
    p = SimpleNamespace(**defaults | values | {"a": a, "e2": e2, "ellipsoid": ellipsoid})
    project = formula(p)

    def placed(lat, lon):
        x, y = project(lat, lon)
        return x + p.x_0, y + p.y_0

    return placed


def east_of(lon, origin):
    turns = (real(lon) - origin) / 360
    return 2 * mp.pi * (turns - mp.nint(turns))


def gudermann(psi):
    return mp.atan(mp.sinh(psi))


def _as_class(formula, p, **more):
    names = {"lat0": p.lat_0, "lon0": 0, "scale": p.k, "false_easting": 0, "false_northing": 0}
    like = SimpleNamespace(ellipsoid=p.ellipsoid, **names, **more)
    return lambda lat, lon: formula(lat, mp.degrees(east_of(lon, p.lon_0)), like)


def tmerc(p):
    return _as_class(oracle.transverse_mercator, p)


def lcc(p):
    return _as_class(oracle.lambert, p, lat1=p.lat_1, lat2=p.lat_2)


def merc(p):
    radius = parallel_radius(radians(p.lat_ts), p.a, p.e2) if "lat_ts" in vars(p) else p.a * p.k
    return lambda lat, lon: (radius * east_of(lon, p.lon_0), radius * isometric(radians(lat), p.e2))


def webmerc(p):
    return merc(SimpleNamespace(a=p.a, e2=0, k=1, lon_0=p.lon_0))


def _polar(p):
    pole, e = mp.sign(p.lat_0), mp.sqrt(p.e2)
    factor = 2 * p.a * p.k / mp.sqrt((1 + e) ** (1 + e) * (1 - e) ** (1 - e))
    if "lat_ts" in vars(p):
        true = radians(abs(p.lat_ts))
        factor = parallel_radius(true, p.a, p.e2) * mp.exp(isometric(true, p.e2))

    def project(lat, lon):
        rho, theta = factor * mp.exp(-isometric(pole * radians(lat), p.e2)), east_of(lon, p.lon_0)
        return rho * mp.sin(theta), -pole * rho * mp.cos(theta)

    return project


def _from_antipode(radius, chi0, chi, turn):
    b = 1 + mp.sin(chi) * mp.sin(chi0) + mp.cos(chi) * mp.cos(chi0) * mp.cos(turn)
    north = mp.sin(chi) * mp.cos(chi0) - mp.cos(chi) * mp.sin(chi0) * mp.cos(turn)
    return 2 * radius * mp.cos(chi) * mp.sin(turn) / b, 2 * radius * north / b


def stere(p):
    """Snyder's equations (21-24) to (21-27) away from the poles."""
    if abs(p.lat_0) == 90:
        return _polar(p)
    chi0 = gudermann(isometric(radians(p.lat_0), p.e2))
    radius = p.k * parallel_radius(radians(p.lat_0), p.a, p.e2) / mp.cos(chi0)
    return lambda lat, lon: _from_antipode(
        radius, chi0, gudermann(isometric(radians(lat), p.e2)), east_of(lon, p.lon_0)
    )


def _gauss(p):
    """The sphere's radius, the origin's latitude on it, its ratio of longitudes, and the map."""
    lat0 = radians(p.lat_0)
    n = mp.sqrt(1 + p.e2 * mp.cos(lat0) ** 4 / (1 - p.e2))
    chi0 = mp.asin(mp.sin(lat0) / n)

    def latitude(lat):
        rise = isometric(radians(lat), p.e2) - isometric(lat0, p.e2)
        return gudermann(isometric(chi0, 0) + n * rise)

    return p.k * p.a * mp.sqrt(1 - p.e2) / (1 - p.e2 * mp.sin(lat0) ** 2), chi0, n, latitude


def sterea(p):
    radius, chi0, n, latitude = _gauss(p)
    return lambda lat, lon: _from_antipode(radius, chi0, latitude(lat), n * east_of(lon, p.lon_0))


def somerc(p):
    radius, b0, n, latitude = _gauss(p)

    def project(lat, lon):
        b, turn = latitude(lat), n * east_of(lon, p.lon_0)
        along = mp.atan2(mp.sin(turn), mp.sin(b0) * mp.tan(b) + mp.cos(b0) * mp.cos(turn))
        across = mp.atanh(mp.cos(b0) * mp.sin(b) - mp.sin(b0) * mp.cos(b) * mp.cos(turn))
        return radius * along, radius * across

    return project


def omerc(p):
    lat0 = radians(p.lat_0)
    radius, _, b, _ = _gauss(p)
    d = b * mp.sqrt(1 - p.e2) / (mp.cos(lat0) * mp.sqrt(1 - p.e2 * mp.sin(lat0) ** 2))
    g = mp.sqrt(d * d - 1) * mp.sign(lat0)

    def q(lat):
        return (d + g) * mp.exp(b * (isometric(radians(lat), p.e2) - isometric(lat0, p.e2)))

    if "alpha" in vars(p):
        alpha = radians(p.alpha)
        gamma0 = mp.asin(mp.sin(alpha) / d)
        lon0 = p.lonc - mp.degrees(mp.asin(g * mp.tan(gamma0)).real / b)
    else:  # Snyder's equations (9-16) to (9-25)
        q1, q2 = q(p.lat_1), q(p.lat_2)
        ratio = (q1 * q2 - 1) / (q1 * q2 + 1) * (q1 + q2) / (q1 - q2)
        turn = mp.atan(ratio * mp.tan(b * radians(p.lon_1 - p.lon_2) / 2)) / b
        lon0 = (p.lon_1 + p.lon_2) / 2 - mp.degrees(turn)
        gamma0 = mp.atan(2 * mp.sin(b * east_of(p.lon_1, lon0)) / (q1 - 1 / q1))
        alpha = mp.asin(d * mp.sin(gamma0))
    gamma = radians(p.gamma) if "gamma" in vars(p) else alpha
    centre = 0 if "no_uoff" in vars(p) else radius * mp.atan2(g, abs(mp.cos(alpha)))

    def project(lat, lon):
        s, t, turn = (q(lat) - 1 / q(lat)) / 2, (q(lat) + 1 / q(lat)) / 2, b * east_of(lon, lon0)
        v = -radius * mp.atanh((s * mp.sin(gamma0) - mp.sin(turn) * mp.cos(gamma0)) / t)
        u = radius * mp.atan2(s * mp.cos(gamma0) + mp.sin(turn) * mp.sin(gamma0), mp.cos(turn))
        u -= centre
        return v * mp.cos(gamma) + u * mp.sin(gamma), u * mp.cos(gamma) - v * mp.sin(gamma)

    return project


def krovak(p):
    """With +czech: a westing and a southing."""
    radius, _, b, latitude = _gauss(p)
    axis, parallel = radians(mp.mpf("109037.30311"), "arcsec"), radians(78.5)
    n = mp.sin(parallel)

    def project(lat, lon):
        u, v = latitude(lat), -b * east_of(lon, p.lon_0)
        t = mp.asin(mp.cos(axis) * mp.sin(u) + mp.sin(axis) * mp.cos(u) * mp.cos(v))
        theta = n * mp.asin(mp.cos(u) * mp.sin(v) / mp.cos(t))
        r = radius / mp.tan(parallel) * mp.exp(n * (isometric(parallel, 0) - isometric(t, 0)))
        return r * mp.sin(theta), r * mp.cos(theta)

    return project


def mod_krovak(p):
    plain = krovak(p)
    c1, c2, c3, c4 = 2.946529277e-02, 2.515965696e-02, 1.193845912e-07, -4.668270147e-07
    c5, c6, c7, c8 = 9.233980362e-12, 1.523735715e-12, 1.696780024e-18, 4.408314235e-18
    c9, c10 = -8.331083518e-24, -3.689471323e-24

    def project(lat, lon):
        westing, southing = plain(lat, lon)
        x, y = southing - 1089000, westing - 654000
        even2, odd2 = x * x - y * y, 2 * x * y
        even3, odd3 = x * (x * x - 3 * y * y), y * (3 * x * x - y * y)
        even4, odd4 = x**4 + y**4 - 6 * x * x * y * y, 4 * x * y * even2
        dx = c1 + c3 * x - c4 * y + c5 * even2 - c6 * odd2 + c7 * even3 - c8 * odd3
        dy = c2 + c3 * y + c4 * x + c5 * odd2 + c6 * even2 + c7 * odd3 + c8 * even3
        return westing - (dy + c9 * even4 - c10 * odd4), southing - (dx + c9 * odd4 + c10 * even4)

    return project
