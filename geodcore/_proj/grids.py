"""The steps of a PROJ string that interpolate in grids."""

from collections.abc import Callable
from contextlib import suppress

from .._core.chain import Chain
from .._operations.grids import egm96
from .._operations.grids.finding import Folders, finder, missing
from .._operations.grids.interpolation import (
    add_heights,
    add_shifts,
    add_translations,
    is_biquadratic,
)
from .._operations.grids.model import (
    HEIGHTS,
    NULL,
    OFFSET_3D,
    SHIFTS,
    TRANSLATIONS,
    Content,
    Grid,
    WrongContent,
    null_grid,
)
from .._operations.grids.reading import read_grid
from .._operations.parameters import Parameters

Adder = Callable[[Chain, bool], None]  # adds the step to a chain, or if true its inverse


def from_proj(parameters: Parameters, folders: Folders) -> Adder:
    """Reads the parameters and the grids. With optional grids only, all absent, nothing moves."""
    for key in ("t_epoch", "t_final"):
        if parameters.has(key):
            raise parameters.unsupported(key)
    return _STEPS[parameters.name](parameters, _paths(parameters, folders))


def _paths(parameters: Parameters, folders: Folders) -> list[str | None]:
    """None stands for the grid "null", which is zero everywhere."""
    paths: list[str | None] = []
    find = finder(folders)
    for entry in parameters.text("grids").split(","):
        name = entry.removeprefix("@")
        if not name:
            raise parameters.invalid("grids", "names of files with commas between")
        if name == NULL:
            paths.append(None)
        elif path := find(name):
            paths.append(path)
        elif name == entry:
            raise missing(name, folders)
    return paths


def _read(path: str | None, content: Content, gtx_unit: float = 1.0) -> Grid:
    return read_grid(path, content, gtx_unit) if path else null_grid(content)


def _hgridshift(parameters: Parameters, paths: list[str | None]) -> Adder:
    grids = [_read(path, SHIFTS) for path in paths]

    def add(chain: Chain, inverse: bool) -> None:
        if any(paths):
            add_shifts(chain, grids, "inverse" if inverse else "forward", biquadratic=False)

    return add


def _vgridshift(parameters: Parameters, paths: list[str | None]) -> Adder:
    factor = parameters.number("multiplier", -1.0)
    grids = [_read(path, HEIGHTS, abs(factor)) for path in paths]
    for path, grid in zip(paths, grids, strict=True):
        # PROJ overlooks a file's unit, so the multiplier may be there to convert it.
        if abs(factor) != 1 and path != egm96.PATH and any(s.scale != 1 for s in grid.subgrids):
            raise parameters.unsupported("multiplier", f"{grid.name} states a unit of its own")

    def add(chain: Chain, inverse: bool) -> None:
        if any(paths):
            add_heights(chain, grids, -factor if inverse else factor, biquadratic=False)

    return add


def _xyzgridshift(parameters: Parameters, paths: list[str | None]) -> Adder:
    factor, ellipsoid = parameters.number("multiplier", 1.0), parameters.ellipsoid()
    sides = {"input_crs": False, "output_crs": True}
    at_output = parameters.has("grid_ref") and parameters.named("grid_ref", sides)
    grids = [_read(path, TRANSLATIONS) for path in paths]
    if not grids:
        raise parameters.invalid("grids", "a list with a grid that is present")

    def add(chain: Chain, inverse: bool) -> None:
        signed = -factor if inverse else factor
        add_translations(chain, grids, signed, ellipsoid, at_result=at_output != inverse)

    return add


def _gridshift(parameters: Parameters, paths: list[str | None]) -> Adder:
    """Whatever the files hold: shifts, offsets of the height, or both."""
    methods = {"bilinear": False, "biquadratic": True}
    asked = parameters.named("interpolation", methods) if parameters.has("interpolation") else None
    if parameters.text("coord_type", "geographic") != "geographic":
        raise parameters.unsupported("coord_type")
    held = _held(paths, SHIFTS), _held(paths, HEIGHTS)
    for path in filter(None, paths):
        if not any(path in grids for grids in held):
            raise WrongContent(f"{path} holds neither shifts nor heights")
    shifts, heights = (list(grids.values()) for grids in held)
    if parameters.flag("no_z_transform"):
        heights = []
    together = {OFFSET_3D in grid.types for grid in (*shifts, *heights) if grid.name != NULL}
    if heights and len(together) > 1:
        raise parameters.unsupported("grids", "only some of them have heights beside their shifts")
    # NOAA, whose grids these are, defines the inverse of a biquadratic shift as its negative.
    negated = is_biquadratic(shifts, asked)
    is_biquadratic(heights, asked)  # refuses a mixture now, rather than when the step is added

    def add(chain: Chain, inverse: bool) -> None:
        sign, iterated = -1.0 if inverse else 1.0, inverse and not negated
        # A height is looked up where its shift is. In a grid of its own, it comes last.
        heights_first = together == {True} and not iterated
        if heights and heights_first:
            add_heights(chain, heights, sign, biquadratic=asked, bridge_voids=False)
        if shifts and iterated:
            add_shifts(chain, shifts, "inverse", biquadratic=asked)
        elif shifts:
            add_shifts(chain, shifts, "forward", factor=sign, biquadratic=asked)
        if heights and not heights_first:
            add_heights(chain, heights, sign, biquadratic=asked, bridge_voids=False)

    return add


def _held(paths: list[str | None], content: Content) -> dict[str | None, Grid]:
    """The grids of those files that hold this content, if any does."""
    grids = {}
    for path in paths:
        with suppress(WrongContent):
            grids[path] = _read(path, content)
    return grids if any(grids) else {}


_STEPS = {
    "gridshift": _gridshift,
    "hgridshift": _hgridshift,
    "vgridshift": _vgridshift,
    "xyzgridshift": _xyzgridshift,
}
