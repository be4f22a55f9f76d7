"""Local frames: east-north-up, north-east-down, and azimuth-elevation-range."""

import copy
from typing import Any

import numpy as np

from ..._core import checks
from ..._core.arrays import common_shape, real_array
from ..._core.chain import MOST_TURNS
from ..._core.conversion import Conversion, Converting
from ..._core.quantities import plain_value
from ..._core.steps import HEIGHT, Port, lat_lon
from ..._core.types import Out, Triple, Values
from ..._core.units import angle_unit
from ..._ellipsoid import WGS84, Ellipsoid, as_ellipsoid
from .local_steps import AXES, MOVING, at_origin


class LocalFrame(Converting):
    """Axes at a point on or near the ellipsoid, with up along the ellipsoid's normal.

    Local lengths are metres. There are three kinds of axes:

    - "enu" is east, north and up.
    - "ned" is north, east and down.
    - "aer" is azimuth, elevation and range. The azimuth runs clockwise from north, in [0°, 360°).

    Args:
        lat, lon: The origin's latitude and longitude. For a moving platform, give arrays, which
            broadcast with the points.
        h: The origin's height above the ellipsoid, in metres. It may be an array too.
        ellipsoid: An Ellipsoid, or the name of one.
        axes: One of the three above.
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec". It holds
            for the origin and for all methods.

    Attributes:
        lat, lon, h: The origin, as floats or as copies of the arrays.
        ellipsoid: The Ellipsoid, also if it was given by name.
        axes, unit: As they were given.

    Raises:
        ValueError: A single origin is not finite or lies beyond a pole, or the origin's arrays do
            not broadcast.

    Examples:
        >>> import geodcore as gc
        >>> zermatt = gc.LocalFrame(46.017, 7.75, 1673, axes="aer")
        >>> [round(v, 2) for v in zermatt.from_geodetic(45.977, 7.658, 4531)]  # the Matterhorn
        [238.08, 18.74, 8876.84]
    """

    lat: Values
    lon: Values
    h: Values
    ellipsoid: Ellipsoid
    axes: str
    unit: str
    _moving: tuple[Values, ...]  # the origin, unless it is one point

    def __init__(
        self,
        lat: Values,
        lon: Values,
        h: Values = 0.0,
        ellipsoid: Ellipsoid | str = WGS84,
        *,
        axes: str = "enu",
        unit: str = "deg",
    ) -> None:
        angle = angle_unit(unit)
        ports = (*lat_lon(angle.name), HEIGHT)
        origin = {p.name: _kept(p, value) for p, value in zip(ports, (lat, lon, h), strict=True)}
        fixed = all(isinstance(value, float) for value in origin.values())
        if fixed:
            checks.within("lat", origin["lat"], angle.pole)
            checks.within("lon", origin["lon"], MOST_TURNS * angle.turn)
            checks.number("h", origin["h"])
        elif not any(hasattr(value, "dims") for value in origin.values()):
            common_shape(list(origin), list(origin.values()))
        arguments = origin | {
            "ellipsoid": as_ellipsoid(ellipsoid),
            "axes": checks.choice("axes", axes, AXES),
            "unit": angle.name,
        }
        self._freeze(arguments, _moving=() if fixed else tuple(origin.values()))

    def from_ecef(
        self, x: Values, y: Values, z: Values, *, out: Out = None, workers: int = 1
    ) -> Triple:
        """Convert ECEF points to local coordinates.

        Args:
            x, y, z: ECEF coordinates in metres, as numbers or arrays that broadcast.
            out: Three float64 arrays to fill. They may be the inputs.
            workers: The number of threads, or -1 for one on each core.

        Returns:
            The three local coordinates, in the order of `axes`.

        Warns:
            DomainWarning: Some points or their origins are infinite or out of range, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> zermatt = gc.LocalFrame(46.017, 7.75, 1673)
            >>> [round(v, 2) for v in zermatt.from_ecef(4403678.337, 592113.921, 4566729.360)]
            [-7134.63, -4445.09, 2852.47]
        """
        return self._run("ecef", False, (x, y, z), out, workers)

    def to_ecef(
        self, a: Values, b: Values, c: Values, *, out: Out = None, workers: int = 1
    ) -> Triple:
        """Convert local coordinates to ECEF points.

        Args:
            a, b, c: Local coordinates in the order of `axes`, as numbers or arrays that broadcast.
            out, workers: As in `from_ecef`.

        Returns:
            x, y and z in metres.

        Warns:
            DomainWarning: Some points or their origins are infinite or out of range, and give NaN.
                An elevation beyond ±90° and a negative range count as such.

        Examples:
            >>> import geodcore as gc
            >>> zermatt = gc.LocalFrame(46.017, 7.75, 1673)
            >>> [round(v, 2) for v in zermatt.to_ecef(-7134.629, -4445.092, 2852.469)]
            [4403678.34, 592113.92, 4566729.36]
        """
        return self._run("ecef", True, (a, b, c), out, workers)

    def from_geodetic(
        self, lat: Values, lon: Values, h: Values = 0.0, *, out: Out = None, workers: int = 1
    ) -> Triple:
        """Convert latitude, longitude and height to local coordinates.

        Args:
            lat, lon: Latitude and longitude, as numbers or arrays that broadcast.
            h: The height above the ellipsoid, in metres.
            out, workers: As in `from_ecef`.

        Returns:
            The three local coordinates, in the order of `axes`.

        Warns:
            DomainWarning: As in `from_ecef`. A latitude beyond ±90° is out of range.

        Examples:
            >>> import geodcore as gc
            >>> zermatt = gc.LocalFrame(46.017, 7.75, 1673)
            >>> [round(v, 4) for v in zermatt.from_geodetic(45.977, 7.658, 4531)]
            [-7134.6288, -4445.0917, 2852.4691]
        """
        return self._run("geodetic", False, (lat, lon, h), out, workers)

    def to_geodetic(
        self, a: Values, b: Values, c: Values, *, out: Out = None, workers: int = 1
    ) -> Triple:
        """Convert local coordinates to latitude, longitude and height.

        Args:
            a, b, c, out, workers: As in `to_ecef`.

        Returns:
            Latitude, longitude, and the height above the ellipsoid in metres.

        Warns:
            DomainWarning: As in `to_ecef`.

        Examples:
            >>> import geodcore as gc
            >>> zermatt = gc.LocalFrame(46.017, 7.75, 1673)
            >>> [round(v, 3) for v in zermatt.to_geodetic(-7134.6288, -4445.0917, 2852.4691)]
            [45.977, 7.658, 4531.0]
        """
        return self._run("geodetic", True, (a, b, c), out, workers)

    def vector_from_ecef(
        self, x: Values, y: Values, z: Values, *, out: Out = None, workers: int = 1
    ) -> Triple:
        """Rotate a vector, such as a velocity or a baseline, from ECEF axes into local axes.

        Args:
            x, y, z: The vector's components in any one unit, as numbers or arrays that broadcast.
            out, workers: As in `from_ecef`.

        Returns:
            The local components in the order of `axes`. Plain numbers keep their unit, whatever it
            is. A quantity with a unit of length gives metres.

        Warns:
            DomainWarning: As in `from_ecef`.

        Examples:
            >>> import geodcore as gc
            >>> [round(v, 6) for v in gc.LocalFrame(30, 0).vector_from_ecef(0, 1, 2)]
            [1.0, 1.732051, 1.0]
        """
        return self._run("vector", False, (x, y, z), out, workers)

    def vector_to_ecef(
        self, a: Values, b: Values, c: Values, *, out: Out = None, workers: int = 1
    ) -> Triple:
        """Rotate a vector from local axes into ECEF axes.

        Args:
            a, b, c: The local components in the order of `axes`, as numbers or arrays that
                broadcast.
            out, workers: As in `from_ecef`.

        Returns:
            The components along x, y and z, in the unit of the lengths that were given.

        Warns:
            DomainWarning: As in `to_ecef`.

        Examples:
            >>> import geodcore as gc
            >>> [round(v, 6) for v in gc.LocalFrame(30, 0).vector_to_ecef(1, 0, 2)]
            [1.732051, 1.0, 1.0]
        """
        return self._run("vector", True, (a, b, c), out, workers)

    @property
    def matrix(self) -> Any:
        """The rotation from ECEF to the local axes, as an array of shape (..., 3, 3).

        Each row is a local axis in ECEF. For "aer", the rows are east, north and up.

        Examples:
            >>> import geodcore as gc
            >>> east, north, up = gc.LocalFrame(30, 60).matrix
            >>> up.round(4).tolist()
            [0.433, 0.75, 0.5]
        """
        axes = "ned" if self.axes == "ned" else "enu"
        conversion = MOVING.get("vector", False, self.ellipsoid, axes, self.unit)
        origin = (self.lat, self.lon, self.h)
        columns = [np.stack(conversion.run((*axis, *origin), None, 1), -1) for axis in np.eye(3)]
        return np.stack(columns, -1)

    def _run(self, other: str, outward: bool, point: Triple, out: Out, workers: int) -> Triple:
        return self._conversions.get(other, outward).run(point + self._moving, out, workers)

    def _conversion(self, other: str, outward: bool) -> Conversion:
        settings = (self.ellipsoid, self.axes, self.unit)
        if self._moving:
            return MOVING.get(other, outward, *settings)
        return at_origin(other, outward, *settings, (self.lat, self.lon, self.h))

    def _identity(self) -> tuple[Any, ...]:
        # Adding 0.0 turns -0.0 into 0.0, whose bytes differ.
        origin = (np.asarray(value, np.float64) + 0.0 for value in (self.lat, self.lon, self.h))
        return (*((v.shape, v.tobytes()) for v in origin), self.ellipsoid, self.axes, self.unit)


def _kept(port: Port, value: Values) -> Values:
    """A float, or a copy that later changes to the caller's array cannot reach."""
    if type(value).__module__.partition(".")[0] in ("pandas", "xarray", "dask"):
        return value if hasattr(value, "dask") else copy.deepcopy(value)
    value = plain_value(port, value)
    array = real_array(port.name, value)
    if isinstance(value, np.ma.MaskedArray):
        return value.copy()
    if array.ndim == 0:
        return float(array)
    array = array.astype(np.float64)
    array.flags.writeable = False
    return array
