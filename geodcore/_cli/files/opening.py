"""Opens a file or standard input as the table that its first bytes show it to be."""

import os
import re
import shutil
import stat
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ..messages import Refusal
from ..route import as_refusal
from ..signals import removed_afterwards
from .decoding import Decoder
from .parquet import ParquetTable
from .table import Table
from .text import TextTable

_PACKED = {
    b"PK\x03\x04": "a spreadsheet or a zip archive: save it as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet: save it as CSV",
    b"\x1f\x8b": "compressed: pipe it in through gunzip",
    b"%PDF": "a PDF document",
}


@contextmanager
def open_table(path: str, options: Namespace) -> Iterator[Table]:
    label = "standard input" if path == "-" else path
    with ExitStack() as stack:
        if path == "-" and (sys.stdin is None or sys.stdin.isatty()):
            raise Refusal("name a FILE, or pipe one in")
        with as_refusal():
            stream = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
        status = os.fstat(stream.fileno())
        size = status.st_size if stat.S_ISREG(status.st_mode) else None
        start = stream.read(5)
        for magic, kind in _PACKED.items():
            if start.startswith(magic):
                raise Refusal(f"{label} is a binary file, {kind}")
        if not re.fullmatch(rb"PAR1[^\t -~]", start):  # PAR1 may also be a point's name
            yield TextTable(Decoder(stream, start, label, options.encoding), size, options)
            return
        if path == "-" or size is None:  # Parquet keeps its index at the end
            descriptor, path = tempfile.mkstemp(".parquet")
            stack.enter_context(removed_afterwards(path))
            with open(descriptor, "wb") as copy:
                copy.write(start)
                shutil.copyfileobj(stream, copy)
        yield ParquetTable(path, label, options.separator)
