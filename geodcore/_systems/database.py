"""Searches PROJ's database for the systems that the catalogue lacks."""

import re
from typing import Any, NamedTuple

from .._proj.lookup.library import pyproj
from .entries import known_code, search_key

_KINDS = ("GEOGRAPHIC", "GEOCENTRIC", "PROJECTED", "COMPOUND")


class _Rank(NamedTuple):
    """How far down the list a system goes. The first field counts most."""

    is_not_by_code: bool
    words_not_in_name: int
    is_not_epsg: bool
    is_compound: bool


def search(words: str) -> list[tuple[str, str, str]]:
    """The code, name and region of each system that has all the words, the likeliest first.

    A deprecated system is found by its code alone.
    """
    keys = [key for word in re.split(r"[\s:]+", words) if (key := search_key(word))]
    if not keys:
        return []
    in_region = {key: re.compile(rf"(?i)\b{re.escape(key)}").search for key in keys}
    found = []
    for info in pyproj().database.query_crs_info(allow_deprecated=True):
        region = info.area_of_use.name if info.area_of_use else ""
        authority, code = info.auth_name.replace("_", "").lower(), info.code.lower()
        rest = [key for key in keys if key not in (authority, code, authority + code)]
        by_code = code in keys or authority + code in keys
        if info.deprecated and (rest or not by_code):
            continue
        name = search_key(info.name)
        elsewhere = [key for key in rest if key not in name]
        if all(in_region[key](region) for key in elsewhere) and _is_offered(info):
            rank = _Rank(not by_code, len(elsewhere), authority != "epsg", " + " in info.name)
            found.append((rank, (f"{info.auth_name}:{info.code}", info.name, _note(info) + region)))
    return [row for _, row in sorted(found, key=lambda item: item[0])]


def _is_offered(info: Any) -> bool:
    if info.auth_name != "EPSG":
        return bool(info.type.name.startswith(_KINDS))
    return info.type.name.startswith((*_KINDS, "VERTICAL")) and not known_code(info.code)


def _note(info: Any) -> str:
    vertical = f"(heights: write CODE+{info.code}) " if info.type.name == "VERTICAL_CRS" else ""
    return f"(deprecated) {vertical}" if info.deprecated else vertical


def versions() -> str:
    try:
        library = pyproj()
    except ModuleNotFoundError:
        return "pyproj is not installed, so only the built-in systems are known"
    epsg = library.database.get_database_metadata("EPSG.VERSION")
    return f"pyproj {library.__version__}, PROJ {library.proj_version_str}, EPSG {epsg}"
