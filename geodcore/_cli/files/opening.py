"""Opens a file or standard input as the table that its first bytes show it to be."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from ..messages import Refusal
from .decoding import Decoder
from .excel.sheet import SheetTable
from .formats import output_format
from .inputs import open_input
from .parquet import ParquetTable
from .table import Table
from .text import TextTable


@contextmanager
def open_table(path: str, options: Namespace) -> Iterator[Table]:
    with open_input(path, options.target) as source:
        if source.kind == "cloud":
            raise Refusal(
                f"{source.label} is a point cloud, not a table: `convert` it with -o FILE.las "
                "or -o FILE.laz"
            )
        # Without a workbook to read, --sheet names the sheet to write. `fit` has two inputs.
        stray = options.sheet is not None and options.command == "convert"
        if stray and "workbook" not in (source.kind, output_format(options.output).kind):
            raise Refusal(f"--sheet does not apply: {source.label} is no workbook")
        if source.kind == "parquet":
            table = ParquetTable(source.path, source.label, options)
            with table.minding_geometries(path, options.target):
                yield table
        elif source.kind == "workbook":
            yield SheetTable(source.path, source.label, options)
        else:
            decoder = Decoder(source.stream, source.label, options.encoding)
            yield TextTable(decoder, source.size, source.position, options)
