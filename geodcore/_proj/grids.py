"""The steps of a PROJ string that read files: grids and triangulations."""

import datetime
import math
from functools import partial

from .._core.chain import Chain
from .._operations.grids import egm96
from .._operations.grids.finding import Folders, find_grid, missing
from .._operations.grids.held import Clock, add_if_earlier
from .._operations.grids.interpolation import (
    add_heights,
    add_motion,
    add_shifts,
    add_translations,
)
from .._operations.grids.model import (
    HEIGHTS,
    SHIFTS,
    TRANSLATIONS,
    VELOCITIES,
)
from .._operations.grids.triangulation import read_triangulation
from .._operations.parameters import Parameters
from .action import ANY, CARTESIAN, RADIANS, Action
from .cursor import ECEF, PLAIN, Cursor
from .grid_lists import Adder, grid_at, grid_paths, on_angles, on_lengths, present_grids
from .gridshift import gridshift


def from_proj(parameters: Parameters, folders: Folders) -> Action:
    """Reads the parameters and the files. With optional grids only, all absent, nothing moves."""
    return _STEPS[parameters.name](parameters, folders)


def _at_an_event(parameters: Parameters, add: Adder) -> Action:
    """The shift may be that of an earthquake at +t_epoch. It then moves only the points from
    before, and only if +t_final is after. As in PROJ, it always applies if either is absent."""
    event, final = parameters.number("t_epoch", 0.0), _final_epoch(parameters)
    if not (event and final):
        return on_angles(add)

    def apply(cursor: Cursor, inverse: bool) -> None:
        cursor.need_geodetic()
        if final <= event:
            return
        pace, start = cursor.time()
        if pace:
            cursor.needs_epoch = True
            shift = partial(add, cursor.chain, inverse)
            add_if_earlier(cursor.chain, shift, Clock(pace, start - event))
        elif start < event:
            add(cursor.chain, inverse)

    return Action(apply, RADIANS, RADIANS, has_rates=True)


def _final_epoch(parameters: Parameters) -> float:
    if parameters.text("t_final", "") != "now":
        return parameters.number("t_final", 0.0)
    today = datetime.date.today().timetuple()
    return today.tm_year + (today.tm_yday - 1) / 365  # as PROJ counts it


def _hgridshift(parameters: Parameters, folders: Folders) -> Action:
    paths = grid_paths(parameters, folders)
    grids = [grid_at(path, SHIFTS) for path in paths]

    def add(chain: Chain, inverse: bool) -> None:
        if any(paths):
            add_shifts(chain, grids, "inverse" if inverse else "forward", biquadratic=False)

    return _at_an_event(parameters, add)


def _vgridshift(parameters: Parameters, folders: Folders) -> Action:
    factor, paths = parameters.number("multiplier", -1.0), grid_paths(parameters, folders)
    grids = [grid_at(path, HEIGHTS, abs(factor)) for path in paths]
    for path, grid in zip(paths, grids, strict=True):
        # PROJ overlooks a file's unit, so the multiplier may be there to convert it.
        if abs(factor) != 1 and path != egm96.PATH and any(s.scale != 1 for s in grid.subgrids):
            raise parameters.unsupported("multiplier", f"{grid.name} states a unit of its own")

    def add(chain: Chain, inverse: bool) -> None:
        if any(paths):
            add_heights(chain, grids, -factor if inverse else factor, biquadratic=False)

    return _at_an_event(parameters, add)


def _xyzgridshift(parameters: Parameters, folders: Folders) -> Action:
    factor, ellipsoid = parameters.number("multiplier", 1.0), parameters.ellipsoid()
    sides = {"input_crs": False, "output_crs": True}
    at_output = parameters.has("grid_ref") and parameters.named("grid_ref", sides)
    grids = present_grids(parameters, folders, TRANSLATIONS)

    def add(chain: Chain, inverse: bool) -> None:
        signed = -factor if inverse else factor
        add_translations(chain, grids, signed, ellipsoid, at_result=at_output != inverse)

    return on_lengths(add, ECEF, CARTESIAN)


def _deformation(parameters: Parameters, folders: Folders) -> Action:
    """Moves a point for +dt years, or from +t_epoch to its own epoch."""
    for key in filter(parameters.has, ("xy_grids", "z_grids")):
        raise parameters.unsupported(key, "give the velocities as one TIFF file, in +grids")
    if parameters.has("dt") == parameters.has("t_epoch"):
        raise ValueError("+proj=deformation needs either +dt or +t_epoch")
    fixed, ellipsoid = parameters.has("dt"), parameters.ellipsoid()
    span, epoch = parameters.number("dt", 0.0), parameters.number("t_epoch", 0.0)
    grids = present_grids(parameters, folders, VELOCITIES)

    def apply(cursor: Cursor, inverse: bool) -> None:
        cursor.need_lengths(ECEF)
        pace, start = (0.0, span) if fixed else cursor.time()
        if math.isinf(start):  # as in PROJ, a point without a time fails
            cursor.chain.add("nesting.fail_all", {}, "+proj=deformation needs an epoch")
            return
        cursor.needs_epoch |= bool(pace)
        add_motion(cursor.chain, grids, Clock(pace, start - epoch), ellipsoid, inverse)

    return Action(apply, CARTESIAN, CARTESIAN, has_rates=not fixed)


def _tinshift(parameters: Parameters, folders: Folders) -> Action:
    """Takes the numbers as they come: the file sets their order and their unit."""
    name = parameters.text("file")
    if not name:
        raise parameters.invalid("file", "the name of a JSON file")
    if not (path := find_grid(name, folders)):
        raise missing(name, folders)
    return on_lengths(read_triangulation(path).add_to, PLAIN, ANY)


_STEPS = {
    "deformation": _deformation,
    "gridshift": gridshift,
    "hgridshift": _hgridshift,
    "tinshift": _tinshift,
    "vgridshift": _vgridshift,
    "xyzgridshift": _xyzgridshift,
}
