"""Checks that a grid is used between the datums that its header names."""

import os
import re

from .._core.checks import name_key
from .._core.warning import AccuracyWarning, warn
from .._operations.grids.shift import GridShift
from .catalogue import datum_named
from .datums import DATUMS, Datum, Leg
from .planned import PlannedSystem
from .system import CoordinateSystem

# A header's names are free text. These are known to mean old datums outside the catalogue.
_OTHER_DATUMS = re.compile(r"epsg\d+|dhdn|nad27|nzgd49|agd(66|84)|mgi|bd72|tokyo|rd83|sad69")


def check_header(leg: Leg, *systems: CoordinateSystem) -> None:
    """`leg` runs in the grid's direction. The names of the callers' own datums prove nothing."""
    if not isinstance(leg.shift, GridShift):
        return
    grid, datums = leg.shift._grid, (leg.source, leg.target)
    official = [*DATUMS.values(), *(s.datum for s in systems if isinstance(s, PlannedSystem))]
    named = list(map(datum_named, grid.datums))
    backwards = leg.source != leg.target and named == [leg.target.name, leg.source.name]
    if backwards or any(
        (6e6 < radius < 7e6 and abs(radius - datum.ellipsoid.a) > 5)
        or (datum in official and _names_another(name, datum))
        for name, radius, datum in zip(named, grid.radii, datums, strict=True)
    ):
        advice = (
            "To run a grid backwards, use the inverse, or --reverse-grid on the command line"
            if backwards
            else "Use systems on those datums, or another grid"
        )
        warn(
            AccuracyWarning(
                f"the header of {os.path.basename(leg.shift.path)} says that it shifts from "
                f"{named[0]} to {named[1]}, but it is used from {leg.source.name} to "
                f"{leg.target.name}. {advice}"
            )
        )


def _names_another(name: str, datum: Datum) -> bool:
    """Datums on GRS 80 or WGS 84 pass for each other, as they do in EPSG's null shifts."""
    if name in DATUMS:
        return name != datum.name and not (_is_modern(DATUMS[name]) and _is_modern(datum))
    old_and_listed = datum.name in DATUMS and not _is_modern(datum)
    return old_and_listed and bool(_OTHER_DATUMS.match(name_key(name)))


def _is_modern(datum: Datum) -> bool:
    return datum.ellipsoid.a == DATUMS["WGS 84"].ellipsoid.a
