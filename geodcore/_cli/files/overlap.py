"""Lets the stages of a conversion overlap. Polars and NumPy release the GIL while they work."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")
U = TypeVar("U")


def overlapped(function: Callable[[T], U], items: Iterable[T], threads: int = 1) -> Iterator[U]:
    """As `map`, but ahead, in threads. Reading and writing stay where Ctrl-C works."""
    with ThreadPoolExecutor(threads) as pool:
        pending = []
        for item in items:
            pending.append(pool.submit(function, item))
            if len(pending) > threads:
                yield pending.pop(0).result()
        for future in pending:
            yield future.result()
