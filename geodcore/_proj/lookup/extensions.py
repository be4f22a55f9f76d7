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
_OF_MAP_UNIT = {"units": "m", "to_meter": "1"}  # each with its value for a metre
_ANGULAR = ("longlat", "latlong", "lonlat", "latlon")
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


def _is_string(crs: Any) -> bool:
    return bool(re.match(r"\s*\+?\w+\s*=", crs.srs))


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


def with_stated_axes(crs: Any) -> Any:
    """A pyproj.CRS in which the +axis of its string counts once and in full.

    PROJ drops the `d` of a depth. About a rotated pole, it has +axis both in the axes and in the
    conversion.
    """
    parameters = parameters_of(crs.srs) if _is_string(crs) else {}
    axis = parameters.pop("axis", "enu")
    is_rotated = parameters.get("o_proj") in _ANGULAR
    if axis == "enu" or crs.is_geocentric or not (is_rotated or axis.endswith("d")):
        return crs
    if axis.endswith("d") and not crs.is_compound:
        crs = crs.to_3d()
    whole = crs.to_json_dict()
    if is_rotated:
        without_axis = type(crs)(_as_text(parameters)).to_json_dict()
        _part(whole, 0)["conversion"] = _part(without_axis, 0)["conversion"]
    if axis.endswith("d"):
        third = _part(whole, -1)["coordinate_system"]["axis"][-1]
        third.update(name="Depth", abbreviation="D", direction="down")
    return type(crs).from_json_dict(whole)


def _part(projjson: Any, index: int) -> Any:
    """The system itself, or that component of a compound one, without any shift bound to it."""
    while "coordinate_system" not in projjson:
        is_compound = "components" in projjson
        projjson = projjson["components"][index] if is_compound else projjson["source_crs"]
    return projjson


def horizontal_part(text: str) -> str:
    """The string that gives the position alone, and leaves a height in metres as it is.

    Latitudes and longitudes lose their +axis too, because PROJ would apply it twice.
    """
    given = parameters_of(text)
    left_out = [*_OF_HEIGHT, "lon_wrap"]
    if given.get("proj") in _ANGULAR:
        left_out += ["axis", *_OF_MAP_UNIT]
    kept = {key: value for key, value in given.items() if key not in left_out}
    if given.get("o_proj") in _ANGULAR:
        kept.pop("axis", None)
    if "axis" in kept:
        kept["axis"] = kept["axis"].replace("d", "u")
    if _units_other_than_metres(kept):
        kept["vunits"] = "m"  # or the string would count the height in the map's unit
    return text if kept == given else _as_text(kept)


def _units_other_than_metres(parameters: dict[str, str]) -> list[str]:
    """Those of +units and +to_meter that give the map another unit."""
    return [key for key, metre in _OF_MAP_UNIT.items() if parameters.get(key, metre) != metre]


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
    if not _is_string(crs) or crs.srs.count("=") > _MOST_PARAMETERS:
        return []
    given, kept = parameters_of(crs.srs), parameters_of(_exported(crs))
    misplaced = _misplaced(crs, given)
    idle = []
    for key, value in given.items():
        if as_number(value) == _NEUTRAL.get(key, 0.0):
            continue
        is_dropped = key not in _HARMLESS and key not in kept
        if key in misplaced or (is_dropped and not _matters(crs, given, key)):
            idle.append(key)
    return idle


def _misplaced(crs: Any, given: dict[str, str]) -> list[str]:
    """The parameters that PROJ keeps, though they mean nothing to this kind of system."""
    misplaced = [] if crs.is_geographic else ["lon_wrap"]
    if given.get("proj") in _ANGULAR:
        misplaced += _units_other_than_metres(given)
    # A rotated pole often has +to_meter too, but that is an old way to ask for degrees.
    if given.get("o_proj") in _ANGULAR and given.get("units", "m") != "m":
        misplaced.append("units")
    if crs.is_geocentric and (given.get("vunits", "m") != "m" or "vto_meter" in given):
        misplaced += ["vunits", "vto_meter"]
    return misplaced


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
