"""Finds the operations that `pyproj.Transformer.from_crs` would choose among."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from ..._core.errors import UnsupportedError
from .candidates import Candidate
from .crs import Crs, offline, pyproj
from .probing import probe

_KEEP_HEIGHT = re.compile(r" \+step \+proj=(push|pop) \+v_3(?= \+step|$)")
_OTHER_IN_3D = re.compile(r"\+proj=((xyz)?gridshift|geogoffset|molo\w+) ")


class Offer(NamedTuple):
    usable: list[Candidate]  # in PROJ's order
    lacking: list[Candidate]  # those with a grid that is not found
    best_lacks: bool  # whether PROJ's first of all is among them


def search(
    source: Crs,
    target: Crs,
    is_found: Callable[[str], bool],
    transformer: Any = None,
    **options: Any,
) -> Offer:
    """`is_found` tells of a grid that pyproj lacks. `transformer` is `from_crs`'s, if at hand."""
    with offline() as library:
        try:
            group = library.transformer.TransformerGroup(source.pyproj, target.pyproj, **options)
        except IndexError:  # pyproj looks for the grid of an operation that PROJ cannot compute
            usable, others, best_lacks = [], [], False
        except library.exceptions.ProjError as error:
            raise no_operation(source, target, error) from None
        else:
            usable = [Candidate.of(operation) for operation in group.transformers]
            others = [Candidate.of(operation) for operation in group.unavailable_operations]
            best_lacks = not group.best_available
        lacking = []
        for candidate in filter(lambda candidate: candidate.grids, others):
            if all(map(is_found, candidate.grids)):
                _insert(usable, candidate)
            else:
                lacking.append(candidate)
        if (others or not usable) and all(candidate.ballpark for candidate in usable):
            # Here `from_crs` searches again, through other datums. The group does not.
            try:
                transformer = transformer or library.Transformer.from_crs(
                    source.pyproj, target.pyproj, **options
                )
            except library.exceptions.ProjError as error:
                raise no_operation(source, target, error) from None
            found = [c for c in usable if c.has_grid]
            usable = [c for c in probe(transformer, source, target) if c not in lacking + found]
            for candidate in found:
                _insert(usable, candidate)
    for candidate in usable:
        _check_version(candidate)
    return Offer(usable, lacking, best_lacks and bool(lacking) and lacking[0] is others[0])


def search_in_3d(source: Crs, target: Crs, is_found: Callable[[str], bool]) -> Offer:
    """As between the systems' 3D forms, so that the height changes with the datum."""
    if source.two_dimensional and target.two_dimensional:
        # PROJ takes up to thirty times as long over 3D forms. Most operations differ only in
        # that they do not put the height aside during a Helmert shift.
        offer = search(source, target, is_found)
        if not any(_OTHER_IN_3D.search(candidate.text) for candidate in offer.usable):
            lifted = [c._replace(text=_KEEP_HEIGHT.sub("", c.text)) for c in offer.usable]
            return offer._replace(usable=lifted)
    source, target = (Crs(s.pyproj.to_3d()) if s.two_dimensional else s for s in (source, target))
    return search(source, target, is_found)


def no_operation(source: Crs, target: Crs, reason: object = "") -> UnsupportedError:
    return UnsupportedError(
        f"PROJ has no operation that it can compute from {source.pyproj.name} to "
        f"{target.pyproj.name}" + (f": {reason}" if reason else "")
    )


def _insert(candidates: list[Candidate], new: Candidate) -> None:
    """pyproj lists the operations whose grids it lacks apart, so their places are lost."""
    later = (i for i, old in enumerate(candidates) if new.precedence() < old.precedence())
    candidates.insert(next(later, len(candidates)), new)


def _check_version(candidate: Candidate) -> None:
    version = tuple(map(int, pyproj().proj_version_str.split(".")[:2]))
    if version >= (9, 8) and "+proj=eqc" in candidate.text and "+R=" not in candidate.text:
        raise UnsupportedError(
            "geodcore models +proj=eqc as PROJ did up to 9.7, with the formulas of the sphere"
        )
