"""Cuts a PROJ string into steps, each with its keys and values."""

import re
from typing import NamedTuple

from .._core.errors import UnsupportedError

MAX_CHARACTERS, MAX_STEPS = 100_000, 100

_SPACE = r"[\s;]"  # a semicolon counts as one
# Spaces may surround an = or a comma. PROJ then takes whatever follows as part of the value, but
# here another parameter stays one, as in "+south= +ellps=intl".
_SPACES_WITHIN = rf"(?:{_SPACE}++(?!\+[A-Za-z]|[^\s;=,\"]++=))?"
_QUOTED = rf'{_SPACE}*+"((?:[^"]|"")*+)"(?![^\s;])'  # may hold spaces, and "" for a quote
_PLAIN = rf"({_SPACES_WITHIN}(?:[^\s;,]++|{_SPACE}*+,{_SPACES_WITHIN})*+)"
_WORD = rf"([^\s;=]++)(?:{_SPACE}*+=(?:{_QUOTED}|{_PLAIN}))?|(=)"


class Clause(NamedTuple):
    name: str
    values: dict[str, str]  # "" for a key that stands alone
    inverted: bool
    omit_forward: bool  # whether it is left out when the pipeline runs forward
    omit_inverse: bool


def parse(text: str) -> tuple[list[Clause], dict[str, str]]:
    """The steps, and the parameters that a pipeline gives to them all."""
    if len(text) > MAX_CHARACTERS:
        raise ValueError(
            f"a PROJ string may have at most {MAX_CHARACTERS:,} characters, not {len(text):,}"
        )
    if "=" not in text or re.match(r"\s*(\{|\w+\s*\[)", text):
        raise ValueError(
            f"{text[:60]!r} is not a PROJ string, such as '+proj=utm +zone=32 +ellps=GRS80'. "
            "For a system's name, code or WKT, use a Transformer"
        )
    head, *steps = _groups(text)
    if not head and len(steps) == 1:  # one step, cut out of a pipeline
        return [_clause(steps[0])], {}
    if head.get("proj") != "pipeline":
        if steps:
            raise ValueError("+step needs +proj=pipeline before it")
        return [_clause(head)], {}
    if not steps:
        raise ValueError("+proj=pipeline needs at least one +step")
    del head["proj"]
    backwards = _take_flag(head, "inv")
    clauses = [_clause(step) for step in steps]
    if backwards and any(clause.omit_forward or clause.omit_inverse for clause in clauses):
        raise UnsupportedError("geodcore does not model +inv on a pipeline that omits steps")
    if backwards:
        clauses = [clause._replace(inverted=not clause.inverted) for clause in reversed(clauses)]
    return clauses, head


def _groups(text: str) -> list[dict[str, str]]:
    """The parameters before the first +step, and after each."""
    groups: list[dict[str, str]] = [{}]
    for match in re.finditer(_WORD, text):
        word, quoted, plain, stray = match.groups()
        if stray:
            raise ValueError("an = in a PROJ string needs a name before it, as in +zone=32")
        key = word.removeprefix("+")
        if quoted is None:
            value = re.sub(rf"{_SPACE}++\+?", "", plain or "")
        else:
            value = quoted.replace('""', '"')
        if key == "step" and not value:
            if len(groups) > MAX_STEPS:
                raise ValueError(f"a pipeline may have at most {MAX_STEPS} steps")
            groups.append({})
        elif (key or value) and groups[-1].setdefault(key, value) != value:
            raise UnsupportedError(
                f"+{key[:40]} is given twice in one step, as {groups[-1][key][:40]!r} and as "
                f"{value[:40]!r}: keep one"
            )
    return groups


def _clause(values: dict[str, str]) -> Clause:
    if "init" in values:
        raise UnsupportedError(
            "geodcore does not model +init, which needs PROJ's files: for a system's code, use a "
            "Transformer"
        )
    if not values.get("proj"):
        raise ValueError("each step of a PROJ string needs a +proj, as in +proj=utm")
    if values["proj"] == "pipeline":
        raise ValueError("a pipeline cannot be a step of another")
    inverted = _take_flag(values, "inv")
    omitted = _take_flag(values, "omit_fwd"), _take_flag(values, "omit_inv")
    return Clause(values.pop("proj"), values, inverted, *omitted)


def _take_flag(values: dict[str, str], key: str) -> bool:
    if values.get(key):
        raise UnsupportedError(f"geodcore does not model +{key} with a value: give it alone")
    return values.pop(key, None) is not None
