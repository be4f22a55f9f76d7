"""Cuts blocks of text into records: lines, or runs of lines joined by a quoted line break.

A quoted cell that closes as RFC 4180 asks is one cell, whatever it holds. Any other quote is
stray, and must not swallow the points that follow it.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

import polars as pl

from ..messages import Report
from .asides import Asides
from .decoding import LONGEST_LINE
from .fields import closing_pattern, open_pattern, split
from .plain import Cut, cut, lines_of
from .sampling import holds_point, used

_MOST_BROKEN_CELLS = 100  # in one record


class Records(NamedTuple):
    frame: pl.DataFrame  # `text`, and `place`: the number of each record's first line
    data: bytes  # the block, in which a search is far quicker than in each line


class PlainRecords(NamedTuple):
    cut: Cut
    place: int  # of the first


class Joiner:
    def __init__(self, separator: str, asides: Asides, width: int | None = None) -> None:
        self._separator, self._asides, self._width = separator, asides, width
        self._opens = re.compile(open_pattern(separator))
        self._closes = re.compile(closing_pattern(separator))
        self.stray = Report("with a quote that is not closed, read as an ordinary character")
        self.nested = Report("with a quoted cell whose lines look like rows, but are its text")

    def start(self, lines: list[str], most: int) -> list[str]:
        """The first records."""
        spans = islice(self._spans(lines, 1, True), most)
        return ["\n".join(lines[i:end]).removesuffix("\r") for i, end in spans]

    def records(self, blocks: Iterable[str], place: int) -> Iterator[Records | PlainRecords]:
        held = ""  # a record that may go on in the next block
        for block in chain(filter(None, blocks), [""]):
            final, block, held = not block, held + block, ""
            if not block:
                return
            data = block.encode()
            if self._width and (plain := cut(data, self._separator, self._width)):
                yield PlainRecords(plain, place)
                place += len(plain.ends)
                continue
            lines = lines_of(data)
            places = pl.int_range(place, place + len(lines), eager=True)
            done = len(lines)
            if '"' in block and lines.str.contains(self._opens.pattern).any():
                typed = block.split("\n")[:-1]
                spans = list(self._spans(typed, place, final))
                texts = ["\n".join(typed[i:end]).removesuffix("\r") for i, end in spans]
                lines, places = pl.Series(texts, dtype=pl.String), places[[i for i, _ in spans]]
                done = spans[-1][1] if spans else 0
                held = "".join(f"{line}\n" for line in typed[done:])
            place += done
            if done:
                yield Records(pl.DataFrame({"text": lines, "place": places}), data)

    def _spans(self, lines: list[str], place: int, final: bool) -> Iterator[tuple[int, int]]:
        """Where each record starts and ends, as far as that is decided."""
        i = 0
        while i < len(lines):
            line, end = lines[i], i + 1
            if '"' in line and self._opens.match(line) and self._may_open(line):
                closed = self._end(lines, i)
                if closed is None and not final:
                    return
                end = self._judged(lines[i:closed] if closed else [], place + i) + i
            yield i, end
            i = end

    def _may_open(self, line: str) -> bool:
        return not self._asides.is_comment(line) or holds_point(split(line, self._separator))

    def _end(self, lines: list[str], start: int) -> int | None:
        """Where the record with an open quote ends: 0 if it is stray, None if more may come."""
        size, broken = len(lines[start]), 0
        for i in range(start + 1, len(lines)):
            line = lines[i]
            size += len(line) + 1
            if size > LONGEST_LINE or broken > _MOST_BROKEN_CELLS:
                return 0
            if '"' in line.replace('""', ""):
                if not self._closes.match(line):
                    return 0
                if not self._opens.match('"' + line):
                    return i + 1
                broken += 1
        return None

    def _judged(self, lines: list[str], place: int) -> int:
        """How many lines make the record. RFC 4180 also asks that it is as wide as the others."""
        if lines and self._width is None:
            return len(lines)
        width, separator = self._width or 0, self._separator
        apart = (split(line.replace('"', "").rstrip("\r"), separator) for line in lines)
        points = sum(len(cells) > width / 2 and holds_point(cells) for cells in apart)
        cells = split("\n".join(lines).removesuffix("\r"), separator)
        if not lines or (points > 1 and not used(cells) <= width <= len(cells)):
            self.stray.add(1, [f"line {place}"])
            return 1
        if points > 1:
            self.nested.add(1, [f"lines {place} to {place + len(lines) - 1}"])
        return len(lines)
