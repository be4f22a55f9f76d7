"""What a caller asks of a route."""

from collections.abc import Sequence
from typing import NamedTuple

from ..._core.boxes import WORLD, Area, overlap
from ..._operations.grids.geoid import Geoid
from ..._operations.grids.shift import GridShift
from ..._operations.shifts.helmert import Helmert
from ..._operations.shifts.motion import Motion
from ..proj_system import ProjSystem
from ..system import CoordinateSystem

PLANNERS = ("auto", "catalogue", "proj")


class End(NamedTuple):
    system: CoordinateSystem
    geoid: Geoid | None
    argument: str  # the name under which the caller gives the geoid

    @property
    def compound(self) -> ProjSystem | None:
        """The system, if it has a vertical part."""
        system = self.system
        return system if isinstance(system, ProjSystem) and system._vertical else None

    @property
    def is_ellipsoidal(self) -> bool:
        return not (self.compound or self.geoid)

    def unused_geoid(self) -> list[str]:
        """The caution to give, if the vertical system is reached without the caller's geoid."""
        if self.geoid is None:
            return []
        return [f"{self.argument}= is not used: {self.system._vertical} needs no other model here"]


class Move(NamedTuple):
    """From each point's own epoch to another."""

    motion: Motion
    year: float


class Request(NamedTuple):
    planner: str = "auto"
    folders: Sequence[str] = ()  # to look for grids in
    shift: Helmert | GridShift | None = None
    move: Move | None = None
    with_epoch: bool = True  # whether the points come with one
    place: Sequence[Area] = (WORLD,)  # where the points are expected


def shared_place(*systems: CoordinateSystem) -> list[Area]:
    """Where all the systems are meant to be used. If that is nowhere, then where any is."""
    areas = [system.area for system in systems if system.area]
    for system in systems:
        if isinstance(system, ProjSystem) and system._crs.vertical_area:
            areas.append(system._crs.vertical_area)
    place = [WORLD]
    for area in areas:
        place = overlap(place, [area])
    return place or overlap(areas, [WORLD])
