import dataclasses
import inspect

import numpy as np
import pytest

from geodcore.compat import pymap3d as ours

theirs = pytest.importorskip("pymap3d")
FUNCTIONS = [name for name in ours.__all__ if name != "Ellipsoid"]


def parameters(function):
    return [(p.name, p.default, p.kind) for p in inspect.signature(function).parameters.values()]


@pytest.mark.parametrize("name", ours.__all__)
def test_same_signature(name):
    assert parameters(getattr(ours, name)) == parameters(getattr(theirs, name))


@pytest.mark.parametrize("model", [None, "bessel"])
@pytest.mark.parametrize("deg", [True, False])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_same_results(rng, name, deg, model):
    angle = 1 if deg else np.pi / 180

    def position():
        lat, lon, h = rng.uniform((-34, 120, 0), (-33, 121, 5000), (20, 3)).T
        return [lat * angle, lon * angle, h]

    point = {
        "geodetic": position(),
        "ecef": theirs.geodetic2ecef(*position(), deg=deg),
        "aer": rng.uniform((0, -5 * angle, 1), (360 * angle, 80 * angle, 1e4), (20, 3)).T,
    }.get(name.partition("2")[0], rng.normal(0, 3000, (3, 20)))
    names = [p for p, _, _ in parameters(getattr(ours, name))]
    values = [*point, *position()][: len(set(names) - {"ell", "deg"})]

    def call(module, values):
        ell = {"ell": module.Ellipsoid.from_name(model)} if model and "ell" in names else {}
        return np.array(getattr(module, name)(*values, deg=deg, **ell))

    for given in (values, [float(value[0]) for value in values]):
        np.testing.assert_allclose(call(ours, given), call(theirs, given), rtol=1e-10, atol=1e-8)


@pytest.mark.parametrize("model", theirs.Ellipsoid.from_name("wgs84").models)
def test_same_ellipsoids(model):
    expected = dataclasses.asdict(theirs.Ellipsoid.from_name(model))
    expected.pop("models", None)
    for field, value in dataclasses.asdict(ours.Ellipsoid.from_name(model)).items():
        assert expected.pop(field) == (value if type(value) is str else pytest.approx(value))
    assert not expected


def test_their_ellipsoid_works_here():
    assert ours.geodetic2ecef(0, 0, 0, theirs.Ellipsoid(1000, 900)) == (1000, 0, 0)


@pytest.mark.parametrize("deg", [True, False])
def test_rounding_errors_have_no_direction(rng, deg):
    lat, lon = rng.uniform((-80, -180), (80, 180), (500, 2)).T * (1 if deg else np.pi / 180)
    for north, up in ((0.01, 0), (-0.01, 0), (0, 100), (0, -100), (0, 0)):
        point, origin = (lat + north, lon, up), (lat, lon, 0)
        expected = theirs.geodetic2aer(*point, *origin, deg=deg)
        ecef = theirs.geodetic2ecef(*point, deg=deg)
        for az, el, _ in (
            ours.geodetic2aer(*point, *origin, deg=deg),
            ours.ecef2aer(*ecef, *origin, deg=deg),
        ):
            np.testing.assert_array_equal(az, expected[0])
            np.testing.assert_allclose(el, expected[1], atol=1e-9 if north else 0)


@pytest.mark.parametrize("name", ["enu2aer", "ned2aer"])
@pytest.mark.parametrize("point", [(-9e-4, 5, 0), (9e-4, -9e-4, 3), (-1e-4,) * 3, (-1e-3, 1e-3, 0)])
def test_components_under_a_millimetre_are_zero(name, point):
    assert getattr(ours, name)(*point) == pytest.approx(getattr(theirs, name)(*point), rel=1e-15)


def test_models(monkeypatch):
    assert ours.Ellipsoid.models == theirs.Ellipsoid.from_name("wgs84").models
    monkeypatch.setitem(ours.Ellipsoid.models, "ball", {"name": "Ball", "a": 2.0, "b": 1.0})
    assert ours.Ellipsoid.from_name("ball").flattening == 0.5
    for error in (KeyError, ValueError):
        with pytest.raises(error, match=r"^name must be one of .* not 'WGS84'"):
            ours.Ellipsoid.from_name("WGS84")


def test_series_and_nan():
    pd = pytest.importorskip("pandas")
    lat = pd.Series([42.0, np.nan, 43.0], list("abc"))
    results = ours.geodetic2aer(lat, 9, 100, 42, 9, 0), theirs.geodetic2aer(lat, 9, 100, 42, 9, 0)
    for result, expected in zip(*results, strict=True):
        pd.testing.assert_series_equal(result, expected, check_names=False, rtol=1e-10)
