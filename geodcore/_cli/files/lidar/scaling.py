"""A cloud stores each coordinate as a 32-bit integer, to be scaled and offset."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...._core.types import Array

_MOST = 2**31 - 1
_SLACK = 1.01  # a projection's scale factor is no reason for a step ten times as fine
_STRIDE = 100  # steps, over which the size of one is measured


class Overflow(Exception):
    """A coordinate is too far from the offset."""


class Scaling(NamedTuple):
    scales: Array  # for X, Y and Z
    offsets: Array

    def load(self, points: Array) -> Array:
        """Three rows of coordinates."""
        values = np.empty((3, len(points)))
        for row, stored, scale, offset in zip(values, _integers(points), *self, strict=True):
            row[:] = stored
            row *= scale
            row += offset
        return values

    def store(self, values: list[Array], points: Array) -> Array:
        """Returns the least and the greatest coordinates, as stored. `values` are spoilt."""
        ends = []
        for row, stored, scale, offset in zip(values, _integers(points), *self, strict=True):
            row -= offset
            row *= 1 / scale
            np.rint(row, out=row)
            ends.append((row.min(), row.max()))
            if max(map(abs, ends[-1])) > _MOST:
                raise Overflow
            stored[:] = row
        extent: Array = np.transpose(ends) * self.scales + self.offsets
        return extent


def _integers(points: Array) -> Array:
    return points[:, :12].view("<i4").T


def resolution(
    convert: Callable[[Array], Array], probes: Array, old: Scaling, geocentric: bool
) -> Array:
    """The least that each result moves when a point moves by one of the old steps."""
    results = convert(probes)
    moved = [convert(probes + _STRIDE * step[:, None]) for step in np.diag(old.scales)]
    slopes = ((np.array(moved) - results) / _STRIDE).T  # by probe, result and old axis
    slopes = slopes[np.isfinite(slopes).all(axis=(1, 2))]
    if not len(slopes):
        return np.full(3, 1e-9)
    groups = [slice(0, 3)] * 3 if geocentric else [slice(0, 2), slice(0, 2), slice(2, 3)]
    # The median passes over a probe at a pole or at the antimeridian.
    least = [np.median(np.linalg.svd(slopes[:, g], compute_uv=False)[:, -1]) for g in groups]
    steps: Array = np.maximum(least, 1e-13)
    return steps


def fitted(steps: Array, extent: Array, old: Scaling, unmoved: Array) -> Scaling:
    """Round scales as fine as `steps`, or as fine as the extent allows, about its middle.

    An axis that is `unmoved` keeps its integers.
    """
    axes = []
    for step, low, high, scale, offset, same in zip(steps, *extent, *old, unmoved, strict=True):
        if not same or max(abs(low - offset), abs(high - offset)) > _MOST * abs(scale):
            if not math.isclose(step, scale, rel_tol=_SLACK - 1):
                scale = _rounded_down(step * _SLACK, digits=0)
            least = (high - low) / (2 * _MOST) * 1.001  # with room to round the offset
            if scale < least:
                scale = max(_rounded_down(step, digits=2), -_rounded_down(-least, digits=2))
            offset = round(float(low + high) / 2, -math.floor(math.log10(scale * 1e6)))
        axes.append((scale, offset))
    return Scaling(*np.transpose(axes))


def is_coarser(scaling: Scaling, steps: Array) -> Array:
    coarser: Array = np.abs(scaling.scales) > steps * _SLACK**2
    return coarser


def _rounded_down(value: float, digits: int) -> float:
    """To so many significant digits. With none, to a power of ten."""
    power = math.floor(math.log10(abs(value))) - max(digits - 1, 0)
    return float(f"{math.floor(value / 10.0**power) if digits else 1}e{power}")
