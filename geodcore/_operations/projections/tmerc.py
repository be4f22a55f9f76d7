"""The transverse Mercator projection."""

import math
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..._core import checks
from ..._core.chain import DIRECTION, SINCOS, Chain
from ..._core.steps import LON
from ..._core.units import RADIAN
from ..._ellipsoid import WGS84, Ellipsoid
from ..parameters import Parameters
from .origin import Origin, read_origin, refuse_sphere
from .projection import (
    FLATTEST,
    NODES,
    ConformalProjection,
    Projection,
    Stretches,
    isometric_latitude,
    projectable,
    stretches,
)

# Krüger's coefficients of sin(2jζ), as polynomials in the third flattening n from n^j up to n^6:
# equations (35) and (36) of Karney (2011).
_ALPHA = (
    (1 / 2, -2 / 3, 5 / 16, 41 / 180, -127 / 288, 7891 / 37800),
    (13 / 48, -3 / 5, 557 / 1440, 281 / 630, -1983433 / 1935360),
    (61 / 240, -103 / 140, 15061 / 26880, 167603 / 181440),
    (49561 / 161280, -179 / 168, 6601661 / 7257600),
    (34729 / 80640, -3418889 / 1995840),
    (212378941 / 319334400,),
)
_BETA = (
    (1 / 2, -2 / 3, 37 / 96, -1 / 360, -81 / 512, 96199 / 604800),
    (1 / 48, 1 / 15, -437 / 1440, 46 / 105, -1118711 / 3870720),
    (17 / 480, -37 / 840, -209 / 4480, 5569 / 90720),
    (4397 / 161280, -11 / 504, -830251 / 7257600),
    (4583 / 161280, -108847 / 3991680),
    (20648693 / 638668800,),
)
# The same for the conformal latitude less the geodetic one.
_CHI = (
    (-2, 2 / 3, 4 / 3, -82 / 45, 32 / 45, 4642 / 4725),
    (5 / 3, -16 / 15, -13 / 9, 904 / 315, -1522 / 945),
    (-26 / 15, 34 / 21, 8 / 5, -12686 / 2835),
    (1237 / 630, -12 / 5, -24832 / 14175),
    (-734 / 315, 109598 / 31185),
    (444337 / 155925,),
)
_ALGORITHMS = ("auto", "evenden_snyder", "poder_engsager")
_LARGEST_TERM = 0.042  # of n exp(2η). The series is off by about its 7th power, in radii
_SPHERE_ETA = 34.0  # here only rounding is left of the distance to a sphere's singular points
ZONES, UTM_SCALE = range(1, 61), 0.9996
UTM_EASTING, UTM_SOUTHERN_NORTHING = 5e5, 1e7  # where the central meridian meets the equator


class TransverseMercator(ConformalProjection):
    """The transverse Mercator (Gauss-Krüger) projection, by Krüger's series to sixth order.

    On the Earth the error is under 10 nm within 3,900 km of the central meridian, and about 1 mm at
    10,000 km. Points beyond that give NaN and a DomainWarning.

    Args:
        lon0: The central meridian, in degrees.
        lat0: The latitude of the origin on that meridian, in degrees.
        scale: The scale along the central meridian.
        false_easting, false_northing: The coordinates of the origin, in metres.
        ellipsoid: An Ellipsoid, or the name of one. Its flattening must be at most 1/50.

    Attributes:
        lon0, lat0, scale, false_easting, false_northing: As they were given.
        ellipsoid: The Ellipsoid, also if it was given by name.

    Raises:
        ValueError: An angle is out of range, or the scale is not positive.
        UnsupportedError: The ellipsoid is too flat.

    Examples:
        >>> import geodcore as gc
        >>> utm32 = gc.TransverseMercator(lon0=9, scale=0.9996, false_easting=500_000)
        >>> [round(v, 2) for v in utm32.forward(48, 9)]
        [500000.0, 5316300.22]
    """

    lat0: float
    lon0: float
    scale: float
    false_easting: float
    false_northing: float
    # About 10,000 km from the central meridian, where the series is a millimetre off on the
    # Earth. The error then grows tenfold every 1,000 km.
    _largest_eta = 1.6
    _too_far = "the point is more than 10,000 km from the central meridian"

    def __init__(
        self,
        *,
        lon0: float,
        lat0: float = 0.0,
        scale: float = 1.0,
        false_easting: float = 0.0,
        false_northing: float = 0.0,
        ellipsoid: Ellipsoid | str = WGS84,
    ) -> None:
        arguments = {
            "lon0": checks.within("lon0", lon0, 360),
            "lat0": checks.within("lat0", lat0, 90),
            "scale": checks.positive("scale", scale),
            "false_easting": checks.number("false_easting", false_easting),
            "false_northing": checks.number("false_northing", false_northing),
            "ellipsoid": projectable(ellipsoid),
        }
        self._freeze(arguments)

    @cached_property
    def _constants(self) -> dict[str, Any]:
        rectifying_radius, series = _series(self.ellipsoid.a, self.ellipsoid.f)
        radius = self.scale * rectifying_radius
        chi0 = math.atan(math.sinh(isometric_latitude(math.radians(self.lat0), self.ellipsoid.e)))
        xi0 = chi0 + sum(c * math.sin(2 * j * chi0) for j, c in enumerate(series["forward"], 1))
        shared = {
            "radius": radius,
            "false_easting": self.false_easting,
            "equator_northing": self.false_northing - radius * xi0,
            "largest_eta": self._largest_eta,
            "largest_cosh": math.cosh(2 * self._largest_eta),
            "radians": RADIAN.constants,
        }
        return {kind: shared | {"c": c} for kind, c in series.items()}

    def _add_forward(self, chain: Chain, meridian: float, kind: str = "forward") -> None:
        self._add_to_conformal(chain)
        chain.need(LON, SINCOS, meridian + self.lon0)
        chain.add(f"tmerc.{kind}", self._constants[kind], self._too_far)

    def _add_inverse(self, chain: Chain, meridian: float) -> None:
        chain.add("tmerc.inverse", self._constants["inverse"], self._too_far + ", or off the map")
        self._add_from_conformal(chain)
        chain.holds(LON, DIRECTION, meridian + self.lon0)

    def _add_factors(self, chain: Chain) -> None:
        self._add_forward(chain, 0.0, "factors")


class _Transverse(TransverseMercator):
    """With a domain that suits the ellipsoid: a sphere needs no series, and has no limit."""

    def __init__(self, origin: Origin) -> None:
        f = projectable(origin.ellipsoid, flattest=15).f
        if f:
            eta = min(math.log(_LARGEST_TERM * (2 - f) / f) / 2, _SPHERE_ETA)
            reach = f"more than {math.degrees(math.atan(math.sinh(eta))):.0f}° of arc"
        else:
            eta, reach = _SPHERE_ETA, "90°"
        too_far = f"the point is {reach} from the central meridian"
        self._freeze({"origin": origin}, **origin._asdict(), _largest_eta=eta, _too_far=too_far)

    def _stretches(self) -> Stretches:
        f = self.ellipsoid.f
        if f <= 1 / FLATTEST:
            return super()._stretches()
        # On so flat a body the series is up to millimetres off whatever latitude it is given.
        # PROJ cuts this one at the sixth order too, and then we at least agree with it.
        lat = np.arcsin(np.sqrt(NODES))
        terms = enumerate(_coefficients(_CHI, f / (2 - f)), 1)
        chi = lat + sum(c * np.sin(2 * j * lat) for j, c in terms)
        return stretches(np.tan(chi) / np.tan(lat) - 1)


def from_proj(parameters: Parameters) -> Projection:
    """+approx and +algo choose among PROJ's approximations. We are exact with any of them."""
    origin = read_origin(parameters)
    parameters.flag("approx")
    if parameters.text("algo", "auto") not in _ALGORITHMS:
        raise parameters.invalid("algo", f"one of {', '.join(_ALGORITHMS)}")
    if parameters.name != "tmerc":
        refuse_sphere(parameters, origin, "+proj=tmerc")
    if parameters.name == "utm":
        zone = parameters.number("zone", _nearest_zone(origin.lon0))
        if zone not in ZONES:
            raise parameters.invalid("zone", "a whole number from 1 to 60")
        false_northing = UTM_SOUTHERN_NORTHING if parameters.flag("south") else 0.0
        lon0 = 6 * zone - 183  # zones are 6° wide, and the first starts at 180° W
        origin = Origin(origin.ellipsoid, 0.0, lon0, UTM_SCALE, UTM_EASTING, false_northing)
    return _Transverse(origin)


def _nearest_zone(lon: float) -> int:
    """In radians as in PROJ, whose rounding decides the zone of a longitude on a border."""
    turned = math.radians(math.remainder(lon, 360)) + math.pi
    return min(60, math.floor(turned * 30 / math.pi) + 1)


def _coefficients(table: Iterable[Iterable[float]], n: float) -> list[float]:
    return [sum(c * n**power for power, c in enumerate(row, j)) for j, row in enumerate(table, 1)]


@lru_cache(maxsize=128)
def _series(a: float, f: float) -> tuple[float, dict[str, list[float]]]:
    """The rectifying radius, and the coefficients of each kernel."""
    n = f / (2 - f)
    alpha, beta = _coefficients(_ALPHA, n), _coefficients(_BETA, n)
    radius = a + a * (n**2 / 4 + n**4 / 64 + n**6 / 256 - n) / (1 + n)
    return radius, {
        "forward": alpha,
        "inverse": [-c for c in beta],
        "factors": [2 * j * c for j, c in enumerate(alpha, 1)],
    }
