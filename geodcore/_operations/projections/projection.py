"""What all map projections share."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from ..._core.chain import DIRECTION, SINCOS, Chain
from ..._core.conversion import Conversion, Converting
from ..._core.errors import UnsupportedError
from ..._core.steps import EASTING_NORTHING, LAT, H, Port, lat_lon
from ..._core.types import Array, Out, Pair, Values
from ..._core.units import angle_unit
from ..._ellipsoid import Ellipsoid, as_ellipsoid

NODES = 0.5 + 0.5 * np.cos(np.pi * (np.arange(10) + 0.5) / 10)  # Chebyshev's, from 0 to 1
FLATTEST = 50  # under this inverse flattening, ten coefficients fall short of rounding error
Stretches = tuple[dict[str, Any], dict[str, Any]]  # to the conformal latitude, and from it


class Projection(Converting):
    ellipsoid: Ellipsoid

    def forward(
        self, lat: Values, lon: Values, *, unit: str = "deg", out: Out = None, workers: int = 1
    ) -> Pair:
        """Project latitude and longitude onto the map.

        Args:
            lat, lon: A position on this projection's ellipsoid, as numbers or arrays that
                broadcast.
            unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
            out: Two float64 arrays to fill. They may be the inputs.
            workers: The number of threads, or -1 for one on each core.

        Returns:
            Easting and northing, in metres.

        Warns:
            DomainWarning: Some points are infinite, beyond a pole or outside the projection's
                domain, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> utm32 = gc.TransverseMercator(lon0=9, scale=0.9996, false_easting=500_000)
            >>> [round(v, 2) for v in utm32.forward(47, 8)]
            [423974.69, 5205649.35]
        """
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
        """Convert a position on the map to latitude and longitude.

        Args:
            easting, northing: The position in metres, as numbers or arrays that broadcast.
            unit, out, workers: As in `forward`.

        Returns:
            Latitude and longitude on this projection's ellipsoid.

        Warns:
            DomainWarning: Some points are infinite or off the map, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> utm32 = gc.TransverseMercator(lon0=9, scale=0.9996, false_easting=500_000)
            >>> [round(v, 6) for v in utm32.inverse(423974.69, 5205649.35)]
            [47.0, 8.0]
        """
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

    def _stretches(self) -> Stretches:
        return _exact_stretches(self.ellipsoid.e)

    def _add_to_conformal(self, chain: Chain) -> None:
        chain.need(LAT, DIRECTION)
        chain.add("conformal.stretch_latitude", self._stretches()[0])
        chain.holds(LAT, DIRECTION)

    def _add_from_conformal(self, chain: Chain) -> None:
        chain.add("conformal.stretch_latitude", self._stretches()[1])
        chain.holds(LAT, DIRECTION)

    def _add_to_isometric(self, chain: Chain) -> None:
        """Leave the isometric latitude in its column, for the very next kernel."""
        chain.need(LAT, SINCOS)
        chain.add("conformal.to_psi", isometric_shortfall(self.ellipsoid))

    def _add_from_isometric(self, chain: Chain) -> None:
        chain.add("conformal.from_psi", self._stretches()[1])
        chain.holds(LAT, DIRECTION)


class ConformalProjection(Projection):
    def factors(
        self, lat: Values, lon: Values, *, unit: str = "deg", out: Out = None, workers: int = 1
    ) -> Pair:
        """How the projection turns and stretches the ellipsoid at a point.

        Args:
            lat, lon, unit, out, workers: As in `forward`.

        Returns:
            The meridian convergence and the point scale. The convergence is the bearing of grid
            north, clockwise from true north, in `unit`. The scale is a length on the map over the
            same length on the ellipsoid.

        Warns:
            DomainWarning: As in `forward`.

        Examples:
            >>> import geodcore as gc
            >>> utm32 = gc.TransverseMercator(lon0=9, scale=0.9996, false_easting=500_000)
            >>> [round(v, 6) for v in utm32.factors(47, 8)]
            [-0.731389, 0.999671]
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


def projectable(ellipsoid: object, flattest: int = FLATTEST) -> Ellipsoid:
    """The ellipsoid, if its inverse flattening is at least `flattest`."""
    ellipsoid = as_ellipsoid(ellipsoid)
    if ellipsoid.f > 1 / flattest:
        raise UnsupportedError(
            f"a projection needs a flattening of at most 1/{flattest}, not {ellipsoid.f!r}"
        )
    return ellipsoid


def isometric_latitude(lat: float, e: float) -> float:
    """For the constants of a projection. The latitude is in radians."""
    return math.asinh(math.tan(lat)) - e * math.atanh(e * math.sin(lat))


def isometric_rise(lat1: float, lat2: float, e: float) -> float:
    """ψ2 - ψ1 in half-angles, so that close latitudes lose no digits. They are in radians."""
    sin1, sin2, cos1, cos2 = math.sin(lat1), math.sin(lat2), math.cos(lat1), math.cos(lat2)
    rise = 2 * math.sin((lat2 - lat1) / 2) * math.cos((lat1 + lat2) / 2)  # sin2 - sin1
    return math.asinh(rise / (cos1 * cos2)) - e * math.atanh(e * rise / (1 - e * e * sin1 * sin2))


def parallel_radius(lat: float, ellipsoid: Ellipsoid) -> float:
    """The latitude is in degrees."""
    radius: float = ellipsoid.prime_vertical_radius(lat) * math.cos(math.radians(lat))
    return radius


def isometric_shortfall(ellipsoid: Ellipsoid) -> dict[str, Any]:
    """The Stretch struct for e atanh(e sin(lat)) / sin(lat)."""
    return {"c": [ellipsoid.e2**j / (2 * j - 1) for j in range(1, 11)]}


def fit(nodes: Array, values: Array) -> dict[str, Any]:
    """The Stretch struct of src/maths/conformal.pxd: the polynomial through ten points."""
    return {"c": np.linalg.solve(np.vander(nodes, increasing=True), values).tolist()}


def stretches(excess: Array) -> Stretches:
    """From tan(conformal) / tan(lat) - 1 at sin²(lat) = NODES. Neither way has to iterate."""
    rise2 = NODES * (1 + excess) ** 2
    return fit(NODES, excess), fit(rise2 / (rise2 + 1 - NODES), -excess / (1 + excess))


@lru_cache(maxsize=128)
def _exact_stretches(e: float) -> Stretches:
    sin = np.sqrt(NODES)
    eta = e * np.arctanh(e * sin)
    return stretches(2 * np.sinh(eta / 2) ** 2 - np.sinh(eta) / sin)
