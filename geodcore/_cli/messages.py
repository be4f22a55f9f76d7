"""What the command says on standard error, and its exit statuses."""

import re
import sys

FAILED, WRONG_CALL = 1, 2
SHOWN = 5  # rows named in a report
_LONG_QUOTE = re.compile(r"""(?<![\w'"])(['"])((?:(?!\1)[^\\\n]|\\.){70,}+)\1(?!\w)""")


class Refusal(Exception):
    """The call or its input cannot be used as it is. The message says what would settle it."""


def say(text: str) -> None:
    """One line, or several if all but the first are indented."""
    if sys.stderr:
        text = "\n  ".join(map(printable, _LONG_QUOTE.sub(_cut, text).split("\n  ")))
        # On a terminal, wipe the progress bar first.
        wipe = "\r\x1b[K" if sys.stderr.isatty() and sys.platform != "win32" else ""
        print(f"{wipe}geodcore: {text}", file=sys.stderr)


def printable(text: str) -> str:
    """With escapes for control characters, which a file's name could use to drive a terminal."""
    return "".join(c if c.isprintable() or c in "\xa0\u202f" else repr(c)[1:-1] for c in text)


def _cut(match: re.Match[str]) -> str:
    # The library's errors quote a cell whole.
    return f"{match[1]}{match[2][:30]}...{match[2][-20:]}{match[1]}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(texts: list[str], most: int) -> str:
    return ", ".join(map(quoted, texts[:most])) + ", ..." * (len(texts) > most)


class Report:
    """Counts the rows that share a fate, and keeps the place and cause of the first few."""

    def __init__(self, fate: str, noun: str = "row") -> None:
        self.fate, self.noun, self.count = fate, noun, 0
        self.examples: list[str] = []

    @property
    def room(self) -> int:
        return SHOWN - len(self.examples)

    def add(self, count: int, examples: list[str]) -> None:
        self.count += count
        self.examples += examples[: self.room]

    def tell(self) -> None:
        if self.count:
            more = ["..."] if self.count > len(self.examples) > 0 else []
            heading = f"{counted(self.count, self.noun)} {self.fate}"
            say("\n  ".join([heading, *self.examples, *more]))
