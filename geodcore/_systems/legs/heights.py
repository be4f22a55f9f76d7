"""The legs that change the height, and leave the position to others."""

from collections.abc import Iterator, Sequence

from ..._core.boxes import overlap
from ..._core.conversion import Conversion
from ..._core.nesting import Addresses
from ..._core.steps import Step
from ..._operations.grids.geoid import Geoid
from ..system import CoordinateSystem
from .assembly import Assembly
from .definition import Definition, join
from .leg import Leg, Route, without_repeats
from .shift import describe_accuracy

EGM96_FILE = "us_nga_egm96_15.tif"


class Undulation(Leg):
    """From the ellipsoid to a geoid, for a point that has been read."""

    keeps_height = False

    def __init__(
        self, system: CoordinateSystem, geoid: Geoid, accuracy: float, *, inverse: bool = False
    ) -> None:
        self.source = self.target = system
        self._geoid, self._error, self._inverse = geoid, accuracy, inverse
        self.accuracy = accuracy

    def reversed(self) -> "Undulation":
        return Undulation(self.source, self._geoid, self._error, inverse=not self._inverse)

    def add_to(self, assembly: Assembly) -> None:
        assembly.to_geodetic()
        self._geoid._add_to(assembly.chain, "above_ellipsoid" if self._inverse else "above_geoid")

    def definitions(self) -> list[Definition]:
        """Only the vertical system of EGM96 is ever asked: a caller's geoid is in no pipeline."""
        step = Definition([f"+proj=vgridshift +grids={EGM96_FILE} +multiplier=1"])
        return [step if self._inverse else step.inverse()]

    def describe(self) -> list[str]:
        return [f"geoid: EGM96 on {self.source.datum.name}, {describe_accuracy(self.accuracy)}"]


class Apart(Leg):
    """Takes the position from one route and the height from another, which have the same ends.

    This is what keeps a height from moving a position. With no legs in `heights`, the height stays
    as it is.
    """

    def __init__(self, positions: Route, heights: Route) -> None:
        self.source, self.target = positions.source, positions.target
        self._positions, self._heights = positions, heights
        both = positions, heights
        accuracies = [route.accuracy for route in both if route.accuracy is not None]
        self.accuracy = max(accuracies) if len(accuracies) == len(both) else None
        self.area = overlap(positions.area, heights.area)
        self.needs_epoch = positions.needs_epoch or heights.needs_epoch
        self.keeps_height = heights.keeps_height
        self.planners = without_repeats(route.planners for route in both)
        self.cautions = without_repeats(route.cautions for route in both)

    def reversed(self) -> "Apart":
        return Apart(self._positions.reversed(), self._heights.reversed())

    def add_to(self, assembly: Assembly) -> None:
        routes = self._heights.up_to_height(), self._positions
        branches = [route.branch(assembly.settings) for route in routes]
        assembly.chain.steps.append(_detour("measure", branches))

    def definitions(self) -> list[Definition]:
        """The height is found first and put on the stack. Then the point goes back, and moves."""
        definitions = []
        for height in self._heights.up_to_height().definitions():
            steps = ["+proj=push +v_3"]
            if height.steps:
                there_and_back = [*height.steps, *steps, *height.inverse().steps]
                steps = ["+proj=push +v_1 +v_2", *there_and_back, "+proj=pop +v_1 +v_2"]
            for position in self._positions.definitions():
                if both := join(height._replace(steps=steps), position):
                    definitions.append(both._replace(steps=[*both.steps, "+proj=pop +v_3"]))
        return definitions

    def describe(self) -> Iterator[str]:
        yield from (moves := list(self._positions.describe()))
        for line in self._heights.up_to_height().describe():
            if line not in moves:
                yield f"for the height, {line}"


class ToGeoid(Apart):
    """Ends above a geoid of the caller's. Unlike `Apart`, it has an exact reverse."""

    def __init__(self, positions: Route, heights: Route) -> None:
        super().__init__(positions, heights)
        self.accuracy, self.planners = positions.accuracy, positions.planners

    def reversed(self) -> "FromGeoid":
        return FromGeoid(self._positions.reversed(), self._heights.reversed())

    def definitions(self) -> list[Definition]:
        return self._positions.definitions()

    def describe(self) -> Iterator[str]:
        return self._positions.describe()


class FromGeoid(ToGeoid):
    """Solves for the ellipsoidal height that `ToGeoid` would take to the height given."""

    def reversed(self) -> ToGeoid:  # type: ignore[override]
        return ToGeoid(self._positions.reversed(), self._heights.reversed())

    def add_to(self, assembly: Assembly) -> None:
        check = Route.through(self._positions, self._heights.reversed().up_to_height())
        # The two heights rise together, but for the scale of a datum shift on the way.
        shifted = not all(leg.keeps_height for leg in check.legs[:-1])
        rounds = 2 if shifted else 1
        assembly.chain.steps.append(_detour("solve", [check.branch(assembly.settings)], rounds))
        assembly.chain.steps += self._positions.branch(assembly.settings).steps


def carrying_height(positions: Route) -> Route:
    """The same route for a height that no datum shift changes, such as one above the sea."""
    if positions.keeps_height:
        return positions
    return Route.through(Apart(positions, Route(positions.source, [], positions.target)))


def _detour(kernel: str, branches: Sequence[Conversion], rounds: int = 0) -> Step:
    return Step(f"detour.{kernel}", {"rounds": rounds}, "", {"pipelines": Addresses.of(branches)})
