"""pyproj's Transformer, with geodcore's kernels for the arithmetic.

    from geodcore.compat.pyproj import Transformer

pyproj's conventions hold here, not geodcore's. What geodcore cannot compile, pyproj runs.
"""

import threading
from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import chain, combinations, islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._core.arrays import allocate
from .._core.errors import optional
from .._core.types import Array
from .._native.standin import transform_method
from .._proj.standin import Way, way_of

if TYPE_CHECKING:
    import pyproj
else:
    pyproj = optional("pyproj", "proj", "geodcore.compat.pyproj")

__all__ = ["Transformer"]

_Direction: Any = pyproj.enums.TransformDirection
_FORWARD, _INVERSE = _Direction.FORWARD, _Direction.INVERSE
_SCALARS = frozenset({float, int, np.float64})
_BATCH = 1024  # of itransform's points


class Transformer(pyproj.Transformer):
    """A `pyproj.Transformer` that gives the same results, faster. Build it with `from_crs` or
    `from_pipeline`.

    >>> to_utm = Transformer.from_crs("EPSG:4326", "EPSG:32632", always_xy=True)
    >>> [round(v, 2) for v in to_utm.transform(12, 55)], to_utm.native
    ([691875.63, 6098907.83], True)
    """

    _options: dict[str, Any]  # the arguments of from_crs, if that built it
    _pipeline: tuple[Any, ...]  # or else those of from_pipeline
    _latest: threading.local  # each thread's last call, for its last point, unless pyproj saw that

    @staticmethod
    def from_crs(
        crs_from: Any,
        crs_to: Any,
        always_xy: bool = False,
        area_of_interest: Any = None,
        authority: str | None = None,
        accuracy: float | None = None,
        allow_ballpark: bool | None = None,
        force_over: bool = False,
        only_best: bool | None = None,
    ) -> "Transformer":
        """As pyproj's: it chooses the operations, from the grids that it has."""
        options: dict[str, Any] = {
            "crs_from": pyproj.CRS.from_user_input(crs_from),
            "crs_to": pyproj.CRS.from_user_input(crs_to),
            "always_xy": always_xy,
            "area_of_interest": area_of_interest,
            "authority": authority,
            "accuracy": accuracy,
            "allow_ballpark": allow_ballpark,
            "force_over": force_over,
            "only_best": only_best,
        }
        return _adopt(pyproj.Transformer.from_crs(**options), options, ())

    @staticmethod
    def from_pipeline(proj_pipeline: str, always_xy: bool = False) -> "Transformer":
        """As pyproj's: a PROJ string, or an operation's code, name, WKT or PROJJSON.

        `always_xy` needs pyproj 3.8 or later.
        """
        options: dict[str, Any] = {"always_xy": True} if always_xy else {}
        theirs = pyproj.Transformer.from_pipeline(proj_pipeline, **options)
        return _adopt(theirs, {}, (proj_pipeline, *options.values()))

    @staticmethod
    def from_proj(
        proj_from: Any, proj_to: Any, always_xy: bool = False, area_of_interest: Any = None
    ) -> "Transformer":
        """As pyproj's, which has deprecated it."""
        source, target = (
            (proj if isinstance(proj, pyproj.Proj) else pyproj.Proj(proj)).crs
            for proj in (proj_from, proj_to)
        )
        return Transformer.from_crs(source, target, always_xy, area_of_interest)

    @property
    def native(self) -> bool:
        """True if geodcore does the arithmetic, and False if pyproj does."""
        return self._forward is not None

    transform = transform_method(_FORWARD)  # which hands all but a plain point to `_transform`

    def itransform(
        self,
        points: Any,
        switch: bool = False,
        time_3rd: bool = False,
        radians: bool = False,
        errcheck: bool = False,
        direction: Any = _FORWARD,
    ) -> Iterator[Iterable[Any]]:
        """As pyproj's: a tuple for each point, of two to four coordinates."""
        options = switch, time_3rd, radians, errcheck, direction
        points = iter(points)
        batch = list(islice(points, _BATCH))
        width = len(batch[0]) if batch else 0
        order = {2: "xy", 3: "xyt" if time_3rd else "xyz", 4: "xyzt"}.get(width)
        order = order and (order.replace("xy", "yx") if switch else order)
        while order and batch and (width == 3 or not time_3rd) and self._way(direction):
            try:
                columns = {
                    axis * 2: array("d", [point[i] for point in batch])
                    for i, axis in enumerate(order)
                }
                self.transform(
                    **columns, radians=radians, errcheck=errcheck, direction=direction, inplace=True
                )
            except (pyproj.exceptions.ProjError, LookupError, TypeError):
                break  # pyproj gives the points before the bad one, and then its own error
            yield from zip(*columns.values(), strict=True)
            if not (batch := list(islice(points, _BATCH))):
                return
        self._latest.call = None
        yield from super().itransform(chain(batch, points), *options)

    def get_last_used_operation(self) -> pyproj.Transformer:
        """As pyproj's, which is shown the last point so that it can say."""
        if call := getattr(self._latest, "call", None):
            super().transform(*call)
        return super().get_last_used_operation()

    def __reduce__(self) -> tuple[Any, ...]:
        if self._pipeline:
            return Transformer.from_pipeline, self._pipeline
        source, target, *options = self._options.values()
        return Transformer.from_crs, (source.srs, target.srs, *options)

    @cached_property
    def _forward(self) -> Way | None:
        return way_of(self, False, self._options)

    @cached_property
    def _inverse(self) -> Way | None:
        return way_of(self, True, self._options)

    def _way(self, direction: Any) -> Way | None:
        if direction is _INVERSE or direction == "INVERSE":  # the usual, before a slower search
            return self._inverse
        with suppress(ValueError):  # pyproj will raise it again
            direction = _Direction.create(direction)
        if direction is _FORWARD:
            return self._forward
        return self._inverse if direction is _INVERSE else None

    def _transform(
        self,
        way: Way | None,
        given: tuple[Any, ...],
        radians: bool,
        errcheck: bool,
        direction: Any,
        inplace: bool,
    ) -> tuple[Any, ...]:
        theirs: Any = partial(
            super().transform, radians=radians, errcheck=errcheck, direction=direction
        )
        present = [i for i in range(4) if i < 2 or given[i] is not None]
        if way and way.serves(radians, timed=3 in present):
            if all(type(given[i]) in _SCALARS for i in present):
                if results := way.point(given, radians):
                    self._latest.call = *given, radians, False, direction
                    return tuple(results[i] for i in present)
            elif operands := _operands([given[i] for i in present], inplace):
                inputs: list[Any] = [None] * 4
                outputs: list[Any] = [None] * 4
                fresh = allocate(len(present), operands[0].flat.shape, False)
                for i, (flat, is_spare, _), empty in zip(present, operands, fresh, strict=True):
                    inputs[i], outputs[i] = flat, flat if is_spare else empty
                last = [None if flat is None else float(flat[-1]) for flat in inputs]
                self._latest.call = *last, radians, False, direction
                way.fill(inputs, outputs, theirs, radians)
                return tuple(o.finish(outputs[i]) for i, o in zip(present, operands, strict=True))
        self._latest.call = None
        return tuple(theirs(*given, inplace=inplace))


def _adopt(theirs: Any, options: dict[str, Any], pipeline: tuple[Any, ...]) -> Transformer:
    ours = Transformer.__new__(Transformer)
    vars(ours).update(vars(theirs), _options=options, _pipeline=pipeline, _latest=threading.local())
    return ours


class _Operand(NamedTuple):
    flat: Array  # of float64
    is_spare: bool  # whether the results go there too
    finish: Callable[[Array], Any]  # from flat results to the caller's kind of container


def _operands(given: list[Any], inplace: bool) -> list[_Operand] | None:
    """None for what is empty, uneven or strange, of which pyproj is the judge."""
    try:
        operands = [_operand(values, inplace) for values in given]
    except (TypeError, ValueError, OverflowError):
        return None
    flats = [operand.flat for operand in operands]
    if len({flat.size for flat in flats}) > 1 or not flats[0].size:
        return None
    if inplace and any(np.may_share_memory(a, b) for a, b in combinations(flats, 2)):
        return None
    return operands


def _operand(values: Any, inplace: bool) -> _Operand:
    if isinstance(values, array):
        buffer = values if inplace and values.typecode == "d" else array("d", values)
        return _Operand(np.frombuffer(buffer), True, lambda _: buffer)
    if isinstance(values, list | tuple):
        kind = list if isinstance(values, list) else tuple
        return _Operand(np.frombuffer(array("d", values)), False, lambda flat: kind(flat.tolist()))
    if not isinstance(values, np.ma.MaskedArray):  # which keeps its mask
        values = values.__array__() if hasattr(values, "__array__") else None
    if not isinstance(values, np.ndarray) or not values.ndim or values.dtype.kind not in "fiu":
        raise TypeError
    if type(values) is np.ndarray and values.dtype == np.float64 and not inplace:
        return _Operand(values.reshape(-1), False, partial(_reshaped, values.shape))
    result = values.astype(np.float64, order="C", copy=not inplace)
    if not result.flags.writeable:
        raise ValueError
    return _Operand(np.asarray(result).reshape(-1), True, lambda _: result)


def _reshaped(shape: tuple[int, ...], flat: Array) -> Array:
    return flat if len(shape) == 1 else flat.reshape(shape)  # a view does not own its data
