"""Which missing grids are worth fetching, and how to say so.

Advice must work. So it names only files that PROJ publishes, for operations that geodcore can
compute and that cover the place. And it names enough of them that no warning is left.
"""

import math
import os
from collections.abc import Sequence
from typing import NamedTuple

from ..._core.boxes import Area, halves, middle, overlap, share
from ..._proj.lookup.candidates import Candidate, best_at

# A missing grid is worth a warning if its operation is PROJ's first, or this much more accurate.
# So the dozens of state grids for NAD83, at 2 m in place of 4 m, are only listed.
_MUCH_BETTER = 3.0
# An operation that has less than this share of the place, and of its own area there, is a
# neighbour's. Mexico's geoid reaches into New Mexico, but is no advice for it.
_NEIGHBOUR = 0.5
_LEAST_ERROR = 1e-6  # metres, for an operation that is exact by definition


class Loss(NamedTuple):
    """An operation that we could compute, but for its files."""

    candidate: Candidate
    files: list[str]
    published: bool  # whether all of them can be fetched


def gain(candidate: Candidate, usable: Sequence[Candidate], place: Sequence[Area]) -> float:
    """How many times as accurate an operation is as the one used in the middle of its part."""
    part = overlap([candidate.area], place)
    if not part:
        return 0.0
    used = best_at(usable, *middle(part))
    if used is None or used.ballpark:
        return 0.0 if candidate.ballpark and usable else math.inf
    if candidate.accuracy is None or used.accuracy is None:
        return 0.0 if candidate.accuracy is None else math.inf
    return used.accuracy / max(candidate.accuracy, _LEAST_ERROR)


def best_first(losses: Sequence[Loss], place: Sequence[Area]) -> list[Loss]:
    """Real operations before ballpark ones, then by cover, the number of files, and accuracy."""
    ranked = sorted(losses, key=lambda loss: _error(loss.candidate))
    ranked.sort(key=lambda loss: len(loss.files))
    ranked.sort(key=lambda loss: -round(share([loss.candidate.area], place), 1))
    ranked.sort(key=lambda loss: loss.candidate.ballpark)
    return ranked


def worth_fetching(
    losses: Sequence[Loss],
    usable: Sequence[Candidate],
    place: Sequence[Area],
    first_choice: Candidate | None = None,
) -> list[Loss]:
    """The losses to make good, each of which still matters once those before it are."""
    chosen, files, usable = [], set[str](), list(usable)
    for loss in best_first([loss for loss in losses if loss.published], place):
        better = gain(loss.candidate, usable, place)
        enough = 1.0 if loss.candidate == first_choice else _MUCH_BETTER
        if better == math.inf or (better > enough and not _is_neighbour(loss.candidate, place)):
            chosen.append(loss)
            files.update(loss.files)
            usable += [other.candidate for other in losses if files.issuperset(other.files)]
    return chosen


def how_to_fetch(losses: Sequence[Loss]) -> str:
    files = list(dict.fromkeys(os.path.basename(name) for loss in losses for name in loss.files))
    return (
        f"Missing: {', '.join(files)}. Fetch a grid with `pyproj sync --file {files[0]}`, "
        "or name its folder in grids="
    )


def _is_neighbour(candidate: Candidate, place: Sequence[Area]) -> bool:
    own = list(halves(candidate.area))
    return max(share(own, place), share(place, own)) < _NEIGHBOUR


def _error(candidate: Candidate) -> float:
    return math.inf if candidate.accuracy is None else candidate.accuracy
