"""Ellipsoids of revolution, and the catalogue of named ones."""

import math
from typing import Any

from ._core import checks
from ._core.chain import SINCOS, Chain
from ._core.conversion import Conversion
from ._core.frozen import Frozen
from ._core.steps import LAT, H, Port
from ._core.types import Values
from ._native import Memo

_SHAPE_RANGES = {
    "inverse_flattening": "greater than 1 (infinite for a sphere)",
    "f": "at least 0 and less than 1",
    "b": "greater than 0 and at most a",
    "e": "at least 0 and less than 1",
    "e2": "at least 0 and less than 1",
}
_LEAST_RADIUS, _GREATEST_RADIUS = 1e-50, 1e50  # the kernels square lengths
_MILD_E2 = 0.0178  # up to this, as on the Earth and Mars, the kernels use polynomials for roots


class Ellipsoid(Frozen):
    """An oblate ellipsoid of revolution, or a sphere.

    Give `a` and exactly one of the five arguments that set the shape. The other four are worked out
    from it. Two ellipsoids are equal if `a` and `f` are, whatever their names.

    Args:
        a: The equatorial radius, in metres.
        inverse_flattening: 1/f. It is infinite for a sphere.
        f: The flattening, (a - b)/a.
        b: The polar radius, in metres.
        e: The eccentricity.
        e2: The square of the eccentricity.
        name: A label of your choice.

    Attributes:
        a, b: The equatorial and the polar radius, in metres.
        f, inverse_flattening: The flattening and its inverse.
        e, e2: The eccentricity and its square.
        name: The label.

    Raises:
        TypeError: None of the five is given, or more than one.
        ValueError: No oblate ellipsoid or sphere has the value that was given.

    Examples:
        >>> import geodcore as gc
        >>> hayford = gc.Ellipsoid(6378388, inverse_flattening=297)
        >>> round(hayford.b, 3)
        6356911.946
        >>> hayford == gc.Ellipsoid.from_name("Hayford")
        True
    """

    a: float
    b: float
    f: float
    inverse_flattening: float
    e: float
    e2: float
    name: str
    _shape: dict[str, float]

    def __init__(
        self,
        a: float,
        *,
        inverse_flattening: float | None = None,
        f: float | None = None,
        b: float | None = None,
        e: float | None = None,
        e2: float | None = None,
        name: str = "",
    ) -> None:
        a = checks.positive("a", a)
        if not _LEAST_RADIUS < a < _GREATEST_RADIUS:
            raise ValueError(f"a must lie between 1e-50 and 1e50, not {a!r}")
        options = zip(_SHAPE_RANGES, (inverse_flattening, f, b, e, e2), strict=True)
        given = {key: value for key, value in options if value is not None}
        if len(given) != 1:
            found = " and ".join(given) or "none"
            raise TypeError(f"give exactly one of {', '.join(_SHAPE_RANGES)}, not {found}")
        ((key, value),) = given.items()
        value = checks.number(key, value, infinite=key == "inverse_flattening")
        f = _flattening(a, key, value)
        if not 0 <= f < 1:
            raise ValueError(f"{key} must be {_SHAPE_RANGES[key]}, not {value!r}")

        e2, ratio = f * (2 - f), 1 - f
        derived = {"inverse_flattening": 1 / f if f else math.inf, "f": f, "b": a - a * f}
        derived |= {"e": math.sqrt(e2), "e2": e2, key: value}
        shape = {"a": a, "b": derived["b"], "e2": e2, "ep2": e2 / ratio**2, "ae2": a * e2}
        # Each form of (b/a)² is used where it loses fewer digits.
        shape |= {"ratio": ratio, "ratio2": 1 - e2 if e2 < 0.5 else ratio**2}
        shape["mild"] = e2 <= _MILD_E2
        arguments = {"a": a, key: value, "name": checks.text("name", name)}
        self._freeze(arguments, **derived, _shape=shape)

    def _identity(self) -> tuple[float, float]:
        return self.a, self.f

    @staticmethod
    def from_name(name: str) -> "Ellipsoid":
        """Look up an ellipsoid in the catalogue.

        Args:
            name: A name such as "WGS 84", "GRS 80" or "Bessel 1841". Case, spaces and punctuation
                are ignored.

        Returns:
            The Ellipsoid of that name.

        Raises:
            ValueError: The name is unknown. The message lists the known ones.

        Examples:
            >>> import geodcore as gc
            >>> gc.Ellipsoid.from_name("clarke-1880 (IGN)").b
            6356515.0
        """
        try:
            return _BY_NAME[checks.name_key(checks.text("name", name))]
        except KeyError:
            known = ", ".join(ellipsoid.name for ellipsoid, _ in _CATALOGUE)
            raise ValueError(f"unknown ellipsoid {name!r}; the known ones are {known}") from None

    def prime_vertical_radius(
        self, lat: Values, *, unit: str = "deg", out: Any = None, workers: int = 1
    ) -> Values:
        """The radius of curvature across the meridian (IGN ALG0021).

        Args:
            lat: The latitude, as a number or an array.
            unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
            out: A float64 array to fill. It may be an input.
            workers: The number of threads, or -1 for one on each core.

        Returns:
            The radius N, in metres.

        Warns:
            DomainWarning: Some latitudes are beyond ±90°, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> round(gc.WGS84.prime_vertical_radius(0), 3)
            6378137.0
        """
        return _RADIUS.get(self, "prime_vertical_radius", unit).run((lat,), out, workers)

    def meridian_radius(
        self, lat: Values, *, unit: str = "deg", out: Any = None, workers: int = 1
    ) -> Values:
        """The radius of curvature along the meridian.

        Args:
            lat, unit, out, workers: As in `prime_vertical_radius`.

        Returns:
            The radius M, in metres.

        Warns:
            DomainWarning: Some latitudes are beyond ±90°, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> round(gc.WGS84.meridian_radius(45), 3)
            6367381.816
        """
        return _RADIUS.get(self, "meridian_radius", unit).run((lat,), out, workers)


def _flattening(a: float, key: str, value: float) -> float:
    """The flattening, or NaN for an impossible value."""
    if key == "f":
        return value
    if key == "b":
        return (a - value) / a
    if key == "inverse_flattening":
        return 1 / value if value > 1 else math.nan
    e2 = value * value if key == "e" else value
    return e2 / (1 + math.sqrt(1 - e2)) if 0 <= value < 1 else math.nan


def _radius(ellipsoid: Ellipsoid, kind: str, unit: str) -> Conversion:
    chain = Chain()
    chain.read_latitude(unit)
    chain.need(LAT, SINCOS)
    chain.add(f"shape.{kind}", ellipsoid._shape)
    return Conversion(chain.steps, [Port("lat", LAT, unit)], [Port("radius", H)])


_RADIUS = Memo(_radius)


def as_ellipsoid(ellipsoid: object) -> Ellipsoid:
    if isinstance(ellipsoid, Ellipsoid):
        return ellipsoid
    if isinstance(ellipsoid, str):
        return Ellipsoid.from_name(ellipsoid)
    raise TypeError(f"ellipsoid must be an Ellipsoid or the name of one, not {ellipsoid!r}")


WGS84 = Ellipsoid(6378137, inverse_flattening=298.257223563, name="WGS 84")
"""The ellipsoid of GPS (EPSG:7030), and the default wherever one is needed.

Examples:
    >>> import geodcore as gc
    >>> gc.WGS84.a, round(gc.WGS84.b, 4)
    (6378137.0, 6356752.3142)
"""

GRS80 = Ellipsoid(6378137, inverse_flattening=298.257222101, name="GRS 80")
"""The ellipsoid of ETRS89, NAD83 and the ITRF (EPSG:7019).

Examples:
    >>> import geodcore as gc
    >>> gc.GRS80.a, round(gc.GRS80.b, 4)
    (6378137.0, 6356752.3141)
"""

# Each with its other names. The figures are those of the EPSG dataset, version 11.022, and of
# the IAU Working Group on Cartographic Coordinates (2015).
_CATALOGUE: list[tuple[Ellipsoid, tuple[str, ...]]] = [
    (WGS84, ("WGS 1984",)),
    (GRS80, ("GRS 1980",)),
    # EPSG:7043
    (Ellipsoid(6378135, inverse_flattening=298.26, name="WGS 72"), ("WGS 1972",)),
    # EPSG:7004
    (Ellipsoid(6377397.155, inverse_flattening=299.1528128, name="Bessel 1841"), ("Bessel",)),
    # EPSG:7011
    (Ellipsoid(6378249.2, b=6356515, name="Clarke 1880 IGN"), ()),
    # EPSG:7008
    (Ellipsoid(6378206.4, b=6356583.8, name="Clarke 1866"), ()),
    # EPSG:7022
    (
        Ellipsoid(6378388, inverse_flattening=297, name="International 1924"),
        ("International", "Hayford", "Hayford 1909"),
    ),
    # EPSG:7024
    (
        Ellipsoid(6378245, inverse_flattening=298.3, name="Krassovsky 1940"),
        ("Krassovsky", "Krassowsky", "Krassowsky 1940", "Krasovsky", "Krasovsky 1940"),
    ),
    # EPSG:7001
    (Ellipsoid(6377563.396, inverse_flattening=299.3249646, name="Airy 1830"), ("Airy",)),
    # EPSG:7054
    (Ellipsoid(6378136, inverse_flattening=298.257839303, name="PZ-90"), ()),
    # EPSG:1024
    (Ellipsoid(6378137, inverse_flattening=298.257222101, name="CGCS2000"), ()),
    # IAU_2015:30100
    (Ellipsoid(1737400, f=0, name="Moon"), ()),
    # IAU_2015:49901
    (Ellipsoid(3396190, b=3376200, name="Mars"), ()),
]
_BY_NAME = {
    checks.name_key(name): ellipsoid
    for ellipsoid, aliases in _CATALOGUE
    for name in (ellipsoid.name, *aliases)
}
