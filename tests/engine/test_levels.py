"""The instruction sets agree. This needs no oracle, so it is quick enough for a slow emulator."""

import pickle

import numpy as np
import pytest

import geodcore as gc
from geodcore._core import conversion, express, steps
from geodcore._core.units import UNITS
from geodcore._native import baseline

pytestmark = pytest.mark.skipif(gc.simd_level() == "baseline", reason="there is none to compare")
EQUATOR = 4e7


def bound_of(port):
    """Twice the error that the manual allows: 20 nm for a place, and 1e-9 for a scale or a turn."""
    if port.name.startswith(("lat", "lon")):
        return 40e-9 * UNITS[port.unit].turn / EQUATOR
    return 2e-9 if port.unit in UNITS or not port.unit else 40e-9


@pytest.fixture
def at_baseline(monkeypatch):
    def rebuild(original):
        for module in conversion, express, steps:
            monkeypatch.setattr(module, "kernels", baseline)
        return pickle.loads(pickle.dumps(original))

    return rebuild


def test_every_conversion_agrees_with_the_baseline(case, at_baseline):
    ours, values = case.function(*case.sample(150), out=conversion.DRY_RUN)
    results = np.atleast_2d(ours.run(values, None, 1))
    expected = np.atleast_2d(at_baseline(ours).run(values, None, 1))
    for port, result, wanted in zip(ours.outputs, results, expected, strict=True):
        np.testing.assert_allclose(result, wanted, rtol=1e-15, atol=bound_of(port), equal_nan=False)


def test_ecef_to_geodetic_agrees_at_any_distance(at_baseline, rng):
    points = rng.normal(size=(3, 2000)) * 10 ** rng.uniform(5.5, 12, 2000)
    ours, values = gc.ecef_to_geodetic(*points, out=conversion.DRY_RUN)
    lat, lon, h = ours.run(values, None, 1)
    expected = at_baseline(ours).run(values, None, 1)
    np.testing.assert_allclose((lat, lon), expected[:2], rtol=0, atol=1e-13)
    np.testing.assert_allclose(h, expected[2], rtol=2e-15, atol=1e-8)
