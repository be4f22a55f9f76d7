"""Links each pyproj Transformer to its compiled ways, and remembers those for the next like it.

Nothing that is remembered outlives the settings of pyproj under which it was made.
"""

import re
import threading
from collections.abc import Hashable
from functools import lru_cache
from itertools import count
from typing import Any

from ..._proj.lookup.library import is_planning, settings
from ..._proj.standin import Ways
from . import own

CAPACITY = 256  # a pair of systems takes two places: for its names, and for its operations

# A definition may name a file outside pyproj's folders, whose changes we would not see. +init may
# also give a warning each time.
_MAY_NAME_A_FILE = re.compile(r"grids(?!=@null)|file|model|init=", re.IGNORECASE)
_IS_A_PATH = re.compile(r"[/\\]")


class Shared:
    """What all the Transformers with the same operations have in common."""

    def __init__(self, transformer: Any, options: dict[str, Any]) -> None:
        self.ways = Ways(transformer, options)
        self.lone_points = count()  # that came before the choice of operations was planned
        self._files = settings() if self.ways.may_read_files else None

    def is_current(self) -> bool:
        return self._files is None or self._files == settings()


class Link(threading.local):
    """The attribute `_geodcore` of a Transformer. pyproj leaves it out of pickles and copies."""

    # The arguments of this thread's last call, for its last point, unless the Transformer's own
    # PROJ object saw that call.
    latest: tuple[Any, ...] | None = None

    def __init__(self, shared: Shared, theirs: Any = None) -> None:
        self.shared, self.ready = shared, shared.ways.ready
        self.theirs = theirs  # if not None, an equal Transformer whose PROJ object is built


class _Place:
    """A place in the cache. Threads may race to fill it, and any of their results will do."""

    shared: Shared | None = None
    theirs: Any = None


@lru_cache(maxsize=CAPACITY)
def _place(_key: Hashable, _settings: Hashable) -> _Place:
    return _Place()


def link_of(transformer: Any) -> Link:
    """Any Transformer gets its link when it is first used, however and whenever it was built."""
    link: Link | None = getattr(transformer, "_geodcore", None)
    if link is None:
        link = transformer._geodcore = Link(_shared_by(transformer))
    return link


def leave_to_pyproj(transformer: Any) -> None:
    """Link it to no compiled way, forward or inverse."""
    shared = Shared(transformer, {})
    shared.ways.ready.update({False: None, True: None})
    transformer._geodcore = Link(shared)


def options_of(transformer: Any) -> dict[str, Any]:
    """The arguments of the `from_crs` that built it, in their order. Empty if none did."""
    maker = transformer._transformer_maker
    if not hasattr(maker, "crs_from"):
        return {}
    return {
        **vars(maker),
        "crs_from": maker.crs_from.decode(),
        "crs_to": maker.crs_to.decode(),
        "accuracy": None if maker.accuracy is None else float(maker.accuracy),
    }


def _shared_by(transformer: Any) -> Shared:
    options = options_of(transformer)
    if transformer.name == "unknown":  # it has a choice of operations
        key: Hashable = tuple(options.items())
        is_private = _may_name_a_file(options)
    else:
        key = transformer.definition, options.get("force_over", False)
        is_private = bool(_IS_A_PATH.search(transformer.definition))
    place = _Place() if is_private else _place(key, settings(contents=False))
    if place.shared is None or not place.shared.is_current():
        place.shared = Shared(transformer, options)
    return place.shared


def _may_name_a_file(options: dict[str, Any]) -> bool:
    return any(_MAY_NAME_A_FILE.search(options.get(end, "")) for end in ("crs_from", "crs_to"))


def from_crs(kind: type, crs_from: Any, crs_to: Any, *args: Any, **kwargs: Any) -> Any:
    """As pyproj's, but of the class `kind`. For systems seen before, it does not call on PROJ."""
    if is_planning():
        return own.from_crs(crs_from, crs_to, *args, **kwargs)
    crs_from, crs_to = _readable(crs_from), _readable(crs_to)
    key = _name(crs_from), _name(crs_to), args, tuple(kwargs.items())
    now = settings(contents=False)
    try:
        place = _place(key, now)
    except TypeError:  # an argument has no hash
        place = _Place()

    transformer: Any = object.__new__(kind)
    shared, theirs = place.shared, place.theirs
    if shared and shared.is_current():
        # As in a new thread, pyproj will build the PROJ object if it comes to need it.
        transformer._transformer_maker = theirs._transformer_maker
        transformer._local = type(theirs._local)()
        transformer._geodcore = Link(shared, theirs)
        return transformer
    theirs = own.from_crs(crs_from, crs_to, *args, **kwargs)
    vars(transformer).update(vars(theirs))
    shared = link_of(transformer).shared
    if not _may_name_a_file(options_of(theirs)):
        place.theirs, place.shared = theirs, shared
    return transformer


def _readable(crs: Any) -> Any:
    return crs if type(crs) in (int, str) else own.library.CRS.from_user_input(crs)


def _name(crs: Any) -> Hashable:
    """A key for the cache. That of a CRS is in a tuple, so that it never equals a plain string."""
    return crs if type(crs) in (int, str) else (crs.srs,)
