"""Chooses the columns of a table without a header, where only one choice makes sense."""

import re
from typing import NoReturn

import numpy as np

from ..._core.types import Array
from .positions import is_mgrs, is_position
from .ranges import NEAR, clear_winner
from .stated import Statement
from .survey import Survey, typical

# A row's shape has a letter for each column: i for a whole number under 60, f for any other under
# 60, I for a larger whole number, v for any other value, N and E for hemispheres.
_ANGLES = ("[iI]i[if]", "[iI][if]", "[iIfv]")
_LETTERED = [
    order.format(angle=angle)
    for angle in _ANGLES
    for order in (
        "({angle})N({angle})E",
        "({angle})E({angle})N",
        "N({angle})E({angle})",
        "E({angle})N({angle})",
    )
]


def by_values(survey: Survey) -> list[Statement]:
    numeric = [j for j in survey.free() if survey.is_numeric(j)]
    test = is_mgrs if survey.passage.source_grid == "MGRS" else is_position
    whole = [j for j in survey.free() if survey.mostly(j, test)]
    if len(whole) == 1 and (len(numeric) < 2 or test is is_mgrs):
        after = [whole[0] + 1] * (whole[0] + 1 in numeric and not survey.has_third(whole[0]))
        return [Statement((j,)) for j in (*whole, *after)]
    if test is is_mgrs:
        _give_up(survey)
    runs = _in_parts(survey, numeric) if survey.of_angles else None
    if runs is None:
        return [Statement((j,)) for j in _neighbours(survey, numeric)]
    end = max(map(max, runs)) + 1
    end += end < survey.table.width and bool(survey.letters(end))
    # In a sentence of NMEA, the next field is the quality or the speed.
    has_height = end in numeric and not survey.mostly(0, lambda cell: cell.startswith("$"))
    return [*map(Statement, runs), *[Statement((end,))] * has_height]


def _give_up(survey: Survey, example: str = "") -> NoReturn:
    problem = "there is no header, and the values do not show which columns to use"
    if example:
        survey.stop(problem, example)
    survey.ask(problem)


def _shape(survey: Survey, index: int, numeric: list[int]) -> str:
    if index not in numeric:
        letters = survey.letters(index)
        return next((s[0] for s in ("NS", "EWO") if letters and letters <= set(s)), ".")
    if survey.is_whole(index):
        return "i" if survey.is_sixtieths(index) else "I"
    return "f" if survey.is_sixtieths(index) else "v"


def _in_parts(survey: Survey, numeric: list[int]) -> list[tuple[int, ...]] | None:
    """Angles that take several columns each, or have their hemispheres beside them."""
    shape = "".join(_shape(survey, j, numeric) for j in range(survey.table.width))

    def runs_of(match: re.Match[str]) -> list[tuple[int, ...]]:
        return [tuple(range(*match.span(group))) for group in (1, 2)]

    def distances(runs: list[tuple[int, ...]]) -> list[Array]:
        return [survey.distances(*survey.trial(*order)) for order in (runs, runs[::-1])]

    for pattern in _LETTERED:
        if match := re.search(pattern, shape):
            return runs_of(match)[:: 1 if pattern.index("N") < pattern.index("E") else -1]

    for angle, sure in (("[iI]if", True), ("[iI]ii", False), ("[iI]f", False)):
        found = [runs_of(m) for m in re.finditer(f"(?=({angle})({angle}))", shape)]
        fitting = [
            (runs, both) for runs in found if min(map(typical, both := distances(runs))) <= 2
        ]
        if not fitting:
            continue
        runs, both = fitting[0]
        runs = runs[:: -1 if clear_winner(*both) == 1 else 1]
        plain = [_pair_distance(survey, j)[1] for j in numeric if j + 1 in numeric]
        if len(fitting) == 1 and (sure or min(plain) > 2):
            return runs
        if min(map(typical, both)) <= min(plain) + 0.5 or len(fitting) > 1:
            option = survey.option(map(Statement, runs))
            _give_up(survey, f"--columns, in the order {survey.order}; with minutes, {option}")
    return None


def _neighbours(survey: Survey, numeric: list[int]) -> list[int]:
    numbered = len(numeric) > 2 and _is_counter(survey, numeric[0])
    if numbered and len(numeric) > 3:
        numeric, numbered = numeric[1:], False
    if survey.geocentric and len(numeric) == 3:
        return numeric
    # Among many columns, too many pairs would pass for angles.
    hopeless = survey.geocentric or (survey.of_angles and len(numeric) > 4)
    pairs = [] if hopeless else _fitting_pairs(survey, numeric)
    if len(numeric) <= 3 and not (numbered or hopeless):  # nothing speaks against the first
        pairs = pairs[:1] or [(j, j + 1) for j in numeric[:1] if j + 1 in numeric]
    if len(pairs) != 1:
        _give_up(survey)
    (first, second), after = pairs[0], max(pairs[0]) + 1
    height = [after] * (after in numeric)
    if not survey.of_angles and survey.table.sample:
        chosen, other = (
            survey.distances(*survey.trial([a], [b])) for a, b in (pairs[0], pairs[0][::-1])
        )
        if clear_winner(chosen, other) is None and typical(other) <= min(typical(chosen) + 0.5, 2):
            option = survey.option(Statement((j,)) for j in (second, first, *height))
            survey.warn(
                f"there is no header, and the values also fit with the {survey.fields[1].name} "
                f"first. For that, give {option}"
            )
    return [first, second, *height]


def _pair_distance(survey: Survey, j: int) -> tuple[tuple[int, int], float]:
    """The likelier order of a column and the next, and how far out it puts the points."""
    both = [survey.distances(*survey.trial([a], [b])) for a, b in ((j, j + 1), (j + 1, j))]
    swapped = clear_winner(*both) == 1
    distance = float(np.median(both[swapped])) if len(both[0]) else np.inf
    return ((j + 1, j) if swapped else (j, j + 1)), distance


def _fitting_pairs(survey: Survey, numeric: list[int]) -> list[tuple[int, int]]:
    """The neighbouring columns that put the points nearest to the areas of use."""
    fits = dict(_pair_distance(survey, j) for j in numeric if j + 1 in numeric)
    limit = min(min(fits.values(), default=0) + 0.5, NEAR if len(numeric) <= 3 else 2.0)
    return [pair for pair, distance in fits.items() if distance <= limit]


def _is_counter(survey: Survey, index: int) -> bool:
    """Whether a column looks like point numbers: whole, all different, before finer values."""
    cells = survey.cells(index)
    whole = all(cell.isdigit() for cell in cells) and len(set(cells)) == len(cells)
    if not survey.of_angles:
        return whole and max(map(len, cells)) < 6
    finer = not all(cell.lstrip("-").isdigit() for cell in survey.cells(index + 1))
    return whole and finer and len(cells) > 1
