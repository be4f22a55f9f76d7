"""Finds a grid by the name that PROJ gives it, in local folders only. Imports no pyproj."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from . import egm96

_EGM96_NAMES = ("us_nga_egm96_15.tif", "egm96_15.gtx")
# Of the files with other names, some old ones are in formats that we don't read.
_READABLE = (".tif", ".gsb", ".gtx", ".json")
_OLD_SUFFIXES = (".gsb", ".gtx", ".dat", "")
# PROJ 7 gave each grid its agency's prefix. VERTCON also went from millimetres to metres, so its
# two files cannot stand in for each other.
_NEW_NAME = re.compile(
    r"(?:at_bev|au_ga|au_icsm|be_ign|ca_nrc|ca_que_mern|ch_swisstopo|de_adv|de_geosn|de_lgl_bw"
    r"|de_lgvl_saarland|dk_sdfe|es_cat_icgc|fr_ign|hu_bme|is_lmi|nl_nsgi|nz_linz|pt_dgt"
    r"|se_lantmateriet|uk_os|us_nga|us_noaa)_(?!vertcon)(.+)\.tif"
)
_OTHER_STEMS = {"etrs2eov_notowgs": "hd72corr", "geoid_eht2014": "geoid2014"}
_URL = re.compile(r"[a-z]+://", re.IGNORECASE)

Folders = Sequence[str | os.PathLike[str]]


class MissingGrid(FileNotFoundError, ValueError):
    """A grid that is in none of the folders."""


class _Stem(NamedTuple):
    """What a grid's old and new names have in common, and which of them this is."""

    text: str
    new: bool


def finder(folders: Folders = ()) -> Callable[[str], str | None]:
    """`find_grid` for many names. It lists each folder once."""
    own, others, listing = [os.fspath(f) for f in folders], cache(proj_folders), cache(_listing)

    def search(places: Sequence[str], name: str) -> str | None:
        stem = _stem(name)
        keys = name.lower(), stem._replace(new=not stem.new)  # Debian changes some names' case
        for folder in places:
            likes = [listing(folder).get(key) for key in keys]
            # A file that we cannot read serves only if it has no stand-in.
            entries = (name, *likes) if name.lower().endswith(_READABLE) else (*likes, name)
            for entry in entries:
                if entry and os.path.isfile(path := os.path.join(folder, entry)):
                    return os.path.abspath(path)
        return None

    def find(name: str) -> str | None:
        if _URL.match(name):
            return None
        if is_path(name):
            path = os.path.abspath(os.path.expanduser(name))
            return path if os.path.isfile(path) else None
        if name in _EGM96_NAMES:
            return search(own, name) or egm96.PATH
        return search([*own, *others(), os.curdir], name)

    return find


def find_grid(name: str, folders: Folders = ()) -> str | None:
    """The absolute path of a grid, or None. For the packed EGM96 it is `egm96.PATH`.

    The order is: `folders`, the packed EGM96, PROJ's folders, the working directory.
    """
    return finder(folders)(name)


def find_file(path: str | os.PathLike[str]) -> str | None:
    """As `find_grid`, for what a caller gives: a path that exists means that file."""
    return os.path.abspath(path) if os.path.exists(path) else find_grid(os.fsdecode(path))


def missing(name: str, folders: Folders = ()) -> MissingGrid:
    """The error for a grid that `find_grid` does not find."""
    searched = [*(os.fspath(folder) for folder in folders), *proj_folders()]
    stem, suffix = os.path.splitext(os.path.basename(name))
    suffix = ".json" if suffix.lower() == ".json" else ".tif"
    published = _OTHER_STEMS.get(stem, stem) + suffix  # pyproj matches any part of a name
    if _URL.match(name):
        where = "is an address, and geodcore never uses the network"
    elif is_path(name):
        where = "does not exist"
    else:
        where = f"is not in {', '.join([*searched, 'or the working directory'])}"
    return MissingGrid(
        f"the grid {name} {where}. If PROJ publishes it, fetch it with: "
        f"pyproj sync --file {published}. Otherwise name its folder in grids=, --grids or PROJ_DATA"
    )


def proj_folders() -> list[str]:
    """Those of PROJ_DATA and PROJ_LIB, the one that `pyproj sync` fills, and pyproj's own."""
    lists = [os.environ.get("PROJ_DATA", ""), os.environ.get("PROJ_LIB", "")]
    lists += [_user_folder(), *_pyproj_folders()]
    return list(dict.fromkeys(f for text in lists for f in text.split(os.pathsep) if f))


def _user_folder() -> str:
    if chosen := os.environ.get("PROJ_USER_WRITABLE_DIRECTORY"):
        return chosen
    variable, default = {
        "win32": ("LOCALAPPDATA", "~/AppData/Local"),
        "darwin": ("XDG_DATA_HOME", "~/Library/Application Support"),
    }.get(sys.platform, ("XDG_DATA_HOME", "~/.local/share"))
    return os.path.join(os.environ.get(variable) or os.path.expanduser(default), "proj")


def _pyproj_folders() -> Iterator[str]:
    from importlib.util import find_spec

    if datadir := sys.modules.get("pyproj.datadir"):  # the program may have added folders
        with suppress(RuntimeError, AttributeError):
            yield datadir.get_data_dir()
    places = [os.path.join(sys.prefix, "Library"), sys.prefix]  # conda's
    with suppress(ImportError, ValueError):
        if (spec := find_spec("pyproj")) and spec.origin:
            places.insert(0, os.path.join(os.path.dirname(spec.origin), "proj_dir"))
    yield from filter(os.path.isdir, (os.path.join(place, "share", "proj") for place in places))


def is_path(name: str) -> bool:
    return os.path.isabs(name) or name.startswith(("./", "../", "~/"))


def _listing(folder: str) -> dict[str | _Stem, str]:
    """The grids in a folder, by their names in lower case and by their stems."""
    try:
        entries = sorted(e for e in os.listdir(folder) if e.lower().endswith(_READABLE))
    except (OSError, ValueError):
        return {}
    return {key: entry for entry in entries for key in (entry.lower(), _stem(entry))}


def _stem(name: str) -> _Stem:
    if match := _NEW_NAME.fullmatch(name.lower()):
        return _Stem(match[1], new=True)
    stem, suffix = os.path.splitext(name.lower())
    return _Stem(_OTHER_STEMS.get(stem, stem) if suffix in _OLD_SUFFIXES else name, new=False)
