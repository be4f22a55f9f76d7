"""Takes dates and times as decimal years."""

import datetime
from typing import Any

import numpy as np

from .types import Array

# A number outside these years is more likely a date or the number of a day.
FIRST_EPOCH, LAST_EPOCH = 1800, 2200


def decimal_years(value: Any) -> Any:
    """Dates, datetimes or datetime64 as years, with NaN for NaT. Anything else is left as it is.

    A date means its midnight, and a time without a zone is UTC.
    """
    if isinstance(value, datetime.date | np.datetime64):
        return float(_years(np.array(_moment(value))))
    if isinstance(value, np.ma.MaskedArray):
        return np.ma.MaskedArray(decimal_years(value.data), value.mask)
    if hasattr(value, "decimalyear"):  # astropy's Time
        return value.decimalyear
    if not hasattr(value, "__array__") or hasattr(value, "magnitude"):
        return value
    if getattr(getattr(value, "dtype", None), "tz", None):  # pandas would make objects of them
        value = np.asarray(value, "M8[us]")
    array = np.asarray(value)
    if array.dtype.kind == "O" and any(isinstance(item, datetime.date) for item in array.flat):
        array = np.array([_moment(item) for item in array.flat]).reshape(array.shape)
    return _years(array) if array.dtype.kind == "M" else value


def _moment(item: Any) -> np.datetime64:
    if item is None or item != item:
        return np.datetime64("NaT", "us")
    if not isinstance(item, datetime.date | np.datetime64):
        raise TypeError(f"epoch must hold either dates or years, not dates and {item!r}")
    if isinstance(item, datetime.datetime) and item.tzinfo:
        item = item.astimezone(datetime.UTC).replace(tzinfo=None)
    return np.datetime64(item, "us")


def _years(moments: Array) -> Array:
    year = moments.astype("M8[Y]")
    now, start, end = (t.astype("M8[us]") for t in (moments, year, year + np.timedelta64(1, "Y")))
    return np.asarray(1970 + year.astype(np.int64) + (now - start) / (end - start))
