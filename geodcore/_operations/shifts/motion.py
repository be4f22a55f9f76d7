"""Moves points from one epoch to another, with a tectonic plate or by a grid of velocities."""

import os
from typing import NamedTuple

from ..._core.chain import Chain
from ..._core.steps import EXTRA, STACK
from ..._ellipsoid import GRS80
from ..grids.finding import Folders, find_grid, is_path, missing
from ..grids.held import Clock
from ..grids.interpolation import add_motion
from ..grids.model import VELOCITIES, Extent, Grid
from ..grids.reading import read_grid
from .helmert import Helmert

# Rates of rotation about X, Y and Z in milliarcseconds a year, in the position vector convention.
# Altamimi, Métivier, Rebischung, Collilieux, Chanard and Barnéoud (2023), "ITRF2020 plate motion
# model", doi:10.1029/2023GL106373, as given in PROJ 9.8's file ITRF2020. The model's origin rate
# bias is left out.
PLATES = {
    "AMUR": (-0.131, -0.551, 0.837),
    "ANTA": (-0.269, -0.312, 0.678),
    "ARAB": (1.129, -0.146, 1.438),
    "AUST": (1.487, 1.175, 1.223),
    "CARB": (0.207, -1.422, 0.726),
    "EURA": (-0.085, -0.519, 0.753),
    "INDI": (1.137, 0.013, 1.444),
    "NAZC": (-0.327, -1.561, 1.605),
    "NOAM": (0.045, -0.666, -0.098),
    "NUBI": (0.090, -0.585, 0.717),
    "PCFC": (-0.404, 1.021, -2.154),
    "SOAM": (-0.261, -0.282, -0.157),
    "SOMA": (-0.081, -0.719, 0.864),
}
_OWN_EPOCH = STACK + 7  # the last column of the stack, which no other step uses


class Motion(NamedTuple):
    name: str  # what a pickle stores: a plate's letters, a grid's name, or an absolute path
    grid: Grid | None = None

    @property
    def is_plate(self) -> bool:
        return self.grid is None

    @property
    def frame(self) -> str | None:
        """The geographic system that a grid states for itself, such as "EPSG:8255"."""
        return (self.grid.datums[0] or None) if self.grid else None

    @property
    def area(self) -> Extent | None:
        """The bounds of a grid. The plate model has no outlines, so a plate has None."""
        if not self.grid:
            return None
        south, north, west, east = zip(*(s.extent for s in self.grid.subgrids), strict=True)
        return Extent(min(south), max(north), min(west), max(east))

    def add_to(self, chain: Chain, target_epoch: float, inverse: bool) -> None:
        """Move an ECEF point from the epoch in the column EXTRA to `target_epoch`, or undo that."""
        if self.grid:
            add_motion(chain, [self.grid], Clock(-1.0, target_epoch), GRS80, inverse)
            return
        # A Helmert counts the years from its own epoch to the point's: the other way round.
        turn = Helmert(
            (0.0, 0.0, 0.0),
            rotation_rate=[-rate for rate in PLATES[self.name]],
            rotation_unit="mas",
            convention="position_vector",
            reference_epoch=target_epoch,
        )
        turn._add_to(chain, "exact" if inverse else "forward")


def motion_named(motion: object, folders: Folders = ()) -> Motion:
    """A plate by its four letters, in any case, or a grid of velocities by its name or path."""
    if not isinstance(motion, str | os.PathLike):
        raise TypeError(
            "motion must be a plate's four letters, such as 'AUST', or the name or path of a grid "
            f"of velocities, not {motion!r:.80}"
        )
    name = os.fsdecode(motion)
    if isinstance(motion, str) and name.upper() in PLATES:
        return Motion(name.upper())
    if isinstance(motion, os.PathLike) or os.path.isfile(name) or is_path(name):
        name = os.path.abspath(os.path.expanduser(name))
    if path := find_grid(name, folders):
        return Motion(name, read_grid(path, VELOCITIES))
    if os.path.dirname(name) or os.path.splitext(name)[1]:
        raise missing(name, folders)
    raise ValueError(
        f"motion must be one of the plates {', '.join(PLATES)}, or the name or path of a grid of "
        f"velocities, such as 'ca_nrc_NAD83v70VG.tif', not {name!r:.80}"
    )


def set_aside_epoch(chain: Chain, year: float) -> None:
    """Keep each point's own epoch for `restore_epoch`. Until then, its epoch is `year`."""
    chain.add("stack.push", {"source": EXTRA, "target": _OWN_EPOCH})
    line = {"numerator": 0.0, "denominator": 1.0, "offset": year, "turn": 0.0}
    chain.add("units.rescale", line | {"column": EXTRA})


def restore_epoch(chain: Chain) -> None:
    chain.add("stack.push", {"source": _OWN_EPOCH, "target": EXTRA})
