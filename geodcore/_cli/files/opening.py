"""Opens a file or standard input as the table that its first bytes show it to be."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from ..idle_options import warn_of
from ..messages import Refusal
from .decoding import Decoder
from .excel.sheet import SheetTable
from .formats import WITH_TABS, output_format, suffix_of
from .inputs import open_input
from .output import written_kind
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


def check_reading(options: Namespace, table: Table, used: set[int]) -> None:
    """Warns of options that mean nothing to the table's format. `used` are the columns read."""
    label, is_convert = table.label, options.command == "convert"
    if options.sheet is not None and not is_convert and not isinstance(table, SheetTable):
        warn_of(f"--sheet on {label}", "it is no workbook")
    if isinstance(table, TextTable):
        return
    if options.encoding is not None:
        warn_of(f"--encoding on {label}", "it is no text file")
    # The separator and the decimal mark also serve for text that is written.
    writes_text = is_convert and written_kind(table, options.output) == "text"
    if options.separator and not writes_text:
        warn_of(f"--separator on {label}", "no text file is read or written")
    elif options.separator not in (None, "\t") and suffix_of(options.output) in WITH_TABS:
        warn_of(f"--separator on {label}", f"{options.output} always has tabs")
    if isinstance(table, ParquetTable):
        if options.header is not None:
            warn_of(f"--header on {label}", "a Parquet file names its own columns")
        if options.decimal_mark and not writes_text and all(map(table.holds_numbers, used)):
            warn_of(f"--decimal-mark on {label}", "its coordinates are not text")
