"""Geodetic coordinates to and from Earth-centred, Earth-fixed (ECEF) ones."""

from typing import Any

from ..._core import checks
from ..._core.chain import DIRECTION, SINCOS, Chain
from ..._core.conversion import Conversion
from ..._core.steps import EXTRA, HEIGHT, LAT, LON, XYZ, Port, lat_lon
from ..._core.types import Out, Triple, Values
from ..._ellipsoid import WGS84, Ellipsoid, as_ellipsoid
from ..._native import Memo, shortcut

_TOO_DEEP = "the point is too far below the surface for {!r} (are x, y and z in metres?)"
METHODS = {"auto": "geocentric", "iterative": "iterative", "quartic": "quartic", "pavlov": "pavlov"}
_PAVLOV_EQUATIONS = {"series": 22, "closed": 7, "short": 23, "nicolaev": 24}


def add_to_ecef(chain: Chain, ellipsoid: Ellipsoid) -> None:
    chain.need_position(SINCOS)
    chain.add("geocentric.geodetic_to_ecef", ellipsoid._shape)


def add_to_geodetic(
    chain: Chain, ellipsoid: Ellipsoid, method: str = "auto", tolerance: float | None = None
) -> None:
    constants: dict[str, Any] = ellipsoid._shape
    if checks.choice("method", method, METHODS) == "iterative":
        limit = 1e-11 if tolerance is None else checks.positive("tolerance", tolerance)
        constants = {"shape": constants, "tolerance": limit}
    elif tolerance is not None:
        raise ValueError(f"tolerance={tolerance!r} needs method 'iterative', not {method!r}")
    elif method == "pavlov":
        constants = {"shape": constants, "equation": _PAVLOV_EQUATIONS["series"]}
    cause = "" if method == "auto" else _TOO_DEEP.format(method)
    chain.add(f"{METHODS[method]}.ecef_to_geodetic", constants, cause)
    chain.holds(LAT, DIRECTION)
    chain.holds(LON, DIRECTION)


@Memo
def _to_ecef(ellipsoid: object, unit: str) -> Conversion:
    chain = Chain()
    chain.read_position(unit)
    add_to_ecef(chain, as_ellipsoid(ellipsoid))
    return Conversion(chain.steps, (*lat_lon(unit), HEIGHT), XYZ)


@Memo
def _to_geodetic(ellipsoid: object, unit: str, method: str, tolerance: float | None) -> Conversion:
    chain = Chain()
    add_to_geodetic(chain, as_ellipsoid(ellipsoid), method, tolerance)
    chain.write_position(unit)
    return Conversion(chain.steps, XYZ, (*lat_lon(unit), HEIGHT))


@Memo
def _height(ellipsoid: object, unit: str, formula: str) -> Conversion:
    equation = _PAVLOV_EQUATIONS[checks.choice("formula", formula, _PAVLOV_EQUATIONS)]
    chain = Chain()
    chain.read_latitude(unit, EXTRA)
    chain.need(EXTRA, SINCOS)
    constants = {"shape": as_ellipsoid(ellipsoid)._shape, "equation": equation}
    chain.add("pavlov.given_latitude", constants, _TOO_DEEP.format(formula))
    return Conversion(chain.steps, (*XYZ, Port("lat", EXTRA, unit)), [Port("h", 0)])


@shortcut(_to_ecef, "ellipsoid", "unit")
def geodetic_to_ecef(
    lat: Values,
    lon: Values,
    h: Values = 0.0,
    ellipsoid: Ellipsoid | str = WGS84,
    *,
    unit: str = "deg",
    out: Out = None,
    workers: int = 1,
) -> Triple:
    """Latitude, longitude and ellipsoidal height to x, y and z in metres (IGN ALG0009).

    The error is at most 5 nm, or 5 nm per equatorial radius of distance from the centre.

    >>> geodetic_to_ecef(0, 90, 100)
    (0.0, 6378237.0, 0.0)
    """
    return _to_ecef.get(ellipsoid, unit).run((lat, lon, h), out, workers)


@shortcut(_to_geodetic, "ellipsoid", "unit", "method", "tolerance")
def ecef_to_geodetic(
    x: Values,
    y: Values,
    z: Values,
    ellipsoid: Ellipsoid | str = WGS84,
    *,
    unit: str = "deg",
    method: str = "auto",
    tolerance: float | None = None,
    out: Out = None,
    workers: int = 1,
) -> Triple:
    """x, y and z in metres to latitude, longitude and ellipsoidal height.

    The nearest surface point wins, then the northern one; longitude on the axis is 0. With
    s = max(1, distance from the centre / a), the methods are:

    - "auto": the fastest and the most exact. Within 5 nm·s everywhere.
    - "iterative": IGN ALG0012, until the latitude changes by less than `tolerance` radians
      (1e-11 unless given). Within 1 µm·s at that default.
    - "quartic": Ben Hadj Salem's direct solution. Within 20 nm·s.
    - "pavlov": Pavlov's equations (29), (27) and (22). Within 3.4e-11 in tan(latitude).

    "iterative" and "quartic" give NaN and a DomainWarning within 86 km of the Earth's centre,
    and "pavlov" more than 1,050 km below its surface.

    >>> ecef_to_geodetic(6378136, 0, 0)
    (0.0, 0.0, -1.0)
    """
    return _to_geodetic.get(ellipsoid, unit, method, tolerance).run((x, y, z), out, workers)


def pavlov_height(
    x: Values,
    y: Values,
    z: Values,
    lat: Values,
    ellipsoid: Ellipsoid | str = WGS84,
    *,
    unit: str = "deg",
    formula: str = "series",
    out: Any = None,
    workers: int = 1,
) -> Values:
    """The ellipsoidal height of an ECEF point whose latitude is known, after Pavlov.

    `formula` is "closed" (equation 7, exact), "series" (22, exact to rounding), "short" (23,
    within 1.7e-11 of the height) or "nicolaev" (24, 0.8 m off at 1,000 km). The last three give
    NaN and a DomainWarning more than 1,050 km below the Earth's surface.

    >>> round(pavlov_height(9207117.057, 6905337.793, 8605913.173, 36.8698976, "Hayford"), 2)
    8000000.0
    """
    return _height.get(ellipsoid, unit, formula).run((x, y, z, lat), out, workers)
