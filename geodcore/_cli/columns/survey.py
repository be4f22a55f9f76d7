"""What a table's headings and first rows show, and how to ask the user when they don't."""

import re
from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import chain, islice
from typing import NoReturn

import numpy as np
import polars as pl

from ..._core.types import Array
from ..files.table import SAMPLE, Table
from ..messages import Refusal, quoted, say
from .cells import Cells
from .coordinate import Coordinate, Place
from .headings import read_heading
from .passage import Passage
from .positions import split_position
from .ranges import degrees_outside
from .stated import Statement
from .units import ANGLE_UNITS, METRES, MULTIPLES
from .values import Numerals, fields_of, is_value, readings, shown_mark
from .words import TRUTHS, hemisphere_of

_LOOKED_AT = 200  # cells of a column, where a test is slow


def column_label(table: Table, index: int) -> str:
    name = table.names[index] if table.names else ""
    return f"column {index + 1}" + (f" {quoted(name)}" if name else "")


class _Sample:
    def __init__(self, rows: list[list[str]]) -> None:
        self._rows = rows

    def cells(self, index: int) -> pl.Series:
        return pl.Series([row[index] for row in self._rows], dtype=pl.String)

    def numbers(self, index: int, mark: str) -> None:
        return None


class Survey:
    def __init__(self, table: Table, passage: Passage, options: Namespace) -> None:
        self.table, self.passage, self.options = table, passage, options
        angles_in = None if passage.source_grid else options.angles_in
        self.fields = fields_of(passage.source_ports, passage.source_metres, angles_in)
        self.of_angles = self.fields[0].is_angle
        self.geocentric = passage.route.source.geocentric
        self.order = ", ".join(field.name for field in self.fields)
        self.names = table.names or [""] * table.width
        self.headings = list(map(read_heading, self.names, table.units))
        self.has_more = len(table.sample) > SAMPLE // 2  # some of its lines may be no rows
        self.taken: set[int] = set()  # columns that have found their use
        self._sample = Cells(_Sample(table.sample))
        self.cells = cache(self._cells)
        self.is_numeric = cache(lambda index: self.mostly(index, is_value))
        self.letters = cache(self._letters)

    def free(self) -> list[int]:
        return [j for j in range(self.table.width) if j not in self.taken]

    def label(self, index: int) -> str:
        return column_label(self.table, index)

    def mostly(self, index: int, test: Callable[[str], object], share: float = 0.5) -> bool:
        """Whether a column has cells, and a share of them pass a test."""
        cells = self.cells(index)
        cells = cells[:: len(cells) // _LOOKED_AT + 1]
        failures = (cell for cell in cells if not test(cell))
        allowed = int(len(cells) * (1 - share))
        return bool(cells) and next(islice(failures, allowed, None), None) is None

    def kin(self, index: int, meaning: str, loosely: bool = False) -> list[int]:
        """The free columns named for the same coordinate of the same point.

        `loosely`, they may have more words, unless those name another point.
        """
        own = self.headings[index]
        meanings = {own.meaning, meaning} - {"", "name"}
        namesakes = [j for j in self.free() if self.headings[j].meaning in meanings]
        points = {self.headings[j].others for j in namesakes if not self.headings[j].part}
        found = [j for j in namesakes if self.headings[j].others == own.others]
        if loosely:
            more = [j for j in namesakes if set(self.headings[j].others) > set(own.others)]
            found += [
                j
                for j in more
                if not self.headings[j].part or self.headings[j].others not in points
            ]
        return found or [j for j in namesakes if not self.headings[j].others and () not in points]

    def texts(self, place: Place) -> list[str]:
        """Some of the texts at a place, none empty."""
        if not place.splitter:
            return self.cells(place.column)[:_LOOKED_AT]
        return [text for text in self.joined_texts([place])[:_LOOKED_AT] if text]

    def joined_texts(self, places: Sequence[Place]) -> list[str]:
        """For each row."""
        return self._sample.joined(places).to_list()

    def has_third(self, index: int) -> bool:
        """Whether the whole positions in a column have heights."""
        found = filter(None, map(split_position, self.cells(index)[:_LOOKED_AT]))
        return any(position.pieces[2] for position in found)

    def numbers(self, index: int) -> list[float]:
        """The cells that are bare numbers, roughly."""
        cells = self.cells(index)
        found = map(readings, cells[:: len(cells) // _LOOKED_AT + 1])
        return [min(values.values(), key=abs) for values in found if values]

    def is_whole(self, index: int) -> bool:
        """Whether a column could be the degrees of an angle with minutes."""
        whole = r"[-+−]? ?[NSEWO]? ?[0-9]{1,3}(?:[.,]0*)? ?[°ºd]? ?[NSEWO]?"
        return self.mostly(index, lambda cell: re.fullmatch(whole, cell))

    def is_sixtieths(self, index: int) -> bool:
        """Whether a column could be minutes or seconds."""
        number = r"""(?:-(?=[0-9]+$))?[0-5]?[0-9](?:[.,][0-9]*)? ?(?:''|['′’"″”ms])? ?[NSEWO]?"""
        return self.mostly(index, lambda cell: re.fullmatch(number, cell), 0.75)

    def flag(self, index: int) -> str:
        """The hemisphere for which a column like is_south says true or false."""
        words = [w for w in self.headings[index].words if w not in ("is", "lat", "lon")]
        named = len(words) == 1 and len(words[0]) > 2 and hemisphere_of(words[0])
        truths = named and self.mostly(index, lambda cell: cell.casefold() in TRUTHS, 0.9)
        return hemisphere_of(words[0]) if truths else ""

    def values(self, coordinate: Coordinate) -> Array:
        return self._sample.read(coordinate)

    def distances(self, first: Coordinate, second: Coordinate) -> Array:
        """How far outside the areas of use the points of the sample would lie."""
        cells = self._sample
        filled = ~(cells.empty(first) | cells.empty(second))
        return degrees_outside(self.passage, cells.read(first)[filled], cells.read(second)[filled])

    def why_outside(self, x: int, y: int) -> str:
        """A guess at why two columns fit in neither order."""
        for first, second in ((x, y), (y, x)) if not self.of_angles else ():
            easting, northing = map(self.values, self.trial([first], [second]))
            if typical(degrees_outside(self.passage, easting % 1e6, northing)) <= 2:
                return f"does {self.label(first)} have its zone in front"
        return "is SOURCE right"

    def trial(self, first: Sequence[int], second: Sequence[int]) -> list[Coordinate]:
        """Two coordinates with no more than their headings' units, to try an order with."""
        numerals, coordinates = self.numerals([*first, *second]), []
        for field, indexes in zip(self.fields, (first, second), strict=False):
            unit = self.headings[indexes[0]].unit
            if unit in (ANGLE_UNITS if field.is_angle else METRES) and not field.stated:
                unit, factor = MULTIPLES.get(unit, (unit, 1.0))
                field = field.in_unit(unit)._replace(factor=factor)
            if len(indexes) > 1:
                field = field._replace(written="deg", stated=True, factor=1.0)
            places = tuple(map(Place, indexes))
            coordinates.append(Coordinate(field._replace(numerals=numerals), places))
        return coordinates

    def numerals(self, indexes: Sequence[int]) -> Numerals:
        """The decimal mark that the coordinates show, or else the other columns."""
        return self.numerals_of([self.cells(index)[:_LOOKED_AT] for index in indexes])

    def numerals_of(self, columns: list[list[str]]) -> Numerals:
        if self.options.decimal_mark:
            return Numerals(self.options.decimal_mark, True)
        angles = 2 if self.of_angles else 0
        mark = shown_mark(chain(*columns[:angles]), chain(*columns[angles:]))
        mark = mark or shown_mark((), chain(*self.table.sample[:_LOOKED_AT]))
        commas = self.table.dialect.separator == ";" and "," in "".join(chain(*columns))
        return Numerals(mark or ("," if commas else "."))

    def option(self, statements: Iterable[Statement]) -> str:
        """The --columns that says so, ready for a shell."""
        items = (":".join(["+".join(map(self._name, s.columns)), *s.words]) for s in statements)
        return "--columns " + ",".join(items)

    def stop(self, problem: str, remedy: str) -> NoReturn:
        raise Refusal(f"{self.table.label}: {problem}. Give {remedy}")

    def ask(self, problem: str) -> NoReturn:
        order = "mgrs, h" if self.passage.source_grid == "MGRS" else self.order
        self.stop(problem, f"--columns, in the order {order}")

    def note(self, text: str) -> None:
        say(f"{self.table.label}: {text}")

    def warn(self, text: str) -> None:
        say(f"warning: {self.table.label}: {text}")

    def doubt(self, problem: str, remedy: str) -> None:
        """Stop, unless the user has chosen the columns, and so has seen the others."""
        if not self.options.columns:
            self.stop(problem, remedy)
        self.warn(f"{problem}. It is not used. To settle this, give {remedy}")

    def _name(self, index: int) -> str:
        name = self.names[index]
        usable = re.fullmatch(r"[^\W\d][\w.]{0,29}", name) and self.names.count(name) == 1
        return name if usable else str(index + 1)

    def _cells(self, index: int) -> list[str]:
        return [cell for row in self.table.sample if (cell := row[index].strip())]

    def _letters(self, index: int) -> frozenset[str]:
        """The hemispheres in a column that has little else."""
        if not self.mostly(index, hemisphere_of, 0.6):
            return frozenset()
        return frozenset(filter(None, map(hemisphere_of, set(self.cells(index)))))


def typical(distances: Array) -> float:
    """The better of the two middle values, so that one good row of two is enough."""
    return float(np.sort(distances)[(len(distances) - 1) // 2]) if len(distances) else 0.0
