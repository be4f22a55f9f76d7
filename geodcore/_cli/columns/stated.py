"""Reads --columns: for each coordinate, columns joined by +, and words after colons."""

import re
from typing import NamedTuple

from .units import ANGLE_UNITS, METRES

ORDERS = {"latlon": "yx", "lonlat": "xy", "xy": "xy", "yx": "yx"}
_WORDS = {
    "unit": (*ANGLE_UNITS, *METRES),
    "side": ("n", "s", "e", "w"),
    "negate": ("negate",),
    "o": ("o=e", "o=w"),
    "s": ("s=south", "s=band"),
    "order": tuple(ORDERS),
    "only": ("only",),
}
_FACTOR = re.compile(r"x(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]{1,2})?")
WORDS_HELP = (
    "a unit (gon, nmea, ft, ...), a factor (x1e-7), N, S, E, W, negate, O=E, O=W, S=south, "
    "S=band, latlon, lonlat, xy, yx and only"
)


class Statement(NamedTuple):
    """What is known of one coordinate, or of a whole position."""

    columns: tuple[int, ...]
    words: tuple[str, ...] = ()

    def word(self, kind: str) -> str:
        """The word of a kind, in lower case, or nothing."""
        return next((word.lower() for word in self.words if kind_of(word) == kind), "")

    def plus(self, *columns: int) -> "Statement":
        return self._replace(columns=(*self.columns, *columns))

    def saying(self, *words: str) -> "Statement":
        return self._replace(words=(*self.words, *words))


def kind_of(word: str) -> str:
    word = word.lower()
    if _FACTOR.fullmatch(word) and float(word[1:]):
        return "factor"
    return next((kind for kind, words in _WORDS.items() if word in words), "")


def split_item(item: str) -> tuple[str, list[str]]:
    """The columns of an item, and its words. A name may have colons of its own."""
    pieces = item.split(":")
    count = 1 + max(j for j, piece in enumerate(pieces) if not (j and kind_of(piece.strip())))
    return ":".join(pieces[:count]), [word.strip() for word in pieces[count:]]


def stated_names(text: str) -> set[str]:
    """All that could be a column's name in --columns, in lower case."""
    items = text.split(",")
    heads = [split_item(item)[0] for item in items]
    names = [*items, *heads, *(name for head in heads for name in head.split("+"))]
    return {name for text in names if (name := text.strip().casefold()) and not name.isdigit()}
