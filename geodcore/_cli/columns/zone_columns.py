"""Finds the columns that give each row's zone."""

import re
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
    """By their headings, or else by cells like 33T."""
    own = own_zone(survey)
    if survey.passage.source_grid != "UTM" and not own:
        return []

    def has(index: int, number: bool, letter: bool | None = None, share: float = 0.5) -> bool:
        def test(cell: str) -> bool:
            zone = parse_zone(cell)
            return bool(
                zone and bool(zone.number) == number and letter in (None, bool(zone.letter))
            )

        return survey.mostly(index, test, share)

    def is_near(cell: str) -> bool:
        zone = parse_zone(cell)
        return bool(zone and zone.number and (not own or abs(zone.number - own[0]) <= 3))

    free, words = survey.free(), [set(heading.words) for heading in survey.headings]
    headed = [j for j in free if words[j] & ZONES and not words[j] & {"time", "tz", "climate"}]
    numbers = [j for j in headed if has(j, True)]
    numbers = [j for j in numbers if "utm" in words[j]] or numbers
    if len(numbers) > 1:
        numbers = [j for j in numbers if not survey.headings[j].others[1:]] or numbers
    unnamed = [
        j for j in free if survey.headings[j].meaning != "name" and survey.mostly(j, is_near)
    ]
    if not numbers:
        numbers = [j for j in unnamed if has(j, True, True, 0.9) and not survey.is_numeric(j)]
    if not numbers and not survey.table.names:
        numbers = [j for j in unnamed if j + 1 in free and has(j, True) and has(j + 1, False, True)]
    if len(numbers) > 1 and not (own and survey.options.columns):
        survey.ask(
            f"{' and '.join(map(survey.label, numbers))} could each be the zone: join the right "
            "one to the easting with +"
        )
    if numbers and has(numbers[0], True, True):
        return numbers[:1]
    letters = [
        j
        for j in free
        if has(j, False, True)
        and (
            (survey.headings[j].part == "hemisphere" and survey.headings[j].firm)
            or (numbers and (words[j] & (BANDS | ZONES) or (j - 1 in numbers and not words[j])))
        )
    ]
    return [*numbers[:1], *letters[:1]]


def add_zones(draft: Draft, found: list[int]) -> Zones | None:
    """The zones to read. For a SOURCE that is one zone, they become a guard."""
    survey, own, item = draft.survey, own_zone(draft.survey), draft.item(0)
    is_utm = survey.passage.source_grid == "UTM"
    if draft.zone_columns and not (is_utm or own):
        label = survey.label(draft.zone_columns[0])
        raise Refusal(
            f"--columns: {label} holds no units, and {survey.passage.source_name} has no zones"
        )
    if not (is_utm or own):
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
    words = {word for place in places for word in survey.headings[place.index].words}
    headed = survey.headings[places[-1].index].part == "hemisphere" and "letter" not in words
    letter_s = "band" if "band" in words else "south" if headed else settle_s(rows)
    reader = ZoneReader(item.word("side").upper(), item.word("s")[2:] or letter_s)
    label, letters = survey.label(places[0].index), {zone.letter for zone, _ in rows}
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
    label, name = survey.label(places[0].index), survey.passage.source_name
    remote = all(z.number and not z.letter and z.number < min(10, number - 3) for z in seen)
    if seen and remote and "utm" not in survey.headings[places[0].index].words:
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
