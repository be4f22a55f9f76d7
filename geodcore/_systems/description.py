"""Puts a route into words."""

import os

from .._operations.grids.geoid import Geoid
from .catalogue import remark
from .legs.leg import CATALOGUE, Route
from .planning.published_shifts import WITH_REGIONAL_SHIFTS
from .proj_system import ProjSystem
from .system import CoordinateSystem


def describe(
    route: Route, unit: str | None, source_geoid: Geoid | None, target_geoid: Geoid | None
) -> str:
    lines = [f"from {_describe_system(route.source, unit, source_geoid)}", *route.describe()]
    lines.append(f"to {_describe_system(route.target, unit, target_geoid)}")
    if route.planners:
        lines.append(who_planned(route))
    return "\n".join(lines)


def who_planned(route: Route) -> str:
    planners = f"planned by {' and '.join(route.planners)}"
    if regional := regional_datums(route):
        return f'{planners}; planner="proj" has better regional shifts for {" and ".join(regional)}'
    return planners


def regional_datums(route: Route) -> list[str]:
    """Those of the ends' datums that the catalogue shifts as a whole, and PROJ region by region."""
    if CATALOGUE not in route.planners:
        return []
    names = (end.datum.name for end in (route.source, route.target))
    return [name for name in names if name in WITH_REGIONAL_SHIFTS]


def _describe_system(system: CoordinateSystem, unit: str | None, geoid: Geoid | None) -> str:
    first, second, third = system._ports(unit)
    height = (
        f"H above {os.path.basename(geoid.model)}" if geoid and not system._vertical else third.name
    )
    across = _in_unit(second.unit) if system.projection else ""
    details = [f"{first.name}, {second.name}{across}, {height}{_in_unit(third.unit)}"]
    if system.projection:
        details.append(f"{_projection_name(system)} on {system.datum.ellipsoid.name}")
    elif not system.geocentric:
        details.append(f"{first.unit} on {system.datum.ellipsoid.name}")
    if system.prime_meridian:
        details.append(f"prime meridian {system.prime_meridian:.9g}° E")
    if system._central_longitude:
        details.append(f"longitudes within half a turn of {system._central_longitude:g}°")
    if isinstance(system, ProjSystem):
        if system._crs.pyproj.is_deprecated:
            details.append("deprecated")
    elif note := remark(system):
        details.append(note)
    return f"{system.name} ({'; '.join(detail.removesuffix(' on ') for detail in details)})"


def _in_unit(unit: str) -> str:
    return "" if unit == "m" else f" in {unit}"


def _projection_name(system: CoordinateSystem) -> str:
    if isinstance(system, ProjSystem):
        return str(getattr(system._crs.horizontal.coordinate_operation, "method_name", "projected"))
    return type(system.projection).__name__
