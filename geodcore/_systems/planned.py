"""The systems that PROJ knows and the catalogue does not, and the way from a name to a system."""

import re
from functools import cached_property, lru_cache
from numbers import Integral
from typing import Any

from .._core.chain import Chain
from .._core.checks import name_key
from .._core.errors import UnsupportedError
from .._core.steps import Port
from .._ellipsoid import Ellipsoid
from .._operations.projections.projection import Projection
from .._proj.planner.crs import Crs
from .._proj.planner.library import pyproj, reason_of
from .._proj.planner.search import no_operation, search
from .._proj.recipe import End, Recipe
from . import catalogue
from .datums import Datum
from .system import CoordinateSystem

_LONGEST, _LONGEST_NAME = 100_000, 200  # characters
_CODE = re.compile(r"\s*(?:EPSG)?[: ]*([0-9]{1,9}(?:\+[0-9]{1,9})?)\s*", re.IGNORECASE)
_DEFINITION = re.compile(r"[=\[{]|^\s*[\w.-]+:\S|^\s*[A-Z_0-9]+\(")  # anything but a name


class PlannedSystem(CoordinateSystem):
    """A system as pyproj defines it. It compares and pickles as the text that it was made from."""

    text: str
    _crs: Crs

    def __init__(self, text: str) -> None:
        crs = _crs(text)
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


@lru_cache(maxsize=128)
def _crs(text: str) -> Crs:
    return Crs(pyproj().CRS(text))


def end_of(crs: Crs, meridian: float = 0.0) -> End:
    """How an operation in the authority's order meets geodcore's columns."""
    columns = (1, 0, 2) if crs.swapped else (0, 1, 2)
    return End(columns, crs.degrees, meridian) if crs.geographic else End(columns)


def _ellipsoid(crs: Crs) -> Ellipsoid:
    shape = crs.horizontal.ellipsoid
    inverse_flattening = shape.inverse_flattening or float("inf")
    name = shape.name.replace("GRS 1980", "GRS 80")
    return Ellipsoid(shape.semi_major_metre, inverse_flattening=inverse_flattening, name=name)


class MissingPyprojError(ModuleNotFoundError, ValueError):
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
    if known := catalogue.known_code(getattr(value, "srs", value)):
        return catalogue.find_system(argument, known)
    shown = repr(value) if len(repr(value)) < 80 else f"{repr(value)[:70]}…"
    unknown = f"{argument} {shown} is not a known coordinate system"
    if planner == "catalogue":
        raise ValueError(f'{unknown} with planner="catalogue". {catalogue.hint(value)}')
    try:
        return _from_proj(value, is_text)
    except ModuleNotFoundError as error:
        message = f"{unknown}. {catalogue.hint(value)} Beyond the catalogue, {error}"
        raise MissingPyprojError(message, name=error.name) from None
    except UnsupportedError as error:
        raise UnsupportedError(f"{argument}: {error}") from None
    except ValueError as error:
        raise ValueError(f"{unknown}. {error}") from None


def _from_proj(value: Any, is_text: bool) -> CoordinateSystem:
    """A ValueError holds a sentence of advice."""
    library = pyproj()
    if is_text and (len(value := str(value)) > _LONGEST or "\0" in value):
        raise ValueError(f"The text must have at most {_LONGEST:,} characters, and no NUL.")
    code = is_text and _CODE.fullmatch(value)
    is_name = is_text and not code and not _DEFINITION.search(value)
    if is_name and (len(value) > _LONGEST_NAME or catalogue.looks_like_file(value)):
        raise ValueError(catalogue.hint(value))
    try:
        text = f"EPSG:{code[1]}" if code else library.CRS.from_user_input(value).srs
        if known := catalogue.known_code(text):
            return catalogue.find_system("system", known)
        system = PlannedSystem(text.upper() if _CODE.fullmatch(text) else text)
    except (library.exceptions.CRSError, UnicodeError) as error:
        plain = code or (is_name and "several objects" not in reason_of(error))
        advice = catalogue.hint(value) if plain else f"PROJ says: {reason_of(error)}"
        raise ValueError(advice) from None
    if is_name and name_key(system.name) != name_key(value):
        # PROJ takes the nearest name without a word: "Swiss" is a datum that few have heard of.
        nearest = f"{system.name!r} ({code_of(system) or 'no code'})"
        raise ValueError(f"{catalogue.hint(value)} PROJ's nearest name is {nearest}.")
    return system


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
