"""Notices a first line, heading, column or SRID that names another system than SOURCE."""

from ...messages import quoted
from ...notation.positions import SYSTEM
from ...notation.words import MERIDIANS, OTHER_ANGLES
from ...other_systems import datums_in, is_foreign, is_foreign_srid
from ..coordinate import Guard, Place
from ..findings import Finding, Objection, Remark
from ..reading import places_of
from ..spec import Spec
from ..survey import Survey

_CODE_COLUMNS = {"epsg", "srid", "crs", "srs", "wkid"}
_COLUMNS = {*_CODE_COLUMNS, "datum", "geodeticdatum", "projection", "system", "bezugssystem"}


def in_headings(survey: Survey, spec: Spec) -> Finding:
    if spec[0].word("only"):
        return None
    named = ["the first line"] if is_foreign(survey.job, survey.sample.system) else []
    for column in (spec[0].column, spec[1].column):
        heading = survey.headings[column]
        kinds = OTHER_ANGLES & {*heading.others, *heading.notes}
        if not survey.job.source.prime_meridian:
            kinds |= MERIDIANS & {*heading.notes}
        if (kinds and survey.has_angles) or is_foreign(survey.job, survey.names[column]):
            named.append(survey.label(column))
    if not named:
        return None
    problem = f"{named[0]} names another system than {survey.job.source_name}"
    return Objection(problem, _remedy(survey, spec))


def in_positions(survey: Survey, spec: Spec) -> Finding:
    if not spec.is_whole or survey.is_mgrs or spec[0].word("only"):
        return None
    return _guard(survey, spec, places_of(survey, spec, 0)[0]._replace(piece=SYSTEM))


def in_a_column(survey: Survey, spec: Spec) -> Finding:
    """Of several such columns, the one that agrees best. The others may be about other points."""
    if spec[0].word("only"):
        return None
    shares, codes = {}, set()
    for j in survey.free(spec):
        words, cells = {*survey.headings[j].words}, set(survey.cells(j))
        if words & _CODE_COLUMNS:
            codes.add(j)
        # Datum is also the German for a date.
        if cells and words & _COLUMNS and (j in codes or any(map(datums_in, sorted(cells)[-20:]))):
            shares[j] = sum(is_foreign(survey.job, cell, j in codes) for cell in cells) / len(cells)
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


def _guard(survey: Survey, spec: Spec, place: Place, is_code: bool = False) -> Guard:
    def objection(text: str) -> str:
        if place.splitter:
            is_other = is_foreign_srid(survey.job, text)
        else:
            is_other = is_foreign(survey.job, text, is_code)
        if not is_other:
            return ""
        return (
            f"{survey.label(place.column)} names the system {quoted(text)}, which is not SOURCE. "
            f"Give {_remedy(survey, spec)}"
        )

    return Guard((place,), objection)
