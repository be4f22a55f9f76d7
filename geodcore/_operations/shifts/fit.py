"""Estimates a Helmert transformation from points known in two systems."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..._core import checks
from ..._core.arrays import real_array
from ..._core.frozen import Frozen
from ..._core.quantities import plain_value
from ..._core.steps import Port
from ..._core.types import Array, Values
from ..._core.units import UNITS
from ..._core.warning import AccuracyWarning, warn
from .helmert import CONVENTIONS, MILLION, Helmert

_ARCSEC = UNITS["arcsec"].constants["from_radians"]
# The linear model stretches by half the square of its angle: 0.04 ppm at 1′, and 1 ppm at 5′.
_ALWAYS_LINEAR, _NEVER_LINEAR = 60 / _ARCSEC, 300 / _ARCSEC
_CLEARLY_WORSE, _FAR_WORSE = 2, 5  # ratios of residuals
_ROUNDING = 1e-6  # residuals below this share of the network's size tell nothing
_MOST_STEPS = 200
_SETTLED = 1e-11  # the size of the last step: radians, or a share of the scale
# Points on a line, rounded to millimetres, stray about that far from it. So a narrower network
# counts as a line, unless its breadth over its length is enough to settle the matter.
_MILLIMETRE = 1e-3
_TOO_NARROW, _BROAD_ENOUGH = 1e-7, 1e-3  # of the breadth over the length
_MIRRORED = (
    "the target is a mirror image of the source, which no rotation gives: are two axes swapped, "
    "or is one reversed?"
)


class HelmertFit(Frozen):
    """What `fit_helmert` found.

    Args:
        helmert, residuals, standard_errors: The attributes of the same names.

    Attributes:
        helmert: The transformation. Its model is "epsg", or "exact" for a large rotation.
        residuals: The target minus the transformed source, as an (n, 3) array in metres.
        rms: The root mean square of all 3n residuals, unweighted, in metres.
        standard_errors: An array of seven. They are those of the three translations in metres, the
            three rotations in arcseconds, and the scale in parts per million.

    Examples:
        >>> import geodcore as gc
        >>> old = [(4.3e6, 0.5e6, 4.6e6), (4.2e6, 0.7e6, 4.7e6), (4.4e6, 0.6e6, 4.5e6)]
        >>> new = [(x + 674, y + 15, z + 405) for x, y, z in old]
        >>> fit = gc.fit_helmert(old, new, convention="position_vector")
        >>> fit.helmert.model, fit.residuals.shape, round(fit.rms, 3)
        ('epsg', (3, 3), 0.0)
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
    """Find the seven parameters that best take `source` to `target`, by least squares.

    A rotation of up to 1′, as between datums, is fitted in the linear model "epsg". One of over 5′,
    as of a site grid, is fitted in the model "exact". In between, the model is "exact" if that
    halves the residuals.

    Args:
        source, target: The same points in two systems, row for row. Both are (n, 3) arrays of ECEF
            coordinates in metres.
        convention: "position_vector" or "coordinate_frame", as in `Helmert`.
        weights: Relative inverse variances, one for each point or one for each coordinate.

    Returns:
        A HelmertFit, with the transformation, its residuals and its standard errors.

    Raises:
        ValueError: There are fewer than three points, they lie on one line, a value is not finite,
            or the two sets do not match.

    Warns:
        AccuracyWarning: The target is a mirror image of the source, as when two axes are swapped.

    Examples:
        >>> import geodcore as gc
        >>> old = [(4.3e6, 0.5e6, 4.6e6), (4.2e6, 0.7e6, 4.7e6), (4.4e6, 0.6e6, 4.5e6)]
        >>> new = [(x + 674, y + 15, z + 405) for x, y, z in old]
        >>> fit = gc.fit_helmert(old, new, convention="position_vector")
        >>> [round(t, 3) for t in fit.helmert.translation]
        [674.0, 15.0, 405.0]
    """
    convention = checks.choice("convention", convention, CONVENTIONS)
    _check_indexes(source=source, target=target, weights=weights)
    source, target = _points("source", source), _points("target", target)
    if len(source) != len(target):
        raise ValueError(f"source has {len(source)} points and target has {len(target)}")
    weights = _weights(weights, source.shape)
    whole = weights.all(axis=1)
    network = _Network(source, target, weights, *_spread(source[whole]))

    start = _closest_similarity(source[whole], target[whole], weights[whole].mean(axis=1))
    if start.angle <= _ALWAYS_LINEAR:
        return _fit_linear(network, convention)
    exact = _fit_exact(network, start, convention)
    if start.angle <= _NEVER_LINEAR:
        linear = _fit_linear(network, convention)
        is_worse = network.misfit(linear) > _CLEARLY_WORSE * network.misfit(exact)
        return exact if is_worse else linear
    if start.is_mirrored:
        warn(AccuracyWarning(_MIRRORED))
    return exact


class _Network(NamedTuple):
    """The common points. Centred and scaled, even a small network is well conditioned."""

    source: Array
    target: Array
    weights: Array
    centre: Array
    extent: float

    def adjust(self, arms: Array, misses: Array) -> tuple[Array, Array]:
        """The small shift, turn and stretch that best move the ends of `arms` by `misses`.

        Also their scatter: a matrix whose product with its transpose is their covariance.
        """
        root = np.sqrt(self.weights).reshape(-1, 1)
        design = _design(arms / self.extent) * root
        observed = misses.reshape(-1, 1) * root
        solver = np.linalg.pinv(design)
        solution = solver @ observed
        redundancy = np.count_nonzero(self.weights) - 7
        variance = np.sum((observed - design @ solution) ** 2) / redundancy
        unscale = np.diag([1, 1, 1, *[1 / self.extent] * 4])  # the turn's three, and the stretch
        return (unscale @ solution).ravel(), math.sqrt(variance) * unscale @ solver

    def result(self, helmert: Helmert, scatter: Array) -> HelmertFit:
        residuals = self.target - np.column_stack(helmert.forward(*self.source.T))
        return HelmertFit(helmert, residuals, np.linalg.norm(scatter, axis=1))

    def misfit(self, fit: HelmertFit) -> float:
        return math.sqrt(np.sum(self.weights * fit.residuals**2))


class _Similarity(NamedTuple):
    rotation: Array  # a matrix
    factor: float
    is_mirrored: bool  # a mirror image would fit far better

    @property
    def angle(self) -> float:
        return math.acos(np.clip((np.trace(self.rotation) - 1) / 2, -1, 1))


def _fit_linear(network: _Network, convention: str) -> HelmertFit:
    # V - U = T + D U + (1 + D) R×U is linear in T, D and (1 + D) R.
    source, target, centre = network.source, network.target, network.centre
    solution, scatter = network.adjust(source - centre, target - source)
    uncentre = _uncentring(centre)
    parameters = uncentre @ solution
    sign = 1 if convention == "position_vector" else -1
    arcsec = sign * _ARCSEC / (1 + parameters[6])
    units = np.array([1, 1, 1, arcsec, arcsec, arcsec, MILLION])
    parameters *= units
    helmert = Helmert(parameters[:3], parameters[3:6], parameters[6], convention=convention)
    return network.result(helmert, np.diag(units) @ uncentre @ scatter)


def _fit_exact(network: _Network, start: _Similarity, convention: str) -> HelmertFit:
    """By Gauss-Newton steps, which `start` needs only if a point's coordinates differ in weight."""
    rotation, factor = start.rotation, start.factor
    image = network.target[network.weights.all(axis=1)].mean(axis=0)  # of the centre
    for _ in range(_MOST_STEPS):
        arms = factor * (network.source - network.centre) @ rotation.T
        step, scatter = network.adjust(arms, network.target - image - arms)
        image = image + step[:3]
        rotation = _turn(step[3:6]) @ rotation
        factor *= math.exp(step[6])
        if np.abs(step[3:]).max() < _SETTLED:
            break
    else:
        raise ValueError("no similarity fits the points: check that they are paired row for row")

    # Position vector: M = Rx Ry Rz. In the other convention, that product is M's transpose.
    if convention == "position_vector":
        angles, rates = _euler_angles(rotation)
    else:
        angles, rates = _euler_angles(rotation.T)
        rates = -rates @ rotation.T
    arm = factor * rotation @ network.centre
    derivatives = _uncentring(arm)
    derivatives[3:6, 3:6] = _ARCSEC * rates
    derivatives[6, 6] = factor * MILLION
    helmert = Helmert(
        image - arm, angles * _ARCSEC, (factor - 1) * MILLION, convention=convention, model="exact"
    )
    return network.result(helmert, derivatives @ scatter)


def _closest_similarity(source: Array, target: Array, weights: Array) -> _Similarity:
    """In closed form, with one weight for each point (Umeyama, IEEE PAMI 13, 1991)."""
    root = np.sqrt(weights)[:, None]
    old, new = (root * (p - np.average(p, axis=0, weights=weights)) for p in (source, target))
    left, _, right = np.linalg.svd(new.T @ old)
    handedness = np.sign(np.linalg.det(left @ right))
    rotation = left @ np.diag([1, 1, handedness]) @ right
    mirror = left @ np.diag([1, 1, -handedness]) @ right
    factor = float(np.sum(new * (old @ rotation.T)) / np.sum(old**2))
    if not factor > 0:
        raise ValueError("the target points all coincide, or have nothing of the source's shape")
    turned, mirrored = (np.linalg.norm(new - factor * old @ m.T) for m in (rotation, mirror))
    is_exact = turned < _ROUNDING * np.linalg.norm(new)
    return _Similarity(rotation, factor, bool(turned > _FAR_WORSE * mirrored and not is_exact))


def _turn(vector: Array) -> Array:
    """The matrix that turns points about a vector, by its length in radians (Rodrigues)."""
    cross, half_turns = np.cross(np.eye(3), vector), np.linalg.norm(vector) / math.pi
    matrix: Array = (
        np.eye(3) + np.sinc(half_turns) * cross + np.sinc(half_turns / 2) ** 2 / 2 * cross @ cross
    )
    return matrix


def _euler_angles(matrix: Array) -> tuple[Array, Array]:
    """The angles of `matrix` = Rx Ry Rz, and their derivatives by a further small turn.

    At y = ±90° only the sum or the difference of x and z is fixed. Taking x out of the matrix
    first lets z make up for whatever x is.
    """
    x = math.atan2(-matrix[1, 2], matrix[2, 2])
    undo_x = _turn(np.array([-x, 0, 0]))
    rest = undo_x @ matrix
    y, z = math.atan2(rest[0, 2], rest[2, 2]), math.atan2(rest[1, 0], rest[1, 1])
    rates = np.array([[1, 0, -math.tan(y)], [0, 1, 0], [0, 0, 1 / math.cos(y)]]) @ undo_x
    return np.array([x, y, z]), rates


def _uncentring(centre: Array) -> Array:
    """Takes a small shift, turn and stretch about `centre` to those about the origin."""
    matrix = np.eye(7)
    matrix[:3] = _design(-centre[None])
    return matrix


def _design(points: Array) -> Array:
    """The derivatives of each coordinate by the translations, the rotations and the scale."""
    rows = np.empty((len(points), 3, 7))
    rows[:, :, :3] = np.eye(3)
    for i, axis in enumerate(np.eye(3)):
        rows[:, :, 3 + i] = np.cross(axis, points)
    rows[:, :, 6] = points
    return rows.reshape(-1, 7)


def _check_indexes(**arguments: Values) -> None:
    """Rows are paired by position, so those of pandas objects must have the same labels."""
    indexes = {
        name: value.index
        for name, value in arguments.items()
        if hasattr(getattr(value, "index", None), "equals")
    }
    for one, other in pairwise(indexes):
        if not indexes[one].equals(indexes[other]):
            raise ValueError(f"{one} and {other} differ in their index: align them first")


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
    rounding = min(_MILLIMETRE, _BROAD_ENOUGH * length)
    if breadth <= max(_TOO_NARROW * length, rounding):
        raise ValueError("the points are collinear, so a rotation about their line is undetermined")
    return centre, float(length)
