"""The kernels' own elementary functions, in units in the last place."""

import math

import numpy as np
import pytest
from oracle import TURNS, mp, radians, real

import geodcore as gc
from geodcore._core.conversion import Conversion
from geodcore._core.steps import XYZ, Step


def worst_ulps(results, exact):
    return max(
        float(abs(real(result) - value)) / math.ulp(float(value))
        for result, value in zip(results, exact, strict=True)
    )


def probe(kernel, x, y=0.0):
    return Conversion([Step(f"probes.{kernel}", {})], XYZ, XYZ).run((x, y, 0.0), None, 1)


@pytest.mark.parametrize("unit", TURNS)
def test_sine_and_cosine(rng, unit):
    turns = np.concatenate([rng.uniform(-1, 1, 1500), rng.uniform(-9e4, 9e4, 200), [1e-200, 1e-9]])
    angles = turns * float(TURNS[unit])
    cosine, sine, _ = gc.spherical_to_cartesian(0, angles, unit=unit)
    # The factor to radians and the product with it are each rounded: up to 0.9 ulp apiece.
    assert worst_ulps(sine, [mp.sin(radians(angle, unit)) for angle in angles]) < 2.5
    assert worst_ulps(cosine, [mp.cos(radians(angle, unit)) for angle in angles]) < 2.5


@pytest.mark.parametrize("unit", ["deg", "gon", "hour", "arcsec"])
def test_right_angles_are_exact(unit):
    cosine, sine, _ = gc.spherical_to_cartesian(0, np.arange(-4, 5) * TURNS[unit] / 4, unit=unit)
    assert cosine.tolist() == [1, 0, -1, 0] * 2 + [1]
    assert sine.tolist() == [0, 1, 0, -1] * 2 + [0]


@pytest.mark.parametrize("unit", ["deg", "rad"])
@pytest.mark.parametrize("angle", [1e8, -3e15, 1e22, 1e300])
def test_huge_angles_are_reduced(unit, angle):
    with mp.workdps(400):
        exact = radians(angle % 360) if unit == "deg" else angle
        expected = float(mp.cos(exact)), float(mp.sin(exact)), 0
    assert gc.spherical_to_cartesian(0, angle, unit=unit) == pytest.approx(expected, abs=4e-16)


@pytest.mark.parametrize("unit", TURNS)
def test_arctangent(rng, unit):
    x, y = rng.normal(size=(2, 2000))
    y[:200] *= 10 ** rng.uniform(-20, 20, 200)
    exact = [mp.atan2(b, a) * TURNS[unit] / (2 * mp.pi) for a, b in zip(x, y, strict=True)]
    assert worst_ulps(gc.cartesian_to_spherical(x, y, 0, unit=unit)[1], exact) < 3


def test_logarithm(rng):
    above = np.concatenate([10 ** rng.uniform(-100, 100, 1000), rng.uniform(0.3, 3, 1000)])
    below = rng.uniform(0.5, 2, 2000)
    exact = [mp.log(real(a) / real(b)) for a, b in zip(above, below, strict=True)]
    assert worst_ulps(probe("logarithm", above, below)[0], exact) < 3


def test_exponentials(rng):
    x = np.concatenate([rng.uniform(-700, 700, 500), rng.uniform(-3, 3, 1500), [1e-200, 1e-9]])
    for results, function in zip(probe("exponentials", x), (mp.sinh, mp.cosh, mp.exp), strict=True):
        assert worst_ulps(results, [function(value) for value in x]) < 2


def test_square_root_and_its_inverse(rng):
    x = np.concatenate([10 ** rng.uniform(-200, 200, 500), rng.uniform(1, 4, 2500)])
    root, inverse, _ = probe("roots", x)
    assert worst_ulps(root, [mp.sqrt(value) for value in x]) < 0.501
    assert worst_ulps(inverse, [1 / mp.sqrt(value) for value in x]) < 2.5
