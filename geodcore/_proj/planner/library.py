"""The planner's one way to pyproj."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..._core.errors import optional

_LOCK = threading.RLock()


def pyproj() -> Any:
    return optional("pyproj", "proj", "planning with PROJ")


@contextmanager
def offline() -> Iterator[Any]:
    """pyproj, with its network and its warnings off. We give warnings of our own."""
    library = pyproj()
    with _LOCK, warnings.catch_warnings():  # both are settings of the whole process
        warnings.filterwarnings("ignore", "Best transformation is not available")
        online = library.network.is_network_enabled()
        if online:
            library.network.set_network_enabled(False)
        try:
            yield library
        finally:
            if online:
                library.network.set_network_enabled(True)


def reason_of(error: Exception) -> str:
    """PROJ's own words in an error of pyproj's, which begins by repeating the input."""
    return str(error).rpartition("Internal Proj Error: ")[2].removesuffix(")")[:300]
