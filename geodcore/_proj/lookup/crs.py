"""What the planner needs to know of a pyproj.CRS."""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..._core.boxes import Area
from ..._core.errors import UnsupportedError
from ..._core.types import Array
from ..._core.units import LENGTH_UNITS, UNITS
from . import extensions
from .library import offline, pyproj

_ANGLES = {unit.name: math.tau / unit.turn for unit in UNITS.values()}
# The polar axes that PROJ takes for northing first: the direction, and the two meridians.
_POLAR_NORTHING_FIRST = {("south", 180, 90), ("north", 0, 90), ("north", 180, -90)}
_WGS84 = "World Geodetic System 1984"


def as_area(area_of_use: Any) -> Area | None:
    if area_of_use is None or area_of_use.west < -180:  # -1000 stands for unknown
        return None
    return area_of_use.south, area_of_use.north, area_of_use.west, area_of_use.east


class Axis(NamedTuple):
    direction: str
    unit: str
    size: float  # in metres, or radians


class Crs:
    """A system. Its `axes` are in geodcore's order, and there are always three.

    It compares by identity, so PROJ's answers are remembered for the same object only.
    """

    def __init__(self, crs: Any) -> None:
        self.pyproj = crs
        self.parts = _unbound(crs).sub_crs_list or [crs]
        self.horizontal = _unbound(self.parts[0])
        self.vertical: Any = self.parts[1] if len(self.parts) > 1 else None
        self.own_string = extensions.own_string(self.horizontal)
        axes = crs.axis_info
        self.two_dimensional = len(axes) == 2
        self.geocentric = len(axes) == 3 and axes[0].direction == "geocentricX"
        spherical = self.horizontal.type_name == "Geodetic CRS"  # of other planets
        self.geographic: bool = self.horizontal.is_geographic or (spherical and not self.geocentric)
        flat = self.geographic or "Projected" in self.horizontal.type_name
        upright = len(axes) == 2 or (len(axes) == 3 and axes[2].direction in ("up", "down"))
        if not (self.geocentric or (flat and upright)):
            raise UnsupportedError(
                f"{crs.name} ({crs.type_name}) is not a geographic, projected or geocentric "
                "system, with or without a height"
                + ('. Put it after one, as in "EPSG:4326+5773"' if len(axes) == 1 else "")
            )
        self.northing_first = self._northing_first(axes[0].direction, axes[1].direction)
        self.swapped = self.northing_first != self.geographic  # against the authority's order
        if self.swapped:
            axes = [axes[1], axes[0], *axes[2:]]
        self.axes = [_axis(axis, self.geographic and i < 2) for i, axis in enumerate(axes)]
        if self.two_dimensional:
            self.axes.append(Axis("up", "m", 1.0))
        self.central_longitude = 0.0
        if self.geographic and self.own_string:
            centre = extensions.central_longitude(self.own_string)
            self.central_longitude = -centre if self.axes[1].direction == "west" else centre
        # Geodetic latitude and longitude, north and east, and nothing else to them.
        self.plain = _is_plain(self.horizontal) and not self.own_string

    @property
    def area(self) -> Area | None:
        return as_area(self.pyproj.area_of_use or self.horizontal.area_of_use)

    @property
    def degrees(self) -> float:
        """The size of the unit of a geographic system."""
        return 360 / UNITS[self.axes[0].unit].turn

    @cached_property
    def meridian(self) -> float:
        """The prime meridian, in degrees east of Greenwich."""
        meridian = self.horizontal.prime_meridian
        return math.degrees(meridian.longitude * meridian.unit_conversion_factor)

    @property
    def vertical_area(self) -> Area | None:
        return as_area(self.vertical.area_of_use) if self.vertical else None

    @property
    def is_named(self) -> bool:
        """Whether its datum is one that PROJ's database might know."""
        return not self._datum.casefold().startswith(("unknown", "undefined"))

    @property
    def is_on_wgs84(self) -> bool:
        return self._datum == _WGS84

    def shares_datum(self, other: "Crs") -> bool:
        """Whether no shift lies between the two but one to WGS 84 that the first carries itself."""
        if other.parts[0].is_bound:
            return False
        own = _WGS84 if self.parts[0].is_bound else self._datum
        return own == other._datum and (self.is_named or self._shape == other._shape)

    def shares_vertical_datum(self, other: "Crs") -> bool:
        if self.vertical.is_bound or other.vertical.is_bound:  # each names a grid of its own
            return bool(self.vertical.coordinate_operation == other.vertical.coordinate_operation)
        if self.vertical.datum is None or other.vertical.datum is None:
            return self.vertical_datum == other.vertical_datum
        return bool(self.vertical.datum == other.vertical.datum)

    @cached_property
    def vertical_datum(self) -> str:
        """Its name. pyproj has no `datum` where that is an ensemble, as Denmark's DVR90 is."""
        vertical = _unbound(self.vertical)
        if vertical.datum is not None:
            return str(vertical.datum.name).removesuffix(" ensemble")
        while vertical.source_crs is not None:  # a derived system has the datum of its base
            vertical = vertical.source_crs
        return str(vertical.to_json_dict()["datum_ensemble"]["name"]).removesuffix(" ensemble")

    @cached_property
    def _datum(self) -> str:
        return str(self.horizontal.datum.name).removesuffix(" ensemble")

    @property
    def _shape(self) -> tuple[float, float]:
        ellipsoid = self.horizontal.ellipsoid
        return ellipsoid.semi_major_metre, ellipsoid.semi_minor_metre

    @cached_property
    def in_3d(self) -> "Crs":
        if not self.two_dimensional:
            return self
        lifted = self.pyproj.to_3d()
        if lifted.is_projected and not lifted.is_bound and len(lifted.geodetic_crs.axis_info) == 2:
            # PROJ leaves the base of Web Mercator flat, and would then keep heights from any shift.
            base = lifted.geodetic_crs.to_3d().to_json_dict()
            lifted = pyproj().CRS.from_json_dict(lifted.to_json_dict() | {"base_crs": base})
        return Crs(lifted)

    @cached_property
    def flat(self) -> "Crs":
        """Its first two coordinates alone, with no shift attached."""
        if self.two_dimensional and self.horizontal is self.pyproj:
            return self
        is_flat = len(self.horizontal.axis_info) == 2
        return Crs(self.horizontal if is_flat else self.horizontal.to_2d())

    @cached_property
    def base(self) -> "Crs":
        """Plain latitude and longitude on its datum."""
        base = self.horizontal.geodetic_crs
        if base.is_derived:
            base = base.source_crs
        if _is_plain(base) and not extensions.own_string(base):
            return Crs(base).flat
        library, whole = pyproj(), base.to_json_dict()
        parts = {key: whole[key] for key in ("name", "datum", "datum_ensemble") if key in whole}
        axes = library.CRS("EPSG:4326").to_json_dict()["coordinate_system"]
        built = parts | {"type": "GeographicCRS", "coordinate_system": axes}
        return Crs(library.CRS.from_json_dict(built))

    @cached_property
    def has_3d_base(self) -> bool:
        """Whether an authority has a geographic system in 3D on this datum."""
        return "id" in (self if self.geographic else self.base).in_3d.pyproj.to_json_dict()

    def place(self, lat: Array, lon: Array) -> tuple[Array, Array]:
        """Degrees from Greenwich in this system's first two coordinates, in geodcore's order.

        PROJ does the projecting, so the areas of operations end just where PROJ's do.
        """
        if self.geocentric:
            return lat, lon
        if self.plain:
            lon = lon - self.meridian
            lon = np.where(abs(lon) > 180 + 1e-9, lon - np.copysign(360, lon), lon)
            return lat / self.degrees, lon / self.degrees
        with offline():
            a, b = self._projector.transform(*self.base.in_order(*self.base.place(lat, lon)))
        return self.in_order(a, b)

    def in_order(self, a: Array, b: Array) -> tuple[Array, Array]:
        """From geodcore's order to the authority's, or back."""
        return (b, a) if self.swapped else (a, b)

    @cached_property
    def _projector(self) -> Any:
        with offline() as library:
            return library.Transformer.from_crs(self.base.pyproj, self.flat.pyproj)

    def _northing_first(self, first: str, second: str) -> bool:
        if self.geographic:
            return first in ("north", "south")
        if first != second:
            return (first, second) == ("north", "east")
        axes = self.horizontal.to_json_dict()["coordinate_system"]["axis"][:2]
        meridians = (axis.get("meridian", {}).get("longitude") for axis in axes)
        return (first, *meridians) in _POLAR_NORTHING_FIRST


def _unbound(crs: Any) -> Any:
    """Without the shift to WGS 84 that some definitions carry."""
    return crs.source_crs if crs.is_bound else crs


def _is_plain(crs: Any) -> bool:
    directions = {axis.direction for axis in crs.axis_info[:2]}
    return crs.type_name.startswith("Geographic") and directions == {"north", "east"}


def _axis(axis: Any, angular: bool) -> Axis:
    size = axis.unit_conversion_factor
    for name, known in (_ANGLES if angular else LENGTH_UNITS).items():
        if math.isclose(size, known, rel_tol=1e-10):
            return Axis(axis.direction, name, known)
    if angular:
        raise UnsupportedError(f"geodcore does not model angles in the unit {axis.unit_name!r}")
    return Axis(axis.direction, axis.unit_name, size)
