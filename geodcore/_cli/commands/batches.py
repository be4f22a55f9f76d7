"""Converts a table's rows, and keeps account of those that went wrong."""

import math
from argparse import Namespace
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ..._core.types import Array
from ..columns.cells import Cells
from ..columns.coordinate import Coordinate, Guard, Place
from ..columns.detection import detect
from ..columns.reading import coordinates_of, zones_of
from ..columns.stated import find_column
from ..columns.survey import Sample, Survey
from ..files.head import HeadedTable
from ..files.overlap import overlapped
from ..files.table import SAMPLE, Batch, Rows, Table
from ..job import Job
from ..messages import STRAYED, Report, as_refusal, quoted, say
from ..notation.values import DATE, EPOCH, LARGEST, readings

_FIRST_YEAR = 1000  # a smaller --epoch is the number of a column


def sample_of(table: Table) -> Sample:
    return Sample(
        table.label,
        table.names or [""] * table.width,
        table.units,
        table.sample,
        has_more=len(table.sample) > SAMPLE // 2,  # some of its lines may have been no rows
        separator=table.dialect.separator,
        system=table.system if isinstance(table, HeadedTable) else "",
    )


class Converter:
    def __init__(self, table: Table, job: Job, options: Namespace, epoch: str | None) -> None:
        self.table, self.job, self.sample = table, job, sample_of(table)
        self.epoch: float | None = None
        dated = []  # the column of epochs, if there is one
        text = (epoch or "").strip()
        if DATE.match(text) or max(readings(text).values(), default=0) >= _FIRST_YEAR:
            with as_refusal():
                self.epoch = EPOCH.read(text)
        elif epoch is not None:
            dated.append(find_column(self.sample, epoch, "--epoch"))

        survey = Survey(self.sample, job, options, dated)
        spec, remarks, self.guards = detect(survey)
        self.coordinates, self.count = coordinates_of(survey, spec), len(spec)
        self.zones = zones_of(survey, spec) if job.source_grid == "UTM" else None
        numerals = self.coordinates[0].field.numerals
        self.mark = numerals.mark
        epochs = [Coordinate(EPOCH._replace(numerals=numerals), (Place(j),)) for j in dated]
        self.inputs = [*self.coordinates, *epochs]
        self.used = {index for coordinate in self.inputs for index in coordinate.indexes}
        self.used.update(place.column for place in (self.zones.places if self.zones else ()))

        self.failed = Report(f"of {table.label} could not be converted")
        self.flat = Report("without a height converted at height 0, and left without one")
        self.strayed = Report(STRAYED)
        self.doubted = Report("converted with a warning")
        say(f"{table.label}: {', '.join(self._account())}; that is {survey.option(spec)}")
        for remark, is_warning in remarks:
            say(f"warning: {table.label}: {remark}" if is_warning else f"{table.label}: {remark}")

    def batches(self) -> Iterator[Batch]:
        """Each batch of rows with the entries of its Outcome, which are NaN where it failed."""
        return overlapped(self._convert, self.table.batches(max(self.used)))

    def tell(self) -> None:
        for report in (self.flat, self.strayed, self.doubted, self.failed):
            report.tell()

    def _convert(self, rows: Rows) -> Batch:
        job, size, cells = self.job, len(rows.places), Cells(rows)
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
            self._check(guard, rows, cells, inputs[0])
        flat = None
        if not (job.source.geocentric or job.target.geocentric) and np.isnan(inputs[2]).any():
            worded = cells.worded(self.coordinates[2])
            flat = cells.empty(self.coordinates[2]) | worded
            inputs[2][flat] = 0.0

        outcome = self.job.run(inputs, zones)
        if flat is not None:
            outcome.entries[2][flat] = math.nan
            shown = np.flatnonzero(worded & ~outcome.missing)[: self.flat.room].tolist()
            words = {i: quoted(cells.text(i, self.coordinates[2].indexes[0])) for i in shown}
            notes = [self._at(rows, i, f"{word} counts as empty") for i, word in words.items()]
            self.flat.add(int(np.sum(flat & ~outcome.missing)), notes)
        if strays := outcome.strays():
            examples = [] if self.strayed.count else [self._at(rows, strays.first, strays.cause)]
            self.strayed.add(strays.number, examples)
        if outcome.missing.any():
            blank = np.all([cells.empty(coordinate) for coordinate in self.coordinates], axis=0)
            if broken is not None:
                blank &= ~broken
            failed = np.flatnonzero(outcome.missing & ~blank).tolist()
            causes = [
                self._at(rows, i, self._misreading(rows, cells, inputs, i) or outcome.why_failed(i))
                for i in failed[: self.failed.room]
            ]
            self.failed.add(len(failed), causes)
        return rows, outcome.entries

    def _check(self, guard: Guard, rows: Rows, cells: Cells, first: Array) -> None:
        """Fails the rows to which a guard objects, by their first coordinate, or reports them."""
        objected = cells.mapped(guard.places, guard.objects) != 0
        if guard.fails:
            first[objected] = math.nan
        elif found := np.flatnonzero(objected).tolist():
            cause = guard.objection(cells.joined(guard.places)[found[0]])
            self.doubted.add(len(found), [self._at(rows, found[0], cause)])

    def _misreading(self, rows: Rows, cells: Cells, inputs: list[Array], i: int) -> str:
        """What is wrong with a row's cells, if anything."""
        if fault := rows.faults[i]:
            return str(fault)
        row = partial(cells.text, i)

        def text(places: Sequence[Place]) -> str:
            return " ".join(place.text(row) for place in places).strip()

        try:
            for axis, coordinate in enumerate(self.inputs):
                is_flat = self._is_third(axis) and inputs[2][i] == 0
                if not is_flat and abs(coordinate.read(row)) > LARGEST:
                    return f"{coordinate.field.name} is too large"
            if self.zones:
                self.zones.reader.read(text(self.zones.places))
        except ValueError as error:
            return str(error)
        objections = (guard.objection(text(guard.places)) for guard in self.guards if guard.fails)
        return next(filter(None, objections), "")

    def _is_third(self, index: int) -> bool:
        """Whether an input is the height or z. Without one, the epoch comes third."""
        return index == 2 and self.count == 3

    def _at(self, rows: Rows, i: int, cause: str) -> str:
        return f"{self.table.place} {rows.places[i]}: {cause}"

    def _account(self) -> Iterator[str]:
        """Which columns are used. The spec says how."""

        def labels(indexes: Sequence[int]) -> str:
            return " + ".join(map(self.sample.column, indexes))

        job, inputs = self.job, list(enumerate(self.inputs))
        if self.job.source_grid == "MGRS":
            yield f"mgrs = {labels(self.inputs[0].indexes)}"
            inputs = inputs[2:]
        for axis, coordinate in inputs:
            field, text = coordinate.field, labels(coordinate.indexes)
            is_height = self._is_third(axis) and not job.source.geocentric
            is_plain = coordinate.unit is None and field.factor == 1
            if is_plain and (is_height or field.written not in ("m", "year")):
                text += f" in {field.written}"
            if is_height:
                text += " below" if field.name == "depth" else " above"
                text += " sea level" if self.job.sea_level[0] else " the ellipsoid"
            yield f"{field.name} = {text}"
        if self.zones:
            yield f"zone = {labels([place.column for place in self.zones.places])}"
        if self.count == 2:
            yield "no height, so 0 is used" if job.target.geocentric else "no height"
