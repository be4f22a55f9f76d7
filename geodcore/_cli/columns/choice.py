"""Chooses the columns that hold the coordinates: as told, by their names, or by their values."""

import re
from argparse import Namespace
from itertools import chain
from typing import NamedTuple, NoReturn

import numpy as np

from ..._core.checks import name_key
from ..._core.types import Array
from ..._core.units import UNITS
from ..._systems.catalogue import entries
from ..files.table import Table
from ..messages import Refusal, listed, quoted
from ..route import Route, as_refusal
from .headings import Heading, read_heading
from .ranges import NEAR, clear_winner, degrees_outside, sample_values
from .values import METRES, Field, Numerals, fields_of, is_value, shown_mark


class Column(NamedTuple):
    position: int
    field: Field
    hemisphere: int | None = None  # the index of a column of N and S, or of E and W


def find_column(table: Table, wanted: str, option: str) -> int:
    """The index of the column with a name, or with a number from 1."""
    names, wanted = table.names or [], wanted.strip()
    if wanted.isascii() and wanted.isdigit() and 1 <= int(wanted) <= table.width:
        return int(wanted) - 1
    for form in (str, str.casefold, lambda name: name_key(re.split(r"[(\[]", name)[0]) or name):
        found = [j for j, name in enumerate(names) if form(name) == form(wanted)]
        if len(found) > 1:
            raise Refusal(f"{table.label} has several columns {wanted!r}: give {option} a number")
        if found:
            return found[0]
    raise Refusal(f"{option}: {table.label} has no column {wanted!r}; {_listing(table)}")


def column_label(table: Table, index: int) -> str:
    name = table.names[index] if table.names else ""
    return f"column {index + 1}" + (f" {quoted(name)}" if name else "")


def choose_columns(
    table: Table, route: Route, options: Namespace, taken: int | None = None
) -> list[Column]:
    """Two or three columns, in the source system's order. `taken` has another use."""
    chooser = _Chooser(table, route, options)
    if options.columns:
        indexes = [find_column(table, name, "--columns") for name in options.columns.split(",")]
        counts = (3,) if route.source.geocentric else (2, 3)
        if len(indexes) not in counts or len({*indexes, taken}) <= len(indexes):
            raise Refusal(f"--columns needs a different column for each of {chooser.order}")
    elif table.names:
        indexes = chooser.by_names()
    else:
        indexes = chooser.by_values(taken)
    numerals = chooser.numerals(indexes)
    return [chooser.column(index, j, numerals) for j, index in enumerate(indexes)]


def _listing(table: Table) -> str:
    if not table.names:
        return f"it has {table.width} columns and no header"
    return f"its columns are {listed(table.names, 12)}"


class _Chooser:
    def __init__(self, table: Table, route: Route, options: Namespace) -> None:
        self.table, self.route, self.options = table, route, options
        self.fields = fields_of(route.source, options.angles_in)
        self.order = ", ".join(field.name for field in self.fields)
        names = table.names or [""] * table.width
        self.headings: list[Heading] = list(map(read_heading, names, table.units))

    def ask(self, problem: str) -> NoReturn:
        raise Refusal(f"{self.table.label}: {problem}. Give --columns, in the order {self.order}")

    def by_names(self) -> list[int]:
        first, second, third = (self.named(field.name) for field in self.fields)
        x, y = (None, None) if None not in (first, second) else (self.named("x"), self.named("y"))
        z = self.named("z")
        if x is not None and y is not None:
            first, second = self.settle(x, y)
        elif any(heading.meaning == "x" for heading in self.headings):
            z = None  # it belongs with that x
        third = z if third is None else third
        if first is None or second is None or (third is None and self.route.source.geocentric):
            others = {heading.meaning for heading in self.headings} & {"lat", "easting", "x"}
            hint = " (is SOURCE right?)" if others - {self.fields[0].name} else ""
            problem = f"found no names for the {self.order} of {self.route.source.name}{hint}"
            self.ask(f"{problem}; {_listing(self.table)}")
        return [first, second] if third is None else [first, second, third]

    def named(self, meaning: str) -> int | None:
        """The column with a meaning. One that names the source system beats one that does not."""
        entry = entries()[self.route.codes[0]]
        words = (entry.datum, entry.name, *entry.aliases, str(entry.code), f"epsg{entry.code}")
        own = {name_key(word).replace("+", "") for word in words}
        own |= {short for key in own for short in re.findall("utm|lambert|wgs", key)}
        found = [(j, h) for j, h in enumerate(self.headings) if h.meaning == meaning]
        for indexes in (
            [j for j, h in found if h.qualifier in own or (h.note in own and not h.qualifier)],
            [j for j, h in found if not h.qualifier],
        ):
            # B and L are a latitude and a longitude only where nothing plainer is.
            spelt = [j for j in indexes if name_key((self.table.names or [])[j]) not in ("b", "l")]
            if len(indexes := spelt or indexes) > 1:
                labels = " and ".join(column_label(self.table, j) for j in indexes)
                self.ask(f"{labels} could each be {meaning}")
            if indexes:
                return indexes[0]
        return None

    def settle(self, x: int, y: int) -> tuple[int, int]:
        """X is the northing to a Swiss or German surveyor, and the easting in a GIS."""
        winner = (
            clear_winner(self.distances(x, y), self.distances(y, x)) if self.table.sample else 0
        )
        if winner is None:
            with as_refusal():  # a cell that cannot be read is the better explanation
                self.column(x, 0, self.numerals([x, y])).field.read([*self.cells(x), ""][0])
            first, second = (field.name for field in self.fields[:2])
            self.ask(f"the values do not show whether X is the {first} or the {second}")
        return (y, x) if winner else (x, y)

    def by_values(self, taken: int | None) -> list[int]:
        """Without a header: neighbouring numeric columns, where only one choice makes sense."""
        numeric = [j for j in range(self.table.width) if j != taken and self.is_numeric(j)]
        numbered = len(numeric) > 2 and self.is_counter(numeric[0])
        if numbered and len(numeric) > 3:
            numeric, numbered = numeric[1:], False
        geocentric = self.route.source.geocentric
        if geocentric and len(numeric) == 3:
            return numeric
        # Among many columns, too many pairs would pass for angles.
        hopeless = geocentric or (self.fields[0].is_angle and len(numeric) > 4)
        pairs = [] if hopeless else self.fitting_pairs(numeric)
        if len(numeric) <= 3 and not (numbered or hopeless):  # nothing speaks against the first
            pairs = pairs[:1] or [(j, j + 1) for j in numeric[:1] if j + 1 in numeric]
        if len(pairs) != 1:
            self.ask("there is no header, and the values do not show which columns to use")
        after = max(pairs[0]) + 1
        return [*pairs[0], after] if after in numeric else [*pairs[0]]

    def fitting_pairs(self, numeric: list[int]) -> list[tuple[int, int]]:
        """The neighbouring columns that put the points nearest to the areas of use."""
        fits = {}
        for j in (j for j in numeric if j + 1 in numeric):
            both = self.distances(j, j + 1), self.distances(j + 1, j)
            swapped = clear_winner(*both) == 1
            fits[(j + 1, j) if swapped else (j, j + 1)] = np.median(both[swapped])
        limit = min(min(fits.values(), default=0) + 0.5, NEAR if len(numeric) <= 3 else 2.0)
        return [pair for pair, distance in fits.items() if distance <= limit]

    def cells(self, index: int) -> list[str]:
        return [cell for row in self.table.sample if (cell := row[index].strip())]

    def is_numeric(self, index: int) -> bool:
        cells = self.cells(index)[:200]
        return bool(cells) and 2 * sum(map(is_value, cells)) >= len(cells)

    def is_counter(self, index: int) -> bool:
        """Whether a column looks like point numbers: whole, all different, before finer values."""
        cells = self.cells(index)
        whole = all(cell.isdigit() for cell in cells) and len(set(cells)) == len(cells)
        if not self.fields[0].is_angle:
            return whole and max(map(len, cells)) < 6
        finer = not all(cell.lstrip("-").isdigit() for cell in self.cells(index + 1))
        return whole and finer and len(cells) > 1

    def distances(self, first: int, second: int) -> Array:
        numerals = self.numerals([first, second])
        values = (
            sample_values(self.table.sample, index, self.column(index, j, numerals).field)
            for j, index in enumerate((first, second))
        )
        return degrees_outside(self.route, *values)

    def numerals(self, indexes: list[int]) -> Numerals:
        """The decimal mark that the coordinates show, or else the other columns."""
        if self.options.decimal_mark:
            return Numerals(self.options.decimal_mark, True)
        columns = [self.cells(index)[:200] for index in indexes]
        angles = 2 if self.fields[0].is_angle else 0
        mark = shown_mark(chain(*columns[:angles]), chain(*columns[angles:]))
        mark = mark or shown_mark((), chain(*self.table.sample[:200]))
        commas = self.table.dialect.separator == ";" and "," in "".join(chain(*columns))
        return Numerals(mark or ("," if commas else "."))

    def column(self, index: int, axis: int, numerals: Numerals) -> Column:
        field, unit = self.fields[axis], self.headings[index].unit
        label = f"{column_label(self.table, index)} of {self.table.label}"
        if unit and not (field.is_angle and self.options.angles_in):
            if unit not in (UNITS if field.is_angle else METRES):
                raise Refusal(f"{label} is in {unit}, so it is no {field.name} (is SOURCE right?)")
            if unit == "grad":
                raise Refusal(
                    f"{label} is in 'grad', a degree in German and a gon in English: "
                    "give --angles-in deg or --angles-in gon"
                )
            field = field._replace(written=unit)
        if field.is_angle and self.headings[index].note in ("w", "west", "s", "south"):
            raise Refusal(f"{label} counts the other way: north and east must be positive")
        letters = set(self.cells(index + 1)) if index + 1 < self.table.width else set()
        signed = letters and letters <= {"lat": {*"NS"}, "lon": {*"EW"}}.get(field.name, set())
        return Column(index, field._replace(numerals=numerals), index + 1 if signed else None)
