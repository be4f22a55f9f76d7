"""Asks PROJ for the operations between two systems, and makes a leg of those that we can run."""

import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property

from ..._core.boxes import WORLD, overlap, share
from ..._core.errors import UnsupportedError
from ..._operations.grids.finding import MissingGrid, finder, missing
from ..._proj.lookup.candidates import Candidate
from ..._proj.lookup.search import no_operation, recipe_of, search_in_3d
from ..legs.leg import Leg
from ..legs.operation import Choice, ProjOperation, describe_operation
from ..proj_system import ProjSystem
from .advice import Loss, best_first, gain, how_to_fetch, worth_fetching
from .request import Request

BALLPARK = "a ballpark shift, which takes the two datums for the same and can be over 100 m off"


class Offers:
    """What PROJ has between two systems, sorted into what we can run and what we cannot.

    Only the operations that are `wanted` count. One that would leave a height as it is, for want
    of anything better, never does.
    """

    def __init__(
        self,
        source: ProjSystem,
        target: ProjSystem,
        request: Request,
        wanted: Callable[[Candidate], bool] = lambda _: True,
    ) -> None:
        self.source, self.target, self._request = source, target, request
        self._between = f"from {source.name} to {target.name}"
        self._is_found = cache(finder(request.folders))
        self._offer = search_in_3d(source._crs, target._crs, self._is_found)
        self._wanted = lambda candidate: wanted(candidate) and not candidate.ignores_height
        self.runnable: dict[Candidate, ProjOperation] = {}
        self.passed_over: dict[Candidate, Exception] = {}
        for candidate in filter(self._wanted, self._offer.usable):
            try:
                self.runnable[candidate] = self._operation(candidate)
            except (ValueError, OSError, ModuleNotFoundError) as error:
                self.passed_over[candidate] = error

    def _operation(self, candidate: Candidate) -> ProjOperation:
        recipe = recipe_of(candidate.text, self._request.folders)
        # A job that runs with no epoch while this operation's files are missing must go on running.
        optional = candidate.has_grid and not all(other.has_grid for other in self._offer.usable)
        if optional and recipe.needs_epoch and not self._request.with_epoch:
            raise ValueError("it needs epoch=, the decimal year at which the coordinates hold")
        return ProjOperation(self.source, self.target, candidate, recipe)

    @property
    def real(self) -> list[Candidate]:
        return [candidate for candidate in self.runnable if not candidate.ballpark]

    @property
    def cover(self) -> float:
        """The share of the place in which a real operation can be run."""
        return share([candidate.area for candidate in self.real], self._request.place)

    @property
    def is_complete(self) -> bool:
        """Whether there are real operations, and no file would take them any further."""
        place = self._request.place
        gaps = (gain(loss.candidate, self.real, place) == math.inf for loss in self.losses)
        return bool(self.real) and not any(gaps)

    @cached_property
    def losses(self) -> list[Loss]:
        """The operations that lack a file, and would be the best somewhere in the place."""
        losses, usable = [], list(self.runnable)
        for candidate in filter(self._wanted, self._offer.lacking):
            if gain(candidate, usable, self._request.place) > 1 and candidate.is_modelled:
                files = [name for name in candidate.grids if not self._is_found(name)]
                losses.append(Loss(candidate, files, self._offer.unpublished.isdisjoint(files)))
        return losses

    def for_positions(self, otherwise: str | None = None) -> Choice:
        """`otherwise` is the advice for a ballpark shift, where no grid would help."""
        if not self.runnable:
            raise self.impasse()
        usable, place = list(self.runnable), self._request.place
        advised = worth_fetching(self.losses, usable, place, self._offer.first)
        otherwise = otherwise or "If you know the shift, give it as shift="
        return self._choice(advised, otherwise, confined=False)

    def before_detour(self, hub: str, detour: Leg) -> Choice:
        """As `for_positions`, with a real route in the place of the ballpark shift."""
        choice = self.for_positions()
        options: dict[Candidate, Leg] = {c: self.runnable[c] for c in self.real}
        # With no accuracy stated, it is chosen only where none of the others holds.
        options[Candidate(f"the route through {hub}", "", None, WORLD, "")] = detour
        return Choice(self.source, self.target, options, cautions=choice.cautions)

    def for_heights(self) -> Choice:
        """Only the height of its results is used, so a better grid for positions is no loss."""
        usable, place = list(self.runnable), self._request.place
        losses = [
            loss
            for loss in self.losses
            if gain(loss.candidate, self.real, place) == math.inf
            or not set(loss.files).isdisjoint(loss.candidate.height_grids)
        ]
        otherwise = "The height may be read at the wrong place"
        return self._choice(worth_fetching(losses, usable, place), otherwise, confined=True)

    def before(self, fallback: Candidate, leg: Leg) -> Choice:
        """With a leg of someone else's for the points that none of the operations takes."""
        options = {**self.runnable, fallback: leg}
        cautions = [*leg.cautions, *self._passed_over()]
        return Choice(self.source, self.target, options, cautions=cautions)

    def cautions_for(self, route: Leg) -> list[str]:
        """What is left to say of these operations, when another route is taken in their place."""
        stand_ins = [Candidate("", "", route.accuracy, area, "") for area in route.area]
        advised = worth_fetching(self.losses, stand_ins, self._request.place)
        return [*self._passed_over(), *self._stand_in(advised)]

    def _stand_in(self, advised: Sequence[Loss]) -> list[str]:
        if not advised:
            return []
        instead = f"a less accurate operation stands in for {advised[0].candidate.name}"
        return [f"{self._between}, {instead}. {how_to_fetch(advised)}"]

    def _choice(self, advised: Sequence[Loss], otherwise: str, *, confined: bool) -> Choice:
        remedy = f". {how_to_fetch(advised)}" if advised else ""
        cautions = [*self._passed_over(), *self._optional_grids()]
        options: dict[Candidate, Leg] = dict(self.runnable)
        if not self.real:
            cautions.append(
                f"{self._between}, PROJ has only {BALLPARK}{remedy or f'. {otherwise}'}"
            )
        else:
            cautions += self._stand_in(advised)
            doubt = f"no published shift covers the point, so it had {BALLPARK}{remedy}"
            options |= {c: leg.doubted(doubt) for c, leg in self.runnable.items() if c.ballpark}
        return Choice(
            self.source,
            self.target,
            options,
            cautions=cautions,
            remarks=self._remarks(),
            remedy=remedy,
            confined=confined,
        )

    def _passed_over(self) -> list[str]:
        if not self.passed_over:
            return []
        (first, error), *others = self.passed_over.items()
        more = f" ({len(others)} more are too)" if others else ""
        return [f"{self._between}, the operation {first.name} is passed over{more}: {error}"]

    def _optional_grids(self) -> list[str]:
        names = [name for candidate in self.runnable for name in candidate.optional_grids]
        return [
            f"{self._between}, the optional grid {name} is not found, so it shifts nothing"
            for name in dict.fromkeys(names)
            if not self._is_found(name)
        ]

    def _remarks(self) -> list[str]:
        remarks = [f"passed over: {describe_operation(c)}" for c in self.passed_over]
        for candidate, files, published in self.losses:
            lacks = ", ".join(files) if published else "a grid that PROJ does not publish"
            remarks.append(f"better, but lacks {lacks}: {describe_operation(candidate)}")
        return remarks

    def impasse(self) -> Exception:
        """Why there is nothing to run."""
        if self.passed_over:
            error = next(iter(self.passed_over.values()))
            if isinstance(error, UnsupportedError):
                return UnsupportedError(f"{self._between}: {error}")
            return error
        if losses := best_first(self.losses, self._request.place):
            return needing(losses[0], self._between, self._request)
        return no_operation(self.source._crs, self.target._crs)


def needing(loss: Loss, between: str, request: Request) -> MissingGrid:
    first, *others = loss.files
    also = f". The same goes for {', '.join(others)}" if others else ""
    return MissingGrid(f"{between}, a grid is needed: {missing(first, request.folders)}{also}")


def within(request: Request) -> Callable[[Candidate], bool]:
    """For `wanted`: the operations that hold somewhere in the place."""
    return lambda candidate: bool(overlap([candidate.area], request.place))
