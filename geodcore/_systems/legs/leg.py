"""What every leg of a route offers, and the route itself, which is a leg made of legs."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence

from ..._core.boxes import WORLD, Area, overlap
from ..._core.conversion import Conversion
from ..._core.errors import UnsupportedError
from ..._core.nesting import branch
from ..system import CoordinateSystem
from .assembly import Assembly, Settings
from .definition import Definition, in_series

CATALOGUE = "the catalogue"  # as a planner


class Leg(ABC):
    """A part of the way from one system to another. The defaults suit a leg that is exact."""

    source: CoordinateSystem
    target: CoordinateSystem
    accuracy: float | None = 0.0  # metres, as published
    area: Sequence[Area] = (WORLD,)  # where it holds. A ballpark shift holds nowhere
    needs_epoch = False
    keeps_height = True  # it neither changes the third coordinate nor depends on it
    planners: Sequence[str] = ()  # who chose its operations
    cautions: Sequence[str] = ()  # each becomes an AccuracyWarning

    @abstractmethod
    def reversed(self) -> "Leg": ...

    @abstractmethod
    def add_to(self, assembly: Assembly) -> None:
        """Add its steps."""

    @abstractmethod
    def definitions(self) -> list[Definition]:
        """The ways through it as PROJ strings, or none if no string can say what it does."""

    def describe(self) -> Iterable[str]:
        """Its lines in the description of a Transformer."""
        return ()

    def limits(self) -> dict[Area, str]:
        """The areas that its route should watch over, each with the name of what has it."""
        return {}

    def velocity_shifts(self) -> list["Leg"]:
        """The shifts of ECEF coordinates that a velocity undergoes on this leg."""
        raise UnsupportedError("velocities are transformed between the catalogue's systems only")

    def branch(self, settings: Settings) -> Conversion:
        """Its steps as a conversion to nest in a step. It must start from written coordinates.

        If it does not end in any, its third result is still the height.
        """
        assembly = Assembly(settings, self.limits())
        self.add_to(assembly)
        assembly.to_geodetic()
        return branch(assembly.chain.steps, settings.inputs)


class Route(Leg):
    """Legs in series. Without any, it leaves the coordinates as they are."""

    def __init__(
        self, source: CoordinateSystem, legs: Iterable[Leg], target: CoordinateSystem
    ) -> None:
        self.source, self.target = source, target
        self.legs: list[Leg] = []
        for leg in legs:
            self.legs += leg.legs if type(leg) is Route else [leg]
        accuracies = [leg.accuracy for leg in self.legs if leg.accuracy is not None]
        known = len(accuracies) == len(self.legs)
        self.accuracy = round(sum(accuracies, 0.0), 9) if known else None
        for leg in self.legs:
            if leg.area is not Leg.area:
                self.area = overlap(self.area, leg.area)
        self.needs_epoch = any(leg.needs_epoch for leg in self.legs)
        self.keeps_height = all(leg.keeps_height for leg in self.legs)
        self.planners = without_repeats(leg.planners for leg in self.legs)
        self.cautions = without_repeats(leg.cautions for leg in self.legs)

    @staticmethod
    def through(*legs: Leg) -> "Route":
        return Route(legs[0].source, legs, legs[-1].target)

    @staticmethod
    def staying(system: CoordinateSystem) -> "Route":
        return Route(system, [], system)

    def reversed(self) -> "Route":
        return Route(self.target, [leg.reversed() for leg in reversed(self.legs)], self.source)

    def up_to_height(self) -> "Route":
        """Without the legs at its end that have no part in the height."""
        legs = list(self.legs)
        while legs and legs[-1].keeps_height:
            legs.pop()
        return Route(self.source, legs, legs[-1].target if legs else self.source)

    def add_to(self, assembly: Assembly) -> None:
        for leg in self.legs:
            leg.add_to(assembly)

    def definitions(self) -> list[Definition]:
        return in_series(leg.definitions() for leg in self.legs)

    def describe(self) -> Iterator[str]:
        for leg in self.legs:
            yield from leg.describe()

    def limits(self) -> dict[Area, str]:
        of_legs = [limit for leg in self.legs for limit in leg.limits().items()]
        if self.source.geocentric and self.target.geocentric and not of_legs:
            return {}  # x, y and z under a Helmert of the caller's need not be near the Earth
        of_ends = [(end.area, end.name) for end in (self.source, self.target) if end.area]
        limits: dict[Area, str] = {}
        for area, name in of_ends + of_legs:
            limits.setdefault(area, name)
        return limits

    def velocity_shifts(self) -> list[Leg]:
        return [shift for leg in self.legs for shift in leg.velocity_shifts()]


class Caution(Leg):
    """Moves nothing, and says that something on the route deserves a warning."""

    def __init__(self, system: CoordinateSystem, *cautions: str) -> None:
        self.source = self.target = system
        self.cautions = cautions

    def reversed(self) -> "Caution":
        return self

    def add_to(self, assembly: Assembly) -> None:
        pass

    def definitions(self) -> list[Definition]:
        return [Definition()]

    def velocity_shifts(self) -> list[Leg]:
        return []


def without_repeats(lists: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(item for items in lists for item in items))
