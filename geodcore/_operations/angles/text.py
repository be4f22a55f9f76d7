"""`parse` and `format`, for one angle or for many in any container."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from ..._core import checks, containers
from ..._core.arrays import real_array
from ..._core.steps import Port
from ..._core.texts import as_string, text_array
from ..._core.types import Array, Values
from ..._core.units import UNITS
from ..._core.warning import AccuracyWarning, DomainWarning, warn
from .notation import (
    DOUBTFUL_S,
    EMPTY,
    LARGEST,
    PACKINGS,
    STYLES,
    printer,
    read_angle,
    read_angles,
    write_angles,
)

_TEXT, _DEGREES = (Port("text", 0, containers.TEXT),), (Port("degrees", 0, "deg"),)
_READABLE = (*STYLES, *PACKINGS, *UNITS)
_MOST_DECIMALS = 12


def parse(text: Values, style: str = "dms") -> Values:
    """Read an angle as people type it, or a column of them.

    A comma may be the decimal mark. N, S, E or W may come first or last, and S and W make the angle
    negative.

    Args:
        text: A string, or a list, an array or a column of strings.
        style: What a number without marks means. By default it is degrees. The other choices are
            "nmea" (DDMM.MM), "ddmmss" (DDMMSS.SS), "packed" (D.MMSS), and a unit such as "gon".

    Returns:
        The angle in degrees, or a column of them. In a column, a missing or blank text gives NaN.

    Raises:
        ValueError: A single text cannot be read. For example, its minutes or seconds are out of
            range, something is left over, or its sign contradicts its hemisphere.

    Warns:
        DomainWarning: Some texts of a column cannot be read, and give NaN.
        AccuracyWarning: A last S may be either south or seconds, as in "46D23M1.1S". It was taken
            for seconds.

    Examples:
        >>> import geodcore as gc
        >>> gc.angles.parse("12d30'"), round(gc.angles.parse("W 7°26′22.5″"), 6)
        (12.5, -7.439583)
        >>> gc.angles.parse("50 gr"), gc.angles.parse("0016.5S", "nmea")
        (45.0, -0.275)
        >>> gc.angles.parse(["40-45-00N", "1h30m", None]).tolist()
        [40.75, 22.5, nan]
    """
    style = checks.choice("style", style, _READABLE)
    if isinstance(text, str | bytes) or not hasattr(text, "__len__"):
        return _parse_one(style, checks.text("text", text))
    if isinstance(text, list | tuple):
        text = text_array("text", text)
    return containers.convert(partial(_parse_all, style), _TEXT, _DEGREES, (text,), None, 1)[0]


def format(degrees: Values, style: str = "dms", decimals: int = 5) -> Values:
    """Write an angle as text, or a column of them.

    Args:
        degrees: The angle in degrees, or a list, an array or a column of them.
        style: "dms" for degrees, minutes and seconds, "hms" for hours, minutes and seconds, or
            "gcc" for gons, centigons and their hundredths.
        decimals: The number of decimal places in the last field, from 0 to 12.

    Returns:
        A string, or a column of strings. In a column, NaN gives "".

    Raises:
        ValueError: A single angle is NaN, or 1e18 degrees or more in size.

    Warns:
        DomainWarning: Some angles of a column are 1e18 degrees or more in size, and give "".

    Examples:
        >>> import geodcore as gc
        >>> print(gc.angles.format(-0.7047222, decimals=0), gc.angles.format(19.597917, "gcc", 2))
        -0°42'17" 21g77c54.63cc
        >>> gc.angles.format([22.5, 180], "hms", 0).tolist()
        ['1h30m00s', '12h00m00s']
    """
    style = checks.choice("style", style, STYLES)
    if isinstance(decimals, bool) or decimals not in range(_MOST_DECIMALS + 1):
        raise ValueError(
            f"decimals must be a whole number from 0 to {_MOST_DECIMALS}, not {decimals!r}"
        )
    if isinstance(degrees, Real) or (type(degrees) is np.ndarray and degrees.ndim == 0):
        return _format_one(style, int(decimals), degrees)
    run = partial(_format_all, style, int(decimals))
    return containers.convert(run, _DEGREES, _TEXT, (degrees,), None, 1)[0]


def _format_one(style: str, decimals: int, degrees: object) -> str:
    if text := printer(style, decimals).line(checks.number("degrees", degrees)):
        return text
    raise ValueError(f"degrees must be under {LARGEST:g} in size, not {degrees!r}")


def _parse_one(style: str, text: str) -> float:
    try:
        return read_angle(text, "deg", style)[0]
    except ValueError:
        if read_angles(text, np.array([len(text)]), "deg", style).faults[0] != DOUBTFUL_S:
            raise
    degrees = _with_s_for_seconds(style, text)
    _warn_of_s(text)
    return degrees


def _with_s_for_seconds(style: str, text: str) -> float:
    """A sign in front settles that the last letter is no hemisphere."""
    return read_angle(f"+{text}", "deg", style)[0]


def _warn_of_s(text: str, others: int = 0) -> None:
    more = f" and in {others} more" if others else ""
    warn(
        AccuracyWarning(
            f"the last S in {text.strip()!r}{more} was taken for seconds, and not for south. To "
            "say which it is, put a sign or the hemisphere in front"
        )
    )


def _parse_all(style: str, values: Sequence[Any], *_: object) -> tuple[Array]:
    array = text_array("text", values[0])
    texts = array.ravel().tolist()
    try:
        joined = "".join(texts)
    except TypeError:
        texts = [as_string("text", item) for item in texts]
        joined = "".join(texts)
    lengths = np.fromiter(map(len, texts), np.int64, len(texts))
    angles = read_angles(joined, lengths, "deg", style)
    settled = []
    for i in np.flatnonzero(angles.faults == DOUBTFUL_S):
        with suppress(ValueError):  # it has another fault too
            angles.values[i], angles.faults[i] = _with_s_for_seconds(style, texts[i]), 0
            settled.append(texts[i])
    if settled:
        _warn_of_s(settled[0], others=len(settled) - 1)
    bad = angles.faults > EMPTY
    _report(bad, array.shape, "gave NaN", lambda i: _parse_one(style, texts[i]))
    return (angles.values.reshape(array.shape),)


def _format_all(style: str, decimals: int, values: Sequence[Any], *_: object) -> tuple[Any]:
    array = real_array("degrees", values[0])
    if not array.ndim and not isinstance(values[0], np.ndarray):
        return (_format_one(style, decimals, array),)
    degrees = array.astype(np.float64, copy=False).ravel()
    bad = np.abs(degrees) >= LARGEST
    _report(bad, array.shape, 'gave ""', lambda i: _format_one(style, decimals, degrees.item(i)))
    lines = write_angles(degrees, style, decimals).split("\n")[: array.size]
    return (np.array(lines, np.str_).reshape(array.shape),)


def _report(
    bad: Array, shape: tuple[int, ...], outcome: str, retry: Callable[[int], object]
) -> None:
    """Warn of the bad angles, with the error that the first of them gives alone."""
    if bad.any():
        first = int(bad.argmax())
        index = tuple(map(int, np.unravel_index(first, shape))) if len(shape) > 1 else first
        try:
            retry(first)
        except ValueError as error:
            which = f"{bad.sum()} of {bad.size} angles {outcome}, the first at index {index}"
            warn(DomainWarning(f"{which}: {error}"))
