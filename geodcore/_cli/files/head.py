"""What a table of records has above its rows, and what its first rows hold."""

import re
from argparse import Namespace
from collections.abc import Sequence
from itertools import islice

from ..messages import Refusal, counted, quoted, say
from . import fields
from .header import read_header
from .layout import HINT, Layout, system_in
from .table import SAMPLE, Dialect


def named_columns(options: Namespace) -> set[str]:
    """All that could be a column's name in --columns, in lower case."""
    names = set()
    for item in (options.columns or "").casefold().split(","):
        head = item.partition(":")[0]
        names |= {item, item.rpartition(":")[0], head, *head.split("+")}
    return {name.strip() for name in names if name.strip() and not name.strip().isdigit()}


def check_header(number: int | None, count: int, places: str) -> None:
    if number is not None and not 0 <= number <= count:
        raise Refusal(f"--header {number} is not among the file's first {count} {places}")


class HeadedTable:
    """The part of a Table that text and sheets share."""

    place = "line"

    def __init__(self, label: str, records: list[str], layout: Layout) -> None:
        self.label, self.layout, self.width = label, layout, layout.width
        self.metadata: dict[str, str] = {}
        self.above, separator = records[: layout.first_row], layout.separator
        self.names = None if layout.header_row is None else self._fitted(layout.header.names)
        self.units = self._fitted(self._units())
        self.system = system_in(records[0]) if records else ""
        below = islice(records, layout.first_row, None)
        rows = (line for line in below if layout.asides.is_content(line, separator))
        cells = filter(any, (fields.split(line, separator) for line in rows))
        self.sample = list(map(self._fitted, islice(cells, SAMPLE)))

        if count := sum(map(layout.asides.is_content, self.above[: layout.header_row])):
            say(f"{counted(count, self.place)} above the table in {label} taken as its title")
        for heading, span in zip(layout.header.headings, layout.header.spans, strict=True):
            if span > 1:
                say(f"{label}: the heading {quoted(heading)} is taken to cover {span} fields")

    def head(self, dialect: Dialect, names: Sequence[str], units: Sequence[str]) -> list[str]:
        layout, separator = self.layout, dialect.separator
        lines, same = list(self.above), separator == layout.separator
        # Under a separator, the results' names must stand in the results' columns.
        spread = separator != " " and len(layout.header.names) > len(layout.header.headings)
        for index, own, more in (
            (layout.header_row, self.names or [], names),
            (layout.units_row, self.units, units),
        ):
            if index is None:
                continue
            if same and not spread:
                cells = layout.header.names if index == layout.header_row else self._units()
                lines[index] = separator.join([self._as_wide(lines[index], cells), *more])
            else:
                lead = layout.header.lead if same and index == layout.header_row else ""
                lines[index] = lead + fields.joined([*own, *more], separator)
        return lines if same else [line for line in lines if not self.is_hint(line)]

    def is_hint(self, line: str) -> bool:
        """Whether a line above the rows only names the separator."""
        return bool(re.fullmatch(HINT, line))

    def _as_wide(self, line: str, cells: list[str]) -> str:
        separator, extra = self.layout.separator, len(cells) - self.width
        if extra > 0 and not any(cells[self.width :]):
            line = line.rsplit(separator, extra)[0]
        return line + separator * -extra

    def _units(self) -> list[str]:
        index, separator = self.layout.units_row, self.layout.separator
        if index is None:
            return []
        units = read_header(self.above[index], separator, [], self.width).headings
        header = self.layout.header
        return header._replace(headings=units).names if len(units) == len(header.spans) else units

    def _fitted(self, cells: list[str]) -> list[str]:
        return (cells + [""] * self.width)[: self.width]
