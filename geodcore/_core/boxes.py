"""Boxes of latitude and longitude, such as areas of use. A box may cross the antimeridian."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

Area: TypeAlias = tuple[float, ...]  # south, north, west, east, in degrees from Greenwich
WORLD: Area = (-90.0, 90.0, -180.0, 180.0)

_CELLS = 24  # along each side of a box, when `share` counts them


def halves(area: Area) -> Iterator[Area]:
    """The area, in two parts if it crosses the antimeridian."""
    south, north, west, east = area
    for span in [(west, east)] if west <= east else [(west, 180.0), (-180.0, east)]:
        yield (south, north, *span)


def overlap(some: Iterable[Area], others: Iterable[Area]) -> list[Area]:
    """What two sets of areas have in common, in boxes that do not cross the antimeridian."""
    other_halves = [half for area in others for half in halves(area)]
    common = []
    for one in (half for area in some for half in halves(area)):
        for other in other_halves:
            south, north = max(one[0], other[0]), min(one[1], other[1])
            west, east = max(one[2], other[2]), min(one[3], other[3])
            if south < north and west < east:
                common.append((south, north, west, east))
    return list(dict.fromkeys(common))


def surface(box: Area) -> float:
    """On a sphere of radius 1. The box must not cross the antimeridian."""
    south, north, west, east = (degrees / 180 * math.pi for degrees in box)
    return (east - west) * (math.sin(north) - math.sin(south))


def middle(boxes: Sequence[Area]) -> tuple[float, float]:
    """The latitude and longitude of the middle of the largest box."""
    south, north, west, east = max(boxes, key=surface)
    return (south + north) / 2, (west + east) / 2


def share(areas: Sequence[Area], place: Sequence[Area]) -> float:
    """About how much of a place the areas cover, from 0 to 1."""
    fractions = (np.arange(_CELLS) + 0.5) / _CELLS
    covered = 0.0
    for box in place:
        bottom, top, left, right = box
        lat = bottom + fractions[:, None] * (top - bottom)
        lon = left + fractions * (right - left)
        inside = np.zeros((_CELLS, _CELLS), bool)
        for south, north, west, east in overlap(areas, [box]):
            inside |= ((south <= lat) & (lat <= north)) & ((west <= lon) & (lon <= east))
        covered += float(inside.mean()) * surface(box)
    return covered / sum(map(surface, place))
