"""The letters of MGRS's 100 km squares, in the lettering of WGS 84 (NGA.STND.0037).

A letter is its place in the alphabet. `column` and `row` are the easting and the northing of a
square's south-west corner, in units of 100 km.
"""

from functools import cache
from string import ascii_uppercase

import numpy as np

from ..._core.types import Array
from .utm import BAND_BORDERS, BANDS, NORTH_LIMIT, SOUTH_LIMIT, conversions

SIDE = 100_000


class _Alphabet:
    """Some of the letters, in order."""

    def __init__(self, letters: str) -> None:
        self.letter = np.array([ascii_uppercase.index(letter) for letter in letters])
        self.place = np.array([letters.find(letter) for letter in ascii_uppercase])  # or -1


_BANDS = _Alphabet(BANDS)
_SQUARES = _Alphabet("ABCDEFGHJKLMNPQRSTUVWXYZ")
_CAPS = _Alphabet("ABYZ")  # the west and the east half of each
_A, _Y = map(ascii_uppercase.index, "AY")  # the west halves, in the south and in the north
_CAP_COLUMNS = _Alphabet("ABCFGHJKLPQRSTUXYZ")  # eastwards from the pole, round to its west
_POLE = 20  # its column and its row
_FIRST_BAND_NORTH = BANDS.index("N")
_COLUMNS, _ROWS = 8, 20  # how many letters a zone uses for each
_SOUTHERN_EQUATOR = 100  # its row, with the false northing


def zone_letters(lat: Array, zone: Array, column: Array, row: Array) -> tuple[Array, ...]:
    """Of the band, the column and the row."""
    return (
        _BANDS.letter[np.searchsorted(BAND_BORDERS, lat, "right")],
        _SQUARES.letter[_first_column_letter(zone) + column - 1],
        _SQUARES.letter[(_first_row_letter(zone) + row) % _ROWS],
    )


def zone_square(zone: Array, letters: Array) -> tuple[Array, ...]:
    """Whether the square is in the south, its column and row, and whether each letter fits."""
    band = _BANDS.place[letters[0]]
    column = _SQUARES.place[letters[1]] - _first_column_letter(zone) + 1
    place = _SQUARES.place[letters[2]]
    lowest, highest = _rows_of_bands()[:, band, np.clip(column - 1, 0, _COLUMNS - 1)]
    row = lowest + (place - _first_row_letter(zone) - lowest) % _ROWS
    south = band < _FIRST_BAND_NORTH
    fits = (
        band >= 0,
        (column >= 1) & (column <= _COLUMNS),
        (place >= 0) & (place < _ROWS) & (row <= highest),
    )
    return south, column, np.where(south, row + _SOUTHERN_EQUATOR, row), np.array(fits)


def _first_column_letter(zone: Array) -> Array:
    """Three zones in a row share the letters out among them."""
    place: Array = (zone - 1) % 3 * _COLUMNS
    return place


def _first_row_letter(zone: Array) -> Array:
    """An even zone starts five letters later."""
    place: Array = (zone - 1) % 2 * 5
    return place


def cap_letters(south: Array, column: Array, row: Array) -> tuple[Array, ...]:
    west_half = np.where(south, _CAPS.place[_A], _CAPS.place[_Y])
    return (
        _CAPS.letter[np.where(column >= _POLE, west_half + 1, west_half)],
        _CAP_COLUMNS.letter[(column - _POLE) % len(_CAP_COLUMNS.letter)],
        _SQUARES.letter[row - _POLE + _cap_reach(south)],
    )


def cap_square(letters: Array) -> tuple[Array, ...]:
    """Like `zone_square`."""
    half, across = _CAPS.place[letters[0]], _CAP_COLUMNS.place[letters[1]]
    up = _SQUARES.place[letters[2]]
    south, is_west = half < _CAPS.place[_Y], half % 2 == 0
    east = np.where(is_west, across - len(_CAP_COLUMNS.letter), across)
    reach = _cap_reach(south)
    fits = (
        half >= 0,
        (across >= 0) & (-reach <= east) & (east < reach),
        (up >= 0) & (up < 2 * reach),
    )
    return south, _POLE + east, _POLE + up - reach, np.array(fits)


def _cap_reach(south: Array) -> Array:
    """How many squares lie on each side of the pole."""
    return np.where(south, 12, 7)


@cache
def _rows_of_bands() -> Array:
    """The lowest and the highest row that touch each band in each column, from the equator.

    Row letters repeat every 2,000 km, so only the band tells which row is meant.
    """
    rows = np.arange(-90, 97)
    eastings, northings = np.meshgrid(np.arange(1.0, 10) * SIDE, rows * float(SIDE), indexing="ij")
    lat, lon = np.empty((2, *eastings.shape))
    operands = eastings, northings, np.array(31.0), lat, lon
    conversions.get("from", "deg").run_range(operands, 0, lat.size, False)
    # A square's extreme latitudes are at its corners. UTM may overlap the caps a little.
    corners = np.array([lat[:-1, :-1], lat[:-1, 1:], lat[1:, :-1], lat[1:, 1:]])
    borders = np.array([SOUTH_LIMIT - 0.5, *BAND_BORDERS, NORTH_LIMIT + 0.5])[:, None, None]
    below = (corners.max(0) <= borders[:-1]).sum(-1)
    up_to_top = (corners.min(0) < borders[1:]).sum(-1)
    return np.array([rows[0] + below, rows[0] + up_to_top - 1])
