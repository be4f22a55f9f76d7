"""Converts a table's rows, and keeps account of those that went wrong."""

import math
from argparse import Namespace
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ..._core.types import Array
from ..columns.cells import Cells
from ..columns.choice import choose, find_column
from ..columns.coordinate import Coordinate, Place
from ..columns.passage import Passage
from ..columns.survey import column_label
from ..columns.values import DATE, EPOCH, readings
from ..files.overlap import overlapped
from ..files.table import Batch, Rows, Table
from ..messages import Report, say
from ..route import as_refusal

_FIRST_YEAR = 1000  # a smaller --epoch is the number of a column


class Converter:
    def __init__(
        self, table: Table, passage: Passage, options: Namespace, epoch: str | None
    ) -> None:
        self.table, self.passage = table, passage
        self.epoch: float | None = None
        taken = set()
        text = (epoch or "").strip()
        if DATE.match(text) or max(readings(text).values(), default=0) >= _FIRST_YEAR:
            with as_refusal():
                self.epoch = EPOCH.read(text)
        elif epoch is not None:
            taken.add(find_column(table, epoch, "--epoch"))
        self.coordinates, self.zones, self.guards = choose(table, passage, options, taken)
        self.count = len(self.coordinates)
        numerals = self.coordinates[0].field.numerals
        self.mark = numerals.mark
        epochs = [Coordinate(EPOCH._replace(numerals=numerals), (Place(j),)) for j in taken]
        self.inputs = [*self.coordinates, *epochs]
        self.used = {index for coordinate in self.inputs for index in coordinate.indexes}
        self.used.update(place.column for place in (self.zones.places if self.zones else ()))

        self.failed = Report(f"of {table.label} could not be converted")
        self.flat = Report("without a height converted at height 0, and left without one")
        self.strayed = Report("converted far outside an area of use, where it may mean nothing")
        say(f"{table.label}: {', '.join(self._account())}")

    def batches(self) -> Iterator[Batch]:
        """Each batch of rows with the entries of its Outcome, which are NaN where it failed."""
        return overlapped(self._convert, self.table.batches(max(self.used)))

    def tell(self) -> None:
        for report in (self.flat, self.strayed, self.failed):
            report.tell()

    def _convert(self, rows: Rows) -> Batch:
        route, size, cells = self.passage.route, len(rows.places), Cells(rows)
        inputs = [cells.read(coordinate) for coordinate in self.inputs]
        zones = cells.mapped(self.zones.places, self.zones.reader.read) if self.zones else None
        if self.count == 2:
            inputs.insert(2, np.zeros(size))
        if self.epoch is not None:
            inputs.append(np.full(size, self.epoch))
        broken = rows.faults.is_not_null().to_numpy() if rows.faults.count() else None
        if broken is not None:
            inputs[0][broken] = math.nan
        for guard in self.guards:
            inputs[0][cells.mapped(guard.places, guard.objects) != 0] = math.nan
        flat = None
        if not (route.source.geocentric or route.target.geocentric) and np.isnan(inputs[2]).any():
            flat = cells.empty(self.coordinates[2])
            inputs[2][flat] = 0.0

        outcome = self.passage.run(inputs, zones)
        if flat is not None:
            outcome.entries[2][flat] = math.nan
            self.flat.add(int(np.sum(flat & ~outcome.missing)), [])
        first, count = outcome.strayed
        if count:
            cause = [] if self.strayed.count else [outcome.why_strayed()]
            self.strayed.add(count, [self._at(rows, first, text) for text in cause])
        if outcome.missing.any():
            blank = np.all([cells.empty(coordinate) for coordinate in self.coordinates], axis=0)
            blank &= True if broken is None else ~broken
            failed = np.flatnonzero(outcome.missing & ~blank).tolist()
            causes = [
                self._at(rows, i, self._misreading(rows, cells, inputs, i) or outcome.why_failed(i))
                for i in failed[: self.failed.room]
            ]
            self.failed.add(len(failed), causes)
        return rows, outcome.entries

    def _misreading(self, rows: Rows, cells: Cells, inputs: list[Array], i: int) -> str:
        """What is wrong with a row's cells, if anything."""
        if fault := rows.faults[i]:
            return str(fault)
        row = partial(cells.text, i)

        def text(places: Sequence[Place]) -> str:
            return " ".join(place.text(row) for place in places).strip()

        try:
            for axis, coordinate in enumerate(self.inputs):
                is_flat = axis == 2 < self.count and inputs[2][i] == 0
                if not is_flat and abs(coordinate.read(row)) > 1e300:
                    return f"{coordinate.field.name} is too large"
            if self.zones:
                self.zones.reader.read(text(self.zones.places))
        except ValueError as error:
            return str(error)
        return next(filter(None, (g.objection(text(g.places)) for g in self.guards)), "")

    def _at(self, rows: Rows, i: int, cause: str) -> str:
        return f"{self.table.place} {rows.places[i]}: {cause}"

    def _account(self) -> Iterator[str]:
        """Which columns are used, and how."""

        def labels(indexes: Sequence[int]) -> str:
            return " + ".join(column_label(self.table, index) for index in indexes)

        is_mgrs = self.passage.source_grid == "MGRS"
        if is_mgrs:
            yield f"mgrs = {labels(self.inputs[0].indexes)}"
        for axis, coordinate in list(enumerate(self.inputs))[2 * is_mgrs :]:
            is_height = axis == 2 < self.count and not self.passage.route.source.geocentric
            surface = ("the ellipsoid", "sea level")[self.passage.sea_level[0]]
            above = f" {'below' if coordinate.field.name == 'depth' else 'above'} {surface}"
            how = _how(coordinate, is_height) + above * is_height
            yield f"{coordinate.field.name} = {labels(coordinate.indexes)}{how}"
        if self.zones:
            letter_s = self.zones.reader.letter_s
            how = {"band": " (S is a band)", "south": " (S is south)", "": ""}[letter_s]
            yield f"zone = {labels([place.column for place in self.zones.places])}{how}"
        if self.count == 2:
            yield "no height" + (", so 0 is used" if self.passage.route.target.geocentric else "")


def _how(coordinate: Coordinate, is_height: bool) -> str:
    field, text = coordinate.field, ""
    unit = "dms" if len(coordinate.places) > 1 and field.written == "deg" else field.written
    if field.factor != 1:
        unit = f"{field.factor:g} {unit}"
    if coordinate.unit is None and (is_height or unit not in ("m", "year")):
        text += f" in {unit}"
    if coordinate.side in ("S", "W"):
        text += f" ({coordinate.side})"
    if coordinate.negated:
        text += " (negated)"
    if field.letter_o:
        text += f" (O is {field.letter_o})"
    return text
