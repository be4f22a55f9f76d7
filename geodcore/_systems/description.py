"""Puts a route into words."""

import os
from collections.abc import Iterator

from .._operations.grids.geoid import Geoid
from .._operations.grids.shift import GridShift
from .._proj.planner.candidates import Candidate
from .._proj.planner.crs import WORLD
from .assembly import Journey
from .catalogue import remark
from .datums import Leg
from .plan import Plan
from .planned import PlannedSystem
from .routes import Route, parts_of
from .system import CoordinateSystem


def describe(
    route: Route, source_geoid: Geoid | None = None, target_geoid: Geoid | None = None
) -> str:
    return "\n".join(
        [
            f"from {_describe_system(route.source, route.unit, source_geoid)}",
            *(line for part in parts_of(route) for line in _describe_part(part)),
            f"to {_describe_system(route.target, route.unit, target_geoid)}",
        ]
    )


def _describe_system(system: CoordinateSystem, unit: str | None, geoid: Geoid | None) -> str:
    first, second, third = system._ports(unit)
    height = f"H above {os.path.basename(geoid.model)}" if geoid else third.name
    in_unit = [f" in {port.unit}" if port.unit != "m" else "" for port in (second, third)]
    details = [
        f"{first.name}, {second.name}{in_unit[0] * bool(system.projection)}, {height}{in_unit[1]}"
    ]
    if system.projection:
        details.append(f"{_projection_name(system)} on {system.datum.ellipsoid.name}")
    elif not system.geocentric:
        details.append(f"{first.unit} on {system.datum.ellipsoid.name}")
    if system.prime_meridian:
        details.append(f"prime meridian {system.prime_meridian:.9g}° E")
    if isinstance(system, PlannedSystem):
        details += ["deprecated"] * system._crs.pyproj.is_deprecated
    elif note := remark(system):
        details.append(note)
    return f"{system.name} ({'; '.join(detail.removesuffix(' on ') for detail in details)})"


def _projection_name(system: CoordinateSystem) -> str:
    if isinstance(system, PlannedSystem):
        return str(getattr(system._crs.horizontal.coordinate_operation, "method_name", "projected"))
    return type(system.projection).__name__


def _describe_part(route: Journey | Plan) -> Iterator[str]:
    if isinstance(route, Journey):
        yield from map(_describe_leg, route.legs)
    else:
        several = len(route.recipes) > 1
        for candidate in route.recipes:
            line = _describe_operation(candidate, with_area=several)
            yield f"{'one of' if several else 'operation'}{', inverted' * route.backwards}: {line}"
        for candidate, files, _ in route.losses:
            yield f"better, but lacks {', '.join(files)}: {_describe_operation(candidate, True)}"


def _describe_operation(candidate: Candidate, with_area: bool) -> str:
    details = [candidate.name, _describe_accuracy(candidate.accuracy)]
    if with_area and candidate.area != WORLD:
        details.append("latitudes {:g} to {:g}, longitudes {:g} to {:g}".format(*candidate.area))
    return ", ".join(details)


def _describe_accuracy(accuracy: float | None) -> str:
    return "accuracy " + ("unknown" if accuracy is None else f"{accuracy:g} m")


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
    details.append(_describe_accuracy(leg.accuracy))
    return f"shift {leg.source.name} to {leg.target.name}: {', '.join(details)}"
