"""The steps that only reorder, scale, shift or save values."""

import math
from collections.abc import Sequence

import numpy as np

from .._core import affine
from .._operations.parameters import Parameters, as_number
from .._operations.proj_names import LENGTHS
from .action import ANY, DEGREES, RADIANS, Action, Apply
from .cursor import PER_DEGREE, PLAIN, TIME, Cursor

_ANGLES = {"rad": 1.0, "deg": PER_DEGREE, "grad": math.pi / 200}
_DECLARED = {"rad": RADIANS, "deg": DEGREES}
_DIRECTIONS = {"e": 1, "w": -1, "n": 2, "s": -2, "u": 3, "d": -3}
_TIMES = ("mjd", "decimalyear", "gps_week", "yyyymmdd")


def noop(_: Parameters) -> Action:
    return Action(stretch(()))


def stretch(scales: Sequence[float], offsets: Sequence[float] = ()) -> Apply:
    """Multiply the first values, and then add to them."""

    def apply(cursor: Cursor, inverse: bool) -> None:
        if inverse:
            cursor.shift(*(-offset for offset in offsets))
            cursor.scale(*(1 / scale for scale in scales))
        else:
            cursor.scale(*scales)
            cursor.shift(*offsets)

    return apply


def axisswap(parameters: Parameters) -> Action:
    if parameters.has("order") == parameters.has("axis"):
        raise ValueError("+proj=axisswap needs either +order or +axis")
    units = RADIANS if parameters.flag("angularunits") else ANY
    if parameters.has("axis"):
        return Action(orient(parameters), units, units)
    order = parameters.numbers("order")
    if not 2 <= len(order) <= 4 or sorted(map(abs, order)) != [1, 2, 3, 4][: len(order)]:
        raise parameters.invalid("order", "two to four axes in any order, as in 2,1 or 1,2,-3")
    return Action(_reorder([int(axis) for axis in order]), units, units)


def orient(parameters: Parameters) -> Apply:
    """+axis."""
    order = [_DIRECTIONS.get(letter, 0) for letter in parameters.text("axis", "enu")]
    if sorted(map(abs, order)) != [1, 2, 3]:
        raise parameters.invalid("axis", "one letter each of e or w, n or s, u or d, as in neu")
    return _reorder(order)


def _reorder(order: Sequence[int]) -> Apply:
    sources = [abs(axis) - 1 for axis in order]
    signs = [math.copysign(1.0, axis) for axis in order]

    def apply(cursor: Cursor, inverse: bool) -> None:
        if inverse:
            cursor.scale(*signs)
            _take(cursor, [sources.index(i) for i in sorted(sources)])
        else:
            _take(cursor, sources)
            cursor.scale(*signs)

    return apply


def _take(cursor: Cursor, sources: list[int]) -> None:
    """Make each of the first values the one that its source was."""
    if TIME in sources[:TIME]:
        leaving = sources[TIME]
        cursor.exchange_with_time(leaving)
        sources = [leaving if source == TIME else source for source in sources[:TIME]]
    cursor.values[: len(sources)] = [cursor.values[i] for i in sources]


def unitconvert(parameters: Parameters) -> Action:
    times = [parameters.text(key, "") for key in ("t_in", "t_out")]
    for key, name in zip(("t_in", "t_out"), times, strict=True):
        if parameters.has(key) and name not in _TIMES:
            raise parameters.invalid(key, f"one of {', '.join(_TIMES)}")
        if name and times[0] != times[1]:
            raise parameters.unsupported(key, "an epoch is always a decimal year")
    across, up = _factor(parameters, "xy"), _factor(parameters, "z")
    takes, gives = (_DECLARED.get(parameters.text(key, ""), ANY) for key in ("xy_in", "xy_out"))
    return Action(stretch((across, across, up)), takes, gives)


def _factor(parameters: Parameters, axes: str) -> float:
    keys = f"{axes}_in", f"{axes}_out"
    names = [parameters.text(key, "1") for key in keys]
    if any(name in LENGTHS for name in names) and any(name in _ANGLES for name in names):
        raise ValueError(f"+proj=unitconvert cannot convert {names[0]} to {names[1]}")
    sizes = [LENGTHS.get(name) or _ANGLES.get(name) or as_number(name) for name in names]
    for key, size in zip(keys, sizes, strict=True):
        if not 0 < abs(size) < math.inf:
            raise parameters.invalid(key, f"a number or one of {', '.join(LENGTHS | _ANGLES)}")
    return sizes[0] / sizes[1]


def affine_map(parameters: Parameters) -> Action:
    offsets = [parameters.number(f"{axis}off", 0.0) for axis in "xyzt"]
    matrix = [[parameters.number(f"s{i}{j}", 1.0 if i == j else 0.0) for j in "123"] for i in "123"]
    pace = parameters.number("tscale", 1.0)
    if not any(matrix[i][j] for i in range(3) for j in range(3) if i != j):
        scales = *(matrix[i][i] for i in range(3)), pace
        return Action(stretch(scales, offsets), invertible=all(scales))
    space, time = general(matrix, offsets[:3]), stretch((1, 1, 1, pace), (0, 0, 0, offsets[TIME]))

    def apply(cursor: Cursor, inverse: bool) -> None:
        space(cursor, inverse)
        time(cursor, inverse)

    return Action(apply, invertible=bool(pace and np.linalg.det(matrix)))


def general(matrix: Sequence[Sequence[float]], shift: Sequence[float]) -> Apply:
    """V = shift + matrix U."""

    def apply(cursor: Cursor, inverse: bool) -> None:
        cursor.need_lengths(PLAIN)
        if inverse:
            cursor.chain.add_affine(affine.constants(np.linalg.inv(matrix), centre=shift))
        else:
            cursor.chain.add_affine(affine.constants(matrix, shift))

    return apply


def geogoffset(parameters: Parameters) -> Action:
    lon, lat = (parameters.number(key, 0.0) / 3600 * PER_DEGREE for key in ("dlon", "dlat"))
    return Action(stretch((), (lon, lat, parameters.number("dh", 0.0))), RADIANS, RADIANS)


def set_values(parameters: Parameters) -> Action:
    keys = {i: f"v_{i + 1}" for i in range(4)}
    numbers = {i: parameters.number(key) for i, key in keys.items() if parameters.has(key)}

    def apply(cursor: Cursor, _: bool) -> None:
        for index, number in numbers.items():
            cursor.fix(index, number)

    return Action(apply)


def push_or_pop(parameters: Parameters) -> Action:
    indices = [i for i in range(4) if parameters.flag(f"v_{i + 1}")]

    def apply(cursor: Cursor, inverse: bool) -> None:
        pushes = parameters.name == ("pop" if inverse else "push")
        for index in indices:
            if pushes:
                cursor.push(index)
            else:
                cursor.pop(index)

    return Action(apply)
