"""The Lambert conformal conic projection."""

import math
from typing import Any

from ..._core import checks
from ..._core.chain import Chain
from ..._core.errors import UnsupportedError
from ..._core.steps import LON
from ..._core.units import DEGREE
from ..._ellipsoid import WGS84, Ellipsoid
from ..parameters import Parameters
from .origin import Origin, is_pole, read_latitude, read_origin
from .projection import (
    ConformalProjection,
    Projection,
    isometric_latitude,
    isometric_rise,
    parallel_radius,
    projectable,
)
from .sheet import reach_of, sheet

# The apex of the cone lies a / n away, and every northing is a difference with that distance.
_FLATTEST_CONE = 1e-4


class LambertConic(ConformalProjection):
    """The Lambert conformal conic projection, with one standard parallel or two.

    Args:
        lat0, lon0: The origin, in degrees.
        lat1, lat2: The standard parallels, in degrees. Without `lat2`, `lat1` is the only one.
            Without either, `lat0` is.
        scale: The scale along the standard parallels.
        false_easting, false_northing: The coordinates of the origin, in metres.
        ellipsoid: An Ellipsoid, or the name of one. Its flattening must be at most 1/50.

    Attributes:
        lat0, lon0, scale, false_easting, false_northing: As they were given.
        lat1, lat2: The standard parallels. They are equal if there is only one.
        ellipsoid: The Ellipsoid, also if it was given by name.

    Raises:
        ValueError: A value is out of range, a standard parallel is a pole, or the mean of the two
            is the equator.
        UnsupportedError: The ellipsoid is too flat, or the cone is very nearly a cylinder.

    Examples:
        >>> import geodcore as gc
        >>> lambert93 = gc.LambertConic(lat0=46.5, lon0=3, lat1=44, lat2=49, ellipsoid="GRS 80",
        ...                             false_easting=700_000, false_northing=6_600_000)
        >>> [round(v, 2) for v in lambert93.forward(48.85, 2.35)]
        [652301.56, 6861302.73]
    """

    lat0: float
    lon0: float
    lat1: float
    lat2: float
    scale: float
    false_easting: float
    false_northing: float
    _n: float

    def __init__(
        self,
        *,
        lat0: float,
        lon0: float,
        lat1: float | None = None,
        lat2: float | None = None,
        scale: float = 1.0,
        false_easting: float = 0.0,
        false_northing: float = 0.0,
        ellipsoid: Ellipsoid | str = WGS84,
    ) -> None:
        if lat1 is None and lat2 is not None:
            raise ValueError(f"lat2={lat2!r} needs lat1, the first standard parallel")
        lat0 = checks.within("lat0", lat0, 90)
        lat1 = lat0 if lat1 is None else checks.within("lat1", lat1, 90)
        lat2 = lat1 if lat2 is None else checks.within("lat2", lat2, 90)
        ellipsoid = projectable(ellipsoid)
        if 90 in (abs(lat1), abs(lat2)):
            raise ValueError(f"a standard parallel cannot be a pole: lat1={lat1}, lat2={lat2}")
        n = _cone_constant(math.radians(lat1), math.radians(lat2), ellipsoid.e)
        if abs(n) < _FLATTEST_CONE:
            raise (UnsupportedError if n else ValueError)(
                f"the standard parallels lat1={lat1} and lat2={lat2} make a cylinder, not a cone: "
                "their mean must not be the equator"
            )
        if lat0 == math.copysign(90, -n):
            raise ValueError(f"lat0={lat0} is the pole that this cone sends to infinity")
        arguments = {
            "lat0": lat0,
            "lon0": checks.within("lon0", lon0, 360),
            "lat1": lat1,
            "lat2": lat2,
            "scale": checks.positive("scale", scale),
            "false_easting": checks.number("false_easting", false_easting),
            "false_northing": checks.number("false_northing", false_northing),
            "ellipsoid": ellipsoid,
        }
        self._freeze(arguments, _n=n)

    def _constants(self, reach: float) -> dict[str, Any]:
        n, e, lat1 = self._n, self.ellipsoid.e, math.radians(self.lat1)
        radius1 = self.scale * parallel_radius(self.lat1, self.ellipsoid) / n
        rise = isometric_rise(math.radians(self.lat0), lat1, e)
        radius0 = 0.0 if abs(self.lat0) == 90 else radius1 * math.exp(n * rise)
        apex = Origin(
            self.ellipsoid,
            false_easting=self.false_easting,
            false_northing=self.false_northing + radius0,
        )
        return {
            "sheet": sheet(apex, reach),
            "n": n,
            "radius1": radius1,
            "psi1": isometric_latitude(lat1, e),
            "degrees": DEGREE.constants,
        }

    def _add_forward(self, chain: Chain, meridian: float, kind: str = "forward") -> None:
        self._add_to_isometric(chain)
        chain.need(LON, "deg", meridian + self.lon0)
        cause = "the projection is singular at this pole"
        chain.add(f"lambert.{kind}", self._constants(reach_of(chain)), cause)

    def _add_inverse(self, chain: Chain, meridian: float) -> None:
        reach = reach_of(chain)
        chain.add("lambert.inverse", self._constants(reach), "the point is off the map")
        self._add_from_isometric(chain)
        chain.holds(LON, "deg", meridian + self.lon0, wrapped=reach <= 180)

    def _add_factors(self, chain: Chain) -> None:
        self._add_forward(chain, 0.0, "factors")


def from_proj(parameters: Parameters) -> Projection:
    """+lat_1 alone is the only parallel, and then the default of +lat_0."""
    lat1 = read_latitude(parameters, "lat_1")
    lat2 = read_latitude(parameters, "lat_2", lat1)
    origin = read_origin(parameters, lat0=0.0 if parameters.has("lat_2") else lat1)
    if is_pole(origin.lat0):
        origin = origin._replace(lat0=math.copysign(90, origin.lat0))
    return LambertConic(lat1=lat1, lat2=lat2, **origin._asdict())


def _cone_constant(lat1: float, lat2: float, e: float) -> float:
    """n = ln(m1 / m2) / (ψ2 - ψ1), with m = cos(lat) / W.

    Both differences are rewritten in half-angles, so that close parallels lose no digits.
    """
    if lat1 == lat2:
        return math.sin(lat1)
    sin1, sin2 = math.sin(lat1), math.sin(lat2)
    mean, chord = (lat1 + lat2) / 2, 2 * math.sin((lat2 - lat1) / 2)
    rise, fall = chord * math.cos(mean), chord * math.sin(mean)  # sin2 - sin1, cos1 - cos2
    log_w2 = math.log1p(-e * e * rise * (sin1 + sin2) / (1 - (e * sin1) ** 2))
    return (math.log1p(fall / math.cos(lat2)) + log_w2 / 2) / isometric_rise(lat1, lat2, e)
