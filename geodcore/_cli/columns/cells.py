"""Reads a batch of rows as numbers: the usual forms a column at a time, any other row by row."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Protocol

import numpy as np
import polars as pl

from ..._core.types import Array
from ..._core.units import UNITS
from ..._operations.angles.notation import read_angles
from ..notation.positions import NUMBER, SYSTEM, Splitter
from ..notation.squares import SIDE
from ..notation.units import PACKED
from ..notation.values import GROUP_MARKS, LARGEST, YEARS, Field, grouped
from ..notation.words import BLANKS
from .coordinate import Coordinate, Place, joined

_PADDED = "^[-+]?0[0-9]{3}"  # as NMEA's 0016.5000, which is no 16.5 degrees
_PAIR = rf"^[(\[]?({NUMBER}), *({NUMBER})(?:, *({NUMBER}))?[)\]]?$"
# This would also pass for three numbers: 46,95, 7.43
_WITH_DECIMAL_COMMA = r"^[(\[]?[-+]?[0-9]+,[0-9]+, |, +[-+]?[0-9]+,[0-9]+[)\]]?$"
_POINT = rf"^POINT ?Z? ?\(({NUMBER}) ({NUMBER})(?: ({NUMBER}))?\)$"


class Columns(Protocol):
    def cells(self, index: int) -> pl.Series: ...

    def numbers(self, index: int, mark: str) -> Array | None: ...


class Cells:
    """The cells of a batch. No text is taken out of it until it is needed."""

    def __init__(self, rows: Columns) -> None:
        self._rows = rows
        self._columns: dict[int, pl.Series] = {}
        self._pieces: dict[tuple[int, Splitter], list[pl.Series]] = {}

    def text(self, i: int, index: int) -> str:
        cell = self._column(Place(index))[i]
        return "" if cell is None else str(cell).strip()

    def empty(self, coordinate: Coordinate) -> Array:
        """Whether each row lacks the coordinate altogether."""
        return reduce(np.logical_and, map(self._blank, coordinate.places))

    def worded(self, coordinate: Coordinate) -> Array:
        """Whether each row has a word such as "unknown" for it. Infinity is a faulty number."""
        texts = self.joined(coordinate.places)
        return (texts.ne("") & ~texts.str.contains(r"(?i)\d|^[-+]?inf")).to_numpy()

    def read(self, coordinate: Coordinate) -> Array:
        """A new array, with NaN where a row has no value."""
        with np.errstate(all="ignore"):
            values = self._usual(coordinate)
        if (odd := np.isnan(values)).any():
            odd = np.flatnonzero(odd & ~self.empty(coordinate))
            texts = {j: _texts(self._column(Place(j)).gather(odd)) for j in coordinate.indexes}
            for i, *row in zip(odd, *texts.values(), strict=True):
                try:
                    values[i] = coordinate.read(dict(zip(texts, row, strict=True)).__getitem__)
                except ValueError:
                    continue
        return values

    def joined(self, places: Sequence[Place]) -> pl.Series:
        """The texts of each row, with a space between them."""
        columns = (self._column(place).cast(pl.String).fill_null("") for place in places)
        return pl.select(pl.concat_str(*columns, separator=" ").str.strip_chars()).to_series()

    def mapped(self, places: Sequence[Place], function: Callable[[str], float]) -> Array:
        """A function of columns with few different texts. A ValueError gives NaN."""

        def result(text: str) -> float:
            try:
                return float(function(text))
            except ValueError:
                return math.nan

        texts = self.joined(places)
        known = texts.unique()
        results = pl.Series(list(map(result, known)), dtype=pl.Float64)
        return texts.replace_strict(known, results, return_dtype=pl.Float64).to_numpy(writable=True)

    def _usual(self, coordinate: Coordinate) -> Array:
        field, places = coordinate.field, coordinate.places
        lettered: Array | bool = False
        if len(places) > 1:
            parts = [self._numbers(place, field._replace(stated=True)) for place in places]
            for place, part in zip(places, parts, strict=True):
                if (missing := np.isnan(part)).any():
                    part[missing & ~self._blank(place)] = math.inf
            values = _checked(field, joined(parts, coordinate.base))
        else:
            values, lettered = self._single(places[0], field)
        if coordinate.unit is not None:
            usual = self.mapped([Place(coordinate.unit)], lambda t: coordinate.field_in(t) == field)
            values[usual != 1] = math.nan
        if coordinate.square is not None:
            values[(values < 0) | (values >= SIDE)] = math.nan
            values += self.mapped([Place(coordinate.square)], coordinate.corner_in)
        if coordinate.hemisphere is not None:
            signs = {"N": 1.0, "E": 1.0, "S": -1.0, "W": -1.0, "": math.nan}
            sign = self.mapped(
                [Place(coordinate.hemisphere)], lambda text: signs[coordinate.side_in(text)]
            )
            contrary = (values * sign < 0) & (lettered | (sign > 0))
            return np.where(contrary, math.nan, np.abs(values) * sign)
        if coordinate.side in ("S", "W"):
            return np.where(lettered, values, np.where(values < 0, math.nan, -values))
        return np.where(lettered, values, -values) if coordinate.negated else values

    def _single(self, place: Place, field: Field) -> tuple[Array, Array | bool]:
        """The values of one column, and whether each has a hemisphere of its own."""
        if field.written in PACKED:
            values = np.full(len(self._column(place)), math.nan)
        else:
            values = _checked(field, self._numbers(place, field))
        if not field.is_angle or field.factor != 1 or not (odd := np.isnan(values)).any():
            return values, False
        cells = self._column(place).cast(pl.String).fill_null("")
        cells = cells if odd.all() else cells.filter(odd)
        if field.digits:  # the short ones are left for a closer look
            cells = cells.set(~cells.str.contains(f"^[^0-9]*[0-9]{{{field.digits}}}"), "")
        if field.letter_o and cells.str.ends_with("O").any():
            cells = cells.str.replace("([^A-Za-z])O$", "${1}" + field.letter_o)
        lengths, lettered = cells.str.len_chars().to_numpy(), np.zeros(len(values), bool)
        text = cells.str.join("").item()
        values[odd], letters, _ = read_angles(text, lengths, field.wanted, field.bare, field.name)
        lettered[odd] = letters != 0
        return values, lettered

    def _numbers(self, place: Place, field: Field) -> Array:
        """The cells that are bare numbers."""
        mark = field.numerals.mark
        if not place.splitter and (quick := self._rows.numbers(place.column, mark)) is not None:
            return quick
        cells = self._column(place)
        if cells.dtype != pl.String:
            return cells.cast(pl.Float64).to_numpy(writable=True)
        numbers = _plain(cells, mark)
        if field.is_angle:
            if not field.bare and field.factor == 1 and _has_zeros(cells, numbers):
                numbers = numbers.set(cells.str.contains(_PADDED).fill_null(False), None)
        elif numbers.null_count() > cells.null_count():
            numbers = _plain(_ungrouped(cells.str.strip_chars(BLANKS), mark), mark)
        return numbers.to_numpy(writable=True)

    def _blank(self, place: Place) -> Array:
        cells = self._column(place)
        blank = cells.is_null()
        if cells.dtype == pl.String:
            blank = cells.str.strip_chars(BLANKS).fill_null("") == ""
        if place.splitter:  # a null piece comes from a cell that could not be split
            blank = blank & (cells.is_not_null() | pl.Series(self._blank(Place(place.column))))
        return blank.to_numpy()

    def _column(self, place: Place) -> pl.Series:
        index, splitter, piece = place
        if index not in self._columns:
            self._columns[index] = self._rows.cells(index)
        if splitter is None:
            return self._columns[index]
        if (index, splitter) not in self._pieces:
            cells = self._columns[index].cast(pl.String).str.strip_chars(BLANKS).fill_null("")
            split = _references if splitter.written == "mgrs" else _positions
            self._pieces[index, splitter] = split(cells, splitter)
        return self._pieces[index, splitter][piece]


def _checked(field: Field, numbers: Array) -> Array:
    """In the wanted unit, with NaN for a number that needs a closer look."""
    low, high = YEARS if field.name == "epoch" else (-LARGEST, LARGEST)
    if field.name == "lon":
        high = UNITS[field.written].turn / field.factor
        low = -high
    if numbers.size and not low <= numbers.min() <= numbers.max() <= high:
        numbers[(numbers < low) | (numbers > high)] = math.nan
    values: Array = field.convert(numbers)
    return values


def _plain(cells: pl.Series, mark: str) -> pl.Series:
    if mark == ",":
        # A point here may group thousands, so it is made unreadable.
        cells = cells.str.replace(".", "?", literal=True).str.replace(",", ".", literal=True)
    return cells.cast(pl.Float64, strict=False)


def _has_zeros(cells: pl.Series, numbers: pl.Series) -> bool:
    """Whether any number starts with 0, which is quicker to tell than whether it is padded."""
    starts = ("0", "-0", "+0") if numbers.null_count() < len(numbers) else ()
    return any(cells.str.starts_with(start).any() for start in starts)


def _ungrouped(cells: pl.Series, mark: str) -> pl.Series:
    is_grouped = cells.str.contains(f"^{grouped(mark)}$").fill_null(False)
    if not is_grouped.any():
        return cells
    return cells.str.replace_all(GROUP_MARKS, "").zip_with(is_grouped, cells)


def _texts(cells: pl.Series) -> list[str]:
    return ["" if cell is None else str(cell).strip() for cell in cells]


def _positions(cells: pl.Series, splitter: Splitter) -> list[pl.Series]:
    """A column for each piece, with null where a cell is no position."""
    is_wkt = bool(cells.str.starts_with("POINT").any())
    groups = cells.str.extract_groups(_POINT if is_wkt else _PAIR).struct.unnest().get_columns()
    if splitter.swaps("xy" if is_wkt else ""):
        groups[0], groups[1] = groups[1], groups[0]
    # Without a point, a comma may be a decimal mark.
    is_odd = groups[0].is_null() | ~cells.str.contains(".", literal=True)
    if not is_wkt and groups[2].count():
        is_odd |= cells.str.contains(_WITH_DECIMAL_COMMA)
    odd = is_odd.arg_true()
    blank = pl.repeat("", len(cells), eager=True)
    pieces = [*groups[:2], groups[2].fill_null(""), blank, blank.clone()]

    def split(text: str) -> Sequence[str | None]:
        try:
            return splitter.pieces(text)
        except ValueError:
            return [None] * (SYSTEM + 1)

    found = zip(*map(split, cells.gather(odd)), strict=True)
    for piece, texts in zip(pieces, found, strict=False):
        piece.scatter(odd, pl.Series(texts, dtype=pl.String))
    return pieces


def _references(cells: pl.Series, _: Splitter) -> list[pl.Series]:
    from ..._operations.projections.mgrs import read_mgrs

    lat, lon, _faults = read_mgrs(cells.str.head(40).to_numpy())
    return [pl.Series(values, nan_to_null=True) for values in (lat, lon)]
