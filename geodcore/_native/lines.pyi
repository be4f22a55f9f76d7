from .._core.types import Array

LONGEST_NUMBER: int

def cut(text: bytes, separator: int, spans: Array, ends: Array) -> bool: ...
def read(text: bytes, spans: Array, mark: int, numbers: Array) -> bool: ...
def gather(text: bytes, spans: Array, out: Array) -> int: ...
def append(
    text: bytes,
    ends: Array,
    columns: Array,
    decimals: Array,
    separator: int,
    mark: int,
    crlf: bool,
    out: Array,
) -> int: ...
