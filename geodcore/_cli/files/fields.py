"""The grammar of a line of text. Python's and Polars' regular expressions both read it.

A quote opens a field only at its start, so the seconds mark of 46°57'03.9" needs no escape.
"""

import re
from collections.abc import Iterable

import polars as pl

from ..notation.words import BLANKS

_SPACED_ANGLE = """[-+]?[0-9]+° ?[0-9.,]+['′](?: ?[0-9.,]+(?:["″]|''))?(?: ?[NSEW])?"""
_INSIDE = r'(?:[^"]|"")*'


def sign_pattern(separator: str) -> str:
    """The separator, or any of several, for use between square brackets."""
    return r" \t" if separator == " " else "".join(rf"\x{ord(sign):02x}" for sign in separator)


def field_pattern(separator: str) -> str:
    """One field and the separator after it, in a line that has had one more put at its end."""
    sign = sign_pattern(separator)
    if separator == " ":
        return rf'(?:"{_INSIDE}"|{_SPACED_ANGLE}|[^{sign}]+)[{sign}]'
    return rf'(?: *"{_INSIDE}" *|[^{sign}]*)[{sign}]'


def open_pattern(separator: str) -> str:
    """A line that ends inside a quoted field."""
    sign = sign_pattern(separator)
    space = "" if separator == " " else " *"
    closed = rf'(?:{space}"{_INSIDE}"{space}|{space}(?:[^{sign}" ][^{sign}]*)?)'
    return rf'^(?:{closed}[{sign}])*{space}"{_INSIDE}$'


def closing_pattern(separator: str) -> str:
    """A line on which a quoted field from the line before comes to a proper end."""
    return rf'^{_INSIDE}" *(?:[{sign_pattern(separator)}]|\r?$)'


def split(line: str, separator: str) -> list[str]:
    """The cells of a line, without their quotes and the spaces around them."""
    return [_bare(field[:-1]) for field in re.findall(field_pattern(separator), line + separator)]


def _bare(field: str) -> str:
    field = field.strip(BLANKS)
    if len(field) > 1 and field[0] == field[-1] == '"':
        return field[1:-1].replace('""', '"').strip(BLANKS)
    return field


def bare_cells(fields: pl.Series) -> pl.Series:
    """A column without its quotes and the spaces around them."""
    cell = pl.first().str.strip_chars(BLANKS)
    inside = cell.str.slice(1).str.strip_suffix('"').str.replace_all('""', '"', literal=True)
    in_quotes = cell.str.starts_with('"') & cell.str.ends_with('"')
    chosen = pl.when(in_quotes).then(inside.str.strip_chars(BLANKS)).otherwise(cell)
    return fields.to_frame().select(chosen).to_series()


def joined(cells: Iterable[str], separator: str) -> str:
    """A line that `split` gives the cells back from."""
    needs_quotes = re.compile(_needs_quotes(separator)).search
    return separator.join(
        '"' + cell.replace('"', '""') + '"' if needs_quotes(cell) else cell for cell in cells
    )


def joined_columns(columns: pl.DataFrame, separator: str) -> pl.Series:
    """As `joined`, for each row."""
    cell = pl.all().fill_null("")
    in_quotes = '"' + cell.str.replace_all('"', '""', literal=True) + '"'
    safe = pl.when(cell.str.contains(_needs_quotes(separator))).then(in_quotes).otherwise(cell)
    return columns.select(pl.concat_str(safe, separator=separator)).to_series()


def _needs_quotes(separator: str) -> str:
    special = rf'["\r\n{sign_pattern(separator)}]'
    return f"{special}|^$" if separator == " " else special
