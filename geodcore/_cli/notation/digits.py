"""What the digits of bare angles show of their notation."""

import re
from collections.abc import Sequence

from .words import split_hemisphere

WIDTHS = {"nmea": (4, 5), "ddmmss": (6, 7)}  # whole digits of a latitude and of a longitude
_BARE = re.compile(r"[-+]?([0-9]+)(?:[.,][0-9]*)?")
_NO_DATA = re.compile("9{3,}")


def shown_notation(lats: Sequence[str], lons: Sequence[str], lettered: bool = False) -> str:
    """One of "nmea" and "ddmmss"; "?" for other numbers too long for degrees; or nothing.

    Hemispheres or leading zeros mark the two notations. `lettered` says that other columns have
    the hemispheres.
    """
    wholes: list[list[str]] = [[], []]
    for digits, texts in zip(wholes, (lats, lons), strict=True):
        for body, letter in map(split_hemisphere, texts):
            if (match := _BARE.fullmatch(body)) and not _NO_DATA.fullmatch(match[1]):
                digits.append(match[1])
                lettered |= bool(letter) or (len(match[1]) > 3 and match[1][0] == "0")
    long = [sum(len(whole) > 3 for whole in digits) for digits in wholes]
    if 2 * long[0] <= len(lats) and 2 * long[1] <= len(lons):
        return ""
    for notation, widths in WIDTHS.items():
        pairs = [(w, width) for digits, width in zip(wholes, widths, strict=True) for w in digits]
        full = any(len(whole) == width for whole, width in pairs)
        if lettered and full and sum(_suits(*pair) for pair in pairs) >= 0.75 * len(pairs):
            return notation
    return "?"


def is_padded(texts: Sequence[str], width: int) -> bool:
    """Whether angles keep their leading zeros, which a spreadsheet would have dropped."""
    full = [text for text in texts if re.match(f"[^0-9]*[0-9]{{{width}}}", text)]
    is_text = any(text[0] == "0" or split_hemisphere(text)[1] for text in full)
    return is_text and 2 * len(full) > len(texts)


def _suits(whole: str, width: int) -> bool:
    """Whether digits fit a notation. They have all their leading zeros, or have lost them all."""
    padded = whole[0] == "0" and len(whole) > 1
    has_width = len(whole) == width if padded else len(whole) <= width
    degree_digits = 3 if width % 2 else 2  # pairs of digits follow them
    tens = whole.zfill(width)[degree_digits::2]  # of the minutes, and of any seconds
    return has_width and max(tens) < "6"


def looks_packed(texts: Sequence[str]) -> bool:
    """Whether the numbers are all sound as D.MMSS, and too varied for that to be chance."""
    found = [re.search(r"([0-9]+[.,]([0-9]{2}))([0-9]{2})", text) for text in texts]
    varied = {match[1] for match in found if match and match[3] != "00"}
    return len(varied) >= 20 and all(max(match[2], match[3]) < "60" for match in found if match)
