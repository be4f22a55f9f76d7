"""The progress bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(total: int | None, unit: str, output: str) -> Iterator[Callable[[int], object]]:
    """Gives a function to call with each new position. Only a terminal shows anything."""
    if not (sys.stderr and sys.stderr.isatty()) or (output == "-" and sys.stdout.isatty()):
        yield lambda position: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=unit, unit_scale=True, delay=0.5, leave=False) as bar:
        yield lambda position: bar.update(position - bar.n)
