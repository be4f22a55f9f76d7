"""MGRS references as text. Arrays of text are handled as tables of their characters' codes."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..._core.texts import cut_to_width
from ..._core.types import Array

MOST_DIGITS = 5
_FULL_LENGTH = 2 + 3 + 2 * MOST_DIGITS  # the zone, the letters, the easting and the northing
_LONGEST = 32  # characters, spaces included. A layout takes two bits for each.
_SPARE = _LONGEST  # the column that holds a "0", for the digits that a reference leaves out

# The kind of each character, as its place in _KINDS. NumPy pads text with code 0.
_KINDS = " 9A?"
_KIND_OF = np.full(256, 3, np.uint8)
_KIND_OF[list(b"\0\t\n\r \xa0")] = 0
_KIND_OF[ord("0") : ord("9") + 1] = 1
_KIND_OF[ord("A") : ord("Z") + 1] = _KIND_OF[ord("a") : ord("z") + 1] = 2
_LAYOUT = re.compile(r" *(9{0,2}) *(A) *(A) *(A) *(9{0,5}) *(9{0,5}) *")

_PLACE_VALUES = 10 ** np.arange(MOST_DIGITS - 1, -1, -1, dtype=np.int32)


class Fields(NamedTuple):
    zone: Array  # -1 if there is none, as in a polar cap
    letters: Array  # three rows of places in the alphabet
    metres: Array  # two rows: east and north of the 100 km square's corner
    digits: Array  # of each of the two; or BLANK, or MALFORMED


BLANK, MALFORMED = -1, -2


def text_type(digits: int) -> np.dtype[Any]:
    return np.dtype(f"U{5 + 2 * digits}")


def spell(zone: Array | None, letters: Any, metres: Array, digits: int) -> Array:
    rows = [] if zone is None else [zone // 10 + ord("0"), zone % 10 + ord("0")]
    rows += [letter + ord("A") for letter in letters]
    rows += [each // value % 10 + ord("0") for each in metres for value in _PLACE_VALUES[:digits]]
    codes = np.ascontiguousarray(np.array(rows, np.uint32).T)
    return codes.view((np.str_, len(rows)))[:, 0]


def split(texts: Array) -> Fields:
    """Take references apart. They come in few layouts, and each layout is read only once."""
    codes = cut_to_width("text", texts, _LONGEST + 1).view(np.uint32).reshape(len(texts), -1)
    codes = np.minimum(codes, 255).astype(np.uint8)
    layouts = _KIND_OF[codes[:, :_LONGEST]] @ 4 ** np.arange(_LONGEST, dtype=np.uint64)
    layouts, which = np.unique(layouts, return_inverse=True)
    plans = np.array([_plan(layout) for layout in layouts.tolist()], np.int8)[which]
    digits = np.where(codes[:, _SPARE] != 0, MALFORMED, plans[:, -1])
    codes[:, _SPARE] = ord("0")
    picked = np.take_along_axis(codes, plans[:, :-1], 1).T
    numbers = picked.astype(np.int32) - ord("0")
    # The last five bits of a letter's code count from 1 for A, be it a capital or a small letter.
    return Fields(
        np.where(plans[:, 1] == _SPARE, -1, 10 * numbers[0] + numbers[1]),
        np.where(digits >= 0, (picked[2:5] & 31) - 1, 0),
        _PLACE_VALUES @ numbers[5:].reshape(2, MOST_DIGITS, -1),
        digits,
    )


@lru_cache(maxsize=256)
def _plan(layout: int) -> tuple[int, ...]:
    """The columns of the zone's 2 digits, the 3 letters and the 10 digits; then Fields.digits."""
    kinds = "".join(_KINDS[layout >> 2 * i & 3] for i in range(_LONGEST))
    match = _LAYOUT.fullmatch(kinds)
    if match:
        zone, *letters, first, second = (list(range(*match.span(i))) for i in range(1, 7))
        figures = first + second
        digits = len(figures) // 2
        # A space among the digits must lie between the easting and the northing.
        gap = bool(second) and second[0] > first[-1] + 1
        if len(figures) == 2 * digits and (not gap or len(first) == digits):
            zeros = [_SPARE] * (MOST_DIGITS - digits)
            square = [_SPARE, _SPARE, *zone][-2:] + [column for (column,) in letters]
            return *square, *figures[:digits], *zeros, *figures[digits:], *zeros, digits
    return *[_SPARE] * _FULL_LENGTH, MALFORMED if layout else BLANK
