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
    """The length of the shortest line between two points on the ellipsoid.

    On the Earth the result is within 15 nm for every pair of points.

    Args:
        lat1, lon1: The first point, as numbers or arrays that broadcast.
        lat2, lon2: The second point, in the same way.
        ellipsoid: An Ellipsoid, or the name of one. Its flattening must be at most 1/50.
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
        out: A float64 array to fill. It may be an input.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        The distance in metres.

    Warns:
        DomainWarning: Some points are infinite or have a latitude beyond ±90°, and give NaN.

    Examples:
        >>> import geodcore as gc
        >>> round(gc.geodesic.distance(0, 0, 90, 0), 3)  # from the equator to the pole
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
    """The shortest line between two points: its length, and its azimuth at each end.

    It is as accurate as `distance`.

    Args:
        lat1, lon1: The start, as numbers or arrays that broadcast.
        lat2, lon2: The end, in the same way.
        ellipsoid: An Ellipsoid, or the name of one. Its flattening must be at most 1/50.
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
        out: Three float64 arrays to fill. They may be the inputs.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        The distance in metres, the azimuth at the start, and the azimuth at the end. Azimuths run
        clockwise from north, and lie within half a turn of it. The second is the heading on
        arrival.

    Warns:
        DomainWarning: Some points are infinite or have a latitude beyond ±90°, and give NaN.

    Examples:
        >>> import geodcore as gc
        >>> [round(v, 3) for v in gc.geodesic.inverse(-30, 0, 29.9, 179.8)]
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
    """Follow a geodesic from a point for a given distance, and find where it ends.

    On the Earth the end is within 15 nm for up to half a circuit.

    Args:
        lat, lon: The start, as numbers or arrays that broadcast.
        azimuth: The heading at the start, clockwise from north.
        distance: How far to go, in metres. A negative distance goes backwards.
        ellipsoid: An Ellipsoid, or the name of one. Its flattening must be at most 1/50.
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
        out: Three float64 arrays to fill. They may be the inputs.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        The latitude and the longitude of the end, and the heading on arrival.

    Warns:
        DomainWarning: Some points are infinite, or have a latitude beyond ±90° or a distance of
            over a million radii, and give NaN.

    Examples:
        >>> import geodcore as gc
        >>> [round(v, 6) for v in gc.geodesic.direct(40, 0, 30, 10_000_000)]
        [41.79331, 137.8449, 149.090169]
    """
    return DIRECT.get(ellipsoid, unit).run((lat, lon, azimuth, distance), out, workers)
