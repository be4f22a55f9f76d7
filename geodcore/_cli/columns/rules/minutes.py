"""Finds the columns of minutes and seconds that go with a column of degrees."""

from ...notation.values import readings
from ...notation.words import STATISTICS
from ..findings import Doubtful, Evident, Finding
from ..spec import Spec
from ..survey import Survey

_CELL = 5  # degrees within which a lower bound is as likely as minutes, wherever it stands


def named(survey: Survey, spec: Spec) -> Finding:
    """Headings like lat_min and lat_sec. But "min" may also be the minimum."""
    parts = {axis: found for axis in _open(survey, spec) if (found := _named(survey, spec, axis))}
    if not parts or not all(_may_be_least(survey, spec, *part) for part in parts.items()):
        return Evident(spec.joining("number", parts))
    has_greatest = any(
        {"max", "maximum"} & {*survey.headings[j].words}
        for axis in parts
        for j in survey.namesakes(spec, axis)
    )
    fit = all(survey.is_sixtieths(found[0]) for found in parts.values())
    return Doubtful("number", parts) if fit and not has_greatest else None


def paired(survey: Survey, spec: Spec) -> Finding:
    """As many columns after each angle, headed min and sec, or like the angle, or not at all."""

    def may_be_part(axis: int, j: int) -> bool:
        heading, own = survey.headings[j], survey.headings[spec[axis].column]
        is_plain = not heading.part and heading.notes == own.notes
        repeats = heading.meaning == own.meaning != "" and heading.qualifier in ("", "1", "2")
        return _is_bare_part(survey, spec, j) or survey.is_nameless(j) or (repeats and is_plain)

    runs = {
        axis: _run(
            survey, spec, axis, [j for j in survey.following(spec, axis) if may_be_part(axis, j)]
        )
        for axis in _unfinished(survey, spec)
    }
    if len(runs) < 2 or not any(survey.names):
        return None
    left, right = sorted(runs, key=lambda axis: spec[axis].column)
    if len(runs[left]) > len(runs[right]):
        return None
    return Evident(spec.joining("number", {a: run[: len(runs[left])] for a, run in runs.items()}))


def possible(survey: Survey, spec: Spec) -> Finding:
    """Numbers under 60 that go with whole degrees, under headings that may be in any language."""
    beside, headed, headings = {}, {}, survey.headings
    for axis in _unfinished(survey, spec):
        degrees, following = spec[axis].column, survey.following(spec, axis)
        meanings = {headings[degrees].meaning, survey.fields[axis].name} - {""}
        allowed = ("", "name", *meanings)
        twins = [j for j in survey.twins(spec) if j in following and headings[j].meaning in allowed]
        touching = [j for j in survey.touching(spec, axis) if headings[j].meaning in allowed]
        touching = touching if touching[:1] == following[:1] else []
        beside[axis] = _run(survey, spec, axis, twins) or _run(survey, spec, axis, touching)
        namesakes = [j for j in survey.free(spec) if headings[j].meaning in meanings]
        worded = [j for j in namesakes if _is_other_part(survey, degrees, j)]
        bare = [j for j in following if _is_bare_part(survey, spec, j)]
        headed[axis] = _run(survey, spec, axis, worded or bare)
    if len(beside) == 2 and all(beside.values()):
        length = min(map(len, beside.values()))
        return Doubtful("number", {axis: run[:length] for axis, run in beside.items()})
    parts = {axis: run for axis, run in headed.items() if run}
    return Doubtful("number", parts) if parts else None


def _open(survey: Survey, spec: Spec) -> list[int]:
    if not survey.has_angles or spec.is_whole:
        return []
    return [a for a in (0, 1) if len(spec[a].columns("number")) < 3 and not spec[a].word("only")]


def _unfinished(survey: Survey, spec: Spec) -> list[int]:
    return [a for a in _open(survey, spec) if all(map(survey.is_whole, spec[a].columns("number")))]


def _run(survey: Survey, spec: Spec, axis: int, columns: list[int]) -> list[int]:
    """The first of the columns, as far as their values could be the rest of an angle."""
    run = []
    for j in columns[: 3 - len(spec[axis].columns("number"))]:
        if not survey.is_sixtieths(j) or STATISTICS & {*survey.headings[j].others}:
            break
        if survey.headings[j].meaning and survey.headings[j].part == "min":  # `named` has seen it
            break
        run.append(j)
        if not survey.is_whole(j):
            break
    return run


def _is_bare_part(survey: Survey, spec: Spec, index: int) -> bool:
    return survey.headings[index].part in ("min", "sec") and survey.is_bare(index, spec)


def _is_other_part(survey: Survey, degrees: int, index: int) -> bool:
    """Seconds alone, or the angle's name with a word that we don't know, as in lat_perc."""
    heading = survey.headings[index]
    words = {*heading.others, *heading.notes} - {*survey.headings[degrees].words}
    if STATISTICS & words:
        return False
    return heading.part == "sec" or (not heading.part and any(map(str.isalpha, words)))


def _named(survey: Survey, spec: Spec, axis: int) -> list[int]:
    numbers, own = spec[axis].columns("number"), survey.headings[spec[axis].column]
    namesakes = [
        j
        for j in survey.namesakes(spec, axis)
        if survey.headings[j].others in ((), own.others) and not survey.letters(j)
        if survey.cells(j) or survey.sample.has_more
    ]
    found: list[int] = []
    for part in ("min", "sec")[len(numbers) - 1 :]:
        columns = [j for j in namesakes if survey.headings[j].part == part]
        if len(columns) > 1:
            labels = " and ".join(map(survey.label, columns))
            offers = (spec.joining("number", {axis: [*found, j]}) for j in columns)
            raise survey.question(
                f"{labels} could each be a part of {survey.label(numbers[0])}", *offers
            )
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


def _may_be_least(survey: Survey, spec: Spec, axis: int, found: list[int]) -> bool:
    """Whether a column like lat_min could be the lower bound of the column of degrees."""
    degrees, heading = spec[axis].column, survey.headings[found[0]]
    if len(found) > 1 or heading.firm or not {"min", "mn"} & {*heading.words}:
        return False
    gaps = [d - m for d, m in _pairs(survey, degrees, found[0])]
    is_placed = all(
        any(survey.headings[j].part == "min" for j in survey.following(spec, a)) for a in (0, 1)
    )
    is_in_degrees = survey.headings[degrees].unit == "deg"
    if not gaps or min(gaps) < 0 or (is_placed and is_in_degrees):
        return False
    return max(gaps) <= _CELL or not (is_placed or is_in_degrees)
