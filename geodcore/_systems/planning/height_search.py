"""Looks through PROJ's operations for heights, and says what to do if none can be run."""

from collections.abc import Iterable
from typing import TypeVar

from ..._core.errors import UnsupportedError
from ..._operations.grids.finding import MissingGrid
from ..legs.coordinates import Axes, Reading, Writing
from ..legs.leg import Route
from ..proj_system import ProjSystem
from ..system import CoordinateSystem
from .advice import best_first
from .offers import Offers, needing, within
from .request import End, Request

Use = TypeVar("Use")


class HeightSearch:
    def __init__(self, source: End, target: End, request: Request) -> None:
        self.request = request
        self._between = f"from {source.system.name} to {target.system.name}"
        self._tried: list[Offers] = []

    def best(
        self, attempts: Iterable[tuple[ProjSystem, ProjSystem, Use]], *, ballpark_too: bool = False
    ) -> tuple[Offers, Use] | None:
        """Each attempt is two systems to ask PROJ about, and how its answer would be used.

        The best is the first that lacks nothing, or else the one that covers most of the place.
        """
        real, ballpark = [], []
        for source, target, use in attempts:
            offers = Offers(source, target, self.request, within(self.request))
            self._tried.append(offers)
            if offers.is_complete:
                return offers, use
            if offers.real:
                real.append((offers, use))
            elif offers.runnable and ballpark_too:
                ballpark.append((offers, use))
        return max(real or ballpark, key=lambda attempt: attempt[0].cover, default=None)

    def impasse(self, end: End) -> Exception:
        """For an end whose vertical system none of the attempts could reach."""
        losses = [loss for offers in self._tried for loss in offers.losses]
        of_caller = end.compound is not None and end.compound._crs.vertical.is_bound
        fetchable = [loss for loss in losses if loss.published or of_caller]
        if fetchable:
            best = best_first(fetchable, self.request.place)[0]
            return needing(best, self._between, self.request)
        for offers in self._tried:
            if offers.passed_over:
                return offers.impasse()
        ways_out = (
            f"Give a model of it as {end.argument}=. If EGM96, which comes with geodcore, is near "
            "enough, put +5773 after the horizontal system's code instead"
        )
        if losses:
            cause = f"PROJ publishes no grid for {end.system._vertical}"
            return MissingGrid(f"{self._between}, {cause}. {ways_out}")
        return UnsupportedError(f"PROJ knows no way to convert heights {self._between}. {ways_out}")


def in_metres(offers: Offers) -> Route:
    """The operations, between heights that count upward in metres."""
    source, target = offers.source, offers.target
    before, after = Axes(source._horizontal, source), Axes(target, target._horizontal)
    return Route.through(before, offers.for_heights(), after)


def on_base(system: CoordinateSystem, offers: Offers) -> Route:
    """From a system to itself, by operations between two heights on its geographic base."""
    to_base = Route.through(Reading(system), Writing(offers.source._horizontal))
    return Route.through(to_base, in_metres(offers), to_base.reversed())
