"""Chooses the main columns of a table without a header, where only one choice makes sense."""

import math
import re

import numpy as np

from ...messages import Refusal
from ..areas import ALIKE, CLOSE, NEAR, admitted, distance, distances, trial
from ..findings import Evident, Finding
from ..spec import Spec
from ..stated import bracketed
from ..survey import Survey
from .zones import unnamed_zones

# A row's shape has a letter for each column: i for a whole number under 60, f for any other under
# 60, I for a larger whole number, v for any other value, N and E for hemispheres.
_SURE = "[iI]if"
_IN_PARTS = (_SURE, "[iI]ii", "[iI]f", "[iI][if]")
_LETTERED = [
    order.replace("#", angle)
    for angle in ("[iI]i[if]", "[iI][if]", "[iIfv]")
    for order in (
        "(?P<lat>#)(?P<N>N)(?P<lon>#)(?P<E>E)",
        "(?P<lon>#)(?P<E>E)(?P<lat>#)(?P<N>N)",
        "(?P<N>N)(?P<lat>#)(?P<E>E)(?P<lon>#)",
        "(?P<E>E)(?P<lon>#)(?P<N>N)(?P<lat>#)",
    )
]


def by_values(survey: Survey, spec: Spec) -> Finding:
    if spec:
        return None
    zones = unnamed_zones(survey, spec) if survey.is_zoned else []
    numeric = [j for j in survey.free() if survey.is_numeric(j) and j not in zones]
    whole = [j for j in survey.free() if survey.has_positions(j)]
    runs = [run for j in survey.free() if (run := bracketed(survey, j))]
    if len(whole) == 1 and (len(numeric) < 2 or survey.is_mgrs):
        spec = Spec.of(*whole, *whole, *(whole if survey.has_third(whole[0]) else []))
    elif survey.is_mgrs:
        raise _unknown(survey)
    elif len(runs) == 1 and len(numeric) < 2:
        spec = Spec.of(*runs[0])
    elif found := _lettered(survey) or _with_minutes(survey, numeric):
        spec = found
    elif survey.sample.system and len(numeric) > 1:
        spec = _after_a_code(survey, numeric)
    else:
        return _neighbours(survey, numeric)
    spec = _with_height(survey, spec, numeric)
    if survey.geocentric and len(spec) < 3:
        raise _unknown(survey)
    return Evident(spec)


def in_parts(survey: Survey) -> list[Spec]:
    """The ways in which neighbouring columns could be degrees and minutes, and perhaps seconds."""
    shape = _shape(survey)
    for angle in _IN_PARTS:
        found = []
        for match in re.finditer(f"(?=({angle})({angle}))", shape):
            runs = [range(*match.span(group)) for group in (1, 2)]
            usual, swapped = trial(survey, *runs), trial(survey, *reversed(runs))
            if min(distance(survey, usual), distance(survey, swapped)) <= CLOSE:
                found.append(admitted(survey, usual, swapped) or usual)
        if found:
            return found
    return []


def _unknown(survey: Survey, *remedies: str) -> Refusal:
    problem = "there is no header, and the values do not show which columns to use"
    return survey.question(problem, *remedies)


def _with_height(survey: Survey, spec: Spec, numeric: list[int]) -> Spec:
    after = max(spec.columns) + 1
    # In a sentence of NMEA, the next field is the quality or the speed.
    is_nmea = survey.mostly(0, lambda cell: cell.startswith("$"))
    if len(spec) == 2 and after in numeric and not is_nmea:
        return Spec((*spec, *Spec.of(after)))
    return spec


def _after_a_code(survey: Survey, numeric: list[int]) -> Spec:
    """OpenDroneMap's lists start with a system's code, and have the longitude or easting first."""
    x, y = numeric[1:3] if len(numeric) > 2 and _is_counter(survey, numeric[0]) else numeric[:2]
    if survey.geocentric:
        return Spec.of(x, y)
    first, second = (y, x) if survey.has_angles else (x, y)
    usual = trial(survey, [first], [second])
    return admitted(survey, usual, trial(survey, [second], [first])) or usual


def _shape(survey: Survey) -> str:
    def letter(j: int) -> str:
        if j in survey.reserved or not survey.is_numeric(j):
            letters = survey.letters(j)
            return next((s[0] for s in ("NS", "EWO") if letters and letters <= set(s)), ".")
        if survey.is_whole(j):
            return "i" if survey.is_sixtieths(j) else "I"
        return "f" if survey.is_sixtieths(j) else "v"

    return "".join(map(letter, range(len(survey.names)))) if survey.has_angles else ""


def _lettered(survey: Survey) -> Spec | None:
    """Two angles with their hemispheres beside them."""
    shape = _shape(survey)
    for pattern in _LETTERED:
        if match := re.search(pattern, shape):
            spec = trial(survey, range(*match.span("lat")), range(*match.span("lon")))
            return spec.joining("hemisphere", {0: [match.start("N")], 1: [match.start("E")]})
    return None


def _with_minutes(survey: Survey, numeric: list[int]) -> Spec | None:
    if not (found := in_parts(survey)):
        return None
    spec, plain = found[0], min(_pairs(survey, numeric).values())
    is_sure = re.match(_SURE * 2, _shape(survey)[min(spec.columns) :])
    if len(found) == 1 and (is_sure or plain > CLOSE):
        return spec
    if survey.sample.system or (len(found) == 1 and distance(survey, spec) > plain + ALIKE):
        return None
    raise _unknown(
        survey, f"--columns, in the order {survey.order}; with minutes, {survey.option(spec)}"
    )


def _neighbours(survey: Survey, numeric: list[int]) -> Evident:
    """The neighbouring columns that put the points nearest to the areas of use."""
    numbered = len(numeric) > 2 and _is_counter(survey, numeric[0])
    if numbered and len(numeric) > 3:
        numeric, numbered = numeric[1:], False
    if survey.geocentric and len(numeric) == 3:
        return Evident(Spec.of(*numeric))
    if survey.geocentric or (survey.has_angles and len(numeric) > 4):  # too many pairs would pass
        raise _unknown(survey)
    fits, few = _pairs(survey, numeric), len(numeric) <= 3
    limit = min(min(fits.values(), default=0) + ALIKE, NEAR if few else CLOSE)
    specs = [spec for spec, outside in fits.items() if outside <= limit]
    if few and not numbered:  # nothing speaks against the first
        specs = specs[:1] or [Spec.of(j, j + 1) for j in numeric[:1] if j + 1 in numeric]
    if len(specs) != 1:
        raise _unknown(survey)

    spec = _with_height(survey, specs[0], numeric)
    swapped = Spec((spec[1], spec[0], *spec[2:]))
    if survey.has_angles or admitted(survey, spec, swapped):
        return Evident(spec)
    if distance(survey, swapped) > min(distance(survey, spec) + ALIKE, CLOSE):
        return Evident(spec)
    return Evident(
        spec,
        f"there is no header, and the values also fit with the {survey.fields[1].name} first. "
        f"For that, give {survey.option(swapped)}",
    )


def _pairs(survey: Survey, numeric: list[int]) -> dict[Spec, float]:
    """Each column and the next in their likelier order, and how far out that puts the points."""
    found = {}
    for j in (j for j in numeric if j + 1 in numeric):
        usual = trial(survey, [j], [j + 1])
        spec = admitted(survey, usual, trial(survey, [j + 1], [j])) or usual
        outside = distances(survey, spec)
        found[spec] = float(np.median(outside)) if len(outside) else math.inf
    return found


def _is_counter(survey: Survey, index: int) -> bool:
    """Whether a column looks like point numbers: whole, all different, before finer values."""
    cells = survey.cells(index)
    whole = all(cell.isdigit() for cell in cells) and len(set(cells)) == len(cells)
    if not survey.has_angles:
        return whole and max(map(len, cells)) < 6
    finer = not all(cell.lstrip("-").isdigit() for cell in survey.cells(index + 1))
    return whole and finer and len(cells) > 1
