"""The catalogue's shifts between datums, and the way through them from one datum to another."""

from collections.abc import Sequence
from functools import cache

from ..._operations.shifts.helmert import Helmert
from .. import areas
from ..datums import DATUMS, ETRF, ITRF, Datum
from ..legs.leg import CATALOGUE
from ..legs.shift import Shift

# fmt: off
# From the EPSG dataset, version 11.022. Where it has several shifts, this is the one that covers
# the whole country. Position vector convention: EPSG gives 15865 with the opposite signs.
# code, accuracy (m), translation (m), rotation (″), scale (ppm)
_STATIC = {
    ("ETRS89", "WGS 84"):       (1149,  1.0,  (0, 0, 0), (0, 0, 0), 0),
    ("RGF93", "ETRS89"):        (1591,  0.1,  (0, 0, 0), (0, 0, 0), 0),
    ("RGF93", "WGS 84"):        (1671,  1.0,  (0, 0, 0), (0, 0, 0), 0),
    ("CH1903", "ETRS89"):       (1646,  1.5,  (674.374, 15.056, 405.346), (0, 0, 0), 0),
    ("CH1903", "WGS 84"):       (1766,  1.5,  (674.374, 15.056, 405.346), (0, 0, 0), 0),
    ("CH1903+", "ETRS89"):      (1647,  0.1,  (674.374, 15.056, 405.346), (0, 0, 0), 0),
    ("CH1903+", "WGS 84"):      (1676,  1.0,  (674.374, 15.056, 405.346), (0, 0, 0), 0),
    ("NTF", "ETRS89"):          (1651,  2.0,  (-168, -60, 320), (0, 0, 0), 0),
    ("NTF", "WGS 84"):          (1193,  2.0,  (-168, -60, 320), (0, 0, 0), 0),
    ("Carthage", "WGS 84"):     (1130,  14.0, (-263, 6, 431), (0, 0, 0), 0),
    ("ED50", "WGS 84"):         (1133,  10.0, (-87, -98, -121), (0, 0, 0), 0),
    ("Pulkovo 1942", "WGS 84"): (15865, 4.5,  (25, -141, -78.5), (0, 0.35, 0.736), 0),
    ("OSGB36", "WGS 84"):       (1314,  2.0,  (446.448, -125.157, 542.06), (0.15, 0.247, 0.842),
                                 -20.489),
    # WGS 84 and ETRS89 each name a family of frames. The accuracy is the family's, as in EPSG.
    ("ITRF2020", "WGS 84"):     (None,  2.0,  (0, 0, 0), (0, 0, 0), 0),
    **{(frame, "ETRS89"):       (None,  0.1,  (0, 0, 0), (0, 0, 0), 0) for frame in ETRF},
}

# The IERS's and EUREF's sets, from the same dataset. Any other pair goes through ITRF2020, which
# gives its published set to within rounding.
# code, accuracy (m), epoch; then Tx, Ty, Tz (mm), D (ppb), Rx, Ry, Rz (mas); then their rates
_DYNAMIC = {
    ("ITRF2014", "ITRF2020"): (9991, 0.001, 2015, (1.4, 0.9, -1.4, 0.42, 0, 0, 0),
                                                  (0, 0.1, -0.2, 0, 0, 0, 0)),
    ("ITRF2008", "ITRF2020"): (9992, 0.01, 2015,  (-0.2, -1.0, -3.3, 0.29, 0, 0, 0),
                                                  (0, 0.1, -0.1, -0.03, 0, 0, 0)),
    ("ITRF2005", "ITRF2020"): (9993, 0.01, 2015,  (-2.7, -0.1, 1.4, -0.65, 0, 0, 0),
                                                  (-0.3, 0.1, -0.1, -0.03, 0, 0, 0)),
    ("ITRF2000", "ITRF2020"): (9994, 0.01, 2015,  (0.2, -0.8, 34.2, -2.25, 0, 0, 0),
                                                  (-0.1, 0, 1.7, -0.11, 0, 0, 0)),
    ("ITRF2020", "ETRF2020"): (10573, 0.0, 2015,  (0, 0, 0, 0, 2.236, 13.494, -19.578),
                                                  (0, 0, 0, 0, 0.086, 0.519, -0.753)),
    ("ITRF2020", "ETRF2014"): (10587, 0.0, 2015,  (-1.4, -0.9, 1.4, -0.42, 2.21, 13.806, -20.02),
                                                  (0, -0.1, 0.2, 0, 0.085, 0.531, -0.77)),
    ("ITRF2020", "ETRF2000"): (10586, 0.0, 2015,  (53.8, 51.8, -82.2, 2.25, 2.106, 12.74, -20.592),
                                                  (0.1, 0, -1.7, 0.11, 0.081, 0.49, -0.792)),
    ("ITRF2014", "ETRF2014"): (8366, 0.0, 1989,   (0, 0, 0, 0, 0, 0, 0),
                                                  (0, 0, 0, 0, 0.085, 0.531, -0.77)),
    ("ITRF2014", "ETRF2000"): (8405, 0.0, 2010,   (54.7, 52.2, -74.1, 2.12, 1.701, 10.29, -16.632),
                                                  (0.1, 0.1, -1.9, 0.11, 0.081, 0.49, -0.792)),
    ("ITRF2000", "ETRF2000"): (7941, 0.0, 2000,   (54, 51, -48, 0, 0.891, 5.39, -8.712),
                                                  (0, 0, 0, 0, 0.081, 0.49, -0.792)),
}
# fmt: on

# Where the shifts hold, by the first of their two datums that is listed. The rest hold everywhere.
_AREAS = {
    **dict.fromkeys(("CH1903", "CH1903+"), areas.SWITZERLAND),
    "RGF93": areas.FRANCE,
    "NTF": areas.FRANCE_ONSHORE,
    "Carthage": areas.TUNISIA,
    "ED50": (34.88, 71.24, -9.56, 31.59),
    "Pulkovo 1942": areas.SOVIET_UNION,
    "OSGB36": (49.79, 60.94, -8.82, 1.92),
    **dict.fromkeys(("ETRS89", *ETRF), areas.EUROPE),
}
# The shifts of these to WGS 84 hold within the area of ETRS89 only.
_WITHIN_EUROPE = ("ED50", "OSGB36")
# EPSG also has more accurate shifts for parts of these, which need no grid.
WITH_REGIONAL_SHIFTS = ("ED50", "Pulkovo 1942", "Carthage")


def shifts_between(source: Datum, target: Datum) -> list[Shift]:
    """The way that holds over the widest area. If several do, it is the most accurate of them.

    So NTF goes to CH1903+ through ETRS89, at 2.1 m, and not through WGS 84, at 3 m.
    """
    if source == target:
        return []
    (first, start), (last, end) = _to_catalogue(source), _to_catalogue(target)
    stops = _stops(start, end)
    return [*first, *map(_leg, stops, stops[1:]), *(leg.reversed() for leg in last)]


def without_epoch(legs: Sequence[Shift]) -> list[Shift] | None:
    """The legs with a short cut between ITRF2020 and WGS 84, if they then need no epoch."""
    stops = [legs[0].start, *(leg.end for leg in legs)]
    ends = [i for i, stop in enumerate(stops) if stop in (DATUMS["ITRF2020"], DATUMS["WGS 84"])]
    if len(ends) != 2:
        return None
    first, last = ends
    shorter = [*legs[:first], _leg(stops[first].name, stops[last].name), *legs[last:]]
    return None if any(leg.needs_epoch for leg in shorter) else shorter


def _to_catalogue(datum: Datum) -> tuple[list[Shift], str]:
    if DATUMS.get(datum.name) == datum:
        return [], datum.name
    if datum.to_wgs84 is None:
        raise ValueError(
            f"nothing ties the datum {datum.name!r} to any other: give it to_wgs84, or give the "
            "Transformer a shift"
        )
    return [Shift(datum, DATUMS["WGS 84"], datum.to_wgs84, datum.accuracy)], "WGS 84"


def _linked(one: str, other: str) -> bool:
    return any(pair in _STATIC or pair in _DYNAMIC for pair in ((one, other), (other, one)))


def _stops(start: str, end: str) -> list[str]:
    """The datums on the way, both ends included."""
    if start == end:
        return [start]
    if _linked(start, end):
        return [start, end]
    frames = [name for name in (start, end) if name in ITRF + ETRF]
    european = all(n in (*frames, "ETRS89") or _linked(n, "ETRS89") for n in (start, end))
    european &= "WGS 84" not in (start, end)
    if len(frames) == 2:
        hub = "ITRF2020"
    elif not frames:
        hub = "ETRS89" if european else "WGS 84"
    elif european:  # EUREF recommends ETRF2000 as the frame of ETRS89
        hub = "ETRF2000" if "ETRS89" in (start, end) else "ETRS89"
    elif frames[0] in ETRF or start in _WITHIN_EUROPE or end in _WITHIN_EUROPE:
        hub = "ETRS89"  # closer to WGS 84 than ITRF2020 is said to be, but in Europe only
    else:
        hub = "ITRF2020" if "WGS 84" in (start, end) else "WGS 84"
    return _stops(start, hub) + _stops(hub, end)[1:]


@cache
def _leg(start: str, end: str) -> Shift:
    if (start, end) in _STATIC:
        code, accuracy, translation, rotation, scale = _STATIC[start, end]
        shift = Helmert(translation, rotation, scale, convention="position_vector")
    elif (start, end) in _DYNAMIC:
        code, accuracy, epoch, values, rates = _DYNAMIC[start, end]
        shift = Helmert(
            [millimetres / 1000 for millimetres in values[:3]],
            values[4:],
            values[3] / 1000,
            convention="position_vector",
            model="iers",
            rotation_unit="mas",
            translation_rate=[millimetres / 1000 for millimetres in rates[:3]],
            rotation_rate=rates[4:],
            scale_rate=rates[3] / 1000,
            reference_epoch=epoch,
        )
    else:
        return _leg(end, start).reversed()
    area = _AREAS.get(start) or _AREAS.get(end)
    return Shift(
        DATUMS[start],
        DATUMS[end],
        shift,
        accuracy,
        code=code,
        box=area,
        planner=CATALOGUE,
    )
