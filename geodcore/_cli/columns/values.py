"""Reads one coordinate as people write it."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ... import angles
from ..._core.types import Values
from ..._operations.angles.notation import read_angle
from ..._systems.system import CoordinateSystem
from ..messages import quoted

METRES = {"m": 1.0, "km": 1000.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "usft": 1200 / 3937}
YEARS = (1800, 2200)  # anything else is more likely a date or a day number
GROUP_MARKS = "['’´`\u00a0\u2009\u202f ]"
_HEMISPHERES = {"lat": "NS", "lon": "EW"}


class Numerals(NamedTuple):
    """The decimal mark of a file, and whether the user stated it."""

    mark: str = "."
    stated: bool = False


def grouped(mark: str, group: str = GROUP_MARKS) -> str:
    """The pattern of a number like 2'600'000.12."""
    return rf"[-+]?[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+(?:[{mark}][0-9]*)?"


_NUMBERS = {
    mark: re.compile(
        rf"[-+]?(?:[0-9]+(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][-+]?[0-9]+)?"
        rf"|{grouped(mark)}|{grouped(mark, f'[{other}]')}"
    )
    for mark, other in (".,", ",.")
}


def readings(text: str) -> dict[str, float]:
    """What a number would be with each decimal mark that it allows."""
    text = text.replace("−", "-")
    return {
        mark: float(re.sub(rf"[^-+0-9eE{mark}]", "", text).replace(",", "."))
        for mark, pattern in _NUMBERS.items()
        if pattern.fullmatch(text)
    }


def shown_mark(angle_texts: Iterable[str], other_texts: Iterable[str]) -> str | None:
    """The decimal mark of most texts that show one. 1,425 shows none, unless it is an angle."""
    votes = Counter(mark for text in angle_texts for mark in ".," if mark in text)
    votes.update(mark for marks in map(readings, other_texts) if len(marks) == 1 for mark in marks)
    return votes.most_common(1)[0][0] if votes else None


def is_value(text: str) -> bool:
    """Whether the text could be a coordinate. Names like N12 and 12E are not taken for angles."""
    if readings(text):
        return True
    try:
        read_angle(text)
    except ValueError:
        return False
    return not re.fullmatch(r"[A-Za-z]? ?[0-9]+ ?[A-Za-z]?", text)


class Field(NamedTuple):
    """One input of a conversion, and how it is written."""

    name: str  # lat, easting, h, epoch, ...
    written: str  # a unit of angle, "packed", a key of METRES, or "year"
    wanted: str  # the unit that the conversion takes
    numerals: Numerals = Numerals()

    @property
    def is_angle(self) -> bool:
        return self.name in _HEMISPHERES

    def read(self, text: str) -> float:
        """The value in the wanted unit. ValueError says why there is none."""
        try:
            if not text:
                raise ValueError("it is empty")
            value = self._angle(text) if self.is_angle else self.convert(self._number(text))
        except ValueError as error:
            raise ValueError(f"{self.name}: {error}") from None
        return float(value)

    def convert(self, numbers: Values) -> Values:
        """Bare numbers in the wanted unit."""
        if self.written == self.wanted:
            return numbers
        if self.is_angle:
            return angles.convert(numbers, self.written, self.wanted)
        return numbers * METRES[self.written]

    def _number(self, text: str) -> float:
        mark, stated = self.numerals
        found = readings(text.removesuffix(self.written).rstrip())
        if not found or (stated and mark not in found):
            hint = f" with the decimal mark {mark!r}" if found else ""
            raise ValueError(f"{quoted(text)} is not a number{hint}")
        if len(set(found.values())) > 1 and mark not in text and not stated:
            raise ValueError(
                f"{quoted(text)} is {found['.']:g} with --decimal-mark point, and "
                f"{found[',']:g} with --decimal-mark comma"
            )
        value = found[mark] if mark in found else found.popitem()[1]
        if math.isinf(value):
            raise ValueError(f"{quoted(text)} is too large")
        if self.written == "year" and not YEARS[0] <= value <= YEARS[1]:
            raise ValueError(f"{quoted(text)} is not a decimal year, such as 2024.5")
        return value

    def _angle(self, text: str) -> float:
        value, hemisphere = read_angle(text, self.wanted, self.written)
        if hemisphere not in _HEMISPHERES[self.name]:
            raise ValueError(
                f"{quoted(text)} has the hemisphere {hemisphere} (latitude and longitude swapped?)"
            )
        return value


EPOCH = Field("epoch", "year", "year")


def fields_of(system: CoordinateSystem, angles_in: str | None) -> list[Field]:
    """A system's three coordinates. Text like 46°57' names its own unit, so "dms" is degrees."""
    written = "deg" if angles_in == "dms" else angles_in
    return [
        Field(port.name, "m" if port.unit == "m" else written or port.unit, port.unit)
        for port in system._ports(None)
    ]
