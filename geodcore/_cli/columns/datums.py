"""Notices a heading, a column or an SRID that names another system than SOURCE."""

import re
from functools import lru_cache

from ..._systems.catalogue import entries
from ..messages import quoted
from .coordinate import Guard, Place
from .draft import Draft
from .positions import SYSTEM
from .survey import Survey
from .words import MERIDIANS, OTHER_ANGLES, plain
from .zones import named_zone

# The first are within a metre or two of each other, and people call them all WGS 84.
_DATUMS = (
    "wgs(19)?84|etrs(19)?89|[ei]trf[0-9]*|euref[0-9]*|rgf(19)?93|chtr[sf][0-9]*|nad(19)?83|"
    "gda(19)?94|gda2020|sirgas[0-9]*|nzgd2000|jgd20[0-9]{2}|cgcs2000|sweref99|lambert93|l93|"
    "worldgeodeticsystem1984|northamericandatum(of)?1983",
    "lv03|mn03|ch1903",
    "lv95|mn95|ch1903",
    "nad(19)?27|northamericandatum(of)?1927",
    "ed(19)?50|european(datum)?1950",
    "osgb(19)?36|bng",
    "sk42|pulkovo(1942)?",
    "wgs(19)?72",
    *[
        "ntf",
        "dhdn",
        "agd66",
        "agd84",
        "sad69",
        "psad56",
        "nzgd49",
        "gcj02",
        "bd09",
        "carthage",
        "rt90",
        "mgi",
        "amersfoort",
    ],
)
_CODES = {4267: "NAD27", 4202: "AGD66", 4203: "AGD84", 4272: "NZGD49", 4314: "DHDN", 4618: "SAD69"}
_CODE_COLUMNS = {"epsg", "srid", "crs", "srs", "wkid"}
_COLUMNS = {*_CODE_COLUMNS, "datum", "geodeticdatum", "projection", "system", "bezugssystem"}


@lru_cache(maxsize=4096)
def _datums(text: str) -> frozenset[int]:
    """The places in _DATUMS of those that a text names."""
    text = re.sub(r"(?i)CH ?1903(?=.*(?:LV|MN))", "", plain(text[:200]))
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+", text)
    runs = {"".join(words[j : j + n]).lower() for j in range(len(words)) for n in range(1, 6)}
    return frozenset(
        k for k, names in enumerate(_DATUMS) if any(map(re.compile(names).fullmatch, runs))
    )


def is_foreign(survey: Survey, text: str, is_code: bool = False) -> bool:
    """Whether a text names a system, and one that SOURCE is not."""
    route = survey.passage.route
    source = route.source
    zone = re.search(r"(?i)utm\D{0,7}([0-9]{1,2})(?![0-9])", text)
    if zone and (own_zone := named_zone(source.name)) and int(zone[1]) != own_zone[0]:
        return True
    named = _datums(text)
    match = re.search(r"(?i)(epsg\W*|srid\W*)?(?<![0-9.-])([0-9]{4,6})(?![0-9])", text)
    code = int(match[2]) if match else 0
    if match and not named and (match[1] or is_code or code in entries()):
        if code == route.codes[0]:
            return False
        if _is_projected(code):  # which says nothing of the angles beside it
            return bool(route.codes[0] and source.projection and not source._vertical)
        named = _datums(entries()[code].datum if code in entries() else _CODES.get(code, ""))
    own = _datums(source.name) or _datums(source.datum.name)
    return bool(named and own and not named & own)


def _is_projected(code: int) -> bool:
    return "projection" in entries()[code].options if code in entries() else code // 1000 != 4


def check_datums(draft: Draft) -> None:
    if not draft.is_open(0):
        return
    _check_headings(draft)
    if draft.splitter and draft.splitter.written != "mgrs":
        _guard(draft, Place(draft.index(0), draft.splitter, SYSTEM), True)
    _check_columns(draft)


def _check_headings(draft: Draft) -> None:
    survey = draft.survey
    for axis in (0, 1):
        heading = draft.heading(axis)
        kinds = OTHER_ANGLES & {*heading.others, *heading.notes}
        if not survey.passage.route.source.prime_meridian:
            kinds |= MERIDIANS & {*heading.notes}
        if (kinds and survey.of_angles) or is_foreign(survey, survey.names[draft.index(axis)]):
            problem = f"{draft.label(axis)} names another system than {survey.passage.source_name}"
            if not survey.options.columns:
                survey.stop(problem, f"that as SOURCE, or {draft.saying('only', 0, 1)}")
            survey.warn(problem)
            return


def _check_columns(draft: Draft) -> None:
    survey, found = draft.survey, []
    for j in survey.free():
        words, cells = set(survey.headings[j].words), set(survey.cells(j))
        is_code = bool(words & _CODE_COLUMNS)
        # Datum is also the German for a date.
        if cells and words & _COLUMNS and (is_code or any(map(_datums, sorted(cells)[-20:]))):
            share = sum(is_foreign(survey, cell, is_code) for cell in cells) / len(cells)
            found.append((share, j, is_code))
    if not found:
        return
    share, index, is_code = min(found)  # the others may be about other coordinates
    if share < 1:
        _guard(draft, Place(index), is_code)
        return
    problem = (
        f"{survey.label(index)} says {quoted(survey.cells(index)[0])}, but SOURCE is "
        f"{survey.passage.source_name}"
    )
    if any(survey.headings[j].meaning in ("lat", "easting", "x") for j in survey.free()):
        survey.warn(f"{problem}. It is taken to be about the table's other coordinates")
    else:
        survey.doubt(problem, f"that as SOURCE, or {draft.saying('only', 0, 1)}")


def _guard(draft: Draft, place: Place, is_code: bool) -> None:
    survey = draft.survey

    def objection(text: str) -> str:
        # An SRID is surely about its own point.
        other_kind = place.splitter and text and survey.of_angles and _is_projected(int(text))
        if not (other_kind or is_foreign(survey, text, is_code)):
            return ""
        return (
            f"{survey.label(place.column)} names the system {quoted(text)}, which is not SOURCE "
            f"(to convert it all the same, give {draft.saying('only', 0, 1)})"
        )

    draft.guards.append(Guard((place,), objection))
