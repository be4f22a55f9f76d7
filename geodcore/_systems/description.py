"""Puts a journey into words."""

import os

from .._operations.grids.shift import GridShift
from .assembly import Journey
from .catalogue import remark
from .datums import Leg
from .system import CoordinateSystem


def describe(journey: Journey) -> str:
    return "\n".join(
        [
            f"from {_describe_system(journey.source, journey.unit)}",
            *map(_describe_leg, journey.legs),
            f"to {_describe_system(journey.target, journey.unit)}",
        ]
    )


def _describe_system(system: CoordinateSystem, unit: str | None) -> str:
    first, *_ = ports = system._ports(unit)
    details = [", ".join(port.name for port in ports)]
    if system.projection:
        details.append(f"{type(system.projection).__name__} on {system.datum.ellipsoid.name}")
    elif not system.geocentric:
        details.append(f"{first.unit} on {system.datum.ellipsoid.name}")
    if system.prime_meridian:
        details.append(f"prime meridian {system.prime_meridian:.9g}° E")
    if note := remark(system):
        details.append(note)
    return f"{system.name} ({'; '.join(detail.removesuffix(' on ') for detail in details)})"


def _describe_leg(leg: Leg) -> str:
    if isinstance(leg.shift, GridShift):
        how = f"grid {os.path.basename(leg.shift.path)}"
    elif leg.shift._is_null:
        how = "taken as the same"
    else:
        how = "Helmert with rates" if leg.shift._needs_epoch else "Helmert"
    details = [how, *([f"EPSG:{leg.code}"] if leg.code else [])]
    if leg.inverse and how != "taken as the same":
        details[-1] += " inverted"
    if isinstance(leg.shift, GridShift):
        details.append("which leaves the height unchanged")
    details.append("accuracy " + ("unknown" if leg.accuracy is None else f"{leg.accuracy:g} m"))
    return f"shift {leg.source.name} to {leg.target.name}: {', '.join(details)}"
