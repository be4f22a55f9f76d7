"""Does the arithmetic of a pyproj Transformer on our kernels, in pyproj's own conventions.

Every point that comes out as NaN is given to pyproj, to convert or to fail in its own way.
"""

import math
import os
import re
from array import array
from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from .._core.chain import angle_step
from .._core.conversion import Conversion
from .._core.errors import UnsupportedError
from .._core.units import UNITS
from .action import DEGREES, RADIANS
from .planner.library import pyproj
from .planner.like_pyproj import plan_like_pyproj
from .planner.search import check_version
from .recipe import Recipe

_SLAB = 1 << 15  # so few points are screened for NaN while they are still in the cache
_LARGEST_LONGITUDE = 10.0  # radians: PROJ fails beyond it


class _Quiet(Conversion):
    def warn(self, *_: Any) -> None:
        pass


def _quiet(conversion: Conversion, outputs: int) -> Conversion:
    guards = []
    for port in conversion.inputs:
        if port.name == "lon" and (unit := UNITS.get(port.unit)):
            limit = _LARGEST_LONGITUDE * unit.turn / math.tau
            wide = unit._replace(turn=4 * limit, pole=limit)
            guards.append(angle_step("check_latitude", port.column, wide))
    return _Quiet([*guards, *conversion.steps], conversion.inputs, conversion.outputs[:outputs])


class Way:
    """One direction. `whole` takes x, y and z to all three results."""

    def __init__(
        self,
        compiled: Callable[[int], Conversion],  # with 3 or 4 inputs; it keeps what it gives
        angular: Sequence[bool] | None,  # whether `radians` applies at each end, if that is known
        time: tuple[float, float] | None,  # the scale and offset of the time, if they are known
    ) -> None:
        self._compiled, self.angular, self.time = compiled, angular, time
        if compiled(3).outputs[2].column == 0:
            raise UnsupportedError("a failure would show in the third result alone")
        self._flat, self.whole = (_quiet(compiled(3), count) for count in (2, 3))

    @cached_property
    def _timed(self) -> Conversion:
        return _quiet(self._compiled(4), 3)

    def serves(self, radians: bool, timed: bool) -> bool:
        return not ((radians and self.angular is None) or (timed and self.time is None))

    def point(self, given: Sequence[Any], radians: bool) -> tuple[Any, ...] | None:
        """Convert x, y, z and t, of which the last two may be None. Gives None if that fails."""
        x, y, z, t = given
        into, out_of = self.angular if radians and self.angular else (False, False)
        values = (math.degrees(x), math.degrees(y)) if into else (x, y)
        point = *values, 0.0 if z is None else z
        if t is not None and self.time:
            x, y, z = self._timed.run((*point, t), None, 1)
            t = self.time[0] * float(t) + self.time[1]
        else:
            x, y, z = self.whole.run(point, None, 1)
        if math.isnan(x):
            return None
        return (math.radians(x), math.radians(y), z, t) if out_of else (x, y, z, t)

    def fill(
        self,
        inputs: Sequence[Any],
        outputs: Sequence[Any],
        mend: Callable[..., Sequence[Any]],
        radians: bool = False,
        workers: int = 1,
    ) -> None:
        """Convert x, y, z and t, which are flat float64 arrays but for a z or t of None.

        An output may be its own input. `mend` is pyproj's `transform`, for the points that fail.
        """
        size = len(inputs[0])
        length = _SLAB if workers == 1 else max(size, 1)
        for start in range(0, size, length):
            given, wanted = _cut(inputs, start, length), _cut(outputs, start, length)
            # What failed is needed once more, so nothing is overwritten until it is mended.
            results: list[Any] = [
                np.empty(len(slab)) if a is not None and a is output else slab
                for a, output, slab in zip(inputs, outputs, wanted, strict=True)
            ]
            self._run(given, results, radians, workers)
            failed = np.isnan(results[0])
            if failed.any():
                # Not NumPy's arrays: some versions of pyproj take one of size 1 for a scalar.
                parts = [None if a is None else array("d", a[failed].tobytes()) for a in given]
                mended = mend(*parts)
                for result, part in zip((r for r in results if r is not None), mended, strict=True):
                    result[failed] = part
            for result, output in zip(results, wanted, strict=True):
                if result is not output:
                    output[...] = result

    def _run(self, given: list[Any], results: list[Any], radians: bool, workers: int) -> None:
        x, y, z, t = given
        into, out_of = self.angular if radians and self.angular else (False, False)
        with np.errstate(all="ignore"):
            if into:
                x, y = np.degrees(x), np.degrees(y)
            if t is not None and self.time:
                height = np.empty(len(x)) if z is None else results[2]
                self._timed.run((x, y, 0.0 if z is None else z, t), (*results[:2], height), workers)
                results[3][...] = self.time[0] * t + self.time[1]
            elif z is None:
                self._flat.run((x, y, 0.0), tuple(results[:2]), workers)
            else:
                self.whole.run((x, y, z), tuple(results[:3]), workers)
            for result in results[:2] if out_of else ():
                np.radians(result, out=result)


def _cut(arrays: Sequence[Any], start: int, length: int) -> list[Any]:
    return [None if a is None else a[start : start + length] for a in arrays]


def way_of(transformer: Any, inverse: bool, options: dict[str, Any]) -> Way | None:
    """None if we cannot do just what pyproj does. `options` are all those of its `from_crs`."""
    try:
        if transformer.name != "unknown":
            return _one_operation(transformer, inverse, bool(options.get("force_over")))
        return _several_operations(transformer, inverse, options) if options else None
    except (ValueError, OSError, ImportError, RuntimeError):  # a ProjError is a RuntimeError
        return None


def _one_operation(transformer: Any, inverse: bool, over: bool) -> Way | None:
    library, text = pyproj(), transformer.definition
    check_version(text)
    if re.search("@(?!null)", text):
        return None  # we may find other optional grids than PROJ does
    if "grids=" in text:
        library.Transformer.from_pipeline(text)  # which fails unless PROJ too has them
    folders = [
        library.datadir.get_user_data_dir(),
        *library.datadir.get_data_dir().split(os.pathsep),
    ]
    recipe = Recipe(re.sub(r"(?=\s)", " over", text, count=1) if over else text, folders)
    angular = [units in (RADIANS, DEGREES) for units in recipe.units][:: -1 if inverse else 1]
    return Way(cache(partial(recipe.conversion, inverse)), angular, recipe.time(inverse))


def _several_operations(transformer: Any, inverse: bool, options: dict[str, Any]) -> Way:
    plan = plan_like_pyproj(transformer, **options)
    if not any(_compiles(candidate.text) for candidate in plan.candidates):
        raise UnsupportedError("every point would go to pyproj")
    compiled = cache(partial(plan.conversion, inverse))
    ends = compiled(3).inputs[0], compiled(3).outputs[0]
    # PROJ takes the units of its first operation, which between two geographic systems may be a
    # no-op that has none.
    known = not all(port.name in ("lat", "lon") for port in ends)
    angular = [port.unit in ("deg", "rad") for port in ends] if known else None
    sets_time = any("v_4" in candidate.text for candidate in plan.candidates)
    return Way(compiled, angular, None if sets_time else (1.0, 0.0))


def _compiles(text: str) -> bool:
    try:
        Recipe(text)
    except ValueError:
        return False
    return True
