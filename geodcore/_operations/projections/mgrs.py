"""The Military Grid Reference System on WGS 84: UTM, and UPS in the polar caps."""

import math
import reprlib
from collections.abc import Callable, Sequence
from functools import cache, partial
from numbers import Integral
from typing import Any

import numpy as np

from ..._core import arrays, containers
from ..._core.chain import Chain
from ..._core.conversion import DRY_RUN, Conversion
from ..._core.steps import Port, lat_lon
from ..._core.texts import text_array
from ..._core.types import Array, Out, Pair, Values
from ..._core.warning import DomainWarning, warn
from . import mgrs_squares as squares
from . import utm
from .mgrs_squares import SIDE
from .mgrs_text import BLANK, MALFORMED, MOST_DIGITS, spell, split, text_type
from .stereographic import ups
from .tmerc import UTM_SOUTHERN_NORTHING, ZONES

FAULTS = (
    "",
    "it is not a zone, three letters and two numbers of the same length, as in 32TMT 12345 67890",
    "the zone is not from 1 to 60",
    "the first letter is no band: C to X follow a zone, and A, B, Y and Z stand alone",
    "the 100 km square is not in that zone",
    "the 100 km square is not in that band of latitude",
)
_SLAB = 1 << 14  # points at a time, so that the tables of characters stay in the cache
# Metres. A point within rounding error of a line of the grid lies on it.
_NUDGE = 2e-8


def to_mgrs(
    lat: Values, lon: Values, *, digits: int = 5, out: Any = None, workers: int = 1
) -> Values:
    """Name the square of the Military Grid Reference System that holds a point.

    Args:
        lat, lon: A position on WGS 84 in degrees, as numbers or arrays that broadcast.
        digits: The number of digits in the easting, and in the northing. 5 names a square of 1 m,
            and 0 a square of 100 km.
        out: A NumPy array of strings to fill.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        A string, or an array of strings. A point that is NaN gives "".

    Warns:
        DomainWarning: Some points are infinite or have a latitude beyond ±90°, and give "".

    Examples:
        >>> import geodcore as gc
        >>> gc.to_mgrs(48.8582, 2.2945), gc.to_mgrs(90, 0, digits=2)
        ('31UDQ4825111932', 'ZAH0000')
    """
    if isinstance(digits, bool) or not isinstance(digits, Integral):
        raise TypeError(f"digits must be an integer, not {digits!r}")
    if digits not in range(MOST_DIGITS + 1):
        raise ValueError(f"digits must be from 0 to {MOST_DIGITS}, not {digits!r}")
    run = partial(_write_arrays, int(digits))
    return _convert(run, lat_lon("deg"), (_text_port("mgrs"),), (lat, lon), out, workers)[0]


def from_mgrs(text: Values, *, out: Out = None, workers: int = 1) -> Pair:
    """Find the centre of a square of the Military Grid Reference System.

    Args:
        text: A reference, or a list, an array or a column of them. Capital and small letters will
            do, with or without spaces between the parts.
        out: Two float64 arrays to fill.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        Latitude and longitude on WGS 84, in degrees. A missing or empty reference gives NaN.

    Warns:
        DomainWarning: Some references are malformed, or name a square that is not in their zone or
            band, and give NaN.

    Examples:
        >>> import geodcore as gc
        >>> [round(v, 4) for v in gc.from_mgrs("31U DQ 48251 11932")]
        [48.8582, 2.2945]
    """
    lat, lon = _convert(_read_arrays, (_text_port("text"),), lat_lon("deg"), (text,), out, workers)
    return lat, lon


def read_mgrs(text: Values, workers: int = 1) -> tuple[Array, Array, Array]:
    """Latitude, longitude, and the place in FAULTS of what is wrong with each reference."""
    texts = text_array("text", text)
    lat, lon, faults = (np.empty(texts.size, kind) for kind in (float, float, np.uint8))

    def read(part: slice) -> None:
        lat[part], lon[part], faults[part] = _read(texts.flat[part])

    _in_slabs(read, texts.size, workers)
    return lat.reshape(texts.shape), lon.reshape(texts.shape), faults.reshape(texts.shape)


def _text_port(name: str) -> Port:
    return Port(name, 0, containers.TEXT)


def _convert(
    run: containers.Run,
    inputs: Sequence[Port],
    outputs: Sequence[Port],
    values: Sequence[Values],
    out: Any,
    workers: int,
) -> tuple[Any, ...]:
    if out is DRY_RUN:
        raise TypeError("an Operation takes and gives numbers, and MGRS is text")
    return containers.convert(run, inputs, outputs, values, out, arrays.count_workers(workers))


def _write_arrays(digits: int, values: Sequence[Any], out: Any, workers: int) -> tuple[Any]:
    position = _checked_position().run(tuple(values), None, workers)
    lat, lon = map(np.asarray, position)
    target = _text_target(out, lat.shape, digits)
    texts = np.empty(lat.size, text_type(digits))

    def write(part: slice) -> None:
        texts[part] = _write(lat.flat[part], lon.flat[part], digits)

    _in_slabs(write, lat.size, workers)
    if target is not None:
        target[...] = texts.reshape(lat.shape)
        return (target,)
    return (texts.item() if isinstance(position[0], float) else texts.reshape(lat.shape),)


def _text_target(out: Any, shape: tuple[int, ...], digits: int) -> Array | None:
    if out is None:
        return None
    target = out[0] if isinstance(out, tuple | list) and len(out) == 1 else out
    if not isinstance(target, np.ndarray) or not np.can_cast(text_type(digits), target.dtype):
        raise TypeError(f"out must be a NumPy array that can hold {text_type(digits)}")
    if target.shape != shape:
        raise ValueError(f"out must have shape {shape}, not {target.shape}")
    return target


def _read_arrays(values: Sequence[Any], out: Any, workers: int) -> tuple[Any, ...]:
    texts = text_array("text", values[0])
    targets = None if out is None else arrays.checked_out(out, 2, texts.shape)
    lat, lon, faults = read_mgrs(texts, workers)
    if targets:
        targets[0][...], targets[1][...] = lat, lon
    if faults.any():
        bad = np.flatnonzero(faults)
        index = tuple(map(int, np.unravel_index(bad[0], texts.shape)))
        which = f"{bad.size} of {texts.size} references gave NaN, the first at index "
        which += str(index[0] if len(index) == 1 else index)
        first = f"({reprlib.repr(texts.item(index))}): {FAULTS[faults[index]]}"
        warn(DomainWarning(f"{which if index else '1 reference gave NaN'} {first}"))
    if targets or texts.ndim or isinstance(values[0], np.ndarray):
        return targets or (lat, lon)
    return float(lat), float(lon)


def _write(lat: Array, lon: Array, digits: int) -> Array:
    texts = np.zeros(lat.size, text_type(digits))
    zoned = (lat >= utm.SOUTH_LIMIT) & (lat < utm.NORTH_LIMIT)
    if zoned.any():
        easting, northing, zone = _quietly(_zoned("to"), lat[zoned], lon[zoned])
        # The southern northing of the equator itself is the first of no square.
        square, metres = _square(easting, np.minimum(northing, UTM_SOUTHERN_NORTHING - 1))
        zone = np.abs(zone).astype(np.int32)
        letters = squares.zone_letters(lat[zoned], zone, *square)
        texts[zoned] = spell(zone, letters, metres, digits)
    for south, cap in ((True, lat < utm.SOUTH_LIMIT), (False, lat >= utm.NORTH_LIMIT)):
        if cap.any():
            square, metres = _square(*_quietly(_cap(south, "forward"), lat[cap], lon[cap]))
            letters = squares.cap_letters(np.array(south), *square)
            texts[cap] = spell(None, letters, metres, digits)
    return texts


def _square(easting: Array, northing: Array) -> tuple[Array, Array]:
    """The column and the row of the 100 km square, and the whole metres within it."""
    return np.divmod((np.array([easting, northing]) + _NUDGE).astype(np.int32), SIDE)


def _read(texts: Array) -> tuple[Array, Array, Array]:
    zone, letters, metres, digits = split(texts)
    polar = zone < 0
    south, column, row, fits = squares.zone_square(zone, letters)
    if polar.any():
        cap = squares.cap_square(letters[:, polar])
        south[polar], column[polar], row[polar], fits[:, polar] = cap
    bad_zone = ~polar & ((zone < ZONES[0]) | (zone > ZONES[-1]))
    # The first fault that applies, in the order of FAULTS. A blank gives 0, as does no fault.
    faults = np.argmax([digits == BLANK, digits == MALFORMED, bad_zone, *~fits], 0)
    sound = (digits >= 0) & (faults == 0)
    easting, northing = np.array([column, row]) * SIDE + metres + SIDE / 2 / 10.0**digits
    position = np.full((2, len(texts)), math.nan)
    zoned = sound & ~polar
    zone = np.where(south, -zone, zone)[zoned]
    position[:, zoned] = _quietly(_zoned("from"), easting[zoned], northing[zoned], zone)
    for side in (True, False):
        cap = sound & polar & (south == side)
        if cap.any():
            position[:, cap] = _quietly(_cap(side, "inverse"), easting[cap], northing[cap])
    return position[0], position[1], faults


def _quietly(conversion: Conversion, *inputs: Array) -> tuple[Array, ...]:
    """The corner of a square may lie far outside its zone, and that is no cause for a warning."""
    outputs = tuple(np.empty((len(conversion.outputs), len(inputs[0]))))
    arrays.run_slabs(conversion, inputs, outputs, False, 1)
    return outputs


def _in_slabs(task: Callable[[slice], None], size: int, workers: int) -> None:
    parts = [slice(start, start + _SLAB) for start in range(0, size, _SLAB)]
    if workers == 1 or len(parts) < 2:
        list(map(task, parts))
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(workers) as pool:
        list(pool.map(task, parts))


def _zoned(kind: str) -> Conversion:
    return utm.conversions.get(kind, "deg")


@cache
def _cap(south: bool, kind: str) -> Conversion:
    return ups(south)._conversion(kind, "deg")


@cache
def _checked_position() -> Conversion:
    """The engine's treatment of input, and nothing more."""
    chain = Chain()
    chain.read_position("deg")
    return Conversion(chain.steps, lat_lon("deg"), lat_lon("deg"))
