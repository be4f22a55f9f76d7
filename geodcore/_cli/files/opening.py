"""Opens a file or standard input as the table that its first bytes show it to be."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from ..messages import Refusal
from .decoding import Decoder
from .excel.sheet import SheetTable
from .inputs import open_input
from .parquet import ParquetTable
from .table import Table
from .text import TextTable


@contextmanager
def open_table(path: str, options: Namespace) -> Iterator[Table]:
    with open_input(path) as source:
        if source.kind == "cloud":
            raise Refusal(
                f"{source.label} is a point cloud, not a table: `convert` it with -o FILE.las "
                "or -o FILE.laz"
            )
        if source.kind == "parquet":
            yield ParquetTable(source.path, source.label, options.separator)
        elif source.kind == "workbook":
            yield SheetTable(source.path, source.label, options)
        else:
            decoder = Decoder(source.stream, source.label, options.encoding)
            yield TextTable(decoder, source.size, source.position, options)
