"""Follows PROJ's four values through a pipeline, and adds a step only where one is needed.

Each value is a column of the block, times a scale, plus an offset. Swaps, units and offsets change
only those three numbers. A formula asks for the point in the form that it takes, and whatever is
then still owed becomes one affine step.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .._core import affine
from .._core.chain import Chain
from .._core.errors import UnsupportedError
from .._core.steps import EXTRA, LAT, LON, STACK, H
from .._core.units import DEGREE, UNITS, AngleUnit
from .._ellipsoid import Ellipsoid
from .._operations.ecef.geocentric import add_to_ecef, add_to_geodetic

# The forms of a point, as a formula takes or leaves it. Lengths are metres.
GEODETIC, PROJECTED, ECEF, PLAIN = "geodetic", "projected", "ECEF", "plain"
IN_ORDER, LON_LAT_H = (0, 1, 2), (LON, LAT, H)
PER_DEGREE = DEGREE.constants["to_radians"]
HEIGHT_VALUE, TIME = 2, 3  # the places of z and t among PROJ's four values
# The other columns of the stack belong to grids and geoids. No pipeline has inputs beyond EXTRA.
_STACK_COLUMNS = (*range(STACK, STACK + 4), *range(EXTRA + 1, EXTRA + 4))
_DEEPEST = 4  # saved values of one coordinate
# Relative errors of a scale. PROJ prints one with 15 digits, but 1 loses nothing by that.
_ARITHMETIC_ERROR, _PRINTING_ERROR = 5e-16, 4e-15


class Value(NamedTuple):
    """scale × column + offset. A column of angles that the chain holds counts in degrees."""

    column: int
    scale: float = 1.0
    offset: float = 0.0
    turn: float = 0.0  # if not 0, the column is first wrapped to half of this either way


class _FromEcef(NamedTuple):
    """The steps of the chain that last made the point geodetic. `to_ecef` may take them back."""

    ellipsoid: Ellipsoid
    start: int
    stop: int


def close(a: float, b: float) -> bool:
    """Whether two scales are meant to be equal."""
    return abs(a - b) <= (_ARITHMETIC_ERROR if abs(b) == 1 else _PRINTING_ERROR) * abs(b)


def unit_of(radians: float) -> AngleUnit | None:
    """The unit of this size, if the kernels know it."""
    return next((u for u in UNITS.values() if close(radians, u.constants["to_radians"])), None)


class Cursor:
    def __init__(self, chain: Chain, columns: Sequence[int], method: str = "auto") -> None:
        self.chain, self._method = chain, method  # that of ecef_to_geodetic
        self.values = [*map(Value, columns), Value(EXTRA)]
        self.form = PLAIN  # in which the last formula left the point
        self.first: tuple[str, list[Value]] | None = None  # how the first formula found it
        self.needs_epoch = False
        self.on_geodetic: Callable[[Chain], None] | None = None
        self._angles = False  # whether the chain holds LAT and LON
        self._wraps = False  # whether the last step to touch the longitude wrapped it
        self._stacks: list[list[Value]] = [[], [], [], []]
        self._from_ecef: _FromEcef | None = None

    # Changes that take no step.

    def scale(self, *factors: float) -> None:
        """Multiply the first values."""
        for i, factor in enumerate(factors):
            v = self.values[i]
            self.values[i] = v._replace(scale=v.scale * factor, offset=v.offset * factor)

    def shift(self, *offsets: float) -> None:
        """Add to the first values."""
        for i, offset in enumerate(offsets):
            self.values[i] = self.values[i]._replace(offset=self.values[i].offset + offset)

    def fix(self, index: int, number: float) -> None:
        self.values[index] = Value(self.values[index].column, 0.0, number)

    def turn(self, degrees: float) -> None:
        """Add to the longitude of a geodetic point."""
        if degrees:
            self.chain.turn(LON, degrees)
            self._from_ecef = None

    def allow_over(self, over: bool) -> None:
        """Say whether longitudes may pass ±180° from here on."""
        if over and self._wraps and self._angles:
            self.chain.need(LON, "deg")
        self.chain.over, self._wraps = over, not over

    def wrap(self) -> None:
        """Bring the first value, in radians, within half a turn of zero."""
        if self._is_angle(0, LON):
            self._absorb_offset()
            return
        if self.values[0].offset or not self.values[0].scale:
            self.settle()
        elif self._angles:
            self._release_angles()
        self.values[0] = self.values[0]._replace(turn=math.tau / abs(self.values[0].scale))

    # What formulas ask for, and what they leave.

    def need_lengths(self, form: str) -> None:
        """The first three values as they are, in the first three columns."""
        self._note_first(form)
        self.settle(IN_ORDER)
        self.form = form

    def need_geodetic(self, *, past_poles: bool = False) -> None:
        """The first two values are radians. Have the chain hold them, and the height in H.
        A latitude beyond ±90° fails, unless it may lead on `past_poles`."""
        self._note_first(GEODETIC)
        if self._is_angle(0, LON) and self._is_angle(1, LAT) and not self.values[1].offset:
            self._absorb_offset()
            self._move(LON_LAT_H, (PER_DEGREE, PER_DEGREE, 1.0))
        else:
            if not self.chain.over:  # the chain will wrap it
                self.values[:2] = [value._replace(turn=0.0) for value in self.values[:2]]
            self._release_angles()
            lon, lat = (unit_of(value.scale) or DEGREE for value in self.values[:2])
            self._move(LON_LAT_H, (lon.constants["to_radians"], lat.constants["to_radians"], 1.0))
            if past_poles:
                self.chain.read_angle(lat.name, LAT)
            else:
                self.chain.read_latitude(lat.name)
            self.chain.read_angle(lon.name)
        self.holds_geodetic()

    def holds_geodetic(self) -> None:
        """Record that the chain holds latitude and longitude."""
        self.values[:3] = Value(LON, PER_DEGREE), Value(LAT, PER_DEGREE), Value(H)
        self.form, self._angles = GEODETIC, True

    def is_from_greenwich(self) -> None:
        """Say that the longitude, if the chain holds one, now counts from Greenwich."""
        if self._angles and (hook := self.on_geodetic):
            self.on_geodetic = None
            hook(self.chain)

    def holds_lengths(self, form: str) -> None:
        self.values[:3] = map(Value, IN_ORDER)
        self.form, self._angles = form, False

    def to_ecef(self, ellipsoid: Ellipsoid) -> None:
        self.need_geodetic()
        steps, last = self.chain.steps, self._from_ecef
        if last and last.ellipsoid == ellipsoid and last.stop == len(steps):
            del steps[last.start :]
        else:
            add_to_ecef(self.chain, ellipsoid)
        self._from_ecef = None
        self.holds_lengths(ECEF)

    def to_geodetic(self, ellipsoid: Ellipsoid) -> None:
        self.need_lengths(ECEF)
        start = len(self.chain.steps)
        add_to_geodetic(self.chain, ellipsoid, self._method)
        self._from_ecef = _FromEcef(ellipsoid, start, len(self.chain.steps))
        self.holds_geodetic()

    def settle(self, columns: Sequence[int] | None = None) -> None:
        """Write the first three values out in full, in these columns or where they lie."""
        self._release_angles(final=True)
        self._move(columns or [value.column for value in self.values[:3]], (1.0, 1.0, 1.0))

    # The stack.

    def push(self, index: int) -> None:
        value = self.values[index]
        if index != TIME:
            used = {saved.column for stack in (*self._stacks, self.values) for saved in stack}
            free = [column for column in _STACK_COLUMNS if column not in used]
            if not free or len(self._stacks[index]) == _DEEPEST:
                raise UnsupportedError(
                    f"geodcore does not model +proj=push with more than {_DEEPEST} values of one "
                    f"coordinate on the stack, or {len(_STACK_COLUMNS)} in all"
                )
            if value.column != H:
                self._release_angles()
            self.chain.add("stack.push", {"source": value.column, "target": free[0]})
            value = self.values[index]._replace(column=free[0])
        self._stacks[index].append(value)

    def pop(self, index: int) -> None:
        """As in PROJ, an empty stack leaves the value as it is."""
        if not self._stacks[index]:
            return
        saved, column = self._stacks[index].pop(), self.values[index].column
        if index != TIME:
            if column != H:
                self._release_angles()
            self.chain.add("stack.pop", {"source": saved.column, "target": column})
            saved = saved._replace(column=column)
        self.values[index] = saved

    def exchange_with_time(self, index: int) -> None:
        """Let a coordinate wait in the place of the time, and take what was there."""
        waiting = self.values[TIME]
        if (waiting.column == EXTRA and waiting.scale) or math.isinf(waiting.offset):
            raise UnsupportedError(
                "geodcore does not model an +order of +proj=axisswap that makes the epoch a "
                "coordinate: replace the epoch first, with +proj=set +v_4=0"
            )
        self.push(index)
        self.values[TIME] = self._stacks[index].pop()
        if waiting.scale:
            self._stacks[index].append(waiting)
            self.pop(index)
        else:
            self.fix(index, waiting.offset)

    def time(self) -> tuple[float, float]:
        """The time is a scale times the caller's epoch, plus an offset: infinite for no time."""
        value = self.values[TIME]
        if value.scale and value.column != EXTRA:
            raise UnsupportedError("geodcore does not model a coordinate that is used as the time")
        return value.scale, value.offset

    def _note_first(self, form: str) -> None:
        self.first = self.first or (form, self.values[:3])

    def _is_angle(self, index: int, column: int) -> bool:
        value = self.values[index]
        return self._angles and value.column == column and close(value.scale, PER_DEGREE)

    def _absorb_offset(self) -> None:
        if offset := self.values[0].offset:
            self.turn(offset / PER_DEGREE)
            self.values[0] = self.values[0]._replace(offset=0.0)

    def _release_angles(self, *, final: bool = False) -> None:
        """Make plain numbers of the chain's angles: degrees, or if `final` the values' own unit."""
        if not self._angles:
            return
        for i, value in enumerate(self.values[:3]):
            if value.column != H:
                unit = DEGREE
                if final and value.scale:
                    unit = unit_of(PER_DEGREE / abs(value.scale)) or DEGREE
                self.chain.need(value.column, unit.name)
                self.values[i] = value._replace(scale=value.scale * (360 / unit.turn))
        self._angles, self._from_ecef = False, None

    def _move(self, columns: Sequence[int], scales: Sequence[float]) -> None:
        """Make each value its new column times its new scale."""
        matrix, shift = [[0.0] * 3 for _ in range(3)], [0.0] * 3
        for value, column, scale in zip(self.values, columns, scales, strict=False):
            if value.turn:
                wrap = {"numerator": 1.0, "denominator": 1.0, "offset": 0.0, "turn": value.turn}
                self.chain.add("units.rescale", wrap | {"column": value.column})
            same = close(abs(value.scale), scale)
            factor = math.copysign(1.0, value.scale) if same else value.scale / scale
            matrix[column][value.column], shift[column] = factor, value.offset / scale
        if any(shift) or any(matrix[i][i] != 1 for i in range(3)):
            self.chain.add_affine(affine.constants(matrix, shift))
        self.values[:3] = map(Value, columns, scales)
