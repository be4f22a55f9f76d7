"""`Proj.get_factors`, from the derivatives of our projections.

The formulas are those of Snyder, Map Projections: A Working Manual (1987), chapter 4, in forms
that keep their digits on a conformal map.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from ..._core.types import Array
from ..._ellipsoid import Ellipsoid
from ..._operations.parameters import Parameters
from ..._proj.lookup.library import is_planning
from ..._proj.lookup.like_pyproj import recipe_like_pyproj
from ..._proj.parsing import parse
from ..._proj.standin import LARGEST_LONGITUDE, gathered
from . import own
from .operands import has_at_least, operands_of, outputs_for

FEWEST_POINTS = 512  # pyproj is done with fewer in the time that we take to prepare
_SLAB = 1 << 12  # so that the many temporary arrays stay in the cache
_NEAREST_TO_A_POLE = 90 - math.degrees(1e-5)  # PROJ moves a point that is nearer

# PROJ measures these on the ellipsoid that was given. For others it puts in a sphere, or its own.
_PROJECTIONS = {
    *("aea", "cass", "cea", "eqearth", "etmerc", "geos", "laea", "lcc", "merc", "omerc", "ortho"),
    *("poly", "sinu", "somerc", "stere", "sterea", "tmerc", "ups", "utm", "webmerc"),
}
# PROJ takes the factors of the bare projection, without these.
_AROUND_IT = {
    *("axis", "datum", "geoidgrids", "nadgrids", "pm", "to_meter", "towgs84", "units"),
    *("vto_meter", "vunits"),
}


def get_factors(
    self: Any, longitude: Any, latitude: Any, radians: bool = False, errcheck: bool = False
) -> Any:
    """As pyproj's: twelve measures of the map's distortion, in containers like `longitude`.

    Examples:
        >>> from geodcore.compat.pyproj import Proj
        >>> round(Proj("EPSG:32632").get_factors(8, 47).meridional_scale, 6)
        0.999671
    """
    is_worthwhile = has_at_least(FEWEST_POINTS, longitude) and not is_planning()
    distortion = _distortion_of(self.definition) if is_worthwhile else None
    given = operands_of([longitude, latitude], False) if distortion else None
    if not (distortion and given):
        return own.get_factors(self, longitude, latitude, radians, errcheck)
    containers = operands_of([longitude] * len(own.Factors._fields), False) or []
    outputs = outputs_for(containers)
    for start in range(0, len(outputs[0]), _SLAB):
        lon, lat = (operand.flat[start : start + _SLAB] for operand in given)
        with np.errstate(all="ignore"):
            fields = distortion.at(*(np.degrees([lon, lat]) if radians else (lon, lat)))
        failed = np.flatnonzero(np.isnan(fields[0]))
        if len(failed):
            is_gap = np.isnan(lon[failed]) | np.isnan(lat[failed])
            gaps, others = failed[is_gap], failed[~is_gap]
            for field in fields:
                field[gaps] = math.inf
            if len(others):
                mended = own.get_factors(self, *gathered([lon, lat], others), radians, errcheck)
                for field, part in zip(fields, mended, strict=True):
                    field[others] = part
        for output, field in zip(outputs, fields, strict=True):
            output[start : start + _SLAB] = field
    return own.Factors(*(c.finish(output) for c, output in zip(containers, outputs, strict=True)))


class _Distortion:
    def __init__(self, text: str, ellipsoid: Ellipsoid) -> None:
        from ..._operations.derivatives.conversions import End, Jacobian

        projection = recipe_like_pyproj(text).conversion(False, 3)
        self._rows = Jacobian(projection, source=End("deg", ellipsoid)).rows[:2]
        self._e2 = ellipsoid.e2

    def at(self, lon: Array, lat: Array) -> Any:
        """The `Factors` of flat arrays in degrees. The first is NaN where pyproj must give them."""
        # Metres on the map, for a metre east and for a metre north.
        x_east, x_north, y_east, y_north, spare = np.empty((5, len(lon)))
        for row, results in zip(self._rows, [(x_east, x_north), (y_east, y_north)], strict=True):
            row.run_range((lon, lat, np.zeros(()), *results, spare), 0, len(lon), False)

        areal = x_east * y_north - x_north * y_east
        skew = x_east * x_north + y_east * y_north
        # The sum and the difference of the semi-axes of Tissot's ellipse.
        total = _length(x_east + y_north, y_east - x_north)
        difference = _length(x_east - y_north, y_east + x_north)
        # The radii of the parallel and of the meridian's curvature, in semi-major axes.
        cosine = np.cos(np.radians(lat))
        w2 = 1 - self._e2 + self._e2 * cosine**2
        parallel, meridian = cosine / np.sqrt(w2), (1 - self._e2) / (w2 * np.sqrt(w2))

        is_plain = (abs(lat) <= _NEAREST_TO_A_POLE) & (abs(lon) <= math.degrees(LARGEST_LONGITUDE))
        return own.Factors(
            meridional_scale=np.where(is_plain & (areal > 0), _length(x_north, y_north), np.nan),
            parallel_scale=_length(x_east, y_east),
            areal_scale=areal,
            angular_distortion=np.degrees(2 * np.arcsin(difference / total)),
            meridian_parallel_angle=90 - np.degrees(np.arctan(abs(skew) / areal)),
            meridian_convergence=-np.degrees(np.arctan2(x_north, y_north)),
            tissot_semimajor=(total + difference) / 2,
            tissot_semiminor=(total - difference) / 2,
            dx_dlam=x_east * parallel,
            dx_dphi=x_north * meridian,
            dy_dlam=y_east * parallel,
            dy_dphi=y_north * meridian,
        )


def _length(a: Array, b: Array) -> Any:
    return np.sqrt(a * a + b * b)  # several times as fast as np.hypot


@lru_cache(maxsize=32)
def _distortion_of(definition: str) -> _Distortion | None:
    """None unless we know all of what PROJ gives."""
    try:
        (clause, *others), _ = parse(definition)
        if others or clause.inverted or clause.name not in _PROJECTIONS or "geoc" in clause.values:
            return None
        values = {key: value for key, value in clause.values.items() if key not in _AROUND_IT}
        words = (f"{key}={value}" if value else key for key, value in values.items())
        text = " ".join([f"proj={clause.name}", *words])
        return _Distortion(text, Parameters(clause.name, values).ellipsoid())
    except ValueError:
        return None
