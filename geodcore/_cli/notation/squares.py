"""British and Irish grid references: letters for a square of 100 km, and digits within it.

Each letter is a place in a block of five by five, lettered from the north-west without the I.
Ireland is one such block. In Britain, the first letter picks a block and the second a square in it.
"""

import re

from ..._core.checks import name_key
from ..messages import quoted

SIDE = 100_000  # metres
DIGITS = 5  # of a number within a square, if it counts metres
_LETTERS = "ABCDEFGHJKLMNOPQRSTUVWXYZ"
_SQUARES = {"British": "[HJNOST][A-HJ-Z]", "Irish": "[A-HJ-Z]"}
_REFERENCE = re.compile(r"([A-Za-z]{1,2}) *([0-9]{2,10})(?:[ ,]+([0-9]{2,5}))?")


def grid_of(system: str) -> str:
    """For the name of a system that has such squares, "British" or "Irish". Otherwise nothing."""
    match = re.search("(british|irish)nationalgrid|(irish)grid", name_key(system))
    return (match[1] or match[2]).title() if match else ""


def is_square(text: str, grid: str) -> bool:
    return bool(grid and re.fullmatch(_SQUARES[grid], text.upper()))


def corner(square: str, grid: str) -> tuple[int, int]:
    """The easting and northing of a square's south-west corner."""
    if not is_square(square, grid):
        raise ValueError(f"{quoted(square)} is no square of the {grid} grid")
    row, column = divmod(_LETTERS.index(square[-1].upper()), 5)
    east, north = column, 4 - row
    if grid == "British":  # whose origin is the corner of block S
        row, column = divmod(_LETTERS.index(square[0].upper()), 5)
        east, north = east + 5 * (column - 2), north + 5 * (3 - row)
    return east * SIDE, north * SIDE


def read_reference(text: str, grid: str) -> tuple[int, int] | None:
    """The south-west corner of what a text like TQ 300 809 names. None for any other text."""
    match = _REFERENCE.fullmatch(text)
    if not match or not is_square(match[1], grid):
        return None
    half = len(match[2]) // 2
    east, north = (match[2], match[3]) if match[3] else (match[2][:half], match[2][half:])
    if len(east) != len(north) or len(east) < 2:
        return None
    step, origin = 10 ** (DIGITS - len(east)), corner(match[1], grid)
    return origin[0] + step * int(east), origin[1] + step * int(north)


def is_reference(text: str) -> bool:
    """In either grid. A text as short as P1234 is more likely a name."""
    return len(text) > 5 and any(read_reference(text, grid) for grid in _SQUARES)
