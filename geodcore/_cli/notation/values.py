"""Reads one cell as people write it."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from ... import angles
from ..._core.dates import FIRST_EPOCH, LAST_EPOCH, decimal_years
from ..._core.steps import Port
from ..._core.types import Values
from ..._core.units import FOOT
from ..._operations.angles.notation import read_angle
from ..messages import quoted
from .headings import read_heading
from .labels import as_heading, split_label, upwards
from .units import ANGLE_UNITS, METRES, PACKED
from .words import HEMISPHERES, MEANINGS, UNIT_WORDS, split_hemisphere

YEARS = (FIRST_EPOCH, LAST_EPOCH)  # anything else is more likely a date or a day number
LARGEST = 1e300  # of the numbers that are read
GROUP_MARKS = "['’´`\u00a0\u2009\u202f ]"
DATE = re.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}")
SIDES = {"lat": "NS", "lon": "EW"}  # the positive one first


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
# Names like N12 and 12E, and dates, could be read as angles.
_NO_ANGLE = re.compile(r"[A-Za-z]? ?[0-9]+ ?[A-Za-z]?|[-0-9]+")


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
    """Whether the text could be a coordinate."""
    if _is_bare_value(text):
        return True
    number, label = split_label(text)
    # Without decimals, it is more likely a heading such as "Lat 1983".
    is_precise = label and re.search("[.,°]", number) and _is_bare_value(number)
    return bool(is_precise and as_heading(label).meaning)


def _is_bare_value(text: str) -> bool:
    if readings(text) or re.fullmatch(r"[0-9]{4,7}(?:[.,][0-9]+)? ?[NSEWO]", text):
        return True
    if len(text) > 80 or _NO_ANGLE.fullmatch(text) or not re.search("[0-9]", text):
        return False
    if (body := split_hemisphere(text)[0]).isdigit():
        return False
    try:
        read_angle(body, "deg", "deg")
    except ValueError:
        return False
    return True


class Field(NamedTuple):
    """One input of a conversion, and how it is written."""

    name: str  # lat, easting, h, epoch, ...
    written: str  # a unit of angle, one of PACKED, a unit of length, or "year"
    wanted: str  # the unit that the conversion takes
    metres: float = 1.0  # in that unit, if it is a length
    numerals: Numerals = Numerals()
    stated: bool = False  # the user has named the unit
    factor: float = 1.0  # by which a bare number is multiplied first
    digits: int = 0  # that a bare angle must have before its mark, where they showed its notation
    letter_o: str = ""  # E or W
    labelled: bool = False  # unknown words beside a number are passed over

    @property
    def is_angle(self) -> bool:
        return self.name in SIDES

    @property
    def units(self) -> Collection[str]:
        """Those in which it may be written."""
        return ANGLE_UNITS if self.is_angle else METRES

    @property
    def bare(self) -> str | None:
        """What a plain number is to `read_angle`, which is wary where nobody has said."""
        return None if self.written == "deg" and not self.stated else self.written

    def read(self, text: str) -> float:
        """The value in the wanted unit. ValueError says why there is none."""
        try:
            return self.with_side(text)[0]
        except ValueError as error:
            raise ValueError(f"{self.name}: {error}") from None

    def with_side(self, text: str) -> tuple[float, str]:
        """The value, and the hemisphere if the text has one."""
        if not text:
            raise ValueError("it is empty")
        try:
            return self._unlabelled(text)
        except ValueError:
            number, label = split_label(text)
            if number == text or not self.understands(label):
                raise
        heading = read_heading(f"{self.name} {upwards(label)}")
        if upwards(label) != label:
            number = f"-{number}"
        field = self.in_unit(heading.unit) if heading.unit else self
        return field._unlabelled(f"{number} {heading.counts}".strip())

    def understands(self, label: str) -> bool:
        """Whether the words beside a number name this coordinate, its unit or its hemisphere."""
        heading = read_heading(f"{self.name} {upwards(label)}")
        if self.wanted == "year" or heading.power or heading.signed or heading.counts == "down":
            return False
        if heading.unit not in ("", *(("deg", "gon", "rad") if self.is_angle else METRES)):
            return False
        if heading.part and not heading.counts:
            return False
        if self.labelled:
            return all(w.isalpha() and w not in MEANINGS | HEMISPHERES for w in heading.others)
        named = any(word in MEANINGS for word in heading.words[1:])
        return not heading.others and bool(not label or named or heading.unit or heading.surface)

    def _unlabelled(self, text: str) -> tuple[float, str]:
        if self.is_angle:
            return self._angle(text)
        if self.wanted == "year" and DATE.match(text):
            return self.number(repr(_year_of(text))), ""
        number, word = re.findall(r"(?s)^(.*?) ?([A-Za-z]{0,12})$", text)[0]
        unit = UNIT_WORDS.get(word.lower())
        if unit in METRES and self.wanted != "year":
            return self.in_unit(unit).convert(self.number(number)), ""
        return self.convert(self.number(text)), ""

    def in_unit(self, unit: str) -> "Field":
        """Plain feet are the system's own, if it has any."""
        own = unit == "ft" and abs(self.metres - FOOT) < 1e-4
        return self._replace(written=self.wanted if own else unit.replace("dms", "deg"))

    def convert(self, numbers: Values) -> Values:
        """Bare numbers in the wanted unit."""
        if self.factor != 1:
            numbers = numbers * self.factor
        if self.written == self.wanted:
            return numbers
        if self.is_angle:
            return angles.convert(numbers, self.written, self.wanted)
        return numbers * (METRES[self.written] / self.metres)

    def side(self, letter: str) -> str:
        """A hemisphere's letter, with O settled."""
        if letter == "O" and self.name == "lon" and not self.letter_o:
            raise ValueError(
                "O is east in German, and west in French and Spanish: write E or W, "
                "or add :O=E or :O=W to the longitude in --columns"
            )
        if letter == "O":
            return self.letter_o or "E"
        return letter

    def number(self, text: str) -> float:
        mark, stated = self.numerals
        found = readings(text)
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

    def _angle(self, text: str) -> tuple[float, str]:
        body, letter = split_hemisphere(text)
        if letter and letter.replace("O", "E") not in SIDES[self.name]:
            raise ValueError(
                f"{quoted(text)} has the hemisphere {letter} (latitude and longitude swapped?)"
            )
        if self.digits and re.fullmatch(f"[-+]?[0-9]{{1,{self.digits - 1}}}([.,][0-9]*)?", body):
            raise ValueError(
                f"{quoted(text)} is shorter than the others, which are read as {self.written}: "
                f"if it is that too, give --angles-in {self.written}"
            )
        bare = self.bare
        if self.factor != 1:
            text = f"{self.number(body) * self.factor:.15f} {self.side(letter)}"
            bare = self.written
        elif letter and text.replace(body, "").strip().upper() != self.side(letter):
            text = f"{body} {self.side(letter)}"
        if self.written in PACKED and re.search("[0-9][eE][-+]?[0-9]", text) and readings(text):
            text = f"{self.number(text):.15f}"
        return read_angle(text, self.wanted, bare, self.name)


def _year_of(text: str) -> float:
    try:
        return float(decimal_years(datetime.fromisoformat(text)))
    except ValueError:
        raise ValueError(f"{quoted(text)} is not a date, such as 2024-07-02") from None


EPOCH = Field("epoch", "year", "year")


def fields_of(ports: Sequence[Port], metres: Sequence[float], angles_in: str | None) -> list[Field]:
    """A system's three coordinates. Text like 46°57' names its own unit, so "dms" is degrees."""
    written = "deg" if angles_in == "dms" else angles_in
    return [
        Field(port.name, written, port.unit, stated=angles_in != "dms")
        if written and port.name in SIDES
        else Field(port.name, port.unit, port.unit, size)
        for port, size in zip(ports, metres, strict=True)
    ]
