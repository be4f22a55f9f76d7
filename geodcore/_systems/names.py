"""From what a caller gives as a system, to a CoordinateSystem."""

import re
from numbers import Integral
from typing import Any

from .._core.checks import name_key
from .._core.errors import UnsupportedError
from .._proj.lookup.library import pyproj, reason_of
from . import catalogue
from .entries import LONGEST_NAME
from .proj_system import ProjSystem, code_of
from .system import CoordinateSystem

_LONGEST = 100_000  # characters
_EPSG_CODE = re.compile(r"\s*(?:EPSG)?[: ]*([0-9]{1,9}(?:\+[0-9]{1,9})?)\s*", re.IGNORECASE)
_DEFINITION = re.compile(r"[=\[{]|^\s*[\w.-]+:\S|^\s*[A-Z_0-9]+\(")  # anything but a name
# PROJ's ways to name a system at an epoch, and a plate's motion.
_IN_MOTION = re.compile(r"@\s*[0-9.]+\s*$|init=ITRF\d+:|^\s*COORDINATEMETADATA", re.IGNORECASE)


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
        return catalogue.built_in(known)
    shown = repr(value) if len(repr(value)) < 80 else f"{repr(value)[:70]}…"
    unknown = f"{argument} {shown} is not a known coordinate system"
    if isinstance(value, str) and len(value) <= _LONGEST and _IN_MOTION.search(value):
        raise ValueError(
            f"{unknown}. Name the system alone, and give the points' own date as epoch=. To move "
            "them to another date, give motion= and target_epoch="
        )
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
    code = is_text and _EPSG_CODE.fullmatch(value)
    is_name = is_text and not code and not _DEFINITION.search(value)
    if is_name and (len(value) > LONGEST_NAME or catalogue.looks_like_file(value)):
        raise ValueError(catalogue.hint(value))
    try:
        text = f"EPSG:{code[1]}" if code else library.CRS.from_user_input(value).srs
        if known := catalogue.known_code(text):
            return catalogue.built_in(known)
        system = ProjSystem(text.upper() if _EPSG_CODE.fullmatch(text) else text)
    except (library.exceptions.CRSError, UnicodeError) as error:
        plain = code or (is_name and "several objects" not in reason_of(error))
        advice = catalogue.hint(value) if plain else f"PROJ says: {reason_of(error)}"
        raise ValueError(advice) from None
    if is_name and name_key(system.name) != name_key(value):
        # PROJ takes the nearest name without a word: "Swiss" is a datum that few have heard of.
        nearest = f"{system.name!r} ({code_of(system) or 'no code'})"
        raise ValueError(f"{catalogue.hint(value)} PROJ's nearest name is {nearest}.")
    return system
