"""Finds the operations that `pyproj.Transformer.from_crs` would choose among."""

import re
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ..._core.errors import UnsupportedError
from ..recipe import Recipe
from .candidates import Candidate
from .crs import Crs
from .library import offline, pyproj, reason_of, settings
from .probing import probe

_KEEP_HEIGHT = re.compile(r" \+step \+proj=(push|pop) \+v_3(?= \+step|$)")
_OTHER_IN_3D = re.compile(r"\+proj=((xyz)?gridshift|geogoffset|molo\w+) ")


class Offer(NamedTuple):
    usable: list[Candidate]  # in PROJ's order
    lacking: list[Candidate]  # those with a grid that is not found
    first: Candidate | None  # PROJ's first choice of all, if pyproj lacks its grids
    unpublished: frozenset[str]  # the grids that cannot be fetched from PROJ


def search(
    source: Crs,
    target: Crs,
    is_found: Callable[[str], object],
    *,
    twice: bool = True,
    **options: Any,
) -> Offer:
    """`is_found` tells whether we have a grid that pyproj lacks. The options are `from_crs`'s.

    `twice` follows `from_crs` into its second search, where the first finds no real shift.
    """
    question = source, target, settings(contents=False)
    ready, others, first, unpublished = _listed(*question, **options)
    usable = list(ready)
    found: list[Candidate] = []
    lacking: list[Candidate] = []
    for candidate in others:
        if grids := candidate.grids:
            (found if all(map(is_found, grids)) else lacking).append(candidate)
    # With only a ballpark shift at hand, `from_crs` searches again, through other datums. The group
    # does not. What that search finds also serves beyond the reach of the grids that we have.
    only_ballpark = all(candidate.ballpark for candidate in ready)
    may_find_more = bool(others) if ready else not found
    if twice and only_ballpark and may_find_more:
        try:
            usable = [c for c in _probed(*question, **options) if c not in others] or usable
        except UnsupportedError:
            if not others:  # otherwise a missing grid is the cause, and the caller names it
                raise
    for candidate in found:
        _insert(usable, candidate)
    return Offer(usable, lacking, first, unpublished)


def search_in_3d(source: Crs, target: Crs, is_found: Callable[[str], object]) -> Offer:
    """As between the systems' 3D forms, so that the height changes with the datum."""
    if source.vertical or target.vertical:  # the route has its own ways through other datums
        return search(source.in_3d, target.in_3d, is_found, twice=False)
    return _lifted(source, target, is_found) or search(source.in_3d, target.in_3d, is_found)


def _lifted(source: Crs, target: Crs, is_found: Callable[[str], object]) -> Offer | None:
    """The operations in 2D, which PROJ finds up to thirty times as fast, where those in 3D differ
    only in not putting the height aside during a Helmert shift. tools/sweep.py checks that."""
    ends = source, target
    if not all(end.two_dimensional for end in ends):
        return None
    # Two datums with 3D systems may have another shift in 3D. One such end is enough to show it.
    modern = (
        source.horizontal.datum.name != target.horizontal.datum.name
        and not (source.geographic and target.geographic)
        and all(end.has_3d_base for end in ends)
    )
    if modern and not (source.geographic or target.geographic):
        return None
    source, target = (end.in_3d if modern and end.geographic else end for end in ends)
    offer = search(source, target, is_found)
    if offer.usable and all(candidate.ballpark for candidate in offer.usable):
        return None  # in 3D PROJ also asks other authorities than EPSG, which may have a shift
    for name, text, *_ in offer.usable:
        if _OTHER_IN_3D.search(text) or "(geocentric)" in name or (modern and "helmert" in text):
            return None
    lifted = [c._replace(text=_KEEP_HEIGHT.sub("", c.text)) for c in offer.usable]
    return offer._replace(usable=lifted)


@lru_cache(maxsize=64)
def _listed(source: Crs, target: Crs, _settings: Hashable, **options: Any) -> Offer:
    """The operations that pyproj can run, and the others."""
    with offline() as library:
        try:
            group = library.transformer.TransformerGroup(source.pyproj, target.pyproj, **options)
        except IndexError:  # pyproj looks for the grid of an operation that PROJ cannot compute
            return Offer([], [], None, frozenset())
        except library.exceptions.ProjError as error:
            raise no_operation(source, target, error) from None
        others = list(map(Candidate.of, group.unavailable_operations))
        first = None if group.best_available else others[0]
        addresses: dict[str, str] = {}
        for candidate, operation in zip(others, group.unavailable_operations, strict=True):
            if not addresses.keys() >= set(candidate.grids):
                addresses |= {grid.short_name: grid.url for grid in operation.grids}
        unpublished = frozenset(name for c in others for name in c.grids if not addresses.get(name))
        return Offer(list(map(Candidate.of, group.transformers)), others, first, unpublished)


@lru_cache(maxsize=64)
def _probed(source: Crs, target: Crs, _settings: Hashable, **options: Any) -> Sequence[Candidate]:
    with offline() as library:
        try:
            transformer = library.Transformer.from_crs(source.pyproj, target.pyproj, **options)
        except library.exceptions.ProjError as error:
            raise no_operation(source, target, error) from None
        return probe(transformer, source, target)


def recipe_of(text: str, folders: Sequence[str] = ()) -> Recipe:
    """An operation as the installed PROJ means it."""
    return Recipe(text, folders, pyproj().PROJ_VERSION[:2])


def no_operation(source: Crs, target: Crs, error: Exception | None = None) -> UnsupportedError:
    return UnsupportedError(
        f"PROJ has no operation that it can compute from {source.pyproj.name} to "
        f"{target.pyproj.name}" + (f": {reason_of(error)}" if error else "")
    )


def _insert(candidates: list[Candidate], new: Candidate) -> None:
    """pyproj lists the operations whose grids it lacks apart, so their places are lost."""
    later = (i for i, old in enumerate(candidates) if new.precedence() < old.precedence())
    candidates.insert(next(later, len(candidates)), new)
