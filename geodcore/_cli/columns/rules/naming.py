"""Chooses the main columns by their headings."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from itertools import product
from typing import TypeVar

from ...messages import Refusal, as_refusal, listed
from ...notation.headings import BEST_RANK, LETTER_RANK
from ...notation.words import MEANINGS, POSITIONS
from ..areas import CLOSE, NEAR, admitted, degrees_outside, distance, trial, typical
from ..findings import Evident, Finding
from ..reading import coordinates_of, sample_values
from ..spec import Spec
from ..stated import bracketed
from ..survey import Survey
from .guessing import in_parts
from .heights import holds_heights
from .matching import Match, candidates, rank_of

T = TypeVar("T")
_LISTED = 8  # columns in a message


def by_headings(survey: Survey, spec: Spec) -> Finding:
    """Without a header, labels in the cells may serve as headings."""
    if spec:
        return None
    columns = _horizontal(survey)
    if not any(survey.names):
        return Evident(_with_third(survey, columns)) if columns else None
    spec = _with_third(survey, columns or _whole(survey))
    if survey.geocentric and len(spec) < 3:
        raise _no_names(survey)
    return Evident(spec)


def _best(choices: Iterable[T], *preferences: Callable[[T], float]) -> list[T]:
    """Those with the lowest score in the first preference, of them in the second, and so on."""
    left = list(choices)
    for score in preferences:
        if len(left) > 1:
            lowest = min(map(score, left))
            left = [choice for choice in left if score(choice) == lowest]
    return left


def _horizontal(survey: Survey) -> list[int]:
    if survey.is_mgrs:
        return []
    first, second = (field.name for field in survey.fields[:2])
    if pair := _plain_pair(survey, first, second):
        return pair
    if pair := _plain_pair(survey, "x", "y"):
        return (
            _ordered(survey, *pair)
            or _qualified_pair(survey, first, second)
            or _ask_x(survey, *pair)
        )
    if pair := _qualified_pair(survey, first, second):
        return pair
    pair = _qualified_pair(survey, "x", "y")
    return pair and (_ordered(survey, *pair) or _ask_x(survey, *pair))


def _plain_pair(survey: Survey, *meanings: str) -> list[int]:
    """Two headings with no other words, or only the system's."""
    rivals = []
    for meaning in meanings:
        matches = candidates(survey, meaning)
        rivals.append(
            _best(
                (j for j in matches if matches[j] <= Match.PLAIN),
                matches.__getitem__,
                lambda j: rank_of(survey, j),
                lambda j: not survey.is_numeric(j),
                partial(_is_rounded, survey, matches),
            )
        )
    pairs = zip(*rivals, strict=True) if len({*map(len, rivals)}) == 1 else product(*rivals)
    return _only(survey, list(map(list, pairs)))


def _qualified_pair(survey: Survey, first: str, second: str) -> list[int]:
    """Two headings with the same other words, as stop_lat and stop_lon, over fitting values."""
    ones, others = candidates(survey, first), candidates(survey, second)

    def match(pair: list[int]) -> Match:
        return max(ones[pair[0]], others[pair[1]])

    def rank(pair: list[int]) -> int:
        return max(rank_of(survey, j) for j in pair)

    def fits(pair: list[int]) -> bool:
        orders = (pair, pair[::-1]) if first == "x" else (pair,)
        return survey.geocentric or any(_distance(survey, *order) <= NEAR for order in orders)

    def is_pair(pair: list[int]) -> bool:
        one, other = (sorted(survey.headings[j].others) for j in pair)
        # A later rule has more to say of an odd notation or another system than "no names".
        is_certain = (first == "lat" and rank(pair) < LETTER_RANK) or match(pair) == Match.FOREIGN
        return (one == other or match(pair) == Match.OWN_AND_MORE) and (is_certain or fits(pair))

    pairs = filter(is_pair, map(list, product(ones, others)))
    return _only(survey, _best(pairs, lambda pair: not fits(pair), match, rank))


def _with_third(survey: Survey, columns: list[int]) -> Spec:
    if len(columns) == 3:
        return Spec.of(*columns)
    if columns[0] == columns[1] and survey.has_third(columns[0]):
        return Spec.of(*columns, columns[0])
    headings, own = survey.headings, survey.headings[columns[0]]
    matches = candidates(survey, survey.fields[2].name.lower())
    if own.meaning in ("x", "y") or not any(heading.meaning == "x" for heading in headings):
        matches |= candidates(survey, "z")  # which would otherwise belong with that x
    for j in matches:
        if headings[j].others and {*headings[j].others} <= {*own.others}:
            matches[j] = Match.OWN
    surface = "sea" if survey.job.sea_level[0] else "ellipsoid"
    best = _best(
        (j for j in matches if matches[j] <= Match.PLAIN and holds_heights(survey, j)),
        lambda j: not headings[j].surface == surface == "sea",  # a geoid asks for its own column
        lambda j: rank_of(survey, j) > BEST_RANK,
        lambda j: headings[j].meaning == "z",
        matches.__getitem__,
        lambda j: headings[j].surface not in ("", surface),
        lambda j: rank_of(survey, j),
        lambda j: headings[j].surface != surface,
        lambda j: not survey.is_numeric(j),
    )
    return Spec.of(*(_only(survey, [[*columns, j] for j in best]) or columns))


def _whole(survey: Survey) -> list[int]:
    """The column of whole positions, once for each axis."""
    headed = [j for j in survey.free() if POSITIONS & {*survey.headings[j].words}]
    found = [j for j in survey.free() if survey.has_positions(j) or bracketed(survey, j)]
    if survey.is_mgrs and not found:
        found = [j for j in headed if {"mgrs", "usng"} & {*survey.headings[j].words}]
    if not found:
        raise _no_names(survey)
    best = _best(found, lambda j: j not in headed)
    return _only(survey, [bracketed(survey, j) or [j, j] for j in best])


def _is_rounded(survey: Survey, rivals: Iterable[int], index: int) -> bool:
    """Whether a column has only the whole degrees of a rival. Minutes would not be so near them."""
    own = survey.numbers(index)
    finer = (survey.numbers(j) for j in rivals if not survey.is_whole(j))
    return (
        survey.has_angles
        and survey.is_whole(index)
        and any(
            all(abs(abs(a) - abs(b)) < 1 for a, b in zip(own, numbers, strict=False))
            for numbers in finer
        )
    )


def _distance(survey: Survey, first: int, second: int) -> float:
    return distance(survey, trial(survey, [first], [second]))


def _ordered(survey: Survey, x: int, y: int) -> list[int]:
    """X is the northing to a Swiss or German surveyor, and the easting in a GIS."""
    if survey.geocentric or not survey.sample.rows:
        return [x, y]
    if winner := admitted(survey, trial(survey, [x], [y]), trial(survey, [y], [x])):
        return [item.column for item in winner]
    noted = [MEANINGS.get(word) for word in survey.headings[x].notes]  # as in X (northing)
    for field, order in zip(survey.fields, ([x, y], [y, x]), strict=False):
        if field.name in noted:
            return order
    if survey.sample.system:  # as in a GIS
        return [y, x] if survey.has_angles else [x, y]
    return []


def _only(survey: Survey, choices: list[list[int]]) -> list[int]:
    """The one choice of columns, if there is any."""
    if len(choices) < 2:
        return choices[0] if choices else []
    axis = next(k for k, j in enumerate(choices[0]) if j != choices[1][k])
    rivals = list(dict.fromkeys(choice[axis] for choice in choices))[:4]
    name = "the position" if choices[0][0] == choices[0][1] else survey.fields[axis].name
    offers = [Spec.of(*choice) for choice in choices[:3]]
    joined = [spec for spec in in_parts(survey) if {*spec[axis].columns("number")} >= {*rivals}]
    offers += joined[:1]  # the rivals may be the degrees and minutes of one angle
    raise survey.question(f"{survey.labels(rivals)} could each be {name}", *offers)


def _ask_x(survey: Survey, x: int, y: int) -> list[int]:
    with as_refusal():  # a cell that cannot be read is the better explanation
        field = coordinates_of(survey, trial(survey, [x], [y]))[0].field
        field._replace(name=field.name.replace("lat", "lon")).read([*survey.cells(x), ""][0])
    first, second = (field.name for field in survey.fields[:2])
    problem = f"the values do not show whether X is the {first} or the {second}"
    if min(_distance(survey, x, y), _distance(survey, y, x)) > NEAR:
        hint = "is SOURCE right"
        for a, b in ((y, x), (x, y)) if not survey.has_angles else ():
            easting, northing = sample_values(survey, trial(survey, [a], [b]))
            if typical(degrees_outside(survey.job, easting % 1e6, northing)) <= CLOSE:
                hint = f"does {survey.label(a)} have its zone in front"
        problem += f" ({hint}?)"
    usual, other = (survey.option(_with_third(survey, pair)) for pair in ([x, y], [y, x]))
    raise survey.question(problem, f"{usual} if it is the {first},", other)


def _no_names(survey: Survey) -> Refusal:
    names, meanings = survey.names, {heading.meaning for heading in survey.headings}
    other_kinds = {"lat", "easting", "x"} - {survey.fields[0].name}
    hint = " (is SOURCE right?)" if meanings & other_kinds else ""

    def promise(j: int) -> float:
        heading, sizes = survey.headings[j], list(map(abs, survey.numbers(j)))
        fitting = [size for size in sizes if (size <= 180 if survey.has_angles else size > 1e3)]
        signs = (
            heading.meaning not in ("", "name") or POSITIONS & {*heading.words},
            2 * len(fitting) > len(sizes),
            survey.mostly(j, re.compile("[.,][0-9]{2}|°").search),
            survey.mostly(j, re.compile("[.,][0-9]{4}|°").search),
        )
        return sum(map(bool, signs))

    columns = f"its columns are {listed(names, _LISTED)}"
    if len(names) > _LISTED:
        likeliest = [names[j] for j in sorted(range(len(names)), key=promise, reverse=True)]
        columns = f"the likeliest of its {len(names)} columns are {listed(likeliest, _LISTED)}"
    remedy = f"--columns, in the order {survey.order}"
    for spec in in_parts(survey)[:1]:
        remedy += f"; with minutes, {survey.option(spec)}"
    problem = f"found no names for the {survey.order} of {survey.job.source_name}{hint}"
    return survey.question(f"{problem}; {columns}", remedy)
