"""Whole blocks of contiguous points go to ECEF and back without the runner's load and store."""

import math
import warnings

import numpy as np
import pytest

import geodcore as gc
from geodcore._core.conversion import DRY_RUN
from geodcore._core.express import express_for
from geodcore._core.guards import guards_of
from geodcore._core.steps import Step
from geodcore._native import Program, kernels

WAYS = [gc.geodetic_to_ecef, gc.ecef_to_geodetic]
ODD = [math.nan, -math.nan, math.inf, -math.inf, 0.0, -0.0, 90.0, 91.0, 4e7, 1e-300, 1.7e308]


def sample(convert, rng, unit="deg", count=640):
    lat, lon = gc.angles.convert(rng.uniform((-90, -180), (90, 180), (count, 2)).T, "deg", unit)
    geodetic = lat, lon, rng.uniform(-1e6, 4e7, count)
    points = geodetic if convert is WAYS[0] else gc.geodetic_to_ecef(*geodetic, unit=unit)
    return np.array(points)


@pytest.mark.parametrize("convert", WAYS)
def test_it_does_the_work_alone_even_with_gaps(convert, rng):
    """With each kernel replaced by one that fails, only the last, short block is lost."""
    points = sample(convert, rng, count=650)
    points[rng.random(points.shape) < 0.1] = math.nan
    points[0, ::7] = -math.nan
    conversion, _ = convert(*points, out=DRY_RUN)
    steps, inputs, outputs = conversion.steps, conversion.inputs, conversion.outputs
    failing, _ = Step("nesting.fail_all", {}).pack()
    packed = [(failing, step.pack()[1]) for step in steps]
    express = express_for(steps, inputs, outputs)
    crippled = Program(kernels, packed, [0, 1, 2], [0, 1, 2], guards_of(steps, inputs), express)
    results = np.empty_like(points)
    crippled.run_each([(*points, *results)], 0, ())
    np.testing.assert_array_equal(results[:, :640], np.array(convert(*points))[:, :640])
    assert np.isnan(results[:, 640:]).all()


@pytest.mark.parametrize("unit", ["deg", "rad", "gon"])
@pytest.mark.parametrize("convert", WAYS)
def test_it_gives_the_bits_and_the_warnings_of_the_steps(convert, unit, rng):
    """Columns of one array are strided, and so take the steps. Each block has one odd value."""
    points = sample(convert, rng, unit, count=64 * 3 * len(ODD))
    for block, value in enumerate(np.repeat(ODD, 3)):
        points[block % 3, 64 * block + rng.integers(64)] = value
    outcomes = []
    for given in points, np.ascontiguousarray(points.T).T:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            results = np.array(convert(*given, unit=unit))
        outcomes.append((results.tobytes(), [str(warning.message) for warning in caught]))
    assert outcomes[0] == outcomes[1]
    assert len(outcomes[0][1]) == 1


@pytest.mark.parametrize("convert", WAYS)
def test_a_very_flat_ellipsoid_keeps_the_steps(convert):
    conversion, _ = convert([1], [2], [3], gc.Ellipsoid(6e6, f=0.1), out=DRY_RUN)
    assert not express_for(conversion.steps, conversion.inputs, conversion.outputs)
