"""Puts our methods into pyproj's own classes, and takes them out again.

The classes stay the same objects, so it does not matter who imported them or when.
"""

import os
import threading
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial, update_wrapper, wraps
from inspect import getattr_static
from typing import Any

from . import links, own, transformer


def _disguised(function: Callable[..., Any], original: Any) -> Callable[..., Any]:
    """With the original's name, so that a pickle of the method is one of pyproj's own."""

    @wraps(original)
    def method(*args: Any, **kwargs: Any) -> Any:
        return function(*args, **kwargs)

    return method


_OURS: dict[tuple[type, str], Any] = {
    (own.Transformer, "from_crs"): staticmethod(
        _disguised(partial(links.from_crs, own.Transformer), own.from_crs)
    ),
    # This one is compiled, and a wrapper in Python would double the time for a point.
    (own.Transformer, "transform"): update_wrapper(transformer.new_transform(), own.transform),
    (own.Transformer, "itransform"): _disguised(transformer.itransform, own.itransform),
    (own.Transformer, "get_last_used_operation"): _disguised(
        transformer.get_last_used_operation, own.get_last_used_operation
    ),
}

_lock = threading.Lock()
_holders: set["Patch"] = set()
_replaced: dict[tuple[type, str], Any] = {}

if hasattr(os, "register_at_fork"):  # a child must not inherit a lock that nobody will release
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )


class Patch:
    """One call of `patch`. pyproj is itself again once every one of them has been left."""

    def __init__(self) -> None:
        self.__enter__()

    def __enter__(self) -> None:
        with _lock:
            if not _holders:
                for (kind, name), method in _OURS.items():
                    _replaced[kind, name] = getattr_static(kind, name)
                    setattr(kind, name, method)
            _holders.add(self)

    def __exit__(self, *_: object) -> None:
        with _lock:
            _holders.discard(self)
            while _replaced and not _holders:
                (kind, name), method = _replaced.popitem()
                setattr(kind, name, method)

    def __reduce__(self) -> tuple[Any, ...]:
        """Dask's `client.run` sends back what `patch` returned. That must patch nothing."""
        return nullcontext, ()
