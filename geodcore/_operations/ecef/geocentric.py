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
_TOLERANCE = 1e-11  # radians: the default of the method "iterative"
_PAVLOV_EQUATIONS = {"series": 22, "closed": 7, "short": 23, "nicolaev": 24}


def add_to_ecef(chain: Chain, ellipsoid: Ellipsoid) -> None:
    chain.need_position(SINCOS)
    chain.add("geocentric.geodetic_to_ecef", ellipsoid._shape)


def add_to_geodetic(
    chain: Chain, ellipsoid: Ellipsoid, method: str = "auto", tolerance: float | None = None
) -> None:
    constants: dict[str, Any] = ellipsoid._shape
    if checks.choice("method", method, METHODS) == "iterative":
        limit = _TOLERANCE if tolerance is None else checks.positive("tolerance", tolerance)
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
    """Convert latitude, longitude and height to Earth-centred x, y and z (IGN ALG0009).

    The error is at most 5 nm, or 5 nm per equatorial radius of distance from the centre.

    Args:
        lat, lon: Latitude and longitude, as numbers or arrays that broadcast.
        h: The height above the ellipsoid, in metres.
        ellipsoid: An Ellipsoid, or the name of one.
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
        out: Three float64 arrays to fill. They may be the inputs.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        x, y and z in metres. x points to longitude 0 on the equator, and z to the north pole.

    Warns:
        DomainWarning: Some points are infinite or have a latitude beyond ±90°, and give NaN.

    Examples:
        >>> import geodcore as gc
        >>> [round(v, 2) for v in gc.geodetic_to_ecef(47, 8, 500)]
        [4315616.67, 606520.37, 4642130.47]
        >>> x, y, z = gc.geodetic_to_ecef(0, [0, 90], 100)
        >>> y.tolist()
        [0.0, 6378237.0]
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
    """Convert Earth-centred x, y and z to latitude, longitude and height.

    The result belongs to the nearest point of the ellipsoid's surface. If two are equally near, it
    is the northern one. The longitude on the axis is 0.

    There are four methods. In their bounds, s is the distance from the centre in equatorial radii,
    or 1 if that is more.

    - "auto" is the fastest and the most exact. It is within 5 nm·s everywhere.
    - "iterative" is IGN ALG0012. With the default `tolerance`, it is within 1 µm·s.
    - "quartic" is Ben Hadj Salem's direct solution. It is within 20 nm·s.
    - "pavlov" is Pavlov's equations (29), (27) and (22). It is within 3.4e-11 in tan(latitude).

    Args:
        x, y, z: ECEF coordinates in metres, as numbers or arrays that broadcast.
        ellipsoid: An Ellipsoid, or the name of one.
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
        method: One of the four above.
        tolerance: "iterative" stops when the latitude changes by less than this many radians. The
            default is 1e-11.
        out: Three float64 arrays to fill. They may be the inputs.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        Latitude, longitude, and the height above the ellipsoid in metres.

    Raises:
        ValueError: `tolerance` is given with a method other than "iterative".

    Warns:
        DomainWarning: Some points are infinite or too deep for the method, and give NaN.
            "iterative" and "quartic" fail within 86 km of the Earth's centre, and "pavlov" fails
            more than 1,050 km below its surface.

    Examples:
        >>> import geodcore as gc
        >>> lat, lon, h = gc.ecef_to_geodetic(4315616.673, 606520.369, 4642130.466)
        >>> round(lat, 6), round(lon, 6), round(h, 2)
        (47.0, 8.0, 500.0)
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

    There are four formulas:

    - "closed" is Pavlov's equation (7), which is exact.
    - "series" is equation (22), which is exact to rounding.
    - "short" is equation (23), which is within 1.7e-11 of the height.
    - "nicolaev" is equation (24), which is 0.8 m off at a height of 1,000 km.

    Args:
        x, y, z: ECEF coordinates in metres, as numbers or arrays that broadcast.
        lat: The geodetic latitude of each point.
        ellipsoid: An Ellipsoid, or the name of one.
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
        formula: One of the four above.
        out: A float64 array to fill. It may be an input.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        The height above the ellipsoid, in metres.

    Warns:
        DomainWarning: Some points are infinite, have a latitude beyond ±90° or are too deep, and
            give NaN. All formulas but "closed" fail more than 1,050 km below the Earth's surface.

    Examples:
        >>> import geodcore as gc
        >>> point = 9207117.057, 6905337.793, 8605913.173
        >>> round(gc.pavlov_height(*point, 36.8698976, "Hayford"), 2)
        8000000.0
    """
    return _height.get(ellipsoid, unit, formula).run((x, y, z, lat), out, workers)
