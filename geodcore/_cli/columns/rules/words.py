"""Checks that each word of the finished spec has its effect.

A word that would have changed the numbers is refused. One that gives way to what the table says
gets a warning.
"""

from ...messages import Refusal
from ...notation.units import PACKED
from ...notation.values import SIDES
from ..findings import Finding, Remark
from ..reading import WITH_MINUTES
from ..spec import Item, Spec
from ..survey import Survey


def impossible(survey: Survey, spec: Spec) -> Finding:
    is_scaled = spec[0].factor != 1 or spec[0].word("unit") not in ("", "deg", "dms")
    if survey.is_mgrs and is_scaled:
        raise Refusal("--columns: an MGRS reference cannot have a unit or a factor")
    for item in spec:
        if cause := _why_impossible(item):
            raise Refusal(f"--columns: {survey.label(item.column)} {cause}")
    return None


def idle(survey: Survey, spec: Spec) -> Finding:
    problems = []
    for column in dict.fromkeys(item.column for item in spec):
        # The word of a whole position need only serve one of its coordinates.
        first, *others = (
            _idle_words(item, survey.fields[axis].name)
            for axis, item in enumerate(spec)
            if item.column == column
        )
        for word, cause in first.items():
            if all(word in other for other in others):
                problems.append(f":{word} has no effect on {survey.label(column)}, {cause}")
    return Remark("; ".join(problems)) if problems else None


def overruled_option(survey: Survey, spec: Spec) -> Finding:
    unit = survey.options.angles_in
    if not unit or not survey.has_angles or unit in (spec[0].word("unit"), spec[1].word("unit")):
        return None
    return Remark(f"--angles-in has no effect: the angles are read with {survey.option(spec)}")


def _why_impossible(item: Item) -> str:
    unit, factor = item.word("unit"), item.word("factor")
    if item.is_joined and item.factor != 1:
        return f"is joined with its minutes, so it cannot have the factor :{factor}"
    # A notation such as nmea has degrees and minutes too.
    if item.is_joined and unit not in ("", *WITH_MINUTES, *PACKED):
        return f"is joined with its minutes, but an angle in {unit} has none"
    if item.columns("square") and item.word("negate"):
        return "counts from the corner of its square, so it cannot have :negate"
    return ""


def _idle_words(item: Item, name: str) -> dict[str, str]:
    """Each with its cause. `name` is that of the coordinate."""
    found = {}
    unit = item.word("unit")
    if unit and item.columns("unit"):
        found[unit] = "whose unit comes from a column"
    if item.is_joined:
        for word in (*PACKED, "padded", "labelled"):
            if word in map(str.lower, item.words):
                found[word] = "which is joined with its minutes"
    if item.word("negate") and name in SIDES:
        side = item.word(SIDES[name]).upper()
        if item.columns("hemisphere"):
            found["negate"] = "wherever a column gives its hemisphere"
        elif side in ("S", "W"):
            found["negate"] = f"which :{side} makes negative already"
        elif side:
            found[side] = "which :negate turns the other way"
    return found
