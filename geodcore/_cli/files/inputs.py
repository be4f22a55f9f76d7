"""Opens a file or standard input, unpacks it, and tells its kind from its first bytes."""

import os
import re
import stat
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from ..messages import Refusal, printable
from ..route import as_refusal
from ..signals import removed_afterwards
from .packing import Readable, Replay, Unpacked

_START = 512  # bytes
_KINDS = {
    rb"PAR1[^\t -~]": "parquet",  # PAR1 and LASF may also be names of points
    rb"LASF.{20}\x01[\0-\x08]": "cloud",
    rb"PK\x03\x04": "workbook",
}
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an .xls spreadsheet or one with a password: save it as .xlsx or CSV",
    rb"BZh[1-9]1AY&SY": "compressed: pipe it in through bunzip2",
    rb"\xfd7zXZ": "compressed: pipe it in through unxz",
    rb"\x28\xb5\x2f\xfd": "compressed: pipe it in through unzstd",
    rb"\x1f\x8b": "compressed twice: pipe it in through gunzip",
    rb".{257}ustar[\0 ][0 ]": "a tar archive: unpack it first",
    rb"SQLite format 3\0": "a GeoPackage or another database: export it as CSV",
    rb"%PDF": "a PDF document",
}


class Input(NamedTuple):
    label: str
    kind: str  # "text", or a value of _KINDS
    stream: Readable  # of text
    path: str  # of any other kind, whose reader must seek
    size: int | None
    position: Callable[[], int]  # on the way to `size`


@contextmanager
def open_input(path: str) -> Iterator[Input]:
    label = "standard input" if path == "-" else printable(path)
    with ExitStack() as stack:
        if path == "-" and (sys.stdin is None or sys.stdin.isatty()):
            raise Refusal("name a FILE, or pipe one in")
        with as_refusal():
            file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
        status = os.fstat(file.fileno())
        size = status.st_size if stat.S_ISREG(status.st_mode) else None
        start, raw = stream = _peeked(file, label)
        if start.startswith(b"\x1f\x8b"):
            stream = _peeked(Unpacked(raw, label), label)
        start, content = stream
        for magic, what in _FOREIGN.items():
            if re.match(magic, start, re.DOTALL):
                raise Refusal(f"{label} is a binary file, {what}")
        kinds = (kind for magic, kind in _KINDS.items() if re.match(magic, start, re.DOTALL))
        kind = next(kinds, "text")
        if kind != "text" and (path == "-" or size is None or content is not raw):
            descriptor, path = tempfile.mkstemp()
            stack.enter_context(removed_afterwards(path))
            with open(descriptor, "wb") as copy:
                while data := content.read(1 << 20):
                    copy.write(data)
        yield Input(label, kind, content, path, size, lambda: raw.position)


def _peeked(stream: Readable, label: str) -> tuple[bytes, Replay]:
    start = Replay(b"", stream, label).read(_START)
    return start, Replay(start, stream, label)
