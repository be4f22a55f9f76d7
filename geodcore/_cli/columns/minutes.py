"""Finds the columns of minutes and seconds that go with a column of degrees."""

import re

from .coordinate import Place
from .draft import Draft
from .survey import Survey
from .values import readings
from .words import STATISTICS

# What spreadsheets, pandas, R and GDAL put over a column that has no heading.
_NO_HEADING = re.compile(r"(?i)(?:unnamed\W*|\.\.\.|field_?|column_?|_?duplicated_|[xv]\.?)[0-9]+|")


def add_minutes(draft: Draft) -> None:
    survey = draft.survey
    axes = [a for a in (0, 1) if draft.is_open(a) and not draft.splitter]
    for axis in axes:
        _add(draft, axis, _named(draft, axis))
    axes = [a for a in axes if _is_unfinished(draft, a)]

    # Neighbours that don't name their coordinate count where both angles have them.
    runs = {axis: _neighbours(draft, axis) for axis in axes}
    length = min(map(len, runs.values())) if len(runs) == 2 else 0
    first = min(runs, key=draft.index, default=0)
    if length:
        alike = survey.table.names and len(runs[first]) == length
        runs = {axis: run[: len(runs[first])] for axis, run in runs.items()}
        if alike and all(
            _is_part(survey, *pair) for run in runs.values() for pair in enumerate(run, 1)
        ):
            for axis, run in runs.items():
                _add(draft, axis, run)
        else:
            _doubt(draft, runs)
        return
    for axis, run in runs.items():
        headed = [j for j in run if survey.headings[j].part]
        if doubtful := headed or _namesakes(draft, axis):
            _doubt(draft, {axis: doubtful[:2]})


def _add(draft: Draft, axis: int, indexes: list[int]) -> None:
    draft.change(axis, places=(*draft.coordinates[axis].places, *map(Place, indexes)))
    draft.survey.taken.update(indexes)


def _doubt(draft: Draft, runs: dict[int, list[int]]) -> None:
    axis = min(runs)
    draft.survey.doubt(
        f"{draft.survey.label(runs[axis][0])} could be a part of {draft.label(axis)}, which has "
        "whole numbers",
        f"{draft.adding(runs)} for minutes and seconds, or {draft.saying('only', *runs)}",
    )


def _is_unfinished(draft: Draft, axis: int) -> bool:
    places = draft.coordinates[axis].places
    return len(places) < 3 and all(draft.survey.is_whole(place.column) for place in places)


def _named(draft: Draft, axis: int) -> list[int]:
    """Columns like lat_min and lat_sec."""
    survey = draft.survey
    found: list[int] = []
    kin, wider = (survey.kin(draft.index(axis), survey.fields[axis].name, x) for x in (False, True))
    extremes = any({"max", "maximum"} & {*survey.headings[j].words} for j in wider)
    for part in ("min", "sec")[len(draft.coordinates[axis].places) - 1 :]:
        columns = [j for j in kin if survey.headings[j].part == part and not survey.letters(j)]
        columns = [j for j in columns if survey.headings[j].firm or not extremes or part == "sec"]
        columns = [j for j in columns if survey.cells(j) or survey.has_more]
        if len(columns) > 1:
            labels = " and ".join(map(survey.label, columns))
            survey.stop(
                f"{labels} could each be a part of {draft.label(axis)}",
                f"the right one, as in {draft.adding({axis: [*found, columns[0]]})}",
            )
        if not columns:
            break
        found += columns
    before = draft.coordinates[axis].places[-1].column
    return found if found and _continues(survey, before, found[0]) else []


def _continues(survey: Survey, degrees: int, minutes: int) -> bool:
    """Whether the minutes are no mere copy of the degrees' decimals, nor their least value."""
    rows = [[readings(row[j].strip()) for j in (degrees, minutes)] for row in survey.table.sample]
    sizes = [[abs(min(found.values(), key=abs)) for found in row] for row in rows if all(row)]
    pairs = [(d, m) for d, m in sizes if m]
    decimal = [(d, m) for d, m in pairs if d % 1]
    if 2 * len(decimal) <= len(pairs):
        return survey.is_whole(degrees) or bool(pairs) or not survey.cells(minutes)
    meant = survey.headings[minutes].firm or survey.headings[degrees].unit == "deg"
    return meant and not any(abs(d % 1 * 60 - m) <= 1 or abs(d - m) < 2 for d, m in decimal)


def _neighbours(draft: Draft, axis: int) -> list[int]:
    """The next columns, as far as their values could be minutes and seconds."""
    survey, places, run = draft.survey, draft.coordinates[axis].places, []
    for j in range(places[-1].column + 1, places[-1].column + 4 - len(places)):
        if j not in survey.free() or not survey.is_sixtieths(j):
            break
        heading = survey.headings[j]
        is_other = heading.meaning not in ("", draft.heading(axis).meaning)
        if is_other or (heading.meaning and heading.part) or STATISTICS & {*heading.others}:
            break
        run.append(j)
        if not survey.is_whole(j):
            break
    return run


def _is_part(survey: Survey, count: int, index: int) -> bool:
    """Whether a heading allows for the part that comes `count` columns after the degrees."""
    heading, name = survey.headings[index], survey.names[index]
    repeated = heading.meaning in ("lat", "lon") and heading.qualifier in ("", str(count))
    return bool(heading.part in ("min", "sec") or _NO_HEADING.fullmatch(name) or repeated)


def _namesakes(draft: Draft, axis: int) -> list[int]:
    """Other numbers that carry the coordinate's name: seconds alone, or lat_frac beside it."""
    survey, found = draft.survey, []
    for j in survey.kin(draft.index(axis), survey.fields[axis].name, loosely=True):
        heading = survey.headings[j]
        follows = j - 1 in draft.coordinates[axis].indexes and heading.others and not heading.part
        is_fraction = any(word.startswith("frac") for word in heading.others)
        could_be = heading.part == "sec" or follows or is_fraction
        if could_be and survey.is_numeric(j) and not STATISTICS & {*heading.others}:
            found.append(j)
    return found
