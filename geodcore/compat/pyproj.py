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
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.errors import optional
from .._proj.standin import Way, way_of

if TYPE_CHECKING:
    import pyproj
else:
    pyproj = optional("pyproj", "proj", "geodcore.compat.pyproj")

__all__ = ["Transformer"]

_Direction = pyproj.enums.TransformDirection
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
    _pipeline: str | None
    _latest: threading.local  # each thread's last point, if pyproj did not see it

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
        return _adopt(pyproj.Transformer.from_crs(**options), options, None)

    @staticmethod
    def from_pipeline(proj_pipeline: str) -> "Transformer":
        """As pyproj's: a PROJ string, or an operation's code, name, WKT or PROJJSON."""
        return _adopt(pyproj.Transformer.from_pipeline(proj_pipeline), {}, proj_pipeline)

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

    def transform(  # type: ignore[override]
        self,
        xx: Any,
        yy: Any,
        zz: Any = None,
        tt: Any = None,
        radians: bool = False,
        errcheck: bool = False,
        direction: Any = _FORWARD,
        inplace: bool = False,
    ) -> tuple[Any, ...]:
        """As pyproj's: as many results as inputs, each in its input's kind of container."""
        way = self._forward if direction is _FORWARD else self._way(direction)
        # The commonest call has a path of its own: it costs no more than a few lines of Python.
        if type(xx) in _SCALARS and type(yy) in _SCALARS and way and tt is None and not radians:
            if zz is None:
                point = xx, yy, 0.0
                results = way.flat(point, None, 1)
            elif type(zz) in _SCALARS:
                point = xx, yy, zz
                results = way.whole(point, None, 1)
            else:
                return self._transform((xx, yy, zz, tt), radians, errcheck, direction, inplace)
            if results[0] == results[0]:
                self._latest.call = point, False, direction
                return results
        return self._transform((xx, yy, zz, tt), radians, errcheck, direction, inplace)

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
            point, radians, direction = call
            super().transform(*point, radians=radians, direction=direction)
        return super().get_last_used_operation()

    def __reduce__(self) -> tuple[Any, ...]:
        if self._pipeline is not None:
            return Transformer.from_pipeline, (self._pipeline,)
        source, target, *options = self._options.values()
        return Transformer.from_crs, (source.srs, target.srs, *options)

    @cached_property
    def _forward(self) -> Way | None:
        return way_of(self, False, self._options)

    @cached_property
    def _inverse(self) -> Way | None:
        return way_of(self, True, self._options)

    def _way(self, direction: Any) -> Way | None:
        if direction is _INVERSE or direction == "INVERSE":
            return self._inverse
        with suppress(ValueError):  # pyproj will raise it again
            direction = _Direction.create(direction)
        if direction is _FORWARD:
            return self._forward
        return self._inverse if direction is _INVERSE else None

    def _transform(
        self, given: tuple[Any, ...], radians: bool, errcheck: bool, direction: Any, inplace: bool
    ) -> tuple[Any, ...]:
        theirs: Any = partial(
            super().transform, radians=radians, errcheck=errcheck, direction=direction
        )
        way = self._forward if direction is _FORWARD else self._way(direction)
        present = [i for i in range(4) if i < 2 or given[i] is not None]
        if way and way.serves(radians, timed=3 in present):
            if all(type(given[i]) in _SCALARS for i in present):
                if results := way.point(*given, radians):
                    self._latest.call = given, radians, direction
                    return tuple(results[i] for i in present)
            elif operands := _operands([given[i] for i in present], inplace):
                inputs: list[Any] = [None] * 4
                outputs: list[Any] = [None] * 4
                for i, operand in zip(present, operands, strict=True):
                    inputs[i], outputs[i], _ = operand
                last = [None if flat is None else float(flat[-1]) for flat in inputs]
                self._latest.call = last, radians, direction
                way.fill(inputs, outputs, theirs, radians)
                return tuple(finish() for *_, finish in operands)
        self._latest.call = None
        return tuple(theirs(*given, inplace=inplace))


def _adopt(theirs: Any, options: dict[str, Any], pipeline: str | None) -> Transformer:
    ours = Transformer.__new__(Transformer)
    vars(ours).update(vars(theirs), _options=options, _pipeline=pipeline, _latest=threading.local())
    return ours


# A flat input, the flat array for its results, and what then gives them in the caller's container.
_Operand = tuple[Any, Any, Callable[[], Any]]


def _operands(given: list[Any], inplace: bool) -> list[_Operand] | None:
    """None for what is empty, uneven or strange, of which pyproj is the judge."""
    try:
        operands = [_operand(values, inplace) for values in given]
    except (TypeError, ValueError, OverflowError):
        return None
    flats = [flat for flat, _, _ in operands]
    if len({flat.size for flat in flats}) > 1 or not flats[0].size:
        return None
    if inplace and any(np.may_share_memory(a, b) for a, b in combinations(flats, 2)):
        return None
    return operands


def _operand(values: Any, inplace: bool) -> _Operand:
    if isinstance(values, list | tuple | array):
        keep = inplace and isinstance(values, array) and values.typecode == "d"
        buffer = values if keep else array("d", values)
        flat = np.frombuffer(buffer)  # type: ignore[call-overload]
        if isinstance(values, array):
            return flat, flat, lambda: buffer
        return flat, flat, flat.tolist if isinstance(values, list) else lambda: tuple(flat.tolist())
    if not isinstance(values, np.ma.MaskedArray):  # which keeps its mask
        values = values.__array__() if hasattr(values, "__array__") else None
    if not isinstance(values, np.ndarray) or not values.ndim or values.dtype.kind not in "fiu":
        raise TypeError
    if type(values) is np.ndarray and values.dtype == np.float64 and not inplace:
        fresh = np.empty(values.shape)
        return values.reshape(-1), fresh.reshape(-1), lambda: fresh
    result = values.astype(np.float64, order="C", copy=not inplace)
    if not result.flags.writeable:
        raise ValueError
    flat = np.asarray(result).reshape(-1)
    return flat, flat, lambda: result
