"""Reads JSON from a file, within limits, and refuses what the standard leaves open."""

import json
import re
from collections import Counter
from typing import Any, BinaryIO, NoReturn

import numpy as np

MOST_BYTES = 32 * 2**20  # Norway's triangulation, the largest that PROJ publishes, has 2.4 MB
MOST_DEPTH = 16

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(f"it has {size:,} bytes, and the limit is {MOST_BYTES:,}")


def read_json(file: BinaryIO) -> Any:
    """Raises a ValueError that says what is wrong with "it"."""
    data = file.read(MOST_BYTES + 1)
    check_bytes(len(data))
    if _depth(data) > MOST_DEPTH:
        raise ValueError(f"it is nested more than {MOST_DEPTH} deep, which is the limit")
    try:
        text = data.decode("utf-8-sig")
        return json.loads(text, object_pairs_hook=_object, parse_constant=_refuse_constant)
    except UnicodeDecodeError as error:
        raise ValueError(f"it is not JSON: byte {error.start:,} is not UTF-8") from None
    except json.JSONDecodeError as error:
        raise ValueError(f"it is truncated, damaged or not JSON: {error}") from None


def _depth(data: bytes) -> int:
    """Found before parsing, since the parser recurses."""
    brackets = np.frombuffer(_STRING.sub(b"", data).translate(None, _NOT_BRACKETS), np.uint8)
    opening = (brackets == ord("[")) | (brackets == ord("{"))
    changes = np.where(opening, np.int8(1), np.int8(-1))
    return int(changes.cumsum(dtype=np.int32).max(initial=0))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f"it gives {key[:40]!r} twice in one object")
    return members


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(f"it has {name}, which is not a number in JSON")
