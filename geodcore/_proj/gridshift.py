"""+proj=gridshift, which applies whatever its files hold."""

from contextlib import suppress
from functools import partial

from .._core.chain import Chain
from .._core.errors import UnsupportedError
from .._operations.grids.finding import Folders
from .._operations.grids.held import add_either
from .._operations.grids.interpolation import (
    add_generic_shifts,
    add_heights,
    add_map_shifts,
    is_biquadratic,
    outside,
)
from .._operations.grids.model import (
    HEIGHTS,
    MAP_SHIFTS,
    OFFSET_3D,
    SHIFTS,
    Content,
    Grid,
    WrongContent,
)
from .._operations.parameters import Parameters
from .action import MAP, Action
from .cursor import PLAIN
from .grid_lists import Adder, grid_at, grid_paths, on_angles, on_lengths


def gridshift(parameters: Parameters, folders: Folders) -> Action:
    """Shifts on a map, or else shifts of latitude and longitude, offsets of the height or both."""
    methods = {"bilinear": False, "biquadratic": True}
    asked = parameters.named("interpolation", methods) if parameters.has("interpolation") else None
    with_heights, paths = not parameters.flag("no_z_transform"), grid_paths(parameters, folders)
    on_map = _held(paths, MAP_SHIFTS)
    if any(paths) and parameters.has("coord_type"):
        kind = "projected" if on_map else "geographic"
        if parameters.text("coord_type") != kind:
            raise parameters.invalid("coord_type", f"{kind}, as its grids are")
    if on_map:
        return _map_shifts(parameters, paths, list(on_map.values()), asked)
    if parameters.text("coord_type", "geographic") != "geographic":
        raise parameters.unsupported("coord_type", "none of its grids is present")
    return on_angles(_geographic_shifts(paths, asked, with_heights))


def _map_shifts(
    parameters: Parameters, paths: list[str | None], grids: list[Grid], asked: bool | None
) -> Action:
    if None in paths or len(grids) < len(set(paths)):
        raise parameters.unsupported("grids", "only some of them lie on a map")
    if len(grids) > 1 and any(any(grid.constant_shift) for grid in grids):
        raise parameters.unsupported("grids", "one with a constant_offset must stand alone")

    def add(chain: Chain, inverse: bool) -> None:
        add_map_shifts(chain, grids, inverse, asked)

    return on_lengths(add, PLAIN, MAP)


def _geographic_shifts(paths: list[str | None], asked: bool | None, with_heights: bool) -> Adder:
    """As in PROJ, the grids with heights beside their shifts come before all others."""
    shifts, heights = _held(paths, SHIFTS), _held(paths, HEIGHTS)
    for path in filter(None, paths):
        if path not in shifts and path not in heights:
            raise WrongContent(f"{path} holds neither shifts nor heights")
    solid = [path for path in shifts if OFFSET_3D in shifts[path].types]
    flat = [path for path in paths if path not in solid]
    if not with_heights:
        heights = {}

    def adder(group: list[str | None], together: bool) -> Adder:
        own_shifts, own_heights = (_among(grids, group) for grids in (shifts, heights))
        return _shifts_and_heights(own_shifts, own_heights, asked, together)

    if not solid or not any(path in shifts for path in filter(None, flat)):
        if solid and (unused := _among(heights, flat)):
            raise UnsupportedError(
                f"+proj=gridshift would never use {unused[0].name}, since its other grids have "
                "heights beside their shifts: give it a step of its own"
            )
        return adder([*solid, None] if solid else flat, together=bool(solid))
    first, second = adder(solid, together=True), adder(flat, together=False)
    cause = outside(list(shifts.values()))

    def add(chain: Chain, inverse: bool) -> None:
        add_either(chain, partial(first, chain, inverse), partial(second, chain, inverse), cause)

    return add


def _shifts_and_heights(
    shifts: list[Grid], heights: list[Grid], asked: bool | None, together: bool
) -> Adder:
    """A height is looked up where its shift is, if they are `together`. Otherwise it comes last."""
    negated = is_biquadratic(shifts, asked)
    is_biquadratic(heights, asked)  # refuses a mixture now, rather than when the step is added

    def add(chain: Chain, inverse: bool) -> None:
        sign = -1.0 if inverse else 1.0
        heights_first = together and (negated or not inverse)
        if heights and heights_first:
            add_heights(chain, heights, sign, biquadratic=asked, bridge_voids=False)
        if shifts:
            add_generic_shifts(chain, shifts, inverse, asked)
        if heights and not heights_first:
            add_heights(chain, heights, sign, biquadratic=asked, bridge_voids=False)

    return add


def _held(paths: list[str | None], content: Content) -> dict[str | None, Grid]:
    """The grids of those files that hold this content, if any does."""
    grids = {}
    for path in paths:
        with suppress(WrongContent):
            grids[path] = grid_at(path, content)
    return grids if any(grids) else {}


def _among(grids: dict[str | None, Grid], paths: list[str | None]) -> list[Grid]:
    """The grids of these files, unless that leaves only the null grid."""
    chosen = {path: grid for path, grid in grids.items() if path in paths}
    return list(chosen.values()) if any(chosen) else []
