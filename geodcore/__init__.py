"""Fast, exact conversions of geodetic coordinates.

Order is always latitude, longitude, height; x, y, z; easting, northing. Lengths are metres.
`unit` is the unit of the angles going in and out. Every conversion takes scalars or arrays,
`out=` (a tuple of float64 arrays to fill) and `workers=` (threads; -1 for all cores).
"""

from . import angles, geodesic
from ._core.errors import UnsupportedError
from ._core.frozen import publish as _publish
from ._core.warning import AccuracyWarning, AreaWarning, DomainWarning
from ._ellipsoid import GRS80, WGS84, Ellipsoid
from ._embedding import Operation, get_include
from ._native import simd_level
from ._operations.ecef.geocentric import ecef_to_geodetic, geodetic_to_ecef, pavlov_height
from ._operations.ecef.local import LocalFrame
from ._operations.ecef.spherical import cartesian_to_spherical, rotate_frame, spherical_to_cartesian
from ._operations.grids.geoid import Geoid
from ._operations.grids.shift import GridShift
from ._operations.projections.lambert import LambertConic
from ._operations.projections.mgrs import from_mgrs, to_mgrs
from ._operations.projections.swiss import SwissProjection
from ._operations.projections.tmerc import TransverseMercator
from ._operations.projections.utm import from_utm, to_utm
from ._operations.projections.web_mercator import WebMercator
from ._operations.shifts.fit import HelmertFit, fit_helmert
from ._operations.shifts.helmert import Helmert
from ._proj.pipeline import Pipeline
from ._systems.datums import Datum
from ._systems.geometries import to_crs
from ._systems.system import CoordinateSystem
from ._systems.transformer import Transformer

__version__ = "0.2.0"

__all__ = [
    "GRS80",
    "WGS84",
    "AccuracyWarning",
    "AreaWarning",
    "CoordinateSystem",
    "Datum",
    "DomainWarning",
    "Ellipsoid",
    "Geoid",
    "GridShift",
    "Helmert",
    "HelmertFit",
    "LambertConic",
    "LocalFrame",
    "Operation",
    "Pipeline",
    "SwissProjection",
    "Transformer",
    "TransverseMercator",
    "UnsupportedError",
    "WebMercator",
    "angles",
    "cartesian_to_spherical",
    "ecef_to_geodetic",
    "fit_helmert",
    "from_mgrs",
    "from_utm",
    "geodesic",
    "geodetic_to_ecef",
    "get_include",
    "pavlov_height",
    "rotate_frame",
    "simd_level",
    "spherical_to_cartesian",
    "to_crs",
    "to_mgrs",
    "to_utm",
]
_publish(globals())
