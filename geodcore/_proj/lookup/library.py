"""Imports pyproj, keeps it off the network, and notices when its settings or grids change."""

import os
import threading
import time
import warnings
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any

from ..._core.errors import optional

_CLOCK_TICK = 2.0  # seconds: the coarsest that file systems have
_LOCK = threading.RLock()


class _Thread(threading.local):
    is_planning = False
    folders: Hashable = None  # and the names in them, when `settings` last looked


_thread = _Thread()


def pyproj() -> Any:
    return optional("pyproj", "proj", "planning with PROJ")


def is_planning() -> bool:
    """Whether this thread must get pyproj's own answers, even where geodcore stands in for it."""
    return _thread.is_planning


@contextmanager
def unpatched() -> Iterator[Any]:
    """pyproj, which in this thread does its own arithmetic, whatever `compat.pyproj` has done."""
    before, _thread.is_planning = _thread.is_planning, True
    try:
        yield pyproj()
    finally:
        _thread.is_planning = before


@contextmanager
def offline() -> Iterator[Any]:
    """pyproj itself, with its network and its warnings off. We give warnings of our own."""
    with unpatched() as library, _LOCK, warnings.catch_warnings():  # settings of the whole process
        warnings.filterwarnings("ignore", "Best transformation is not available")
        online = library.network.is_network_enabled()
        if online:
            library.network.set_network_enabled(False)
        try:
            yield library
        finally:
            if online:
                library.network.set_network_enabled(True)


def reason_of(error: Exception) -> str:
    """PROJ's own words in an error of pyproj's, which begins by repeating the input."""
    return str(error).rpartition("Internal Proj Error: ")[2].removesuffix(")")[:300]


def data_folders() -> list[str]:
    """Where pyproj looks for grids."""
    datadir, _ = _modules()
    return [datadir.get_user_data_dir(), *datadir.get_data_dir().split(os.pathsep)]


def settings(contents: bool = True) -> Hashable:
    """A value that changes with pyproj's network setting, its folders, and the files in them.

    Without `contents` it notices only the files' names, for one system call a folder in place of
    one a file. That is enough for an answer that does not depend on what a grid holds.
    """
    _, network = _modules()
    folders = tuple([(folder, _names(folder)) for folder in data_folders()])
    _keep_up(folders)
    paths = (os.path.join(folder, name) for folder, names in folders for name in names)
    return network.is_network_enabled(), folders, tuple(map(_version, paths)) if contents else ()


def _keep_up(folders: Hashable) -> None:
    """PROJ remembers in each thread which grids it has found. It must forget when they change,
    or its old answer would be kept under the new settings."""
    if _Thread.folders is None:
        _Thread.folders = folders  # what every thread is taken to have seen at first
    if _thread.folders != folders:
        _thread.folders = folders
        datadir, _ = _modules()
        datadir._set_context_data_dir()


@cache
def _modules() -> tuple[Any, Any]:
    """Looked up once, since importing takes as long as all the rest of `settings`."""
    return pyproj().datadir, pyproj().network


def _names(folder: str) -> tuple[str, ...]:
    try:
        status = os.stat(folder)
        # A folder that changed a moment ago can change again and keep its date.
        is_fresh = abs(time.time() - status.st_mtime) < _CLOCK_TICK
        listing = _listing.__wrapped__ if is_fresh else _listing
        return listing(folder, status.st_ino, status.st_mtime_ns, status.st_ctime_ns)
    except OSError:
        return ()


@lru_cache(maxsize=32)
def _listing(folder: str, *_version: int) -> tuple[str, ...]:
    return tuple(sorted(os.listdir(folder)))


def _version(path: str) -> tuple[int, ...]:
    try:
        status = os.stat(path)
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
