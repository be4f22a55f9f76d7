"""Web Mercator."""

from ..._core.chain import DIRECTION, Chain
from ..._core.steps import LAT, LON
from ..._ellipsoid import WGS84
from .projection import Projection


class WebMercator(Projection):
    """The projection of web maps (EPSG:3857): the sphere's Mercator formulas on WGS 84.

    It is not conformal, so it has no `factors`. A pole gives NaN and a DomainWarning.

    >>> round(WebMercator().forward(0, 180)[0], 3)
    20037508.343
    """

    def __init__(self) -> None:
        self._freeze({}, ellipsoid=WGS84)

    def _add_forward(self, chain: Chain, meridian: float) -> None:
        chain.need(LAT, DIRECTION)
        chain.need(LON, "deg", meridian)
        chain.add("web_mercator.forward", WGS84._shape, "a pole lies at infinity")

    def _add_inverse(self, chain: Chain, meridian: float) -> None:
        chain.add("web_mercator.inverse", WGS84._shape, "the easting is off the map")
        chain.holds(LAT, DIRECTION)
        chain.holds(LON, "deg", meridian, wrapped=False)
