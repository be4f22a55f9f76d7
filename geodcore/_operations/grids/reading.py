"""Opens a grid file of any format, and shares what it has read for as long as that is in use."""

import os
import stat
import threading
import time
import zlib
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO, TypeVar
from weakref import WeakKeyDictionary, WeakValueDictionary

from ..._core.errors import UnsupportedError
from . import egm96
from .gtx import read_gtx
from .model import HEIGHTS, SHIFTS, Content, Grid, WrongContent
from .ntv2 import read_ntv2

T = TypeVar("T")

_TIFF_MARKS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_OLD_MARKS = {b"CTABLE V": "CTable2", b"HEADER  ": "NTv1"}
_CLOCK_TICK = 2.0  # seconds: the coarsest that file systems have

lock = threading.Lock()  # so that threads which want one grid read it once
_in_use: WeakValueDictionary[tuple[Any, ...], Any] = WeakValueDictionary()
# A file that was read just after it was written can change again and keep its dates.
_checksums: WeakKeyDictionary[Any, int] = WeakKeyDictionary()

if hasattr(os, "register_at_fork"):  # a child must not inherit a lock that nobody will release
    os.register_at_fork(
        before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release
    )


def read_grid(path: str, content: Content, gtx_unit: float = 1.0) -> Grid:
    """Raises OSError, or ValueError: WrongContent for a grid that holds something else."""
    if path == egm96.PATH:
        if content != HEIGHTS:
            raise WrongContent(f"EGM96 is not a grid of {content.name}: it holds heights")
        with lock:
            return egm96.unpacked()
    with opened(path, "grid") as file:
        form = _format(file, path, content)
        way = content, gtx_unit if form == "GTX" else None
        return shared(file, path, way, lambda file: _read(file, path, form, content, gtx_unit))


@contextmanager
def opened(path: str, kind: str) -> Iterator[BinaryIO]:
    """Holds the lock meanwhile."""
    if not stat.S_ISREG(os.stat(path).st_mode):
        raise ValueError(f"{path} is not a usable {kind}: it is not a regular file")
    with lock, open(path, "rb") as file:
        yield file


def shared(file: BinaryIO, path: str, way: Hashable, read: Callable[[BinaryIO], T]) -> T:
    """What `read` gives, unless this version of the file was read in this `way` and is in use."""
    status = os.fstat(file.fileno())
    version = status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    key = os.path.realpath(path), version, way
    fresh = time.time() - max(status.st_mtime, status.st_ctime) < _CLOCK_TICK
    content: T | None = _in_use.get(key)
    was_fresh = content is not None and content in _checksums  # when it was last asked for
    checksum = _checksum(file) if fresh or was_fresh else 0
    if content is None or _checksums.pop(content, checksum) != checksum:
        file.seek(0)
        content = _in_use[key] = read(file)
    if fresh:
        _checksums[content] = checksum
    return content


def unusable(path: str, kind: str, error: ValueError) -> ValueError:
    """The error of a reader, with the file's name before it."""
    error_type = UnsupportedError if isinstance(error, UnsupportedError) else ValueError
    return error_type(f"{path} is not a usable {kind}: {error}")


def _format(file: BinaryIO, path: str, content: Content) -> str:
    start = file.read(8)
    if start.startswith(_TIFF_MARKS):
        return "Geodetic TIFF"
    if start.upper() == b"NUM_OREC":
        return "NTv2"
    if start in _OLD_MARKS:
        raise UnsupportedError(
            f"{path} is in the {_OLD_MARKS[start]} format, which geodcore does not read. "
            "PROJ publishes its grids as TIFF too: see pyproj sync"
        )
    # GTX has no mark.
    by_name = {".gtx": "GTX", ".gsb": "NTv2", ".tif": "Geodetic TIFF", ".tiff": "Geodetic TIFF"}
    return by_name.get(os.path.splitext(path)[1].lower(), "GTX" if content == HEIGHTS else "NTv2")


def _checksum(file: BinaryIO) -> int:
    file.seek(0)
    checksum = 0
    while data := file.read(2**18):
        checksum = zlib.crc32(data, checksum)
    return checksum


def _read(file: BinaryIO, path: str, form: str, content: Content, gtx_unit: float) -> Grid:
    name = os.path.basename(path)
    held = {"GTX": HEIGHTS, "NTv2": SHIFTS}.get(form, content)  # a TIFF file may hold anything
    size = os.fstat(file.fileno()).st_size
    try:
        if held != content:
            raise WrongContent(f"{form} files hold {held.name}")
        if form == "GTX":
            return read_gtx(file, size, name, gtx_unit)
        if form == "NTv2":
            return read_ntv2(file, size, name)
        from .tiff import read_tiff

        return read_tiff(file, size, name, content)
    except WrongContent as error:
        raise WrongContent(f"{path} is not a grid of {content.name}: {error}") from None
    except ValueError as error:
        raise unusable(path, f"{form} grid", error) from None
