"""One of the operations that PROJ offers between two systems."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..._core.boxes import WORLD, Area, halves, surface
from ..projections import PROJECTIONS
from ..steps import models
from .crs import as_area

_GRIDS = re.compile(r'\+(?:xy_|z_)?(?:grids|file|model)=("[^"]*"|\S+)')
_HEIGHT_GRIDS = re.compile(r"\+proj=(?:vgridshift \+grids|tinshift \+file)=(\S+)")
_STEP_NAMES = re.compile(r"\+proj=(?!pipeline)(\S+)")
# The steps, and the parameters of any step, by which a height may change or matter.
_WITH_HEIGHT = re.compile(
    r"\+proj=(cart|geocent|(v|xyz|)gridshift|molo\w+|vertoffset|tinshift|affine|deformation) "
    r"|\+(dh|towgs84|datum|geoidgrids|vunits|vto_meter)=|\+z_(in|out)=(?!m\b)|\+order=\S+,\S+,"
)
_UNMOVING = ("axisswap", "longlat", "noop", "unitconvert", "vgridshift")
_FOR_BOTH = re.compile(r"\+proj=geogoffset \+dlat=\S*[1-9]\S* \+dlon=\S+ \+dh=")
_AXIS_CHANGE = re.compile(r"axis order change \([^)]*\)")
# PROJ keeps these against an operation that is as accurate and has a smaller area.
_FAVOURED = re.compile(
    r"NAD83 to NAD83\(HARN\) \((4[789]|50)\)|GDA94 to WGS 84 \(1\)|GDA2020 to WGS 84 \(2\)"
)


class Precedence(NamedTuple):
    """Roughly what PROJ sorts operations by. The first field counts most, and less is better."""

    is_ballpark: bool
    lacks_accuracy: bool
    negated_surface: float
    accuracy: float | None
    has_grid: bool


class Candidate(NamedTuple):
    name: str
    text: str  # its PROJ string, in the authorities' order of axes
    accuracy: float | None
    area: Area
    region: str  # the name of the area

    @staticmethod
    def of(operation: Any) -> "Candidate":
        """From a pyproj Transformer or CoordinateOperation."""
        name = getattr(operation, "description", None) or operation.name
        name = " + ".join(part for part in name.split(" + ") if not _AXIS_CHANGE.fullmatch(part))
        accuracy = operation.accuracy if operation.accuracy >= 0 else None
        area = operation.area_of_use
        region = area.name if area and area.name not in ("unknown", "undefined") else ""
        text = operation.to_proj4() or ""
        return Candidate(name or "no change", text, accuracy, as_area(area) or WORLD, region)

    @property
    def grids(self) -> list[str]:
        """The files that it cannot do without."""
        return [name for name in self._files() if name[:1] != "@"]

    @property
    def optional_grids(self) -> list[str]:
        return [name[1:] for name in self._files() if name[:1] == "@"]

    @property
    def height_grids(self) -> list[str]:
        return _HEIGHT_GRIDS.findall(self.text)

    def _files(self) -> list[str]:
        names = (name for text in _GRIDS.findall(self.text) for name in text.strip('"').split(","))
        return [name for name in dict.fromkeys(names) if name not in ("null", "@null")]

    @property
    def has_grid(self) -> bool:
        return bool(_GRIDS.search(self.text))

    @property
    def ballpark(self) -> bool:
        """Whether it takes two datums for the same because PROJ knows nothing better."""
        return "ballpark" in self.name.casefold()

    @property
    def ignores_height(self) -> bool:
        return "ballpark vertical" in self.name.casefold()

    @property
    def keeps_height(self) -> bool:
        """Whether it neither changes the height nor depends on it."""
        return not _WITH_HEIGHT.search(f"{self.text} ")

    @property
    def is_for_position_too(self) -> bool:
        """Whether one operation of EPSG's gives both the height and the position, as in Japan."""
        return bool(_FOR_BOTH.search(self.text)) and not self.height_grids

    @property
    def is_modelled(self) -> bool:
        """Whether geodcore has each of its steps. No file is needed to tell."""
        return all(map(models, _STEP_NAMES.findall(self.text)))

    def halves(self) -> Iterator[Area]:
        return halves(self.area)

    def precedence(self) -> Precedence:
        size = sum(map(surface, self.halves()))
        return Precedence(self.ballpark, self.accuracy is None, -size, self.accuracy, self.has_grid)


class Region(NamedTuple):
    """An operation with a half of its area, or the whole."""

    candidate: Candidate
    area: Area

    def displaces(self, other: "Region") -> bool:
        """PROJ's rule, for a point in both, where `other` comes earlier in the list."""
        new, old = self.candidate, other.candidate
        if "- offshore" in new.region:
            return False
        if new.accuracy == old.accuracy:
            kept = _FAVOURED.search(old.name) or (old.region and not new.region)
            return surface(self.area) < surface(other.area) and not kept
        return new.accuracy is not None and old.accuracy is not None and new.accuracy < old.accuracy


def shifts_position(text: str) -> bool:
    """Whether a PROJ string does more to a position than write it in another way."""
    return not all(name in _UNMOVING or name in PROJECTIONS for name in _STEP_NAMES.findall(text))


def best_at(candidates: Sequence[Candidate], lat: float, lon: float) -> Candidate | None:
    """The operation that PROJ tries first at a place."""
    best = None
    for region in (Region(c, half) for c in candidates for half in c.halves()):
        south, north, west, east = region.area
        if south <= lat <= north and west <= lon <= east and (not best or region.displaces(best)):
            best = region
    return best.candidate if best else None
