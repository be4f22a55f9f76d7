"""A PROJ string that has been read and checked, and can be compiled in either direction."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._core.chain import Chain
from .._core.conversion import Conversion
from .._core.errors import UnsupportedError
from .._core.steps import EASTING_NORTHING, EPOCH, HEIGHT, XYZ, Port, lat_lon
from .._core.units import LENGTH_UNITS
from .._operations.parameters import ELLIPSOID_KEYS, Parameters, Version
from .action import ANY, RADIANS, Action
from .cursor import (
    ECEF,
    GEODETIC,
    IN_ORDER,
    PER_DEGREE,
    PLAIN,
    PROJECTED,
    TIME,
    Cursor,
    Value,
    close,
    unit_of,
)
from .frame import framed
from .parsing import Clause, parse
from .steps import action, check_modelled

# The number of a conversion's inputs: three coordinates, and perhaps an epoch.
WITHOUT_EPOCH, WITH_EPOCH = 3, 4

_WITHOUT_EFFECT = ("no_defs", "type", "wktext", "title", "over", *ELLIPSOID_KEYS)
_LAT, _LON = lat_lon("")
_PORTS = {GEODETIC: (_LON, _LAT, HEIGHT), PROJECTED: (*EASTING_NORTHING, HEIGHT), ECEF: XYZ}


class End(NamedTuple):
    """Where a point lies in the block before a pipeline runs, or is to lie afterwards."""

    columns: Sequence[int] = IN_ORDER  # of each of PROJ's three values
    # If not 0, the chain holds latitude and longitude, and PROJ counts them in units of so many
    # degrees from this meridian. Otherwise the columns hold the numbers that pyproj has.
    degrees: float = 0.0
    meridian: float = 0.0


class Recipe:
    def __init__(
        self, text: str, folders: Sequence[str] = (), proj_version: Version | None = None
    ) -> None:
        self._clauses, shared = parse(text)
        for clause in self._clauses:  # before any step looks for its files
            check_modelled(clause.name)
        parameters = [Parameters(c.name, shared | c.values, proj_version) for c in self._clauses]
        with _arithmetic():
            actions = _with_units(self._clauses, [action(p, folders) for p in parameters])
            self._actions = [
                step._replace(apply=framed(step, p, folders))
                for step, p in zip(actions, parameters, strict=True)
            ]
        _refuse_unread(self._clauses, parameters, shared)
        # What another version of PROJ would read otherwise, if none was given.
        self.doubts = list(dict.fromkeys(doubt for p in parameters for doubt in p.doubts))
        # The units at the source and at the target.
        self.units = (
            _ends(self._clauses[0], actions[0]).takes,
            _ends(self._clauses[-1], actions[-1]).gives,
        )
        self._check_way(False)

    @property
    def invertible(self) -> bool:
        return not self._blocked(True)

    @cached_property
    def needs_epoch(self) -> bool:
        """Whether the result depends on the time, and the text does not fix that."""
        if not any(step.has_rates for step in self._actions):
            return False
        ways = (False, True) if self.invertible else (False,)
        return any(self._run(Cursor(Chain(), IN_ORDER), way).needs_epoch for way in ways)

    def add_to(
        self,
        chain: Chain,
        inverse: bool,
        source: End,
        target: End,
        *,
        timeless: bool = False,
        method: str = "auto",
        on_geodetic: Callable[[Chain], None] | None = None,
    ) -> None:
        """Add the steps. The epoch is in the column EXTRA, unless the point is `timeless`: then
        each step holds at its own epoch, as in pyproj. `on_geodetic` is called once, as soon
        as the chain holds latitude and longitude from Greenwich."""
        cursor = Cursor(chain, source.columns, method)
        if source.degrees:
            cursor.holds_geodetic()
            cursor.turn(-source.meridian)
            cursor.values[:2] = (Value(column, 1 / source.degrees) for column in source.columns[:2])
        cursor.on_geodetic = on_geodetic
        self._run(cursor, inverse, timeless)
        if target.degrees:
            cursor.values[:3] = (cursor.values[list(target.columns).index(c)] for c in (1, 0, 2))
            cursor.scale(*[target.degrees * PER_DEGREE] * 2)
            cursor.need_geodetic()
            cursor.turn(target.meridian)
        else:
            cursor.settle(target.columns)

    def conversion(self, inverse: bool, count: int) -> Conversion:
        """In PROJ's own order and units. With three inputs, not four, the point is timeless."""
        timeless = count == WITHOUT_EPOCH
        # A trial shows where the first formula wants each input, and so saves a swap.
        cursor = self._run(Cursor(Chain(), IN_ORDER), inverse, timeless)
        inputs = _input_ports(*(cursor.first or (PLAIN, [])))
        if (columns := tuple(port.column for port in inputs)) != IN_ORDER:
            cursor = self._run(Cursor(Chain(), columns), inverse, timeless)
        outputs = _output_ports(cursor.form, cursor.values[:3])
        with _arithmetic():
            cursor.settle()
        if not timeless:
            inputs.append(EPOCH)
        return Conversion(cursor.chain.steps, tuple(inputs), outputs)

    def time(self, inverse: bool) -> tuple[float, float]:
        """The time at the far end is a scale times the time given, plus an offset."""
        return self._run(Cursor(Chain(), IN_ORDER), inverse).time()

    def _run(self, cursor: Cursor, inverse: bool, timeless: bool = False) -> Cursor:
        self._check_way(inverse)
        if timeless:
            cursor.fix(TIME, math.inf)
        takes, gives = reversed(self.units) if inverse else self.units
        if takes == RADIANS:
            cursor.scale(PER_DEGREE, PER_DEGREE)
        with _arithmetic():
            for clause, step in self._steps(inverse):
                step.apply(cursor, inverse != clause.inverted)
        if gives == RADIANS:
            cursor.scale(1 / PER_DEGREE, 1 / PER_DEGREE)
        return cursor

    def _steps(self, inverse: bool) -> list[tuple[Clause, Action]]:
        steps = list(zip(self._clauses, self._actions, strict=True))
        if inverse:
            return [(clause, step) for clause, step in reversed(steps) if not clause.omit_inverse]
        return [(clause, step) for clause, step in steps if not clause.omit_forward]

    def _blocked(self, inverse: bool) -> list[str]:
        steps = self._steps(inverse)
        return [c.name for c, step in steps if inverse != c.inverted and not step.invertible]

    def _check_way(self, inverse: bool) -> None:
        if blocked := self._blocked(inverse):
            raise ValueError(f"this +proj={blocked[0]} has no inverse: it loses a coordinate")


@contextmanager
def _arithmetic() -> Iterator[None]:
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise", under="ignore"):
            yield
    except ArithmeticError as error:
        raise ValueError(f"a number in the PROJ string is out of range: {error}") from None


class _Units(NamedTuple):
    takes: str
    gives: str


def _ends(clause: Clause, step: Action) -> _Units:
    """The units of a step as the pipeline runs it, which may be inverted."""
    return _Units(step.gives, step.takes) if clause.inverted else _Units(step.takes, step.gives)


def _with_units(clauses: Sequence[Clause], actions: list[Action]) -> list[Action]:
    """A step that declares no units takes those of the next step, or else of the one before."""

    def ends(i: int) -> _Units:
        return _ends(clauses[i], actions[i])

    def offer(i: int, units: str) -> None:
        if actions[i].takes == actions[i].gives == ANY:
            actions[i] = actions[i]._replace(takes=units, gives=units)

    count = len(actions)
    for i in reversed(range(count - 1)):
        offer(i, ends(i + 1).takes)
    for i in range(1, count):
        offer(i, ends(i - 1).gives)
    for i in range(1, count):
        gives, takes = ends(i - 1).gives, ends(i).takes
        if gives and takes and gives != takes:
            raise ValueError(
                f"step {i} (+proj={clauses[i - 1].name}) gives {gives}, but step {i + 1} "
                f"(+proj={clauses[i].name}) takes {takes}"
            )
    return actions


def _refuse_unread(
    clauses: Sequence[Clause], parameters: Sequence[Parameters], shared: dict[str, str]
) -> None:
    for clause, given in zip(clauses, parameters, strict=True):
        given.ignore(*_WITHOUT_EFFECT)
        for key in clause.values:
            if key not in given.read:
                raise given.unsupported(key)
    for key in shared:
        if not any(key in given.read for given in parameters):
            raise UnsupportedError(f"geodcore does not model +{key[:40]} on any of these steps")


def _input_ports(form: str, values: Sequence[Value]) -> list[Port]:
    """From the values as the first formula finds them, while each input is in its own column."""
    ports = [Port(name, i, "") for i, name in enumerate("abc")]
    for port, value in zip(_PORTS.get(form, ()), values, strict=False):
        ports[value.column] = _sized(port, abs(value.scale))
    return ports


def _output_ports(form: str, values: Sequence[Value]) -> list[Port]:
    named = {port.column: port for port in _PORTS.get(form, ())}
    ports = []
    for name, (column, scale, *_) in zip("abc", values, strict=True):
        if scale and (port := named.get(column)):
            is_length = bool(port.unit)  # the ports of angles have no unit yet
            ports.append(_sized(port, (1.0 if is_length else PER_DEGREE) / abs(scale)))
        else:
            ports.append(Port(name, column, ""))
    return ports


def _sized(port: Port, size: float) -> Port:
    """The port for a unit of so many metres or radians. A rare one takes plain numbers only."""
    if port.unit:
        names = (name for name, metres in LENGTH_UNITS.items() if close(size, metres))
        return port._replace(unit=next(names, ""))
    unit = unit_of(size)
    return port._replace(unit=unit.name if unit else "")
