"""Chebyshev series of three results over a box, and the polynomials that are cut from them.

The variables are u and v along the first two inputs, and w along the height. A polynomial has, for
each power of w, a factor in u and v with a total degree of its own.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ..._core.steps import Step
from ..._core.types import Array
from .box import Box

MAX_DEGREE, MAX_FACTORS = 12, 4  # as in src/region/triangle.pxd
_COUNTS = (20, 20, 5)  # enough beyond those to show what is left out
NODES = [np.cos(np.pi * (np.arange(count) + 0.5) / count) for count in _COUNTS]

_ROUNDING = 2e-9  # metres: a smaller coefficient is made of the samples' rounding errors
# Costs, as in smoothness.py: of a term, and of loading and storing a factor's variables.
_TERM_COST, _FACTOR_COST = 1.5, 6
_TOTAL_DEGREES = np.add.outer(np.arange(_COUNTS[0]), np.arange(_COUNTS[1]))
_CHOICES = np.arange(-1, MAX_DEGREE + 1)  # of a factor's degree; -1 leaves the factor out


class Cut(NamedTuple):
    degrees: Array  # by result and by power of w
    bound: float  # in metres: the sum of the sizes of the terms that are left out

    @property
    def cost(self) -> float:
        return float(_cost(self.degrees).sum())


class Series:
    def __init__(self, box: Box, samples: Array, sizes: Array) -> None:
        """The samples are at the NODES of the box. `sizes` are the metres in each one's unit."""
        self.box, self.sizes = box, sizes
        self.means = samples.mean(axis=(1, 2, 3))
        offsets = samples - self.means[:, None, None, None]  # which keeps the sums' digits
        self.terms = _along_each_axis(offsets, [_to_series(count) for count in _COUNTS])

    def cuts(self, tolerance: float) -> Iterator[Cut]:
        """From the cheapest to the finest. Each has the least error that its cost can buy."""
        left_out = self._left_out()
        prices = tolerance * np.geomspace(1, 1e-4, 60)  # the error that a unit of cost must remove
        totals = left_out + prices[:, None, None, None] * _cost(_CHOICES)
        # The axes are the price, the result, the power of w, and the place in _CHOICES.
        totals[:, :, MAX_FACTORS:, 1:] = np.inf  # higher powers can only be left out
        choices = totals.argmin(axis=3)
        choices[:, :, 0] = np.maximum(choices[:, :, 0], 1)  # the mean is always needed
        # A power of w takes a share of the terms in all higher ones.
        choices = np.maximum.accumulate(choices[:, :, ::-1], axis=2)[:, :, ::-1]
        errors = np.take_along_axis(left_out[None], choices[..., None], 3).sum(axis=(2, 3))
        for chosen, bound in zip(choices, np.linalg.norm(errors, axis=1), strict=True):
            yield Cut(_CHOICES[chosen], float(bound))

    def _left_out(self) -> Array:
        """The metres in the terms above each degree, by result and by power of w."""
        metres = np.abs(self.terms) * self.sizes[:, None, None, None]
        metres[metres < _ROUNDING] = 0.0
        sums: Array = np.einsum("rijk,ijd->rkd", metres, _TOTAL_DEGREES[..., None] > _CHOICES)
        return sums

    def steps(self, cut: Cut) -> list[Step]:
        """One for each result. They take the inputs less the centre of the box."""
        kept = _TOTAL_DEGREES[None, :, :, None] <= cut.degrees[:, None, None, :]
        count = MAX_DEGREE + 1
        terms = np.where(kept, self.terms, 0.0)[:, :count, :count, :MAX_FACTORS]
        scaled = [
            _to_powers(length) / half ** np.arange(length)[:, None]
            for length, half in zip(terms.shape[1:], self.box.half, strict=True)
        ]
        powers = _along_each_axis(terms, scaled)
        powers[:, 0, 0, 0] += self.means
        return [_step(column, powers[column], cut.degrees[column]) for column in range(len(powers))]


def _cost(degrees: Array) -> Array:
    return np.where(degrees < 0, 0, _TERM_COST * (degrees + 1) * (degrees + 2) / 2 + _FACTOR_COST)


def _step(column: int, powers: Array, degrees: Array) -> Step:
    """With the terms in the order in which src/region/triangle.pxd reads them."""
    used = [int(degree) for degree in degrees if degree >= 0]
    terms = [
        powers[degree - row, row::-1, power]
        for power, degree in reversed(list(enumerate(used)))
        for row in range(degree + 1)
    ]
    padded = [*reversed(used), *[0] * (MAX_FACTORS - len(used))]
    constants = {"column": column, "factors": len(used), "degrees": padded}
    return Step("triangle.evaluate", constants, "", {"terms": np.concatenate(terms)})


def _along_each_axis(values: Array, matrices: list[Array]) -> Array:
    # einsum sums in one order on any machine, which a threaded matrix product need not.
    values = np.einsum("ai,rijk->rajk", matrices[0], values)
    values = np.einsum("bj,rajk->rabk", matrices[1], values)
    result: Array = np.einsum("ck,rabk->rabc", matrices[2], values)
    return result


@cache
def _to_series(count: int) -> Array:
    """The matrix from values at so many NODES to the coefficients of their Chebyshev series."""
    orders = np.arange(count)
    quarter_turns = np.outer(orders, 2 * orders + 1) % (4 * count) / count
    matrix: Array = np.cos(np.pi / 2 * quarter_turns) * 2 / count
    matrix[0] /= 2
    return matrix


@cache
def _to_powers(count: int) -> Array:
    """The matrix from those coefficients to the ones of the powers."""
    matrix = np.eye(count)
    for order in range(2, count):
        matrix[:, order] = 2 * np.roll(matrix[:, order - 1], 1) - matrix[:, order - 2]
    return matrix
