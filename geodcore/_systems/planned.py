"""The systems that PROJ knows and the catalogue does not, and the way from a name to a system."""

import re
from functools import cached_property
from numbers import Integral
from typing import Any

from .._core.chain import Chain
from .._core.checks import name_key
from .._core.errors import UnsupportedError
from .._core.steps import Port
from .._ellipsoid import Ellipsoid
from .._operations.projections.projection import Projection
from .._proj.planner.crs import Crs, pyproj
from .._proj.planner.search import no_operation, search
from .._proj.recipe import End, Recipe
from . import catalogue
from .datums import Datum
from .system import CoordinateSystem

_LONGEST = 100_000  # characters
_CODE = re.compile(r"\s*(?:EPSG)?[: ]*([0-9]{1,9}(?:\+[0-9]{1,9})?)\s*", re.IGNORECASE)
_DEFINITION = re.compile(r"[=\[{]|^\s*[\w.-]+:\S|^\s*[A-Z_0-9]+\(")  # anything but a name


class PlannedSystem(CoordinateSystem):
    """A system as pyproj defines it. It compares and pickles as the text that it was made from."""

    text: str
    _crs: Crs

    def __init__(self, text: str, crs: Any = None) -> None:
        crs = Crs(pyproj().CRS(text) if crs is None else crs)
        vertical = crs.parts[1].name if len(crs.parts) > 1 else ""
        self._freeze(
            {"text": text},
            name=crs.pyproj.name,
            projection=None if crs.geographic or crs.geocentric else _Projection(crs),
            geocentric=crs.geocentric,
            unit=crs.axes[0].unit if crs.geographic else "deg",
            prime_meridian=0.0 if crs.geocentric else crs.meridian,
            area=crs.area,
            _crs=crs,
            _vertical=vertical,
            _metres=tuple(1.0 if crs.geographic and i < 2 else crs.axes[i].size for i in range(3)),
        )

    @cached_property
    def datum(self) -> Datum:  # type: ignore[override]
        name = self._crs.horizontal.geodetic_crs.name
        meridian = self._crs.horizontal.prime_meridian.name
        return Datum(name.removesuffix(f" ({meridian})"), _ellipsoid(self._crs))

    @property
    def _horizontal(self) -> CoordinateSystem:
        return PlannedSystem(self._crs.parts[0].to_wkt()) if self._vertical else self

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
    """Lets a planned system take part in a route with a shift of the caller's."""

    _crs: Crs

    def __init__(self, crs: Crs) -> None:
        self._freeze({"text": crs.horizontal.srs}, _crs=crs)

    @cached_property
    def ellipsoid(self) -> Ellipsoid:  # type: ignore[override]
        return _ellipsoid(self._crs)

    @cached_property
    def _recipe(self) -> Recipe:
        ends = self._crs.base, Crs(self._crs.horizontal)
        for candidate in search(*ends, lambda _: False).usable:
            return Recipe(candidate.text)
        raise no_operation(*ends)

    def _add_forward(self, chain: Chain, meridian: float) -> None:
        self._recipe.add_to(chain, False, end_of(self._crs.base, meridian), end_of(self._crs))

    def _add_inverse(self, chain: Chain, meridian: float) -> None:
        self._recipe.add_to(chain, True, end_of(self._crs), end_of(self._crs.base, meridian))


def end_of(crs: Crs, meridian: float = 0.0) -> End:
    """How an operation in the authority's order meets geodcore's columns."""
    columns = (1, 0, 2) if crs.swapped else (0, 1, 2)
    return End(columns, crs.degrees, meridian) if crs.geographic else End(columns)


def _ellipsoid(crs: Crs) -> Ellipsoid:
    shape = crs.horizontal.ellipsoid
    inverse_flattening = shape.inverse_flattening or float("inf")
    name = shape.name.replace("GRS 1980", "GRS 80")
    return Ellipsoid(shape.semi_major_metre, inverse_flattening=inverse_flattening, name=name)


class _NeedsProj(ModuleNotFoundError, ValueError):
    """Without pyproj, an unknown name may be a slip or a system that pyproj would know."""


def resolve(argument: str, value: Any, planner: str = "auto") -> CoordinateSystem:
    """The catalogue's system if it has this code or name, and otherwise PROJ's."""
    if isinstance(value, CoordinateSystem):
        return value
    is_text = isinstance(value, str | Integral) and not isinstance(value, bool)
    if not (is_text or isinstance(value, dict | tuple | list) or hasattr(value, "to_wkt")):
        raise TypeError(
            f"{argument} must be an EPSG code, a name or a CoordinateSystem, or else something "
            f"that pyproj.CRS takes, not {value!r}"
        )
    known = catalogue.known_code(getattr(value, "srs", value))
    if known or planner == "catalogue":
        return catalogue.find_system(argument, known or (value if is_text else str(value)))
    if is_text:
        value = f"EPSG:{code[1]}" if (code := _CODE.fullmatch(str(value))) else str(value)
        if len(value) > _LONGEST:
            raise ValueError(f"{argument} has {len(value):,} characters; the limit is {_LONGEST:,}")
    crs = _ask_proj(argument, value)
    if known := catalogue.known_code(crs.srs):
        return catalogue.find_system(argument, known)
    try:
        return PlannedSystem(crs.srs.upper() if _CODE.fullmatch(crs.srs) else crs.srs, crs)
    except UnsupportedError as error:
        raise UnsupportedError(f"{argument}: {error}") from None


def _ask_proj(argument: str, value: Any) -> Any:
    shown = repr(value) if len(repr(value)) < 80 else f"{repr(value)[:70]}…"
    unknown = f"{argument} {shown} is not a known coordinate system"
    is_name = isinstance(value, str) and not _DEFINITION.search(value)
    try:
        library = pyproj()
    except ModuleNotFoundError as error:
        raise _NeedsProj(
            f"{unknown}. {catalogue.hint(value)} Beyond the catalogue, {error}", name=error.name
        ) from None
    if is_name and (catalogue.looks_like_file(value) or len(value) > 200):
        raise ValueError(f"{unknown}. {catalogue.hint(value)}")
    try:
        crs = library.CRS.from_user_input(value)
    except (library.exceptions.CRSError, UnicodeError) as error:
        if is_name or (isinstance(value, str) and _CODE.fullmatch(value)):
            raise ValueError(f"{unknown}. {catalogue.hint(value)}") from None
        reason = str(error).rpartition("Internal Proj Error: ")[2].removesuffix(")")
        raise ValueError(f"{unknown}. PROJ says: {reason[:300]}") from None
    if is_name and name_key(crs.name) != name_key(value):
        # PROJ takes the nearest name without a word: "Swiss" is an ECEF system to it.
        nearest = f"PROJ's nearest name is {crs.name!r} ({_authority(crs) or 'no code'})."
        raise ValueError(f"{unknown}. {catalogue.hint(value)} {nearest}")
    return crs


def _authority(crs: Any) -> str:
    code = crs.to_json_dict().get("id")
    return f"{code['authority']}:{code['code']}" if code else ""


def code_of(system: CoordinateSystem) -> str:
    """Such as "EPSG:2263". It is empty for a system without a code."""
    if isinstance(system, PlannedSystem):
        return system.text if _CODE.fullmatch(system.text) else _authority(system._crs.pyproj)
    code = catalogue.known_code(system.name)
    return f"EPSG:{code}" if code and catalogue.find_system("system", code) == system else ""


def as_planned(system: CoordinateSystem) -> PlannedSystem | None:
    """The system as PROJ has it, unless it is one of the caller's own."""
    if isinstance(system, PlannedSystem):
        return system
    return PlannedSystem(code) if (code := code_of(system)) else None


def wkt(system: CoordinateSystem, version: str = "WKT2_2019") -> str:
    planned = as_planned(system)
    if planned is None:
        raise ValueError(f"the system {system.name!r} is not known to PROJ")
    return str(planned._crs.pyproj.to_wkt(version))
