"""Hotine's oblique Mercator projection: the Mercator projection of Gauss's sphere, tilted.

The central line is a great circle of that sphere. Its node is where it crosses the equator
northward, which EPSG calls the natural origin.
"""

import math
from typing import Any, NamedTuple

from ..parameters import Parameters
from .gauss import Sphere, gauss_sphere
from .origin import Origin, direction, is_pole, read_latitude, read_longitude, read_origin
from .projection import Projection, isometric_latitude, isometric_rise
from .sheet import ConformalSheet

_TOO_CLOSE = math.degrees(1e-7)  # latitudes that differ by no more count as equal
_ROUNDING = 1e-14  # how far a computed sine may exceed 1


class Line(NamedTuple):
    """The central line, by its node's longitude and the azimuth there."""

    lon: float
    sin: float
    cos: float


class ObliqueMercator(ConformalSheet):
    """Longitudes count from the node, about either pole."""

    _kernels = "oblique_mercator."
    _no_image = "a pole of the central line lies at infinity"

    line: Line
    bearing: float  # of the line on the map, in degrees from grid north
    start: float = 0.0  # the oblique longitude of the false origin, in radians
    left: float = 1.0  # -1 for a mirrored map

    def __init__(self, origin: Origin, line: Line, **more: float) -> None:
        super().__init__(origin._replace(lon0=line.lon), line=line, **more)

    def _fields(self) -> dict[str, Any]:
        sphere = gauss_sphere(self.origin)
        return {
            # A quarter turn from the node, the line's latitude is the azimuth's complement.
            "sphere": sphere.tilted(self.line.cos, self.line.sin, vertex=90.0),
            "radius": sphere.radius,
            "bearing": direction(self.bearing),
            "start": sphere.radius * self.start,
            "left": self.left,
        }


def from_proj(parameters: Parameters) -> Projection:
    """+alpha or +gamma, with +lonc, overrule the two points. +lon_0 has no effect."""
    origin = read_origin(parameters)
    parameters.ignore("lonc", "lon_1", "lon_2")
    if is_pole(origin.lat0):
        raise parameters.invalid("lat_0", "short of the pole")
    sphere = gauss_sphere(origin)
    from_node = any([parameters.flag("no_uoff"), parameters.flag("no_off")])
    if parameters.has("alpha") or parameters.has("gamma"):
        line, bearing, centre = _by_azimuth(parameters, sphere)
    else:
        line, bearing, centre = _by_two_points(parameters, sphere, origin.ellipsoid.e)
        from_node = False
    if parameters.flag("no_rot"):  # EPSG's u and v, as x and y
        return ObliqueMercator(origin, line, bearing=90.0, left=-1.0)
    return ObliqueMercator(origin, line, bearing=bearing, start=0.0 if from_node else centre)


def _by_azimuth(parameters: Parameters, sphere: Sphere) -> tuple[Line, float, float]:
    """The line, its bearing on the map, and the arc from its node to the centre.

    Arctangents stand for EPSG's arcsines, which lose half their digits at an azimuth of 90°.
    """
    if parameters.has("alpha"):
        bearing = parameters.angle("gamma", parameters.angle("alpha"))
        azimuth = direction(parameters.angle("alpha"))
        sin, cos = azimuth["sin"], abs(azimuth["cos"])  # PROJ takes the line northward
        node = sin * sphere.cos, math.hypot(cos, sin * sphere.sin)
    else:  # the bearing is then the azimuth at the node
        bearing = parameters.angle("gamma")
        azimuth = direction(bearing)
        node = azimuth["sin"], azimuth["cos"]
        sin, cos = _azimuth_at_centre(node[0], sphere, "+gamma")
    east = math.degrees(math.atan2(sphere.sin * sin, cos))
    lon = read_longitude(parameters, "lonc") - math.copysign(1, node[1]) * east / sphere.alpha
    return Line(lon, *node), bearing, math.atan2(sphere.sin, sphere.cos * cos)


def _by_two_points(parameters: Parameters, sphere: Sphere, e: float) -> tuple[Line, float, float]:
    """The same for a line through two points: Snyder's equations (9-16) to (9-25)."""
    lat1, lat2 = (read_latitude(parameters, key) for key in ("lat_1", "lat_2"))
    lon1, lon2 = (read_longitude(parameters, key) for key in ("lon_1", "lon_2"))
    if min(abs(lat1 - lat2), abs(lat1), 90 - abs(lat1), 90 - abs(lat2)) <= _TOO_CLOSE:
        raise ValueError(
            "+proj=omerc needs +alpha, +gamma, or two points at different latitudes, "
            f"off the poles and the first off the equator, not lat_1={lat1:g} and lat_2={lat2:g}"
        )
    psi1 = sphere.alpha * isometric_latitude(math.radians(lat1), e) + sphere.K
    rise = sphere.alpha * isometric_rise(math.radians(lat1), math.radians(lat2), e) / 2
    run = math.radians(sphere.alpha * math.remainder(lon2 - lon1, 360)) / 2
    east = math.atan(math.tanh(psi1 + rise) * math.tan(run) / math.tanh(rise)) - run
    node = math.atan2(math.sin(east) * math.copysign(1, psi1), abs(math.sinh(psi1)))
    sin, cos = _azimuth_at_centre(math.sin(node), sphere, "the two points")
    line = Line(lon1 - math.degrees(east) / sphere.alpha, math.sin(node), math.cos(node))
    return line, math.degrees(math.atan2(sin, cos)), math.atan2(sphere.sin, sphere.cos * cos)


def _azimuth_at_centre(at_node: float, sphere: Sphere, source: str) -> tuple[float, float]:
    """Its sine and cosine, from the sine of the azimuth at the node, by Clairaut's relation."""
    sin = at_node / sphere.cos
    if abs(sin) > 1 + _ROUNDING:
        raise ValueError(f"the central line given by {source} never reaches +lat_0")
    return sin, math.sqrt(max(0.0, (1 - sin) * (1 + sin)))
