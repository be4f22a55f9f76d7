"""The legs that PROJ plans: one of its operations, and the choice among several."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy

from ..._core.boxes import WORLD, Area
from ..._core.chain import Chain
from ..._proj.lookup.candidates import Candidate
from ..._proj.lookup.choice import choose
from ..._proj.lookup.library import pyproj
from ..._proj.recipe import Recipe
from ..areas import flag_strays
from ..proj_system import ProjSystem, end_of
from .assembly import Assembly
from .definition import Definition
from .leg import Leg, without_repeats
from .shift import describe_accuracy


class ProjOperation(Leg):
    """One PROJ string, between the written coordinates of two systems."""

    source: ProjSystem
    target: ProjSystem

    def __init__(
        self, source: ProjSystem, target: ProjSystem, candidate: Candidate, recipe: Recipe
    ) -> None:
        self.source, self.target, self._candidate, self._recipe = source, target, candidate, recipe
        self._inverse, self._doubt = False, ""
        self.accuracy, self.needs_epoch = candidate.accuracy, recipe.needs_epoch
        self.area = [] if candidate.ballpark else [candidate.area]
        self.keeps_height = candidate.keeps_height
        self.planners = [f"PROJ {pyproj().proj_version_str}"]

    def reversed(self) -> "ProjOperation":
        back = copy(self)
        back.source, back.target, back._inverse = self.target, self.source, not self._inverse
        return back

    def doubted(self, cause: str) -> "ProjOperation":
        """The same, but it flags each point that takes it."""
        leg = copy(self)
        leg._doubt = cause
        return leg

    def add_to(self, assembly: Assembly) -> None:
        source, target, chain = self.source, self.target, Chain()
        unit, unchecked = assembly.settings.unit, self._areas()
        if self._doubt:
            chain.add("nesting.flag_all", {}, self._doubt)
        if source._crs.geographic:
            chain.read_position(unit or source.unit, source.prime_meridian)
        if source._crs.plain or source.geocentric:
            flag_strays(chain, unchecked, in_ecef=source.geocentric)
            unchecked = {}
        self._recipe.add_to(
            chain,
            self._inverse,
            end_of(source._crs, source.prime_meridian),
            end_of(target._crs, target.prime_meridian),
            method=assembly.settings.method,
            on_geodetic=(lambda chain: flag_strays(chain, unchecked)) if unchecked else None,
        )
        if target._crs.geographic:
            chain.write_position(unit or target.unit, target.prime_meridian)
        assembly.chain.steps += chain.steps

    def _areas(self) -> dict[Area, str]:
        areas: dict[Area, str] = {}
        for owner in (self.source, self.target, self._candidate):
            if owner.area and owner.area != WORLD:
                areas.setdefault(owner.area, owner.name)
        return areas

    def definitions(self) -> list[Definition]:
        if self._inverse:
            return [definition.inverse() for definition in self.reversed().definitions()]
        swaps = self.source._crs.swapped, self.target._crs.swapped
        return [Definition.of_operation(self._candidate.text, *swaps)]


class Choice(Leg):
    """Gives each point to one of several legs, by PROJ's rule.

    `remarks` go into the description, and `remedy` into the warning for a point that no leg
    takes. If the choice is `confined`, a point outside all the areas fails. Otherwise it takes the
    first leg that needs no grid.
    """

    source: ProjSystem
    target: ProjSystem

    def __init__(
        self,
        source: ProjSystem,
        target: ProjSystem,
        options: Mapping[Candidate, Leg],
        *,
        cautions: Sequence[str] = (),
        remarks: Sequence[str] = (),
        remedy: str = "",
        confined: bool = False,
    ) -> None:
        self.source, self.target, self.options = source, target, options
        self._remarks, self._remedy, self._confined = remarks, remedy, confined
        self._inverse = False
        legs = options.values()
        accuracies = [leg.accuracy for leg in legs if leg.accuracy is not None]
        self.accuracy = round(max(accuracies), 9) if len(accuracies) == len(legs) else None
        self.area = [area for leg in legs for area in leg.area]
        self.needs_epoch = any(leg.needs_epoch for leg in legs)
        self.keeps_height = all(leg.keeps_height for leg in legs)
        self.planners = without_repeats(leg.planners for leg in legs)
        self.cautions = cautions

    def reversed(self) -> "Choice":
        back = copy(self)
        back.source, back.target, back._inverse = self.target, self.source, not self._inverse
        back.options = {candidate: leg.reversed() for candidate, leg in self.options.items()}
        return back

    def add_to(self, assembly: Assembly) -> None:
        settings = assembly.settings
        assembly.chain.steps += choose(
            {candidate: leg.branch(settings) for candidate, leg in self.options.items()},
            self.source._crs,
            self.target._crs,
            unit=settings.unit,
            uncovered=f"the point is outside the grids and areas of all operations{self._remedy}",
            confined=self._confined,
        )

    def definitions(self) -> list[Definition]:
        this_choice, definitions = tuple(self.options), []
        fallback = next((option for option in self.options if not option.has_grid), None)
        for candidate, leg in self.options.items():
            anywhere = len(self.options) == 1 or (candidate is fallback and not self._confined)
            area = [WORLD if anywhere else candidate.area]
            for definition in leg.definitions():
                definitions.append(definition._replace(area=area, taken={this_choice: candidate}))
        return definitions

    def describe(self) -> Iterator[str]:
        several = len(self.options) > 1
        role = "one of" if several else "operation"
        if self._inverse:
            role += ", inverted"
        for candidate in self.options:
            yield f"{role}: {describe_operation(candidate, with_area=several)}"
        yield from self._remarks


def describe_operation(candidate: Candidate, *, with_area: bool = True) -> str:
    details = [candidate.name, describe_accuracy(candidate.accuracy)]
    if with_area and candidate.area != WORLD:
        details.append("latitudes {:g} to {:g}, longitudes {:g} to {:g}".format(*candidate.area))
    return ", ".join(details)
