"""Units of angle and of length."""

import math
from typing import NamedTuple

from .checks import choice

FOOT, US_FOOT = 0.3048, 1200 / 3937  # in metres
LENGTH_UNITS = {"m": 1.0, "ft": FOOT, "US ft": US_FOOT}


class AngleUnit(NamedTuple):
    name: str
    turn: float
    pole: float  # the largest latitude that counts as the pole
    constants: dict[str, float]  # the Unit struct of src/maths/elementary.pxd


def _unit(name: str, turn: float, to_radians: float, from_radians: float) -> AngleUnit:
    right = (turn / 4, 0.0, 0.0)
    pole = turn / 4
    if name == "rad":
        # pi / 2 in three parts, so that whole right angles can be taken off without rounding.
        right = (1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21)
        pole = 1.5707963705062866  # pi / 2 as a float32
    constants = dict(zip(("right_high", "right_middle", "right_low"), right, strict=True))
    constants.update(per_right_angle=4 / turn, to_radians=to_radians, from_radians=from_radians)
    return AngleUnit(name, turn, pole, constants)


# The factors are correctly rounded, which a quotient with math.pi need not be.
DEGREE = _unit("deg", 360.0, 0.017453292519943295, 57.29577951308232)
RADIAN = _unit("rad", math.tau, 1.0, 1.0)
_GON = _unit("gon", 400.0, 0.015707963267948967, 63.66197723675813)
UNITS = {
    "deg": DEGREE,
    "rad": RADIAN,
    "gon": _GON,
    "grad": _GON,
    "hour": _unit("hour", 24.0, 0.26179938779914946, 3.819718634205488),
    "arcsec": _unit("arcsec", 1296000.0, 4.84813681109536e-06, 206264.80624709636),
}


def angle_unit(unit: object, argument: str = "unit") -> AngleUnit:
    return UNITS[choice(argument, unit, UNITS)]


def ratio(source: AngleUnit, target: AngleUnit) -> tuple[float, float]:
    """The factor from one unit to another, as a fraction: a right angle then stays exact."""
    if source is target:
        return 1.0, 1.0
    if RADIAN in (source, target):
        return target.turn, source.turn
    common = math.gcd(int(source.turn), int(target.turn))
    return target.turn / common, source.turn / common
