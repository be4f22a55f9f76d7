"""Checks that a grid is used between the datums that its header names."""

import os
import re
from collections.abc import Iterable

from ..._core.checks import name_key
from ..._operations.grids.shift import GridShift
from ..catalogue import datum_named
from ..datums import DATUMS, Datum
from ..legs.shift import Shift
from ..proj_system import ProjSystem
from ..system import CoordinateSystem

# A header's names are free text. These are known to mean old datums outside the catalogue.
_OTHER_DATUMS = re.compile(r"epsg\d+|dhdn|nad27|nzgd49|agd(66|84)|mgi|bd72|tokyo|rd83|sad69")
_EARTH_RADII = 6e6, 7e6  # metres. A header's major axis outside these says nothing
_SAME_RADIUS = 5.0  # metres


def header_cautions(legs: Iterable[Shift], *systems: CoordinateSystem) -> list[str]:
    cautions = []
    for leg in legs:
        if isinstance(leg.shift, GridShift):
            datums = (leg.end, leg.start) if leg.inverse else (leg.start, leg.end)
            cautions += _cautions(leg.shift, datums, systems)
    return cautions


def _cautions(
    shift: GridShift, datums: tuple[Datum, Datum], systems: Iterable[CoordinateSystem]
) -> list[str]:
    """`datums` are in the grid's direction. The names of the callers' own prove nothing."""
    grid, (start, end) = shift._grid, datums
    official = [*DATUMS.values(), *(s.datum for s in systems if isinstance(s, ProjSystem))]
    named = list(map(datum_named, grid.datums))
    if start != end and named == [end.name, start.name]:
        advice = "To run a grid backwards, use the inverse, or --reverse-grid on the command line"
    elif any(
        _is_another_ellipsoid(radius, datum) or (datum in official and _names_another(name, datum))
        for name, radius, datum in zip(named, grid.radii, datums, strict=True)
    ):
        advice = "Use systems on those datums, or another grid"
    else:
        return []
    return [
        f"the header of {os.path.basename(shift.path)} says that it shifts from {named[0]} to "
        f"{named[1]}, but it is used from {start.name} to {end.name}. {advice}"
    ]


def _is_another_ellipsoid(radius: float, datum: Datum) -> bool:
    least, greatest = _EARTH_RADII
    return least < radius < greatest and abs(radius - datum.ellipsoid.a) > _SAME_RADIUS


def _names_another(name: str, datum: Datum) -> bool:
    """Datums on GRS 80 or WGS 84 pass for each other, as they do in EPSG's null shifts."""
    if name in DATUMS:
        return name != datum.name and not (_is_modern(DATUMS[name]) and _is_modern(datum))
    old_and_listed = datum.name in DATUMS and not _is_modern(datum)
    return old_and_listed and bool(_OTHER_DATUMS.match(name_key(name)))


def _is_modern(datum: Datum) -> bool:
    return datum.ellipsoid.a == DATUMS["WGS 84"].ellipsoid.a
