"""Lines that are no rows: comments, and rules of dashes. Python and Polars read the patterns."""

import re
from typing import NamedTuple

from .fields import sign_pattern, split
from .sampling import holds_point

# Spreadsheets write their errors with a #, too.
SPREADSHEET_ERROR = r"^#(?:N/?[AV]\b|[A-Z/0]+[!?])"
RULE = r'^[ \t,;|+:"]*(?:--|==|──)[-=─┼ \t,;|+:"]*$'
_NUMBERED = r"^ *#(?:[0-9]|[0-9A-Fa-f]{6}\b)"  # a point's number, or a colour


class Asides(NamedTuple):
    signs: str = "#"  # with which a comment starts
    names: str | None = None  # the pattern of lines that start like a comment, but are rows

    @property
    def comment(self) -> str:
        return rf"^[ \t]*[{self.signs}]+[ \t]*"

    def foreign(self, separator: str) -> str:
        """How other programs start a comment. Such a line is a row, but not without a word."""
        signs = [sign for sign in ("%", "!", ";", "//") if sign[0] not in self.signs + separator]
        return rf"^ *(?:{'|'.join(signs)})"

    def is_comment(self, line: str) -> bool:
        return bool(re.match(self.comment, line)) and not re.match(SPREADSHEET_ERROR, line)

    def is_content(self, line: str, separator: str | None = None) -> bool:
        if self.is_comment(line):
            named = separator and self.names and re.match(self.names, line)
            return bool(separator and named and holds_point(split(line, separator)[1:]))
        return bool(line.strip()) and not re.match(RULE, line)

    def with_names(self, lines: list[str], separator: str) -> "Asides":
        """#1 is a point's name, unless the line would look like its neighbours without the #."""
        rows = (split(line, separator) for line in lines if self.is_content(line))
        firsts = [cells[0] for cells in rows if holds_point(cells)]
        if not firsts:
            return self._replace(names=rf"^ *#[^#\s{sign_pattern(separator)}]")
        numbers = sum(bool(re.match("[-+]?[0-9]", first)) for first in firsts)
        return self._replace(names=_NUMBERED) if 2 * numbers <= len(firsts) else self


def find_asides(lines: list[str]) -> Asides:
    """In a file that starts with %, as RTKLIB's and MATLAB's do, that marks comments too."""
    first = next((line for line in lines if line.strip()), "")
    return Asides("#%" if first.startswith("%") else "#")
