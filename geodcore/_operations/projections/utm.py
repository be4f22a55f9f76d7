"""UTM with a zone for each point."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from ..._core import containers
from ..._core.chain import Chain
from ..._core.conversion import DRY_RUN, Conversion
from ..._core.steps import EASTING_NORTHING, LON, H, Port, lat_lon
from ..._core.types import Array, Out, Pair, Triple, Values
from ..._native import Memo
from .tmerc import UTM_EASTING, UTM_SCALE, ZONES, TransverseMercator

SOUTH_LIMIT, NORTH_LIMIT = -80.0, 84.0
# Of 8° each from the southern limit, except that X has 12°. Those from N on are in the north.
BANDS = "CDEFGHJKLMNPQRSTUVWX"
BAND_BORDERS = np.arange(-72.0, 73.0, 8.0)

_ZONE = Port("zone", H, "")
_VALID_ZONE = "a whole number from 1 to 60, or from -1 to -60 in the south"
_BEYOND = "UTM ends at 80° S and 84° N"
# Degrees from the central meridian. Norway, for one, maps all its land in zone 33, out to 16°.
_STRAY = 20.0


def to_utm(
    lat: Values,
    lon: Values,
    *,
    zone: Values | None = None,
    unit: str = "deg",
    out: Out = None,
    workers: int = 1,
) -> Triple:
    """Convert latitude and longitude on WGS 84 to UTM, each point in its own zone.

    A zone is an integer from 1 to 60, which is negative in the south. The exceptions for Norway and
    Svalbard apply.

    Args:
        lat, lon: Latitude and longitude, as numbers or arrays that broadcast.
        zone: The zone to use instead, either one for all points or one for each.
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
        out: Three arrays to fill. The first two are float64, and the last holds integers or floats.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        Easting and northing in metres, and the zone. A point that is NaN, or fails, has zone 0.

    Raises:
        ValueError: `zone` is a single number that is no zone.

    Warns:
        DomainWarning: Some points could not be converted, and give NaN. Unless `zone` is given,
            that includes all points beyond 80° S and 84° N.
        AreaWarning: Some points lie more than 20° from the central meridian of the given zone.

    Examples:
        >>> import geodcore as gc
        >>> easting, northing, zone = gc.to_utm(-33.8568, 151.2153)
        >>> round(easting, 2), round(northing, 2), zone
        (334900.57, 6252288.75, -56)
    """
    if isinstance(zone, Real) and abs(zone) not in ZONES:
        raise ValueError(f"zone must be {_VALID_ZONE}, not {zone!r}")
    values = (lat, lon) if zone is None else (lat, lon, zone)
    run = conversions.get("to" if zone is None else "to zone", unit).run
    if out is DRY_RUN:
        if zone is not None:
            raise TypeError("an Operation cannot fix the zone: use Transformer('WGS84', 'UTM 32N')")
        return run(values, out, workers)
    target = _integer_target(out)
    if out and target is not None:
        out = (*out[:2], np.empty_like(target, np.float64))
    easting, northing, zones = run(values, out, workers)
    if target is not None:
        target[...] = _as_integers(zones)
        return easting, northing, target
    return easting, northing, _as_integers(zones) if out is None else zones


def from_utm(
    easting: Values,
    northing: Values,
    zone: Values,
    *,
    unit: str = "deg",
    out: Out = None,
    workers: int = 1,
) -> Pair:
    """Convert UTM easting, northing and zone to latitude and longitude on WGS 84.

    Args:
        easting, northing: The position in metres, as numbers or arrays that broadcast.
        zone: An integer from 1 to 60, which is negative in the south. Give one for all points or
            one for each.
        unit: The unit of every angle, in and out: "deg", "rad", "gon", "hour" or "arcsec".
        out: Two float64 arrays to fill. They may be the inputs.
        workers: The number of threads, or -1 for one on each core.

    Returns:
        Latitude and longitude.

    Warns:
        DomainWarning: Some points have no valid zone or are off the map, and give NaN.
        AreaWarning: Some points lie more than 20° from the central meridian of their zone.

    Examples:
        >>> import geodcore as gc
        >>> [round(v, 4) for v in gc.from_utm(334900.57, 6252288.75, -56)]
        [-33.8568, 151.2153]
        >>> lat, lon = gc.from_utm(500_000, 0, [32, 33])
        >>> lon.round(6).tolist()
        [9.0, 15.0]
    """
    return conversions.get("from", unit).run((easting, northing, zone), out, workers)


def _conversion(kind: str, unit: str) -> Conversion:
    """`kind` is "from", "to", or "to zone", which takes the zone as a third input.

    One projection about meridian 0 serves, between steps that move it to each point's zone.
    """
    projection = TransverseMercator(lon0=0, scale=UTM_SCALE, false_easting=UTM_EASTING)
    chain, plane = Chain(), (*EASTING_NORTHING, _ZONE)
    bad_zone, stray = f"the zone is not {_VALID_ZONE}", "the point is far outside its zone"
    if kind == "from":
        chain.add("zones.check_zone", {}, bad_zone)
        chain.add("zones.remove_false_northing", {})
        projection._add_inverse(chain, 0.0)
        chain.need(LON, "deg")
        chain.flag_outside(LON, 0.0, _STRAY, stray)
        chain.add("zones.from_meridian", {})
        chain.write_position(unit)
        return Conversion(chain.steps, plane, lat_lon(unit))
    chain.read_position(unit)
    if kind == "to":
        chain.need_position("deg")
        chain.add("zones.find_zone", {}, _BEYOND)
    else:
        chain.need(LON, "deg")
        chain.add("zones.check_zone", {}, bad_zone)
    chain.add("zones.to_meridian", {})
    if kind != "to":
        chain.flag_outside(LON, 0.0, _STRAY, stray)
    projection._add_forward(chain, 0.0)
    chain.add("zones.add_false_northing", {})
    inputs = lat_lon(unit) if kind == "to" else (*lat_lon(unit), _ZONE)
    return Conversion(chain.steps, inputs, plane)


conversions: "Memo[Conversion]" = Memo(_conversion)


def _integer_target(out: Any) -> Array | None:
    """The last array of `out`, if the zones go there as integers."""
    last = out[2] if isinstance(out, tuple | list) and len(out) == 3 else None
    fits = isinstance(last, np.ndarray) and last.dtype.kind == "i" and last.flags.writeable
    return last if fits else None


def _as_integers(zones: Values) -> Values:
    """In the same kind of container, with 0 for NaN."""
    if isinstance(zones, float):
        return 0 if math.isnan(zones) else int(zones)
    ports = (_ZONE,), (_ZONE._replace(unit=containers.INTEGER),)
    return containers.convert(_cast, *ports, (zones,), None, 1)[0]


def _cast(values: Sequence[Array], out: None, workers: int) -> tuple[Array]:
    known = ~np.isnan(values[0])
    zones = np.zeros_like(values[0], np.int64)
    np.copyto(zones, values[0], "unsafe", known)
    return (zones,)
