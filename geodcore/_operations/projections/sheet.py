"""The base of the projections that only a PROJ string names."""

from functools import cached_property
from typing import Any, ClassVar

from ..._core.chain import DIRECTION, SINCOS, Chain
from ..._core.steps import LAT, LON
from ..._core.units import DEGREE, RADIAN
from .origin import Origin
from .projection import Projection, projectable

# A cylinder repeats sideways, so its inverse takes a few turns. So does any map with +over.
TEN_TURNS = 3600.0
# In radii: 13 mm on the Earth. An edge that was printed to the centimetre is still on the map.
_SLACK = 2e-9
UNITS = {"degrees": DEGREE.constants, "radians": RADIAN.constants}


def sheet(origin: Origin, reach: float = 180.0) -> dict[str, float]:
    """The Sheet struct of src/projections/sheet.pxd."""
    return {
        "false_easting": origin.false_easting,
        "false_northing": origin.false_northing,
        "reach": reach,
        "slack": _SLACK * origin.ellipsoid.a,
    }


def reach_of(chain: Chain) -> float:
    """How many degrees from its central meridian a map ends."""
    return TEN_TURNS if chain.over else 180.0


class Sheet(Projection):
    """A projection whose kernels are `forward` and `inverse`, with a Sheet in their struct."""

    _kernels: ClassVar[str]  # their names, up to "forward" or "inverse"
    _forms: ClassVar[tuple[str, str]]  # in which the kernels take latitude and longitude
    _reach: ClassVar[float] = 180.0
    _no_image: ClassVar[str] = ""  # why a point may fail on the way there
    _off_the_map: ClassVar[str] = "the point is off the map"  # and on the way back

    origin: Origin

    def __init__(self, origin: Origin, **more: Any) -> None:
        self._freeze({"origin": origin, **more}, ellipsoid=projectable(origin.ellipsoid))

    def _fields(self) -> dict[str, Any]:
        """The rest of the struct."""
        raise NotImplementedError

    @cached_property
    def _constants(self) -> dict[str, Any]:
        return {"sheet": sheet(self.origin), **UNITS, **self._fields()}

    def _add_to_latitude(self, chain: Chain) -> None:
        chain.need(LAT, self._forms[0])

    def _add_from_latitude(self, chain: Chain) -> None:
        chain.holds(LAT, self._forms[0])

    def _add_forward(self, chain: Chain, meridian: float) -> None:
        self._add_to_latitude(chain)
        chain.need(LON, self._forms[1], meridian + self.origin.lon0)
        chain.add(f"{self._kernels}forward", self._constants, self._no_image)

    def _add_inverse(self, chain: Chain, meridian: float) -> None:
        reach = max(self._reach, reach_of(chain))
        constants = self._constants | {"sheet": self._constants["sheet"] | {"reach": reach}}
        chain.add(f"{self._kernels}inverse", constants, self._off_the_map)
        self._add_from_latitude(chain)
        # No inverse scales a longitude's direction to a true sine and cosine.
        form = DIRECTION if self._forms[1] == SINCOS else self._forms[1]
        chain.holds(LON, form, meridian + self.origin.lon0, wrapped=reach <= 180)


class ConformalSheet(Sheet):
    """Its kernels take the isometric latitude."""

    _forms = "isometric", "deg"

    def _add_to_latitude(self, chain: Chain) -> None:
        self._add_to_isometric(chain)

    def _add_from_latitude(self, chain: Chain) -> None:
        self._add_from_isometric(chain)
