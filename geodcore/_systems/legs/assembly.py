"""The steps of a route while its legs add them, and the form in which they leave the point.

A point is in one of three forms. It is *written* while the columns hold the coordinates of some
system, as a caller would give them. Once they are *read*, it is geodetic or in ECEF, and changes
between those two only when a leg asks for the other.
"""

from collections.abc import Mapping
from typing import NamedTuple

from ..._core.boxes import Area
from ..._core.chain import Chain
from ..._ellipsoid import WGS84
from ..._operations.ecef.geocentric import add_to_ecef, add_to_geodetic
from ..._proj.recipe import WITH_EPOCH, WITHOUT_EPOCH
from ..areas import flag_strays
from ..system import CoordinateSystem


class Settings(NamedTuple):
    """What the steps depend on, beside the legs."""

    unit: str | None = None  # of angles, in place of each system's own
    method: str = "auto"  # of `ecef_to_geodetic`
    with_epoch: bool = False

    @property
    def inputs(self) -> int:
        return WITH_EPOCH if self.with_epoch else WITHOUT_EPOCH


class Assembly:
    def __init__(self, settings: Settings, limits: Mapping[Area, str]) -> None:
        self.settings, self.chain = settings, Chain()
        self.ellipsoid, self.in_ecef = WGS84, False  # of a point that has been read
        self._unchecked = limits

    def read(self, system: CoordinateSystem) -> None:
        system._add_reading(self.chain, self.settings.unit)
        self.ellipsoid, self.in_ecef = system.datum.ellipsoid, system.geocentric
        if not system.geocentric:
            self.check_limits()

    def write(self, system: CoordinateSystem) -> None:
        if system.geocentric:
            self.to_ecef()
            self.check_limits()
        else:
            self.ellipsoid = system.datum.ellipsoid
            self.to_geodetic()
        system._add_writing(self.chain, self.settings.unit)
        self.in_ecef = False

    def to_ecef(self) -> None:
        if not self.in_ecef:
            add_to_ecef(self.chain, self.ellipsoid)
            self.in_ecef = True

    def to_geodetic(self) -> None:
        if self.in_ecef:
            add_to_geodetic(self.chain, self.ellipsoid, self.settings.method)
            self.in_ecef = False
            self.check_limits()

    def check_limits(self) -> None:
        """Once, where the point is first geodetic: a datum shift is small beside the margins."""
        flag_strays(self.chain, self._unchecked, in_ecef=self.in_ecef)
        self._unchecked = {}
