"""Takes values out of their containers, and puts the results back into the same kind.

A container's library is looked up in `sys.modules`: if the caller has not imported it, none of
the values can be one of its types.
"""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .arrays import common_shape, real_array
from .columns import from_pandas
from .quantities import plain_value
from .steps import Port
from .texts import text_array
from .types import Array

Run: TypeAlias = Callable[[Sequence[Any], Any, int], tuple[Any, ...]]

# As the unit of a port, these say that it does not hold floats.
TEXT, INTEGER = "text", "integer"
_DTYPES: dict[str, type] = {TEXT: str, INTEGER: np.int64}
_NULLABLE = {TEXT: "string", INTEGER: "Int64"}  # pandas' names

_PLAIN = frozenset({np.ndarray, float, int})


def convert(
    run: Run,
    inputs: Sequence[Port],
    outputs: Sequence[Port],
    values: Sequence[Any],
    out: Any,
    workers: int,
) -> tuple[Any, ...]:
    """Call `run(values, out, workers)`, which understands NumPy alone, on any values."""
    dated = inputs[-1].unit == "year"  # an epoch comes last, and may be an array of dates
    if out is None and not dated and _PLAIN.issuperset(map(type, values)):
        return run(values, out, workers)
    return _Call(run, inputs, outputs, workers).unwrap(values, out)


def _types(module: str, *names: str) -> tuple[type, ...]:
    # Another thread may be halfway through importing the module.
    found = (getattr(sys.modules.get(module), name, None) for name in names)
    return tuple(kind for kind in found if kind)


class _Call(NamedTuple):
    run: Run
    inputs: Sequence[Port]
    outputs: Sequence[Port]
    workers: int

    def unwrap(self, values: Sequence[Any], out: Any = None) -> tuple[Any, ...]:
        """Peel off the outermost kind of container. Each handler calls back for the next."""
        xarray = self.named(values, _types("xarray", "DataArray", "Variable", "Dataset"))
        pandas = self.named(values, _types("pandas", "Series", "DataFrame"))
        dask = self.named(values, _types("dask.array", "Array"))
        for name in self.named(values, _types("dask.dataframe", "Series", "DataFrame")):
            raise TypeError(f"{name} is part of a Dask DataFrame: use map_partitions")
        if pandas and (xarray or dask):
            raise TypeError(
                f"{next(iter(pandas))} is a pandas object and {next(iter(xarray or dask))} is "
                "not, so their labels cannot be matched: make both of one kind"
            )
        if out is not None and (xarray or dask):
            raise TypeError("out cannot be used with xarray or Dask input")
        if xarray:
            return self.over_xarray(values)
        if dask:
            return self.over_dask(values)
        if pandas:
            return self.over_pandas(values, pandas, out)
        values = [_unitless(p, v) for p, v in zip(self.inputs, values, strict=True)]
        masked = _types("numpy.ma", "MaskedArray")
        targets = out if isinstance(out, tuple | list) else (out,)
        if any(isinstance(value, masked) for value in (*values, *targets)):
            return self.over_masked(values, out)
        return self.run(values, out, self.workers)

    def named(self, values: Sequence[Any], kinds: tuple[type, ...]) -> dict[str, Any]:
        pairs = zip(self.inputs, values, strict=True)
        return {port.name: value for port, value in pairs if isinstance(value, kinds)}

    def as_ufunc(self, *values: Any) -> Any:
        results = self.unwrap(values)
        return results if len(results) > 1 else results[0]

    def over_xarray(self, values: Sequence[Any]) -> tuple[Any, ...]:
        xarray = sys.modules["xarray"]
        _check_coordinates(self.named(values, (xarray.DataArray, xarray.Dataset)))
        results = xarray.apply_ufunc(
            self.as_ufunc,
            *map(_beside_xarray, self.inputs, values),
            output_core_dims=[()] * len(self.outputs),
            join="exact",
            dask="allowed",
            keep_attrs="drop_conflicts",
        )
        results = results if len(self.outputs) > 1 else (results,)
        for port, result in zip(self.outputs, results, strict=True):
            result.attrs = {}  # they described the inputs; those of the coordinates stay
            if isinstance(result, xarray.DataArray):
                result.name = port.name
        return tuple(results)

    def over_dask(self, values: Sequence[Any]) -> tuple[Any, ...]:
        da = sys.modules["dask.array"]
        lazy = []
        for port, value in zip(self.inputs, values, strict=True):
            if isinstance(value, da.Array):
                _checked(port, _unitless(port, np.empty(0, value.dtype)))
            else:
                value = np.asanyarray(_unitless(port, value))
                _checked(port, value)
                value = da.from_array(value, asarray=False)
            lazy.append(value)
        # One task makes all the outputs of a chunk, and cheap ones pick them apart.
        ndim = max(array.ndim for array in lazy)
        axes = tuple(range(ndim))
        if not any(np.isnan(array.size) for array in lazy):
            common_shape([port.name for port in self.inputs], lazy)
        indexed = [item for array in lazy for item in (array, axes[ndim - array.ndim :])]
        meta = np.empty((0,) * ndim)
        joint = da.blockwise(partial(_chunk, self), axes, *indexed, meta=meta, token="geodcore")
        return tuple(
            joint.map_blocks(
                _pick, i, meta=meta.astype(_DTYPES.get(port.unit, float)), token=port.name
            )
            for i, port in enumerate(self.outputs)
        )

    def over_pandas(
        self, values: Sequence[Any], labelled: dict[str, Any], out: Any
    ) -> tuple[Any, ...]:
        pandas = sys.modules["pandas"]
        (first_name, first), *others = labelled.items()
        for name, other in others:
            if other.ndim != first.ndim or not all(
                map(pandas.Index.equals, first.axes, other.axes)
            ):
                raise ValueError(
                    f"{first_name} and {name} differ in their index: align them first, "
                    "or pass .to_numpy() to pair them by position"
                )
        nullable = False
        plain = []
        for port, value in zip(self.inputs, values, strict=True):
            if port.name in labelled and port.unit == TEXT:
                value = value.to_numpy(object)
            elif port.name in labelled:
                value, has_nulls = from_pandas(port, value)
                nullable |= has_nulls
            plain.append(value)
        if common_shape([port.name for port in self.inputs], plain) != first.shape:
            raise ValueError(f"the inputs broadcast to more than the index of {first_name} labels")
        results = self.unwrap(plain, out)
        if out is not None:
            return results
        dtypes = [_NULLABLE.get(p.unit, "Float64") if nullable else None for p in self.outputs]
        return tuple(
            pandas.DataFrame(result, *first.axes, dtype=dtype, copy=False)
            if first.ndim == 2
            else pandas.Series(result, first.index, dtype, port.name, copy=False)
            for port, result, dtype in zip(self.outputs, results, dtypes, strict=True)
        )

    def over_masked(self, values: Sequence[Any], out: Any) -> tuple[Any, ...]:
        masks = [np.ma.getmaskarray(v) for v in values if isinstance(v, np.ma.MaskedArray)]
        # What lies under a mask is often a fill value, which must not set off a warning.
        plain = [
            np.where(
                np.ma.getmask(value),
                "" if port.unit == TEXT else np.nan,
                _checked(port, value.data),
            )
            if isinstance(value, np.ma.MaskedArray)
            else value
            for port, value in zip(self.inputs, values, strict=True)
        ]
        results = self.run(plain, out, self.workers)
        mask = np.zeros(np.shape(results[0]), bool)
        for each in masks:
            mask |= each
        if out is None:
            return tuple(np.ma.MaskedArray(result, mask.copy()) for result in results)
        for result in results:
            if isinstance(result, np.ma.MaskedArray):
                result.mask = mask
        return results


def _beside_xarray(port: Port, value: Any) -> Any:
    return np.asanyarray(_unitless(port, value)) if isinstance(value, list | tuple) else value


def _check_coordinates(labelled: dict[str, Any]) -> None:
    """xarray itself compares the indexes, but drops any other coordinate that differs."""
    for (name, one), (other_name, other) in combinations(labelled.items(), 2):
        for key in (key for key in one.coords if key in other.coords):
            a, b = one.coords[key].variable, other.coords[key].variable
            if a.ndim == 0 and b.ndim == 0:
                sliced = a.dtype.kind in "OSTU"  # text, as from sel(axis="x") and sel(axis="y")
            else:
                sliced = a.ndim == 0 or b.ndim == 0  # as with a track and its first point
            indexed = key in one.xindexes and key in other.xindexes
            if not (sliced or indexed or a.broadcast_equals(b)):
                raise ValueError(
                    f"{name} and {other_name} differ in their coordinate {key!r}: align them "
                    f"first, or drop it with .drop_vars({key!r})"
                )


def _unitless(port: Port, value: Any) -> Any:
    return value if port.unit == TEXT else plain_value(port, value)


def _checked(port: Port, value: Any) -> Array:
    return text_array(port.name, value) if port.unit == TEXT else real_array(port.name, value)


def _chunk(call: _Call, *chunks: Any) -> tuple[Any, ...]:
    return call.unwrap(chunks)


def _pick(results: tuple[Any, ...], i: int) -> Any:
    return results[i]
