"""What a spec means: how each coordinate, and the zone, is read from a row."""

from itertools import chain
from typing import NamedTuple

from ..._core.types import Array
from ..notation.digits import WIDTHS
from ..notation.labels import split_label
from ..notation.positions import ZONE, Splitter
from ..notation.units import MULTIPLES
from ..notation.values import SIDES, Field, Numerals, shown_mark
from ..notation.zones import ZoneReader
from .coordinate import Coordinate, Place
from .spec import ORDERS, Item, Spec
from .survey import LOOKED_AT, Survey

WITH_MINUTES = ("deg", "dms", "gon", "grad", "hour")  # any other angle in parts is in degrees


class Zones(NamedTuple):
    places: tuple[Place, ...]  # the number, and its letter if that stands apart
    reader: ZoneReader


def coordinates_of(survey: Survey, spec: Spec) -> list[Coordinate]:
    numerals, found = _numerals(survey, spec), []
    for axis, item in enumerate(spec):
        field = _field(survey, item, axis)._replace(numerals=numerals)
        hemisphere, unit, square = (
            next(iter(item.columns(role)), None) for role in ("hemisphere", "unit", "square")
        )
        sides = SIDES.get(field.name, "")
        flag = "" if hemisphere is None else survey.flag(hemisphere)
        found.append(
            Coordinate(
                field,
                places_of(survey, spec, axis),
                hemisphere,
                unit,
                square,
                survey.grid,
                side=item.word(sides).upper() if sides else "",
                flag=flag if flag in sides else "",
                negated=bool(item.word("negate")),
            )
        )
    return found


def zones_of(survey: Survey, spec: Spec) -> Zones | None:
    columns = dict.fromkeys(j for item in spec for j in item.columns("zone"))
    places = tuple(map(Place, columns))
    if spec.is_whole and survey.is_zoned:
        inside = places_of(survey, spec, 0)[0]._replace(piece=ZONE)
        places = (inside,) if any(survey.batch.joined([inside])) else places
    reader = ZoneReader(spec[0].word("NS").upper(), spec[0].word("S").removeprefix("s="))
    return Zones(places, reader) if places else None


def places_of(survey: Survey, spec: Spec, axis: int) -> tuple[Place, ...]:
    item = spec[axis]
    if not spec.is_whole or item.column != spec[0].column:
        return tuple(map(Place, item.columns("number")))
    usual = "yx" if survey.fields[0].is_angle else "xy"
    word = spec[0].word("order")
    written = "mgrs" if survey.is_mgrs else ORDERS.get(word, usual)
    return (Place(item.column, Splitter(usual, written, bool(word), survey.grid), axis),)


def sample_texts(survey: Survey, spec: Spec, axis: int) -> list[str]:
    """Some texts of a coordinate's number, or of its degrees. None is empty."""
    place = places_of(survey, spec, axis)[0]
    texts = (
        filter(None, survey.batch.joined([place])) if place.splitter else survey.cells(place.column)
    )
    return list(texts)[:LOOKED_AT]


def sample_values(survey: Survey, spec: Spec) -> list[Array]:
    return list(map(survey.batch.read, coordinates_of(survey, spec)))


def _field(survey: Survey, item: Item, axis: int) -> Field:
    field, unit = survey.fields[axis], item.word("unit")
    factor, stated = item.factor, unit not in ("", "dms")
    for column in item.columns("unit"):  # rows in the commonest unit are read fastest
        unit = unit or survey.usual_unit(column, field.is_angle)
    if item.is_joined:
        unit = unit if unit in WITH_MINUTES else "deg"
        factor, stated = 1.0, True
    unit, multiple = MULTIPLES.get(unit, (unit, 1.0))
    return (field.in_unit(unit) if unit else field)._replace(
        stated=stated,
        factor=factor * multiple,
        digits=WIDTHS[unit][axis] if item.word("padded") and unit in WIDTHS else 0,
        letter_o=item.word("O").removeprefix("o=").upper() if field.name == "lon" else "",
        labelled=bool(item.word("labelled")),
    )


def _numerals(survey: Survey, spec: Spec) -> Numerals:
    """The decimal mark that the coordinates show, or else the other columns."""
    if survey.options.decimal_mark:
        return Numerals(survey.options.decimal_mark, True)
    columns = [
        [split_label(text)[0] for text in sample_texts(survey, spec, axis)]
        for axis in range(len(spec))
    ]
    angles = 2 if survey.fields[0].is_angle else 0
    mark = shown_mark(chain(*columns[:angles]), chain(*columns[angles:]))
    mark = mark or shown_mark((), chain(*survey.sample.rows[:LOOKED_AT]))
    has_commas = survey.sample.separator == ";" and "," in "".join(chain(*columns))
    return Numerals(mark or ("," if has_commas else "."))
