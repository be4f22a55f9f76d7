"""The direct and the inverse problem of geodesics."""

from typing import Any

from ..._core.chain import Chain
from ..._core.conversion import Conversion
from ..._core.steps import Port, lat_lon
from ..._core.types import Out, Triple, Values
from ..._core.units import angle_unit
from ..._ellipsoid import WGS84, Ellipsoid, as_ellipsoid
from ..._native import Memo, shortcut
from .integrands import geodesics

_DISTANCE = Port("distance", 0)


def _between(
    ellipsoid: object, unit: str, *more: Port, azimuths: bool = False, area: bool = False
) -> Conversion:
    """From two points to their distance, and to `more`."""
    constants = geodesics(as_ellipsoid(ellipsoid), angle_unit(unit))
    names = "lat1", "lon1", "lat2", "lon2"
    lat1, lon1, lat2, lon2 = (Port(name, column, unit) for column, name in enumerate(names))
    chain = Chain()
    for lat, lon in ((lat1, lon1), (lat2, lon2)):
        chain.read_latitude(unit, lat.column, f"{lat.name} is beyond ±90°")
        chain.read_angle(unit, lon.column)
    chain.add(
        "inverse.solve",
        {"geodesics": constants, "azimuths": azimuths, "area": area},
        "the search for the geodesic did not converge",
    )
    return Conversion(chain.steps, (lat1, lon1, lat2, lon2), (_DISTANCE, *more))


def _inverse(ellipsoid: object, unit: str) -> Conversion:
    azimuths = Port("azimuth1", 1, unit), Port("azimuth2", 2, unit)
    return _between(ellipsoid, unit, *azimuths, azimuths=True)


def _edges(ellipsoid: object, unit: str) -> Conversion:
    return _between(ellipsoid, unit, Port("area", 1, ""), Port("sweep", 2, unit), area=True)


def _direct(ellipsoid: object, unit: str) -> Conversion:
    constants = geodesics(as_ellipsoid(ellipsoid), angle_unit(unit))
    azimuth = Port("azimuth", 2, unit)
    chain = Chain()
    chain.read_position(unit)
    chain.read_angle(unit, azimuth.column)
    chain.add("direct.solve", constants, "the distance is more than a million radii")
    return Conversion(
        chain.steps,
        (*lat_lon(unit), azimuth, Port("distance", 3)),
        (Port("lat2", 0, unit), Port("lon2", 1, unit), Port("azimuth2", 2, unit)),
    )


# Each gives the conversion for an ellipsoid and a unit.
DISTANCE, INVERSE, DIRECT = Memo(_between), Memo(_inverse), Memo(_direct)
# From two points to their distance, the area between the geodesic and the equator (positive for
# one that runs east in the north), and the longitude that it sweeps.
EDGES = Memo(_edges)


@shortcut(DISTANCE, "ellipsoid", "unit")
def distance(
    lat1: Values,
    lon1: Values,
    lat2: Values,
    lon2: Values,
    ellipsoid: Ellipsoid | str = WGS84,
    *,
    unit: str = "deg",
    out: Any = None,
    workers: int = 1,
) -> Values:
    """The length in metres of the shortest line from (`lat1`, `lon1`) to (`lat2`, `lon2`).

    Angles are in `unit`. `ellipsoid` is an `Ellipsoid` or the name of one, with a flattening of at
    most 1/50. On the Earth the result is within 15 nm for every pair of points. A latitude beyond
    ±90° gives NaN and a `DomainWarning`.

    >>> round(distance(0, 0, 90, 0), 3)
    10001965.729
    """
    return DISTANCE.get(ellipsoid, unit).run((lat1, lon1, lat2, lon2), out, workers)


@shortcut(INVERSE, "ellipsoid", "unit")
def inverse(
    lat1: Values,
    lon1: Values,
    lat2: Values,
    lon2: Values,
    ellipsoid: Ellipsoid | str = WGS84,
    *,
    unit: str = "deg",
    out: Out = None,
    workers: int = 1,
) -> Triple:
    """The shortest line between two points: its length in metres, and its azimuth at each end.

    The arguments, the accuracy and the warning are those of `distance`. Azimuths are in `unit`,
    clockwise from north and within half a turn of it. The second is the heading on arrival.

    >>> [round(value, 3) for value in inverse(-30, 0, 29.9, 179.8)]
    [19989832.828, 161.891, 18.091]
    """
    return INVERSE.get(ellipsoid, unit).run((lat1, lon1, lat2, lon2), out, workers)


@shortcut(DIRECT, "ellipsoid", "unit")
def direct(
    lat: Values,
    lon: Values,
    azimuth: Values,
    distance: Values,
    ellipsoid: Ellipsoid | str = WGS84,
    *,
    unit: str = "deg",
    out: Out = None,
    workers: int = 1,
) -> Triple:
    """The latitude, longitude and heading after `distance` metres along a geodesic.

    It leaves (`lat`, `lon`) at `azimuth`, clockwise from north. Angles are in `unit`. A negative
    distance goes backwards. `ellipsoid` is an `Ellipsoid` or the name of one, with a flattening of
    at most 1/50. On the Earth the end is within 15 nm for up to half a circuit. A latitude beyond
    ±90°, or a distance of over a million radii, gives NaN and a `DomainWarning`.

    >>> [round(value, 8) for value in direct(40, 0, 30, 10_000_000)]
    [41.7933102, 137.84490004, 149.09016932]
    """
    return DIRECT.get(ellipsoid, unit).run((lat, lon, azimuth, distance), out, workers)
