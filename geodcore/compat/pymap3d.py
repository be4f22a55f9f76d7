"""pymap3d 3.2's conversions among geodetic, ECEF, ENU, NED and AER, on geodcore's kernels.

    from geodcore.compat import pymap3d as pm

The names and signatures are pymap3d's; the rules for input are geodcore's. docs/local-frames.md
lists the differences.
"""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, ClassVar

from .. import _ellipsoid
from .._core import checks
from .._core.types import Triple
from .._native import Memo
from .._operations.ecef import geocentric, local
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
_BETWEEN_AXES = Memo(partial(local.between_axes, snap=_SNAP))
_AT_ORIGIN = Memo(partial(local.at_origin, snap=_SNAP))


class _UnknownModel(KeyError, ValueError):
    """pymap3d raises the one, and geodcore the other."""

    __str__ = ValueError.__str__  # KeyError would put the message in quotes


@dataclass
class Ellipsoid:
    """An ellipsoid by its two radii in metres, or by `from_name`."""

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
        """One of `models`, such as "wgs84" or "grs80"."""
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
    if source in local.AXES and target in local.AXES:
        conversion = _BETWEEN_AXES.get(source, target, _unit(deg))
    elif source in local.AXES:
        conversion = _AT_ORIGIN.get(target, True, _shape(ell), source, _unit(deg))
    else:
        conversion = _AT_ORIGIN.get(source, False, _shape(ell), target, _unit(deg))
    return conversion.run(values, None, 1)


def geodetic2ecef(lat: Any, lon: Any, alt: Any, ell: _Ell = None, deg: bool = True) -> Triple:
    """Geodetic to ECEF."""
    return geocentric.geodetic_to_ecef(lat, lon, alt, _shape(ell), unit=_unit(deg))


def ecef2geodetic(x: Any, y: Any, z: Any, ell: _Ell = None, deg: bool = True) -> Triple:
    """ECEF to geodetic."""
    return geocentric.ecef_to_geodetic(x, y, z, _shape(ell), unit=_unit(deg))


def geodetic2enu(
    lat: Any, lon: Any, h: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Geodetic to ENU."""
    return _convert("geodetic", "enu", ell, deg, lat, lon, h, lat0, lon0, h0)


def geodetic2ned(
    lat: Any, lon: Any, h: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Geodetic to NED."""
    return _convert("geodetic", "ned", ell, deg, lat, lon, h, lat0, lon0, h0)


def geodetic2aer(
    lat: Any, lon: Any, h: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """Geodetic to AER."""
    return _convert("geodetic", "aer", ell, deg, lat, lon, h, lat0, lon0, h0)


def enu2geodetic(
    e: Any, n: Any, u: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """ENU to geodetic."""
    return _convert("enu", "geodetic", ell, deg, e, n, u, lat0, lon0, h0)


def ned2geodetic(
    n: Any, e: Any, d: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """NED to geodetic."""
    return _convert("ned", "geodetic", ell, deg, n, e, d, lat0, lon0, h0)


def aer2geodetic(
    az: Any, el: Any, srange: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """AER to geodetic."""
    return _convert("aer", "geodetic", ell, deg, az, el, srange, lat0, lon0, h0)


def ecef2enu(
    x: Any, y: Any, z: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """ECEF to ENU."""
    return _convert("ecef", "enu", ell, deg, x, y, z, lat0, lon0, h0)


def ecef2ned(
    x: Any, y: Any, z: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """ECEF to NED."""
    return _convert("ecef", "ned", ell, deg, x, y, z, lat0, lon0, h0)


def ecef2aer(
    x: Any, y: Any, z: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """ECEF to AER."""
    return _convert("ecef", "aer", ell, deg, x, y, z, lat0, lon0, h0)


def enu2ecef(
    e1: Any, n1: Any, u1: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """ENU to ECEF."""
    return _convert("enu", "ecef", ell, deg, e1, n1, u1, lat0, lon0, h0)


def ned2ecef(
    n: Any, e: Any, d: Any, lat0: Any, lon0: Any, h0: Any, ell: _Ell = None, deg: bool = True
) -> Triple:
    """NED to ECEF."""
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
    """AER to ECEF."""
    return _convert("aer", "ecef", ell, deg, az, el, srange, lat0, lon0, alt0)


def enu2aer(e: Any, n: Any, u: Any, deg: bool = True) -> Triple:
    """ENU to AER."""
    return _convert("enu", "aer", None, deg, e, n, u)


def aer2enu(az: Any, el: Any, srange: Any, deg: bool = True) -> Triple:
    """AER to ENU."""
    return _convert("aer", "enu", None, deg, az, el, srange)


def ned2aer(n: Any, e: Any, d: Any, deg: bool = True) -> Triple:
    """NED to AER."""
    return _convert("ned", "aer", None, deg, n, e, d)


def aer2ned(az: Any, elev: Any, slantRange: Any, deg: bool = True) -> Triple:
    """AER to NED."""
    return _convert("aer", "ned", None, deg, az, elev, slantRange)


def ecef2enuv(u: Any, v: Any, w: Any, lat0: Any, lon0: Any, deg: bool = True) -> Triple:
    """A vector from ECEF axes to ENU axes."""
    return _convert("vector", "enu", None, deg, u, v, w, lat0, lon0, 0.0)


def ecef2nedv(x: Any, y: Any, z: Any, lat0: Any, lon0: Any, deg: bool = True) -> Triple:
    """A vector from ECEF axes to NED axes."""
    return _convert("vector", "ned", None, deg, x, y, z, lat0, lon0, 0.0)


def enu2ecefv(e: Any, n: Any, u: Any, lat0: Any, lon0: Any, deg: bool = True) -> Triple:
    """A vector from ENU axes to ECEF axes."""
    return _convert("enu", "vector", None, deg, e, n, u, lat0, lon0, 0.0)


def uvw2enu(u: Any, v: Any, w: Any, lat0: Any, lon0: Any, deg: bool = True) -> Triple:
    """A vector from ECEF axes to ENU axes."""
    return _convert("vector", "enu", None, deg, u, v, w, lat0, lon0, 0.0)


def enu2uvw(east: Any, north: Any, up: Any, lat0: Any, lon0: Any, deg: bool = True) -> Triple:
    """A vector from ENU axes to ECEF axes."""
    return _convert("enu", "vector", None, deg, east, north, up, lat0, lon0, 0.0)
