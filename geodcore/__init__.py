"""Fast, exact conversions of geodetic coordinates.

Order is always latitude, longitude, height; x, y, z; easting, northing. Lengths are metres.
`unit` is the unit of the angles going in and out. Every conversion takes scalars or arrays,
`out=` (a tuple of float64 arrays to fill) and `workers=` (threads; -1 for all cores).
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from ._core.errors import UnsupportedError
from ._core.frozen import publish as _publish
from ._core.warning import AccuracyWarning, AreaWarning, DomainWarning
from ._native import simd_level

__version__ = "0.3.0"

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

# Every other name is imported when it is first used, so that a program pays only for what it needs.
if TYPE_CHECKING:
    from . import angles, geodesic
    from ._ellipsoid import GRS80, WGS84, Ellipsoid
    from ._embedding import Operation, get_include
    from ._operations.ecef.geocentric import ecef_to_geodetic, geodetic_to_ecef, pavlov_height
    from ._operations.ecef.local import LocalFrame
    from ._operations.ecef.spherical import (
        cartesian_to_spherical,
        rotate_frame,
        spherical_to_cartesian,
    )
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
else:
    _MODULES = ("angles", "geodesic")
    _HOMES = {
        "._ellipsoid": ("GRS80", "WGS84", "Ellipsoid"),
        "._embedding": ("Operation", "get_include"),
        "._operations.ecef.geocentric": ("ecef_to_geodetic", "geodetic_to_ecef", "pavlov_height"),
        "._operations.ecef.local": ("LocalFrame",),
        "._operations.ecef.spherical": (
            "cartesian_to_spherical",
            "rotate_frame",
            "spherical_to_cartesian",
        ),
        "._operations.grids.geoid": ("Geoid",),
        "._operations.grids.shift": ("GridShift",),
        "._operations.projections.lambert": ("LambertConic",),
        "._operations.projections.mgrs": ("from_mgrs", "to_mgrs"),
        "._operations.projections.swiss": ("SwissProjection",),
        "._operations.projections.tmerc": ("TransverseMercator",),
        "._operations.projections.utm": ("from_utm", "to_utm"),
        "._operations.projections.web_mercator": ("WebMercator",),
        "._operations.shifts.fit": ("HelmertFit", "fit_helmert"),
        "._operations.shifts.helmert": ("Helmert",),
        "._proj.pipeline": ("Pipeline",),
        "._systems.datums": ("Datum",),
        "._systems.geometries": ("to_crs",),
        "._systems.system": ("CoordinateSystem",),
        "._systems.transformer": ("Transformer",),
    }

    def __getattr__(name):
        if name in _MODULES:
            return _import_module(f".{name}", __name__)
        for home, names in _HOMES.items():
            if name in names:
                item = globals()[name] = getattr(_import_module(home, __name__), name)
                _publish(globals())
                return item
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})


_publish(globals())
del TYPE_CHECKING
