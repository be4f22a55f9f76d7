"""Writes a file so that it is either whole and new, or as it was."""

import errno
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, Literal

from ..messages import Refusal
from ..signals import removed_afterwards


@contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    if path == "-":
        yield sys.stdout.buffer
        return
    if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe
        with _created(path, "wb", path) as stream:
            yield stream
        return
    target = os.path.realpath(path)  # a symbolic link stays one
    is_folder = path.endswith((os.sep, "/"))
    if is_folder or (os.path.exists(target) and not os.access(target, os.W_OK)):
        cause = errno.EISDIR if is_folder else errno.EACCES
        raise Refusal(f"cannot write {path}: {os.strerror(cause)}")
    temporary = os.path.join(os.path.dirname(target), f".geodcore-{os.urandom(6).hex()}.tmp")
    try:
        with removed_afterwards(temporary):
            with _created(temporary, "xb", path) as stream:
                with suppress(OSError):  # there may be no old file, or no modes on this disk
                    shutil.copymode(target, temporary)
                yield stream
                stream.flush()
                if os.path.exists(target):  # which a power cut must not cost
                    os.fsync(stream.fileno())
            _replace(temporary, target)
    except OSError as error:
        raise OSError(
            error.errno, error.strerror or str(error), f"{path} was not written"
        ) from None


def _replace(temporary: str, target: str) -> None:
    try:
        os.replace(temporary, target)
    except PermissionError as error:
        if os.name != "nt":
            raise
        cause = f"{error.strerror}. Is it open in another program, such as Excel?"
        raise OSError(error.errno, cause) from None


def _created(path: str, mode: Literal["wb", "xb"], label: str) -> BinaryIO:
    try:
        return open(path, mode)
    except OSError as error:
        raise Refusal(f"cannot write {label}: {error.strerror}") from None
