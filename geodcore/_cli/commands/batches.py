"""Converts a table's rows, and keeps account of those that went wrong."""

import math
from argparse import Namespace
from collections.abc import Iterator

import numpy as np

from ..._core.types import Array
from ..columns.cells import Cells, read_cells
from ..columns.choice import Column, choose_columns, column_label, find_column
from ..columns.values import EPOCH, readings
from ..files.overlap import overlapped
from ..files.table import Batch, Rows, Table
from ..messages import Report, say
from ..route import Route, as_refusal, run_quietly

_FIRST_YEAR = 1000  # a smaller --epoch is the number of a column


class Converter:
    def __init__(self, table: Table, route: Route, options: Namespace, epoch: str | None) -> None:
        self.table, self.route = table, route
        self.conversion = route.conversion(epoch is not None)
        self.epoch: float | None = None
        index = None
        if epoch and max(readings(epoch.strip()).values(), default=0) >= _FIRST_YEAR:
            with as_refusal():
                self.epoch = EPOCH.read(epoch.strip())
        elif epoch is not None:
            index = find_column(table, epoch, "--epoch")
        self.columns = choose_columns(table, route, options, index)
        self.count = len(self.columns)  # of coordinates
        self.mark = self.columns[0].field.numerals.mark
        if index is not None:
            self.columns.append(
                Column(index, EPOCH._replace(numerals=self.columns[0].field.numerals))
            )

        self.failed = Report(f"of {table.label} could not be converted")
        self.flat = Report("without a height converted at height 0, and left without one")
        self.strayed = Report("converted far outside an area of use, where it may mean nothing")
        used = [
            f"{c.field.name} = {column_label(table, c.position)}{_unit(c)}" for c in self.columns
        ]
        if self.count == 2:
            used.append("no height" + (", so 0 is used" if route.target.geocentric else ""))
        say(f"{table.label}: {', '.join(used)}")

    def batches(self) -> Iterator[Batch]:
        """Each batch of rows with its three results, which are NaN where there are none."""
        last = max(column.hemisphere or column.position for column in self.columns)
        return overlapped(self._convert, self.table.batches(last))

    def tell(self) -> None:
        for report in (self.flat, self.strayed, self.failed):
            report.tell()

    def _convert(self, rows: Rows) -> Batch:
        size, cells = len(rows.places), [read_cells(rows, column) for column in self.columns]
        inputs = [column.values for column in cells]
        if self.count == 2:
            inputs.insert(2, np.zeros(size))
        if self.epoch is not None:
            inputs.append(np.full(size, self.epoch))
        broken = rows.faults.is_not_null().to_numpy()
        inputs[0][broken] = math.nan
        flat = np.zeros(size, bool)
        if self.count == 3 and not (self.route.source.geocentric or self.route.target.geocentric):
            flat = cells[2].empty
            inputs[2][flat] = 0.0

        results, strayed = run_quietly(self.conversion, inputs)
        missing = np.isnan(results[0])
        results[2][flat] = math.nan
        self.flat.add(int(np.sum(flat & ~missing)), [])
        if strayed:
            first, count, point = strayed
            cause = [] if self.strayed.count else [self.conversion.why_strayed(point)]
            self.strayed.add(count, [self._at(rows, first, text) for text in cause])
        if missing.any():
            blank = np.all([column.empty for column in cells[: self.count]], axis=0)
            failed = np.flatnonzero(missing & (broken | ~blank)).tolist()
            causes = [
                self._at(rows, i, self._cause(rows, cells, inputs, i))
                for i in failed[: self.failed.room]
            ]
            self.failed.add(len(failed), causes)
        return rows, results

    def _cause(self, rows: Rows, cells: list[Cells], inputs: list[Array], i: int) -> str:
        if fault := rows.faults[i]:
            return str(fault)
        for column in cells:
            if math.isnan(column.values[i]):
                return column.fault(i)
        return self.conversion.why_failed(tuple(float(values[i]) for values in inputs))

    def _at(self, rows: Rows, i: int, cause: str) -> str:
        return f"{self.table.place} {rows.places[i]}: {cause}"


def _unit(column: Column) -> str:
    if column.field.name == "h":
        return f" in {column.field.written} above the ellipsoid"
    return "" if column.field.written in ("m", "year") else f" in {column.field.written}"
