"""From one coordinate system to another in one pass."""

import os
from functools import cached_property

from .._core import checks
from .._core.conversion import Conversion
from .._core.frozen import Frozen
from .._core.types import Out, Triple, Values
from .._core.units import angle_unit
from .._core.warning import AccuracyWarning, warn
from .._native import Memo, Shortcut
from .._operations.ecef.geocentric import METHODS
from .._operations.grids.shift import GridShift
from .._operations.shifts.helmert import Helmert
from .assembly import Journey
from .catalogue import find_system
from .datums import Leg, checked_shift, route, without_epoch
from .description import describe
from .system import CoordinateSystem

_NO_SWISS_GRID = (
    "without the CHENyx06 grid, LV03 to LV95 is good to a metre or two only. Get CHENYX06a.gsb "
    "from swisstopo or from Debian's proj-data package, and transform from LV03 to LV95 with it "
    "as the shift: shift=GridShift(path), or --grid on the command line"
)


class Transformer(Frozen):
    """Converts coordinates from `source` to `target`, and back.

    Each is an EPSG code ("EPSG:2056" or 2056), a name ("LV95") or a CoordinateSystem. Order is
    always latitude, longitude, height; easting, northing, height; or x, y, z. Heights are above
    the ellipsoid, not the sea, and change with the datum.

    `shift` replaces the catalogue's datum shift with a Helmert or a GridShift, which runs from
    the source's datum to the target's. `unit` replaces each system's own unit of angle. `method`
    is that of `ecef_to_geodetic`, wherever that step is needed.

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
    _journey: Journey
    _needs_epoch: bool

    def __init__(
        self,
        source: CoordinateSystem | str | int,
        target: CoordinateSystem | str | int,
        *,
        shift: Helmert | GridShift | None = None,
        unit: str | None = None,
        method: str = "auto",
    ) -> None:
        source, target = find_system("source", source), find_system("target", target)
        shift = checked_shift("shift", shift)
        unit = None if unit is None else angle_unit(unit).name
        method = checks.choice("method", method, METHODS)
        if shift is None:
            legs = route(source.datum, target.datum)
            if {source.datum.name, target.datum.name} == {"CH1903", "CH1903+"}:
                warn(AccuracyWarning(_NO_SWISS_GRID))
        else:
            legs = [Leg(source.datum, target.datum, shift, None)]
        for leg in legs:
            _check_grid(leg.reversed() if leg.inverse else leg)
        self._freeze(
            {"source": source, "target": target, "shift": shift, "unit": unit, "method": method},
            _journey=Journey(source, legs, target, unit, method),
            _needs_epoch=without_epoch(legs) is None,
        )

    @Shortcut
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

    @Shortcut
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
        """From the target to the source. It undoes `forward` to 0.1 µm."""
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

    @property
    def accuracy(self) -> float | None:
        """The sum of the datum shifts' published accuracies, in metres; None if one has none."""
        known = [leg.accuracy for leg in self._journey.legs if leg.accuracy is not None]
        return round(sum(known, 0.0), 9) if len(known) == len(self._journey.legs) else None

    @property
    def description(self) -> str:
        """The steps of `forward`, one to a line."""
        return describe(self._journey)

    @cached_property
    def _forward(self) -> "Memo[Conversion]":
        return Memo(lambda count: self._conversion(self._journey, count))

    @cached_property
    def _inverse(self) -> "Memo[Conversion]":
        return Memo(lambda count: self._conversion(self._journey.reversed(), count))

    def _conversion(self, journey: Journey, count: int) -> Conversion:
        if self._needs_epoch and count == 3:
            raise ValueError(
                f"{journey.source.datum.name} moves against {journey.target.datum.name}, so an "
                "epoch is needed: the decimal year at which the coordinates hold"
            )
        return journey.velocities() if count == 7 else journey.positions(count)


def _check_grid(leg: Leg) -> None:
    """Warn if a grid's header speaks of other datums than those it is used between."""
    if not isinstance(leg.shift, GridShift):
        return
    grid, datums = leg.shift._grid, (leg.source, leg.target)
    backwards = leg.shift._leads(leg.target.name, leg.source.name)
    radii = zip(grid.radii, datums, strict=True)
    if backwards or any(6e6 < a < 7e6 and abs(a - datum.ellipsoid.a) > 5 for a, datum in radii):
        warn(
            AccuracyWarning(
                f"the header of {os.path.basename(leg.shift.path)} says that it shifts from "
                f"{grid.datums[0]} to {grid.datums[1]}, but it is used from {leg.source.name} to "
                f"{leg.target.name}. To run a grid backwards, use the inverse, or "
                "--reverse-grid on the command line"
            )
        )
