"""What the command says on standard error, and its exit statuses."""

import errno
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

FAILED, WRONG_CALL = 1, 2
SHOWN = 5  # rows named in a report
STRAYED = "converted far outside an area of use, where it may mean nothing"
_LONG_QUOTE = re.compile(r"""(?<![\w'"])(['"])((?:(?!\1)[^\\\n]|\\.){70,}+)\1(?!\w)""")

# The library's advice names its arguments. These have an option, and the others have none.
_OPTIONS = {
    "epoch": "--epoch",
    "grids": "--grids",
    "method": "--method",
    "motion": "--motion",
    "planner": "--planner",
    "shift": "--grid",
    "source_geoid": "--source-geoid",
    "target_epoch": "--target-epoch",
    "target_geoid": "--target-geoid",
}
_WITHOUT_OPTION = ("tolerance", "region", "proj_version", "source", "unit", "out", "workers")
_QUOTATION = r"""(?<![\w=])(?:'[^'\n]*'|"[^"\n]*")(?!\w)"""  # the user's text, which stays as it is
_END = r"(?=[.,;:)`]*(?:\s|$))"
_VALUE = r"""(?:["'](?P<word>[^"'\n]*)["']|(?P<number>[0-9.]*[0-9])|GridShift\(\w*\))?"""
_ARGUMENT = re.compile(
    rf"{_QUOTATION}|(?<![^\s(`])(?P<name>{'|'.join(_OPTIONS)})={_VALUE}{_END}"
    r"(?P<twin>(?:,? or|,) (?P<option>--[a-z-]+)(?: on the command line)?)?"
)
_PYTHON_ONLY = re.compile(
    rf"(?<![^\s(`])(?:(?:{'|'.join(_WITHOUT_OPTION)})={_VALUE}{_END}|\w+=[A-Z]\w+\()"
    r"|\b(?:a|the) Transformer\b"
)
# How Python, Rust and the loader say that the system gave them no memory.
_NO_MEMORY = re.compile(
    "can't start new thread|spawn.* thread|ThreadPoolBuildError|failed to map segment"
    "|cannot allocate memory|out of memory|bad_alloc|alloc of size",
    re.IGNORECASE,
)


class Refusal(Exception):
    """The call or its input cannot be used as it is. The message says what would settle it."""


@contextmanager
def as_refusal() -> Iterator[None]:
    """Around calls whose arguments come from the user."""
    try:
        yield
    except ValueError as error:
        raise Refusal(error) from None
    except OSError as error:
        raise Refusal(f"cannot read {error.filename}: {error.strerror}") from None


def say(text: str) -> None:
    """One line, or several if all but the first are indented. Code is indented twice."""
    if sys.stderr:
        text = "\n  ".join(printable(_reworded(line)) for line in text.split("\n  "))
        # On a terminal, wipe the progress bar first.
        wipe = "\r\x1b[K" if sys.stderr.isatty() and sys.platform != "win32" else ""
        print(f"{wipe}geodcore: {text}", file=sys.stderr)


def printable(text: str) -> str:
    """With escapes for control characters, which a file's name could use to drive a terminal."""
    return "".join(c if c.isprintable() or c in "\xa0\u202f" else repr(c)[1:-1] for c in text)


def _reworded(line: str) -> str:
    is_code = line.startswith("  ")
    return line if is_code else in_command_terms(_LONG_QUOTE.sub(_cut, line))


def in_command_terms(text: str) -> str:
    """With options for the library's arguments, and without the advice that only Python can take.

    >>> in_command_terms('No route. Try planner="proj". Or give region=.')
    'No route. Try --planner proj.'
    """
    cause, *advice = re.split(r"(?<=\.) (?=[A-Z])", _ARGUMENT.sub(_as_option, text))
    head, colon, tail = cause.rpartition(": ")
    if colon and _needs_python(tail) and head not in ("error", "warning"):
        cause = head + "." if advice else head
    return " ".join([cause, *(sentence for sentence in advice if not _needs_python(sentence))])


def _as_option(match: re.Match[str]) -> str:
    if not match["name"]:
        return match[0]
    option = _OPTIONS[match["name"]]
    value = match["word"] or match["number"]
    rest = match["twin"] if match["option"] not in (None, option) else ""
    return f"{option} {value}{rest}" if value else f"{option}{rest}"


def _needs_python(text: str) -> bool:
    return bool(_PYTHON_ONLY.search(re.sub(_QUOTATION, "", text)))


def lacks_memory(error: BaseException | None) -> bool:
    """Whether that is behind an error, even one that a reader took for a damaged file."""
    while error is not None:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        may_quote_user = isinstance(error, Refusal | ValueError) or hasattr(error, "filename")
        if not may_quote_user and _NO_MEMORY.search(str(error)):
            return True
        error = error.__context__
    return False


def _cut(match: re.Match[str]) -> str:
    # The library's errors quote a cell whole.
    return f"{match[1]}{match[2][:30]}...{match[2][-20:]}{match[1]}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(texts: list[str], most: int) -> str:
    shown = ", ".join(map(quoted, texts[:most]))
    return f"{shown}, ..." if len(texts) > most else shown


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
