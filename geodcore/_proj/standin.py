"""Does the arithmetic of a pyproj Transformer on our kernels, in pyproj's own conventions.

A point that comes out as NaN gets pyproj's result: from failures.py where that is known, and
otherwise from pyproj, which converts it or fails in its own way.
"""

import math
import re
from array import array
from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from .._core.arrays import Incidents
from .._core.conversion import Conversion
from .._core.errors import UnsupportedError
from .._core.steps import Step
from .._core.units import UNITS
from .._native import standin
from . import failures
from .action import DEGREES, RADIANS
from .failures import NOTHING_KNOWN
from .lookup.library import pyproj, settings, unpatched
from .lookup.like_pyproj import PyprojChoice, can_follow, plan_like_pyproj, recipe_like_pyproj
from .recipe import WITH_EPOCH, WITHOUT_EPOCH

_SLAB = 1 << 15  # so few points are screened for NaN while they are still in the cache
LARGEST_LONGITUDE = 10.0  # radians: PROJ fails beyond it
_NAMES_A_FILE = re.compile(r"(grids|file|model)=(?!@null(\s|$))")


class _SomeFailed(Exception):
    """A point that had no NaN came out as NaN. All the results have been written."""


class Silent(Conversion):
    """A conversion for a stand-in, which has no warnings."""

    def converts_all(self, values: tuple[Any, ...], out: tuple[Any, ...], workers: int = 1) -> bool:
        """Fill `out`. Returns False if a point failed, other than by coming in as NaN."""
        try:
            self.run(values, out, workers)
        except _SomeFailed:
            return False
        return True

    def warn(self, shape: tuple[int, ...], failed: Incidents, strayed: Incidents) -> None:
        if failed:
            raise _SomeFailed


def _guards(conversion: Conversion) -> list[Step]:
    """If it takes a latitude and a longitude, the step of src/engine/seam.pxd."""
    angles = {port.name: port for port in conversion.inputs if port.unit in UNITS}
    if not {"lat", "lon"} <= angles.keys():
        return []
    lat, lon = angles["lat"], angles["lon"]
    seams = {
        "lat": lat.column,
        "lon": lon.column,
        "pole": UNITS[lat.unit].turn / 4,
        "antimeridian": UNITS[lon.unit].turn / 2,
        "limit": LARGEST_LONGITUDE * UNITS[lon.unit].turn / math.tau,
    }
    return [Step("seam.fail", seams)]


class Way:
    """One direction. `whole` takes x, y and z to all three results, and `timed` takes t too."""

    def __init__(
        self,
        compiled: Callable[[int], Conversion],  # with 3 or 4 inputs; it keeps what it gives
        angular: Sequence[bool] | None,  # whether `radians` applies at each end, if that is known
        time: tuple[float, float] | None,  # the scale and offset of the time, if they are known
        *,
        has_choice: bool = False,  # of operations
        fails_alike: bool = False,  # whether PROJ fails each ordinary point that we fail
    ) -> None:
        self._compiled, self.angular, self.time = compiled, angular, time
        self._has_choice, self._fails_alike = has_choice, fails_alike
        plain = compiled(WITHOUT_EPOCH)
        if plain.outputs[2].column == 0:
            raise UnsupportedError("a failure would show in the third result alone")
        self._guards = _guards(plain)
        self.whole = self._guarded(inputs=WITHOUT_EPOCH, outputs=3)
        self._bounds = failures.bounds_of(self.whole.inputs)
        # By whether there is a z. Each is learnt when the first point fails.
        self._known: dict[bool, failures.Known] = {}

    @cached_property
    def timed(self) -> Silent:
        return self._guarded(inputs=WITH_EPOCH, outputs=3)

    @cached_property
    def _flat(self) -> Silent:
        return self._guarded(inputs=WITHOUT_EPOCH, outputs=2)

    def _guarded(self, inputs: int, outputs: int) -> Silent:
        plain = self._compiled(inputs)
        return Silent([*self._guards, *plain.steps], plain.inputs, plain.outputs[:outputs])

    def serves(self, radians: bool, timed: bool) -> bool:
        return not ((radians and self.angular is None) or (timed and self.time is None))

    def fill(
        self,
        inputs: Sequence[Any],
        outputs: Sequence[Any],
        theirs: Callable[..., Sequence[Any]],
        radians: bool = False,
        workers: int = 1,
        errcheck: bool = False,
    ) -> None:
        """Convert x, y, z and t, which are flat float64 arrays but for a z or t of None.

        An output may be its own input. `theirs` is pyproj's `transform`, for the points that fail.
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
            unknown = self._convert(given, results, theirs, radians, workers, errcheck)
            if len(unknown):
                mended = theirs(*gathered(given, unknown), radians=radians, errcheck=errcheck)
                for result, part in zip((r for r in results if r is not None), mended, strict=True):
                    result[unknown] = part
            for result, output in zip(results, wanted, strict=True):
                if result is not output:
                    output[...] = result

    def _convert(
        self,
        given: list[Any],
        results: list[Any],
        theirs: Callable[..., Sequence[Any]],
        radians: bool,
        workers: int,
        errcheck: bool,
    ) -> Any:
        """Returns the indices of the points that pyproj must have."""
        x, y, z, t = given
        into, out_of = self.angular if radians and self.angular else (False, False)
        if into:
            with np.errstate(all="ignore"):
                x, y = np.degrees(x), np.degrees(y)
        all_converted = self._run((x, y, z, t), results, workers)
        if out_of:
            with np.errstate(all="ignore"):
                for result in results[:2]:
                    np.radians(result, out=result)

        has_z = z is not None
        if all_converted and t is None and self._known.get(has_z, NOTHING_KNOWN).keeps_nan:
            return ()
        if all_converted and not math.isnan(results[0].min()):
            return ()
        known = self._learnt(theirs, has_z)
        # The table has no times, and no errors. A NaN that stays a NaN raises none.
        is_harmless = all_converted and known.keeps_nan
        if t is not None or (errcheck and not is_harmless):
            known = NOTHING_KNOWN
        point = [np.ascontiguousarray(values) for values in (x, y, z) if values is not None]
        return standin.fill_known(point, results, self._bounds, known.table, known.plain_gap)

    def _run(self, given: tuple[Any, ...], results: list[Any], workers: int) -> bool:
        x, y, z, t = given
        if t is not None and self.time:
            with np.errstate(all="ignore"):
                results[3][...] = self.time[0] * t + self.time[1]
            out = *results[:2], np.empty(len(x)) if z is None else results[2]
            return self.timed.converts_all((x, y, 0.0 if z is None else z, t), out, workers)
        if z is None:
            return self._flat.converts_all((x, y, 0.0), tuple(results[:2]), workers)
        return self.whole.converts_all((x, y, z), tuple(results[:3]), workers)

    def _learnt(self, theirs: Callable[..., Sequence[Any]], has_z: bool) -> failures.Known:
        if has_z not in self._known:
            self._known[has_z] = failures.learn(
                theirs,
                self._bounds,
                has_z=has_z,
                has_choice=self._has_choice,
                fails_alike=self._fails_alike,
            )
        return self._known[has_z]


def _cut(arrays: Sequence[Any], start: int, length: int) -> list[Any]:
    return [None if a is None else a[start : start + length] for a in arrays]


def gathered(arrays: Sequence[Any], indices: Any) -> list[Any]:
    """Not NumPy's arrays: some versions of pyproj take one of size 1 for a scalar."""
    return [None if a is None else array("d", a[indices].tobytes()) for a in arrays]


class Ways:
    """Both directions of a pyproj Transformer, each compiled when it is first wanted.

    `options` are the arguments of the `from_crs` that built it, if any did.
    """

    def __init__(self, transformer: Any, options: Mapping[str, Any]) -> None:
        self._text: str = transformer.definition
        self._options = options
        self._settings = settings(contents=False)
        self.has_choice: bool = transformer.name == "unknown"
        self.is_idle: bool = transformer.name == "noop"  # pyproj then only copies
        self.may_read_files = self.has_choice or bool(_NAMES_A_FILE.search(self._text))
        self.ready: dict[bool, Way | None] = {}  # by whether it is the inverse
        is_unclear = self.has_choice and (transformer.is_network_enabled or not can_follow(options))
        if self.is_idle or is_unclear:
            self.ready.update({False: None, True: None})

    def way(self, inverse: bool) -> Way | None:
        """None if we cannot do just what pyproj does."""
        if inverse not in self.ready:
            if self.may_read_files and settings(contents=False) != self._settings:
                return None  # we would find other grids than pyproj found
            compiler = self._several_operations if self.has_choice else self._one_operation
            try:
                self.ready[inverse] = compiler(inverse)
            except (ValueError, OSError, ImportError, pyproj().exceptions.ProjError):
                self.ready[inverse] = None
        return self.ready[inverse]

    def _one_operation(self, inverse: bool) -> Way:
        text = self._text
        if re.search("@(?!null)", text):
            raise UnsupportedError("we may find other optional grids than PROJ does")
        if self.may_read_files:
            with unpatched() as library:
                library.Transformer.from_pipeline(text)  # which fails unless PROJ too has them
        if self._options.get("force_over"):
            text = re.sub(r"(?=\s)", " over", text, count=1)
        recipe = recipe_like_pyproj(text)
        angular = [units in (RADIANS, DEGREES) for units in recipe.units]
        if inverse:
            angular.reverse()
        return Way(
            cache(partial(recipe.conversion, inverse)),
            angular,
            recipe.time(inverse),
            fails_alike=failures.fails_off_the_disk_only(text, inverse),
        )

    @cached_property
    def _choice(self) -> PyprojChoice:
        choice = plan_like_pyproj(**self._options)
        if not any(_compiles(candidate.text) for candidate in choice.candidates):
            raise UnsupportedError("every point would go to pyproj")
        return choice

    def _several_operations(self, inverse: bool) -> Way:
        compiled = cache(partial(self._choice.conversion, inverse))
        plain = compiled(WITHOUT_EPOCH)
        ends = plain.inputs[0], plain.outputs[0]
        # PROJ takes the units of its first operation, which between two geographic systems may be
        # a no-op that has none.
        known = not all(port.name in ("lat", "lon") for port in ends)
        angular = [port.unit in ("deg", "rad") for port in ends] if known else None
        sets_time = any("v_4" in candidate.text for candidate in self._choice.candidates)
        return Way(compiled, angular, None if sets_time else (1.0, 0.0), has_choice=True)


def way_of(transformer: Any, inverse: bool, options: Mapping[str, Any]) -> Way | None:
    """One direction alone."""
    return Ways(transformer, options).way(inverse)


def _compiles(text: str) -> bool:
    try:
        recipe_like_pyproj(text)
    except ValueError:
        return False
    return True
