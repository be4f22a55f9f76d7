"""Cuts blocks of text into records: lines, or runs of lines joined by a quoted line break."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import polars as pl

from ..columns.values import is_value
from .decoding import LONGEST_LINE
from .fields import closing_pattern, is_comment, open_pattern, split

_MOST_LINES = 100  # in one record


class Records(NamedTuple):
    frame: pl.DataFrame  # `text`, and `place`: the number of each record's first line
    signs: str  # which of quote, #, tab and ° occur: most blocks then need no search by line


def records(blocks: Iterable[str], separator: str, place: int) -> Iterator[Records]:
    held = ""  # a record that may go on in the next block
    for block in chain(filter(None, blocks), [""]):
        final, block, held = not block, held + block, ""
        if not block:
            return
        lines = pl.Series([block[:-1]]).str.split("\n").explode()
        places = pl.int_range(place, place + len(lines), eager=True)
        place += len(lines)
        if '"' in block and lines.str.contains(open_pattern(separator)).any():
            texts, starts, rest = _join(lines.to_list(), separator, final)
            lines, places = pl.Series(texts, dtype=pl.String), places.gather(starts)
            held, place = "".join(f"{line}\n" for line in rest), place - len(rest)
        if "\r" in block:
            lines = lines.str.strip_suffix("\r")
        if len(lines):
            signs = "".join(sign for sign in '"#\t°' if sign in block)
            yield Records(pl.DataFrame({"text": lines, "place": places}), signs)


def _join(lines: list[str], separator: str, final: bool) -> tuple[list[str], list[int], list[str]]:
    """The records, the index of each one's first line, and the lines left undecided."""
    opens = re.compile(open_pattern(separator))
    texts, starts, i = [], [], 0
    while i < len(lines):
        count: int | None = 1
        if '"' in lines[i] and opens.match(lines[i]) and not is_comment(lines[i]):
            count = _record_length(lines[i : i + _MOST_LINES], separator)
        if count is None and not final:
            break
        texts.append("\n".join(lines[i : i + (count or 1)]))
        starts.append(i)
        i += count or 1
    return texts, starts, lines[i:]


def _record_length(lines: list[str], separator: str) -> int | None:
    """How many lines the quote on the first one spans: 1 if it is stray, None if more may come."""
    opens, closes = re.compile(open_pattern(separator)), re.compile(closing_pattern(separator))
    rows = size = 0
    for count, line in enumerate(lines, 1):
        # A stray quote must not swallow the points that follow it.
        rows += sum(map(is_value, split(line.replace('"', "").rstrip("\r"), separator))) >= 2
        size += len(line)
        if rows > 1 or size > LONGEST_LINE or count == _MOST_LINES:
            return 1
        if count > 1 and not opens.match('"' + line):
            return count if closes.match(line) else 1
    return None
