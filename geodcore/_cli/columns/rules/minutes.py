"""Finds the columns of minutes and seconds that go with a column of degrees."""

from collections.abc import Iterable

from ...notation.values import readings
from ...notation.words import STATISTICS
from ..around import Around
from ..findings import Evident, Finding
from ..grades import doubt
from ..spec import Spec
from ..survey import Survey

_CELL = 5  # degrees within which a lower bound is as likely as minutes


def named(survey: Survey, spec: Spec) -> Finding:
    """Headings like lat_min and lat_sec. But "min" may also be the minimum."""
    angles = [c for c in _open(survey, spec) if _named(c)]
    parts = {c.axis: _named(c) for c in angles}
    is_vague = all(len(parts[c.axis]) == 1 and parts[c.axis][0] in _vague(c) for c in angles)
    if is_vague and any(c.namesakes & c.saying({"max", "maximum"}) for c in angles):
        return None
    is_placed = all(c.following & c.naming("min") for c in _open(survey, spec))
    if not (is_vague and all(_may_be_least(c, parts[c.axis][0], is_placed) for c in angles)):
        return Evident(spec.joining("number", parts))
    fit = all(survey.is_sixtieths(found[0]) for found in parts.values())
    return doubt(survey, spec, "number", parts) if fit else None


def paired(survey: Survey, spec: Spec) -> Finding:
    """As many columns after each angle, headed min and sec, or like the angle, or not at all."""
    angles = sorted(_unfinished(survey, spec), key=lambda c: c.item.column)
    if len(angles) < 2 or not any(survey.names):
        return None
    runs = []
    for c in angles:
        repeats = {j for j in c.alike if _repeats(c, j)}
        runs.append(
            _run(c, c.following & ((c.bare & c.naming("min", "sec")) | c.nameless | repeats))
        )
    if len(runs[0]) > len(runs[1]):
        return None
    parts = {c.axis: run[: len(runs[0])] for c, run in zip(angles, runs, strict=True)}
    return Evident(spec.joining("number", parts))


def possible(survey: Survey, spec: Spec) -> Finding:
    """Numbers under 60 that go with whole degrees, under headings that may be in any language."""
    beside, headed = {}, {}
    for c in _unfinished(survey, spec):
        allowed = c.alike | c.where(lambda j: survey.headings[j].meaning in ("", "name"))
        touching = list(c.directly_after & allowed)
        touching += [j + 1 for j in touching if j + 1 in allowed]
        beside[c.axis] = _run(c, c.twins & allowed) or _run(c, touching)
        worded = [j for j in c.alike if _is_other_part(c, j)]
        headed[c.axis] = _run(c, worded or c.bare & c.naming("min", "sec") & {*touching})
    if len(beside) == 2 and all(beside.values()):
        length = min(map(len, beside.values()))
        return doubt(survey, spec, "number", {axis: run[:length] for axis, run in beside.items()})
    return doubt(survey, spec, "number", {axis: run for axis, run in headed.items() if run})


def _open(survey: Survey, spec: Spec) -> list[Around]:
    angles = [Around(survey, spec, a) for a in (0, 1) if survey.has_angles and not spec.is_whole]
    return [c for c in angles if len(c.item.columns("number")) < 3 and not c.item.word("only")]


def _unfinished(survey: Survey, spec: Spec) -> list[Around]:
    return [c for c in _open(survey, spec) if all(map(survey.is_whole, c.item.columns("number")))]


def _run(c: Around, columns: Iterable[int]) -> list[int]:
    """The first of the columns, as far as their values could be the rest of an angle."""
    run = []
    for j in sorted(columns)[: 3 - len(c.item.columns("number"))]:
        heading = c.survey.headings[j]
        is_judged = heading.meaning and heading.part == "min"  # by `named`
        if is_judged or STATISTICS & {*heading.others} or not c.survey.is_sixtieths(j):
            break
        run.append(j)
        if not c.survey.is_whole(j):
            break
    return run


def _repeats(c: Around, index: int) -> bool:
    """As in lat,lat,lat, or in lat,lat.1,lat.2, which pandas makes of that."""
    heading = c.survey.headings[index]
    return (
        heading.qualifier in ("", "1", "2")
        and not heading.part
        and heading.notes == c.heading.notes
    )


def _is_other_part(c: Around, index: int) -> bool:
    """Seconds alone, or the angle's name with a word that we don't know, as in lat_perc."""
    heading = c.survey.headings[index]
    words = {*heading.others, *heading.notes} - {*c.heading.words}
    is_unknown = any(map(str.isalpha, words)) and not heading.part
    return (is_unknown or heading.part == "sec") and not STATISTICS & words


def _named(c: Around) -> list[int]:
    survey, numbers, found = c.survey, c.item.columns("number"), list[int]()
    for part in ("min", "sec")[len(numbers) - 1 :]:
        columns = sorted(j for j in c.own & c.naming(part) & c.filled if not survey.letters(j))
        if len(columns) > 1:
            problem = f"{survey.labels(columns)} could each be a part of {survey.label(numbers[0])}"
            offers = (c.spec.joining("number", {c.axis: [*found, j]}) for j in columns)
            raise survey.question(problem, *offers)
        if not columns:
            break
        found += columns
    return found if found and _continues(survey, numbers[-1], found[0]) else []


def _pairs(survey: Survey, degrees: int, minutes: int) -> list[tuple[float, float]]:
    """The two columns' numbers, in the rows that have both."""
    rows = ([readings(row[j].strip()) for j in (degrees, minutes)] for row in survey.sample.rows)
    return [(min(d.values(), key=abs), min(m.values(), key=abs)) for d, m in rows if d and m]


def _continues(survey: Survey, degrees: int, minutes: int) -> bool:
    """After decimals, minutes are a copy of them or a bound. Any others must fail their rows."""
    pairs = [(abs(d), abs(m)) for d, m in _pairs(survey, degrees, minutes) if m]
    decimal = [(d, m) for d, m in pairs if d % 1]
    if 2 * len(decimal) <= len(pairs):
        return survey.is_whole(degrees) or bool(pairs) or not survey.cells(minutes)
    is_meant = survey.headings[minutes].firm or survey.headings[degrees].unit == "deg"
    return is_meant and not any(abs(d % 1 * 60 - m) <= 1 or abs(d - m) < 2 for d, m in decimal)


def _vague(c: Around) -> set[int]:
    return c.saying({"min", "mn"}) - c.surely("min")


def _may_be_least(c: Around, index: int, is_placed: bool) -> bool:
    """Whether a column like lat_min could be the lower bound of the column of degrees.

    Minutes are likelier where each follows its angle, and beside a heading like lat_deg.
    """
    gaps = [degrees - least for degrees, least in _pairs(c.survey, c.item.column, index)]
    is_in_degrees = c.heading.unit == "deg"
    if not gaps or min(gaps) < 0 or (is_placed and is_in_degrees):
        return False
    return max(gaps) <= _CELL or not (is_placed or is_in_degrees)
