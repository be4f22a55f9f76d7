"""All that detection knows: a table's headings and first rows, SOURCE, and the options."""

import re
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

import polars as pl

from ..job import Job
from ..messages import Refusal, quoted
from ..notation.headings import Heading, read_heading, unit_in
from ..notation.labels import as_heading, split_label
from ..notation.positions import is_mgrs, is_position, split_position
from ..notation.squares import grid_of, is_reference
from ..notation.values import fields_of, is_value, readings
from ..notation.words import TRUTHS, hemisphere_of
from ..notation.zones import named_zone
from .cells import Cells
from .spec import Spec

LOOKED_AT = 200  # cells of a column, where a test is slow
# What spreadsheets, pandas, R and GDAL put over a column that has no heading.
_NO_HEADING = re.compile(r"(?i)(?:unnamed\W*|\.\.\.|field_?|column_?|_?duplicated_|[xv]\.?)[0-9]+|")
_WHOLE = re.compile(r"[-+−]? ?[NSEWO]? ?[0-9]{1,3}(?:[.,]0*)? ?[°ºd]? ?[NSEWO]?")
_SIXTIETHS = re.compile(
    r"""(?:-(?=[0-9]+$))?[0-5]?[0-9](?:[.,][0-9]*)? ?(?:''|['′’"″”ms])? ?[NSEWO]?"""
)


class Sample(NamedTuple):
    label: str  # the file's name
    names: list[str]  # all empty without a header
    units: list[str]  # from a row below the header
    rows: list[list[str]]
    has_more: bool  # rows than these
    separator: str
    system: str  # the first line, if it is only a system's code

    def cells(self, index: int) -> pl.Series:
        return pl.Series([row[index] for row in self.rows], dtype=pl.String)

    def numbers(self, index: int, mark: str) -> None:
        return None

    def column(self, index: int) -> str:
        """As messages call it."""
        name = self.names[index]
        return f"column {index + 1} {quoted(name)}" if name else f"column {index + 1}"


class Survey:
    """It never changes. The columns in `reserved` have another use, such as the epoch."""

    def __init__(
        self, sample: Sample, job: Job, options: Namespace, reserved: Sequence[int] = ()
    ) -> None:
        self.sample, self.job, self.options, self.reserved = sample, job, options, reserved
        self.names, self.label, self.batch = sample.names, sample.column, Cells(sample)
        self.cells, self.letters = cache(self._cells), cache(self._letters)
        self.is_numeric = cache(lambda index: self.mostly(index, is_value))
        self.headings = [self._heading(j) for j in range(len(self.names))]

        source = job.source
        self.fields = fields_of(job.source_ports, job.source_metres, None)
        self.geocentric, self.is_mgrs = source.geocentric, job.source_grid == "MGRS"
        self.has_angles = self.fields[0].is_angle and not self.is_mgrs
        self.zone, self.grid = named_zone(source.name, job.spelt), grid_of(source.name)
        self.is_zoned = job.source_grid == "UTM" or bool(self.zone)
        self.order = "mgrs, h" if self.is_mgrs else ", ".join(f.name for f in self.fields)

    def labels(self, columns: Sequence[int]) -> str:
        return " and ".join(map(self.label, columns))

    def option(self, spec: Spec) -> str:
        return f"--columns {spec.text(self.names)}"

    def question(self, problem: str, *remedies: str | Spec) -> Refusal:
        offers = [r if isinstance(r, str) else self.option(r) for r in remedies]
        offer = " or ".join(offers) or f"--columns, in the order {self.order}"
        return Refusal(f"{self.sample.label}: {problem}. Give {offer}")

    def free(self, spec: Spec | None = None) -> list[int]:
        """The columns that have no use yet."""
        taken = {*self.reserved, *(spec.columns if spec else ())}
        return [j for j in range(len(self.names)) if j not in taken]

    def is_nameless(self, index: int) -> bool:
        return bool(_NO_HEADING.fullmatch(self.names[index]))

    def mostly(self, index: int, test: Callable[[str], object], share: float = 0.5) -> bool:
        """Whether a column has cells, and a share of them pass a test."""
        cells = self.spread(index)
        failures = (cell for cell in cells if not test(cell))
        allowed = int(len(cells) * (1 - share))
        return bool(cells) and next(islice(failures, allowed, None), None) is None

    def spread(self, index: int) -> list[str]:
        """A few cells from all over the sample."""
        cells = self.cells(index)
        return cells[:: len(cells) // LOOKED_AT + 1]

    def numbers(self, index: int) -> list[float]:
        """Those that are bare numbers, roughly."""
        return [
            min(found.values(), key=abs) for found in map(readings, self.spread(index)) if found
        ]

    def is_whole(self, index: int) -> bool:
        """Whether a column could be the degrees of an angle with minutes."""
        return self.mostly(index, _WHOLE.fullmatch)

    def is_sixtieths(self, index: int) -> bool:
        """Whether a column could be minutes or seconds."""
        return self.mostly(index, _SIXTIETHS.fullmatch, 0.75)

    def has_letters(self, index: int, axis: int) -> bool:
        """Whether a column could be the hemispheres of the latitude, or of the longitude."""
        letters = set(("NS", "EWO")[axis])
        return self.mostly(index, lambda cell: letters.intersection(hemisphere_of(cell)), 0.75)

    def has_positions(self, index: int) -> bool:
        if self.is_mgrs:
            return self.mostly(index, is_mgrs)
        return self.mostly(index, lambda c: is_position(c) or (self.grid and is_reference(c)))

    def has_third(self, index: int) -> bool:
        """Whether the whole positions in a column have heights."""
        return any(p and p.pieces[2] for p in map(split_position, self.spread(index)))

    def flag(self, index: int) -> str:
        """The hemisphere for which a column like is_south says true or false."""
        words = [w for w in self.headings[index].words if w not in ("is", "lat", "lon")]
        named = len(words) == 1 and len(words[0]) > 2 and hemisphere_of(words[0])
        truths = named and self.mostly(index, lambda cell: cell.casefold() in TRUTHS, 0.9)
        return hemisphere_of(words[0]) if truths else ""

    def usual_unit(self, index: int, of_angle: bool) -> str:
        """The commonest in a column of units."""
        units = Counter(filter(None, (unit_in(cell, of_angle) for cell in self.spread(index))))
        return units.most_common(1)[0][0] if units else ""

    def usual_label(self, index: int) -> str:
        """The words that most cells have beside their number, as in 47.18,Lat."""
        labels = Counter(split_label(cell)[1] for cell in self.spread(index))
        return next((label for label, count in labels.items() if 2 * count > labels.total()), "")

    def _heading(self, index: int) -> Heading:
        name, unit = self.names[index], self.sample.units[index]
        return read_heading(name, unit) if name or unit else as_heading(self.usual_label(index))

    def _cells(self, index: int) -> list[str]:
        return [cell for row in self.sample.rows if (cell := row[index].strip())]

    def _letters(self, index: int) -> frozenset[str]:
        """The hemispheres in a column that has little else."""
        if not self.mostly(index, hemisphere_of, 0.6):
            return frozenset()
        return frozenset("".join(map(hemisphere_of, set(self.cells(index)))))
