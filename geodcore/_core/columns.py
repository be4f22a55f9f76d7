"""Makes arrays of the columns of Polars, Arrow and pandas, with NaN for null.

Floats and integers need nothing here. Decimals go by way of text, which rounds them correctly.
"""

import sys
from typing import Any

import numpy as np

from .steps import Port


def without_nulls(value: Any) -> Any:
    """A column of Polars or Arrow in a type that NumPy takes as numbers. Anything else stays."""
    library = type(value).__module__.partition(".")[0]
    if library == "pyarrow" and hasattr(value, "type"):
        return _arrow(value)
    if library == "polars" and hasattr(value, "dtype"):
        return _polars(value)
    return value


def _arrow(column: Any) -> Any:
    pa = sys.modules["pyarrow"]
    if isinstance(column, pa.Scalar):
        return np.nan if (item := column.as_py()) is None else item
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if pa.types.is_decimal(column.type):
        return column.cast(pa.string()).cast(pa.float64())
    return column.cast(pa.float64()) if pa.types.is_null(column.type) else column


def _polars(column: Any) -> Any:
    pl = sys.modules["polars"]
    if column.dtype.is_decimal():
        return column.cast(pl.String).cast(pl.Float64)
    wide = column.dtype.is_integer() and "128" in str(column.dtype)
    return column.cast(pl.Float64) if wide or column.dtype == pl.Null else column


def from_pandas(port: Port, value: Any) -> tuple[Any, bool]:
    """A Series or a DataFrame as an array, and whether it has a dtype with missing values."""
    dtypes = [value.dtype] if value.ndim == 1 else list(value.dtypes)
    if all(isinstance(dtype, np.dtype) for dtype in dtypes):
        return value.to_numpy(), False
    if value.ndim == 2:
        return np.stack([from_pandas(port, column)[0] for _, column in value.items()], 1), True
    dtype = value.dtype
    if hasattr(dtype, "pyarrow_dtype"):
        return np.asarray(_arrow(sys.modules["pyarrow"].array(value))), True
    if hasattr(dtype, "categories") and dtype.categories.dtype.kind in "fiu":
        return value.to_numpy(float, na_value=np.nan), False
    if dtype.kind == "M" and port.unit == "year":
        return value.to_numpy("M8[us]"), False
    if hasattr(dtype, "units") or dtype.kind not in "fiu":
        raise TypeError(f"{port.name} must hold plain real numbers, not {dtype}")
    return value.to_numpy(float, na_value=np.nan), True
