"""Web Mercator."""

from ..._core.chain import Chain
from ..._ellipsoid import WGS84, Ellipsoid
from ..parameters import Parameters
from .mercator import Mercator
from .origin import Origin, read_origin
from .projection import Projection


class WebMercator(Projection):
    """The projection of web maps (EPSG:3857): the sphere's Mercator formulas on WGS 84.

    It is not conformal, so it has no `factors`. A pole gives NaN and a DomainWarning.

    Attributes:
        ellipsoid: WGS 84.

    Examples:
        >>> import geodcore as gc
        >>> easting, northing = gc.WebMercator().forward(0, 180)
        >>> round(easting, 3)
        20037508.343
    """

    _sphere: Mercator

    def __init__(self) -> None:
        self._freeze({}, ellipsoid=WGS84, _sphere=_on_sphere(Origin(WGS84)))

    def _add_forward(self, chain: Chain, meridian: float) -> None:
        self._sphere._add_forward(chain, meridian)

    def _add_inverse(self, chain: Chain, meridian: float) -> None:
        self._sphere._add_inverse(chain, meridian)


def from_proj(parameters: Parameters) -> Projection:
    return _on_sphere(read_origin(parameters))


def _on_sphere(origin: Origin) -> Mercator:
    """Neither the flattening nor the scale has any effect."""
    return Mercator(origin._replace(ellipsoid=Ellipsoid(origin.ellipsoid.a, f=0), scale=1.0))
