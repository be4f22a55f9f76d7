"""The variables in which the kernel of each map projection is differentiated."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._core.chain import pair
from ..._core.nesting import Addresses, branch
from ..._core.steps import LAT, Step

# The forms of src/derivatives/stencil.pxd.
NUMBERS, ANGLE, SINE, SPHERE = range(4)
_DEGREES = math.degrees(1)
_EARTH = 6.4e6  # metres. It only sets the size of moves, and of the rounding that is expected.
LEAVE_POLE = Step("rates.leave_pole", {})
_SPHERE = {"c": [0.0] * 10}  # the Stretch struct that changes nothing
_TO_PSI, _FROM_PSI = Step("conformal.to_psi", _SPHERE), Step("conformal.from_psi", _SPHERE)
_NORMALISE = Step("directions.normalise", {"column": LAT, "by": pair(0.0)})


class Map(NamedTuple):
    """How the forward kernel takes its latitude and longitude."""

    form: int
    radian: tuple[float, float] = (1.0, _DEGREES)  # in the unit of each that is a number
    straight: bool = False  # whether parallels are straight, and evenly divided
    conformal: bool = False  # in the kernel's own latitude
    band: float = 0.0  # if not 0, each so many degrees of latitude have a formula of their own


_ISOMETRIC = Map(NUMBERS)
_CONFORMAL = Map(NUMBERS, conformal=True)
_BY_ANGLE = Map(ANGLE, conformal=True)
_IN_DEGREES = Map(NUMBERS, (_DEGREES, _DEGREES))
_ON_SPHERE = Map(SPHERE, (1.0, 1.0))

# By the names of the kernels, up to "forward" or "inverse".
MAPS = {
    "albers.": Map(SINE),
    "azimuthal_equal_area.": _ON_SPHERE,
    "azimuthal_equidistant.sphere_": _ON_SPHERE,
    "cassini.": _IN_DEGREES,
    "cassini.sphere_": _ON_SPHERE,
    "colombia_urban.": _IN_DEGREES,
    "cylindrical_equal_area.": Map(SINE, straight=True),
    "double_stereographic.": _CONFORMAL,
    "dupraz.": _IN_DEGREES,
    "equal_earth.": Map(SINE, straight=True),
    "equidistant_cylindrical.": _IN_DEGREES._replace(straight=True),
    "geostationary.": _ON_SPHERE,
    "guam.": _IN_DEGREES,
    "krovak.": _CONFORMAL,
    "krovak.modified_": _ISOMETRIC,
    "laborde.": _ISOMETRIC,
    "lambert.": _CONFORMAL,
    "mercator.": _CONFORMAL,
    "mollweide.": Map(ANGLE, straight=True),
    "new_zealand.": _IN_DEGREES,
    "oblique_mercator.": _CONFORMAL,
    "orthographic.": _ON_SPHERE,
    "polyconic.": _IN_DEGREES,
    "robinson.": _IN_DEGREES._replace(straight=True, band=5.0),
    "sinusoidal.": _IN_DEGREES._replace(straight=True),
    "stereographic.": _ON_SPHERE,
    "swiss.": _BY_ANGLE,
    "tmerc.": _ON_SPHERE._replace(conformal=True),
}


def latitude(step: Step) -> list[Step]:
    """For a step to an auxiliary latitude, or from one."""
    value = step.constants.get("sines", step.constants)
    slope = [2 * power * c for power, c in enumerate(value["c"])]
    constants = {
        "value": value,
        "slope": {"c": [*slope[1:], 0.0]},
        "cosines": step.constants.get("cosines", value),
    }
    return [Step(f"latitudes.{step.kernel.partition('.')[2]}", constants), step]


def forward(step: Step) -> list[Step]:
    layout = MAPS[step.kernel.removesuffix("forward")]
    if _holds_poles(step):
        rule = _rule(_from_origin(step), _BY_ANGLE, _TO_PSI)
        return [*latitude(_FROM_PSI), rule, _NORMALISE, _TO_PSI, step]
    return [_rule(_from_origin(step), layout), step]


def inverse(step: Step) -> list[Step]:
    """By the forward kernel at the result, which is smooth where the inverse meets an edge."""
    stem = step.kernel.removesuffix("inverse")
    layout = MAPS[stem]
    there = _from_origin(step._replace(kernel=f"{stem}forward"))
    if stem == "stereographic.":  # whose inverse gives the conformal latitude: a sphere's
        there = there._replace(constants=there.constants | {"shortfall": _SPHERE})
    if _holds_poles(step):
        rule = _rule(there, _BY_ANGLE, _TO_PSI, inverted=True)
        return [step, _FROM_PSI, LEAVE_POLE, rule, _NORMALISE, *latitude(_TO_PSI)]
    rule = _rule(there, layout, inverted=True)
    return [step, rule] if layout.form == NUMBERS else [step, LEAVE_POLE, rule]


def inverse_onto_sphere(step: Step) -> list[Step]:
    """For an inverse kernel with other constants than the forward one."""
    radius = step.constants["radius"]
    layout = Map(NUMBERS, (radius, radius))
    return [_rule(step, layout, onto_sphere=True, radius=1.0), step, LEAVE_POLE]


def inverse_to_degrees(step: Step) -> list[Step]:
    """For an inverse kernel that is a formula in its own right."""
    return [_rule(step, Map(NUMBERS, (_EARTH, _EARTH)), radius=_DEGREES), step]


def on_sphere(step: Step, to_degrees: Sequence[Step]) -> Step:
    """The rule alone, for either way of a map that takes degrees but is smooth at the poles."""
    inverted = step.kernel.endswith("inverse")
    there = _from_origin(step._replace(kernel=step.kernel.replace("inverse", "forward")))
    return _rule(there, _ON_SPHERE, *to_degrees, inverted=inverted)


def rotation(step: Step) -> list[Step]:
    return [_rule(step, _ON_SPHERE, onto_sphere=True, radius=1.0), step, LEAVE_POLE]


def _holds_poles(step: Step) -> bool:
    """Whether an oblique map is smooth at the poles. Its isometric latitude is not."""
    return bool(step.constants.get("sphere", {}).get("alpha") == 1)


def _rule(step: Step, layout: Map, *before: Step, **fields: Any) -> Step:
    defaults = {"radius": _EARTH, "onto_sphere": False, "inverted": False}
    stencil = layout._asdict() | defaults | fields
    if step.constants.get("left", 1) < 0:  # a mirrored map turns the other way
        stencil["conformal"] = False
    tables = {"pipelines": Addresses.of([branch([*before, step], 3)])}
    if step.kernel == "mollweide.forward":
        return Step("oval.differentiate", stencil | {"radius": step.constants["pole"]}, "", tables)
    return Step("maps.differentiate", stencil, "", tables)


def _from_origin(step: Step) -> Step:
    """Without a false origin, whose rounding would swamp the small differences beside a pole."""
    constants = step.constants
    if "sheet" in constants:
        moved = {"sheet": constants["sheet"] | {"false_easting": 0.0, "false_northing": 0.0}}
    else:
        moved = {key: 0.0 for key in ("false_easting", "equator_northing") if key in constants}
    return step._replace(constants=constants | moved)
