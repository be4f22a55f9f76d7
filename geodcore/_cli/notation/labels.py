"""A number with a label or half a pair of brackets: Lat: 47.18, 416.4 m a.s.l., (48.85"""

import re
from functools import lru_cache

from .headings import Heading, read_heading

_NUMBER = r"""[-+−]?[0-9](?:[0-9.,°'" ]*[0-9])?(?:[eE][-+]?[0-9]+)?[°'"]?"""
_WORDS = r"[\w .,:=/()\[\]°]*"
_LABELLED = re.compile(rf"((?:(?![0-9])[\w :=/()\[\]])*)({_NUMBER})({_WORDS})")
_LONGEST = 80
OPENS, CLOSES = r"[(\[] *[-+]?[0-9][^()\[\]\t]*", r"[-+]?[0-9][^()\[\]\t]*[)\]]"


@lru_cache(maxsize=4096)
def split_label(text: str) -> tuple[str, str]:
    """The number, and the words around it. Any other text comes back whole, with no words."""
    match = len(text) <= _LONGEST and _LABELLED.fullmatch(text)
    # To an accountant, (12.5) is negative.
    if not match or (match[1].endswith("(") and match[3].startswith(")")):
        return text, ""
    around = f"{match[1]} {match[3]}"
    if not around.strip(" ,:="):
        return text, ""
    return match[2], re.sub(r"[ ,:=()\[\]]+", " ", around).strip()


def upwards(label: str) -> str:
    """With "above" for "below". ExifTool writes -3.5 as "3.5 m Below Sea Level"."""
    return re.sub(r"(?i)\bbelow(?= (?:mean )?sea)", "above", label)


@lru_cache(maxsize=4096)
def as_heading(label: str) -> Heading:
    """What a label would say as a heading, if it names a coordinate or what a height is above."""
    heading = read_heading(label)
    if heading.meaning not in ("", "name") and not heading.others and len(label) > 1:
        return heading
    height = read_heading(f"h {upwards(label)}")
    return height if height.surface and not height.others else Heading()
