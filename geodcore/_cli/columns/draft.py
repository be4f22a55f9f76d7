"""The coordinates of a table, while their parts are being found."""

from typing import Any

from ..messages import Refusal
from .coordinate import Coordinate, Guard, Place, unit_in
from .headings import Heading
from .positions import Splitter
from .stated import Statement
from .survey import Survey
from .values import Field


class Draft:
    """`items` are as in --columns. With a `splitter`, the first is a whole position."""

    def __init__(self, survey: Survey, items: list[Statement], splitter: Splitter | None) -> None:
        self.survey, self.items, self.splitter = survey, items, splitter
        self.guards: list[Guard] = []
        self.zone_columns: list[int] = []
        survey.taken.update(index for item in items for index in item.columns)
        self._item_of = list(range(len(items)))
        if splitter:
            has_third = len(items) == 1 and survey.has_third(items[0].columns[0])
            self._item_of = [0, *self._item_of, *[0] * has_third]
        if not 2 + survey.geocentric <= self.count <= 3:
            raise Refusal(f"--columns needs a different column for each of {survey.order}")
        self.coordinates = [self._stated(*pair) for pair in enumerate(survey.fields[: self.count])]
        numerals = survey.numerals_of([self.texts(axis) for axis in range(self.count)])
        for axis in range(self.count):
            self.change_field(axis, numerals=numerals)

    @property
    def count(self) -> int:
        return len(self._item_of)

    def item(self, axis: int) -> Statement:
        return self.items[self._item_of[axis]]

    def index(self, axis: int) -> int:
        return self.coordinates[axis].places[0].column

    def heading(self, axis: int) -> Heading:
        return self.survey.headings[self.index(axis)]

    def label(self, axis: int) -> str:
        return self.survey.label(self.index(axis))

    def is_open(self, axis: int) -> bool:
        """Whether other columns may still be added."""
        return not self.item(axis).word("only")

    def texts(self, axis: int) -> list[str]:
        """Some cells of the coordinate's first part."""
        return self.survey.texts(self.coordinates[axis].places[0])

    def change(self, axis: int, **changes: Any) -> None:
        self.coordinates[axis] = self.coordinates[axis]._replace(**changes)

    def change_field(self, axis: int, **changes: Any) -> None:
        self.change(axis, field=self.coordinates[axis].field._replace(**changes))

    def saying(self, word: str, *axes: int) -> str:
        """The option that adds a word to some coordinates."""
        chosen = {self._item_of[axis] for axis in axes}
        items = (item.saying(word) if k in chosen else item for k, item in enumerate(self.items))
        return self.survey.option(items)

    def adding(self, columns: dict[int, list[int]], *words: str) -> str:
        """The option that adds columns to some coordinates."""
        items = list(self.items)
        for axis, indexes in columns.items():
            new = [j for j in indexes if j not in self.item(axis).columns]
            items[self._item_of[axis]] = self.item(axis).plus(*new).saying(*words)
        return self.survey.option(items)

    def _stated(self, axis: int, field: Field) -> Coordinate:
        roles: dict[str, list[int]] = {"number": [], "hemisphere": [], "unit": [], "zone": []}
        item = self.item(axis)
        for index in item.columns:
            roles[self._role(axis, field, index)].append(index)
        numbers, hemispheres, units, zones = roles.values()
        if not 1 <= len(numbers) <= 3 or len(hemispheres) > 1 or len(units) > 1:
            raise Refusal(
                f"--columns: {field.name} can have a number (an angle up to three), "
                "a hemisphere and a unit, but no more"
            )
        self.zone_columns += [j for j in zones if j not in self.zone_columns]
        places = tuple(map(Place, numbers))
        if self.splitter and self._item_of[axis] == 0:
            places = (Place(numbers[0], self.splitter, axis),)
        hemisphere, unit = (next(iter(found), None) for found in (hemispheres, units))
        return Coordinate(field, places, hemisphere, unit, negated=bool(item.word("negate")))

    def _role(self, axis: int, field: Field, index: int) -> str:
        """Each of an item's columns is the part that its cells show it to be."""
        survey, columns = self.survey, self.item(axis).columns
        part = survey.headings[index].part
        if len(columns) == 1 or (index == columns[0] and (self.splitter or not field.is_angle)):
            return "number"
        signs = bool(survey.letters(index) or survey.flag(index))
        signs = signs or survey.mostly(index, lambda cell: cell in "+-")
        if field.is_angle and (part == "hemisphere" or signs):
            return "hemisphere"
        if part == "unit" or survey.mostly(index, lambda cell: unit_in(cell, field.is_angle)):
            is_band = axis < 2 and survey.mostly(index, "M".__eq__)  # or metres
            return "zone" if is_band and part != "unit" else "unit"
        return "number" if field.is_angle else "zone" if axis < 2 else "unit"
