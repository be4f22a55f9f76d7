"""The methods of a Transformer, and so of a Proj. Each `self` is one of pyproj's, or of ours."""

from array import array
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import Any

from ..._native.standin import convert_point, is_point, transform_method
from ..._proj.lookup.library import is_planning, unpatched
from ..._proj.standin import Way
from . import own
from .links import Link, leave_to_pyproj, link_of, options_of
from .operands import operands_of, outputs_for

FORWARD, INVERSE = own.Direction.FORWARD, own.Direction.INVERSE
_BATCH = 1024  # of itransform's points
# Planning a choice of operations takes over half as long as pyproj took to build it, which a few
# points do not repay. For this many, PROJ is asked which operation it takes, and we run that one.
LONE_POINTS = 16


def new_transform() -> Any:
    """The method `transform`. Each class has its own, since a pickle finds it by its name."""
    return transform_method(FORWARD, INVERSE, own.transform, _transform)


def _transform(
    self: Any, given: tuple[Any, ...], radians: bool, errcheck: bool, direction: Any, inplace: bool
) -> Any:
    inverse = _is_inverse(direction)
    if inverse is None or is_planning():
        return own.transform(self, *given, radians, errcheck, direction, inplace)
    link = link_of(self)
    theirs = partial(own.transform, link.theirs or self, direction=direction)
    x, y, z, t = given
    if is_point(x, y, z, t):
        link.latest = *given, radians, False, direction
        if not radians and t is None and _is_lone(link, inverse):
            way = _way_at(link.theirs or self, given, direction)
        else:
            way = link.shared.ways.way(inverse)
        results = convert_point(way, x, y, z, t, radians)
        return results or theirs(*given, radians=radians, errcheck=errcheck)

    way = link.shared.ways.way(inverse)
    present = [0, 1, *(i for i in (2, 3) if given[i] is not None)]  # z and t may be absent
    serves = way and way.serves(radians, timed=t is not None)
    operands = operands_of([given[i] for i in present], inplace) if serves else None
    if not (way and operands):
        link.latest = None
        return own.transform(self, *given, radians, errcheck, direction, inplace)
    inputs = _in_place_of(present, [operand.flat for operand in operands])
    outputs = outputs_for(operands)
    link.latest = *(None if a is None else float(a[-1]) for a in inputs), radians, False, direction
    way.fill(inputs, _in_place_of(present, outputs), theirs, radians, errcheck=errcheck)
    return tuple(o.finish(output) for o, output in zip(operands, outputs, strict=True))


def _in_place_of(present: list[int], arrays: list[Any]) -> list[Any]:
    """x, y, z and t, with None for those that are not present."""
    return [arrays[present.index(i)] if i in present else None for i in range(4)]


def _is_inverse(direction: Any) -> bool | None:
    """None for what is neither direction, which pyproj will deal with."""
    if direction is not FORWARD and direction is not INVERSE:
        with suppress(ValueError):
            direction = own.Direction.create(direction)
    if direction is FORWARD or direction is INVERSE:
        return direction is INVERSE
    return None


def _is_lone(link: Link, inverse: bool) -> bool:
    unplanned = link.shared.ways.has_choice and inverse not in link.ready
    return unplanned and next(link.shared.lone_points) < LONE_POINTS


def _way_at(theirs: Any, point: tuple[Any, ...], direction: Any) -> Way | None:
    """Of the operation that PROJ takes for the point."""
    try:
        with unpatched():
            own.transform(theirs, *point, direction=direction)
            operation = own.get_last_used_operation(theirs)
    except own.ProjError:
        return None
    return link_of(operation).shared.ways.way(bool(_is_inverse(direction)))


def itransform(
    self: Any,
    points: Any,
    switch: bool = False,
    time_3rd: bool = False,
    radians: bool = False,
    errcheck: bool = False,
    direction: Any = FORWARD,
) -> Iterator[Iterable[Any]]:
    """As pyproj's: a tuple for each point, of two to four coordinates.

    Examples:
        >>> from geodcore.compat.pyproj import Transformer
        >>> to_utm = Transformer.from_crs("EPSG:4326", "EPSG:32632", always_xy=True)
        >>> [(round(x), round(y)) for x, y in to_utm.itransform([(12, 55), (8, 47)])]
        [(691876, 6098908), (423975, 5205649)]
    """
    options = switch, time_3rd, radians, errcheck, direction
    inverse = _is_inverse(direction)
    if inverse is None or is_planning() or not link_of(self).shared.ways.way(inverse):
        yield from _their_itransform(self, points, options)
        return
    points = iter(points)
    batch = list(islice(points, _BATCH))
    axes = _axes(len(batch[0]), switch, time_3rd) if batch else None
    while axes:
        try:
            columns = {axis: array("d", [p[i] for p in batch]) for i, axis in enumerate(axes)}
            _transform(self, tuple(map(columns.get, "xyzt")), radians, errcheck, direction, True)
        except (own.ProjError, LookupError, TypeError):
            break  # pyproj gives the points before the bad one, and then its own error
        yield from zip(*columns.values(), strict=True)
        if not (batch := list(islice(points, _BATCH))):
            return
    yield from _their_itransform(self, chain(batch, points), options)


def _axes(width: int, switch: bool, time_3rd: bool) -> str | None:
    """What each coordinate of a point is. None for what pyproj refuses."""
    plane = "yx" if switch else "xy"
    if time_3rd:
        return plane + "t" if width == 3 else None
    return {2: plane, 3: plane + "z", 4: plane + "zt"}.get(width)


def _their_itransform(self: Any, points: Any, options: tuple[Any, ...]) -> Any:
    if link := getattr(self, "_geodcore", None):
        link.latest = None
    return own.itransform(self, points, *options)


def get_last_used_operation(self: Any) -> Any:
    """As pyproj's: the operation that converted the last point. pyproj is shown that point first.

    Examples:
        >>> from geodcore.compat.pyproj import Transformer
        >>> to_utm = Transformer.from_crs("EPSG:4326", "EPSG:32632")
        >>> x, y = to_utm.transform(55, 12)
        >>> to_utm.get_last_used_operation().description
        'UTM zone 32N'
    """
    link = getattr(self, "_geodcore", None)
    if link and link.latest:
        with unpatched():
            own.transform(self, *link.latest)
    operation = own.get_last_used_operation(self)
    if options_of(self).get("force_over"):  # which the operation's definition does not show
        leave_to_pyproj(operation)
    return operation
