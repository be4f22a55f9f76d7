"""What all map projections share."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from ..._core.chain import DIRECTION, SINCOS, Chain
from ..._core.conversion import Conversion, Converting
from ..._core.steps import EASTING_NORTHING, LAT, H, Port, lat_lon
from ..._core.types import Out, Pair, Values
from ..._core.units import angle_unit
from ..._ellipsoid import Ellipsoid, as_ellipsoid


class Projection(Converting):
    ellipsoid: Ellipsoid

    def forward(
        self, lat: Values, lon: Values, *, unit: str = "deg", out: Out = None, workers: int = 1
    ) -> Pair:
        """Latitude and longitude on this projection's ellipsoid to easting and northing."""
        return self._conversions.get("forward", unit).run((lat, lon), out, workers)

    def inverse(
        self,
        easting: Values,
        northing: Values,
        *,
        unit: str = "deg",
        out: Out = None,
        workers: int = 1,
    ) -> Pair:
        """Easting and northing to latitude and longitude on this projection's ellipsoid."""
        return self._conversions.get("inverse", unit).run((easting, northing), out, workers)

    # A projection counts longitude from `meridian`, in degrees east of Greenwich.

    def _add_forward(self, chain: Chain, meridian: float) -> None:
        raise NotImplementedError

    def _add_inverse(self, chain: Chain, meridian: float) -> None:
        raise NotImplementedError

    def _conversion(self, kind: str, unit: str) -> Conversion:
        chain = Chain()
        if kind == "forward":
            chain.read_position(unit)
            self._add_forward(chain, 0.0)
            return Conversion(chain.steps, lat_lon(unit), EASTING_NORTHING)
        self._add_inverse(chain, 0.0)
        chain.write_position(unit)
        return Conversion(chain.steps, EASTING_NORTHING, lat_lon(unit))


class ConformalProjection(Projection):
    def factors(
        self, lat: Values, lon: Values, *, unit: str = "deg", out: Out = None, workers: int = 1
    ) -> Pair:
        """The meridian convergence and the point scale.

        The convergence is the bearing of grid north, clockwise from true north, in `unit`.
        """
        return self._conversions.get("factors", unit).run((lat, lon), out, workers)

    def _add_factors(self, chain: Chain) -> None:
        raise NotImplementedError

    def _conversion(self, kind: str, unit: str) -> Conversion:
        if kind != "factors":
            return super()._conversion(kind, unit)
        chain = Chain()
        chain.read_position(unit)
        chain.need(LAT, SINCOS)
        chain.add("shape.prime_vertical_radius", self.ellipsoid._shape)
        self._add_factors(chain)
        chain.holds(0, DIRECTION)
        chain.need(0, angle_unit(unit).name)
        outputs = Port("convergence", 0, unit), Port("scale", H, "")
        return Conversion(chain.steps, lat_lon(unit), outputs)

    def _add_to_conformal(self, chain: Chain) -> None:
        chain.need(LAT, DIRECTION)
        chain.add("conformal.stretch_latitude", _stretches(self.ellipsoid.e)[0])
        chain.holds(LAT, DIRECTION)

    def _add_from_conformal(self, chain: Chain) -> None:
        chain.add("conformal.stretch_latitude", _stretches(self.ellipsoid.e)[1])
        chain.holds(LAT, DIRECTION)


def projectable(ellipsoid: object) -> Ellipsoid:
    ellipsoid = as_ellipsoid(ellipsoid)
    if ellipsoid.f > 1 / 50:  # beyond this, ten coefficients fall short of rounding error
        raise ValueError(f"a projection needs a flattening of at most 1/50, not {ellipsoid.f!r}")
    return ellipsoid


def isometric_latitude(lat: float, e: float) -> float:
    """For the constants of a projection. The latitude is in radians."""
    return math.asinh(math.tan(lat)) - e * math.atanh(e * math.sin(lat))


@lru_cache(maxsize=128)
def _stretches(e: float) -> tuple[dict[str, Any], ...]:
    """The Stretch structs of src/maths/conformal.pxd: to the conformal latitude, and from it.

    Each interpolates at ten Chebyshev nodes, so neither direction has to iterate.
    """
    sin2 = 0.5 + 0.5 * np.cos(np.pi * (np.arange(10) + 0.5) / 10)
    sin = np.sqrt(sin2)
    eta = e * np.arctanh(e * sin)
    excess = 2 * np.sinh(eta / 2) ** 2 - np.sinh(eta) / sin  # tan(conformal) / tan(lat) - 1
    rise2 = sin2 * (1 + excess) ** 2
    return tuple(
        {"c": np.linalg.solve(np.vander(nodes, increasing=True), values).tolist()}
        for nodes, values in ((sin2, excess), (rise2 / (rise2 + 1 - sin2), -excess / (1 + excess)))
    )
