"""Finds a grid by the name that PROJ gives it, in local folders only. Imports no pyproj."""

import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress

from . import egm96

_EGM96_NAMES = ("us_nga_egm96_15.tif", "egm96_15.gtx")
_READABLE = (".tif", ".gsb", ".gtx")  # of other names: some old ones are in formats we don't read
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


def find_grid(name: str, folders: Folders = ()) -> str | None:
    """The absolute path of a grid, or None. For the packed EGM96 it is `egm96.PATH`.

    The order is: `folders`, the packed EGM96, PROJ's folders, the working directory.
    """
    if _URL.match(name):
        return None
    if _is_path(name):
        path = os.path.abspath(os.path.expanduser(name))
        return path if os.path.isfile(path) else None
    own = [os.fspath(folder) for folder in folders]
    if name in _EGM96_NAMES:
        return _search(own, name) or egm96.PATH
    return _search([*own, *proj_folders(), os.curdir], name)


def find_file(path: str | os.PathLike[str]) -> str | None:
    """As `find_grid`, for what a caller gives: a path that exists means that file."""
    return os.path.abspath(path) if os.path.exists(path) else find_grid(os.fsdecode(path))


def missing(name: str, folders: Folders = ()) -> MissingGrid:
    """The error for a grid that `find_grid` does not find."""
    searched = [*map(os.fspath, folders), *proj_folders()]
    stem = os.path.splitext(os.path.basename(name))[0]
    published = f"{_OTHER_STEMS.get(stem, stem)}.tif"  # pyproj matches any part of a name
    if _URL.match(name):
        where = "is an address, and geodcore never uses the network"
    elif _is_path(name):
        where = "does not exist"
    else:
        where = f"is not in {', '.join([*searched, 'or the working directory'])}"
    return MissingGrid(
        f"the grid {name} {where}. If PROJ publishes it, fetch it with: "
        f"pyproj sync --file {published}. Otherwise name its folder in grids= or PROJ_DATA"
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


def _is_path(name: str) -> bool:
    return os.path.isabs(name) or name.startswith(("./", "../", "~/"))


def _search(folders: Sequence[str], name: str) -> str | None:
    for folder in folders:
        for entry in _spellings(folder, name):
            if os.path.isfile(path := os.path.join(folder, entry)):
                return os.path.abspath(path)
    return None


def _spellings(folder: str, name: str) -> Iterator[str]:
    """The name, then its other one or another case: Debian has CHENYX06a.gsb for CHENyx06a.gsb."""
    if name.lower().endswith(_READABLE):
        yield name
    with suppress(OSError, ValueError):
        yield from sorted(e for e in os.listdir(folder) if _is_same_grid(name.lower(), e.lower()))
    yield name


def _is_same_grid(name: str, entry: str) -> bool:
    if not entry.endswith(_READABLE):
        return False
    return entry == name or _is_renamed(name, entry) or _is_renamed(entry, name)


def _is_renamed(old: str, new: str) -> bool:
    match = _NEW_NAME.fullmatch(new)
    stem, suffix = os.path.splitext(old)
    return bool(match and suffix in _OLD_SUFFIXES and match[1] == _OTHER_STEMS.get(stem, stem))
