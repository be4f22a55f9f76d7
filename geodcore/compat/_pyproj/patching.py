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

from . import factors, geod, links, own, transformer


def _disguised(function: Callable[..., Any], original: Any) -> Callable[..., Any]:
    """With the original's name, so that a pickle of the method is one of pyproj's own."""

    @wraps(original)
    def method(*args: Any, **kwargs: Any) -> Any:
        return function(*args, **kwargs)

    return method


def _methods() -> dict[tuple[type, str], Any]:
    from_crs = _disguised(partial(links.from_crs, own.Transformer), own.from_crs)
    methods: dict[tuple[type, str], Any] = {(own.Transformer, "from_crs"): staticmethod(from_crs)}
    functions: list[tuple[type, Any]] = [
        (own.Transformer, transformer.itransform),
        (own.Transformer, transformer.get_last_used_operation),
        (own.Proj, factors.get_factors),
        (own.Geod, geod.line_length),
        (own.Geod, geod.line_lengths),
        (own.Geod, geod.polygon_area_perimeter),
    ]
    for kind, function in functions:
        methods[kind, function.__name__] = _disguised(function, getattr(own, function.__name__))
    # These are compiled, and made anew: a wrapper in Python would double the time for a point.
    inv, fwd = geod.new_inv_and_fwd()
    for kind, new in (
        (own.Transformer, transformer.new_transform()),
        (own.Geod, inv),
        (own.Geod, fwd),
    ):
        methods[kind, new.__name__] = update_wrapper(new, getattr(own, new.__name__))
    return methods


_OURS = _methods()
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
