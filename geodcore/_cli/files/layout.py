"""Tells the separator, the title, the header and the rows from a text file's first records."""

import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from ..notation.headings import coordinate_names, is_unit, read_heading
from ..notation.labels import OPENS
from ..notation.squares import is_reference
from ..notation.values import readings
from ..notation.words import POSITIONS
from .asides import Asides
from .fields import split
from .header import Header, covers, read_header
from .sampling import holds_point, numeric_columns, unlabelled, used, value_columns

SEPARATORS = "\t;|, "  # the less likely in other text, the earlier
HINT = r'"?sep=([\t;|, ])"?'  # Excel's, on the first line
# As OpenDroneMap's lists start: a code, a PROJ string, or a zone of UTM.
_SYSTEM = re.compile(
    r"(?i)(EPSG: ?[0-9+]+|\+(?:proj|init)=.*?|WGS ?84 UTM [0-9]{1,2} ?[NS])[\s,;]*"
)
# Spaces that part no cells, as in POINT (7.43 46.95) and A,TQ 30080 80950.
_ONE_CELL = re.compile(
    r"[(\[] *[-+]?[0-9.]+ +[-+]?[0-9]|,[A-Z]{1,2} ?[0-9]{3,5} [0-9]{3,5}\b(?![ .])"
)
_LINES = 200  # besides comments
_EXAMPLES = 50  # rows against which a header is tried


class Layout(NamedTuple):
    separator: str
    asides: Asides
    width: int
    numeric: set[int]  # the columns that mostly hold values
    first_row: int  # an index of a record, as are the next two
    header_row: int | None = None
    units_row: int | None = None
    header: Header = Header("", [], [])


def system_in(line: str) -> str:
    """The system that a line names, if it says nothing else."""
    match = _SYSTEM.fullmatch(line.lstrip())
    return match[1] if match else ""


def find_separator(lines: list[str], asides: Asides, skipped: int, named: set[str]) -> str:
    """`named` are names of columns that the user gave."""
    if lines and (match := re.fullmatch(HINT, lines[0])):
        return match[1]
    content = _content(lines, skipped, asides, None)
    if _has_references([lines[i] for i in content]):
        return ","
    rows = _rows_by_separator(lines, content)
    if not any(rows.values()):
        naming = {
            sign: max((_naming(line, sign, named) for line in lines[:_LINES]), default=0)
            for sign in SEPARATORS
        }
        if max(naming.values()) < 2:  # every point's name may start with a #
            hashed = [i for i, line in enumerate(lines[:_LINES]) if re.match(r"#\w", line)]
            rows = _rows_by_separator(lines, hashed)
        if not any(rows.values()):
            alone = max(naming.values()) < 2 and _is_one_column(lines, content, ",")
            return "," if alone else max(SEPARATORS, key=naming.__getitem__)
    most = max(map(len, rows.values()))
    separator = next(sign for sign in SEPARATORS if 2 * len(rows[sign]) > most)
    if _is_one_column(lines, rows[separator], f"{separator},"):
        return ","
    if separator == "," and len(rows[" "]) >= len(rows[","]):
        # In 46,95 7,44 the commas are decimal marks, unless a header says otherwise.
        words = [word for i in rows[" "] for word in split(lines[i], " ") if "," in word]
        words = [word for word in words if re.search("[0-9]", word)]  # and not a remark's
        above = lines[: max(rows[" "][0], rows[","][0])]
        if all(map(readings, words)) and not any(_naming(x, ",", named) >= 2 for x in above):
            return " "
    return separator


def find_layout(
    lines: list[str], separator: str, asides: Asides, stated: int | None, named: set[str]
) -> Layout:
    """Finds the rows first, and then the header above them.

    `stated` is the header's record, counted from 1, or 0 for none.
    """
    asides = asides.with_names(lines[stated or 0 :][: 2 * _LINES], separator)
    start = stated or (1 if lines and system_in(lines[0]) else 0)
    body = _Body(lines, separator, _content(lines, start, asides, separator))

    first_row = body.first_row
    if stated is None:
        header_row = _named_header(body, asides, named)
    else:
        header_row = stated - 1 if stated else None
    if header_row is None:
        header_row, first_row = _look_upwards(body, may_have_header=stated is None)
    if header_row is not None:
        return _with_header(body, asides, header_row)
    while first_row and asides.is_comment(lines[first_row - 1]):  # it may be a row's
        first_row -= 1
    return Layout(separator, asides, body.width, body.numeric, first_row)


class _Body:
    """What the lines that hold points show of a table, before its header is known."""

    def __init__(self, lines: list[str], separator: str, content: list[int]) -> None:
        self.lines, self.separator = lines, separator
        self.cells = cells = {i: split(lines[i], separator) for i in content}
        rows = [i for i in cells if holds_point(cells[i])]
        # A title may give a place as "Lat: 47.1, Lon: 8.4".
        self.rows = [i for i in rows if holds_point(unlabelled(cells[i]))] or rows
        self.numeric = numeric_columns([cells[i] for i in self.rows])
        self.width = _usual_width([cells[i] for i in self.rows])
        # A title may hold numbers too, but seldom in the same columns.
        self.first_row = max(self.rows, key=self.count_values, default=len(lines))
        self.examples = [cells[i] for i in self.rows if i >= self.first_row][:_EXAMPLES]

    def count_values(self, index: int) -> int:
        """How many of the numeric columns have a value in a line."""
        return len(self.numeric & value_columns(self.cells[index]))

    def as_header(self, index: int) -> Header:
        return read_header(self.lines[index], self.separator, self.examples, self.width)

    def fits(self, index: int) -> bool:
        """Whether a line has the right number of headings for the rows."""
        names = self.as_header(index).names
        if not self.width or _fills(names, self.width):
            return True
        return self.separator == " " and covers(names, self.examples)

    def names_numbers(self, index: int, named: set[str]) -> bool:
        """Whether its names of coordinates stand over numbers, as the Y and N of a row do not."""
        names = self.as_header(index).names
        return _count([name for j, name in enumerate(names) if j in self.numeric], named) >= 2

    def is_as_wide(self, index: int) -> bool:
        """As the rows. One heading may cover the cells of an unquoted (48.85, 2.35)."""
        if _fills(self.cells[index], self.width):
            return True
        first = self.examples[0] if self.examples else []
        return any(re.fullmatch(OPENS, cell) for cell in first) and self.fits(index)


def _look_upwards(body: _Body, may_have_header: bool) -> tuple[int | None, int]:
    """A header that names no coordinates, if there is one, and the first row.

    The lines just above the first sound row may be rows with a fault.
    """
    first_row = body.first_row
    for i in reversed([i for i in body.cells if i < body.first_row]):
        values = body.count_values(i)
        if values < 2 and not body.is_as_wide(i):
            break
        if may_have_header and not values:
            return i, first_row
        if _past_rule(body.lines, i) > i + 1:  # an underlined title
            break
        first_row = i
    return None, first_row


def _with_header(body: _Body, asides: Asides, header_row: int) -> Layout:
    header = body.as_header(header_row)
    first_row, units_row = _past_rule(body.lines, header_row), None
    if _are_units(body.cells.get(first_row, []), header.names):
        units_row = first_row
        first_row = _past_rule(body.lines, units_row)
    # An empty heading at the end counts only if some row has a cell under it.
    headed = sum(header.spans[: used(header.headings)])
    filled = max((used(body.cells[i]) for i in body.rows if i > header_row), default=0)
    width = max(headed, min(filled, len(header.names)))
    return Layout(
        body.separator, asides, width, body.numeric, first_row, header_row, units_row, header
    )


def _content(lines: list[str], start: int, asides: Asides, separator: str | None) -> list[int]:
    found = (i for i in range(start, len(lines)) if asides.is_content(lines[i], separator))
    return list(islice(found, _LINES))


def _is_one_column(lines: list[str], indexes: list[int], separators: str) -> bool:
    """As with a whole position in each cell. Its results had best follow commas."""
    return all(len(split(lines[i], sign)) == 1 for i in indexes for sign in separators)


def _has_references(lines: list[str]) -> bool:
    """Whether a header with commas, or one like gridref, stands over cells like O 157 346."""
    header, *rows = [split(line, ",") for line in lines] or [[""]]
    is_header = len(header) > 1 or POSITIONS & {*read_heading(header[0]).words}
    fitting = [row for row in rows if len(row) == len(header) and any(map(is_reference, row))]
    is_other = any(sign in line for line in lines[:1] for sign in "\t;|")
    return (
        bool(is_header) and not (is_other or holds_point(header)) and 2 * len(fitting) > len(rows)
    )


def _rows_by_separator(lines: list[str], indexes: list[int]) -> dict[str, list[int]]:
    rows = {}
    for sign in SEPARATORS:
        # Without its separator a line is one cell, which holds a point only in quotes or brackets.
        possible = [i for i in indexes if sign in lines[i]]
        if sign == " ":
            possible = [i for i in indexes if '"' in lines[i] or not _ONE_CELL.search(lines[i])]
        rows[sign] = [i for i in possible if holds_point(split(lines[i], sign))]
    return rows


def _past_rule(lines: list[str], index: int) -> int:
    """The index of the next line that is no rule. Under a header, any dashes make one."""
    pattern = r"[ \t,;|+:]*[-=_~*─][-=_~*─┼ \t,;|+:]*"
    following = index + 1
    is_rule = following < len(lines) and re.fullmatch(pattern, lines[following])
    return following + 1 if is_rule else following


def _naming(line: str, separator: str, named: set[str]) -> int:
    return _count(read_header(line, separator, []).headings, named)


def _count(names: list[str], named: set[str]) -> int:
    """How many different coordinates these headings name."""
    return max(len(coordinate_names(names)), len(named & {name.casefold() for name in names}))


def _named_header(body: _Body, asides: Asides, named: set[str]) -> int | None:
    """The last line above the rows that names two coordinates. A comment must also fit.

    A line that holds a point is no header, unless its numbers head other columns, as years may.
    """
    lines, separator = body.lines[: body.first_row], body.separator
    found = [i for i, line in enumerate(lines) if _naming(line, separator, named) >= 2]
    over_numbers = {i for i in found if body.names_numbers(i, named)}
    found = [i for i in found if i in over_numbers or not holds_point(split(lines[i], separator))]
    plain = [i for i in found if not asides.is_comment(lines[i])]
    fitting = [i for i in found if body.fits(i)]
    percent = [i for i in found if lines[i].startswith("%")]  # never to be passed over in silence
    best = [i for i in plain if i in fitting] or fitting or plain or percent
    return max([i for i in best if i in over_numbers] or best, default=None)


def _are_units(cells: list[str], names: list[str]) -> bool:
    """Whether the line below the header gives units. Other columns have no say in that."""
    if len(coordinate_names(names)) >= 2 and len(cells) == len(names) and not holds_point(cells):
        cells = [cell for cell, name in zip(cells, names, strict=True) if coordinate_names([name])]
    return any(map(is_unit, cells)) and not value_columns(cells)


def _fills(cells: list[str], width: int) -> bool:
    return width / 2 < used(cells) <= width <= len(cells)


def _usual_width(rows: list[list[str]]) -> int:
    """The commonest width, or more where rows end in empty cells or in a remark."""
    if not rows:
        return 0
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    fitting = [row for row in rows if not value_columns(row[usual : usual + 1])]
    return max(map(used, fitting))
