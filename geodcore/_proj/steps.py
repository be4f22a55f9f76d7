"""Every step that a PROJ string may name, and those that change the form of a point."""

import math
from collections.abc import Callable, Sequence

from .._core import affine
from .._core.chain import DIRECTION
from .._core.errors import UnsupportedError
from .._core.steps import LAT
from .._core.units import DEGREE
from .._ellipsoid import Ellipsoid
from .._native import kernels
from .._operations.ecef.geocentric import ecef_to_geodetic
from .._operations.parameters import Parameters
from .._operations.projections.origin import GREATEST_SIZE
from . import linear, projections, shifts
from .action import CARTESIAN, RADIANS, Action, Apply
from .cursor import ECEF, PLAIN, Cursor
from .projections import LONGLAT_NAMES, PROJECTIONS

GRID_STEPS = ("deformation", "gridshift", "hgridshift", "tinshift", "vgridshift", "xyzgridshift")


def models(name: str) -> bool:
    """Whether geodcore has the step +proj=name. No file is looked for."""
    return name in PROJECTIONS or name in GRID_STEPS or name in _STEPS


def check_modelled(name: str) -> None:
    if not models(name):
        raise UnsupportedError(
            f"geodcore does not model +proj={name[:40]}. If the name is right, run this string "
            "with pyproj, or with geodcore.compat.pyproj, which hands such steps to pyproj"
        )


def action(parameters: Parameters, folders: Sequence[str]) -> Action:
    """What the step itself does, without the parameters that any step may have."""
    name = parameters.name
    check_modelled(name)
    if name in PROJECTIONS:
        return projections.action(parameters)
    if name in GRID_STEPS:
        return grid_step(parameters, folders)
    return _STEPS[name](parameters)


def grid_step(parameters: Parameters, folders: Sequence[str]) -> Action:
    from .grids import from_proj

    return from_proj(parameters, folders)


def _longlat(_: Parameters) -> Action:
    return Action(lambda cursor, _: cursor.need_geodetic(), RADIANS, RADIANS)


def _cart(parameters: Parameters) -> Action:
    ellipsoid = parameters.ellipsoid()

    def apply(cursor: Cursor, inverse: bool) -> None:
        if inverse:
            cursor.to_geodetic(ellipsoid)
        else:
            cursor.to_ecef(ellipsoid)

    return Action(apply, RADIANS, CARTESIAN)


def geocentric_latitude(ellipsoid: Ellipsoid) -> Apply:
    def apply(cursor: Cursor, inverse: bool) -> None:
        squash = (1 - ellipsoid.e2) ** (-1 if inverse else 1)
        cursor.need_geodetic()
        cursor.chain.need(LAT, DIRECTION)
        cursor.chain.add_affine(affine.constants([(squash, 0, 0), (0, 1, 0), (0, 0, 1)]))
        cursor.chain.holds(LAT, DIRECTION)

    return apply


def _geoc(parameters: Parameters) -> Action:
    return Action(geocentric_latitude(parameters.ellipsoid()), RADIANS, RADIANS)


def _topocentric(parameters: Parameters) -> Action:
    ellipsoid = parameters.ellipsoid()
    in_ecef = any(map(parameters.has, ("X_0", "Y_0", "Z_0")))
    if in_ecef == any(map(parameters.has, ("lon_0", "lat_0", "h_0"))):
        raise ValueError("+proj=topocentric needs either +X_0, +Y_0 and +Z_0, or +lon_0 and +lat_0")
    if in_ecef:
        centre = [parameters.number(f"{axis}_0") for axis in "XYZ"]
        if max(map(abs, centre)) > GREATEST_SIZE:
            raise ValueError(f"the origin of +proj=topocentric is too far away: {centre}")
        lat, lon, h = ecef_to_geodetic(centre[0], centre[1], centre[2], ellipsoid)
    else:
        lat, lon = parameters.angle("lat_0"), math.remainder(parameters.angle("lon_0"), 360)
        h = parameters.number("h_0", 0.0)
        if abs(lat) > 90:
            raise parameters.invalid("lat_0", "between -90 and 90")

    def apply(cursor: Cursor, inverse: bool) -> None:
        frame = {"shape": ellipsoid._shape, "up": 1.0, "position": True, "to_ecef": inverse}
        if inverse:  # the frame's own order is north, east, up
            cursor.values[:2] = cursor.values[1::-1]
        cursor.need_lengths(PLAIN if inverse else ECEF)
        cursor.chain.add_affine(kernels.local_affine(frame, lat, lon, h, DEGREE.constants))
        cursor.holds_lengths(ECEF if inverse else PLAIN)
        if not inverse:
            cursor.values[:2] = cursor.values[1::-1]

    return Action(apply, CARTESIAN, CARTESIAN)


_STEPS: dict[str, Callable[[Parameters], Action]] = {
    "affine": linear.affine_map,
    "axisswap": linear.axisswap,
    "cart": _cart,
    "geoc": _geoc,
    "geocent": _cart,
    "geogoffset": linear.geogoffset,
    "helmert": shifts.helmert,
    **dict.fromkeys(LONGLAT_NAMES, _longlat),
    "molobadekas": shifts.molobadekas,
    "molodensky": shifts.molodensky,
    "noop": linear.noop,
    "pop": linear.push_or_pop,
    "push": linear.push_or_pop,
    "set": linear.set_values,
    "topocentric": _topocentric,
    "unitconvert": linear.unitconvert,
    "vertoffset": shifts.vertoffset,
}
