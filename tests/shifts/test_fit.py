import numpy as np
import oracle
import pytest

import geodcore as gc

TRUE = (674.4, 15.1, 405.3, 12, -25, 38, 5.6)


def network(rng, n, degrees=2.0):
    lat, lon = rng.uniform(-degrees, degrees, (2, n))
    return np.column_stack(gc.geodetic_to_ecef(46 + lat, 8 + lon, rng.uniform(0, 300, n)))


def moved(points, convention="position_vector"):
    helmert = gc.Helmert(TRUE[:3], TRUE[3:6], TRUE[6], convention=convention)
    return np.array([oracle.helmert(point, helmert) for point in points], float)


def parameters(fit):
    return (*fit.helmert.translation, *fit.helmert.rotation, fit.helmert.scale)


@pytest.mark.parametrize("convention", ["position_vector", "coordinate_frame"])
@pytest.mark.parametrize(
    ("n", "degrees", "tolerance"), [(3, 2, 1e-6), (30, 2, 1e-7), (8, 0.002, 1e-4)]
)
def test_recovers_the_parameters(rng, convention, n, degrees, tolerance):
    source = network(rng, n, degrees)
    fit = gc.fit_helmert(source, moved(source, convention), convention=convention)
    assert parameters(fit) == pytest.approx(TRUE, abs=tolerance)
    assert fit.rms < 2e-9
    assert fit.helmert.model == "epsg"


def turned(points, degrees, convention="position_vector"):
    rotation = np.multiply(degrees, 3600)
    helmert = gc.Helmert(TRUE[:3], rotation, 40, convention=convention, model="exact")
    return np.array([oracle.helmert(point, helmert) for point in points], float)


@pytest.mark.parametrize("convention", ["position_vector", "coordinate_frame"])
@pytest.mark.parametrize(
    "degrees", [(0, 0, 0.1), (0, 0, 23), (0, 0, 100), (0, 0, 180), (-140, 35, 70), (20, 90, 50)]
)
@pytest.mark.parametrize("relief", [0, 30])
def test_a_large_rotation_is_fitted_exactly(rng, convention, degrees, relief):
    site = rng.uniform(0, 1, (5, 3)) * (500, 500, relief)
    weights = rng.uniform(1, 9, site.shape)
    target = turned(site, degrees, convention)
    fit = gc.fit_helmert(site, target, convention=convention, weights=weights)
    assert (fit.helmert.model, fit.helmert.scale) == ("exact", pytest.approx(40, abs=1e-6))
    (mast,) = turned([(0, 0, 100)], degrees, convention)
    assert fit.helmert.forward(0, 0, 100) == pytest.approx(mast, abs=1e-9, rel=0)


def test_a_middling_rotation_takes_the_model_that_fits(rng):
    source = network(rng, 6)
    for model in ("epsg", "exact"):
        helmert = gc.Helmert(rotation=(0, 90, 150), convention="position_vector", model=model)
        target = np.array([oracle.helmert(point, helmert) for point in source], float)
        fit = gc.fit_helmert(source, target, convention="position_vector")
        assert (fit.helmert.model, fit.rms) == (model, pytest.approx(0, abs=1e-8))


def test_swapped_axes_are_noticed(rng):
    site = rng.uniform(0, 1, (6, 3)) * (500, 500, 30)
    with pytest.warns(gc.AccuracyWarning, match="mirror image"):
        gc.fit_helmert(site, site[:, [1, 0, 2]], convention="position_vector")


@pytest.mark.parametrize(
    ("convention", "degrees"),
    [
        ("position_vector", None),
        ("position_vector", (70, 50, 9)),
        ("coordinate_frame", (70, 50, 9)),
    ],
)
def test_standard_errors_match_the_scatter_of_many_fits(rng, convention, degrees):
    source = network(rng, 12)
    target = turned(source, degrees, convention) if degrees else moved(source)
    sigma = rng.uniform(0.005, 0.05, (12, 3))
    fits = [
        gc.fit_helmert(source, rng.normal(target, sigma), convention=convention, weights=sigma**-2)
        for _ in range(500)
    ]
    reported = np.sqrt(np.mean([fit.standard_errors**2 for fit in fits], axis=0))
    assert np.std([parameters(fit) for fit in fits], axis=0) == pytest.approx(reported, rel=0.1)


def test_a_point_without_weight_shows_its_blunder(rng):
    source = network(rng, 6)
    target = moved(source)
    target[2, 1] += 3
    fit = gc.fit_helmert(source, target, convention="position_vector", weights=[1, 1, 0, 1, 1, 1])
    assert fit.residuals[2] == pytest.approx([0, 3, 0], abs=1e-8)
    assert fit.rms == pytest.approx(np.sqrt(9 / 18))


LINE = np.round((4e6, 1e6, 4e6) + np.arange(5)[:, None] * (np.pi, np.e, 1 / 3) * 100, 3)
GOOD = np.eye(3) * 6e6


@pytest.mark.parametrize(
    ("source", "target", "weights", "message"),
    [
        (LINE, LINE + 1, None, "collinear"),
        (np.ones((4, 3)), np.ones((4, 3)), None, "collinear"),
        (GOOD, np.ones((3, 3)), None, "coincide"),
        (GOOD[:2], GOOD[:2], None, "at least 3 points"),
        (GOOD, GOOD, [1, 1, 0], "at least 3 points"),
        (GOOD, GOOD[:2], None, "3 points and target has 2"),
        (GOOD[:, :2], GOOD, None, r"source must have shape \(n, 3\)"),
        (GOOD, GOOD * [1, np.nan, 1], None, r"target .* not finite at index \[0, 1\]"),
        (np.ma.masked_equal(GOOD, 0), GOOD, None, "source is missing"),
        (GOOD, GOOD, [1, 1], "weights must have shape"),
        (GOOD, GOOD, [1, 1, -1], "weights must not be negative"),
    ],
)
def test_refusals(source, target, weights, message):
    with pytest.raises(ValueError, match=message):
        gc.fit_helmert(source, target, convention="position_vector", weights=weights)


def test_tables_are_never_paired_against_their_index():
    pd = pytest.importorskip("pandas")
    with pytest.raises(ValueError, match="index"):
        gc.fit_helmert(pd.DataFrame(GOOD), pd.DataFrame(GOOD)[::-1], convention="position_vector")


def test_weights_are_never_paired_against_their_index():
    pd = pytest.importorskip("pandas")
    points, weights = pd.DataFrame(GOOD), pd.Series([1.0, 2.0, 3.0])
    fit = gc.fit_helmert(points, points + 5, convention="position_vector", weights=weights)
    assert fit.helmert.translation == pytest.approx((5, 5, 5), abs=1e-3)
    with pytest.raises(ValueError, match="target and weights differ in their index"):
        gc.fit_helmert(points, points + 5, convention="position_vector", weights=weights[::-1])
