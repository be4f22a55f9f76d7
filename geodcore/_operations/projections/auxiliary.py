"""The authalic and the rectifying latitude: the fits that src/maths/auxiliary.pxd evaluates.

Both latitudes come from power series that hold on a sphere too, and that give each small
difference from the geodetic latitude directly, without a subtraction.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..._core.chain import SINCOS, Chain
from ..._core.types import Array
from ..._ellipsoid import Ellipsoid
from .origin import Origin
from .projection import NODES, fit, projectable
from .sheet import Sheet

_ORDERS = np.arange(14)  # enough for a flattening of 1/50


class AuthalicSheet(Sheet):
    """Its kernels take the sine and cosine of the authalic latitude."""

    _forms = SINCOS, "deg"

    def _add_to_latitude(self, chain: Chain) -> None:
        super()._add_to_latitude(chain)
        if self.ellipsoid.f:
            chain.add("auxiliary.swap_latitude", authalic(self.ellipsoid).there)

    def _add_from_latitude(self, chain: Chain) -> None:
        if self.ellipsoid.f:
            chain.add("auxiliary.swap_latitude", authalic(self.ellipsoid).back)
        super()._add_from_latitude(chain)


def sin_cos(degrees: float) -> tuple[float, float]:
    """Of a latitude. The cosine of a pole is exactly 0."""
    return math.sin(math.radians(degrees)), math.sin(math.radians(90 - abs(degrees)))


class Authalic(NamedTuple):
    radius: float  # of the sphere with the ellipsoid's area
    there: dict[str, Any]  # the Ratios structs
    back: dict[str, Any]

    def ratios(self, lat: float) -> tuple[float, float]:
        """The sine and the cosine of the authalic latitude, each over that of `lat`."""
        sin2 = sin_cos(lat)[0] ** 2
        sine, cosine = (1 + _evaluate(each, sin2) for each in self.there.values())
        return sine, cosine

    def sin_cos(self, lat: float) -> tuple[float, float]:
        (sin, cos), (sine_ratio, cosine_ratio) = sin_cos(lat), self.ratios(lat)
        return sin * sine_ratio, cos * cosine_ratio


@lru_cache(maxsize=128)
def authalic(ellipsoid: Ellipsoid) -> Authalic:
    # The area up to a latitude with the sine s is 2π b² Σ terms[k] s^(2k + 1).
    terms = (_ORDERS + 1) / (2 * _ORDERS + 1) * ellipsoid.e2**_ORDERS
    total = math.fsum(terms)
    weights = terms / total
    sines = (NODES[:, None] ** _ORDERS - 1) @ weights
    # (1 - s^(2k + 1)) / (1 - s) = 1 + s + ... + s^2k, and the same for -s.
    powers = np.multiply.outer([np.sqrt(NODES), -np.sqrt(NODES)], np.ones(2 * _ORDERS[-1]))
    sums = powers.cumprod(-1).cumsum(-1)[..., 1::2] @ weights[1:]
    cosines = np.expm1(np.log1p(sums).mean(0))
    excesses = {"sines": sines, "cosines": cosines}
    images = NODES * (1 + sines) ** 2
    return Authalic(
        ellipsoid.a + ellipsoid.a * math.expm1(_log_area(ellipsoid.e2, terms) / 2),
        {name: fit(NODES, excess) for name, excess in excesses.items()},
        {name: fit(images, -excess / (1 + excess)) for name, excess in excesses.items()},
    )


def _log_area(e2: float, terms: Array) -> float:
    """The logarithm of the ellipsoid's area over that of the sphere of radius a."""
    return math.log1p(-e2) + math.log1p(math.fsum(terms[1:]))


@lru_cache(maxsize=128)
def meridian(ellipsoid: Ellipsoid) -> dict[str, Any]:
    """The Meridian struct."""
    # The radius of curvature is a (1 - n)² (1 + n) |1 + n exp(2i lat)|^-3. The binomial series of
    # the power -3/2, times its conjugate, gives the Fourier series.
    n, j = ellipsoid.f / (2 - ellipsoid.f), _ORDERS[1:]
    binomial = np.cumprod([1.0, *(-n * (j + 0.5) / j)])
    mean, *waves = np.correlate(binomial, binomial, "full")[len(j) :]
    lat = np.arcsin(np.sqrt(NODES))
    step = np.sin(2 * np.outer(lat, j)) @ (np.array(waves) / (j * mean))
    mu = lat + step
    excess = math.log1p(-n) + math.log1p(-n * n) + math.log1p(math.fsum(binomial[1:] ** 2))
    return {
        "degree": math.radians(ellipsoid.a + ellipsoid.a * math.expm1(excess)),
        "there": fit(NODES, np.degrees(step) / (np.sin(lat) * np.cos(lat))),
        "back": fit(np.sin(mu) ** 2, -np.degrees(step) / (np.sin(mu) * np.cos(mu))),
    }


def rectifying_latitude(lat: float, ellipsoid: Ellipsoid) -> float:
    """For the constants of a projection. Both latitudes are in degrees."""
    sin, cos = sin_cos(lat)
    return lat + sin * cos * _evaluate(meridian(ellipsoid)["there"], sin * sin)


def on_equator(origin: Origin) -> Origin:
    """The same map, counted from the equator, if its central meridian has its true length."""
    ellipsoid = projectable(origin.ellipsoid)
    arc = meridian(ellipsoid)["degree"] * rectifying_latitude(origin.lat0, ellipsoid)
    return origin._replace(lat0=0.0, false_northing=origin.false_northing - arc)


def _evaluate(stretch: dict[str, list[float]], sin2: float) -> float:
    return sum(c * sin2**power for power, c in enumerate(stretch["c"]))
