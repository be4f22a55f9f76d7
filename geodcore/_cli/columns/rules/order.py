"""Settles which coordinate comes first in a whole position."""

import math

from ...notation.positions import split_position
from ..areas import ALIKE, admitted, distance, trial
from ..findings import Evident, Finding
from ..spec import ORDERS, Spec, kind_of
from ..stated import bracketed
from ..survey import Survey


def in_one_cell(survey: Survey, spec: Spec) -> Finding:
    """A bare pair. WKT, letters and the like fix the order by themselves."""
    if not spec.is_whole or spec[0].word("order"):
        return None
    column = spec[0].column
    if all(position.order for position in filter(None, map(split_position, survey.spread(column)))):
        return None
    usual, other = ("latlon", "lonlat") if survey.has_angles else ("xy", "yx")
    plain = trial(survey, [column], [column])
    finding = _settled(
        survey,
        survey.headings[column].order,
        offers=(spec.saying(usual, 0, 1), spec.saying(other, 0, 1)),
        trials=(plain, plain.saying(other, 0, 1)),
    )
    return finding._replace(spec=spec) if finding.spec[0].word("order") == usual else finding


def in_brackets(survey: Survey, spec: Spec) -> Finding:
    """A pair that has fallen apart into columns, unless these are named one by one."""
    first, second = spec[0].column, spec[1].column
    if bracketed(survey, first)[:2] != [first, second]:
        return None
    stated = ORDERS.get(spec[0].word("order"), "")
    is_listed = survey.options.columns and len(survey.options.columns.split(",")) == len(spec)
    if not stated and (is_listed or survey.headings[second].meaning):
        return None
    items = [i._replace(words=tuple(w for w in i.words if kind_of(w) != "order")) for i in spec]
    return _settled(
        survey,
        stated or survey.headings[first].order,
        offers=(Spec(items), Spec((items[1], items[0], *items[2:]))),
        trials=(trial(survey, [first], [second]), trial(survey, [second], [first])),
    )


def _settled(
    survey: Survey, order: str, offers: tuple[Spec, Spec], trials: tuple[Spec, Spec]
) -> Evident:
    """The usual order or the other: by what is said of it, or else by the areas of use."""
    (usual, other), column = offers, offers[0][0].column
    if survey.geocentric or survey.is_mgrs:
        return Evident(usual)
    if order:
        return Evident(usual if order == ("yx" if survey.has_angles else "xy") else other)
    if winner := admitted(survey, *trials):
        return Evident(offers[trials.index(winner)])
    as_usual, swapped = (distance(survey, spec) for spec in trials)
    if math.isinf(as_usual) or swapped > as_usual + ALIKE:
        return Evident(usual)
    first, second = (field.name for field in survey.fields[:2])
    problem = f"the values of {survey.label(column)} fit with the {first} or the {second} first"
    # A list is how GeoJSON has it, with the longitude first.
    if survey.has_angles and survey.mostly(column, lambda cell: cell.startswith(("[", "c("))):
        raise survey.question(problem, *offers)
    return Evident(
        usual, f"{problem}. The {first} is taken to be; otherwise give {survey.option(other)}"
    )
