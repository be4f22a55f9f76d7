"""The slips that people make with coordinates, for the hint at the end of a warning."""

from collections.abc import Iterator, Sequence

from .steps import Port
from .units import UNITS

_PAIRS = {
    frozenset({"lat", "lon"}): "latitude and longitude",
    frozenset({"easting", "northing"}): "easting and northing",
    frozenset({"azimuth", "elevation"}): "azimuth and elevation",
}


def slips(
    ports: Sequence[Port], point: tuple[float, ...]
) -> Iterator[tuple[str, tuple[float, ...]]]:
    """Each slip that could have made this point, with the point as it was then meant."""
    pair = _PAIRS.get(frozenset(port.name for port in ports[:2]))
    if pair is None:
        return
    a, b, *rest = point
    unit = UNITS.get(ports[0].unit)
    if unit is None or max(abs(a), abs(b)) <= unit.turn:
        yield f"{pair} swapped", (b, a, *rest)
    zone, easting = divmod(a, 1e6)
    if ports[0].name == "easting" and 1 <= zone <= 60:
        yield f"does the easting have its zone, {zone:.0f}, in front", (easting, b, *rest)
