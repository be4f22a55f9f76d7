"""Spherical coordinates, and rotations of the frame."""

from ..._core import checks
from ..._core.chain import DIRECTION, SINCOS, Chain
from ..._core.conversion import Conversion
from ..._core.steps import EXTRA, LAT, LON, XYZ, H, Port, lat_lon
from ..._core.types import Out, Triple, Values
from ..._native import Memo

_RADIUS = Port("r", H)


def spherical_to_cartesian(
    lat: Values,
    lon: Values,
    r: Values = 1.0,
    *,
    unit: str = "deg",
    out: Out = None,
    workers: int = 1,
) -> Triple:
    """Convert spherical latitude, longitude and radius to x, y and z (IGN ALG0015).

    Args:
        lat, lon: Latitude and longitude, as numbers or arrays that broadcast.
        r: The distance from the centre.
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
        out: Three float64 arrays to fill. They may be the inputs.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        x, y and z, in the unit of `r`.

    Warns:
        DomainWarning: Some points are infinite, or have a latitude beyond ±90° or a negative
            radius, and give NaN.

    Examples:
        >>> import geodcore as gc
        >>> [round(v, 6) for v in gc.spherical_to_cartesian(30, 60, 2)]
        [0.866025, 1.5, 1.0]
    """
    return _TO_CARTESIAN.get(unit).run((lat, lon, r), out, workers)


def cartesian_to_spherical(
    x: Values, y: Values, z: Values, *, unit: str = "deg", out: Out = None, workers: int = 1
) -> Triple:
    """Convert x, y and z to spherical latitude, longitude and radius (IGN ALG0016).

    The longitude on the axis is 0, and so is the latitude at the origin.

    Args:
        x, y, z: Cartesian coordinates, as numbers or arrays that broadcast.
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
        out: Three float64 arrays to fill. They may be the inputs.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        Latitude, longitude, and the distance from the centre in the unit of x, y and z.

    Warns:
        DomainWarning: Some points are infinite, and give NaN.

    Examples:
        >>> import geodcore as gc
        >>> [round(v, 6) for v in gc.cartesian_to_spherical(0, 1, 1)]
        [45.0, 90.0, 1.414214]
    """
    return _TO_SPHERICAL.get(unit).run((x, y, z), out, workers)


def rotate_frame(
    x: Values,
    y: Values,
    z: Values,
    angle: Values,
    axis: str,
    *,
    unit: str = "deg",
    out: Out = None,
    workers: int = 1,
) -> Triple:
    """Find a fixed point's coordinates after the frame turns about an axis (IGN ALG0014).

    Args:
        x, y, z: Cartesian coordinates, as numbers or arrays that broadcast.
        angle: How far the frame turns, anticlockwise as seen from the tip of the axis. To turn the
            point instead, negate the angle.
        axis: "x", "y" or "z".
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
        out: Three float64 arrays to fill. They may be the inputs.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        x, y and z in the turned frame.

    Warns:
        DomainWarning: Some points are infinite, and give NaN.

    Examples:
        >>> import geodcore as gc
        >>> [round(v, 6) for v in gc.rotate_frame(1, 0, 5, 30, "z")]
        [0.866025, -0.5, 5.0]
    """
    return _ROTATION.get(axis, unit).run((x, y, z, angle), out, workers)


def add_to_cartesian(chain: Chain, radius: str) -> None:
    chain.need_position(SINCOS)
    chain.add("spherical.to_cartesian", {}, f"{radius} is negative")


def add_to_spherical(chain: Chain, unit: str) -> None:
    chain.add("spherical.from_cartesian", {})
    chain.holds(LAT, DIRECTION)
    chain.holds(LON, DIRECTION)
    chain.write_position(unit)


def _to_cartesian(unit: str) -> Conversion:
    chain = Chain()
    chain.read_position(unit)
    add_to_cartesian(chain, "r")
    return Conversion(chain.steps, (*lat_lon(unit), _RADIUS), XYZ)


def _to_spherical(unit: str) -> Conversion:
    chain = Chain()
    add_to_spherical(chain, unit)
    return Conversion(chain.steps, XYZ, (*lat_lon(unit), _RADIUS))


def _rotation(axis: str, unit: str) -> Conversion:
    # The kernel turns about column 2, so the coordinates take their columns in rotation.
    first = 2 - "xyz".index(checks.choice("axis", axis, ("x", "y", "z")))
    ports = [Port(name, (first + i) % 3) for i, name in enumerate("xyz")]
    chain = Chain()
    chain.read_angle(unit, EXTRA)
    chain.need(EXTRA, SINCOS)
    chain.add("spherical.rotate_frame", {})
    return Conversion(chain.steps, (*ports, Port("angle", EXTRA, unit)), ports)


_TO_CARTESIAN = Memo(_to_cartesian)
_TO_SPHERICAL = Memo(_to_spherical)
_ROTATION = Memo(_rotation)
