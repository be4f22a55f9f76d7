"""Notices a first line, heading, column or SRID that names another system than SOURCE."""

import re
from functools import lru_cache

from ...._systems.catalogue import entries
from ...messages import quoted
from ...notation.positions import SYSTEM
from ...notation.words import MERIDIANS, OTHER_ANGLES, plain
from ..coordinate import Guard, Place
from ..findings import Finding, Objection, Remark
from ..reading import places_of
from ..spec import Spec
from ..survey import Survey

_LONE = "ntf dhdn agd66 agd84 sad69 psad56 nzgd49 gcj02 bd09 carthage rt90 mgi amersfoort"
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
    *_LONE.split(),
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
    job = survey.job
    source = job.source
    zone = re.search(r"(?i)utm\D{0,7}([0-9]{1,2})(?![0-9])", text)
    if zone and survey.zone and int(zone[1]) != survey.zone[0]:
        return True
    named = _datums(text)
    match = re.search(r"(?i)(epsg\W*|srid\W*)?(?<![0-9.-])([0-9]{4,6})(?![0-9])", text)
    code = int(match[2]) if match else 0
    if match and not named and (match[1] or is_code or code in entries()):
        if code == job.codes[0]:
            return False
        if _is_projected(code):  # which says nothing of the angles beside it
            return bool(job.codes[0] and source.projection and not source._vertical)
        named = _datums(entries()[code].datum if code in entries() else _CODES.get(code, ""))
    own = _datums(source.name) or _datums(source.datum.name)
    return bool(named and own and not named & own)


def _is_projected(code: int) -> bool:
    return "projection" in entries()[code].options if code in entries() else code // 1000 != 4


def in_headings(survey: Survey, spec: Spec) -> Finding:
    if spec[0].word("only"):
        return None
    named = ["the first line"] if is_foreign(survey, survey.sample.system) else []
    for column in (spec[0].column, spec[1].column):
        heading = survey.headings[column]
        kinds = OTHER_ANGLES & {*heading.others, *heading.notes}
        if not survey.job.source.prime_meridian:
            kinds |= MERIDIANS & {*heading.notes}
        if (kinds and survey.has_angles) or is_foreign(survey, survey.names[column]):
            named.append(survey.label(column))
    if not named:
        return None
    problem = f"{named[0]} names another system than {survey.job.source_name}"
    return Objection(problem, _remedy(survey, spec))


def in_positions(survey: Survey, spec: Spec) -> Finding:
    if not spec.is_whole or survey.is_mgrs or spec[0].word("only"):
        return None
    return _guard(survey, spec, places_of(survey, spec, 0)[0]._replace(piece=SYSTEM), True)


def in_a_column(survey: Survey, spec: Spec) -> Finding:
    """Of several such columns, the one that agrees best. The others may be about other points."""
    shares, codes = {}, set()
    for j in survey.free(spec) if not spec[0].word("only") else []:
        words, cells = {*survey.headings[j].words}, set(survey.cells(j))
        if words & _CODE_COLUMNS:
            codes.add(j)
        # Datum is also the German for a date.
        if cells and words & _COLUMNS and (j in codes or any(map(_datums, sorted(cells)[-20:]))):
            shares[j] = sum(is_foreign(survey, cell, j in codes) for cell in cells) / len(cells)
    if not shares:
        return None
    index = min(shares, key=shares.__getitem__)
    if shares[index] < 1:
        return _guard(survey, spec, Place(index), index in codes)
    problem = (
        f"{survey.label(index)} says {quoted(survey.cells(index)[0])}, but SOURCE is "
        f"{survey.job.source_name}"
    )
    if any(survey.headings[j].meaning in ("lat", "easting", "x") for j in survey.free(spec)):
        return Remark(f"{problem}. It is taken to be about the table's other coordinates")
    return Objection(problem, _remedy(survey, spec))


def _remedy(survey: Survey, spec: Spec) -> str:
    return f"that as SOURCE, or {survey.option(spec.saying('only', 0, 1))}"


def _guard(survey: Survey, spec: Spec, place: Place, is_code: bool) -> Guard:
    def objection(text: str) -> str:
        # An SRID is surely about its own point.
        other_kind = place.splitter and text and survey.has_angles and _is_projected(int(text))
        if not (other_kind or is_foreign(survey, text, is_code)):
            return ""
        return (
            f"{survey.label(place.column)} names the system {quoted(text)}, which is not SOURCE. "
            f"Give {_remedy(survey, spec)}"
        )

    return Guard((place,), objection)
