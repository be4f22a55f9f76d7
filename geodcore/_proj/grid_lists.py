"""What the steps with grids share: the list in +grids, and the form that a point must have."""

from collections.abc import Callable

from .._core.chain import Chain
from .._operations.grids.finding import Folders, finder, missing
from .._operations.grids.model import NULL, Content, Grid, null_grid
from .._operations.grids.reading import read_grid
from .._operations.parameters import Parameters
from .action import RADIANS, Action
from .cursor import Cursor

Adder = Callable[[Chain, bool], None]  # adds the step to a chain, or if true its inverse


def grid_paths(parameters: Parameters, folders: Folders) -> list[str | None]:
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


def grid_at(path: str | None, content: Content, gtx_unit: float = 1.0) -> Grid:
    return read_grid(path, content, gtx_unit) if path else null_grid(content)


def present_grids(parameters: Parameters, folders: Folders, content: Content) -> list[Grid]:
    """For a step that cannot do without a grid."""
    grids = [grid_at(path, content) for path in grid_paths(parameters, folders)]
    if not grids:
        raise parameters.invalid("grids", "a list with a grid that is present")
    return grids


def on_angles(add: Adder) -> Action:
    def apply(cursor: Cursor, inverse: bool) -> None:
        cursor.need_geodetic()
        add(cursor.chain, inverse)

    return Action(apply, RADIANS, RADIANS)


def on_lengths(add: Adder, form: str, units: str) -> Action:
    def apply(cursor: Cursor, inverse: bool) -> None:
        cursor.need_lengths(form)
        add(cursor.chain, inverse)

    return Action(apply, units, units)
