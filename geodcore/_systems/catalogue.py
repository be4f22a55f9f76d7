"""The built-in systems: finding one by its code or name, and suggesting one for a slip."""

import os
import re
from functools import cache

from .._operations.projections.lambert import LambertConic
from .._operations.projections.tmerc import TransverseMercator
from .datums import DATUMS
from .entries import CODE, LONGEST_NAME, codes_by_name, search_key
from .entries import DEPRECATED as DEPRECATED
from .entries import Entry as Entry
from .entries import entries as entries
from .entries import known_code as known_code
from .system import CoordinateSystem

_FIRST_ESRI_CODE = 32768  # EPSG's own lie below
_MOST_SUGGESTIONS = 4
_LEAST_LIKENESS = 0.7  # of two names, as difflib measures it
_NORTHERN_BANDS = "npqrtuvwx"  # of UTM. Not S, which means south


@cache
def _system(code: int) -> CoordinateSystem:
    entry = entries()[code]
    datum, options = DATUMS[entry.datum], dict(entry.options)
    if "projection" in options:
        kind, parameters = options["projection"]
        if kind in (LambertConic, TransverseMercator):
            parameters = parameters | {"ellipsoid": datum.ellipsoid}
        options["projection"] = kind(**parameters)
    return CoordinateSystem(entry.name, datum, area=entry.area, **options)


def built_in(name: str | int) -> CoordinateSystem:
    """The system of this code or name. The name of a datum gives its latitude and longitude."""
    code = known_code(name)
    if code is None:
        raise KeyError(name)
    return _system(code)


def datum_named(text: str) -> str:
    """The datum's name, if the text names one of the catalogue's systems. Else the text."""
    return entries()[code].datum if (code := known_code(text)) else text


def search(words: str) -> list[Entry]:
    """The entry of that name, and those whose code, names or region hold every one of the words."""
    keys = [search_key(word).removeprefix("epsg") for word in words.split()]
    named = known_code(words)
    return [
        entry
        for entry in entries().values()
        if entry.code == named
        or all(
            key in search_key(f"{entry.code}{entry.name}{entry.aliases}{entry.region}")
            for key in keys
        )
    ]


def remark(system: CoordinateSystem) -> str:
    """That EPSG has deprecated the system, if it has."""
    return next((note for code, note in DEPRECATED.items() if _system(code) == system), "")


def looks_like_file(text: str) -> bool:
    return bool(re.fullmatch(r"[^=\[{]*\.[A-Za-z][A-Za-z0-9]{1,6}", text)) or os.path.isfile(text)


def hint(system: object) -> str:
    """A sentence for someone who named a system that is not known."""
    text = str(system)
    if looks_like_file(text):
        return "It looks like the name of a file, where a system belongs."
    if (code := CODE.fullmatch(text)) and int(code[1]) >= _FIRST_ESRI_CODE:
        return f"If the code is Esri's, write ESRI:{code[1]}."
    return suggestion(text) or "`geodcore systems WORDS` searches by name and region."


def suggestion(name: str) -> str:
    near = ", ".join(f"{entry.name!r} (EPSG:{entry.code})" for entry in _near(name))
    return f"Did you mean {near}?" if near else ""


def _numbers(name: str) -> set[str]:
    """Those in a name, Roman ones too."""
    return set(re.findall(r"[1-9]\d*|\b(?:i{1,3}|i?v)\b", name.casefold()))


def _other_hemisphere(name: str) -> str:
    """A pattern for the zones across the equator from the one in a name, if it has one."""
    half = re.search(r"\d ?(?:(n|s)(?:orth|outh)?|([c-hj-mp-x]))\b", name.casefold())
    if not half:
        return ""
    return r"\dS$" if (half[1] or half[2]) in _NORTHERN_BANDS else r"\dN$"


def _near(name: str) -> list[Entry]:
    """Entries with like words. A number or a hemisphere that is only alike is another place."""
    from difflib import get_close_matches

    key = search_key(name)
    if not key or len(name) > LONGEST_NAME or CODE.fullmatch(name):
        return []
    other_half = _other_hemisphere(name)
    fitting = {
        search_key(known): entry.code
        for entry in entries().values()
        for known in (entry.name, *entry.aliases)
        if _numbers(name) <= _numbers(known) and not (other_half and re.search(other_half, known))
    }
    codes = [fitting[close] for close in get_close_matches(key, fitting, cutoff=_LEAST_LIKENESS)]
    codes += [entry.code for entry in search(name) if entry.code in fitting.values()]
    if not codes:  # a few names that differ from it in their numbers alone, with none preferred
        letters = re.sub(r"\d", "", key)
        family = [
            code for known, code in codes_by_name().items() if re.sub(r"\d", "", known) == letters
        ]
        codes = family if 1 < len(family) <= _MOST_SUGGESTIONS else []
    return [entries()[code] for code in dict.fromkeys(codes)][:_MOST_SUGGESTIONS]
