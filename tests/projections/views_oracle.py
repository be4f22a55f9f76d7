"""Views of the globe, world maps and national grids, by their published formulas.

Each takes radians, with the longitude from the central meridian, and a Map. It gives x and y.
"""

import numpy as np
from oracle import isometric, mp, radians, real
from oracle_areas import Map

# Only figures, which other tests hold to PROJ and to the published values.
from geodcore._operations.projections.new_zealand import _FROM_PSI, _TO_GRID, _TO_PSI
from geodcore._operations.projections.robinson import _HEIGHTS, _LENGTHS


class View(Map):
    def forward(self, lat, lon):
        turns = (real(lon) - self.keys.get("lon_0", 0)) / 360
        east = 2 * mp.pi * (turns if abs(turns) <= 0.5 else turns - mp.nint(turns))
        x, y = globals()[self.name](radians(lat), east, self)
        return x + self.keys.get("x_0", 0), y + self.keys.get("y_0", 0)


def geos(lat, lon, p):
    """CGMS 03, section 4.4.3.2, and the GOES-R Product User Guide, section 5.1.2.8."""
    geocentric = mp.atan2((1 - p.e2) * mp.sin(lat), mp.cos(lat))
    radius = p.a * mp.sqrt((1 - p.e2) / (1 - p.e2 * mp.cos(geocentric) ** 2))
    down = p.a + p.keys["h"] - radius * mp.cos(geocentric) * mp.cos(lon)
    east, north = radius * mp.cos(geocentric) * mp.sin(lon), radius * mp.sin(geocentric)
    distance = mp.norm([down, east, north])
    if p.keys.get("sweep") == "x":
        return p.keys["h"] * mp.asin(east / distance), p.keys["h"] * mp.atan(north / down)
    return p.keys["h"] * mp.atan(east / down), p.keys["h"] * mp.asin(north / distance)


def ortho(lat, lon, p):
    """EPSG methods 9840 and 1130."""
    lat0, nu = p.angle("lat_0"), p.nu(lat)
    x = nu * mp.cos(lat) * mp.sin(lon)
    y = nu * (mp.sin(lat) * mp.cos(lat0) - mp.cos(lat) * mp.sin(lat0) * mp.cos(lon))
    y += p.e2 * (p.nu(lat0) * mp.sin(lat0) - nu * mp.sin(lat)) * mp.cos(lat0)
    turned = mp.mpc(x, y) * mp.expj(p.angle("alpha")) * p.keys.get("k_0", 1)
    return turned.real, turned.imag


def poly(lat, lon, p):
    """EPSG method 9818."""
    north = p.arc(lat) - p.arc(p.angle("lat_0"))
    if not lat:
        return p.a * lon, north
    radius, angle = p.nu(lat) * mp.cot(lat), lon * mp.sin(lat)
    return radius * mp.sin(angle), north + radius * (1 - mp.cos(angle))


def moll(lat, lon, p):
    """Snyder's equations (31-1) to (31-3)."""
    low, high = -mp.pi / 2, mp.pi / 2
    for _ in range(64):
        theta = (low + high) / 2
        below = 2 * theta + mp.sin(2 * theta) < mp.pi * mp.sin(lat)
        low, high = (theta, high) if below else (low, theta)
    return p.a * mp.sqrt(8) / mp.pi * lon * mp.cos(theta), p.a * mp.sqrt(2) * mp.sin(theta)


def robin(lat, lon, p):
    degrees = abs(mp.degrees(lat))
    band = int(degrees / 5 + mp.mpf("1e-40"))
    length, height = (
        _series(np.float32(table[band]).tolist(), degrees - 5 * band)
        for table in (_LENGTHS, _HEIGHTS)
    )
    return p.a * mp.mpf("0.8487") * length * lon, p.a * mp.mpf("1.3523") * height * mp.sign(lat)


def eqc(lat, lon, p):
    """EPSG method 1028."""
    return p.a * p.m(p.angle("lat_ts")) * lon, p.arc(lat) - p.arc(p.angle("lat_0"))


def labrd(lat, lon, p):
    """EPSG method 9813, with the sphere's transverse Mercator cut after the fifth power."""
    lat0 = p.angle("lat_0")
    lat *= 1 - mp.mpf("1e-30")  # a pole, rounded, may lie beyond itself
    b = mp.sqrt(1 + p.e2 * mp.cos(lat0) ** 4 / (1 - p.e2))
    origin = mp.asin(mp.sin(lat0) / b)
    psi = isometric(origin, 0) + b * (isometric(lat, p.e2) - isometric(lat0, p.e2))
    terms = mp.taylor(lambda z: mp.atan(mp.sinh(z)), psi, 5)
    h = _series(terms, mp.mpc(0, b * lon)) - origin
    g = (1 - mp.expj(-2 * p.angle("azi"))) / 12
    z = p.keys.get("k_0", 1) * mp.sqrt(p.nu(lat0) * p.rho(lat0)) * (h + g * h**3)
    return z.imag, z.real


def nzmg(lat, lon, _):
    rise = (mp.degrees(lat) + 41) * 3600 / 10**5
    z = _to_grid(mp.mpc(rise * _series(_TO_PSI, rise), lon))
    return z.imag, z.real


def nzmg_inverse(easting, northing):
    """Latitude and longitude in degrees."""
    goal = mp.mpc(real(northing) - 6023150, real(easting) - 2510000)
    theta = mp.findroot(lambda theta: _to_grid(theta) - goal, goal / 6378388)
    rise = theta.real * _series(_FROM_PSI, theta.real)
    return rise * 10**5 / 3600 - 41, 173 + mp.degrees(theta.imag)


def rotated(lat, lon, lat_p, lon_p, lon_0):
    """Snyder's equations (5-7) and (5-8b), in degrees."""
    (cos, sin), (cos_p, sin_p) = mp.cos_sin(radians(lat)), mp.cos_sin(radians(lat_p))
    out, east = mp.cos_sin(radians(lon) - radians(lon_0))
    new_lat = mp.asin(sin_p * sin - cos_p * cos * out)
    new_lon = mp.atan2(cos * east, sin_p * cos * out + cos_p * sin)
    return mp.degrees(new_lat), mp.degrees(new_lon) + lon_p


def _to_grid(theta):
    return 6378388 * theta * _series(_TO_GRID, theta)


def _series(coefficients, x):
    return sum(c * x**power for power, c in enumerate(coefficients))
