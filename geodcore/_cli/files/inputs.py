"""Opens a file or standard input, unpacks it, and tells its kind from its first bytes."""

import os
import re
import stat
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from ..messages import Refusal, as_refusal, printable
from ..signals import removed_afterwards
from .foreign import START, for_geopandas, refusal_of, refusal_of_archive
from .packing import Readable, Replay, Unpacked

_GZIP = b"\x1f\x8b"
_KINDS = {
    rb"PAR1[^\t -~]": "parquet",  # PAR1 and LASF may also be names of points
    rb"LASF.{20}\x01[\0-\x08]": "cloud",
    rb"PK\x03\x04": "workbook",
}


class Input(NamedTuple):
    label: str
    kind: str  # "text", or a value of _KINDS
    stream: Readable  # of text
    path: str  # of any other kind, whose reader must seek
    size: int | None
    position: Callable[[], int]  # on the way to `size`


@contextmanager
def open_input(path: str, target: str) -> Iterator[Input]:
    """`target` is the system that the advice for another format names."""
    label = "standard input" if path == "-" else printable(path)
    with ExitStack() as stack:
        if path == "-" and (sys.stdin is None or sys.stdin.isatty()):
            raise Refusal("name a FILE, or pipe one in")
        if os.path.isdir(path) and path.rstrip("/\\").lower().endswith(".gdb"):
            raise Refusal(for_geopandas(label, "a geodatabase", path, target))
        with as_refusal():
            file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
        status = os.fstat(file.fileno())
        size = status.st_size if stat.S_ISREG(status.st_mode) else None
        start, raw = _peeked(file, label)
        content = raw
        if start.startswith(_GZIP):
            start, content = _peeked(Unpacked(raw, label), label)
        kinds = (kind for magic, kind in _KINDS.items() if re.match(magic, start, re.DOTALL))
        kind = next(kinds, "text")
        if kind == "text" and (refusal := refusal_of(start, path, label, target)):
            raise Refusal(refusal)
        given = path
        if kind != "text" and (path == "-" or size is None or content is not raw):
            descriptor, path = tempfile.mkstemp()
            stack.enter_context(removed_afterwards(path))
            with open(descriptor, "wb") as copy:
                while data := content.read(1 << 20):
                    copy.write(data)
        if kind == "workbook" and (refusal := refusal_of_archive(path, given, label, target)):
            raise Refusal(refusal)
        yield Input(label, kind, content, path, size, lambda: raw.position)


def _peeked(stream: Readable, label: str) -> tuple[bytes, Replay]:
    start = Replay(b"", stream, label).read(START)
    return start, Replay(start, stream, label)
