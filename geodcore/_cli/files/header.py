"""Reads a header as one name for each field of the rows, though a heading may cover several."""

import re
from collections import Counter
from typing import NamedTuple

from ..notation.headings import coordinate_names
from ..notation.labels import CLOSES, OPENS
from .fields import split
from .sampling import used, value_columns

_HEMISPHERE = "[NSEWOnsew]"
_DEGREES, _SIXTY = "[-+]?[0-9]{1,3}°?", "[0-5]?[0-9]"
# How the fields under one heading look, with a tab after each. The longest come first.
_PARTS = (
    rf"{_DEGREES}\t{_SIXTY}['′]?\t(?:{_SIXTY}(?:[.,][0-9]*)?|60[.,]0+)(?:[\"″]|'')?\t",
    rf"{_DEGREES}\t{_SIXTY}[.,][0-9]+['′]?\t",
)
_ANGLES = [
    *(
        shape
        for part in (*_PARTS, r"[0-9][^\t]*\t")
        for shape in (rf"{part}{_HEMISPHERE}\t", rf"{_HEMISPHERE}\t{part}")
    ),
    *_PARTS,
]
_DATE = r"(?:[0-9]{1,4}[-/.](?:[0-9]{1,2}|[A-Za-z]{3})[-/.][0-9]{1,4}|[0-9]{8})\t"
_CLOCK = r"[0-9]{1,2}:[0-9]{2}[-+:.,0-9Z]*\t(?:(?:[AP]M|[ap]m|UTC|GMT|Z|[-+][0-9]{2}:[0-9]{2})\t)?"
_WEEK = r"[0-9]{3,4}\t[0-9]{1,6}(?:\.[0-9]*)?\t"  # and its seconds
_CALENDAR = r"[0-9]{4}\t(?:[0-9]{1,2}\t){4}[0-9]{1,2}(?:\.[0-9]*)?\t"
_BRACKETS = rf"{OPENS}\t(?:[-+0-9.,]+\t)?{CLOSES}\t"  # an unquoted (48.85, 2.35)
_TIME_SCALES = ("gpst", "utc", "jst", "bdt", "gst")
_CLOCK_NAMES = re.compile("time|zeit|heure|h?ora|tijd|utc|gmt|hh", re.IGNORECASE)


class Header(NamedTuple):
    lead: str  # the comment sign in front, if any
    headings: list[str]
    spans: list[int]  # how many fields each covers

    @property
    def names(self) -> list[str]:
        """A heading stands at its first field. The others have no name."""
        pairs = zip(self.headings, self.spans, strict=True)
        return [name for heading, span in pairs for name in (heading, *[""] * (span - 1))]


def read_header(line: str, separator: str, rows: list[list[str]], width: int = 0) -> Header:
    """`rows` are some of the table's, and `width` is what they show."""
    bare = re.sub(r"^ *#+ *|^%+(?: {2,}|(?= *(?:GPST|UTC|JST)\b) *)", "", line)
    if separator != " ":
        readings = [split(bare, separator)]
    else:
        readings = _spaced(bare.lstrip("% "), width)
        if line.startswith("% ") and _lands(["%", *readings[0]], rows):  # as a field's heading
            readings.append(["%", *readings[0]])
    lead = line.removesuffix(bare) if bare else line
    for headings in readings:
        if spans := _usual_spans(headings[: used(headings)], rows, separator == " "):
            return Header(lead, headings, spans + [1] * (len(headings) - len(spans)))
    exact = [h for h in readings if len(h) == width and _lands(h, rows)]
    headings = next(iter(exact or [h for h in readings if _lands(h, rows)]), readings[0])
    return Header(lead, headings, [1] * len(headings))


def covers(names: list[str], rows: list[list[str]]) -> bool:
    """Whether the names fit spaced rows whose last column is a remark of several words."""
    worded = [row for row in rows if not value_columns(row) >= {*range(len(names) - 1, len(row))}]
    return len(coordinate_names(names)) >= 2 and bool(worded) and _lands(names, rows)


def _spaced(line: str, width: int) -> list[list[str]]:
    # "lat [deg]" is one name, and so is "Point ID" where wider gaps show it.
    apart = [name.strip('"') for name in re.split(r"\s{2,}|\t", line.strip())]
    found = re.findall(r'"[^"]*"|[^\s(\[]+(?: ?[(\[][^)\]]*[)\]])*|\S+', line)
    names = [name.strip('"') for name in found]
    if len(apart) == width < len(names):
        return [apart]
    keeps_all = len(coordinate_names(apart)) >= max(2, len(coordinate_names(names)))
    return [names, apart] if keeps_all and len(apart) < len(names) else [names]


def _lands(names: list[str], rows: list[list[str]]) -> bool:
    """Whether each coordinate's name stands over a value, in half the rows."""
    named = {j for j, name in enumerate(names) if coordinate_names([name])}
    return 2 * sum(named <= value_columns(row) for row in rows) >= len(rows)


def _usual_spans(headings: list[str], rows: list[list[str]], spaced: bool) -> list[int] | None:
    long = [row[: used(row)] if spaced else row for row in rows if used(row) > len(headings)]
    if not headings or 2 * len(long) <= len(rows):
        return None
    meanings = [coordinate_names([heading]) for heading in headings]
    votes = Counter(_spans(headings, meanings, row, spaced) for row in long)
    spans = next((spans for spans, count in votes.most_common() if spans), None)
    return list(spans) if spans and 2 * votes[spans] >= len(long) else None


def _spans(
    headings: list[str], meanings: list[set[str]], row: list[str], spaced: bool
) -> tuple[int, ...] | None:
    """The one way, if any, in which dates, angles and brackets account for a row's extra fields."""
    values = value_columns(row)
    for angle in [*_ANGLES, None]:  # latitude and longitude are written alike
        spans: list[int] = []
        for j, meaning in enumerate(meanings):
            at = sum(spans)
            rest = "".join(f"{cell}\t" for cell in row[at : at + 6])
            if angle and meaning & {"lat", "lon"}:
                if not (match := re.match(angle, rest)):
                    break
            elif meaning:
                if at not in values and any(row[at : at + 1]):
                    break
                match = None
            else:
                moment = _moment(*[*headings, ""][j : j + 2])
                match = re.match(f"{moment}|{_BRACKETS}", rest)
            spans.append(match[0].count("\t") if match else 1)
        else:
            total = sum(spans)
            remark = spaced and not meanings[-1] and not values >= {*range(total - 1, len(row))}
            if len(headings) < total <= len(row) and (used(row) <= total or remark):
                return tuple(spans)
    return None


def _moment(heading: str, following: str) -> str:
    shapes = [] if _CLOCK_NAMES.search(following) else [_DATE + _CLOCK]
    if heading.casefold() in _TIME_SCALES:
        shapes += [_CALENDAR, _WEEK]
    return "|".join([*shapes, _CLOCK])
