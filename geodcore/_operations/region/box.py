"""A box of points, and what a conversion makes of a lattice in it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._core.conversion import Conversion
from ..._core.types import Array

_ANY_EPOCH = 2000.0  # no smooth step depends on it


class UnfitError(Exception):
    """Polynomials cannot serve. The message says why, for a Transformer's description."""


class Box(NamedTuple):
    """The least and the greatest of each of the three inputs."""

    low: Array
    high: Array

    @property
    def centre(self) -> Array:
        return np.asarray((self.low + self.high) / 2)

    @property
    def half(self) -> Array:
        return np.asarray((self.high - self.low) / 2)

    def lattice(self, places: Sequence[Array]) -> list[Array]:
        """Three arrays that broadcast, from the places along each axis, between -1 and 1."""
        axes = zip(self.centre, self.half, places, strict=True)
        return list(np.ix_(*(centre + half * place for centre, half, place in axes)))

    def widened(self, margins: Array) -> "Box":
        return Box(self.low - margins, self.high + margins)


def image(conversion: Conversion, points: Sequence[Array], *, strays: bool = False) -> Array:
    """The three results along the first axis. Raises for a failure, and for unwanted strays."""
    results = np.empty((3, *np.broadcast_shapes(*(each.shape for each in points))))
    inputs = (*points, np.array(_ANY_EPOCH))[: len(conversion.inputs)]
    failed, strayed = conversion.run_range((*inputs, *results), 0, results[0].size, False)
    if failed:
        raise _unfit(failed[2], conversion.why_failed(failed[2]))
    if strayed and not strays:
        raise _unfit(strayed[2], conversion.why_strayed(strayed[2]))
    return results


def _unfit(point: tuple[float, ...], cause: str) -> UnfitError:
    return UnfitError(f"at ({point[0]:.8g}, {point[1]:.8g}), in or beside the region, {cause}")
