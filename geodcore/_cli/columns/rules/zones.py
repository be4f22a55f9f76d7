"""Finds each row's zone. It is read for SOURCE UTM, and checked for a SOURCE that is one zone."""

import re
from collections.abc import Callable

from ...messages import quoted
from ...notation.words import BANDS, FILLERS, GRID_WORDS, ZONES
from ...notation.zones import Zone, ZoneReader, parse_zone, settle_s
from ..coordinate import Guard
from ..findings import Evident, Finding, Objection, Remark
from ..reading import sample_values, zones_of
from ..spec import Spec
from ..survey import Survey

_NEARBY = 3  # zones from that of SOURCE


def numbers(survey: Survey, spec: Spec) -> Finding:
    """A column headed like utm_zone. Where one is needed, any that has cells like 33T will do."""
    if not survey.is_zoned or not spec[0].lacks("zone") or zones_of(survey, spec):
        return None
    free, words = survey.free(spec), [{*heading.words} for heading in survey.headings]
    filled = [j for j in free if _holds(survey, j, lambda z: z.number) or not survey.sample.rows]
    named = [j for j in filled if _is_named(survey, spec, j, ZONES)]
    found = [j for j in named if "utm" in "".join(words[j])] or named
    found = found or [
        j for j in unnamed_zones(survey, spec) if not survey.zone or survey.is_nameless(j)
    ]
    if not survey.zone:
        found = found or [j for j in filled if ZONES & words[j]]
    offers = [spec.joining("zone", {0: [j]}) for j in found]
    if len(found) > 1:
        problem = f"{survey.labels(found)} could each be the zone"
        if not survey.zone:
            raise survey.question(problem, *offers)
        return Objection(problem, " or ".join(map(survey.option, offers)))
    if found and survey.zone and "utm" not in "".join(words[found[0]]):
        return _weighed(survey, spec, found[0], survey.zone[0])
    return Evident(offers[0]) if found else None


def letters(survey: Survey, spec: Spec) -> Finding:
    """The band or the hemisphere, where it stands apart from the number."""
    own = spec[0].columns("zone")
    if not survey.is_zoned or spec[0].word("only") or len(own) > 1:
        return None
    if (own and _holds(survey, own[0], _is_full)) or (not own and zones_of(survey, spec)):
        return None
    for j in survey.free(spec):
        heading = survey.headings[j]
        is_hemisphere = heading.part == "hemisphere" and heading.firm and (own or survey.zone)
        is_next = j - 1 in own and survey.is_nameless(j)
        is_band = own and (is_next or _is_named(survey, spec, j, BANDS | ZONES))
        if (is_hemisphere or is_band) and _holds(survey, j, _is_letter):
            return Evident(spec.joining("zone", {0: [j]}))
    return None


def hemisphere(survey: Survey, spec: Spec) -> Finding:
    """What the letter S means, and where a zone lies that has no letter."""
    if not (zones := zones_of(survey, spec)):
        if survey.job.source_grid == "UTM":
            raise survey.question(
                "found no column of zones, such as 33N or 33T",
                'the zone in SOURCE ("UTM 33N"),',
                "its column after the easting: --columns E+ZONE,N",
            )
        return None
    texts, northings = survey.batch.joined(zones.places), sample_values(survey, spec)[1]
    rows = [(z, n) for z, n in zip(map(parse_zone, texts), northings.tolist(), strict=True) if z]
    seen, label = {zone.letter for zone, _ in rows}, survey.label(zones.places[0].column)
    last = survey.headings[zones.places[-1].column]
    letter_s = settle_s(rows)
    if "band" in last.words:
        letter_s = "band"
    elif last.part == "hemisphere" and "letter" not in last.words:
        letter_s = "south"
    if letter_s and ("S" in seen or survey.sample.has_more):
        spec = spec.saying(f"S={letter_s}", 0)
    is_open = "S" in seen and not spec[0].word("S")
    if survey.zone:
        if not (is_open and survey.zone[1] == "S"):
            return Evident(spec)
        return Evident(
            spec,
            f"the S in {label} is taken for south, as in SOURCE. On a GPS it is the band from 32° "
            f'to 40° N: for that, SOURCE is "UTM {survey.zone[0]}N"',
        )
    if is_open:
        problem = f"the S in {label} may be south, or the band from 32° to 40° N"
        raise survey.question(problem, spec.saying("S=south", 0), spec.saying("S=band", 0))
    if any(re.match("-[0-9]", text) for text in texts):  # as `to_utm` numbers them
        spec = spec.saying("N", 0)
    if seen == {""} and not spec[0].word("NS"):
        problem = f"the zones in {label} have no hemisphere"
        raise survey.question(problem, spec.saying("N", 0), spec.saying("S", 0))
    return Evident(spec)


def against_source(survey: Survey, spec: Spec) -> Finding:
    own, zones = survey.zone, zones_of(survey, spec)
    if not (own and zones):
        return None

    def objection(text: str) -> str:
        if not text or zones.reader.agrees(text, own):
            return ""
        remedy = "; the SOURCE UTM reads each row's own" if parse_zone(text) and own[1] else ""
        return f"the zone {quoted(text)} is not that of {survey.job.source_name}{remedy}"

    return Guard(zones.places, objection)


def left_alone(survey: Survey, spec: Spec) -> Finding:
    """Cells like 33T beside SOURCE's own zone, under a heading that says nothing of zones."""
    own = survey.zone
    if not (own and spec[0].lacks("zone")):
        return None
    for j in unnamed_zones(survey, spec):
        if not all(ZoneReader().agrees(cell, own) for cell in survey.spread(j)):
            return Remark(f"{survey.label(j)} is not used. If it holds zones, SOURCE should be UTM")
    return None


def _weighed(survey: Survey, spec: Spec, index: int, own: int) -> Finding:
    """A column that is just called "zone" may be of fares, if it never has SOURCE's number."""
    seen = [zone for zone in map(parse_zone, survey.spread(index)) if zone and zone.number]
    if not seen or any(zone.number == own or zone.letter for zone in seen):
        return Evident(spec.joining("zone", {0: [index]}))
    label, name = survey.label(index), survey.job.source_name
    if max(zone.number or 0 for zone in seen) < min(10, own - _NEARBY):
        return Remark(f"{label} is taken for another kind of zone than that of {name}")
    return Objection(
        f"{label} could be the zone, and is not that of {name}",
        f"another SOURCE, such as UTM, or {survey.option(spec.saying('only', 0, 1))}",
    )


def _holds(survey: Survey, index: int, test: Callable[[Zone], object], share: float = 0.5) -> bool:
    return survey.mostly(index, lambda cell: (zone := parse_zone(cell)) and test(zone), share)


def _is_full(zone: Zone) -> bool:
    return bool(zone.number and zone.letter)


def _is_letter(zone: Zone) -> bool:
    return not zone.number and bool(zone.letter)


def _is_named(survey: Survey, spec: Spec, index: int, listed: set[str]) -> bool:
    """Whether a heading has a listed word and no other subject: grid_zone, but not speed_zone."""
    words = {*survey.headings[index].words}
    own = [word for _, j in spec[0].parts for word in survey.headings[j].others]
    others = words - {*listed, *ZONES, *GRID_WORDS, *FILLERS, *own}
    return bool(words & listed) and ("utm" in words or not any(map(str.isalpha, others)))


def unnamed_zones(survey: Survey, spec: Spec) -> list[int]:
    """Cells like 33T, or 33 and T. Where SOURCE is one zone, remote ones are more likely names."""

    def is_near(zone: Zone) -> bool:
        if not (zone.number and survey.zone):
            return bool(zone.number)
        number, side = survey.zone
        return abs(zone.number - number) <= _NEARBY and ZoneReader().side_of(zone) in ("", side)

    free = [j for j in survey.free(spec) if survey.headings[j].meaning != "name"]
    near = [j for j in free if _holds(survey, j, is_near)]
    full = [j for j in near if _holds(survey, j, _is_full, 0.9) and not survey.is_numeric(j)]
    full = [j for j in full if not survey.mostly(j, re.compile("[0-9]+ ?m").fullmatch)]
    if full or any(survey.names):
        return full
    return [j for j in near if j + 1 in free and _holds(survey, j + 1, _is_letter)]
