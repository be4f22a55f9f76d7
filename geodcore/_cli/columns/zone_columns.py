"""Finds the columns that give each row's zone."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ..messages import Refusal, quoted
from .coordinate import Guard, Place
from .draft import Draft
from .positions import ZONE
from .survey import Survey
from .words import BANDS, ZONES
from .zones import Zone, ZoneReader, named_zone, parse_zone, settle_s


class Zones(NamedTuple):
    places: tuple[Place, ...]  # the number, and its letter if that stands apart
    reader: ZoneReader


def own_zone(survey: Survey) -> tuple[int, str] | None:
    return named_zone(survey.passage.route.source.name, survey.passage.spelt)


def find_zone_columns(survey: Survey) -> list[int]:
    """That of the numbers, and that of their letters if they stand apart."""
    own = own_zone(survey)
    if survey.passage.source_grid != "UTM" and not own:
        return []
    numbers = _headed(survey) or _unheaded(survey, own)
    stated = survey.options.columns or ""
    if len(numbers) > 1 and not ("+" in stated or (own and stated)):
        survey.ask(
            f"{' and '.join(map(survey.label, numbers))} could each be the zone: join the right "
            "one to the easting with +"
        )
    if numbers and _holds(survey, numbers[0], _is_full):
        return numbers[:1]
    for j in survey.free():
        heading = survey.headings[j]
        is_band = (BANDS | ZONES) & {*heading.words} or (j - 1 in numbers and not heading.words)
        is_hemisphere = heading.part == "hemisphere" and heading.firm
        if (is_hemisphere or (numbers and is_band)) and _holds(survey, j, _is_letter):
            return [*numbers[:1], j]
    return numbers[:1]


def _holds(survey: Survey, index: int, test: Callable[[Zone], object], share: float = 0.5) -> bool:
    return survey.mostly(index, lambda cell: (zone := parse_zone(cell)) and test(zone), share)


def _is_full(zone: Zone) -> bool:
    return bool(zone.number and zone.letter)


def _is_letter(zone: Zone) -> bool:
    return not zone.number and bool(zone.letter)


def _headed(survey: Survey) -> list[int]:
    found = []
    for j in survey.free():
        heading = survey.headings[j]
        named = ZONES & {*heading.words} and not {"time", "tz", "climate"} & {*heading.words}
        filled = _holds(survey, j, lambda zone: zone.number) or not survey.table.sample
        if named and filled and heading.meaning in ("", "name"):
            found.append(j)
    return [j for j in found if "utm" in survey.headings[j].words] or found


def _unheaded(survey: Survey, own: tuple[int, str] | None) -> list[int]:
    """Cells like 33T. Where SOURCE is one zone, remote ones are more likely names."""

    def is_near(zone: Zone) -> bool:
        if not (zone.number and own):
            return bool(zone.number)
        return abs(zone.number - own[0]) <= 3 and ZoneReader().side_of(zone) in ("", own[1])

    free = [j for j in survey.free() if survey.headings[j].meaning != "name"]
    near = [j for j in free if _holds(survey, j, is_near)]
    full = [j for j in near if _holds(survey, j, _is_full, 0.9) and not survey.is_numeric(j)]
    if full or survey.table.names:
        return full
    return [j for j in near if j + 1 in free and _holds(survey, j + 1, _is_letter)]


def add_zones(draft: Draft, found: list[int]) -> Zones | None:
    """The zones to read. For a SOURCE that is one zone, they become a guard."""
    survey, own, item = draft.survey, own_zone(draft.survey), draft.item(0)
    is_utm = survey.passage.source_grid == "UTM"
    if not (is_utm or own):
        if draft.zone_columns:
            label, name = survey.label(draft.zone_columns[0]), survey.passage.source_name
            raise Refusal(f"--columns: {label} holds no units, and {name} has no zones")
        return None
    indexes = draft.zone_columns or found * draft.is_open(0)
    if len(draft.zone_columns) == 1 and found[:1] == draft.zone_columns and draft.is_open(0):
        indexes = found
    places = tuple(map(Place, indexes))
    if draft.splitter and survey.texts(inside := Place(draft.index(0), draft.splitter, ZONE)):
        places = (inside,)
    if not places and is_utm:
        survey.stop(
            "found no column of zones, such as 33N or 33T",
            'the zone in SOURCE ("UTM 33N"), or its column after the easting: --columns E+ZONE,N',
        )
    if not places:
        return None

    zones = [parse_zone(text) for text in survey.joined_texts(places)]
    northings = survey.values(draft.coordinates[1]).tolist()
    rows = [(zone, northing) for zone, northing in zip(zones, northings, strict=True) if zone]
    words = {word for place in places for word in survey.headings[place.column].words}
    headed = survey.headings[places[-1].column].part == "hemisphere" and "letter" not in words
    letter_s = "band" if "band" in words else "south" if headed else settle_s(rows)
    reader = ZoneReader(item.word("side").upper(), item.word("s")[2:] or letter_s)
    label, letters = survey.label(places[0].column), {zone.letter for zone, _ in rows}
    columns = {0: list(indexes)}
    if own:
        _guard(draft, places, reader, own, [zone for zone, _ in rows])
        return None
    if "S" in letters and not reader.letter_s:
        survey.stop(
            f"the S in {label} may be south, or the band from 32° to 40° N",
            f"{draft.adding(columns, 'S=south')} or {draft.adding(columns, 'S=band')}",
        )
    if not reader.side and any(re.match("-[0-9]", text) for text in survey.texts(places[0])):
        reader = reader._replace(side="N")  # as `to_utm` numbers them
    if letters == {""} and not reader.side:
        survey.stop(
            f"the zones in {label} have no hemisphere",
            f"{draft.adding(columns, 'N')} or {draft.adding(columns, 'S')}",
        )
    return Zones(places, reader)


def _guard(
    draft: Draft,
    places: tuple[Place, ...],
    reader: ZoneReader,
    own: tuple[int, str],
    seen: list[Zone],
) -> None:
    survey, (number, side) = draft.survey, own
    label, name = survey.label(places[0].column), survey.passage.source_name
    remote = all(z.number and not z.letter and z.number < min(10, number - 3) for z in seen)
    if seen and remote and "utm" not in survey.headings[places[0].column].words:
        survey.warn(f"{label} is taken for another kind of zone than that of {name}")
        return
    if not reader.letter_s and side == "S" and any(zone.letter == "S" for zone in seen):
        survey.warn(
            f"the S in {label} is taken for south, as in SOURCE. On a GPS it is the band from 32° "
            f'to 40° N: for that, SOURCE is "UTM {number}N"'
        )

    def objection(text: str) -> str:
        if not text or reader.agrees(text, own):
            return ""
        remedy = "; the SOURCE UTM reads each row's own" * bool(parse_zone(text) and side)
        return f"the zone {quoted(text)} is not that of {name}{remedy}"

    draft.guards.append(Guard(places, objection))
