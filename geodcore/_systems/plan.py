"""A route that PROJ has planned, under the conventions of a Transformer."""

import os
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from .._core.chain import Chain
from .._core.conversion import Conversion
from .._core.errors import UnsupportedError
from .._core.nesting import Nesting, branch
from .._core.steps import EPOCH, Step
from .._core.warning import AccuracyWarning, warn
from .._operations.grids.finding import MissingGrid, finder, missing
from .._proj.planner.candidates import Candidate, best_at
from .._proj.planner.choice import choose
from .._proj.planner.crs import WORLD
from .._proj.planner.search import no_operation, search_in_3d
from .._proj.recipe import Recipe
from .areas import EPOCH_CHECK, Area, flag_strays
from .planned import PlannedSystem, end_of

# A missing grid is worth a warning if its operation is PROJ's first, or this much more accurate.
# So the dozens of state grids for NAD83, at 2 m in place of 4 m, are only listed.
_MUCH_BETTER = 3.0
_MOST_NAMED = 12  # files in one warning
_BALLPARK = "a ballpark shift, which takes the two datums for the same and can be over 100 m off"
_SWAP = "+proj=axisswap +order=2,1"


class Loss(NamedTuple):
    """An operation that would be the best somewhere, but for its files."""

    candidate: Candidate
    files: list[str]
    serious: bool


class Plan(NamedTuple):
    source: PlannedSystem
    target: PlannedSystem
    recipes: Mapping[Candidate, Recipe]
    losses: Sequence[Loss]
    unit: str | None
    method: str
    backwards: bool = False

    @property
    def needs_epoch(self) -> bool:
        return any(recipe.needs_epoch for recipe in self.recipes.values())

    @property
    def accuracy(self) -> float | None:
        known = [c.accuracy for c in self.recipes if c.accuracy is not None]
        return round(max(known), 9) if len(known) == len(self.recipes) else None

    @property
    def ballpark(self) -> bool:
        return all(candidate.ballpark for candidate in self.recipes)

    def warn(self) -> None:
        """Of what PROJ would fall back on in silence."""
        between = f"from {self.source.name} to {self.target.name}"
        if self.ballpark:
            remedy = self._remedy() or ". If you know the shift, give it as shift="
            warn(AccuracyWarning(f"{between}, PROJ has only {_BALLPARK}{remedy}"))
        elif serious := [loss for loss in self.losses if loss.serious]:
            better = serious[0].candidate.name
            instead = f"a less accurate operation stands in for {better}"
            warn(AccuracyWarning(f"{between}, {instead}. {_fetch(serious)}"))

    def reversed(self) -> "Plan":
        return self._replace(source=self.target, target=self.source, backwards=not self.backwards)

    def positions(self, count: int) -> Conversion:
        branches = {candidate: branch(self._steps(candidate), count) for candidate in self.recipes}
        uncovered = "the point is outside the grids and areas of all operations" + self._remedy()
        steps = choose(
            branches, self.source._crs, self.target._crs, unit=self.unit, uncovered=uncovered
        )
        inputs = (*self.source._ports(self.unit), EPOCH)[:count]
        return Nesting([EPOCH_CHECK] * (count == 4) + steps, inputs, self.target._ports(self.unit))

    def velocities(self) -> Conversion:
        raise UnsupportedError("velocities are transformed between the catalogue's systems only")

    def definitions(self) -> list[str]:
        """The PROJ string of each operation, with the axes in geodcore's order."""
        definitions = []
        for candidate in self.recipes:
            first, *steps = candidate.text.split(" +step ")
            steps = steps or [first]
            if self.source._crs.swapped:
                steps = steps[1:] if steps[:1] == [_SWAP] else [_SWAP, *steps]
            if self.target._crs.swapped:
                steps = steps[:-1] if steps[-1:] == [_SWAP] else [*steps, _SWAP]
            definitions.append(" +step ".join(["+proj=pipeline", *(steps or ["+proj=noop"])]))
        return definitions

    def _steps(self, candidate: Candidate) -> list[Step]:
        source, target, chain = self.source, self.target, Chain()
        areas = self._areas(candidate)
        if candidate.ballpark and not self.ballpark:
            cause = f"no published shift covers the point, so it had {_BALLPARK}{self._remedy()}"
            chain.add("nesting.flag_all", {}, cause)
        if source._crs.geographic:
            chain.read_position(self.unit or source.unit, source.prime_meridian)
        if not source.projection:
            flag_strays(chain, areas, in_ecef=source.geocentric)
            areas = {}
        self.recipes[candidate].add_to(
            chain,
            self.backwards,
            end_of(source._crs, source.prime_meridian),
            end_of(target._crs, target.prime_meridian),
            method=self.method,
            on_geodetic=(lambda chain: flag_strays(chain, areas)) if areas else None,
        )
        if target._crs.geographic:
            chain.write_position(self.unit or target.unit, target.prime_meridian)
        return chain.steps

    def _areas(self, candidate: Candidate) -> dict[Area, str]:
        areas: dict[Area, str] = {}
        for owner in (self.source, self.target, candidate):
            if owner.area and owner.area != WORLD:
                areas.setdefault(owner.area, owner.name)
        return areas

    def _remedy(self) -> str:
        return f". {_fetch(self.losses)}" if self.losses else ""


def plan(
    source: PlannedSystem,
    target: PlannedSystem,
    unit: str | None,
    method: str,
    folders: Sequence[str],
) -> Plan:
    """Raises where PROJ would leave a height as it is for want of a grid."""
    is_found = cache(finder(folders))
    usable, lacking, best_lacks = search_in_3d(source._crs, target._crs, is_found)
    sound = [candidate for candidate in usable if not candidate.ignores_height]
    losses = []
    for candidate in lacking:
        if not candidate.ignores_height and (gain := _gain(candidate, sound)) > 1:
            files = [name for name in candidate.grids if not is_found(name)]
            serious = gain > _MUCH_BETTER or (best_lacks and candidate is lacking[0])
            losses.append(Loss(candidate, files, serious))
    if not sound:
        raise _impasse(source, target, bool(usable), losses, folders)

    recipes = {}
    for candidate in sound:
        if files := [name for name in candidate.optional_grids if not is_found(name)]:
            losses.append(Loss(candidate, files, True))
        try:
            recipes[candidate] = Recipe(candidate.text, folders)
        except UnsupportedError as error:
            raise UnsupportedError(f"from {source.name} to {target.name}: {error}") from None
    return Plan(source, target, recipes, losses, unit, method)


def _gain(candidate: Candidate, usable: list[Candidate]) -> float:
    """How many times as accurate an operation is as the one used in the middle of its area."""
    south, north, west, east = next(candidate.halves())
    used = best_at(usable, (south + north) / 2, (west + east) / 2)
    if used is None or used.ballpark:
        return 0.0 if candidate.ballpark and usable else float("inf")
    if candidate.accuracy is None or used.accuracy is None:
        return 0.0 if candidate.accuracy is None else float("inf")
    return used.accuracy / max(candidate.accuracy, 1e-6)


def _fetch(losses: Sequence[Loss]) -> str:
    files = list(dict.fromkeys(os.path.basename(name) for loss in losses for name in loss.files))
    more = " and more" if len(files) > _MOST_NAMED else ""
    return (
        f"Missing: {', '.join(files[:_MOST_NAMED])}{more}. "
        f"Fetch a grid with `pyproj sync --file {files[0]}`, "
        "or name its folder in grids= or --grids"
    )


def _impasse(
    source: PlannedSystem,
    target: PlannedSystem,
    only_for_heights: bool,
    losses: Sequence[Loss],
    folders: Sequence[str],
) -> ValueError:
    between = f"from {source.name} to {target.name}"
    if losses:  # name the files of the operation that needs the fewest
        first, *others = min((loss.files for loss in losses), key=len)
        also = f". The same goes for {', '.join(others)}" if others else ""
        return MissingGrid(f"{between}, a grid is needed: {missing(first, folders)}{also}")
    if only_for_heights:
        return UnsupportedError(
            f"PROJ knows no way to convert heights {between}. Use the horizontal systems alone, "
            "with source_geoid= or target_geoid= if you have a model"
        )
    return no_operation(source._crs, target._crs)
