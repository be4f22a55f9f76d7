"""Decides how a table's coordinates are put together. The other modules find the parts."""

import re
from argparse import Namespace
from difflib import get_close_matches
from typing import NamedTuple

from ..._core.checks import name_key
from ..files.table import Table
from ..messages import Refusal, listed, quoted
from .coordinate import Coordinate, Guard
from .datums import check_datums
from .draft import Draft
from .guessing import by_values
from .heights import check_height
from .hemispheres import add_hemispheres, settle_signs
from .minutes import add_minutes
from .naming import by_names
from .notation import add_units
from .order import find_splitter, is_whole_position
from .passage import Passage
from .stated import WORDS_HELP, Statement, kind_of, split_item
from .survey import Survey
from .words import SQUARES
from .zone_columns import Zones, add_zones, find_zone_columns, own_zone


class Choice(NamedTuple):
    coordinates: list[Coordinate]  # two or three, in the source system's order
    zones: Zones | None
    guards: list[Guard]


def choose(table: Table, passage: Passage, options: Namespace, taken: set[int]) -> Choice:
    """The columns in `taken` have another use."""
    survey = Survey(table, passage, options)
    survey.taken |= taken
    items = _stated(survey, options.columns) if options.columns else None
    zone_columns = find_zone_columns(survey)
    survey.taken.update(zone_columns)
    items = items or (by_names(survey) if table.names else by_values(survey))
    draft = Draft(survey, items, find_splitter(survey, items))
    _check_words(draft)
    has_angles = survey.of_angles and passage.source_grid != "MGRS"
    if has_angles:
        add_minutes(draft)
        add_hemispheres(draft)
    add_units(draft)
    if has_angles:
        settle_signs(draft)
    else:
        _check_squares(draft)
    zones = add_zones(draft, zone_columns)
    check_datums(draft)
    check_height(draft)
    return Choice(draft.coordinates, zones, draft.guards)


def find_column(table: Table, wanted: str, option: str) -> int:
    """The index of the column with a name, or with a number from 1."""
    index = _find(table, wanted, option)
    if index is None:
        names = table.names or []
        near = get_close_matches(wanted, names, 5, 0.0)
        others = f"its columns are {listed(names, 12)}"
        if len(names) > 12:
            others = f"the nearest of its {len(names)} are {listed(near, 5)}"
        elif not names:
            others = f"it has {table.width} columns and no header"
        raise Refusal(f"{option}: {table.label} has no column {quoted(wanted.strip())}; {others}")
    return index


def _find(table: Table, wanted: str, option: str) -> int | None:
    names, wanted = table.names or [], wanted.strip()
    if wanted.isascii() and wanted.isdigit() and 1 <= int(wanted[:9]) <= table.width:
        return int(wanted) - 1
    for form in (str, str.casefold, lambda name: name_key(re.split(r"[(\[]", name)[0]) or name):
        found = [j for j, name in enumerate(names) if form(name) == form(wanted)]
        if len(found) > 1:
            raise Refusal(f"{table.label} has several columns {wanted!r}: give {option} a number")
        if found:
            return found[0]
    return None


def _stated(survey: Survey, text: str) -> list[Statement]:
    items = [_item(survey.table, item) for item in text.split(",")]
    if items[1:2] == items[:1] and is_whole_position(survey, items[0]):
        items = items[1:]
    # One column may be the hemisphere or the unit of several coordinates.
    numbers = [j for i in items for j in i.columns if len(i.columns) == 1 or survey.is_numeric(j)]
    if len({*numbers, *survey.taken}) < len(numbers) + len(survey.taken):
        raise Refusal(f"--columns needs a different column for each of {survey.order}")
    survey.taken.update(item.columns[0] for item in items)
    return items


def _item(table: Table, text: str) -> Statement:
    """A heading that has a + or a colon in it comes before their other meanings."""
    known = {name.casefold() for name in table.names or []}
    head, words = (text, []) if text.strip().casefold() in known else split_item(text)
    names = head.split("+")
    if head.strip().casefold() in known or any(_find(table, n, "--columns") is None for n in names):
        names = names if _find(table, head, "--columns") is None else [head]
    if ":" in names[-1] and _find(table, names[-1], "--columns") is None:
        word = quoted(names[-1].rpartition(":")[2])
        raise Refusal(f"--columns: {word} is not known. After a colon come {WORDS_HELP}")
    kinds = [kind_of(word) + " of lon" * (word.upper() in ("E", "W")) for word in words]
    if len(set(kinds)) < len(kinds):
        raise Refusal(f"--columns: the words of {quoted(text)} contradict each other")
    columns = tuple(find_column(table, name, "--columns") for name in names)
    if len(set(columns)) < len(columns):
        raise Refusal(f"--columns: {quoted(text)} has a column twice")
    return Statement(columns, tuple(words))


def _check_words(draft: Draft) -> None:
    """A word that would have no effect is a mistake."""
    survey = draft.survey
    for k, item in enumerate(draft.items):
        axes = [axis for axis in range(draft.count) if draft.item(axis) is item]
        names = {survey.fields[axis].name for axis in axes}
        is_zoned = k == 0 and bool(survey.passage.source_grid == "UTM" or own_zone(survey))
        allowed = {
            "side": is_zoned or names & {"lat", "lon"},
            "o": "lon" in names,
            "s": is_zoned,
            "order": k == 0,
            "negate": len(axes) == 1,
        }
        for word in item.words:
            if not allowed.get(kind_of(word), True):
                raise Refusal(f"--columns: :{word} does not apply to {draft.label(axes[0])}")


def _check_squares(draft: Draft) -> None:
    """The letters of a 100 km square would be a part that is not read."""
    survey = draft.survey
    sizes = [abs(number) for axis in (0, 1) for number in survey.numbers(draft.index(axis))]
    if not draft.is_open(0) or survey.geocentric or not 0 < max(sizes, default=0) < 1e5:
        return
    is_british = survey.passage.route.codes[0] == 27700
    for j in survey.free():
        beside = is_british and j == min(draft.index(0), draft.index(1)) - 1
        likely = beside or SQUARES.intersection(survey.headings[j].words)
        if likely and survey.mostly(j, re.compile("[A-HJ-Z]{2}").fullmatch, 0.9):
            survey.doubt(
                f"{survey.label(j)} seems to name squares of 100 km, which are not read",
                f"full coordinates, or {draft.saying('only', 0, 1)}",
            )
