"""A coordinate system: a datum, and a way of writing positions in it."""

from collections.abc import Iterable
from typing import Any

from .._core import checks
from .._core.chain import Chain
from .._core.frozen import Frozen
from .._core.steps import EASTING_NORTHING, HEIGHT, XYZ, Port, lat_lon
from .._core.units import angle_unit
from .._operations.projections.projection import Projection
from .datums import Datum, as_datum
from .entries import known_code


class CoordinateSystem(Frozen):
    """A geodetic, projected or geocentric (ECEF) coordinate system, as an end of a Transformer.

    Its coordinates are latitude, longitude and height, unless it has a `projection` or is
    `geocentric`. Lengths are metres.

    Args:
        name: The name that messages and descriptions use.
        datum: A Datum, or the name of one in the catalogue, such as "ETRS89".
        projection: One of geodcore's projections, on the datum's ellipsoid. The coordinates are
            then easting, northing and height.
        geocentric: Whether the coordinates are x, y and z.
        unit: The unit of latitude and longitude: "deg", "rad", "gon", "hour" or "arcsec".
        prime_meridian: The meridian from which longitudes count, in degrees east of Greenwich. A
            projection's `lon0` counts from it too.
        area: The area of use, as (south, north, west, east) in degrees from Greenwich. A
            Transformer gives an AreaWarning for points far outside it.

    Attributes:
        name, projection, geocentric, unit, prime_meridian, area: As they were given.
        datum: The Datum, also if it was given by name.

    Raises:
        ValueError: The datum is unknown, the projection is on another ellipsoid, or a geocentric
            system is given a projection or a prime meridian.

    Examples:
        >>> import geodcore as gc
        >>> projection = gc.TransverseMercator(lon0=8, ellipsoid="GRS 80")
        >>> site = gc.CoordinateSystem("Site grid", "ETRS89", projection=projection)
        >>> [round(v, 2) for v in gc.Transformer("ETRS89", site).forward(47, 8.1, 500)]
        [7605.6, 5207251.86, 500.0]
    """

    name: str
    datum: Datum
    projection: Projection | None
    geocentric: bool
    unit: str
    prime_meridian: float
    area: tuple[float, ...] | None
    # Only a system of PROJ's has others than these.
    _vertical = ""  # the name of the vertical system that the height is in
    _metres: tuple[float, ...] = (1.0, 1.0, 1.0)  # the size of each axis's unit of length
    _central_longitude = 0.0  # longitudes lie within half a turn of it, in degrees

    def __init__(
        self,
        name: str,
        datum: Datum | str,
        *,
        projection: Projection | None = None,
        geocentric: bool = False,
        unit: str = "deg",
        prime_meridian: float = 0.0,
        area: Iterable[float] | None = None,
    ) -> None:
        datum = as_datum(datum)
        if not isinstance(geocentric, bool):
            raise TypeError(f"geocentric must be True or False, not {geocentric!r}")
        if geocentric and (projection is not None or prime_meridian):
            raise ValueError("a geocentric system has neither a projection nor a prime_meridian")
        if projection is not None:
            if not isinstance(projection, Projection):
                raise TypeError(f"projection must be one of geodcore's, not {projection!r}")
            if projection.ellipsoid != datum.ellipsoid:
                raise ValueError(
                    f"the projection is on {projection.ellipsoid!r}, but the datum "
                    f"{datum.name!r} is on {datum.ellipsoid!r}"
                )
        if area is not None:
            south, north, west, east = area = checks.numbers("area", area, 4)
            if not (-90 <= south < north <= 90 and max(abs(west), abs(east)) <= 180):
                raise ValueError(f"area must be (south, north, west, east) in degrees, not {area}")
        arguments = {
            "name": checks.text("name", name),
            "datum": datum,
            "projection": projection,
            "geocentric": geocentric,
            "unit": angle_unit(unit).name,
            "prime_meridian": checks.within("prime_meridian", prime_meridian, 180),
            "area": area,
        }
        self._freeze(arguments)

    def _identity(self) -> tuple[Any, ...]:
        # EPSG revises its areas. An old pickle of one of the catalogue's systems stays equal to it.
        revised = "area" if known_code(self.name) else ""
        return tuple(value for name, value in self._arguments.items() if name != revised)

    @property
    def _horizontal(self) -> "CoordinateSystem":
        """The part that gives the position, with a height in metres above the ellipsoid."""
        return self

    @property
    def _metres_up(self) -> float:
        """How far a point rises when its height grows by 1. It is negative for a depth."""
        return 1.0

    @property
    def _angle_signs(self) -> tuple[int, int]:
        """Of latitude and longitude: -1 for one that grows southward or westward, and else 1."""
        return 1, 1

    def _add_reading(self, chain: Chain, unit: str | None) -> None:
        """From its coordinates to latitude and longitude on its datum, or to ECEF in metres."""
        if self.projection:
            self.projection._add_inverse(chain, self.prime_meridian)
        elif not self.geocentric:
            chain.read_position(unit or self.unit, self.prime_meridian)

    def _add_writing(self, chain: Chain, unit: str | None) -> None:
        """The opposite of `_add_reading`."""
        if self.projection:
            self.projection._add_forward(chain, self.prime_meridian)
        elif not self.geocentric:
            chain.write_position(unit or self.unit, self.prime_meridian)

    def _ports(self, unit: str | None) -> tuple[Port, ...]:
        if self.geocentric:
            return XYZ
        return (*(EASTING_NORTHING if self.projection else lat_lon(unit or self.unit)), HEIGHT)
