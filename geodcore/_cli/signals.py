"""Ends the command at once on Ctrl-C or a kill, with no temporary file left behind.

An exception would not do: the main thread may be waiting inside Polars, or for a pipe.
"""

import os
import shutil
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_temporary: set[str] = set()


@contextmanager
def removed_afterwards(path: str) -> Iterator[str]:
    _temporary.add(path)
    try:
        yield path
    finally:
        _remove(path)
        _temporary.discard(path)


def end_on_signals() -> None:
    if os.name != "posix":  # Windows interrupts a wait itself, and cannot remove an open file
        return
    receiver, sender = os.pipe()
    os.set_blocking(sender, False)
    signal.set_wakeup_fd(sender)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) is not signal.SIG_IGN:  # as under nohup
            signal.signal(number, lambda *_: None)
    threading.Thread(target=_await_signal, args=[receiver], daemon=True).start()


def _await_signal(receiver: int) -> None:
    (number,) = os.read(receiver, 1)
    for path in list(_temporary):
        _remove(path)
    os._exit(128 + number)


def _remove(path: str) -> None:
    with suppress(OSError):
        (shutil.rmtree if os.path.isdir(path) else os.remove)(path)
