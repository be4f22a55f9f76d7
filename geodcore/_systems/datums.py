"""Datums: those of the catalogue, and the class for a caller's own."""

from .._core import checks
from .._core.frozen import Frozen
from .._ellipsoid import Ellipsoid, as_ellipsoid
from .._operations.grids.shift import GridShift
from .._operations.shifts.helmert import Helmert


class Datum(Frozen):
    """A geodetic datum of your own, for use in a CoordinateSystem.

    Args:
        name: The name that messages and descriptions use.
        ellipsoid: An Ellipsoid, or the name of one.
        to_wgs84: A Helmert or a GridShift from this datum to WGS 84. Without one, a Transformer to
            another datum needs its own `shift`.
        accuracy: How good `to_wgs84` is, in metres.

    Attributes:
        name, to_wgs84, accuracy: As they were given.
        ellipsoid: The Ellipsoid, also if it was given by name.

    Raises:
        ValueError: The ellipsoid is unknown, or the accuracy is negative.

    Examples:
        >>> import geodcore as gc
        >>> shift = gc.Helmert((-146.414, 507.337, 680.507))
        >>> tokyo = gc.Datum("Tokyo", "Bessel", to_wgs84=shift, accuracy=9)
        >>> to_wgs84 = gc.Transformer(gc.CoordinateSystem("Tokyo", tokyo), "WGS84")
        >>> [round(v, 5) for v in to_wgs84.forward(35.7, 139.7)[:2]]
        [35.70323, 139.69677]
    """

    name: str
    ellipsoid: Ellipsoid
    to_wgs84: Helmert | GridShift | None
    accuracy: float | None

    def __init__(
        self,
        name: str,
        ellipsoid: Ellipsoid | str,
        *,
        to_wgs84: Helmert | GridShift | None = None,
        accuracy: float | None = None,
    ) -> None:
        if accuracy is not None and checks.number("accuracy", accuracy) < 0:
            raise ValueError(f"accuracy must not be negative, not {accuracy!r}")
        arguments = {
            "name": checks.text("name", name),
            "ellipsoid": as_ellipsoid(ellipsoid),
            "to_wgs84": checked_shift("to_wgs84", to_wgs84),
            "accuracy": None if accuracy is None else float(accuracy),
        }
        self._freeze(arguments)


def checked_shift(name: str, shift: object) -> Helmert | GridShift | None:
    if shift is None or isinstance(shift, Helmert | GridShift):
        return shift
    raise TypeError(f"{name} must be a Helmert or a GridShift, not {shift!r}")


ITRF = ("ITRF2020", "ITRF2014", "ITRF2008", "ITRF2005", "ITRF2000")
ETRF = ("ETRF2020", "ETRF2014", "ETRF2000")
DATUMS = {
    name: Datum(name, ellipsoid)
    for ellipsoid, names in {
        "WGS 84": ("WGS 84",),
        "GRS 80": ("ETRS89", "RGF93", *ITRF, *ETRF),
        "Bessel 1841": ("CH1903", "CH1903+"),
        "Clarke 1880 IGN": ("NTF", "Carthage"),
        "International 1924": ("ED50",),
        "Krassovsky 1940": ("Pulkovo 1942",),
        "Airy 1830": ("OSGB36",),
    }.items()
    for name in names
}


def as_datum(datum: object) -> Datum:
    if isinstance(datum, Datum):
        return datum
    if not isinstance(datum, str):
        raise TypeError(f"datum must be a Datum or the name of one, not {datum!r}")
    for name, known in DATUMS.items():
        if checks.name_key(name) == checks.name_key(datum):
            return known
    raise ValueError(f"unknown datum {datum!r}; the known ones are {', '.join(DATUMS)}")
