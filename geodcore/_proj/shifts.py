"""Shifts of datum by formula: Helmert's in PROJ's forms, Molodensky's, and sloping heights."""

import math
from typing import Any

from .._core.steps import LON, vector
from .._core.units import DEGREE
from .._operations.parameters import Parameters
from .._operations.projections.origin import read_latitude, read_longitude
from .._operations.shifts.helmert import CONVENTIONS, MILLION, Helmert
from .action import CARTESIAN, MAP, RADIANS, Action, Apply
from .cursor import ECEF, HEIGHT_VALUE, PER_DEGREE, PLAIN, Cursor
from .linear import general

_SEVEN = ("x", "y", "z", "rx", "ry", "rz", "s")
_STILL = [0.0] * 7


def helmert(parameters: Parameters) -> Action:
    if parameters.has("transpose"):
        raise ValueError("+transpose is obsolete: give +convention instead")
    if parameters.has("theta"):
        return _plane_helmert(parameters)
    values = [parameters.number(key, 0.0) for key in _SEVEN]
    rates = [parameters.number(f"d{key}", 0.0) for key in _SEVEN]
    options = _options(parameters, rotates=any(values[3:6] + rates[3:6]))
    apply = similarity(values, rates, parameters.number("t_epoch", 0.0), **options)
    return Action(apply, CARTESIAN, CARTESIAN, has_rates=any(rates))


def molobadekas(parameters: Parameters) -> Action:
    values = [parameters.number(key, 0.0) for key in _SEVEN]
    pivot = [parameters.number(f"p{axis}", 0.0) for axis in "xyz"]
    apply = similarity(values, pivot=pivot, **_options(parameters, rotates=True))
    return Action(apply, CARTESIAN, CARTESIAN)


def _options(parameters: Parameters, rotates: bool) -> dict[str, Any]:
    if rotates and not parameters.has("convention"):
        raise ValueError(
            f"+proj={parameters.name} needs +convention=position_vector or "
            "+convention=coordinate_frame: their rotations have opposite signs"
        )
    convention = parameters.text("convention", CONVENTIONS[0])
    if convention not in CONVENTIONS:
        raise parameters.invalid("convention", " or ".join(CONVENTIONS))
    return {"convention": convention, "model": "exact" if parameters.flag("exact") else "epsg"}


def _plane_helmert(parameters: Parameters) -> Action:
    """+theta turns the axes, in arc-seconds. +s is here a factor, not parts per million."""
    x, y, theta = (parameters.number(key, 0.0) for key in ("x", "y", "theta"))
    scale = parameters.number("s", 1.0)
    if scale <= 0:
        raise parameters.invalid("s", "greater than 0 where there is a +theta")
    spin, growth, epoch = (parameters.number(key, 0.0) for key in ("dtheta", "ds", "t_epoch"))
    parameters.ignore("exact", "convention")
    if not (spin or growth):
        cos, sin = (scale * f(math.radians(theta / 3600)) for f in (math.cos, math.sin))
        return Action(general([(cos, sin, 0), (-sin, cos, 0), (0, 0, 1)], (x, y, 0)), MAP, MAP)
    values = [x, y, 0, 0, 0, theta, (scale - 1) * MILLION]
    rates = [0, 0, 0, 0, 0, spin, growth * MILLION]
    in_space = similarity(values, rates, epoch, convention="coordinate_frame", model="exact")

    def apply(cursor: Cursor, inverse: bool) -> None:
        cursor.need_lengths(PLAIN)
        cursor.push(HEIGHT_VALUE)
        in_space(cursor, inverse)
        cursor.pop(HEIGHT_VALUE)
        cursor.form = PLAIN

    return Action(apply, MAP, MAP, has_rates=True)


def similarity(
    values: list[float], rates: list[float] = _STILL, epoch: float = 0.0, **options: Any
) -> Apply:
    """Seven parameters in the order of +towgs84, their rates, and options of `Helmert`."""
    scale = values[_SEVEN.index("s")]
    if scale <= -MILLION:
        raise ValueError(f"a Helmert's scale must be over -1e6 parts per million, not {scale}")
    back = "exact" if options["model"] == "exact" else "transposed"

    def apply(cursor: Cursor, inverse: bool) -> None:
        cursor.need_lengths(ECEF)
        pace, start = cursor.time() if any(rates) else (0.0, epoch)
        years = start - epoch if math.isfinite(start) and not pace else 0.0
        now = [value + years * rate for value, rate in zip(values, rates, strict=True)]
        drift = [pace * rate for rate in rates]
        shift = Helmert(
            now[:3],
            now[3:6],
            now[6],
            translation_rate=drift[:3],
            rotation_rate=drift[3:6],
            scale_rate=drift[6],
            reference_epoch=(epoch - start) / pace if pace else None,
            **options,
        )
        cursor.needs_epoch |= shift._needs_epoch
        if not shift._is_null:
            shift._add_to(cursor.chain, back if inverse else "forward")

    return apply


def molodensky(parameters: Parameters) -> Action:
    """As in PROJ, the inverse subtracts what the forward shift would add at the same point."""
    ellipsoid, abridged = parameters.ellipsoid(), parameters.flag("abridged")
    translation = tuple(parameters.number(key) for key in ("dx", "dy", "dz"))
    da, df = parameters.number("da"), parameters.number("df")

    def apply(cursor: Cursor, inverse: bool) -> None:
        sign = -1.0 if inverse else 1.0
        constants = {
            "shape": ellipsoid._shape,
            "translation": vector(translation, sign),
            "f": ellipsoid.f,
            "da": sign * da,
            "df": sign * df,
            "abridged": abridged,
            "degrees": DEGREE.constants,
        }
        cursor.need_geodetic()
        cursor.chain.need_position("deg")
        cursor.chain.add("molodensky.shift", constants, "Molodensky's formulas fail at a pole")
        cursor.chain.holds(LON, "deg", wrapped=False)

    return Action(apply, RADIANS, RADIANS)


def vertoffset(parameters: Parameters) -> Action:
    """An offset of the height, and slopes in arc-seconds to the north and east of an origin."""
    ellipsoid, offset = parameters.ellipsoid(), parameters.number("dh", 0.0)
    lat0, lon0 = read_latitude(parameters, "lat_0"), read_longitude(parameters, "lon_0")
    if parameters.has("pm"):
        raise parameters.unsupported("pm")
    north, east = (
        parameters.number(key, 0.0) / 3600 * PER_DEGREE**2 * radius(lat0)
        for key, radius in (
            ("slope_lat", ellipsoid.meridian_radius),
            ("slope_lon", ellipsoid.prime_vertical_radius),
        )
    )

    def apply(cursor: Cursor, inverse: bool) -> None:
        sign = -1.0 if inverse else 1.0
        plane = {"offset": sign * offset, "north": sign * north, "east": sign * east}
        cursor.need_geodetic()
        cursor.chain.need_position("deg", lon0)
        cursor.chain.add("slope.add_height", plane | {"lat0": lat0, "degrees": DEGREE.constants})

    return Action(apply, RADIANS, RADIANS)
