"""What pyproj gives for the points that our kernels fail, where it need not be asked each time.

PROJ answers a NaN with NaN or with infinity, depending on the operation and on whether it had
others to choose from. So it is shown a few points of each kind, once. A table has a row of x, y
and z for each kind of point. In it, an x of 0 stands for unknown, and a z of 0 for unchanged.
"""

import math
from array import array
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from .._core.steps import Port
from .._core.types import Array
from .._core.units import UNITS
from .._operations.parameters import Parameters
from .lookup.library import unpatched
from .parsing import parse

# The kinds of coordinate, as in src/engine/gaps.pxd, and samples of each as parts of its bound.
ORDINARY, EXTREME, MISSING, INFINITE = range(4)
_SAMPLES = {
    ORDINARY: (-1.0, -0.4, 0.003, 0.05, 0.5, 1.0),
    EXTREME: (-math.inf, -1.000001, 1.000001, 2.0, 10.0, 1e20),
    MISSING: (math.nan,) * 6,
    INFINITE: (math.inf,) * 6,
}
_KINDS = np.array(list(product(_SAMPLES, repeat=3)))  # of x, y and z, in the order of the rows
_LONGEST = 1e7  # metres: no map fails a coordinate below it for its size alone
_NEARLY = 0.9999  # so that the poles and the antimeridian are extreme: we leave them to pyproj

# Beside +proj=geos, these fail no point that PROJ converts.
_HARMLESS = {"axisswap", "cart", "helmert", "longlat", "noop", "pop", "push", "unitconvert"}


class Known(NamedTuple):
    table: Array
    plain_gap: Array  # the row of all points with NaN in x or y and nothing else unusual, if one
    keeps_nan: bool  # whether pyproj, like our engine, gives NaN throughout for any NaN


NOTHING_KNOWN = Known(np.zeros((len(_KINDS), 3)), np.zeros(3), keeps_nan=False)


def bounds_of(inputs: Sequence[Port]) -> list[float]:
    """The size up to which each of x, y and z is ordinary."""
    turns = {"lat": _NEARLY / 4, "lon": _NEARLY / 2}
    return [
        turns[port.name] * UNITS[port.unit].turn
        if port.name in turns and port.unit in UNITS
        else _LONGEST
        for port in inputs
    ]


def learn(
    theirs: Callable[..., Sequence[Any]],
    bounds: Sequence[float],
    *,
    has_z: bool,
    has_choice: bool,
    fails_alike: bool,
) -> Known:
    """`theirs` is pyproj's `transform`. If it `fails_alike`, it fails each ordinary point that our
    kernels fail."""
    table = _known_results(theirs, bounds, has_z, has_choice)
    if fails_alike:
        table[(_KINDS == ORDINARY).all(axis=1)] = math.inf
    return Known(table, _plain_gap(table, has_z), _keeps_nan(table, has_z))


def _known_results(
    theirs: Callable[..., Sequence[Any]], bounds: Sequence[float], has_z: bool, has_choice: bool
) -> Array:
    """The table for the points that come in as NaN or infinity.

    With a choice of operations, a point with a good x and y gets one that depends on its place.
    """
    is_gap = _KINDS >= MISSING
    asked = is_gap[:, : 2 if has_choice else 3].any(axis=1)
    if not has_z:
        asked &= _KINDS[:, 2] == ORDINARY
    samples = np.array(list(_SAMPLES.values()))
    given = [samples[_KINDS[asked, j]] * bounds[j] for j in range(3 if has_z else 2)]
    with unpatched():
        flat = theirs(*(array("d", a.tobytes()) for a in given), radians=False, errcheck=False)
    results = [np.reshape(a, given[0].shape) for a in flat]

    is_constant = [_same(a, a[:, :1]) & ~np.isfinite(a[:, 0]) for a in results]
    is_known = is_constant[0] & is_constant[1]
    rows = np.zeros((len(is_known), 3))
    rows[:, 0], rows[:, 1] = results[0][:, 0], results[1][:, 0]
    if has_z:
        is_known &= is_constant[2] | _same(results[2], given[2])
        rows[:, 2] = np.where(is_constant[2], results[2][:, 0], 0.0)
    table = NOTHING_KNOWN.table.copy()
    table[asked] = np.where(is_known[:, None], rows, 0.0)
    return table


def _same(a: Array, b: Array) -> Any:
    return ((a == b) | (np.isnan(a) & np.isnan(b))).all(axis=1)


def _plain_gap(table: Array, has_z: bool) -> Array:
    is_missing = _KINDS == MISSING
    is_plain = is_missing[:, :2].any(axis=1) & (is_missing | (_KINDS == ORDINARY)).all(axis=1)
    with_z, without_z = table[is_plain & ~is_missing[:, 2]], table[is_plain & is_missing[:, 2]]
    row: Array = with_z[0]
    x, y, z = row
    alike = _same(with_z, row).all()
    if has_z:
        alike &= _same(without_z, np.array([x, y, z or math.nan])).all()  # 0 leaves z as NaN
    return row if alike else NOTHING_KNOWN.plain_gap


def _keeps_nan(table: Array, has_z: bool) -> bool:
    rows = (_KINDS == MISSING).any(axis=1) & (has_z | (_KINDS[:, 2] == ORDINARY))
    return bool(np.isnan(table[rows, : 3 if has_z else 2]).all())


def fails_off_the_disk_only(text: str, inverse: bool) -> bool:
    """Whether all that we can fail here is what a geostationary satellite cannot see, as PROJ does.

    Other projections have margins in which PROJ still converts, so their failures go to pyproj.
    """
    if "geos" not in text or "grids=" in text:
        return False
    clauses, shared = parse(text)
    others = [clause for clause in clauses if clause.name not in _HARMLESS]
    if [clause.name for clause in others] != ["geos"]:
        return False
    leaves_the_image = others[0].inverted != inverse
    # On a sphere, PROJ projects the far side too.
    return leaves_the_image or Parameters("geos", shared | others[0].values).ellipsoid().e2 > 0
