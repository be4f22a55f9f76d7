"""Chooses the columns of coordinates by their headings, and checks a guess against the values."""

import re
from collections.abc import Mapping
from itertools import pairwise, product
from typing import NoReturn

from ..._core.checks import name_key
from ..._systems.catalogue import entries
from ..messages import Refusal, listed
from ..route import as_refusal
from .datums import is_foreign
from .positions import is_mgrs, is_position
from .ranges import NEAR, clear_winner
from .stated import Statement
from .survey import Survey, typical
from .words import MEANINGS, OTHER_ANGLES, POSITIONS, STATISTICS

# How well a heading names a coordinate of SOURCE, from the best.
_OWN, _PLAIN, _OWN_AND_MORE, _MORE, _FOREIGN = range(5)
_LISTED = 8


def by_names(survey: Survey) -> list[Statement]:
    """Two or three coordinates, or a whole position and perhaps a height."""
    namer = _Namer(survey)
    pair = namer.horizontal()
    third = namer.third(pair)
    if third is None and survey.geocentric and len(pair) == 2:
        namer.give_up()
    return [Statement((j,)) for j in (*pair, third) if j is not None]


def _likeliest(survey: Survey) -> str:
    """The columns, or of many the ones that look most like coordinates."""
    names, width = survey.names, survey.table.width
    if width <= _LISTED:
        return f"its columns are {listed(names, _LISTED)}"

    def promise(j: int) -> float:
        sizes = [abs(number) for number in survey.numbers(j)]
        fitting = [s for s in sizes if (s <= 180 if survey.of_angles else 1e3 < s < 1e8)]
        digits = [len(m[1]) for c in survey.cells(j)[:20] if (m := re.search("[.,]([0-9]+)", c))]
        named = survey.headings[j].meaning not in ("", "name") or POSITIONS & {
            *survey.headings[j].words
        }
        values = len(fitting) / max(len(sizes), 1) * (1 + min(max(digits, default=0), 5) / 2)
        marked = survey.mostly(j, lambda cell: "°" in cell or is_position(cell))
        return 2 * bool(named) + values + 4 * marked

    scores = {j: promise(j) for j in range(width)}
    for j in sorted(scores, key=scores.__getitem__, reverse=True)[: 3 * _LISTED]:
        is_pair = min(scores[j], scores.get(j + 1, 0)) >= 1 and not survey.geocentric
        if is_pair and min(_distance(survey, j, j + 1), _distance(survey, j + 1, j)) < 1:
            scores[j] += 1
            scores[j + 1] += 1
    best = sorted(scores, key=scores.__getitem__, reverse=True)[:_LISTED]
    return f"the likeliest of its {width} columns are {listed([names[j] for j in best], _LISTED)}"


def _distance(survey: Survey, first: int, second: int) -> float:
    return typical(survey.distances(*survey.trial([first], [second])))


class _Namer:
    def __init__(self, survey: Survey) -> None:
        self.survey, self.headings = survey, survey.headings
        route = survey.passage.route
        code, source = route.codes[0], route.source
        aliases = entries()[code].aliases if code in entries() else ()
        words = (source.datum.name, source.name, *source.name.split("/"), *aliases)
        own = {name_key(word).replace("+", "") for word in (*words, survey.passage.source_grid)}
        own |= {str(code), f"epsg{code}"}
        self.own = own - {""} | {s for key in own for s in re.findall("utm|lambert|wgs", key)}

    def horizontal(self) -> list[int]:
        if self.survey.passage.source_grid == "MGRS":
            return self.whole()
        names = [field.name for field in self.survey.fields[:2]]
        if pair := self.pair(*names):
            return pair
        try:
            if pair := self.pair("x", "y"):
                return self.settle(*pair)
        except Refusal:
            if not self.guessed_pair(*names):
                raise
        if pair := self.guessed_pair(*names):
            return pair
        pair = self.guessed_pair("x", "y")
        return self.settle(*pair) if pair else self.whole()

    def third(self, pair: list[int]) -> int | None:
        survey, own = self.survey, self.headings[pair[0]]
        if len(pair) == 1 and survey.has_third(pair[0]):
            return None
        meanings = ["z"] if survey.geocentric else [survey.fields[2].name.lower(), "z"]
        if own.meaning not in ("x", "y") and any(h.meaning == "x" for h in self.headings):
            meanings = meanings[:1]  # a z belongs with that x
        expected = "sea" if survey.passage.sea_level[0] else "ellipsoid"
        keys = {}
        for order, meaning in enumerate(meanings):
            for j, (grade, rank) in self.candidates(meaning).items():
                heading = self.headings[j]
                if heading.others and {*heading.others} <= {*own.others}:
                    grade = _OWN
                if grade <= _PLAIN and (not rank or survey.is_numeric(j)) and j not in pair:
                    contrary = heading.surface not in ("", expected)
                    matches = heading.surface == expected
                    # A geoid asks for its own column. Otherwise the plainest name wins.
                    unasked = not (matches and expected == "sea")
                    keys[j] = (unasked, rank > 0, order, grade, contrary, rank, not matches)
        best = self.best(keys)
        if len(best) > 1:
            self.ask_which([[*pair, j] for j in best], best, survey.fields[2].name)
        return best[0] if best else None

    def candidates(self, meaning: str) -> dict[int, tuple[int, int]]:
        """The grade and the rank of each column with a meaning."""
        found = {}
        for j in self.survey.free():
            heading = self.headings[j]
            if heading.meaning != meaning:
                continue
            # Headings like lat_s, lat [arcsec] and "lat (N/S)" may be over the whole angle.
            is_lettered = heading.part == "hemisphere" and self.survey.is_numeric(j)
            if heading.part and not (heading.counts or heading.unit or is_lettered):
                continue
            words = (*heading.others, *heading.notes)
            if heading.qualifier in self.own or (
                not heading.others and "".join(heading.notes) in self.own
            ):
                grade = _OWN
            elif is_foreign(self.survey, self.survey.names[j]):
                grade = _FOREIGN
            elif not heading.others:
                grade = _PLAIN
            else:
                runs = {*words, *map("".join, pairwise(words))}
                grade = _OWN_AND_MORE if runs & self.own else _MORE
            is_guess = grade > _PLAIN and heading.others
            if not (
                is_guess
                and ((STATISTICS | OTHER_ANGLES) & {*heading.others} or not self.holds_values(j))
            ):
                about = bool(STATISTICS.intersection(heading.notes))
                found[j] = grade, heading.rank + 3 * bool(heading.part or about)
        return found

    def holds_values(self, index: int) -> bool:
        return self.survey.is_numeric(index) or not self.survey.cells(index)

    def best(self, keys: Mapping[int, tuple[int, ...]]) -> list[int]:
        """Among equals, numbers beat text, and decimal degrees beat whole ones."""
        survey = self.survey
        best = [j for j, key in keys.items() if key == min(keys.values())]
        if len(best) > 1:
            best = [j for j in best if survey.is_numeric(j)] or best
        if len(best) > 1 and self.headings[best[0]].meaning in ("lat", "lon"):
            best = [j for j in best if not survey.is_whole(j)] or best
            names = {re.sub(r"[._]?[0-9]$", "", survey.names[j]) for j in best}
            run = [j for j in keys if re.sub(r"[._]?[0-9]$", "", survey.names[j]) in names]
            repeated = len(names) == 1 and run == list(range(run[0], run[0] + len(run)))
            if repeated and survey.is_whole(run[0]):
                return run[:1]
        return best

    def pair(self, first: str, second: str) -> list[int]:
        """Two headings with no other words, or only the system's."""
        found = [
            self.best({j: key for j, key in self.candidates(meaning).items() if key[0] <= _PLAIN})
            for meaning in (first, second)
        ]
        if not all(found):
            return []
        for best, name in zip(found, (first, second), strict=True):
            if len(best) > 1:
                self.ask_which([[found[0][0], found[1][0]]], best, name)
        return [found[0][0], found[1][0]]

    def guessed_pair(self, first: str, second: str) -> list[int]:
        """Two headings with the same other words, as stop_lat and stop_lon, over fitting values."""
        ones, others, pairs = self.candidates(first), self.candidates(second), {}
        for a, b in product(ones, others):
            grade, rank = max(ones[a], others[b])
            if sorted(self.headings[a].others) == sorted(self.headings[b].others) or (
                grade == _OWN_AND_MORE
            ):
                fits = self.fits(a, b, either_way=first == "x")
                # The later messages about a notation or a system say more than "no names".
                if fits or (first == "lat" and rank < 2) or grade == _FOREIGN:
                    pairs[a, b] = (not fits, grade, rank)
        best = [[*pair] for pair, key in pairs.items() if key == min(pairs.values())]
        if len(best) > 1:
            self.ask_which(best, list(dict.fromkeys(pair[0] for pair in best)), first)
        return best[0] if best else []

    def fits(self, first: int, second: int, either_way: bool) -> bool:
        orders = [(first, second), (second, first)][: 1 + either_way]
        return self.survey.geocentric or any(_distance(self.survey, *o) <= NEAR for o in orders)

    def settle(self, x: int, y: int) -> list[int]:
        """X is the northing to a Swiss or German surveyor, and the easting in a GIS."""
        survey = self.survey
        if survey.geocentric or not survey.table.sample:
            return [x, y]
        both = [survey.distances(*survey.trial([a], [b])) for a, b in ((x, y), (y, x))]
        winner = clear_winner(*both)
        noted = [MEANINGS.get(word) for word in self.headings[x].notes]  # as in X (northing)
        if winner is None:
            winner = next((k for k in (0, 1) if survey.fields[k].name in noted), None)
        if winner is not None:
            return [y, x] if winner else [x, y]
        with as_refusal():  # a cell that cannot be read is the better explanation
            field = survey.trial([x], [y])[0].field
            field._replace(name=field.name.replace("lat", "lon")).read([*survey.cells(x), ""][0])
        first, second = (field.name for field in survey.fields[:2])
        problem = f"the values do not show whether X is the {first} or the {second}"
        if min(map(typical, both)) > NEAR:
            problem += f" ({survey.why_outside(x, y)}?)"
        third = self.third([x, y])
        options = (
            survey.option(Statement((j,)) for j in (*pair, third) if j is not None)
            for pair in ((x, y), (y, x))
        )
        survey.stop(problem, "{} if it is the {first}, or {}".format(*options, first=first))

    def whole(self) -> list[int]:
        """The column that holds whole positions."""
        survey = self.survey
        test = is_mgrs if survey.passage.source_grid == "MGRS" else is_position
        found = [j for j in survey.free() if survey.mostly(j, test)]
        headed = [j for j in survey.free() if POSITIONS & {*self.headings[j].words}]
        if test is is_mgrs:
            headed = [j for j in survey.free() if {"mgrs", "usng"} & {*self.headings[j].words}]
            found = found or headed
        best = [j for j in found if j in headed] or found
        if len(best) > 1:
            self.ask_which([[j] for j in best], best, "the position")
        if not best:
            self.give_up()
        return best

    def ask_which(self, choices: list[list[int]], rivals: list[int], name: str) -> NoReturn:
        survey = self.survey
        labels = " and ".join(map(survey.label, rivals[:4]))
        options = [survey.option(Statement((j,)) for j in choice) for choice in choices[:3]]
        lead = "the right ones, as in " * (len(options) == 1)
        survey.stop(f"{labels} could each be {name}", lead + " or ".join(options))

    def give_up(self) -> NoReturn:
        survey = self.survey
        others = {heading.meaning for heading in self.headings} & {"lat", "easting", "x"}
        hint = " (is SOURCE right?)" if others - {survey.fields[0].name} else ""
        wanted = "references" if survey.passage.source_grid == "MGRS" else survey.order
        problem = f"found no names for the {wanted} of {survey.passage.source_name}{hint}"
        survey.ask(f"{problem}; {_likeliest(survey)}")
