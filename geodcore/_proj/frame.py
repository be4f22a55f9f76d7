"""The parameters that any step may have: what PROJ does before the step itself, and after it.

Before, on angles: +geoc, +nadgrids or +towgs84, +geoidgrids, +pm and +lon_0. After: the false
origin, the units, +lon_wrap and +axis. The inverse undoes them in the opposite order.
"""

import math
from collections.abc import Sequence

from .._ellipsoid import WGS84
from .._operations.parameters import Parameters, as_degrees, as_number
from .._operations.proj_names import LENGTHS, MERIDIANS
from .action import CARTESIAN, MAP, RADIANS, Action, Apply
from .cursor import PER_DEGREE, Cursor
from .linear import orient, stretch
from .shifts import similarity
from .steps import geocentric_latitude, grid_step

# PROJ accepts these on every step, and they do nothing where they do not apply.
_KEYS = (
    *("geoc", "towgs84", "nadgrids", "geoidgrids", "pm", "lon_0", "x_0", "y_0", "z_0", "units"),
    *("to_meter", "vunits", "vto_meter", "lon_wrap", "axis", "lat_0", "k", "k_0"),
)
_SAME_A, _SAME_E2 = 1e-8, 1e-15  # an ellipsoid this close to that of WGS 84 counts as it


def framed(action: Action, parameters: Parameters, folders: Sequence[str]) -> Apply:
    """The whole step. A projection has already read its own +lon_0, +x_0 and +y_0."""
    name = parameters.name
    if name in ("axisswap", "noop"):
        return action.apply
    angular, over = action.takes == RADIANS, parameters.flag("over")
    before = _before(parameters, folders) if angular else []
    after = _after(parameters, action.gives)
    _refuse_oddities(parameters, angular, bool(before or after))
    parameters.ignore(*_KEYS)
    checked = angular and name != "unitconvert"  # whose angles may come in any order

    def apply(cursor: Cursor, inverse: bool) -> None:
        if checked or (angular and inverse):
            cursor.allow_over(over)
        if inverse:
            for part in reversed((*before, action.apply, *after)):
                part(cursor, True)
            if angular and not over:
                cursor.wrap()
            if checked:
                cursor.is_from_greenwich()
        else:
            if checked:
                cursor.need_geodetic()
                cursor.is_from_greenwich()
            for part in (*before, action.apply, *after):
                part(cursor, False)

    return apply


def _refuse_oddities(parameters: Parameters, angular: bool, has_effect: bool) -> None:
    """Where PROJ does something that nobody could have meant."""
    name = parameters.name
    if has_effect and name in ("push", "pop", "unitconvert"):
        raise parameters.unsupported(next(filter(parameters.has, _KEYS)))
    if parameters.has("geoc") and name in ("eqc", "krovak", "mod_krovak", "moll", "robin"):
        raise parameters.unsupported("geoc", "use a step of +proj=geoc")
    if parameters.has("towgs84") and name == "helmert":
        raise parameters.unsupported(
            "towgs84", "it, or +datum, would replace the step's own values"
        )
    if parameters.has("towgs84") and any(_towgs84(parameters)):
        if name == "geocent":
            raise parameters.unsupported("towgs84", "use +proj=cart")
        if not angular:
            raise parameters.unsupported("towgs84", "this step does not take angles")


def _before(parameters: Parameters, folders: Sequence[str]) -> list[Apply]:
    """From WGS 84 and Greenwich to the step's own datum and meridian."""
    parts = []
    if parameters.flag("geoc"):
        parts.append(_reversed(geocentric_latitude(parameters.ellipsoid())))
    if parameters.has("nadgrids"):
        if parameters.text("nadgrids") not in ("@null", "null"):
            grids = Parameters("hgridshift", {"grids": parameters.text("nadgrids")})
            parts.append(_reversed(grid_step(grids, folders).apply))
    elif parameters.has("towgs84") and parameters.name != "geocent":
        parts += _from_wgs84(parameters)
    if parameters.has("geoidgrids"):
        grids = Parameters("vgridshift", {"grids": parameters.text("geoidgrids")})
        parts.append(grid_step(grids, folders).apply)
    meridian = _prime_meridian(parameters)
    if "lon_0" not in parameters.read:
        meridian += parameters.angle("lon_0", 0.0)
    if abs(meridian) > 2 * 360:  # a turn each for +pm and +lon_0
        raise parameters.unsupported("lon_0", "it must lie between -360 and 360")

    def from_greenwich(cursor: Cursor, inverse: bool) -> None:
        cursor.need_geodetic()
        cursor.turn(meridian if inverse else -meridian)

    return [*parts, from_greenwich] if meridian else parts


def _from_wgs84(parameters: Parameters) -> list[Apply]:
    values, own = _towgs84(parameters), parameters.ellipsoid()
    if not any(values) and abs(own.a - WGS84.a) < _SAME_A and abs(own.e2 - WGS84.e2) < _SAME_E2:
        return []
    to_wgs84 = similarity(values, convention="position_vector", model="exact")

    def apply(cursor: Cursor, inverse: bool) -> None:
        cursor.to_ecef(own if inverse else WGS84)
        to_wgs84(cursor, not inverse)
        cursor.to_geodetic(WGS84 if inverse else own)

    return [apply]


def _towgs84(parameters: Parameters) -> list[float]:
    values = parameters.numbers("towgs84")
    if len(values) not in (3, 7):
        raise parameters.invalid("towgs84", "three or seven numbers")
    return values + [0.0] * (7 - len(values))


def _prime_meridian(parameters: Parameters) -> float:
    name = parameters.text("pm", "0")
    degrees = as_degrees(MERIDIANS.get(name, name))
    if not abs(degrees) <= 360:
        raise parameters.invalid("pm", f"a longitude or one of {', '.join(MERIDIANS)}")
    return degrees


def _after(parameters: Parameters, gives: str) -> list[Apply]:
    across = _metres(parameters, "units", "to_meter", 1.0)
    up = _metres(parameters, "vunits", "vto_meter", across)
    x, y, z = (
        0.0 if key in parameters.read else parameters.number(key, 0.0)
        for key in ("x_0", "y_0", "z_0")
    )
    parts = []
    if gives == CARTESIAN and across != 1:
        parts.append(stretch([1 / across] * 3))
    elif gives == MAP and (across, up, x, y, z) != (1, 1, 0, 0, 0):
        parts += [stretch((), (x, y, z)), stretch((1 / across, 1 / across, 1 / up))]
    elif gives == RADIANS and (up, z) != (1, 0):
        parts.append(stretch((1, 1, 1 / up), (0, 0, z / up)))
    if gives == RADIANS and parameters.has("lon_wrap"):
        parts.append(_wrap_about(parameters))
    return [*parts, orient(parameters)] if parameters.has("axis") else parts


def _metres(parameters: Parameters, named: str, given: str, default: float) -> float:
    """The size of a unit. Its name overrules a number, which may be a fraction."""
    parameters.ignore(given)
    if parameters.has(named):
        return parameters.named(named, LENGTHS)
    if not parameters.has(given):
        return default
    above, slash, below = parameters.text(given).partition("/")
    size = as_number(above) / ((as_number(below) or math.nan) if slash else 1.0)
    if not 0 < size < math.inf:
        raise parameters.invalid(given, "a positive number or fraction")
    return size


def _wrap_about(parameters: Parameters) -> Apply:
    centre = parameters.angle("lon_wrap")
    if abs(centre) >= 10 * 360:
        raise parameters.invalid("lon_wrap", "less than ten turns")

    def apply(cursor: Cursor, inverse: bool) -> None:
        if not inverse:
            cursor.allow_over(False)
            cursor.shift(-centre * PER_DEGREE)
            cursor.wrap()
            cursor.shift(centre * PER_DEGREE)

    return apply


def _reversed(apply: Apply) -> Apply:
    return lambda cursor, inverse: apply(cursor, not inverse)
