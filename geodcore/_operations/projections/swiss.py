"""The Swiss projection."""

from functools import cached_property
from typing import Any

from ..._core import checks
from ..._core.chain import DIRECTION, Chain
from ..._core.steps import LAT, LON
from ..._ellipsoid import Ellipsoid
from ..parameters import Parameters
from .gauss import gauss_sphere
from .origin import Origin, read_origin
from .projection import ConformalProjection, Projection
from .sheet import Sheet

_FALSE_ORIGINS = {"LV95": (2600000.0, 1200000.0), "LV03": (600000.0, 200000.0), "civil": (0.0, 0.0)}
# The old observatory of Bern: 46°57′08.66″ N, 7°26′22.50″ E.
_LAT0_ARCSEC = 169028.66
_LON0 = 26782.5 / 3600
_NOT_SWISS = "the point is too far from Switzerland for Dupraz's formulas"


class SwissProjection(ConformalProjection):
    """The oblique Mercator projection of the Swiss national survey.

    Its latitudes and longitudes are on Bessel 1841 (CH1903 or CH1903+), NOT on WGS 84. GPS
    coordinates given here land some 150 m off. For those, use `Transformer("WGS84", "LV95")`.

    Args:
        frame: It only sets the coordinates of Bern. They are (2,600,000, 1,200,000) in "LV95",
            (600,000, 200,000) in "LV03" and (0, 0) in "civil".
        method: "exact" is the rigorous double projection. "dupraz" uses three-term formulas, which
            are up to 11 m off in `forward` and 4.9″ off in `inverse`. Well outside Switzerland they
            give NaN and a DomainWarning. `factors` is rigorous with either method.

    Attributes:
        frame, method: As they were given.
        ellipsoid: Bessel 1841.

    Examples:
        >>> import geodcore as gc
        >>> [round(v, 2) for v in gc.SwissProjection("LV95").forward(47.05804350, 8.48641980)]
        [2679520.05, 1212273.44]
    """

    frame: str
    method: str

    def __init__(self, frame: str = "LV95", *, method: str = "exact") -> None:
        arguments = {
            "frame": checks.choice("frame", frame, _FALSE_ORIGINS),
            "method": checks.choice("method", method, ("exact", "dupraz")),
        }
        self._freeze(arguments, ellipsoid=Ellipsoid.from_name("Bessel 1841"))

    @cached_property
    def _constants(self) -> dict[str, Any]:
        """The structs of src/projections/swiss.pxd and src/projections/dupraz.pxd, in one."""
        bern = Origin(self.ellipsoid, _LAT0_ARCSEC / 3600, _LON0, 1.0, *_FALSE_ORIGINS[self.frame])
        return _Rigorous(bern)._constants | {"lat0": _LAT0_ARCSEC}

    def _add_forward(self, chain: Chain, meridian: float) -> None:
        if self.method == "dupraz":
            chain.need_position("deg", meridian + _LON0)
            chain.add("dupraz.forward", self._constants, _NOT_SWISS)
        else:
            self._add_rigorous(chain, meridian, "swiss.forward")

    def _add_inverse(self, chain: Chain, meridian: float) -> None:
        cause = f"(are these {self.frame} coordinates, easting first?)"
        if self.method == "dupraz":
            chain.add("dupraz.inverse", self._constants, f"{_NOT_SWISS} {cause}")
            chain.holds(LAT, "deg")
        else:
            chain.add("swiss.inverse", self._constants, f"the easting is off the map {cause}")
            self._add_from_conformal(chain)
        chain.holds(LON, "deg", meridian + _LON0)

    def _add_factors(self, chain: Chain) -> None:
        self._add_rigorous(chain, 0.0, "swiss.factors")

    def _add_rigorous(self, chain: Chain, meridian: float, kernel: str) -> None:
        self._add_to_conformal(chain)
        chain.need(LON, "deg", meridian + _LON0)
        chain.add(kernel, self._constants, _Rigorous._no_image)


class _Rigorous(Sheet):
    """The same projection about any origin."""

    _kernels = "swiss."
    _forms = DIRECTION, "deg"
    _no_image = "the projection is singular at this point"

    def _fields(self) -> dict[str, Any]:
        sphere = gauss_sphere(self.origin)
        b0 = {"sin": sphere.sin, "cos": sphere.cos}
        return {"alpha": sphere.alpha, "K": sphere.K, "R": sphere.radius, "b0": b0}

    def _add_to_latitude(self, chain: Chain) -> None:
        self._add_to_conformal(chain)

    def _add_from_latitude(self, chain: Chain) -> None:
        self._add_from_conformal(chain)


def from_proj(parameters: Parameters) -> Projection:
    return _Rigorous(read_origin(parameters))
