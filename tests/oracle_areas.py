"""The equal-area and equidistant projections, by the formulas of EPSG Guidance Note 7-2 and Snyder.

Each takes radians, with the longitude from the central meridian, and a Map. It gives x and y.
"""

from oracle import mp, parallel_radius, radians, real, shape


class Map:
    """`keys` are PROJ's parameters, as numbers."""

    def __init__(self, name, ellipsoid, **keys):
        self.name, self.ellipsoid, self.keys = name, ellipsoid, keys
        self.a, self.e2 = shape(ellipsoid)

    def angle(self, key):
        return radians(self.keys.get(key, 0))

    def forward(self, lat, lon):
        turns = (real(lon) - self.keys.get("lon_0", 0)) / 360
        east = 2 * mp.pi * (turns if abs(turns) <= 0.5 else turns - mp.nint(turns))
        x, y = globals()[self.name](radians(lat), east, self)
        return x + self.keys.get("x_0", 0), y + self.keys.get("y_0", 0)

    def m(self, lat):
        return parallel_radius(lat, 1, self.e2)

    def q(self, lat):
        e, sin = mp.sqrt(self.e2), mp.sin(lat)
        return (1 - e**2) * (sin / (1 - (e * sin) ** 2) + mp.atanh(e * sin) / e) if e else 2 * sin

    def authalic(self, lat):
        return mp.asin(self.q(lat) / self.q(mp.pi / 2))

    def authalic_radius(self):
        return self.a * mp.sqrt(self.q(mp.pi / 2) / 2)

    def nu(self, lat):
        return self.a / mp.sqrt(1 - self.e2 * mp.sin(lat) ** 2)

    def rho(self, lat):
        return (1 - self.e2) * self.nu(lat) ** 3 / self.a**2

    def arc(self, lat):
        return self.a * mp.ellipe(lat, self.e2) - self.e2 * self.nu(lat) * mp.sin(2 * lat) / 2


def aea(lat, lon, p):
    lat1, lat2 = p.angle("lat_1"), p.angle("lat_2")
    n = (
        mp.sin(lat1)
        if lat1 == lat2
        else (p.m(lat1) ** 2 - p.m(lat2) ** 2) / (p.q(lat2) - p.q(lat1))
    )
    c = p.m(lat1) ** 2 + n * p.q(lat1)
    rho, rho0 = (p.a * mp.sqrt(abs(c - n * p.q(phi))) / n for phi in (lat, p.angle("lat_0")))
    return rho * mp.sin(n * lon), rho0 - rho * mp.cos(n * lon)


def laea(lat, lon, p):
    lat0 = p.angle("lat_0")
    if abs(p.keys.get("lat_0", 0)) == 90:
        rho = p.a * mp.sqrt(p.q(mp.pi / 2) - mp.sign(lat0) * p.q(lat))
        return rho * mp.sin(lon), -mp.sign(lat0) * rho * mp.cos(lon)
    (cos, sin), (cos0, sin0) = mp.cos_sin(p.authalic(lat)), mp.cos_sin(p.authalic(lat0))
    d = p.a * p.m(lat0) / (p.authalic_radius() * cos0)
    b = p.authalic_radius() * mp.sqrt(2 / (1 + sin0 * sin + cos0 * cos * mp.cos(lon)))
    return b * d * cos * mp.sin(lon), b / d * (cos0 * sin - sin0 * cos * mp.cos(lon))


def cea(lat, lon, p):
    k = p.m(p.angle("lat_ts")) if "lat_ts" in p.keys else real(p.keys.get("k_0", 1))
    return p.a * k * lon, p.a * p.q(lat) / (2 * k)


def eqearth(lat, lon, p):
    theta = mp.asin(mp.sqrt(3) / 2 * mp.sin(p.authalic(lat)))
    terms = {1: "1.340264", 3: "-0.081106", 7: "0.000893", 9: "0.003796"}
    y = sum(mp.mpf(a) * theta**power for power, a in terms.items())
    slope = sum(power * mp.mpf(a) * theta ** (power - 1) for power, a in terms.items())
    radius = p.authalic_radius()
    return radius * 2 * lon * mp.cos(theta) / (mp.sqrt(3) * slope), radius * y


def sinu(lat, lon, p):
    return p.a * p.m(lat) * lon, p.arc(lat)


def eqc(lat, lon, p):
    return p.a * mp.cos(p.angle("lat_ts")) * lon, p.a * (lat - p.angle("lat_0"))


def cass(lat, lon, p):
    if not p.e2:
        along = mp.atan2(mp.sin(lat), mp.cos(lat) * mp.cos(lon))
        return p.a * mp.asin(mp.cos(lat) * mp.sin(lon)), p.a * (along - p.angle("lat_0"))
    a, t, c = lon * mp.cos(lat), mp.tan(lat) ** 2, p.e2 * mp.cos(lat) ** 2 / (1 - p.e2)
    x = p.nu(lat) * (a - t * a**3 / 6 - (8 - t + 8 * c) * t * a**5 / 120)
    y = p.arc(lat) - p.arc(p.angle("lat_0"))
    y += p.nu(lat) * mp.tan(lat) * (a**2 / 2 + (5 - t + 6 * c) * a**4 / 24)
    return x, y - y**3 / (6 * p.rho(lat) * p.nu(lat)) if "hyperbolic" in p.keys else y


def col_urban(lat, lon, p):
    lat0, height = p.angle("lat_0"), p.keys.get("h_0", 0)
    east = lon * p.a * p.m(lat)
    b = mp.tan(lat0) / (2 * p.rho(lat0) * p.nu(lat0))
    g = 1 + height / p.rho((lat + lat0) / 2)
    return (1 + height / p.nu(lat0)) * east, g * p.rho(lat0) * (lat - lat0 + b * east**2)
