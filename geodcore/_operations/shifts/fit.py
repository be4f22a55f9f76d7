"""Estimates a Helmert transformation from points known in two systems."""

import math
from typing import Any

import numpy as np

from ..._core import checks
from ..._core.arrays import real_array
from ..._core.frozen import Frozen
from ..._core.quantities import plain_value
from ..._core.steps import Port
from ..._core.types import Array, Values
from ..._core.units import UNITS
from .helmert import CONVENTIONS, Helmert


class HelmertFit(Frozen):
    """What `fit_helmert` found.

    - `helmert`: the transformation, in the "epsg" model.
    - `residuals`: target minus transformed source, an (n, 3) array in metres.
    - `rms`: the root mean square of all 3n residuals, unweighted, in metres.
    - `standard_errors`: of the translations (m), rotations (″) and scale (ppm), seven in all.
    """

    helmert: Helmert
    residuals: Array
    rms: float
    standard_errors: Array

    def __init__(self, helmert: Helmert, residuals: Values, standard_errors: Values) -> None:
        residuals, errors = np.array(residuals, float), np.array(standard_errors, float)
        residuals.flags.writeable = errors.flags.writeable = False
        arguments = {"helmert": helmert, "residuals": residuals, "standard_errors": errors}
        self._freeze(arguments, rms=math.sqrt(np.mean(residuals**2)))

    def _identity(self) -> tuple[Any, ...]:
        return self.helmert, self.residuals.tobytes(), self.standard_errors.tobytes()


def fit_helmert(
    source: Values, target: Values, *, convention: str, weights: Values = None
) -> HelmertFit:
    """The seven parameters that best take `source` to `target`, by least squares.

    Both are (n, 3) arrays of ECEF coordinates, row for row, of at least three points that are
    not on one line. `weights` are relative inverse variances, one for each point or for each
    coordinate. The model is that of a datum shift, with small rotations.

    >>> old = [(4.3e6, 0.5e6, 4.6e6), (4.2e6, 0.7e6, 4.7e6), (4.4e6, 0.6e6, 4.5e6)]
    >>> new = [(x + 674, y + 15, z + 405) for x, y, z in old]
    >>> fit = fit_helmert(old, new, convention="position_vector")
    >>> [round(t, 6) for t in fit.helmert.translation]
    [674.0, 15.0, 405.0]
    """
    sign = 1 if checks.choice("convention", convention, CONVENTIONS) == "position_vector" else -1
    if hasattr(getattr(source, "index", None), "equals") and not source.index.equals(
        getattr(target, "index", None) if hasattr(target, "columns") else source.index
    ):
        raise ValueError("source and target differ in their index: align them first")
    source, target = _points("source", source), _points("target", target)
    if len(source) != len(target):
        raise ValueError(f"source has {len(source)} points and target has {len(target)}")
    weights = _weights(weights, source.shape)
    centre, extent = _spread(source[weights.all(axis=1)])

    # V - U = T + D U + (1 + D) R×U is linear in T, D and (1 + D) R. Centring and scaling U
    # keeps the problem well conditioned, however small the network.
    root = np.sqrt(weights).reshape(-1, 1)
    design = _design((source - centre) / extent) * root
    observed = (target - source).reshape(-1, 1) * root
    solver = np.linalg.pinv(design)
    solution = solver @ observed
    variance = np.sum((observed - design @ solution) ** 2) / (np.count_nonzero(weights) - 7)

    uncentre = np.diag([1, 1, 1, *[1 / extent] * 4])
    uncentre[:3] = _design(-centre[None] / extent)
    parameters = (uncentre @ solution).ravel()
    errors = np.sqrt(variance * np.sum((uncentre @ solver) ** 2, axis=1))
    arcsec = sign * UNITS["arcsec"].constants["from_radians"] / (1 + parameters[6])
    units = np.array([1, 1, 1, arcsec, arcsec, arcsec, 1e6])
    parameters *= units
    helmert = Helmert(parameters[:3], parameters[3:6], parameters[6], convention=convention)
    residuals = target - np.column_stack(helmert.forward(*source.T))
    return HelmertFit(helmert, residuals, errors * np.abs(units))


def _design(points: Array) -> Array:
    """The derivatives of each coordinate by the translations, the rotations and the scale."""
    rows = np.empty((len(points), 3, 7))
    rows[:, :, :3] = np.eye(3)
    for i, axis in enumerate(np.eye(3)):
        rows[:, :, 3 + i] = np.cross(axis, points)
    rows[:, :, 6] = points
    return rows.reshape(-1, 7)


def _finite(port: Port, values: Values) -> Array:
    values = plain_value(port, values)
    array = real_array(port.name, values).astype(np.float64)
    bad = np.argwhere(~np.isfinite(array) | np.ma.getmask(values))
    if len(bad):
        raise ValueError(f"{port.name} is missing or not finite at index {bad[0].tolist()}")
    return array


def _points(name: str, values: Values) -> Array:
    points = _finite(Port(name, 0), values)
    if points.ndim != 2 or points.shape[1] != 3:
        raise ValueError(f"{name} must have shape (n, 3), not {points.shape}")
    return points


def _weights(values: Values, shape: tuple[int, ...]) -> Array:
    weights = np.ones(shape) if values is None else _finite(Port("weights", 0, ""), values)
    if weights.shape not in (shape, shape[:1]):
        raise ValueError(f"weights must have shape {shape[:1]} or {shape}, not {weights.shape}")
    if (weights < 0).any():
        raise ValueError(f"weights must not be negative, but one is {weights.min()}")
    return np.broadcast_to(weights[:, None] if weights.ndim == 1 else weights, shape)


def _spread(points: Array) -> tuple[Array, float]:
    """The centre and the size of a set of points, if it can fix seven parameters."""
    if len(points) < 3:
        raise ValueError(f"a fit needs at least 3 points with weight, not {len(points)}")
    centre = points.mean(axis=0)
    length, breadth, _ = np.linalg.svd(points - centre, compute_uv=False) / math.sqrt(len(points))
    # Points on a line, rounded to millimetres, stray about this far from it.
    if breadth <= max(1e-7 * length, min(1e-3, 1e-3 * length)):
        raise ValueError("the points are collinear, so a rotation about their line is undetermined")
    return centre, float(length)
