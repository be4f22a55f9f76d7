"""The tables of src/grids/triangles.pxd and nearest_triangle.pxd, which find a point's triangle.

Arrays of corners go by triangle, then corner, then x and y.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ..._core.types import Array

FALLBACKS = ("none", "nearest_side", "nearest_centroid")

_FLATTEST = 1e-14  # a triangle's height over its length: any less is rounding, and it has no area
_TRIANGLES_PER_CELL = 4
_PARTS_PER_TRIANGLE = 4  # of those that touch a cell
# Relative to a triangle's size. It covers the kernel's BEYOND_SIDE, and rounding.
_MARGIN = 1e-6
# Long or overlapping triangles touch many boxes. Rather than outgrow this, the index gets coarser.
_SPARE_PAIRS, _PAIRS_PER_TRIANGLE = 2**20, 4


class _Boxes(NamedTuple):
    """Rectangles, and the pairs of a rectangle and a triangle that touch."""

    corners: Array  # the lowest x and y of each
    sizes: Array
    box: Array  # by pair
    triangle: Array


def network(
    corners: Array, shifts: Array, fallback: str
) -> tuple[dict[str, Any], dict[str, Array]]:
    """The fields of the Network struct: its numbers, and its tables."""
    usable = _has_area(corners)
    if not usable.any():
        raise ValueError("none of its triangles has an area")
    corners, shifts = corners[usable], shifts[usable]
    count = len(corners)
    differences = shifts[:, 1:] - shifts[:, :1]
    fields = corners[:, 0], _gradients(corners), shifts[:, 0], differences
    triangles = np.hstack([field.reshape(count, -1) for field in fields])

    low = corners.min(axis=(0, 1))
    size = corners.max(axis=(0, 1)) - low
    corners_within = corners - low
    whole = _Boxes(np.zeros((1, 2)), size[None], np.zeros(count, int), np.arange(count))
    cells, [side] = _cut(whole, corners_within, 1 / _TRIANGLES_PER_CELL)
    parts, sides = _cut(cells, corners_within, _PARTS_PER_TRIANGLE)
    lengths = np.bincount(parts.box, minlength=len(parts.corners))
    boxes, outlines = _tree(corners, fallback)

    constants = {
        "corner": _place(low),
        "cells_per_unit": _place(side / size),
        "side": int(side),
        "leaf_count": len(boxes) // 2,
    }
    tables = {
        "triangles": np.ascontiguousarray(triangles),
        "cells": np.column_stack([_starts(sides**2)[:-1], sides]).astype(np.int32, order="C"),
        "starts": _starts(lengths).astype(np.int32),
        "members": parts.triangle[np.lexsort((parts.triangle, parts.box))].astype(np.int32),
        "boxes": np.ascontiguousarray(boxes),
        "outlines": np.ascontiguousarray(outlines),
    }
    return constants, tables


def _place(values: Array) -> dict[str, float]:
    return {"x": float(values[0]), "y": float(values[1])}


def _starts(lengths: Array) -> Array:
    """Of runs that are laid end to end, and then where the last one ends."""
    return np.concatenate([[0], np.cumsum(lengths)])


def _numbered(lengths: Array) -> tuple[Array, Array]:
    """For each item of runs that are laid end to end: its run, and its place in that."""
    run = np.repeat(np.arange(len(lengths)), lengths)
    return run, np.arange(len(run)) - _starts(lengths)[run]


def _doubled_areas(corners: Array) -> Array:
    second, third = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    areas: Array = second[:, 0] * third[:, 1] - second[:, 1] * third[:, 0]
    return areas


def _has_area(corners: Array) -> Array:
    with np.errstate(under="ignore"):
        least = _FLATTEST * np.ptp(corners, axis=1).max(axis=1) ** 2
        usable: Array = np.abs(_doubled_areas(corners)) > np.maximum(least, np.finfo(float).tiny)
    return usable


def _gradients(corners: Array) -> Array:
    """Of the weights of the second and third corners: by triangle, then corner, then x and y."""
    opposite = np.stack([corners[:, 0] - corners[:, 2], corners[:, 1] - corners[:, 0]], axis=1)
    gradients: Array = opposite[..., ::-1] * (-1, 1) / _doubled_areas(corners)[:, None, None]
    return gradients


def _cut(boxes: _Boxes, corners: Array, per_triangle: float) -> tuple[_Boxes, Array]:
    """Cut each box into side × side, by how many triangles touch it. Also gives those sides."""
    crowds = np.bincount(boxes.box, minlength=len(boxes.corners))
    sides = np.ceil(np.sqrt(per_triangle * crowds)).astype(int).clip(min=1)
    most = _SPARE_PAIRS + _PAIRS_PER_TRIANGLE * len(corners)
    while True:
        first, spans = _reach(boxes, sides, corners)
        if spans.prod(axis=1).sum() <= most or sides.max() == 1:
            break
        sides = np.maximum(sides * 2 // 3, 1)

    parent, place = _numbered(sides**2)
    sizes = (boxes.sizes / sides[:, None])[parent]
    lows = boxes.corners[parent] + _column_and_row(place, sides[parent]) * sizes

    pair, place = _numbered(spans.prod(axis=1))
    column, row = (first[pair] + _column_and_row(place, spans[pair, 0])).T
    parent, triangle = boxes.box[pair], boxes.triangle[pair]
    box = _starts(sides**2)[parent] + row * sides[parent] + column
    touch = _touch(lows[box], sizes[box], corners, triangle)
    return _Boxes(lows, sizes, box[touch], triangle[touch]), sides


def _column_and_row(place: Array, width: Array) -> Array:
    return np.column_stack([place % width, place // width])


def _reach(boxes: _Boxes, sides: Array, corners: Array) -> tuple[Array, Array]:
    """For each pair, the first column and row that the triangle's bounds reach, and how many."""
    margin = _MARGIN * np.ptp(corners, axis=1)
    side = sides[boxes.box, None]

    def slot(places: Array) -> Array:
        within = (places[boxes.triangle] - boxes.corners[boxes.box]) / boxes.sizes[boxes.box]
        slots: Array = np.clip(within * side, 0, side - 1).astype(int)
        return slots

    first, last = slot(corners.min(axis=1) - margin), slot(corners.max(axis=1) + margin)
    return first, last - first + 1


def _touch(lows: Array, sizes: Array, corners: Array, triangle: Array) -> Array:
    """False where a box lies wholly beyond a side, so that a weight is negative all over it."""
    second, third = _gradients(corners).transpose(1, 0, 2)
    halves = sizes / 2
    middles = lows + halves - corners[triangle, 0]
    touch = np.ones(len(triangle), bool)
    for at_first, gradients in ((1.0, -second - third), (0.0, second), (0.0, third)):
        gradient = gradients[triangle]
        rise = gradient * middles + np.abs(gradient) * halves
        touch &= at_first + rise[:, 0] + rise[:, 1] >= -_MARGIN
    return touch


def _tree(corners: Array, fallback: str) -> tuple[Array, Array]:
    """The Bounds of its nodes, and the Outline of each leaf. Both are empty for no fallback."""
    if fallback == "none":
        return np.empty((0, 4)), np.empty((0, 7))
    centroids = corners.sum(axis=1) / 3
    if fallback == "nearest_centroid":
        corners = np.repeat(centroids[:, None], 3, axis=1)
    count, depth = len(corners), math.ceil(math.log2(len(corners)))
    order = np.arange(count)
    for level in range(depth):  # each node is halved, along x and y in turn
        node = np.arange(count) >> (depth - level)
        order = order[np.lexsort((centroids[order, level % 2], node))]

    leaves = 2**depth
    lows, highs = np.full((2 * leaves, 2), np.inf), np.full((2 * leaves, 2), -np.inf)
    lows[leaves : leaves + count] = corners[order].min(axis=1)
    highs[leaves : leaves + count] = corners[order].max(axis=1)
    for level in reversed(range(depth)):
        nodes = np.arange(2**level, 2 ** (level + 1))
        lows[nodes] = np.minimum(lows[2 * nodes], lows[2 * nodes + 1])
        highs[nodes] = np.maximum(highs[2 * nodes], highs[2 * nodes + 1])
    return np.hstack([lows, highs]), np.column_stack([corners[order].reshape(count, 6), order])
