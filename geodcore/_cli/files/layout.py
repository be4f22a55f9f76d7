"""Tells the separator, the title, the header and the rows from a text file's first lines."""

import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from ..columns.headings import coordinate_names, is_unit
from ..columns.values import is_value, readings
from ..messages import Refusal
from .fields import is_comment, split

_SEPARATORS = ("\t", ";", "|", ",", " ")  # the less likely in other text, the earlier
_LINES = 200  # besides comments
_is_value = lru_cache(maxsize=4096)(is_value)


class Layout(NamedTuple):
    separator: str
    header: int | None  # indexes of lines
    units: int | None
    first_row: int
    width: int


def find_layout(
    lines: list[str], separator: str | None, header_line: int | None, named: set[str]
) -> Layout:
    """`header_line` counts from 1, with 0 for none. `named` are names that the user gave."""
    content = [i for i, line in enumerate(lines) if line.strip() and not is_comment(line)]
    if header_line is not None and not 0 <= header_line <= len(lines):
        raise Refusal(f"--header {header_line} is not among the file's first {len(lines)} lines")
    content = [i for i in content if i >= (header_line or 0)][:_LINES]
    separator = separator or _find_separator(lines, content, named)
    cells = {i: split(lines[i], separator) for i in content}
    rows = [i for i in content if _count_values(cells[i]) >= 2]
    numeric = _numeric_columns([cells[i] for i in rows])
    # A title may hold numbers too, but seldom in the same columns.
    first_row = next((i for i in rows if numeric <= _value_columns(cells[i])), len(lines))
    width = _usual_width([cells[i] for i in rows])

    if header_line is None:
        header = _named_header(lines[:first_row], separator, width, named)
    else:
        header = header_line - 1 if header_line else None
    for i in reversed([i for i in content if i < first_row] if header is None else []):
        values = numeric & _value_columns(cells[i])
        if len(values) < 2 and not _fills(cells[i], width):
            break
        if header_line is None and not values:
            header = i
            break
        first_row = i  # a row with a fault
    if header is None:
        return Layout(separator, None, None, first_row, width)

    names = header_names(lines[header], separator, width)
    below = cells.get(header + 1, [])
    units = header + 1 if any(map(is_unit, below)) and not _count_values(below) else None
    used = max((_used(cells[i]) for i in rows if i > header), default=0)
    width = max(_used(names), min(used, len(names)))
    return Layout(separator, header, units, (units or header) + 1, width)


def header_names(line: str, separator: str, width: int = 0) -> list[str]:
    line = re.sub("^ *#+ *", "", line)
    if separator != " ":
        return split(line, separator)
    # "lat [deg]" is one name, and so is "Point ID" where wider gaps show it.
    apart = re.split(r"\s{2,}|\t", line.strip())
    names = re.findall(r'"[^"]*"|[^\s(\[]+(?: ?[(\[][^)\]]*[)\]])*|\S+', line)
    return [name.strip('"') for name in (apart if len(apart) == width < len(names) else names)]


def _find_separator(lines: list[str], content: list[int], named: set[str]) -> str:
    if lines and (match := re.fullmatch(r'"?sep=([\t;|, ])"?', lines[0])):  # Excel's hint
        return match[1]
    rows = {
        separator: [i for i in content if _count_values(split(lines[i], separator)) >= 2]
        for separator in _SEPARATORS
    }
    most = max(map(len, rows.values()))
    if not most:
        return max(
            _SEPARATORS,
            key=lambda sign: max(
                (_naming(line, sign, named) for line in lines[:_LINES]), default=0
            ),
        )
    separator = next(sign for sign in _SEPARATORS if 2 * len(rows[sign]) > most)
    if separator == "," and len(rows[" "]) >= len(rows[","]):
        # In 46,95 7,44 the commas are decimal marks, unless a header says otherwise.
        words = [word for i in rows[" "] for word in split(lines[i], " ") if "," in word]
        above = lines[: rows[" "][0]]
        if all(map(readings, words)) and not any(_naming(x, ",", named) >= 2 for x in above):
            return " "
    return separator


def _naming(line: str, separator: str, named: set[str]) -> int:
    """How many different coordinates a line names."""
    names = header_names(line, separator)
    return max(len(coordinate_names(names)), len(named & {name.casefold() for name in names}))


def _named_header(lines: list[str], separator: str, width: int, named: set[str]) -> int | None:
    """The last line above the rows that names two coordinates. A comment must also fit."""
    found = [i for i, line in enumerate(lines) if _naming(line, separator, named) >= 2]
    plain = [i for i in found if not is_comment(lines[i])]
    fitting = [
        i for i in found if not width or _fills(header_names(lines[i], separator, width), width)
    ]
    return max([i for i in plain if i in fitting] or fitting or plain, default=None)


def _count_values(cells: list[str]) -> int:
    return len(_value_columns(cells))


def _value_columns(cells: list[str]) -> set[int]:
    return {j for j, cell in enumerate(cells) if cell and _is_value(cell)}


def _numeric_columns(rows: list[list[str]]) -> set[int]:
    """The columns that hold a value in more than half the rows."""
    counts = Counter(j for cells in rows for j in _value_columns(cells))
    return {j for j, count in counts.items() if 2 * count > len(rows)}


def _used(cells: list[str]) -> int:
    return max((j + 1 for j, cell in enumerate(cells) if cell), default=0)


def _fills(cells: list[str], width: int) -> bool:
    return width / 2 < _used(cells) <= width <= len(cells)


def _usual_width(rows: list[list[str]]) -> int:
    """The commonest width, or more where rows end in empty cells or in a remark."""
    if not rows:
        return 0
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    fitting = [row for row in rows if len(row) <= usual or not _is_value(row[usual])]
    return max(map(_used, fitting))
