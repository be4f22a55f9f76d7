"""A system as pyproj defines it, and the way from one of the catalogue's to its like in PROJ."""

import json
import math
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from .._core import affine
from .._core.chain import Chain
from .._core.steps import Port
from .._core.types import Array
from .._ellipsoid import Ellipsoid
from .._operations.projections.projection import Projection
from .._proj.lookup import extensions
from .._proj.lookup.candidates import Candidate
from .._proj.lookup.crs import Crs
from .._proj.lookup.library import pyproj
from .._proj.lookup.search import no_operation, recipe_of, search
from .._proj.recipe import End, Recipe
from .catalogue import built_in, known_code
from .datums import Datum
from .entries import is_code
from .system import CoordinateSystem

_EGM96 = "EGM96 geoid"  # the name of its vertical datum


class ProjSystem(CoordinateSystem):
    """It compares and pickles as the text that it was made from."""

    text: str
    _crs: Crs

    def __init__(self, text: str) -> None:
        crs = _crs(text)
        self._freeze(
            {"text": text},
            name=crs.pyproj.name,
            projection=None if crs.geographic or crs.geocentric else _Projection(crs),
            geocentric=crs.geocentric,
            unit=crs.axes[0].unit if crs.geographic else "deg",
            prime_meridian=0.0 if crs.geocentric else crs.meridian,
            area=crs.area,
            _crs=crs,
            _vertical=crs.vertical.name if crs.vertical else "",
            _metres=tuple(1.0 if crs.geographic and i < 2 else crs.axes[i].size for i in range(3)),
            _central_longitude=crs.central_longitude,
        )

    @cached_property
    def datum(self) -> Datum:  # type: ignore[override]
        name = self._crs.horizontal.geodetic_crs.name
        meridian = self._crs.horizontal.prime_meridian.name
        return Datum(name.removesuffix(f" ({meridian})"), _ellipsoid(self._crs))

    @cached_property
    def _horizontal(self) -> CoordinateSystem:
        """Spelt as the whole is: the part of a code is a code, and may be in the catalogue."""
        crs = self._crs
        if self.geocentric:
            return self
        has_plain_height = not self._vertical and self._metres_up == 1
        if crs.own_string:
            text = extensions.horizontal_part(crs.own_string)
            if has_plain_height and text == crs.own_string:
                return self
            rest = ProjSystem(text)
            return rest if rest._crs.own_string else rest._horizontal
        # PROJ may keep the height from the +towgs84 of a system that has three axes.
        if has_plain_height and (crs.two_dimensional or not crs.pyproj.is_bound):
            return self
        part = crs.parts[0] if self._vertical else crs.pyproj.to_2d()
        if is_code(self.text) and (code := _authority(part)):
            return built_in(code) if known_code(code) else ProjSystem(code)
        return ProjSystem(part.to_wkt())

    @property
    def _metres_up(self) -> float:
        axis = self._crs.axes[2]
        if self.geocentric:
            return 1.0
        return -axis.size if axis.direction == "down" else axis.size

    @property
    def _angle_signs(self) -> tuple[int, int]:
        if not self._crs.geographic:
            return 1, 1
        lat, lon, _ = self._crs.axes
        return -1 if lat.direction == "south" else 1, -1 if lon.direction == "west" else 1

    @property
    def _xyz_axes(self) -> str:
        """The +axis of a geocentric system, in which e, n and u stand for x, y and z."""
        return extensions.parameters_of(self._crs.own_string).get("axis", "enu")

    @property
    def _idle_parameters(self) -> list[str]:
        """Those of its PROJ string, if it was given as one, that have no effect."""
        return _idle_parameters(self.text)

    @property
    def _is_above_egm96(self) -> bool:
        crs = self._crs
        return bool(crs.vertical and not crs.vertical.is_bound and crs.vertical_datum == _EGM96)

    @cached_property
    def _from_base(self) -> Candidate:
        return _conversion(self._crs)

    def _add_reading(self, chain: Chain, unit: str | None) -> None:
        super()._add_reading(chain, unit)
        if self.geocentric:
            if self._xyz_axes != "enu":
                chain.add_affine(affine.constants(_orientation(self._xyz_axes).T))
            _scale_and_turn(chain, self._metres[0], self._crs.meridian)
        elif self._crs.geographic and not self._crs.plain:
            recipe_of(self._from_base.text).add_to(chain, True, *reversed(self._base_and_self()))

    def _add_writing(self, chain: Chain, unit: str | None) -> None:
        if self.geocentric:
            _scale_and_turn(chain, 1 / self._metres[0], -self._crs.meridian)
            if self._xyz_axes != "enu":
                chain.add_affine(affine.constants(_orientation(self._xyz_axes)))
        elif self._crs.geographic and not self._crs.plain:
            recipe_of(self._from_base.text).add_to(chain, False, *self._base_and_self())
        super()._add_writing(chain, unit)

    def _base_and_self(self) -> tuple[End, End]:
        """For latitudes and longitudes of another kind, such as those about a rotated pole."""
        return end_of(self._crs.base, self.prime_meridian), end_of(self._crs, self.prime_meridian)

    def _ports(self, unit: str | None) -> tuple[Port, ...]:
        ports = list(super()._ports(unit))
        for i, axis in enumerate(self._crs.axes):
            if i == 2 or not self._crs.geographic:
                ports[i] = ports[i]._replace(unit=axis.unit)
        directions = [axis.direction for axis in self._crs.axes]
        if self.projection and directions[0] != directions[1]:  # unlike those of a polar map
            for i in range(2):
                if directions[i] in ("east", "west", "north", "south"):
                    ports[i] = ports[i]._replace(name=f"{directions[i]}ing")
        if self._vertical or directions[2] == "down":
            ports[2] = ports[2]._replace(name="depth" if directions[2] == "down" else "H")
        return tuple(ports)


class _Projection(Projection):
    """The projection of a ProjSystem alone, for a route on which PROJ does not plan the shift."""

    _crs: Crs

    def __init__(self, crs: Crs) -> None:
        self._freeze({"text": crs.horizontal.srs}, _crs=crs)

    @cached_property
    def ellipsoid(self) -> Ellipsoid:  # type: ignore[override]
        return _ellipsoid(self._crs)

    @cached_property
    def _recipe(self) -> Recipe:
        return recipe_of(_conversion(self._crs).text)

    def _add_forward(self, chain: Chain, meridian: float) -> None:
        self._recipe.add_to(chain, False, end_of(self._crs.base, meridian), end_of(self._crs))

    def _add_inverse(self, chain: Chain, meridian: float) -> None:
        self._recipe.add_to(chain, True, end_of(self._crs), end_of(self._crs.base, meridian))


@lru_cache(maxsize=128)
def _crs(text: str) -> Crs:
    return Crs(extensions.with_stated_axes(pyproj().CRS(text)))


@lru_cache(maxsize=128)
def _idle_parameters(text: str) -> list[str]:
    return extensions.without_effect(pyproj().CRS(text)) if "=" in text else []


def _conversion(crs: Crs) -> Candidate:
    """From plain latitude and longitude on a system's datum to its first two coordinates."""
    flat = crs.flat
    if text := crs.own_string:  # PROJ would run all of it, with its shift to WGS 84
        text = extensions.horizontal_part(text)
        flat = _crs(extensions.without_shift(text, crs.horizontal.ellipsoid))
    candidates = search(crs.base, flat, lambda _: False).usable
    if not candidates:
        raise no_operation(crs.base, flat)
    return candidates[0]


def _scale_and_turn(chain: Chain, factor: float, degrees: float) -> None:
    """Multiply x, y and z, and turn the point eastward: x may point at another prime meridian."""
    if factor != 1 or degrees:
        cos, sin = (factor * f(math.radians(degrees)) for f in (math.cos, math.sin))
        chain.add_affine(affine.constants([(cos, -sin, 0), (sin, cos, 0), (0, 0, factor)]))


def _orientation(axes: str) -> Array:
    """The matrix from x, y and z to the coordinates that this +axis names."""
    x, y, z = np.eye(3)
    rows = {"e": x, "w": -x, "n": y, "s": -y, "u": z, "d": -z}
    return np.array([rows[letter] for letter in axes])


def end_of(crs: Crs, meridian: float = 0.0) -> End:
    """How an operation in the authority's order meets geodcore's columns."""
    columns = (1, 0, 2) if crs.swapped else (0, 1, 2)
    return End(columns, crs.degrees, meridian) if crs.geographic else End(columns)


def _ellipsoid(crs: Crs) -> Ellipsoid:
    shape = crs.horizontal.ellipsoid
    inverse_flattening = shape.inverse_flattening or math.inf
    name = shape.name.replace("GRS 1980", "GRS 80")
    return Ellipsoid(shape.semi_major_metre, inverse_flattening=inverse_flattening, name=name)


def _authority(crs: Any) -> str:
    code = crs.to_json_dict().get("id")
    return f"{code['authority']}:{code['code']}" if code else ""


def code_of(system: CoordinateSystem) -> str:
    """Such as "EPSG:2263". It is empty for a system without a code."""
    if isinstance(system, ProjSystem):
        return system.text if is_code(system.text) else _authority(system._crs.pyproj)
    code = known_code(system.name)
    return f"EPSG:{code}" if code and built_in(code) == system else ""


def as_proj(system: CoordinateSystem) -> ProjSystem | None:
    """The system as PROJ has it, unless it is one of the caller's own."""
    if isinstance(system, ProjSystem):
        return system
    return ProjSystem(code) if (code := code_of(system)) else None


def proj_twin(system: CoordinateSystem) -> ProjSystem:
    """As `as_proj`, for a system that is PROJ's or the catalogue's."""
    return system if isinstance(system, ProjSystem) else ProjSystem(code_of(system))


def base_of(system: ProjSystem) -> ProjSystem:
    """Plain latitude and longitude on the system's datum."""
    base = system._crs.base.pyproj
    return ProjSystem(_authority(base) or base.to_wkt())


def with_vertical(horizontal: ProjSystem, compound: ProjSystem) -> ProjSystem:
    """A horizontal system with the vertical part of a compound one."""
    parts = horizontal._crs.flat.pyproj, compound._crs.vertical
    codes = [_authority(part) for part in parts]
    if all(code.startswith("EPSG:") for code in codes):
        return ProjSystem("+".join(codes))
    whole = {
        "type": "CompoundCRS",
        "name": " + ".join(part.name for part in parts),
        "components": [part.to_json_dict() for part in parts],
    }
    return ProjSystem(json.dumps(whole))


def wkt(system: CoordinateSystem, version: str = "WKT2_2019") -> str:
    known = as_proj(system)
    if known is None:
        raise ValueError(f"the system {system.name!r} is not known to PROJ")
    return str(known._crs.pyproj.to_wkt(version))
