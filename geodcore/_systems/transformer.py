"""From one coordinate system to another in one pass."""

import datetime
import os
from collections.abc import Iterable
from functools import cached_property, partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from .._core import checks
from .._core.conversion import Conversion
from .._core.frozen import Frozen
from .._core.types import Out, Triple, Values
from .._core.units import angle_unit
from .._core.warning import AccuracyWarning, warn
from .._native import Memo, shortcut
from .._operations.ecef.geocentric import METHODS
from .._operations.grids.geoid import Geoid, as_geoid
from .._operations.grids.shift import GridShift
from .._operations.shifts.helmert import Helmert
from .._proj.lookup.library import pyproj
from .._proj.pipeline import Pipeline, checked_folders
from .._proj.recipe import WITH_EPOCH, WITHOUT_EPOCH
from . import conversions
from .bounds import transform_box
from .datums import checked_shift
from .description import describe
from .legs.assembly import Settings
from .legs.leg import CATALOGUE, Route
from .names import resolve
from .planning.motion import checked_move
from .planning.request import PLANNERS, End, Request
from .planning.route import Planner
from .proj_system import ProjSystem
from .system import CoordinateSystem
from .tolerance import checked_tolerance

if TYPE_CHECKING:
    from .._operations.derivatives.conversions import Jacobian
    from .polynomials import Outcome


class Transformer(Frozen):
    """Converts coordinates from `source` to `target`, and back.

    The order of coordinates is always latitude, longitude, height; easting, northing, height; or
    x, y, z. Their units are each system's own. Heights are above the ellipsoid and change with the
    datum, unless the system is a compound one or is given a geoid.

    Args:
        source, target: An EPSG code ("EPSG:2056" or 2056), a name ("LV95"), a CoordinateSystem,
            or, with pyproj installed, anything that pyproj.CRS takes.
        shift: A Helmert or a GridShift to replace the datum shift. It runs from the source's datum
            to the target's.
        unit: The unit of angles at both ends, in place of each system's own.
        method: That of `ecef_to_geodetic`, wherever that step is needed.
        planner: With "auto", two systems of the catalogue take the built-in route, and PROJ plans
            for all others. "proj" and "catalogue" allow only the one.
        grids: Folders in which to look for grids first. A grid there is also used on the built-in
            route, where it is more accurate.
        source_geoid, target_geoid: A Geoid, its name or its path. Heights at that end are then
            above it.
        tolerance: Metres, from 1e-7 up. Polynomials then stand in for the route wherever that is
            quicker, and no result is further than this from the exact one. `description` says what
            was done.
        region: Where they are to serve: (a_min, b_min, a_max, b_max) in the source. By default it
            is the area that the two systems share. Points outside it take the exact route.
        motion: A plate of the ITRF2020 model, such as "EURA", or the name or path of a velocity
            grid. Each point first moves with it from its own `epoch` to `target_epoch`.
        target_epoch: A decimal year or a date. It goes with `motion`.

    Attributes:
        source, target: The two systems, each as a CoordinateSystem however it was given.
        shift, unit, method, planner, tolerance, region: As they were given.
        grids: The folders, as absolute paths.
        source_geoid, target_geoid: Each is a Geoid, or None.
        motion: The plate's code or the grid's path, or None.
        target_epoch: A decimal year, or None.

    Raises:
        ValueError: A system is unknown, or an argument does not suit the two systems.
        FileNotFoundError: The heights need a grid that is missing. The message names it.
        UnsupportedError: The route needs a step that geodcore does not have.

    Warns:
        AccuracyWarning: The route is much less accurate than it could be, as when a grid is
            missing, or something that was given has no effect.

    Examples:
        >>> import geodcore as gc
        >>> to_swiss = gc.Transformer("WGS84", "LV95")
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
    tolerance: float | None
    region: tuple[float, ...] | None
    motion: str | None
    target_epoch: float | None
    _planner: Planner
    _route: Route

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
        tolerance: float | None = None,
        region: Iterable[float] | None = None,
        motion: str | os.PathLike[str] | None = None,
        target_epoch: float | datetime.date | None = None,
    ) -> None:
        planner = checks.choice("planner", planner, PLANNERS)
        source, target = resolve("source", source, planner), resolve("target", target, planner)
        shift = checked_shift("shift", shift)
        unit = None if unit is None else angle_unit(unit).name
        method = checks.choice("method", method, METHODS)
        folders = checked_folders(grids)
        geoids = [None if g is None else as_geoid(g, folders) for g in (source_geoid, target_geoid)]
        tolerance, region = checked_tolerance(tolerance, region, source, unit)
        move = checked_move(motion, target_epoch, folders)
        planning = Planner(
            End(source, geoids[0], "source_geoid"),
            End(target, geoids[1], "target_geoid"),
            Request(planner, folders, shift, move),
        )
        route = planning.route()
        arguments = {
            "source": source.text if isinstance(source, ProjSystem) else source,
            "target": target.text if isinstance(target, ProjSystem) else target,
            "shift": shift,
            "unit": unit,
            "method": method,
            "planner": planner,
            "grids": folders,
            "source_geoid": geoids[0],
            "target_geoid": geoids[1],
            "tolerance": tolerance,
            "region": region,
            "motion": move.motion.name if move else None,
            "target_epoch": move.year if move else None,
        }
        self._freeze(arguments, source=source, target=target, _planner=planning, _route=route)
        _warn_of(route.cautions)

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
        """Convert points from the source to the target.

        Args:
            a, b, c: The source's three coordinates, as numbers or arrays that broadcast: latitude,
                longitude and height; easting, northing and height; or x, y and z.
            epoch: The decimal year or the date at which the coordinates hold. It is needed where
                one datum moves against the other, as an ITRF does against ETRS89.
            out: Three float64 arrays to fill. They may be the inputs.
            workers: The number of threads, or -1 for one on each core.

        Returns:
            The target's three coordinates, in its own units.

        Warns:
            DomainWarning: Some points could not be converted, and are NaN.
            AreaWarning: Some points were converted, but lie far outside an area of use.

        Examples:
            >>> import geodcore as gc
            >>> to_utm = gc.Transformer("WGS84", "UTM 32N")
            >>> [round(v, 2) for v in to_utm.forward(47, 8, 500)]
            [423974.69, 5205649.35, 500.0]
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
        """Convert points from the target to the source.

        On the built-in route it undoes `forward` to 0.1 µm. On one that PROJ planned it is PROJ's
        inverse, which for a Helmert shift may be millimetres off.

        Args:
            a, b, c: The target's three coordinates, as numbers or arrays that broadcast.
            epoch: As in `forward`. With `motion`, it is the epoch to which the points go back.
            out, workers: As in `forward`.

        Returns:
            The source's three coordinates, in its own units.

        Warns:
            DomainWarning: Some points could not be converted, and are NaN.
            AreaWarning: Some points were converted, but lie far outside an area of use.

        Examples:
            >>> import geodcore as gc
            >>> to_utm = gc.Transformer("WGS84", "UTM 32N")
            >>> [round(v, 6) for v in to_utm.inverse(423974.69, 5205649.35)]
            [47.0, 8.0, 0.0]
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

        Args:
            a, b, c, epoch, out, workers: As in `forward`.
            vx, vy, vz: The velocity in the source's frame, in metres a year. It is along the ECEF
                axes, whatever the kind of system.

        Returns:
            The velocity in the target's frame, along the ECEF axes and in metres a year.

        Raises:
            UnsupportedError: The route is not the built-in one, which alone transforms velocities.

        Warns:
            DomainWarning: Some points could not be converted, and give NaN.

        Examples:
            >>> import geodcore as gc
            >>> frames = gc.Transformer("ITRF2014", "ETRF2014")
            >>> [round(v, 4) for v in frames.forward_velocity(47, 8, 500, 0, 0, 0, 2020)]
            [0.0142, -0.018, -0.0109]
        """
        return self._velocities.get("forward").run((a, b, c, vx, vy, vz, epoch), out, workers)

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
        """The velocity in the source's frame of a point given in the target's.

        Its errors and warnings are those of `forward_velocity`.

        Args:
            a, b, c, vx, vy, vz: The point and its velocity as in `forward_velocity`, but in the
                target.
            epoch, out, workers: As in `forward`.

        Returns:
            The velocity in the source's frame, along the ECEF axes and in metres a year.

        Examples:
            >>> import geodcore as gc
            >>> frames = gc.Transformer("ITRF2014", "ETRF2014")
            >>> [round(v, 4) for v in frames.inverse_velocity(47, 8, 500, 0, 0, 0, 2020)]
            [-0.0142, 0.018, 0.0109]
        """
        return self._velocities.get("inverse").run((a, b, c, vx, vy, vz, epoch), out, workers)

    def factors(
        self, a: Values, b: Values, *, height: Values = 0.0, out: Out = None, workers: int = 1
    ) -> Triple:
        """How the target's projection turns and stretches the ground at a point of the source.

        If only the source is projected, they describe the source's projection.

        Args:
            a, b: The source's first two coordinates.
            height: Metres above the projected system's ellipsoid. With the ground's height, the
                scales are the surveyor's combined factors.
            out, workers: As in `forward`.

        Returns:
            The convergence, and the scales along the meridian and along the parallel, each good to
            1e-9. The convergence is the bearing of grid north, clockwise from true north, in
            degrees or in this Transformer's `unit`. A scale is a length on the map over the same
            length on the ground, whatever the system's unit.

        Raises:
            ValueError: Neither system is projected, or two coordinates cannot place the point.

        Warns:
            DomainWarning: Some points could not be converted or have no derivative, and are NaN.

        Examples:
            >>> import geodcore as gc
            >>> [round(v, 8) for v in gc.Transformer("WGS84", "UTM 32N").factors(48, 9)]
            [0.0, 0.9996, 0.9996]
        """
        return self._factors.run((a, b, height), out, workers)

    def jacobian(
        self,
        a: Values,
        b: Values,
        c: Values = 0.0,
        epoch: Values = None,
        *,
        inverse: bool = False,
        out: Values = None,
        workers: int = 1,
    ) -> Values:
        """The derivatives of the target's coordinates by the source's, good to 1e-9.

        Latitude and longitude count as metres north and east at the point. Other axes keep their
        own units. So `J @ v` turns a vector, and `J @ C @ J.T` a covariance.

        Args:
            a, b, c, epoch, workers: As in `forward`.
            inverse: Whether the point is given in the target, and the matrix is that of `inverse`.
            out: A float64 array to fill.

        Returns:
            An array of shape (..., 3, 3), with a row for each axis of the target and a column for
            each axis of the source.

        Warns:
            DomainWarning: Some points could not be converted or have no derivative, and are NaN.

        Examples:
            >>> import geodcore as gc
            >>> gc.Transformer("WGS84", "UTM 32N").jacobian(48, 9)[:2].round(6).tolist()
            [[0.0, 0.9996, 0.0], [0.9996, 0.0, 0.0]]
        """
        values = (a, b, c) if epoch is None else (a, b, c, epoch)
        return self._jacobians.get(len(values), inverse).run(values, out, workers)

    def bounds(
        self, a_min: float, b_min: float, a_max: float, b_max: float, *, inverse: bool = False
    ) -> tuple[float, float, float, float]:
        """The smallest box in the target that holds a box of the source, at height 0.

        A box that crosses the antimeridian has its least longitude above its greatest.

        Args:
            a_min, b_min: The least values of the source's first two coordinates.
            a_max, b_max: Their greatest values.
            inverse: Whether the box is given in the target, and the result is in the source.

        Returns:
            (a_min, b_min, a_max, b_max) in the other system, in its own units.

        Warns:
            DomainWarning: A part of the box could not be converted.

        Examples:
            >>> import geodcore as gc
            >>> [round(v) for v in gc.Transformer("WGS84", "UTM 32N").bounds(46, 8, 47, 10)]
            [422568, 5094047, 577432, 5205649]
        """
        if inverse not in (True, False):  # which 0, 1 and NumPy's bools equal
            raise TypeError(f"inverse must be True or False, not {inverse!r}")
        there, back = (
            self._exact.conversions.get(WITHOUT_EPOCH, bool(inverse)),
            self._exact.conversions.get(WITHOUT_EPOCH, not inverse),
        )
        far_end = self.source if inverse else self.target
        return transform_box(there, back, (a_min, b_min, a_max, b_max), far_end._central_longitude)

    @property
    def accuracy(self) -> float | None:
        """How well the datums are tied together, in metres, as published; None if unknown.

        It is the sum over the route's legs. Where a leg chooses among operations, the worst counts.

        Examples:
            >>> import geodcore as gc
            >>> gc.Transformer("ETRS89", "LV95").accuracy
            0.1
        """
        return self._route.accuracy

    @property
    def description(self) -> str:
        """The two ends, the shifts or operations between them, and who planned those.

        With a `tolerance`, a last line for each direction says whether polynomials serve it.

        Examples:
            >>> import geodcore as gc
            >>> print(gc.Transformer("ETRS89", "CH1903+").description)
            from ETRS89 (lat, lon, h; deg on GRS 80)
            shift ETRS89 to CH1903+: Helmert, EPSG:1647 inverted, accuracy 0.1 m
            to CH1903+ (lat, lon, h; deg on Bessel 1841)
            planned by the catalogue
        """
        lines = [describe(self._route, self.unit, self.source_geoid, self.target_geoid)]
        if self.tolerance:
            count = WITH_EPOCH if self._needs_epoch else WITHOUT_EPOCH
            for name, inverse in (("forward", False), ("inverse", True)):
                report = self._approximations.get(count, inverse).report
                lines.append(f"{name}, within {self.tolerance:g} m: {report}")
        return "\n".join(lines)

    @cached_property
    def pipelines(self) -> tuple[Pipeline, ...]:
        """The whole route as a Pipeline, once for each operation that a point may be given.

        Each has this Transformer's order of axes, but neither its `unit` nor its geoid arguments.
        There are none between two systems of the catalogue on the built-in route, nor with a
        `shift`, a `motion` or a system of the caller's own.

        Examples:
            >>> import geodcore as gc
            >>> gc.Transformer("WGS84", "LV95").pipelines
            ()
        """
        from_proj = any(isinstance(end, ProjSystem) for end in (self.source, self.target))
        if not from_proj and set(self._route.planners) <= {CATALOGUE}:
            return ()
        texts = dict.fromkeys(definition.text for definition in self._route.definitions())
        version = pyproj().PROJ_VERSION[:2]
        return tuple(Pipeline(text, grids=self.grids, proj_version=version) for text in texts)

    @cached_property
    def _forward(self) -> "Memo[Conversion]":
        """By the number of inputs: 3, or 4 with an epoch."""
        return Memo(lambda count: self._in_use(count, inverse=False))

    @cached_property
    def _inverse(self) -> "Memo[Conversion]":
        return Memo(lambda count: self._in_use(count, inverse=True))

    def _in_use(self, count: int, *, inverse: bool) -> Conversion:
        if self.tolerance:
            return self._approximations.get(count, inverse).conversion
        return self._exact.conversions.get(count, inverse)

    @cached_property
    def _exact(self) -> conversions.Exact:
        def conversion(count: int, inverse: bool) -> Conversion:
            return self._conversion(with_epoch=count == WITH_EPOCH, inverse=inverse)

        return conversions.Exact(self.source, self.target, self.unit, Memo(conversion))

    # The next three import their modules late, because most programs never need them.

    @cached_property
    def _approximations(self) -> "Memo[Outcome]":
        from .polynomials import approximate

        assert self.tolerance
        return Memo(partial(approximate, self._exact, self.tolerance, self.region))

    @cached_property
    def _jacobians(self) -> "Memo[Jacobian]":
        from .derivatives import jacobian_of

        return Memo(partial(jacobian_of, self._exact))

    @cached_property
    def _factors(self) -> Conversion:
        from .derivatives import factors_of

        return factors_of(self._exact, needs_epoch=self._needs_epoch)

    @cached_property
    def _velocities(self) -> "Memo[Conversion]":
        def conversion(direction: str) -> Conversion:
            route = self._planner.route_for_velocities()
            settings = Settings(self.unit, self.method, with_epoch=True)
            directed = route.reversed() if direction == "inverse" else route
            return conversions.of_velocities(directed, settings)

        return Memo(conversion)

    @cached_property
    def _plain_forward(self) -> Conversion:
        return self._forward.get(WITHOUT_EPOCH)

    @cached_property
    def _plain_inverse(self) -> Conversion:
        return self._inverse.get(WITHOUT_EPOCH)

    @cached_property
    def _timeless_route(self) -> Route:
        """For points that come without an epoch. It may still need one."""
        return self._planner.route(with_epoch=False) if self._route.needs_epoch else self._route

    @property
    def _needs_epoch(self) -> bool:
        return self._timeless_route.needs_epoch

    @property
    def _why_epoch(self) -> str:
        if self.motion:
            return f"the points are to move to the epoch {self.target_epoch:.10g}"
        return f"{self.source.datum.name} moves against {self.target.datum.name}"

    def _conversion(self, *, with_epoch: bool, inverse: bool) -> Conversion:
        route = self._route if with_epoch else self._timeless_route
        geoids = self.source_geoid is not None, self.target_geoid is not None
        if inverse:
            route, geoids = route.reversed(), (geoids[1], geoids[0])
        if route.needs_epoch and not with_epoch:
            raise ValueError(
                f"{self._why_epoch}, so an epoch is needed: the decimal year at which the "
                "coordinates hold"
            )
        _warn_of(caution for caution in route.cautions if caution not in self._route.cautions)
        if with_epoch and not route.needs_epoch:
            _warn_of(self._planner.cautions_for_idle_epoch())
        return conversions.of_positions(route, Settings(self.unit, self.method, with_epoch), geoids)


def _warn_of(cautions: Iterable[str]) -> None:
    for caution in cautions:
        warn(AccuracyWarning(caution))
