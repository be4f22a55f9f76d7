"""The methods of a Geod. Each `self` is one of pyproj's, or of ours.

pyproj's `geometry_length` and `geometry_area_perimeter` call these for each line and ring.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..._core.conversion import Conversion
from ..._core.types import Array
from ..._ellipsoid import Ellipsoid
from ..._native.standin import geod_methods, solve_arrays
from ..._operations.geodesics.lines import DIRECT, DISTANCE, INVERSE
from ..._operations.geodesics.rings import measure_rings
from ..._proj.standin import gathered
from . import own
from .operands import Operand, has_at_least, operands_of, outputs_for

# pyproj measures a line or a ring with fewer vertices in the time that we take to prepare it.
FEWEST_VERTICES = 128
_SLAB = 1 << 20  # Python sees Ctrl-C between slabs


class _Solvers(NamedTuple):
    """The attribute `_geodcore` of a Geod. The conversions have pyproj's order, and degrees."""

    ellipsoid: Ellipsoid
    inverse: Conversion
    direct: Conversion


@lru_cache(maxsize=32)
def _solvers_for(a: float, f: float) -> _Solvers | None:
    """None for an ellipsoid that is prolate, or too flat for our series."""
    try:
        ellipsoid = Ellipsoid(a, f=f)
        inverse, direct = INVERSE.get(ellipsoid, "deg"), DIRECT.get(ellipsoid, "deg")
    except ValueError:
        return None
    return _Solvers(
        ellipsoid,
        _reordered(inverse, "lon1 lat1 lon2 lat2", "azimuth1 azimuth2 distance"),
        _reordered(direct, "lon lat azimuth distance", "lon2 lat2 azimuth2"),
    )


def _reordered(conversion: Conversion, inputs: str, outputs: str) -> Conversion:
    port = {port.name: port for port in (*conversion.inputs, *conversion.outputs)}
    ends = ([port[name] for name in names.split()] for names in (inputs, outputs))
    return Conversion(conversion.steps, *ends)


def new_inv_and_fwd() -> tuple[Any, Any]:
    """Those two methods. Each class has its own, since a pickle finds them by their names."""
    return geod_methods(_solvers_for, _solve)


def _solve(
    self: Any, is_inverse: bool, given: tuple[Any, ...], radians: bool, inplace: bool, back: bool
) -> Any:
    theirs = own.inv if is_inverse else own.fwd
    solvers = _solvers_for(self.a, self.f)
    operands = operands_of(given, inplace) if solvers else None
    if not (solvers and operands):
        return theirs(self, *given, radians, inplace, back)
    conversion = solvers.inverse if is_inverse else solvers.direct
    outputs = outputs_for(operands[:3])
    for start in range(0, len(outputs[0]), _SLAB):
        inputs = [operand.flat[start : start + _SLAB] for operand in operands]
        results = [output[start : start + _SLAB] for output in outputs]
        failed = solve_arrays(conversion, is_inverse, inputs, results, radians, back)
        if len(failed):
            mended = theirs(self, *gathered(inputs, failed), radians, False, back)
            for result, part in zip(results, mended, strict=True):
                result[failed] = part
    return tuple(o.finish(output) for o, output in zip(operands[:3], outputs, strict=True))


class _Vertices(NamedTuple):
    lat: Array  # in degrees
    lon: Array
    ellipsoid: Ellipsoid
    container: Operand  # the longitudes as they were given

    def lengths(self) -> Array:
        """Of the edges. One that fails is NaN."""
        lengths = np.empty(len(self.lat) - 1)
        operands = self.lat[:-1], self.lon[:-1], self.lat[1:], self.lon[1:], lengths
        DISTANCE.get(self.ellipsoid, "deg").run_range(operands, 0, len(lengths), False)
        return lengths


def _vertices(self: Any, lons: Any, lats: Any, radians: bool) -> _Vertices | None:
    """None for what is left to pyproj."""
    solvers = _solvers_for(self.a, self.f) if has_at_least(FEWEST_VERTICES, lons) else None
    operands = operands_of([lons, lats], False) if solvers else None
    if not (solvers and operands):
        return None
    with np.errstate(all="ignore"):
        lon, lat = (np.degrees(o.flat) if radians else o.flat for o in operands)
    return _Vertices(lat, lon, solvers.ellipsoid, operands[0])


def line_length(self: Any, lons: Any, lats: Any, radians: bool = False) -> Any:
    """As pyproj's: the length in metres of the geodesics from each point to the next.

    Examples:
        >>> from geodcore.compat.pyproj import Geod
        >>> geod = Geod(ellps="WGS84")
        >>> round(geod.line_length([0, 1, 1], [0, 0, 1]), 2)
        221893.88
    """
    vertices = _vertices(self, lons, lats, radians)
    length = float(vertices.lengths().sum()) if vertices else math.nan
    return own.line_length(self, lons, lats, radians) if math.isnan(length) else length


def line_lengths(self: Any, lons: Any, lats: Any, radians: bool = False) -> Any:
    """As pyproj's: the metres from each point to the next, in the kind of container of `lons`.

    Examples:
        >>> from geodcore.compat.pyproj import Geod
        >>> geod = Geod(ellps="WGS84")
        >>> [round(v, 2) for v in geod.line_lengths([0, 1, 1], [0, 0, 1])]
        [111319.49, 110574.39]
    """
    vertices = _vertices(self, lons, lats, radians)
    if not vertices:
        return own.line_lengths(self, lons, lats, radians)
    lengths = vertices.lengths()
    if len(failed := np.flatnonzero(np.isnan(lengths))):
        lon, lat = vertices.lon, vertices.lat
        lengths[failed] = own.inv(self, *gathered([lon, lat, lon[1:], lat[1:]], failed))[2]
    (output,) = outputs_for([vertices.container])
    output[:-1] = lengths
    return vertices.container.finish(output)[:-1]


def polygon_area_perimeter(self: Any, lons: Any, lats: Any, radians: bool = False) -> Any:
    """As pyproj's: the area in m², positive if the ring runs anticlockwise, and the perimeter.

    Examples:
        >>> from geodcore.compat.pyproj import Geod
        >>> geod = Geod(ellps="WGS84")
        >>> [round(v, -2) for v in geod.polygon_area_perimeter([0, 1, 1], [0, 0, 1])]
        [6154854800.0, 378800.0]
    """
    if vertices := _vertices(self, lons, lats, radians):
        lat, lon = (np.append(values, values[0]) for values in (vertices.lat, vertices.lon))
        rings = measure_rings(lat, lon, np.array([len(lat)]), vertices.ellipsoid)
        if not math.isnan(rings.area[0]):
            return float(rings.area[0]), float(rings.perimeter[0])
    return own.polygon_area_perimeter(self, lons, lats, radians)
