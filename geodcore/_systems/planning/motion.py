"""Plans the move from each point's epoch to another, ahead of the legs between the two datums."""

import os
import re
from collections.abc import Sequence
from typing import Any

from ..._core import checks
from ..._core.dates import FIRST_EPOCH, LAST_EPOCH, decimal_years
from ..._core.errors import is_installed
from ..._operations.shifts.motion import Motion, motion_named
from ..catalogue import built_in, known_code
from ..datums import DATUMS, ITRF
from ..legs.coordinates import Reading, Writing
from ..legs.leg import Caution, Route
from ..legs.motion import Drift, EpochChange
from ..proj_system import ProjSystem, as_proj
from ..system import CoordinateSystem
from .request import Move

# The names in EPSG of the datums in which the plates turn as they do in ITRF2020. The IGS's frames
# are its realisations of the ITRFs.
_GLOBAL_FRAME = re.compile(
    r"International Terrestrial Reference Frame|World Geodetic System 1984 \(|IG[Sbc]\d\d"
)


def checked_move(motion: Any, target_epoch: Any, folders: Sequence[str]) -> Move | None:
    """From a Transformer's two arguments."""
    if motion is None and target_epoch is None:
        return None
    if motion is None:
        raise ValueError("target_epoch= needs motion=: a plate such as EURA, or a velocity grid")
    if target_epoch is None:
        raise ValueError("motion= needs target_epoch=, the year to which the points are to move")
    year = checks.number("target_epoch", decimal_years(target_epoch))
    if not FIRST_EPOCH <= year <= LAST_EPOCH:
        raise ValueError(
            f"target_epoch= must be a date, or a decimal year from {FIRST_EPOCH} to {LAST_EPOCH}, "
            f"not {target_epoch!r}"
        )
    return Move(motion_named(motion, folders), year)


def after_motion(moves: Route, move: Move) -> Route:
    """The points first move within the source's frame, and then take `moves` at the new epoch."""
    source, target = moves.source, moves.target
    if move.motion.is_plate and not _is_global(source):
        raise ValueError(
            f"motion= names a plate, which turns in the ITRF, but the source is on "
            f"{source.datum.name}. Give the points in an ITRF or a realisation of WGS 84, such as "
            "ITRF2020 or EPSG:9755, or name a velocity grid"
        )
    return Route.through(
        Caution(source, *_frame_cautions(move.motion, source)),
        Reading(source),
        Drift(source, *move),
        Writing(source),
        EpochChange(source, move.year),
        moves,
        EpochChange(target, move.year).reversed(),
    )


def _is_global(system: CoordinateSystem) -> bool:
    if isinstance(system, ProjSystem):
        return bool(_GLOBAL_FRAME.match(system._crs.horizontal.datum.name))
    return system.datum in (DATUMS[name] for name in ITRF)


def _frame_cautions(motion: Motion, source: CoordinateSystem) -> list[str]:
    if motion.frame is None:
        return []
    name = motion.frame
    if known_code(name):
        frame = built_in(name)
        same, name = frame.datum == source.datum, frame.name
    elif is_installed("pyproj") and (known := as_proj(source)):
        frame = ProjSystem(name)
        same, name = frame._crs.shares_datum(known._crs), frame.name
    else:
        same = False
    if same:
        return []
    return [
        f"{os.path.basename(motion.name)} gives velocities in {name}, but the source is on "
        f"{source.datum.name}. The motion of one frame against the other is left out"
    ]
