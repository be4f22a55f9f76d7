"""The zone of each row: read for SOURCE UTM, and checked for a SOURCE that is one zone."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ..._operations.projections.utm import BANDS
from ..messages import quoted
from .words import hemisphere_of, plain

_ZONE = re.compile(
    r"(?i)(?:.*UTM\W*)?(?:(?:zon[ae]|fuso|huso|fuseau|z)\W*)?"
    r"(?:(?:EPSG:)?32([67])(?=[0-9]{2})|(-)|\+)?([0-9]{1,2})?(?:[.,]0+)?[ ,/-]*([^\W\d_][^\d]*)?"
)
BAND_S = (3_540_000, 4_434_000)  # the northings of 32° to 40° N, across a zone


class Zone(NamedTuple):
    number: int | None
    letter: str  # a band; "north" or "south"; or nothing. N is both, and S may be either.


def parse_zone(text: str) -> Zone | None:
    """33T, 33 north, -33, 32633, UTM zone 33N, or a hemisphere alone."""
    match = _ZONE.fullmatch(plain(text[:60]).strip())
    if not match or not text or (match[3] and not 1 <= int(match[3]) <= 60):
        return None
    letter = (match[4] or "").strip().upper()
    if len(letter) > 1:
        letter = {"N": "north", "S": "south"}.get(hemisphere_of(letter), "?")
    if match[1] or match[2]:
        if match[2] and letter not in ("", "S", "south"):
            return None
        letter = "north" if match[1] == "6" else "south"
    if letter not in ("", "north", "south", *BANDS):
        return None
    return Zone(int(match[3]) if match[3] else None, letter)


def settle_s(zones: Iterable[tuple[Zone, float]]) -> str:
    """What S is, "band" or "south", if the other letters or the northings show it."""
    rows = list(zones)
    letters = {zone.letter for zone, _ in rows}
    northings = [northing for zone, northing in rows if zone.letter == "S"]
    outside = [northing < BAND_S[0] or northing > BAND_S[1] for northing in northings]
    if letters & set(BANDS) - {"N", "S"}:
        return "" if any(outside) else "band"
    return "south" if any(outside) or "N" in letters else ""


class ZoneReader(NamedTuple):
    side: str = ""  # N or S, for a number alone
    letter_s: str = ""  # "band" or "south"

    def read(self, text: str) -> int:
        """From 1 to 60, negative in the south."""
        zone = parse_zone(text)
        if not zone or not zone.number:
            cause = f"{quoted(text)} is no zone, such as 33N or 33T" if text else "it is empty"
            raise ValueError(f"zone: {cause}")
        if not (side := self.side_of(zone)):
            raise ValueError(
                f"zone: {quoted(text)} may be south, or the band from 32° to 40° N: write south or "
                "north, or add :S=south or :S=band to the easting in --columns"
                if zone.letter
                else f"zone: {quoted(text)} has no hemisphere"
            )
        return zone.number if side == "N" else -zone.number

    def agrees(self, text: str, own: tuple[int, str]) -> bool:
        """Whether a zone could be the one with this number and hemisphere."""
        zone = parse_zone(text)
        if not zone or zone.number not in (None, own[0]):
            return False
        return not own[1] or self.side_of(zone) in ("", own[1])

    def side_of(self, zone: Zone) -> str:
        if zone.letter == "S":
            return {"band": "N", "south": "S", "": ""}[self.letter_s]
        if zone.letter in ("north", "south", ""):
            return zone.letter[:1].upper() or self.side
        return "N" if zone.letter >= "N" else "S"


def named_zone(*names: str) -> tuple[int, str] | None:
    """The number, and for UTM the hemisphere, of a system that is one zone."""
    for name in names:
        if match := re.search(r"(?i)UTM zone ([0-9]+)([NS])\b", name):
            return int(match[1]), match[2].upper()
        if match := re.search(r"proj=utm\b.*\bzone=([0-9]+)|zone=([0-9]+)\b.*proj=utm\b", name):
            return int(match[1] or match[2]), "S" if re.search(r"\bsouth\b", name) else "N"
        if match := re.search(r"(?:MGA|Kruger|Krüger|MTM) zone ([0-9]+)", name):
            return int(match[1]), "S" if match[0].startswith("MGA") else ""
    return None
