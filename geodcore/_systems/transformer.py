"""From one coordinate system to another in one pass."""

import os
from collections.abc import Iterable
from functools import cached_property
from operator import attrgetter
from typing import Any

from .._core import checks
from .._core.conversion import Conversion
from .._core.frozen import Frozen
from .._core.types import Out, Triple, Values
from .._core.units import angle_unit
from .._native import Memo, shortcut
from .._operations.ecef.geocentric import METHODS
from .._operations.grids.geoid import Geoid, as_geoid
from .._operations.grids.shift import GridShift
from .._operations.shifts.helmert import Helmert
from .._proj.pipeline import Pipeline, checked_folders
from .bounds import transform_box
from .datums import checked_shift
from .description import describe
from .heights import Heights, gauge
from .plan import Plan
from .planned import PlannedSystem, resolve
from .routes import PLANNERS, Route, Router, parts_of
from .system import CoordinateSystem


class Transformer(Frozen):
    """Converts coordinates from `source` to `target`, and back.

    Each is an EPSG code ("EPSG:2056" or 2056), a name ("LV95"), a CoordinateSystem, or with pyproj
    installed anything that pyproj.CRS takes. Order is always latitude, longitude, height; easting,
    northing, height; or x, y, z. Units are the system's own. Heights are above the ellipsoid and
    change with the datum, unless the system is a compound one or is given a geoid: a Geoid, its
    name or its path.

    With `planner="auto"`, two systems of the catalogue take the built-in route, and PROJ plans for
    all others. "proj" and "catalogue" allow only the one. `grids` are folders to search first.

    `shift` replaces the datum shift with a Helmert or a GridShift, which runs from the source's
    datum to the target's. `unit` replaces each system's own unit of angle. `method` is that of
    `ecef_to_geodetic`, wherever that step is needed.

    >>> to_swiss = Transformer("WGS84", "LV95")
    >>> [round(v, 2) for v in to_swiss.forward(46.877094601, 7.465273196, 947.149)]
    [2602030.74, 1191775.03, 897.36]
    >>> to_swiss.accuracy
    1.0
    """

    source: CoordinateSystem
    target: CoordinateSystem
    shift: Helmert | GridShift | None
    unit: str | None
    method: str
    planner: str
    grids: tuple[str, ...]
    source_geoid: Geoid | None
    target_geoid: Geoid | None
    _journey: Route
    _heights: Heights
    _needs_epoch: bool

    def __init__(
        self,
        source: Any,
        target: Any,
        *,
        shift: Helmert | GridShift | None = None,
        unit: str | None = None,
        method: str = "auto",
        planner: str = "auto",
        grids: Iterable[str | os.PathLike[str]] = (),
        source_geoid: Geoid | str | os.PathLike[str] | None = None,
        target_geoid: Geoid | str | os.PathLike[str] | None = None,
    ) -> None:
        planner = checks.choice("planner", planner, PLANNERS)
        source, target = resolve("source", source, planner), resolve("target", target, planner)
        shift = checked_shift("shift", shift)
        unit = None if unit is None else angle_unit(unit).name
        method = checks.choice("method", method, METHODS)
        folders = checked_folders(grids)
        geoids = [None if g is None else as_geoid(g, folders) for g in (source_geoid, target_geoid)]
        router = Router(planner, unit, method, folders)
        route = router.between(source, target, shift)
        heights = Heights(
            gauge(geoids[0], route, router, for_source=True) if geoids[0] else None,
            gauge(geoids[1], route, router, for_source=False) if geoids[1] else None,
        )
        arguments = {
            "source": source.text if isinstance(source, PlannedSystem) else source,
            "target": target.text if isinstance(target, PlannedSystem) else target,
            "shift": shift,
            "unit": unit,
            "method": method,
            "planner": planner,
            "grids": folders,
            "source_geoid": geoids[0],
            "target_geoid": geoids[1],
        }
        self._freeze(
            arguments,
            source=source,
            target=target,
            _journey=route,
            _heights=heights,
            _needs_epoch=route.needs_epoch or heights.needs_epoch,
        )

    @shortcut(attrgetter("_plain_forward"), "self")
    def forward(
        self,
        a: Values,
        b: Values,
        c: Values = 0.0,
        epoch: Values = None,
        *,
        out: Out = None,
        workers: int = 1,
    ) -> Triple:
        """From the source to the target. `epoch`, a decimal year, is needed for ITRF and ETRF.

        Points far outside either system's area of use are converted, with an AreaWarning.
        """
        values = (a, b, c) if epoch is None else (a, b, c, epoch)
        return self._forward.get(len(values)).run(values, out, workers)

    @shortcut(attrgetter("_plain_inverse"), "self")
    def inverse(
        self,
        a: Values,
        b: Values,
        c: Values = 0.0,
        epoch: Values = None,
        *,
        out: Out = None,
        workers: int = 1,
    ) -> Triple:
        """From the target to the source. On the built-in route it undoes `forward` to 0.1 µm.

        On a planned one it is PROJ's inverse, which for a Helmert shift may be millimetres off.
        """
        values = (a, b, c) if epoch is None else (a, b, c, epoch)
        return self._inverse.get(len(values)).run(values, out, workers)

    def forward_velocity(
        self,
        a: Values,
        b: Values,
        c: Values,
        vx: Values,
        vy: Values,
        vz: Values,
        epoch: Values,
        *,
        out: Out = None,
        workers: int = 1,
    ) -> Triple:
        """The velocity in the target's frame of a point given in the source's.

        Velocities are along the ECEF axes, in metres a year, whatever the kind of system.
        """
        return self._forward.get(7).run((a, b, c, vx, vy, vz, epoch), out, workers)

    def inverse_velocity(
        self,
        a: Values,
        b: Values,
        c: Values,
        vx: Values,
        vy: Values,
        vz: Values,
        epoch: Values,
        *,
        out: Out = None,
        workers: int = 1,
    ) -> Triple:
        """The velocity in the source's frame of a point given in the target's."""
        return self._inverse.get(7).run((a, b, c, vx, vy, vz, epoch), out, workers)

    def bounds(
        self, a_min: float, b_min: float, a_max: float, b_max: float, *, inverse: bool = False
    ) -> tuple[float, float, float, float]:
        """The smallest box in the other system that holds this one, in the same order.

        A box that crosses the antimeridian has its least longitude above its greatest.
        """
        there, back = (self._plain_forward, self._plain_inverse)[:: -1 if inverse else 1]
        return transform_box(there, back, (a_min, b_min, a_max, b_max))

    @property
    def accuracy(self) -> float | None:
        """How well the datums are tied together, in metres, as published; None if unknown.

        It is the sum over the built-in route, or the worst of a planned one's operations.
        """
        return self._journey.accuracy

    @property
    def description(self) -> str:
        """The steps of `forward`, or the operations that it chooses among, one to a line."""
        return describe(self._journey, self.source_geoid, self.target_geoid)

    @cached_property
    def pipelines(self) -> tuple[Pipeline, ...]:
        """The operations that PROJ has planned, in its order. The built-in route has none.

        Each has this Transformer's order of axes, but neither its `unit` nor its geoids.
        """
        parts = parts_of(self._journey)
        texts = [text for part in parts if isinstance(part, Plan) for text in part.definitions()]
        return tuple(Pipeline(text, grids=self.grids) for text in texts)

    @cached_property
    def _forward(self) -> "Memo[Conversion]":
        return Memo(lambda count: self._conversion(self._journey, self._heights, count))

    @cached_property
    def _inverse(self) -> "Memo[Conversion]":
        route, heights = self._journey.reversed(), self._heights.reversed()
        return Memo(lambda count: self._conversion(route, heights, count))

    @cached_property
    def _plain_forward(self) -> Conversion:
        return self._forward.get(3)

    @cached_property
    def _plain_inverse(self) -> Conversion:
        return self._inverse.get(3)

    def _conversion(self, route: Route, heights: Heights, count: int) -> Conversion:
        if self._needs_epoch and count == 3:
            raise ValueError(
                f"{route.source.datum.name} moves against {route.target.datum.name}, so an "
                "epoch is needed: the decimal year at which the coordinates hold"
            )
        return route.velocities() if count == 7 else heights.around(route.positions(count))
