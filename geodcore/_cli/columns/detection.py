"""Proposes a spec for a table. This is a pure function of the survey.

Each column besides the main ones gets one of three grades. It is evident, and joins the spec; or
doubtful, and the user is asked; or it is unrelated, as is any that no rule chooses. A rule passes
over what the spec says already, so a proposed spec that is given as --columns is proposed again.
"""

from typing import NamedTuple

from .coordinate import Guard
from .findings import Evident, Objection, Remark
from .grades import HEIGHT, Rule, doubtful, evident, evident_by_area, evident_pair, unrelated
from .rules import (
    guessing,
    heights,
    minutes,
    naming,
    order,
    signs,
    squares,
    systems,
    units,
    words,
    zones,
)
from .spec import Role, Spec
from .stated import read_spec
from .survey import Survey

HEMISPHERE: Role = "hemisphere"
RULES: tuple[Rule, ...] = (
    # The main columns, unless --columns gives them
    naming.by_headings,
    guessing.by_values,
    order.in_one_cell,
    order.in_brackets,
    # Minutes and seconds: lat_min; or lat,min,lon,min
    minutes.named,
    minutes.paired,
    # Hemispheres: lat_hem; lat_dir; lat_s over letters; hemisphere; ns
    evident(HEMISPHERE, lambda c: c.namesakes & c.surely(HEMISPHERE) & c.filled),
    evident(HEMISPHERE, lambda c: c.namesakes & c.naming(HEMISPHERE) & (c.letters | c.signs)),
    evident(HEMISPHERE, lambda c: c.namesakes & c.naming("sec") & c.letters),
    evident(HEMISPHERE, lambda c: c.bare & c.surely(HEMISPHERE) & c.letters),
    evident(HEMISPHERE, lambda c: c.for_axis & c.surely(HEMISPHERE) & c.filled & c.wordy),
    # Pairs of them: lat_foo,lon_foo; lat,dir,lon,dir; dir,lat,dir,lon; lat,foo,lon,bar
    evident_pair(HEMISPHERE, lambda c: c.namesakes & c.letters),
    evident_pair(
        HEMISPHERE, lambda c: c.following & c.letters & (c.directions | c.twins), completing=True
    ),
    evident_pair(HEMISPHERE, lambda c: c.directly_before & c.letters & c.directions),
    evident_pair(HEMISPHERE, lambda c: c.directly_after & c.clear_letters & c.unsigned),
    # Units: elev_unit; vertical_unit; format over DMS
    units.from_the_options,
    evident("unit", lambda c: c.own & (c.units | c.unknown_units)),
    evident("unit", lambda c: c.units & (c.for_axis | (c.bare & c.notations))),
    # Zones
    zones.numbers,
    zones.letters,
    # How the numbers are written
    units.labels,
    units.scaled,
    units.headed,
    units.alike,
    units.by_digits,
    heights.downwards,
    # Grid squares
    evident("square", lambda c: c.for_squares & c.squares(0.5)),
    squares.leading,
    squares.counted_in,
    # Columns that may be parts
    minutes.possible,
    doubtful(HEMISPHERE, lambda c: (c.namesakes | c.directions) & (c.letters - c.denied)),
    doubtful(HEMISPHERE, lambda c: c.truths),
    evident_by_area(HEMISPHERE, lambda c: c.clear_letters - c.denied),
    doubtful("unit", lambda c: (c.bare & c.units) - c.for_values),
    doubtful("unit", lambda c: (c.bare & c.units) - c.for_values, HEIGHT),
    doubtful("square", lambda c: c.nameless & c.squares(0.5)),
    # What the letters mean
    signs.letter_o,
    signs.headed,
    signs.where_empty,
    zones.hemisphere,
    # Checks, which change no number
    words.impossible,
    words.idle,
    words.overruled_option,
    unrelated(HEMISPHERE, lambda c: c.clear_letters - c.denied - c.directions - c.namesakes),
    unrelated("unit", lambda c: c.bare & c.units & c.for_values),
    unrelated("unit", lambda c: c.bare & c.units & c.for_values, HEIGHT),
    unrelated("square", lambda c: c.squares(0.75) - c.nameless),
    signs.unread,
    squares.unread,
    units.unknown_words,
    units.looking_packed,
    zones.against_source,
    zones.left_alone,
    systems.in_headings,
    systems.in_positions,
    systems.in_a_column,
    heights.feet,
    heights.surface,
    heights.passed_over,
)


class Proposal(NamedTuple):
    spec: Spec
    remarks: list[Remark]
    guards: list[Guard]  # checks of each row


def detect(survey: Survey) -> Proposal:
    """Raises Refusal with a question, where the table does not show what is meant."""
    stated = survey.options.columns
    spec = read_spec(survey, stated) if stated else Spec()
    remarks, guards = [], []
    for rule in RULES:
        match finding := rule(survey, spec):
            case Evident():
                spec = finding.spec
                if finding.warning:
                    remarks.append(Remark(finding.warning))
            case Objection(problem, remedy) if stated:
                remarks.append(Remark(f"{problem}. It is ignored. To settle this, give {remedy}"))
            case Objection(problem, remedy):
                raise survey.question(problem, remedy)
            case Remark():
                remarks.append(finding)
            case Guard():
                guards.append(finding)
    return Proposal(spec, remarks, guards)
