"""Reads the values of a workbook's sheets, within limits."""

import os
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from itertools import islice
from typing import Any, NamedTuple

from ...messages import Refusal, quoted
from ..packing import check_unpacking

MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384  # Excel's own limits
_MOST_BYTES, _MOST_CELLS = 500_000_000, 20_000_000  # a sheet is held in memory
_EMPTY = (None, "")
_ESCAPE = re.compile("_x(00[01][0-9A-Fa-f]|005[Ff])_")  # of a control character, or of the _


class Row(NamedTuple):
    values: tuple[Any, ...]  # None, str, bool, int, float, or a date or time; no None at the end
    formats: tuple[str, ...]  # of the numbers


class Sheet(NamedTuple):
    name: str
    rows: list[Row]
    formulas: int  # how many cells have one


class Workbook:
    def __init__(self, path: str, label: str, stack: ExitStack) -> None:
        self._path, self._label, self._stack = path, label, stack
        self._has_formulas, self._uncomputed = _inspect(path, label)
        self._values = self._load(data_only=True)
        self.names: list[str] = self._values.sheetnames
        self.grids: list[str] = [sheet.title for sheet in self._values.worksheets]  # not charts

    def is_visible(self, name: str) -> bool:
        return bool(self._values[name].sheet_state == "visible")

    def is_empty(self, name: str) -> bool:
        return name in self.grids and not any(islice(self._cells(self._values, name), MOST_ROWS))

    def sheet(self, name: str) -> Sheet:
        rows, cells, width = [], 0, 0
        known: dict[tuple[str, ...], tuple[str, ...]] = {}  # most rows share their formats
        for row in self._cells(self._values, name):
            values = list(map(_value, row))
            formats = tuple(cell.number_format or "General" for cell in row)
            rows.append(Row(tuple(values), known.setdefault(formats, formats)))
            cells += len(row)
            self._check_size(name, len(rows), cells)
        formulas = self._add_formulas(name, rows) if self._has_formulas else 0
        for i, (typed, formats) in enumerate(rows):
            count = next((j + 1 for j in reversed(range(len(typed))) if typed[j] not in _EMPTY), 0)
            rows[i], width = Row(typed[:count], formats), max(width, count)
        while rows and not rows[-1].values:
            rows.pop()
        self._check_size(name, len(rows), len(rows) * width)
        return Sheet(name, rows, formulas)

    def _add_formulas(self, name: str, rows: list[Row]) -> int:
        """Count them. Where no spreadsheet has computed one, its text stands for its value."""
        count = 0
        for i, row in enumerate(self._cells(self._load(data_only=False), name)):
            for j, cell in enumerate(row):
                if cell.data_type == "f":
                    count += 1
                    values = rows[i].values
                    # XlsxWriter stores a 0, and asks the spreadsheet to compute it on opening.
                    if values[j] is None or (self._uncomputed and values[j] == 0):
                        formula = getattr(cell.value, "text", cell.value)
                        rows[i] = rows[i]._replace(values=(*values[:j], formula, *values[j + 1 :]))
        return count

    def _load(self, data_only: bool) -> Any:
        from openpyxl import load_workbook

        file = self._stack.enter_context(open(self._path, "rb"))  # noqa: SIM115
        book = load_workbook(file, read_only=True, data_only=data_only, keep_links=False)
        return self._stack.enter_context(closing(book))

    def _cells(self, book: Any, name: str) -> Iterator[tuple[Any, ...]]:
        book[name].reset_dimensions()  # some programs state too few rows
        return self._stack.enter_context(closing(book[name].iter_rows()))  # type: ignore[no-any-return]

    def _check_size(self, name: str, rows: int, cells: int) -> None:
        if rows > MOST_ROWS or cells > _MOST_CELLS:
            raise Refusal(
                f"the sheet {quoted(name)} of {self._label} is over the limit of {MOST_ROWS:,} "
                f"rows or {_MOST_CELLS:,} cells: save it as CSV"
            )


@contextmanager
def open_workbook(path: str, label: str) -> Iterator[Workbook]:
    try:
        with ExitStack() as stack, warnings.catch_warnings():
            # About styles and extensions, which are not read.
            warnings.filterwarnings("ignore", module="openpyxl")
            yield Workbook(path, label, stack)
    except (Refusal, ModuleNotFoundError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part makes its parsers raise
        cause = str(error.__cause__ or error).partition("\n")[0]
        raise Refusal(f"{label} is not a sound workbook ({cause}): save it as CSV") from None


def _inspect(path: str, label: str) -> tuple[bool, bool]:
    """Whether there are formulas, and whether their values are still to be computed."""
    with zipfile.ZipFile(path) as archive:
        parts = archive.namelist()
        books = [name for name in parts if re.fullmatch(r"xl/workbook[0-9]*\.xml", name)]
        if not books:
            raise Refusal(
                f"{label} is a zip archive or a spreadsheet that is not .xlsx: unpack it, or "
                "save it as CSV or .xlsx"
            )
        size = sum(part.file_size for part in archive.infolist())  # zipfile reads no further
        check_unpacking(label, os.path.getsize(path), size, "save it as CSV")
        if size > _MOST_BYTES:
            raise Refusal(
                f"{label} is over the limit for a workbook: it unpacks to more than "
                f"{_MOST_BYTES // 10**6} MB. Save it as CSV"
            )
        sheets = (name for name in parts if name.startswith("xl/worksheets/"))
        has_formulas = any(_holds(archive, name, rb"[<:]f[ >/]") for name in sheets)
        return has_formulas, _holds(archive, books[0], rb'fullCalcOnLoad="[1t]')


def _holds(archive: zipfile.ZipFile, name: str, pattern: bytes) -> bool:
    with archive.open(name) as part:
        data = b""
        while more := part.read(1 << 20):
            data = data[-32:] + more
            if re.search(pattern, data):
                return True
    return False


def _value(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, str) and "_x" in value:
        return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), value)
    return "" if value is None and cell.data_type == "str" else value  # a formula's empty text
