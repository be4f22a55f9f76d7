"""Which cells of a line could be coordinates."""

from collections import Counter
from functools import lru_cache

from ..notation.labels import as_heading, split_label
from ..notation.positions import count_values


@lru_cache(maxsize=4096)
def _worth(cell: str) -> int:
    return 0 if not cell or len(cell) > 200 else count_values(cell)


def value_columns(cells: list[str]) -> set[int]:
    return {j for j, cell in enumerate(cells) if _worth(cell)}


def holds_point(cells: list[str]) -> bool:
    """Whether there are two values, in two cells or in one."""
    return sum(map(_worth, cells)) >= 2


def unlabelled(cells: list[str]) -> list[str]:
    """The values that do not say which coordinate they are."""
    return [cell for cell in cells if _worth(cell) and not as_heading(split_label(cell)[1]).meaning]


def numeric_columns(rows: list[list[str]]) -> set[int]:
    """The columns that hold a value in more than half the rows."""
    counts = Counter(j for cells in rows for j in value_columns(cells))
    return {j for j, count in counts.items() if 2 * count > len(rows)}


def used(cells: list[str]) -> int:
    """How many cells there are, but for empty ones at the end."""
    return max((j + 1 for j, cell in enumerate(cells) if cell), default=0)
