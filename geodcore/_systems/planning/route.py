"""The whole of planning, in the order in which it happens.

two systems -> their horizontal parts -> legs that move the position
            -> their vertical parts   -> legs that change the height and its unit
            -> check: was everything that the caller gave used?
"""

import os
from typing import NamedTuple

from ..._core.errors import UnsupportedError, is_installed
from ..._operations.grids.finding import find_grid
from ..datums import DATUMS
from ..legs.coordinates import Axes
from ..legs.leg import CATALOGUE, Caution, Leg, Route
from ..proj_system import ProjSystem
from ..system import CoordinateSystem
from .heights import plan_heights
from .motion import after_motion
from .positions import plan_positions
from .request import End, Request, shared_place

_REALISATION = "EPSG:9755"  # WGS 84 (G2139)
_GRID_SUFFIXES = (".tif", ".tiff", ".gsb", ".gtx", ".json")


class Planner(NamedTuple):
    source: End
    target: End
    request: Request

    def route(self, *, with_epoch: bool = True) -> Route:
        source, target = self.source.system, self.target.system
        request = self.request._replace(with_epoch=with_epoch, place=shared_place(source, target))
        moves = plan_positions(source._horizontal, target._horizontal, request)
        cautions = [*_idle_parameters(source), *_idle_parameters(target), *self._idle_grids(moves)]
        legs: list[Leg] = [self._with_heights(moves, request)]
        if source._horizontal is not source:
            legs.insert(0, Axes(source, source._horizontal))
        if target._horizontal is not target:
            legs.append(Axes(target._horizontal, target))
        if cautions:
            legs.append(Caution(target, *cautions))
        return Route(source, legs, target)

    def _with_heights(self, moves: Route, request: Request) -> Route:
        if request.move is None:
            return plan_heights(moves, self.source, self.target, request)
        # The ground may rise, so the points move with their heights above the ellipsoid.
        moving = self.source._replace(system=moves.source, geoid=None)
        before = plan_heights(Route.staying(moves.source), self.source, moving, request)
        after = plan_heights(moves, moving, self.target, request)
        return Route.through(before, after_motion(after, request.move))

    def route_for_velocities(self) -> Route:
        """No grid or geoid has a part in it."""
        if self.request.move:
            raise UnsupportedError("a Transformer with motion= does not transform velocities")
        source, target = self.source.system, self.target.system
        request = self.request._replace(folders=(), place=shared_place(source, target))
        moves = plan_positions(source._horizontal, target._horizontal, request)
        return Route(source, [moves], target)

    def cautions_for_idle_epoch(self) -> list[str]:
        """For a route that takes no notice of the epoch, when one is given.

        The built-in route gives none: it defines WGS 84 as fixed to the datums that it ties to it.
        """
        source, target = self.source.system._horizontal, self.target.system._horizontal
        others = [end for end in (source, target) if not _is_on_wgs84(end)]
        by_proj = self.request.planner == "proj" or ProjSystem in (type(source), type(target))
        if len(others) != 1 or self.request.shift is not None or not by_proj:
            return []
        (other,) = others
        if not self._moves_against_realisation(other):
            return []
        return [
            "epoch= has no effect, because WGS 84 stands for a family of frames that agree to 2 m "
            f"only. For the epoch to count against {other.datum.name}, name a realisation of "
            f"WGS 84, such as {_REALISATION}, or an ITRF"
        ]

    def _moves_against_realisation(self, system: CoordinateSystem) -> bool:
        request = self.request._replace(place=shared_place(system))
        try:
            return plan_positions(ProjSystem(_REALISATION), system, request).needs_epoch
        except ValueError:
            return False

    def _idle_grids(self, moves: Route) -> list[str]:
        folders = self.request.folders
        cautions = [
            f"grids= names {f}, which is no folder" for f in folders if not os.path.isdir(f)
        ]
        if not folders or list(moves.planners) != [CATALOGUE] or self._holds_named_only():
            return cautions
        if self.request.planner == "catalogue":
            cautions.append('grids= has no part in the datum shift under planner="catalogue"')
        elif not is_installed("pyproj"):
            cautions.append(
                "grids= has no part in the datum shift without pyproj, which knows what each grid "
                "is for. Install geodcore[proj], or give the grid as shift="
            )
        return cautions

    def _holds_named_only(self) -> bool:
        """Whether the folders hold the geoids or velocities that the caller named, and no more."""
        named = {end.geoid.model for end in (self.source, self.target) if end.geoid}
        if self.request.move:
            named.add(find_grid(self.request.move.motion.name, self.request.folders) or "")
        files = {
            os.path.join(folder, name)
            for folder in filter(os.path.isdir, self.request.folders)
            for name in os.listdir(folder)
            if name.lower().endswith(_GRID_SUFFIXES)
        }
        return bool(files) and files <= named


def _is_on_wgs84(system: CoordinateSystem) -> bool:
    if isinstance(system, ProjSystem):
        return system._crs.is_on_wgs84
    return system.datum == DATUMS["WGS 84"]


def _idle_parameters(system: CoordinateSystem) -> list[str]:
    idle = system._idle_parameters if isinstance(system, ProjSystem) else []
    return [f"+{key[:40]} has no effect on a system of this kind, and is left out" for key in idle]
