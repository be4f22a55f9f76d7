from collections.abc import Callable, Sequence
from typing import Any

from .._core.types import Array

def transform_method(
    forward: object, inverse: object, own: Callable[..., Any], general: Callable[..., Any]
) -> Any: ...
def is_point(x: object, y: object, z: object, t: object) -> bool: ...
def convert_point(
    way: object, x: float, y: float, z: float | None, t: float | None, radians: bool
) -> tuple[float, ...] | None: ...
def fill_known(
    given: Sequence[Array],
    results: Sequence[Array],
    bounds: Sequence[float],
    table: Array,
    plain_gap: Array,
) -> Any: ...
def geod_methods(
    solvers_for: Callable[..., Any], general: Callable[..., Any]
) -> tuple[Any, Any]: ...
def solve_arrays(
    program: object,
    is_inverse: bool,
    given: Sequence[Array],
    results: Sequence[Array],
    radians: bool,
    back_azimuth: bool,
) -> Any: ...
