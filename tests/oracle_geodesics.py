"""Geodesics to 30 digits, by Gauss-Legendre quadrature of their differential equations."""

from typing import NamedTuple

import mpmath
import numpy as np
from mpmath.calculus.quadrature import GaussLegendre

mp = mpmath.mp.clone()
mp.dps = 40
NODES = GaussLegendre(mp).calc_nodes(4, mp.prec)  # 24 of them
OFF_POLE = mp.mpf("1e-19")  # radians: a pole is the limit along its meridian


class End(NamedTuple):
    lat: object
    lon: object
    azimuth: object
    area: object  # between the line and the equator


def integral(function, start, stop):
    half = (stop - start) / 2
    return half * mp.fsum(weight * function(start + half * (1 + x)) for x, weight in NODES)


def zone(ellipsoid, sin_lat):
    """The area from the equator to a latitude, for each radian of longitude."""
    a, f = mp.mpf(ellipsoid.a), mp.mpf(ellipsoid.f)
    z = mp.sqrt(f * (2 - f)) * sin_lat
    return (a - a * f) ** 2 / 2 * sin_lat * (1 / (1 - z * z) + (mp.atanh(z) / z if z else 1))


def direct(ellipsoid, lat, lon, azimuth, distance, area=False):
    """For up to about half a circuit. Angles are degrees."""
    a, f = mp.mpf(ellipsoid.a), mp.mpf(ellipsoid.f)
    phi, turns = mp.radians(lat), mp.mpf(azimuth) / 180
    beta = mp.atan2((1 - f) * mp.sin(phi), max(mp.cos(phi), OFF_POLE))
    sin0, climb = mp.sinpi(turns) * mp.cos(beta), mp.cospi(turns) * mp.cos(beta)
    cos0, start = mp.hypot(mp.sin(beta), climb), mp.atan2(mp.sin(beta), climb)

    def rate(sigma):  # ds / (a dsigma), which is also dlambda / domega
        return mp.sqrt(1 - f * (2 - f) * (1 - (cos0 * mp.sin(sigma)) ** 2))

    stop = start + distance / a
    for _ in range(5):
        stop += (distance / a - integral(rate, start, stop)) / rate(stop)
    omega1, omega2 = (mp.atan2(sin0 * mp.sin(sigma), mp.cos(sigma)) for sigma in (start, stop))
    lag = f * (2 - f) * sin0 * integral(lambda sigma: 1 / (1 + rate(sigma)), start, stop)
    climb = cos0 * mp.cos(stop)
    alpha2 = mp.atan2(sin0, climb)

    def excess(sigma):  # of zone dlambda over c² dalpha, which is smooth at a pole too
        sin_beta, speed = cos0 * mp.sin(sigma), rate(sigma)
        return (
            sin0 * (zone(ellipsoid, sin_beta / speed) * speed - c2 * sin_beta) / (1 - sin_beta**2)
        )

    if area:
        c2 = zone(ellipsoid, 1)
        area = c2 * (alpha2 - mp.pi * turns) + integral(excess, start, stop)
    lat2 = mp.atan2(cos0 * mp.sin(stop), (1 - f) * mp.hypot(sin0, climb))
    return End(mp.degrees(lat2), lon + mp.degrees(omega2 - omega1 - lag), mp.degrees(alpha2), area)


def offset(ellipsoid, lat, lon, other_lat, other_lon):
    """From one point to another nearby, in metres, as a vector through space."""

    def position(phi, lam):
        e2 = mp.mpf(ellipsoid.e2)
        n = ellipsoid.a / mp.sqrt(1 - e2 * mp.sin(phi) ** 2)
        across = n * mp.cos(phi)
        return mp.matrix([across * mp.cos(lam), across * mp.sin(lam), n * (1 - e2) * mp.sin(phi)])

    there = position(mp.radians(other_lat), mp.radians(other_lon))
    return there - position(mp.radians(lat), mp.radians(lon))


def gap(ellipsoid, *points):
    return float(mp.norm(offset(ellipsoid, *points)))


def inverse(ellipsoid, lat1, lon1, lat2, lon2, azimuth, distance):
    """The azimuth, distance and End of the geodesic that is nearest to a rough one."""
    azimuth, distance, nudge = mp.mpf(azimuth), mp.mpf(distance), mp.mpf("1e-15")

    def miss(azimuth, distance):
        return offset(ellipsoid, lat2, lon2, *direct(ellipsoid, lat1, lon1, azimuth, distance)[:2])

    here = miss(azimuth, distance)
    across = (miss(azimuth + nudge, distance) - here) / nudge
    along = (miss(azimuth, distance + nudge) - here) / nudge
    azimuth -= mp.fdot(here, across) / mp.fdot(across, across)
    distance -= mp.fdot(here, along)
    end = direct(ellipsoid, lat1, lon1, azimuth, distance, area=True)
    assert gap(ellipsoid, lat2, lon2, end.lat, end.lon) < 1e-15
    return azimuth, distance, end


def pairs(kind, n, f=1 / 298.257223563, seed=0):
    """Seeded pairs of points, as the rows lat1, lon1, lat2 and lon2."""
    rng = np.random.default_rng(seed)

    def small(largest=0, least=-15):
        """Of every size and both signs, and often 0."""
        return rng.choice([-1, 0, 1], n, p=[0.45, 0.1, 0.45]) * 10 ** rng.uniform(least, largest, n)

    def polar():
        return rng.choice([-1, 1], n) * (90 - abs(small(1)))

    lat, other_lat = np.degrees(np.arcsin(rng.uniform(-1, 1, (2, n))))
    lon, other_lon = rng.uniform(-180, 180, (2, n))
    pole, flat, reach = polar(), small(0, -30), 180 * f * np.cos(np.radians(lat))
    rows = {
        "anywhere": (lat, lon, other_lat, other_lon),
        "short": (lat, lon, lat + small(1), lon + small(1)),
        "antimeridian": (lat, 180 - abs(small()), lat + small(), abs(small()) - 180),
        "meridional": (lat, lon, other_lat, lon + rng.choice([0, 180], n) + small(-3)),
        "equatorial": (flat, lon, small(0, -30), other_lon),
        "from a pole": (pole, lon, other_lat, other_lon),
        "between poles": (pole, lon, polar(), other_lon),
        "antipodal": (lat, lon, small(1) - lat, lon + 180 + small(1)),
        "astroid": (
            lat,
            lon,
            reach * rng.normal(0, 2, n) - lat,
            lon + 180 + reach * rng.normal(0, 3, n),
        ),
        "cusp": (lat, 0 * lon, small() - lat, 180 - reach * (1 + small(-1))),
        "antipodal, equator": (
            flat,
            0 * lon,
            small(0, -30) * flat - flat,
            180 - 180 * f * (1 + small()),
        ),
        "across the equator": (flat, 0 * lon, small(0, -30), 180 - 180 * f * rng.uniform(0, 5, n)),
        "antipodal, poles": (pole, lon, small() * (90 - abs(pole)) - pole, lon + 180 + small(1)),
    }[kind]
    lat1, lon1, lat2, lon2 = rows
    return np.array([lat1, lon1, np.clip(lat2, -90, 90), lon2])


KINDS = [
    *("anywhere", "short", "antimeridian", "meridional", "equatorial", "from a pole"),
    *("between poles", "antipodal", "astroid", "cusp", "antipodal, equator", "across the equator"),
    "antipodal, poles",
]
