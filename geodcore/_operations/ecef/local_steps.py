"""The conversions between a local frame and ECEF, geodetic coordinates or other local axes."""

from ..._core import affine
from ..._core.chain import SINCOS, Chain, angle_step
from ..._core.conversion import Conversion
from ..._core.steps import EXTRA, HEIGHT, LAT, LON, XYZ, H, Port, lat_lon
from ..._core.units import angle_unit
from ..._ellipsoid import Ellipsoid
from ..._native import Memo, kernels
from .geocentric import add_to_ecef, add_to_geodetic
from .spherical import add_to_cartesian, add_to_spherical

AXES = ("enu", "ned", "aer")


def _local_ports(axes: str, unit: str) -> tuple[Port, ...]:
    # The kernel's own order is north, east, up: azimuth and elevation are then a longitude and
    # a latitude.
    if axes == "aer":
        return Port("azimuth", LON, unit), Port("elevation", LAT, unit), Port("range", H)
    if axes == "ned":
        return Port("north", 0), Port("east", 1), Port("down", 2)
    return Port("east", 1), Port("north", 0), Port("up", 2)


def _add_from_aer(chain: Chain, unit: str) -> None:
    chain.read_latitude(unit, cause="the elevation is beyond ±90°")
    chain.read_angle(unit)
    add_to_cartesian(chain, "the range")


def _add_to_aer(chain: Chain, unit: str, snap: float) -> None:
    if snap:
        chain.add("snap.to_zero", {"column": 0, "limit": snap})
    add_to_spherical(chain, unit)
    chain.steps.append(angle_step("make_positive", LON, angle_unit(unit)))


def at_origin(
    other: str,
    outward: bool,
    ellipsoid: Ellipsoid,
    axes: str,
    unit: str,
    origin: tuple[float, float, float] | None = None,
    snap: float = 0.0,
) -> Conversion:
    """Between the local frame and `other`: "ecef", "geodetic" or "vector".

    On the way to "aer", components under `snap` metres count as 0.
    """
    chain = Chain()
    if outward and axes == "aer":
        _add_from_aer(chain, unit)
    elif not outward and other == "geodetic":
        chain.read_position(unit)
        add_to_ecef(chain, ellipsoid)

    constants = {
        "shape": ellipsoid._shape,
        "up": -1.0 if axes == "ned" else 1.0,
        "position": other != "vector",
        "to_ecef": outward,
    }
    origin_ports = []
    if origin:
        angle, (lat, lon, h) = angle_unit(unit), origin
        lat = min(max(lat, -angle.turn / 4), angle.turn / 4)
        chain.add("affine.transform", kernels.local_affine(constants, lat, lon, h, angle.constants))
    else:
        origin_ports = [
            Port(f"{p.name}0", EXTRA + p.column, p.unit) for p in (*lat_lon(unit), HEIGHT)
        ]
        chain.read_latitude(unit, EXTRA + LAT, "the origin's latitude is beyond ±90°")
        chain.read_angle(unit, EXTRA + LON)
        chain.need(EXTRA + LAT, SINCOS)
        chain.need(EXTRA + LON, SINCOS)
        chain.add("local.transform", constants)

    if not outward and axes == "aer":
        _add_to_aer(chain, unit, snap)
    elif outward and other == "geodetic":
        add_to_geodetic(chain, ellipsoid)
        chain.write_position(unit)
    local = _local_ports(axes, unit)
    outer = (*lat_lon(unit), HEIGHT) if other == "geodetic" else XYZ
    inputs, outputs = (local, outer) if outward else (outer, local)
    return Conversion(chain.steps, (*inputs, *origin_ports), outputs)


def between_axes(source: str, target: str, unit: str, snap: float = 0.0) -> Conversion:
    """Between "aer" and one of the Cartesian axes, at the same origin."""
    chain = Chain()
    if source == "aer":
        _add_from_aer(chain, unit)
    if "ned" in (source, target):
        up_to_down = (1, 0, 0), (0, 1, 0), (0, 0, -1)
        chain.add("affine.transform", affine.constants(up_to_down))
    if target == "aer":
        _add_to_aer(chain, unit, snap)
    return Conversion(chain.steps, _local_ports(source, unit), _local_ports(target, unit))


# Conversions that take the origin as three more inputs.
MOVING = Memo(at_origin)
