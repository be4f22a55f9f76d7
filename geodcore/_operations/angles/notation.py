"""Reads and prints angles as text, one at a time or a column at a time."""

import reprlib
from functools import cache
from typing import NamedTuple

import numpy as np

from ..._core.types import Array
from ..._core.units import UNITS, ratio
from ..._native.notation import Printer, Reader

# The whole unit, how many of each field make the one before, and the three marks.
STYLES = {
    "dms": ("deg", 60, ("°", "'", '"')),
    "hms": ("hour", 60, ("h", "m", "s")),
    "gcc": ("gon", 100, ("g", "c", "cc")),
}
# Fields run together in one number: how many, and the digits between the degrees and the point.
PACKINGS = {"packed": (3, 0), "nmea": (2, 2), "ddmmss": (3, 4)}
LARGEST = 1e18  # degrees that can be printed
EMPTY = 1  # the fault of a blank text
DOUBTFUL_S = 3  # that of 33D52M10S, whose last letter may be south or seconds

_HEMISPHERES = {"": "", "lat": "NS", "lon": "EW"}
_FORM = "expected a form like 46.3836, 46°23'01.1\"N, 1h18m23.5s or 21g77c54cc"
# In the order of Fault, in src/notation/grammar.pxd.
FAULTS = (
    "",
    _FORM,
    _FORM,
    "its S may be south, or part of the marks (M, S). Put a sign or the hemisphere in front",
    "the sign contradicts the hemisphere {hemisphere}",
    "only the last number may have decimals",
    "the minutes must be less than 60",
    "the seconds must be less than 60",
    "in gons, the seconds and minutes must be less than 100",
    "degrees have at most three digits. Say whether it is DDMM.MM, DDMMSS.SS or padded degrees: "
    "the style nmea, ddmmss or deg (--angles-in on the command line)",
    "it is too large",
    "it has the hemisphere {hemisphere} (latitude and longitude swapped?)",
    "it lies beyond the pole",
    "a longitude cannot be more than a full turn. If it is DDMM.MM, give the style nmea "
    "(--angles-in on the command line)",
)
_QUOTE = reprlib.Repr()
_QUOTE.maxstring = 60


class Angles(NamedTuple):
    values: Array  # NaN where there is a fault
    hemispheres: Array  # the code of N, S, E or W, or 0
    faults: Array  # places in FAULTS; 0 where there is none


def read_angle(
    text: str, unit: str = "deg", bare: str | None = None, axis: str = ""
) -> tuple[float, str]:
    """The angle in `unit`, and its N, S, E, W or "". ValueError says why there is none.

    `bare` is what a plain number is: a unit or one of PACKINGS. With None or "dms" it is degrees,
    unless it has too many digits for that. `axis` is "lat" or "lon", if that is known.
    """
    value, letter, fault = _reader(unit, bare, axis).read(str(text))
    hemisphere = chr(letter) if letter else ""
    if fault:
        cause = FAULTS[fault].format(hemisphere=hemisphere)
        raise ValueError(f"cannot read the angle {_QUOTE.repr(str(text))}: {cause}")
    return value, hemisphere


def read_angles(
    joined: str, lengths: Array, unit: str = "deg", bare: str | None = None, axis: str = ""
) -> Angles:
    """As `read_angle`, for texts of these lengths that were joined with nothing between them."""
    size = len(lengths)
    angles = Angles(np.empty(size), np.empty(size, np.uint8), np.empty(size, np.uint8))
    _reader(unit, bare, axis).read_all(joined, np.ascontiguousarray(lengths, np.int64), *angles)
    return angles


def write_angles(degrees: Array, style: str, decimals: int) -> str:
    """A line for each angle, which is empty for NaN. The last line has no newline."""
    return printer(style, decimals).lines(np.require(degrees, np.float64, "A"))


@cache
def printer(style: str, decimals: int) -> Printer:
    unit, base, marks = STYLES[style]
    return Printer(int(UNITS[unit].turn), base, marks, decimals, LARGEST)


@cache
def _reader(unit: str, bare: str | None, axis: str) -> Reader:
    wanted, bare = UNITS[unit], bare or "dms"
    lone = bare  # the unit of a number without marks
    if bare in STYLES:
        lone = STYLES[bare][0]
    elif bare in PACKINGS:
        lone = "deg"
    return Reader(
        lambda written: ratio(UNITS[written], wanted),
        (wanted.pole, wanted.turn),
        lone,
        PACKINGS.get(bare, (1, 0)),
        bare == "dms",
        _HEMISPHERES[axis],
    )
