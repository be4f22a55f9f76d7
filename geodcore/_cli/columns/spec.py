"""A spec is a value of --columns: for each coordinate, columns joined by +, and words after colons.

`stated.py` reads one from text.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from ..notation.units import ANGLE_UNITS, METRES

Role: TypeAlias = Literal["number", "hemisphere", "unit", "zone", "square"]
Parts: TypeAlias = Mapping[int, Sequence[int]]  # some columns for some of the axes

ORDERS = {"latlon": "yx", "lonlat": "xy", "xy": "xy", "yx": "yx"}
_WORDS = {
    "unit": (*ANGLE_UNITS, *METRES),
    "NS": ("n", "s"),
    "EW": ("e", "w"),
    "O": ("o=e", "o=w"),
    "S": ("s=south", "s=band"),
    "order": tuple(ORDERS),
    "negate": ("negate",),
    "padded": ("padded",),
    "labelled": ("labelled",),
    "only": ("only",),
}
_FACTOR = re.compile(r"x(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]{1,2})?")


def kind_of(word: str) -> str:
    """A key of _WORDS, or "factor". Nothing for a word that is not known."""
    word = word.lower()
    if _FACTOR.fullmatch(word) and float(word[1:]):
        return "factor"
    return next((kind for kind, words in _WORDS.items() if word in words), "")


class Item(NamedTuple):
    """How one coordinate is put together."""

    parts: tuple[tuple[Role, int], ...]
    words: tuple[str, ...] = ()

    @property
    def column(self) -> int:
        """That of the number, or of its degrees."""
        return self.columns("number")[0]

    @property
    def is_joined(self) -> bool:
        """Whether it is an angle with its minutes in another column."""
        return len(self.columns("number")) > 1

    @property
    def factor(self) -> float:
        return float(self.word("factor")[1:] or 1)

    def columns(self, role: Role) -> list[int]:
        return [column for own, column in self.parts if own == role]

    def word(self, kind: str) -> str:
        """The word of a kind, in lower case, or nothing."""
        return next((word.lower() for word in self.words if kind_of(word) == kind), "")

    def lacks(self, role: Role) -> bool:
        """Whether it has no such part, and may be given one."""
        return not (self.columns(role) or self.word("only"))


class Spec(tuple[Item, ...]):
    """An item for each axis. Those of a whole position have the same column."""

    @classmethod
    def of(cls, *columns: int) -> "Spec":
        return cls(Item((("number", column),)) for column in columns)

    @property
    def is_whole(self) -> bool:
        return self[0].column == self[1].column

    @property
    def columns(self) -> set[int]:
        return {column for item in self for _, column in item.parts}

    def joining(self, role: Role, parts: Parts) -> "Spec":
        return Spec(
            item._replace(parts=(*item.parts, *((role, j) for j in parts.get(axis, ()))))
            for axis, item in enumerate(self)
        )

    def saying(self, word: str, *axes: int) -> "Spec":
        """With one more word for these axes, unless they have one of its kind."""
        items = list(self)
        for axis in axes:
            if not items[axis].word(kind_of(word)):
                items[axis] = items[axis]._replace(words=(*items[axis].words, word))
        return Spec(items)

    def text(self, names: Sequence[str]) -> str:
        """Ready for a shell. A column whose name would not do goes by its number."""

        def name(j: int) -> str:
            usable = re.fullmatch(r"[^\W\d][\w.]{0,29}", names[j]) and names.count(names[j]) == 1
            return names[j] if usable else str(j + 1)

        texts = []
        for first in dict.fromkeys(item.column for item in self):
            items = [item for item in self if item.column == first]
            columns = dict.fromkeys(j for item in items for _, j in item.parts)
            words = dict.fromkeys(word for item in items for word in item.words)
            texts.append(":".join(["+".join(map(name, columns)), *words]))
        return ",".join(texts)
