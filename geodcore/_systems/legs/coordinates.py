"""The legs that stay on one datum, and only change how a position is written."""

from ..._core import affine
from ..._core.chain import rescale_step
from ..._core.steps import LON
from ..._core.units import angle_unit
from ..datums import Datum
from ..proj_system import as_proj
from ..system import CoordinateSystem
from .assembly import Assembly
from .definition import Definition, cart, in_series, to_radians
from .leg import Leg


def geodetic(datum: Datum) -> CoordinateSystem:
    """Stands for a point that has been read: it is on this datum, and in no system of a caller."""
    return CoordinateSystem(datum.name, datum)


class Reading(Leg):
    """From a system's coordinates to its datum."""

    def __init__(self, system: CoordinateSystem) -> None:
        self.source = system
        self.keeps_height = not system.geocentric

    @property
    def target(self) -> CoordinateSystem:  # type: ignore[override]
        return geodetic(self.source.datum)

    def reversed(self) -> "Writing":
        return Writing(self.source)

    def add_to(self, assembly: Assembly) -> None:
        assembly.read(self.source)

    def definitions(self) -> list[Definition]:
        known = as_proj(self.source)
        if known is None:
            return []
        if known.geocentric:
            ellipsoid, size = known.datum.ellipsoid, known._metres[0]
            units = "" if size == 1 else f" +to_meter={size!r}"
            turned = f" +pm={known._crs.meridian!r}" if known._crs.meridian else ""
            axes = "" if known._xyz_axes == "enu" else f" +axis={known._xyz_axes}"
            return [Definition([cart(ellipsoid) + units + turned + axes]).inverse()]
        crs, stages = known._crs, []
        if not crs.plain:
            text = known._from_base.text
            stages.append(Definition.of_operation(text, crs.base.swapped, crs.swapped).inverse())
            crs = crs.base
        stages.append(to_radians(crs.axes[0].unit))
        if meridian := self.source.prime_meridian:
            stages.append(Definition([f"+proj=longlat +pm={meridian!r}"]).inverse())
        return in_series([stage] for stage in stages)

    def velocity_shifts(self) -> list[Leg]:
        return []


class Writing(Leg):
    """From a system's datum to its coordinates."""

    def __init__(self, system: CoordinateSystem) -> None:
        self.target = system
        self.keeps_height = not system.geocentric

    @property
    def source(self) -> CoordinateSystem:  # type: ignore[override]
        return geodetic(self.target.datum)

    def reversed(self) -> Reading:
        return Reading(self.target)

    def add_to(self, assembly: Assembly) -> None:
        assembly.write(self.target)

    def definitions(self) -> list[Definition]:
        return [definition.inverse() for definition in self.reversed().definitions()]

    def velocity_shifts(self) -> list[Leg]:
        return []


class Axes(Leg):
    """Between a system and its horizontal part: the height's unit, and how angles are counted."""

    def __init__(self, source: CoordinateSystem, target: CoordinateSystem) -> None:
        self.source, self.target = source, target
        lat, lon = (a * b for a, b in zip(source._angle_signs, target._angle_signs, strict=True))
        height = source._metres_up / target._metres_up
        self._factors = lat, lon, height
        self.keeps_height = height == 1

    def reversed(self) -> "Axes":
        return Axes(self.target, self.source)

    def add_to(self, assembly: Assembly) -> None:
        chain = assembly.chain
        if self._factors != (1, 1, 1):
            lat, lon, height = self._factors
            chain.add_affine(affine.constants([(lat, 0, 0), (0, lon, 0), (0, 0, height)]))
        if self.target._central_longitude:
            unit = angle_unit(assembly.settings.unit or self.target.unit)
            centre = self.target._central_longitude / 360 * unit.turn
            chain.steps.append(rescale_step(LON, unit, unit, -centre, wraps=True))
            chain.steps.append(rescale_step(LON, unit, unit, centre))

    def definitions(self) -> list[Definition]:
        factors = enumerate(self._factors, start=1)
        scales = " ".join(f"+s{i}{i}={factor!r}" for i, factor in factors if factor != 1)
        # Either end's range is stated, so that the inverse of the string has it too.
        steps = _wrapping(self.source, "+omit_fwd +inv")
        if scales:
            steps.append(f"+proj=affine {scales}")
        steps += _wrapping(self.target, "+omit_inv")
        return [Definition(steps)]

    def velocity_shifts(self) -> list[Leg]:
        return []


def _wrapping(system: CoordinateSystem, omitted: str) -> list[str]:
    """The steps of a pipeline that bring longitudes into the system's range."""
    if not system._central_longitude:
        return []
    radians = to_radians(system.unit)
    wrap = f"+proj=longlat +lon_wrap={system._central_longitude!r} {omitted}"
    return [*radians.steps, wrap, *radians.inverse().steps]
