"""How well each heading names a coordinate of SOURCE."""

import re
from enum import IntEnum
from itertools import pairwise

from ...._core.checks import name_key
from ...._systems.catalogue import entries
from ...notation.headings import LETTER_RANK
from ...notation.words import OTHER_ANGLES, STATISTICS
from ...other_systems import is_foreign
from ..survey import Survey
from .heights import holds_heights

_AFTER_ALL_WORDS = LETTER_RANK + 1


class Match(IntEnum):
    """From the best."""

    OWN = 0  # E_LV95
    PLAIN = 1  # E
    OWN_AND_MORE = 2  # stop_E_LV95
    MORE = 3  # stop_E
    FOREIGN = 4  # E_LV03


def candidates(survey: Survey, meaning: str) -> dict[int, Match]:
    found: dict[int, Match] = {}
    own = _own_words(survey)
    for j in survey.free():
        heading = survey.headings[j]
        if heading.meaning != meaning:
            continue
        # Headings like lat_s, lat [arcsec] and "lat (N/S)" may be over the whole angle.
        is_lettered = heading.part == "hemisphere" and survey.is_numeric(j)
        if heading.part and not (heading.counts or heading.unit or is_lettered):
            continue
        repeats = any(survey.names[k] == survey.names[j] and survey.is_whole(k) for k in found)
        if repeats and meaning in ("lat", "lon") and survey.is_sixtieths(j):
            continue
        words = (*heading.others, *heading.notes)
        if (heading.qualifier or "".join(heading.notes)) in own:
            match = Match.OWN
        elif is_foreign(survey.job, survey.names[j]):
            match = Match.FOREIGN
        elif not heading.others:
            match = Match.PLAIN
        elif own & {*words, *map("".join, pairwise(words))}:
            match = Match.OWN_AND_MORE
        else:
            match = Match.MORE
        is_about = (STATISTICS | OTHER_ANGLES) & {*heading.others}
        has_text = survey.cells(j) and not (survey.is_numeric(j) or holds_heights(survey, j))
        if match <= Match.PLAIN or not heading.others or not (is_about or has_text):
            found[j] = match
    return found


def _own_words(survey: Survey) -> set[str]:
    """What a heading may call SOURCE."""
    code, source = survey.job.codes[0], survey.job.source
    aliases = entries()[code].aliases if code in entries() else ()
    names = (source.datum.name, source.name, *source.name.split("/"), survey.job.source_grid)
    keys = {
        name_key(name).replace("+", "") for name in (*names, *aliases, f"{code}", f"epsg{code}")
    }
    return keys - {""} | {word for key in keys for word in re.findall("utm|lambert|wgs", key)}


def rank_of(survey: Survey, index: int) -> int:
    """That of the heading's word, but last for one like "lat (min)" or "h (error)"."""
    heading = survey.headings[index]
    if heading.part or STATISTICS & {*heading.notes}:
        return _AFTER_ALL_WORDS + heading.rank
    return heading.rank
