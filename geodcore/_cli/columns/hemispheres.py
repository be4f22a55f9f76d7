"""Finds what gives an angle its sign: a column anywhere in the row, or the heading."""

import re

import numpy as np

from .coordinate import Guard, Place
from .draft import Draft
from .ranges import clear_winner
from .survey import Survey
from .values import SIDES
from .words import BEARINGS, LETTER_O, hemisphere_of, split_hemisphere

_LETTERS = ("NS", "EWO")


def add_hemispheres(draft: Draft) -> None:
    survey = draft.survey

    def lacking() -> list[int]:
        return [a for a in (0, 1) if draft.is_open(a) and draft.coordinates[a].hemisphere is None]

    for axis in lacking():
        draft.change(axis, hemisphere=_evident(draft, axis))
    survey.taken.update(j for c in draft.coordinates for j in c.indexes)
    _add_possible(draft, [axis for axis in lacking() if not draft.item(axis).word("side")])
    if not any(_is_signed(draft, axis) for axis in (0, 1)):
        _check_unread(draft, [axis for axis in lacking() if not draft.item(axis).word("side")])
    for axis in (0, 1):
        own, other = (draft.coordinates[a].hemisphere for a in (axis, 1 - axis))
        if own is not None and survey.flag(own) in [*_LETTERS[axis][:2]]:
            draft.change(axis, flag=survey.flag(own))
        elif other is not None and axis in lacking() and _fits(survey, other, axis):
            draft.change(axis, hemisphere=other)  # it has both, as in SW


def settle_signs(draft: Draft) -> None:
    """Once the units are known."""
    _settle_o(draft)
    for axis in (0, 1):
        _add_side(draft, axis)


def _fits(survey: Survey, index: int, axis: int) -> bool:
    letters = set(_LETTERS[axis])
    return survey.mostly(index, lambda cell: letters.intersection(hemisphere_of(cell)), 0.75)


def _beside(draft: Draft, axis: int) -> tuple[int, int]:
    indexes = [place.column for place in draft.coordinates[axis].places]
    return max(indexes) + 1, min(indexes) - 1


def _is_signed(draft: Draft, axis: int) -> bool:
    texts = (text for text in draft.texts(axis) if not re.match("-99", text))  # for no data
    return any(text[0] in "-−" or split_hemisphere(text)[1] for text in texts)


def _bears_on(draft: Draft, axis: int, index: int) -> bool:
    """Whether letters can matter. Beside numbers with signs of their own, they seldom do."""
    survey, coordinate = draft.survey, draft.coordinates[axis]
    if not _is_signed(draft, axis):
        beside = index in _beside(draft, axis) or survey.headings[index].part == "hemisphere"
        return beside or not _is_signed(draft, 1 - axis)
    plain, lettered = map(survey.values, (coordinate, coordinate._replace(hemisphere=index)))
    agrees = not np.any(np.isnan(lettered) & (plain < 0))
    return agrees and bool(np.any(plain * lettered < 0))


def _evident(draft: Draft, axis: int) -> int | None:
    """A column that says whose hemisphere it is, by its heading or by its place."""
    survey, name = draft.survey, draft.survey.fields[axis].name
    headings, beside = survey.headings, _beside(draft, axis)
    fitting = [j for j in survey.free() if _fits(survey, j, axis)]
    own = {"ns", "sn", "n", "north"} if axis == 0 else {"ew", "we", "e", "east", "eo", "ow"}

    def is_headed(j: int) -> bool:
        heading = headings[j]
        return heading.part == "hemisphere" and heading.firm

    def is_named(j: int) -> bool:
        signs = survey.mostly(j, re.compile(r"[-+]?1|[-+]").fullmatch)
        filled = survey.cells(j) or survey.has_more
        return j in fitting or bool(filled and is_headed(j)) or (signs and bool(headings[j].part))

    kin = survey.kin(draft.index(axis), name, loosely=True)
    plain = [j for j in survey.free() if not headings[j].meaning and is_headed(j)]
    initialled = [j for j in plain if own & {*headings[j].words} and not survey.is_numeric(j)]
    unheaded = [j for j in fitting if not survey.names[j] or hemisphere_of(survey.names[j])]
    left, right = sorted(map(draft.index, (0, 1)))
    for columns in (  # from the surest
        [j for j in kin if is_named(j)],
        [j for j in plain if j in fitting and not BEARINGS.intersection(headings[j].words)],
        [j for j in beside if j in initialled or j in unheaded],
        [j for j in beside[:1] if j in fitting and left < j < right],
    ):
        columns = [j for j in beside if j in columns][:1] or columns
        if len(columns) > 1:
            survey.stop(
                f"{' and '.join(map(survey.label, columns))} could each be the hemisphere of "
                f"{draft.label(axis)}",
                f"the right one, as in {draft.adding({axis: columns[:1]})}",
            )
        if columns:
            return columns[0]
    return None


def _add_possible(draft: Draft, axes: list[int]) -> None:
    """Columns of the right letters under another heading, which could also be the wind."""
    survey, headings = draft.survey, draft.survey.headings
    free = [j for j in survey.free() if headings[j].meaning != "name"]
    free = [j for j in free if not BEARINGS.intersection(headings[j].words)]
    # Under any heading, SE and NO are more likely countries.
    free = [j for j in free if headings[j].part or all(len(x) == 1 for x in survey.letters(j))]
    possible = {
        a: [j for j in free if _fits(survey, j, a) and _bears_on(draft, a, j)] for a in axes
    }
    is_pair = possible.get(0) != possible.get(1) and all(
        len(possible.get(axis, [])) == 1 or draft.coordinates[axis].hemisphere is not None
        for axis in (0, 1)
    )
    for axis, columns in possible.items():
        for j in columns:
            if draft.coordinates[axis].hemisphere is None:
                _weigh(draft, axis, j, is_pair)


def _check_unread(draft: Draft, axes: list[int]) -> None:
    """Columns whose headings speak of a hemisphere, over cells that are no letters."""
    survey = draft.survey
    flags = {a: [j] for a in axes for j in survey.free() if survey.flag(j) in [*_LETTERS[a][:2]]}
    if flags:
        survey.doubt(
            f"{survey.label(flags[min(flags)][0])} could tell the hemisphere",
            f"{draft.adding(flags)} if it does, or {draft.saying('only', *flags)}",
        )
    kin = [j for a in axes for j in survey.kin(draft.index(a), survey.fields[a].name)]
    for j in survey.free() if axes else []:
        heading = survey.headings[j]
        named = any(word.startswith(("hem", "emis")) for word in heading.words)
        named = j in kin if heading.meaning else named
        unread = survey.cells(j) and not any(_fits(survey, j, axis) for axis in (0, 1))
        if heading.part == "hemisphere" and named and unread and len(set(survey.cells(j))) <= 4:
            survey.doubt(
                f"{survey.label(j)} is not understood: a hemisphere is N, S, E or W",
                f"{draft.saying('only', 0, 1)} to do without it",
            )


def _weigh(draft: Draft, axis: int, index: int, is_pair: bool) -> None:
    """Use a column, pass it over, or ask. The areas of use are heard first."""
    survey, negative = draft.survey, set(_LETTERS[axis][1:])
    problem = f"{survey.label(index)} could be the hemisphere of {draft.label(axis)}"
    without = draft.saying("only", 0, 1)
    remedy = f"{draft.adding({axis: [index]})} if it is, or {without}"

    def objection(text: str) -> str:
        return f"{problem}: give {remedy}" if negative & {*hemisphere_of(text)} else ""

    matters = any(map(objection, survey.letters(index)))
    headed = survey.headings[index].part == "hemisphere"
    follows = index == _beside(draft, axis)[0]
    fits = _areas_agree(draft, axis, index) if matters else None
    if fits is False and not (is_pair and headed):
        return
    if survey.letters(index) == {"O"} and not (is_pair or headed):
        return
    if not (is_pair or fits or follows):
        if matters:
            survey.doubt(problem, remedy)
        elif survey.has_more and not survey.options.columns:
            draft.guards.append(Guard((Place(index),), objection))
        return
    if not (is_pair or fits or headed):
        if not matters and not survey.has_more:
            return
        survey.warn(f"{problem}, and is used so. If it is not, give {without}")
    draft.change(axis, hemisphere=index)
    survey.taken.add(index)


def _areas_agree(draft: Draft, axis: int, index: int) -> bool | None:
    if "O" in draft.survey.letters(index):
        return None
    signed = draft.coordinates[:2]
    signed[axis] = signed[axis]._replace(hemisphere=index)
    winner = clear_winner(*(draft.survey.distances(*c) for c in (draft.coordinates[:2], signed)))
    return None if winner is None else bool(winner)


def _settle_o(draft: Draft) -> None:
    """O is east beside W, and west beside E. Else the headings' language tells, or the areas."""
    survey, lon = draft.survey, draft.coordinates[1]
    letters = {split_hemisphere(text)[1] for place in lon.places for text in survey.texts(place)}
    letters |= {draft.heading(1).counts}
    words = [*draft.heading(0).words, *draft.heading(1).words]
    if lon.hemisphere is not None:
        letters |= set("".join(survey.letters(lon.hemisphere)))
        spelt = survey.headings[lon.hemisphere].words
        words += [*spelt, "".join(spelt)]
    languages = {LETTER_O[word] for word in words if word in LETTER_O}
    meanings = {"E", "W"} - letters if {"E", "W"} & letters else languages
    if stated := draft.item(1).word("o"):
        meanings = {stated[-1].upper()}
    if len(meanings) != 1 and "O" in letters:
        east = lon._replace(field=lon.field._replace(letter_o="E"))
        west = lon._replace(
            field=lon.field._replace(letter_o="W"), negated=draft.heading(1).counts == "O"
        )
        winner = clear_winner(*(survey.distances(draft.coordinates[0], c) for c in (east, west)))
        if winner is None and not draft.item(1).word("side"):
            survey.stop(
                f"{draft.label(1)} has the hemisphere O, which is east in German and Dutch, and "
                "west in French, Spanish and Italian",
                f"{draft.saying('O=E', 1)} or {draft.saying('O=W', 1)}",
            )
        meanings = set() if winner is None else {"EW"[winner]}
    # Where no O has been seen, a later one is read only as the user says.
    if len(meanings) == 1 and ("O" in letters or stated):
        draft.change_field(1, letter_o=meanings.pop())


def _add_side(draft: Draft, axis: int) -> None:
    """The hemisphere of a row that gives none."""
    survey, item, coordinate = draft.survey, draft.item(axis), draft.coordinates[axis]
    heading, sides = draft.heading(axis), SIDES[coordinate.field.name]
    stated = [word.upper() for word in item.words if word.upper() in ("N", "S", "E", "W")]
    if not draft.splitter and not set(stated) <= set(sides):
        survey.stop(f"{coordinate.field.name} cannot be {stated[0]}", " or ".join(sides))
    stated = [side for side in stated if side in sides]
    if stated or item.word("negate"):
        draft.change(axis, side="".join(stated[:1]), negated=bool(item.word("negate")))
    elif (side := coordinate.field.side(heading.counts)) == sides[1]:
        draft.change(axis, side="" if heading.signed else side, negated=heading.signed)
        if not heading.signed and any(text[0] in "-−" for text in draft.texts(axis)):
            survey.stop(
                f"{draft.label(axis)} counts {side}, but has negative numbers",
                f"{draft.saying(sides[0], axis)} if they are {side}, or "
                f"{draft.saying('negate', axis)} if they are {sides[0]}",
            )
    elif coordinate.hemisphere is not None:
        letters = set("".join(survey.letters(coordinate.hemisphere)))
        if letters & {sides[1], "O" * (coordinate.field.letter_o == "W")}:
            draft.change(axis, side="?")
