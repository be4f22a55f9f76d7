"""Tells the separator, the title, the header and the rows from a text file's first records."""

import re
from collections import Counter
from collections.abc import Callable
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
    """`stated` is the header's record, counted from 1, or 0 for none."""
    asides = asides.with_names(lines[stated or 0 :][: 2 * _LINES], separator)
    start = stated or (1 if lines and system_in(lines[0]) else 0)
    cells = {i: split(lines[i], separator) for i in _content(lines, start, asides, separator)}
    rows = [i for i in cells if holds_point(cells[i])]
    # A title may give a place as "Lat: 47.1, Lon: 8.4".
    rows = [i for i in rows if holds_point(unlabelled(cells[i]))] or rows
    numeric = numeric_columns([cells[i] for i in rows])
    # A title may hold numbers too, but seldom in the same columns.
    first_row = max(rows, key=lambda i: len(numeric & value_columns(cells[i])), default=len(lines))
    width = _usual_width([cells[i] for i in rows])
    some = [cells[i] for i in rows if i >= first_row][:50]

    in_brackets = any(re.fullmatch(OPENS, cell) for row in some[:1] for cell in row)

    def fits(line: str) -> bool:
        names = read_header(line, separator, some, width).names
        return not width or _fills(names, width) or (separator == " " and covers(names, some))

    def lands(line: str) -> bool:
        """Whether its names of coordinates stand over numbers, as the Y and N of a row do not."""
        names = read_header(line, separator, some, width).names
        return _count([name for j, name in enumerate(names) if j in numeric], named) >= 2

    if stated is None:
        at = _named_header(lines[:first_row], separator, asides, named, fits, lands)
    else:
        at = stated - 1 if stated else None
    for i in reversed([i for i in cells if i < first_row] if at is None else []):
        values = numeric & value_columns(cells[i])
        if len(values) < 2 and not (_fills(cells[i], width) or (in_brackets and fits(lines[i]))):
            break
        if stated is None and not values:
            at = i
            break
        if _past_rule(lines, i) > i + 1:  # an underlined title
            break
        first_row = i  # a row with a fault
    if at is None:
        while first_row and asides.is_comment(lines[first_row - 1]):  # it may be a row's
            first_row -= 1
        return Layout(separator, asides, width, numeric, first_row)

    header = read_header(lines[at], separator, some, width)
    second = _past_rule(lines, at)
    below = cells.get(second, [])
    units = second if _are_units(below, header.names) else None
    first_row = _past_rule(lines, units) if units else second
    filled = max((used(cells[i]) for i in rows if i > at), default=0)
    width = max(sum(header.spans[: used(header.headings)]), min(filled, len(header.names)))
    return Layout(separator, asides, width, numeric, first_row, at, units, header)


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


def _named_header(
    lines: list[str],
    separator: str,
    asides: Asides,
    named: set[str],
    fits: Callable[[str], bool],
    lands: Callable[[str], bool],
) -> int | None:
    """The last line above the rows that names two coordinates. A comment must also fit.

    A line that holds a point is no header, unless its numbers head other columns, as years may.
    """
    found = [i for i, line in enumerate(lines) if _naming(line, separator, named) >= 2]
    found = [i for i in found if lands(lines[i]) or not holds_point(split(lines[i], separator))]
    plain = [i for i in found if not asides.is_comment(lines[i])]
    fitting = [i for i in found if fits(lines[i])]
    percent = [i for i in found if lines[i].startswith("%")]  # never to be passed over in silence
    best = [i for i in plain if i in fitting] or fitting or plain or percent
    return max([i for i in best if lands(lines[i])] or best, default=None)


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
