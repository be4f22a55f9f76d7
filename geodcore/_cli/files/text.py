"""CSV, TSV and whitespace-separated text."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, chain

from ..messages import Refusal
from .asides import find_asides
from .decoding import Decoder
from .head import HeadedTable, check_header, named_columns
from .layout import SEPARATORS, Layout, find_layout, find_separator
from .overlap import overlapped
from .records import Joiner
from .rows import TextRows, rows_of, told
from .table import SAMPLE, Dialect

_RECORDS = 10 * SAMPLE  # in which the rows must start
_MOST_START = 4_000_000  # characters, after which no more are read to tell the layout


class TextTable(HeadedTable):
    def __init__(
        self, decoder: Decoder, size: int | None, position: Callable[[], int], options: Namespace
    ) -> None:
        self.size, self._position, self._blocks = size, position, decoder.blocks()
        start = ""
        for block in self._blocks:
            start += block
            if decoder.lines > SAMPLE or len(start) > _MOST_START:
                break
        if not start.strip():
            raise Refusal(f"{decoder.label} is empty")
        lines = start.split("\n", -1 if '"' in start else _RECORDS)[:-1]
        check_header(options.header, min(len(lines), _RECORDS), "lines")
        records, layout = _examine(lines, options)
        if not layout.width:
            raise Refusal(
                f"found no columns of coordinates in {decoder.label}: try --separator and --header"
            )
        newline = "\r\n" if lines[0].endswith("\r") else "\n"
        self.dialect = Dialect(layout.separator, ".", newline, not decoder.is_plain)
        self._above = sum(record.count("\n") + 1 for record in records[: layout.first_row])
        self._start = start.split("\n", self._above)[-1]
        super().__init__(decoder.label, records, layout)

    @property
    def progress(self) -> int:
        return self._position()

    def batches(self, last_used: int) -> Iterator[TextRows]:
        layout, start, self._start = self.layout, self._start, ""
        joiner = Joiner(layout.separator, layout.asides, layout.width)
        blocks = joiner.records(chain([start], self._blocks), self._above + 1)
        yield from told(overlapped(partial(rows_of, layout, last_used), blocks), self.place)
        joiner.stray.tell()
        joiner.nested.tell()


def _examine(lines: list[str], options: Namespace) -> tuple[list[str], Layout]:
    """The first records and their layout. Each depends on the other, so both are refined."""
    asides, named = find_asides(lines), named_columns(options)

    def joined(separator: str, width: int | None = None) -> tuple[list[str], int | None]:
        records = Joiner(separator, asides, width).start(lines, _RECORDS)
        if not options.header:
            return records, options.header
        ends = accumulate(record.count("\n") + 1 for record in records)
        return records, 1 + sum(end < options.header for end in ends)

    if not (separator := options.separator):
        records, header = joined(SEPARATORS.strip(" "))
        separator = find_separator(records, asides, header or 0, named)
    records, header = joined(separator)
    layout = find_layout(records, separator, asides, header, named)
    if any("\n" in record for record in records) and layout.width:
        records, header = joined(separator, layout.width)
        layout = find_layout(records, separator, asides, header, named)
    return records, layout
