"""Tells whether a text in the input names another system than SOURCE."""

import re
from functools import lru_cache

from .._systems.catalogue import entries
from .job import Job
from .notation.words import plain
from .notation.zones import named_zone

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
_GEOGRAPHIC_CODES = range(4000, 5000)  # where EPSG has most systems without a projection


@lru_cache(maxsize=4096)
def datums_in(text: str) -> frozenset[int]:
    """The places in _DATUMS of those that a text names."""
    text = re.sub(r"(?i)CH ?1903(?=.*(?:LV|MN))", "", plain(text[:200]))
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+", text)
    runs = {"".join(words[j : j + n]).lower() for j in range(len(words)) for n in range(1, 6)}
    return frozenset(
        k for k, names in enumerate(_DATUMS) if any(map(re.compile(names).fullmatch, runs))
    )


def is_foreign(job: Job, text: str, is_code: bool = False) -> bool:
    """Whether a text names a system, and one that SOURCE is not."""
    source = job.source
    zone = re.search(r"(?i)utm\D{0,7}([0-9]{1,2})(?![0-9])", text)
    own_zone = named_zone(source.name, job.spelt)
    if zone and own_zone and int(zone[1]) != own_zone[0]:
        return True
    named = datums_in(text)
    match = re.search(r"(?i)(epsg\W*|srid\W*)?(?<![0-9.-])([0-9]{4,6})(?![0-9])", text)
    code = int(match[2]) if match else 0
    if match and not named and (match[1] or is_code or code in entries()):
        if code == job.codes[0]:
            return False
        if _is_projected(code):  # which says nothing of the angles beside it
            return bool(job.codes[0] and source.projection and not source._vertical)
        named = datums_in(entries()[code].datum if code in entries() else _CODES.get(code, ""))
    own = datums_in(source.name) or datums_in(source.datum.name)
    return bool(named and own and not named & own)


def _is_projected(code: int) -> bool:
    if code in entries():
        return "projection" in entries()[code].options
    return code not in _GEOGRAPHIC_CODES


def is_foreign_srid(job: Job, srid: str) -> bool:
    """An SRID is surely about its own point, so a projected one does not go with angles."""
    has_angles = job.source_ports[0].name == "lat"
    if srid and has_angles and _is_projected(int(srid)):
        return True
    return is_foreign(job, srid, is_code=True)
