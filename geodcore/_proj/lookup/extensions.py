"""Systems given as PROJ strings, whose parameters PROJ's model of a system may not hold.

PROJ treats a parameter that it cannot model in one of two ways. If it knows the name, as with
+lon_wrap or +over, it keeps the whole string and runs that in place of any datum shift. If it does
not, it drops the parameter. It says nothing in either case.
"""

import math
import re
import warnings
from typing import Any

from ..._operations.parameters import as_degrees, as_number
from .library import offline

_REMARK = "PROJ CRS string: "
_OF_DATUM = ("datum", "ellps", "a", "b", "rf", "f", "e", "es", "R", "towgs84", "nadgrids", "pm")
_OF_HEIGHT = ("geoidgrids", "geoid_crs", "vunits", "vto_meter")
# These may be left out of a string, or be given twice over, with no harm meant.
_HARMLESS = ("proj", "init", "type", "no_defs", "wktext", "title", "units", *_OF_DATUM)
_NEUTRAL = {"k": 1.0, "k_0": 1.0, "to_meter": 1.0, "vto_meter": 1.0}  # for all others it is 0
_MOST_PARAMETERS = 50  # each is tried by a call of PROJ


def parameters_of(text: str) -> dict[str, str]:
    """The first of each name, as in PROJ."""
    found: dict[str, str] = {}
    for word in re.sub(r"\s*=\s*", "=", text).split():
        key, _, value = word.removeprefix("+").partition("=")
        found.setdefault(key, value)
    return found


def _as_text(parameters: dict[str, str]) -> str:
    return " ".join(f"+{key}={value}" if value else f"+{key}" for key, value in parameters.items())


def own_string(horizontal: Any) -> str:
    """The string that PROJ would run as it stands, if a pyproj.CRS has one."""
    remarks = horizontal.remarks or ""
    if remarks.startswith(_REMARK):
        return str(remarks.removeprefix(_REMARK))
    if horizontal.type_name.startswith("Derived") and "lon_wrap" in horizontal.to_wkt():
        return _exported(horizontal)
    return ""


def central_longitude(text: str) -> float:
    return as_degrees(parameters_of(text).get("lon_wrap", "0"))


def horizontal_part(text: str) -> str:
    """Without what the string says of the height and of the range of longitudes."""
    parameters = parameters_of(text)
    if "axis" in parameters:
        parameters["axis"] = parameters["axis"].replace("d", "u")
    kept = {key: value for key, value in parameters.items() if key not in (*_OF_HEIGHT, "lon_wrap")}
    has_height = any(key in parameters for key in _OF_HEIGHT)
    if has_height and ("units" in kept or "to_meter" in kept):
        kept["vunits"] = "m"  # or the string would count the height in the map's unit
    return _as_text(kept)


def without_shift(text: str, ellipsoid: Any) -> str:
    """On the same pyproj Ellipsoid, but with nothing that would shift a point to WGS 84."""
    parameters = parameters_of(text)
    kept = {key: value for key, value in parameters.items() if key not in _OF_DATUM or key == "pm"}
    shape = {"a": repr(ellipsoid.semi_major_metre), "b": repr(ellipsoid.semi_minor_metre)}
    return _as_text(kept | shape)


def on_same_datum(text: str) -> str:
    """Plain latitude and longitude on the string's datum."""
    datum = {key: value for key, value in parameters_of(text).items() if key in _OF_DATUM}
    return _as_text({"proj": "longlat", **datum, "type": "crs"})


def without_effect(crs: Any) -> list[str]:
    """The parameters of a pyproj.CRS's string that make no difference to the system."""
    if not re.match(r"\s*\+?\w+\s*=", crs.srs) or crs.srs.count("=") > _MOST_PARAMETERS:
        return []
    given, kept = parameters_of(crs.srs), parameters_of(_exported(crs))
    idle = []
    for key, value in given.items():
        if key in _HARMLESS or as_number(value) == _NEUTRAL.get(key, 0.0):
            continue
        misplaced = key == "lon_wrap" and not crs.is_geographic
        if misplaced or (key not in kept and not _matters(crs, given, key)):
            idle.append(key)
    return idle


def _matters(crs: Any, parameters: dict[str, str], key: str) -> bool:
    """Whether the system is another without the parameter, or with another value of it."""
    trials = [{name: value for name, value in parameters.items() if name != key}]
    if not math.isnan(number := as_number(parameters[key])):
        trials.append(parameters | {key: repr(number / 2)})
    if key == "axis":
        trials.append(parameters | {key: "wsu"})
    with offline() as library, warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)  # of +init, which the caller has had
        try:
            return any(library.CRS(_as_text(trial)).to_wkt() != crs.to_wkt() for trial in trials)
        except library.exceptions.CRSError:
            return True


def _exported(crs: Any) -> str:
    with offline() as library, warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # that a PROJ string loses information
        try:
            return str(crs.to_proj4())
        except library.exceptions.CRSError:
            return ""
