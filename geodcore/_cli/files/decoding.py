"""Turns bytes in any of the usual encodings into blocks of whole lines."""

import codecs
import re
from collections.abc import Iterator
from typing import NoReturn

import numpy as np

from ..messages import Refusal, say
from .packing import Readable

LONGEST_LINE = 1_000_000  # characters
_BLOCK = 2_000_000  # bytes
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


class Decoder:
    def __init__(self, stream: Readable, label: str, encoding: str | None) -> None:
        self.stream, self.label, self.lines = stream, label, 0
        self._start = stream.read(4096)
        found = _marked_encoding(self._start)
        self._use(encoding or found or "utf-8")
        self._settled = bool(encoding or found)  # until a byte beyond ASCII shows
        self.is_plain = not found and self.encoding == "utf-8"
        text = self._start.decode(self.encoding, "replace")
        if len(re.findall("[\x01-\x08\x0e-\x19\x1c-\x1f]", text)) > 2 + len(text) / 50:
            raise Refusal(f"{label} is a binary file, and none of the kinds that can be read")

    def blocks(self) -> Iterator[str]:
        """Text in which every line ends in LF or CRLF."""
        data, rest = self._start + self.stream.read(_BLOCK - len(self._start)), ""
        while data:
            following = self.stream.read(_BLOCK)
            text = rest + self._decode(data, rest, final=not following)
            if not self.lines:
                text = text.lstrip("\ufeff")
            self._check(text)
            if following:  # a CR at the very end may be half of a CRLF
                end = max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1
                text, rest = text[:end], text[end:]
            elif (text := text.rstrip("\x1a")) and not text.endswith(("\r", "\n")):
                text += "\n"
            if text := _without_lone_cr(text):
                self.lines += occurrences(text.encode(), "\n")
                yield text
            data = following

    def _check(self, text: str) -> None:
        if "\0" in text:
            self._refuse(text[: text.index("\0")], "has a NUL byte, like a binary file")
        start = 0
        while len(text) - start > LONGEST_LINE:
            end = max(text.rfind(sign, start, start + LONGEST_LINE + 1) for sign in "\r\n")
            if end < 0:
                self._refuse(text[:start], f"is over the limit of {LONGEST_LINE:,} characters")
            start = end + 1

    def _use(self, encoding: str) -> None:
        try:
            "".encode(encoding)  # also refuses codecs that are not for text
            self.encoding = codecs.lookup(encoding).name
        except LookupError:
            raise Refusal(f"--encoding {encoding!r} is not known: try utf-8 or cp1252") from None
        self._decoder = codecs.getincrementaldecoder(encoding)()

    def _decode(self, data: bytes, before: str, final: bool) -> str:
        try:
            text = self._decoder.decode(data, final)
        except UnicodeDecodeError as error:
            data = error.object
            if self._settled or _mostly_utf8(data):
                self._refuse(
                    before + data[: error.start].decode(self.encoding, "replace"),
                    f"is not valid {self.encoding} (byte {data[error.start]:#04x}): repair it, or "
                    "name the file's --encoding",
                )
            self._use("cp1252")
            self._settled, self.is_plain = True, False
            text = self._decode(data, before, final)
            say(f"{self.label} is not UTF-8, so it is read as Windows-1252 (see --encoding)")
        except UnicodeError as error:
            self._refuse(before, f"is not valid {self.encoding}: {error}")
        self._settled |= not text.isascii()
        return text

    def _refuse(self, before: str, problem: str) -> NoReturn:
        line = self.lines + _without_lone_cr(before).count("\n") + 1
        raise Refusal(f"line {line} of {self.label} {problem}")


def occurrences(data: bytes, sign: str) -> int:
    """As `bytes.count`, which takes four times the instructions and holds the GIL."""
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord(sign)))


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    # UTF-16 without a mark: digits and Latin letters have a zero in every other byte.
    for zeros, others, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if start[zeros::2].count(0) > len(start) / 4 + 10 * start[others::2].count(0):
            return encoding
    return None


def _mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return 2 * text.count("\ufffd") <= beyond_ascii


def _without_lone_cr(text: str) -> str:
    return re.sub("\r(?!\n)", "\n", text) if "\r" in text else text
