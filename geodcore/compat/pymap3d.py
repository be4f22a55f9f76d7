"""pymap3d 3.2's conversions among geodetic, ECEF, ENU, NED and AER, on geodcore's kernels.

    from geodcore.compat import pymap3d as pm

The names and signatures are pymap3d's; the rules for input are geodcore's. docs/local-frames.md
lists the differences.

Lengths are metres. Angles are degrees, or radians with `deg=False`. `ell` is an Ellipsoid, and
WGS 84 by default. Points that cannot be converted give NaN and a DomainWarning.
"""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, ClassVar

from .. import _ellipsoid
from .._core import checks
from .._core.types import Triple
from .._native import Memo
from .._operations.ecef import geocentric, local_steps
from ._pymap3d_models import MODELS

__all__ = [
    "Ellipsoid",
    "aer2ecef",
    "aer2enu",
    "aer2geodetic",
    "aer2ned",
    "ecef2aer",
    "ecef2enu",
    "ecef2enuv",
    "ecef2geodetic",
    "ecef2ned",
    "ecef2nedv",
    "enu2aer",
    "enu2ecef",
    "enu2ecefv",
    "enu2geodetic",
    "enu2uvw",
    "geodetic2aer",
    "geodetic2ecef",
    "geodetic2enu",
    "geodetic2ned",
    "ned2aer",
    "ned2ecef",
    "ned2geodetic",
    "uvw2enu",
]

# Metres. To pymap3d, a smaller component has no direction: so rounding errors give no azimuth.
_SNAP = 1e-3
_BETWEEN_AXES = Memo(partial(local_steps.between_axes, snap=_SNAP))
_AT_ORIGIN = Memo(partial(local_steps.at_origin, snap=_SNAP))


class _UnknownModel(KeyError, ValueError):
    """pymap3d raises the one, and geodcore the other."""

    __str__ = ValueError.__str__  # KeyError would put the message in quotes


@dataclass
class Ellipsoid:
    """An ellipsoid by its two radii in metres, or by `from_name`.

    Attributes:
        semimajor_axis, semiminor_axis: The radii. Conversions use only these.
        flattening, thirdflattening, eccentricity: They follow from the radii, unless they are
            given.
        name, model: The ellipsoid's full name, and its key in `models`.
        models: The name and the radii of each ellipsoid that `from_name` knows.

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> round(1 / pm.Ellipsoid(6378137, 6356752.314245).flattening, 4)
        298.2572
    """

    model: str
    name: str
    semimajor_axis: float
    semiminor_axis: float
    flattening: float
    thirdflattening: float
    eccentricity: float
    models: ClassVar[dict[str, dict[str, Any]]] = {
        model: {"name": name, "a": a, "b": b} for model, (name, a, b) in MODELS.items()
    }

    def __init__(
        self,
        semimajor_axis: float,
        semiminor_axis: float,
        name: str = "",
        model: str = "",
        flattening: float | None = None,
        thirdflattening: float | None = None,
        eccentricity: float | None = None,
    ) -> None:
        own = _own(semimajor_axis, semiminor_axis)
        self.model, self.name = model, name
        self.semimajor_axis, self.semiminor_axis = semimajor_axis, semiminor_axis
        self.flattening = own.f if flattening is None else flattening
        self.thirdflattening = own.f / (2 - own.f) if thirdflattening is None else thirdflattening
        self.eccentricity = own.e if eccentricity is None else eccentricity

    @classmethod
    def from_name(cls, name: str) -> "Ellipsoid":
        """Look up one of `models`, such as "wgs84" or "grs80".

        Examples:
            >>> from geodcore.compat import pymap3d as pm
            >>> pm.Ellipsoid.from_name("grs80").semimajor_axis
            6378137.0
        """
        try:
            found = cls.models[checks.choice("name", name, cls.models)]
        except ValueError as error:
            raise _UnknownModel(*error.args) from None
        return cls(found["a"], found["b"], name=found["name"], model=name)


_Ell = Ellipsoid | None


@lru_cache(maxsize=128)
def _own(a: float, b: float) -> _ellipsoid.Ellipsoid:
    return _ellipsoid.Ellipsoid(a, b=b)


def _shape(ell: Any) -> _ellipsoid.Ellipsoid:
    if hasattr(ell, "semimajor_axis"):  # pymap3d's own class works too
        return _own(ell.semimajor_axis, ell.semiminor_axis)
    return _ellipsoid.WGS84 if ell is None else _ellipsoid.as_ellipsoid(ell)


def _unit(deg: bool) -> str:
    return "deg" if deg else "rad"


def _convert(source: str, target: str, ell: _Ell, deg: bool, *values: Any) -> Triple:
    """The values are a point, and then the origin unless both frames are local."""
    if source in local_steps.AXES and target in local_steps.AXES:
        conversion = _BETWEEN_AXES.get(source, target, _unit(deg))
    elif source in local_steps.AXES:
        conversion = _AT_ORIGIN.get(target, True, _shape(ell), source, _unit(deg))
    else:
        conversion = _AT_ORIGIN.get(source, False, _shape(ell), target, _unit(deg))
    return conversion.run(values, None, 1)


def geodetic2ecef(lat: Any, lon: Any, alt: Any, ell: _Ell = None, deg: bool = True) -> Triple:
    """Convert latitude, longitude and height to ECEF x, y and z.

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.geodetic2ecef(42.003, -81.998, 1140)]
        [660905.54, -4701396.53, 4246614.31]
    """
    return geocentric.geodetic_to_ecef(lat, lon, alt, _shape(ell), unit=_unit(deg))


def ecef2geodetic(x: Any, y: Any, z: Any, ell: _Ell = None, deg: bool = True) -> Triple:
    """Convert ECEF x, y and z to latitude, longitude and height.

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 4) for v in pm.ecef2geodetic(660930, -4701424, 4246580)]
        [42.0026, -81.9978, 1139.7824]
    """
    return geocentric.ecef_to_geodetic(x, y, z, _shape(ell), unit=_unit(deg))


def geodetic2enu(
    lat: Any, lon: Any, h: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Convert latitude, longitude and height to east, north and up.

    The local origin is (`lat0`, `lon0`, `h0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.geodetic2enu(42.003, -81.998, 1140, 42, -82, 200)]
        [165.72, 333.28, 939.99]
    """
    return _convert("geodetic", "enu", ell, deg, lat, lon, h, lat0, lon0, h0)


def geodetic2ned(
    lat: Any, lon: Any, h: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Convert latitude, longitude and height to north, east and down.

    The local origin is (`lat0`, `lon0`, `h0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.geodetic2ned(42.003, -81.998, 1140, 42, -82, 200)]
        [333.28, 165.72, -939.99]
    """
    return _convert("geodetic", "ned", ell, deg, lat, lon, h, lat0, lon0, h0)


def geodetic2aer(
    lat: Any, lon: Any, h: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Convert latitude, longitude and height to azimuth, elevation and range.

    The local origin is (`lat0`, `lon0`, `h0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.geodetic2aer(42.003, -81.998, 1140, 42, -82, 200)]
        [26.44, 68.4, 1011.0]
    """
    return _convert("geodetic", "aer", ell, deg, lat, lon, h, lat0, lon0, h0)


def enu2geodetic(
    e: Any, n: Any, u: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Convert east, north and up to latitude, longitude and height.

    The local origin is (`lat0`, `lon0`, `h0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 4) for v in pm.enu2geodetic(186, 287, 940, 42, -82, 200)]
        [42.0026, -81.9978, 1140.0092]
    """
    return _convert("enu", "geodetic", ell, deg, e, n, u, lat0, lon0, h0)


def ned2geodetic(
    n: Any, e: Any, d: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Convert north, east and down to latitude, longitude and height.

    The local origin is (`lat0`, `lon0`, `h0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 4) for v in pm.ned2geodetic(287, 186, -940, 42, -82, 200)]
        [42.0026, -81.9978, 1140.0092]
    """
    return _convert("ned", "geodetic", ell, deg, n, e, d, lat0, lon0, h0)


def aer2geodetic(
    az: Any, el: Any, srange: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Convert azimuth, elevation and range to latitude, longitude and height.

    The local origin is (`lat0`, `lon0`, `h0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 4) for v in pm.aer2geodetic(33, 70, 1000, 42, -82, 200)]
        [42.0026, -81.9978, 1139.7018]
    """
    return _convert("aer", "geodetic", ell, deg, az, el, srange, lat0, lon0, h0)


def ecef2enu(
    x: Any, y: Any, z: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Convert ECEF x, y and z to east, north and up.

    The local origin is (`lat0`, `lon0`, `h0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.ecef2enu(660930, -4701424, 4246580, 42, -82, 200)]
        [186.12, 287.3, 939.77]
    """
    return _convert("ecef", "enu", ell, deg, x, y, z, lat0, lon0, h0)


def ecef2ned(
    x: Any, y: Any, z: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Convert ECEF x, y and z to north, east and down.

    The local origin is (`lat0`, `lon0`, `h0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.ecef2ned(660930, -4701424, 4246580, 42, -82, 200)]
        [287.3, 186.12, -939.77]
    """
    return _convert("ecef", "ned", ell, deg, x, y, z, lat0, lon0, h0)


def ecef2aer(
    x: Any, y: Any, z: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Convert ECEF x, y and z to azimuth, elevation and range.

    The local origin is (`lat0`, `lon0`, `h0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.ecef2aer(660930, -4701424, 4246580, 42, -82, 200)]
        [32.94, 69.99, 1000.18]
    """
    return _convert("ecef", "aer", ell, deg, x, y, z, lat0, lon0, h0)


def enu2ecef(
    e1: Any, n1: Any, u1: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Convert east, north and up to ECEF x, y and z.

    The local origin is (`lat0`, `lon0`, `h0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.enu2ecef(186, 287, 940, 42, -82, 200)]
        [660929.94, -4701424.38, 4246579.93]
    """
    return _convert("enu", "ecef", ell, deg, e1, n1, u1, lat0, lon0, h0)


def ned2ecef(
    n: Any, e: Any, d: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Convert north, east and down to ECEF x, y and z.

    The local origin is (`lat0`, `lon0`, `h0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.ned2ecef(287, 186, -940, 42, -82, 200)]
        [660929.94, -4701424.38, 4246579.93]
    """
    return _convert("ned", "ecef", ell, deg, n, e, d, lat0, lon0, h0)


def aer2ecef(
    az: Any,
    el: Any,
    srange: Any,
    lat0: Any,
    lon0: Any,
    alt0: Any,
    ell: _Ell = None,
    deg: bool = True,
) -> Triple:
    """Convert azimuth, elevation and range to ECEF x, y and z.

    The local origin is (`lat0`, `lon0`, `alt0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.aer2ecef(33, 70, 1000, 42, -82, 200)]
        [660930.19, -4701424.22, 4246579.6]
    """
    return _convert("aer", "ecef", ell, deg, az, el, srange, lat0, lon0, alt0)


def enu2aer(e: Any, n: Any, u: Any, deg: bool = True) -> Triple:
    """Convert east, north and up to azimuth, elevation and range.

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.enu2aer(186, 287, 940)]
        [32.95, 70.01, 1000.28]
    """
    return _convert("enu", "aer", None, deg, e, n, u)


def aer2enu(az: Any, el: Any, srange: Any, deg: bool = True) -> Triple:
    """Convert azimuth, elevation and range to east, north and up.

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.aer2enu(33, 70, 1000)]
        [186.28, 286.84, 939.69]
    """
    return _convert("aer", "enu", None, deg, az, el, srange)


def ned2aer(n: Any, e: Any, d: Any, deg: bool = True) -> Triple:
    """Convert north, east and down to azimuth, elevation and range.

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.ned2aer(287, 186, -940)]
        [32.95, 70.01, 1000.28]
    """
    return _convert("ned", "aer", None, deg, n, e, d)


def aer2ned(az: Any, elev: Any, slantRange: Any, deg: bool = True) -> Triple:
    """Convert azimuth, elevation and range to north, east and down.

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 2) for v in pm.aer2ned(33, 70, 1000)]
        [286.84, 186.28, -939.69]
    """
    return _convert("aer", "ned", None, deg, az, elev, slantRange)


def ecef2enuv(u: Any, v: Any, w: Any, lat0: Any, lon0: Any, deg: bool = True) -> Triple:
    """Rotate a vector from ECEF axes into east, north and up, at (`lat0`, `lon0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 3) for v in pm.ecef2enuv(5, 3, 2, 42, -82)]
        [5.369, 3.009, -0.352]
    """
    return _convert("vector", "enu", None, deg, u, v, w, lat0, lon0, 0.0)


def ecef2nedv(x: Any, y: Any, z: Any, lat0: Any, lon0: Any, deg: bool = True) -> Triple:
    """Rotate a vector from ECEF axes into north, east and down, at (`lat0`, `lon0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 3) for v in pm.ecef2nedv(5, 3, 2, 42, -82)]
        [3.009, 5.369, 0.352]
    """
    return _convert("vector", "ned", None, deg, x, y, z, lat0, lon0, 0.0)


def enu2ecefv(e: Any, n: Any, u: Any, lat0: Any, lon0: Any, deg: bool = True) -> Triple:
    """Rotate a vector from east, north and up into ECEF axes, at (`lat0`, `lon0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 3) for v in pm.enu2ecefv(5, 3, 2, 42, -82)]
        [4.879, 1.212, 3.568]
    """
    return _convert("enu", "vector", None, deg, e, n, u, lat0, lon0, 0.0)


def uvw2enu(u: Any, v: Any, w: Any, lat0: Any, lon0: Any, deg: bool = True) -> Triple:
    """Rotate a vector from ECEF axes into east, north and up, at (`lat0`, `lon0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 3) for v in pm.uvw2enu(5, 3, 2, 42, -82)]
        [5.369, 3.009, -0.352]
    """
    return _convert("vector", "enu", None, deg, u, v, w, lat0, lon0, 0.0)


def enu2uvw(east: Any, north: Any, up: Any, lat0: Any, lon0: Any, deg: bool = True) -> Triple:
    """Rotate a vector from east, north and up into ECEF axes, at (`lat0`, `lon0`).

    Examples:
        >>> from geodcore.compat import pymap3d as pm
        >>> [round(v, 3) for v in pm.enu2uvw(5, 3, 2, 42, -82)]
        [4.879, 1.212, 3.568]
    """
    return _convert("enu", "vector", None, deg, east, north, up, lat0, lon0, 0.0)
