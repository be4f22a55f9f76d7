"""Areas of use, from the EPSG dataset, version 11.022, and the steps that watch over them."""

from collections.abc import Mapping

from .._core.boxes import Area as Area
from .._core.chain import Chain, pair
from .._core.steps import LAT, LON

# How far outside an area of use a point may lie without a warning, in degrees. Neighbouring
# zones are in common use.
_LAT_MARGIN, _LON_MARGIN = 2.0, 6.0

EUROPE = (33.26, 84.73, -16.1, 38.01)
SWITZERLAND = (45.82, 47.81, 5.96, 10.49)
FRANCE = (41.15, 51.56, -9.86, 10.38)
FRANCE_ONSHORE = (41.31, 51.14, -4.87, 9.63)
TUNISIA = (30.23, 38.41, 7.49, 13.67)
SOVIET_UNION = (35.14, 81.91, 19.57, -168.97)

# Of the zones that cover a part of their datum's area, or more than their own strip.
ZONES: dict[int, Area] = {
    3942: (41.31, 43.07, -1.06, 9.63),
    3943: (42.33, 44.01, -1.79, 7.65),
    3944: (42.92, 45.0, -1.79, 7.71),
    3945: (44.0, 46.0, -1.46, 7.71),
    3946: (45.0, 47.0, -2.21, 7.16),
    3947: (46.0, 48.0, -4.77, 7.63),
    3948: (47.0, 49.0, -4.87, 8.23),
    3949: (48.0, 50.0, -4.87, 8.23),
    3950: (49.0, 51.14, -2.03, 8.08),
    22332: (33.22, 38.41, 7.81, 13.67),
    22391: (34.65, 37.4, 8.18, 11.37),
    22392: (30.23, 34.66, 7.49, 11.59),
    23028: (48.43, 56.57, -16.1, -12.0),
    23029: (36.13, 62.41, -12.0, -6.0),
    23030: (35.26, 80.49, -6.0, 0.01),
    23031: (38.56, 82.45, 0.0, 6.0),
    23032: (36.53, 84.33, 6.0, 12.0),
    23033: (34.49, 84.42, 12.0, 18.01),
    23034: (33.59, 84.54, 17.99, 24.01),
    23035: (25.71, 84.73, 24.0, 30.01),
    23036: (29.19, 84.7, 30.0, 36.0),
    23037: (29.18, 79.07, 36.0, 42.0),
    23038: (36.97, 41.6, 42.0, 44.83),
    25828: (34.93, 72.44, -16.1, -11.99),
    25829: (34.91, 74.13, -12.0, -6.0),
    25830: (35.26, 80.49, -6.0, 0.01),
    25831: (37.0, 82.45, 0.0, 6.01),
    25832: (36.53, 84.01, 6.0, 12.01),
    25833: (34.79, 84.01, 12.0, 18.01),
    25834: (34.76, 84.01, 18.0, 24.01),
    25835: (41.24, 84.01, 24.0, 30.01),
    25836: (42.56, 84.01, 30.0, 36.01),
    25837: (72.99, 79.07, 36.0, 38.01),
    25838: (37.0, 41.65, 42.0, 48.0),
    27571: (48.14, 51.14, -4.87, 8.23),
    27572: (42.33, 51.14, -4.87, 8.23),
    27573: (42.33, 45.46, -1.79, 7.71),
    27574: (41.31, 43.07, 8.5, 9.63),
    28402: (50.21, 54.18, 9.93, 12.0),
    28403: (45.78, 54.89, 12.0, 18.0),
    28404: (47.95, 59.44, 19.57, 24.0),
    28405: (45.18, 69.47, 24.0, 30.01),
    28406: (44.32, 70.02, 30.0, 36.0),
    28407: (41.43, 69.23, 36.0, 42.0),
    28408: (38.84, 80.91, 42.0, 48.01),
    28409: (37.34, 81.4, 48.0, 54.0),
    28410: (37.05, 81.91, 54.0, 60.0),
    28411: (35.14, 81.77, 60.0, 66.0),
    28412: (36.67, 77.07, 66.0, 72.0),
    28413: (36.79, 79.71, 72.0, 78.0),
    28414: (41.04, 81.03, 78.0, 84.01),
    28415: (46.82, 81.27, 84.0, 90.0),
    28416: (49.89, 81.35, 90.0, 96.0),
    28417: (49.73, 81.32, 96.0, 102.0),
    28418: (49.64, 79.48, 102.0, 108.0),
    28419: (49.14, 76.81, 108.0, 114.0),
    28420: (49.51, 75.96, 114.0, 120.0),
    28421: (51.51, 74.0, 120.0, 126.0),
    28422: (42.25, 73.61, 126.0, 132.0),
    28423: (42.63, 76.15, 132.0, 138.0),
    28424: (45.84, 76.27, 138.0, 144.0),
    28425: (43.6, 76.82, 144.0, 150.0),
    28426: (45.77, 76.26, 150.0, 156.0),
    28427: (50.27, 77.2, 156.0, 162.0),
    28428: (54.47, 70.03, 162.0, 168.0),
    28429: (54.45, 70.19, 168.0, 174.0),
    28430: (61.65, 71.59, 174.0, 180.0),
    28431: (64.35, 71.65, -180.0, -174.0),
    28432: (64.2, 67.18, -174.0, -168.97),
    32629: (0.0, 84.01, -12.01, -6.0),
}


def half_width(west: float, east: float) -> float:
    """Of an area of use, in degrees. The area may cross the date line, or circle the Earth."""
    return ((east - west) % 360 or 360) / 2


def _spans(area: Area) -> dict[int, tuple[float, float]]:
    """The centre and the reach of the latitudes and of the longitudes, with their margins."""
    south, north, west, east = area
    reach = half_width(west, east)
    return {
        LAT: ((south + north) / 2, (north - south) / 2 + _LAT_MARGIN),
        LON: (west + reach, reach + _LON_MARGIN),
    }


def flag_strays(chain: Chain, areas: Mapping[Area, str], *, in_ecef: bool = False) -> None:
    """Add steps that flag the points far outside any of the areas, each given with its name.

    A range that holds another needs no step, so most routes take two however many areas apply.
    """
    for column in (LAT, LON):
        ranges: dict[tuple[float, float], str] = {}
        for area, name in areas.items():
            ranges.setdefault(_spans(area)[column], name)
        for (centre, reach), name in ranges.items():
            narrower = (abs((c - centre + 180) % 360 - 180) + r for c, r in ranges if r < reach)
            if reach >= 180 or any(extent <= reach + 1e-9 for extent in narrower):
                continue
            cause = f"the point is far outside the area of use of {name}"
            if in_ecef:
                pairs = {"centre_pair": pair(centre), "reach_pair": pair(reach)}
                angles = {"centre": centre, "reach": reach, "turn": 360.0}
                chain.add("area.bound_ecef", {"column": column, **angles, **pairs}, cause)
            else:
                chain.flag_outside(column, centre, reach, cause)
