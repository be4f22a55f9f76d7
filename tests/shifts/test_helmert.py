import numpy as np
import oracle
import pytest

import geodcore as gc

RATES = {
    "translation_rate": (0.01, -0.02, 0.03),
    "rotation_rate": (0.1, 0.2, -0.3),
    "scale_rate": 0.05,
    "reference_epoch": 2000,
}


def surface(rng, n):
    return np.array(gc.geodetic_to_ecef(rng.uniform(-90, 90, n), rng.uniform(-180, 180, n)))


@pytest.mark.parametrize("rates", [{}, RATES], ids=["static", "rates"])
@pytest.mark.parametrize("pivot", [None, (2464351.59, -5783466.61, 974809.81)])
@pytest.mark.parametrize("convention", ["position_vector", "coordinate_frame"])
@pytest.mark.parametrize("model", ["iers", "epsg", "exact"])
def test_forward_and_round_trip_within_5_nm(rng, model, convention, pivot, rates):
    options = {"model": model, "convention": convention, "pivot": pivot, **rates}
    helmert = gc.Helmert((600, -300, 400), (100, -100, 100), 40, **options)
    points = surface(rng, 2000)
    epochs = rng.uniform(1980, 2040, 2000) if rates else None
    moved = np.array(helmert.forward(*points, epochs))
    for i in range(20):
        expected = oracle.helmert(points[:, i], helmert, epochs[i] if rates else None)
        assert oracle.distance(moved[:, i], expected) <= 5e-9
    assert np.linalg.norm(helmert.inverse(*moved, epochs) - points, axis=0).max() <= 5e-9


def test_exact_model_takes_any_rotation():
    helmert = gc.Helmert(
        rotation=(0, 0, 90), rotation_unit="deg", convention="position_vector", model="exact"
    )
    assert helmert.forward(1, 0, 0) == pytest.approx((0, 1, 0), abs=1e-15)
    assert helmert.inverse(0, 1, 0) == pytest.approx((1, 0, 0), abs=1e-15)


@pytest.mark.parametrize("rates", [{}, RATES], ids=["static", "rates"])
def test_first_order_inverse_is_alg0013_bis(rates):
    helmert = gc.Helmert((60, 70, 80), (5, 6, 7), 8, convention="position_vector", **rates)
    back = np.subtract((60, 70, 80), (4e6, 1e6, 5e6))
    expected = back * (8e-6 - 1) + np.cross(np.radians([5, 6, 7]) / 3600, back)
    result = helmert.inverse(4e6, 1e6, 5e6, 2000, method="first_order")
    assert result == pytest.approx(expected, abs=5e-9)


def test_plate_rotation():
    helmert = gc.Helmert(
        rotation_rate=(0.085, 0.531, -0.770),
        rotation_unit="mas",
        reference_epoch=1989.0,
        convention="position_vector",
    )
    point = (3496737.2679, 743254.4507, 5264462.9620)
    moved = np.array(helmert.forward(*point, [2019.0, 1989.0]))
    assert moved[:, 0] == pytest.approx((3496737.7577, 743253.9940, 5264462.7011), abs=1e-4)
    assert tuple(moved[:, 1]) == point
    for method in (helmert.forward, helmert.inverse):
        with pytest.raises(ValueError, match="needs an epoch"):
            method(*point)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"rotation": (0, 0, 1)}, ValueError, "needs a convention"),
        ({"rotation_rate": (0, 0, 1), "reference_epoch": 2000}, ValueError, "needs a convention"),
        ({"scale_rate": 1}, ValueError, "need a reference_epoch"),
        ({"convention": "pv"}, ValueError, "'position_vector', 'coordinate_frame', not 'pv'"),
        ({"model": "bursa"}, ValueError, "model must be"),
        ({"rotation_unit": "m"}, ValueError, "rotation_unit must be"),
        ({"translation": (1, 2)}, ValueError, "translation must be 3 numbers"),
        ({"translation": 1}, TypeError, "translation must be 3 numbers"),
        ({"translation": {3, 1, 2}}, TypeError, "translation must be 3 numbers in order"),
        ({"translation": {0: 5, 1: 6, 2: 7}}, TypeError, "translation must be 3 numbers in order"),
        ({"translation": b"123"}, TypeError, "translation must be 3 numbers in order"),
        ({"pivot": (1, 2, np.nan)}, ValueError, r"pivot\[2\] must be finite"),
        ({"scale": -1e6}, ValueError, "scale must be more"),
    ],
)
def test_bad_parameters(options, error, message):
    with pytest.raises(error, match=message):
        gc.Helmert(**options)


def test_bad_inverse_method():
    with pytest.raises(ValueError, match="'exact', 'first_order', not 'forward'"):
        gc.Helmert().inverse(1, 2, 3, method="forward")
