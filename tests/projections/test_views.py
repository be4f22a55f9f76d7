"""Views of the globe, world maps and national grids, through their PROJ strings."""

import pickle
import warnings

import numpy as np
import oracle
import pytest
from projections.views_oracle import View, nzmg_inverse

import geodcore as gc

ELLIPSOIDS = {
    "earth": gc.WGS84,
    "sphere": gc.Ellipsoid(6371000, f=0),
    "flattest": gc.Ellipsoid(6e6, f=0.02),
}
WORLD = (-90, 90), (-180, 180)
# PROJ's name and parameters, and ranges of latitude and longitude.
MAPS = {
    "meteosat": ("geos", {"h": 35785831, "x_0": 1e6}, (-65, 65), (-65, 65)),
    "goes": ("geos", {"h": 35786023, "sweep": "x", "lon_0": -137}, (-65, 65), (-202, -72)),
    "low orbit": ("geos", {"h": 400000, "sweep": "y"}, (-13, 13), (-13, 13)),
    "globe": ("ortho", {"lat_0": 40, "lon_0": 10}, (-10, 90), (-55, 75)),
    "equatorial globe": ("ortho", {}, WORLD[0], (-90, 90)),
    "polar globe": ("ortho", {"lat_0": -90}, (-90, 0), WORLD[1]),
    "local": ("ortho", {"lat_0": 37.6, "alpha": 27.8, "k_0": 0.9, "y_0": 20}, (0, 70), (-50, 50)),
    "polyconic": ("poly", {"lat_0": 8.25, "lon_0": -81, "x_0": 914391.8}, *WORLD),
    "mollweide": ("moll", {"lon_0": 150}, *WORLD),
    "robinson": ("robin", {"lon_0": 10}, *WORLD),
    "plate": ("eqc", {"lat_ts": 30, "lat_0": 10, "y_0": 5}, *WORLD),
    "madagascar": (
        "labrd",
        {"lat_0": -18.9, "lon_0": 46.4, "azi": 18.9, "k_0": 0.9995, "x_0": 4e5, "y_0": 8e5},
        (-36, -2),
        (27, 66),
    ),
    "arctic laborde": ("labrd", {"lat_0": 70, "azi": 90}, (52, 90), (-28, 28)),
}
NZMG = gc.Pipeline("+proj=nzmg")
BOUND = 20e-9


def build(name, ellipsoid=gc.WGS84):
    method, keys, *_ = MAPS[name]
    words = " ".join(f"+{key}={value}" for key, value in keys.items())
    text = f"+proj={method} +a={ellipsoid.a!r} +f={ellipsoid.f!r} {words}"
    return gc.Pipeline(text, proj_version=(9, 8)), View(method, ellipsoid, **keys)


def pipeline(text):
    return gc.Pipeline(f"+proj={text} +ellps=WGS84", proj_version=(9, 8))


def errors(projection, exact, lat, lon):
    """Forward and back. The way back is judged on the map, which a limb squeezes to nothing."""
    x, y, _ = projection.forward(lon, lat)
    back = projection.inverse(x, y)[1::-1]
    return [oracle.distance((x, y), exact.forward(*point)) for point in ((lat, lon), back)]


@pytest.mark.parametrize("ellipsoid", ELLIPSOIDS)
@pytest.mark.parametrize("name", MAPS)
def test_both_ways_against_the_oracle(rng, name, ellipsoid):
    projection, exact = build(name, ELLIPSOIDS[ellipsoid])
    *_, lat, lon = MAPS[name]
    for point in zip(rng.uniform(*lat, 6), rng.uniform(*lon, 6), strict=True):
        assert np.max(errors(projection, exact, *point)) <= BOUND


@pytest.mark.parametrize("name", ["globe", "polar globe", "polyconic", "plate", "arctic laborde"])
def test_the_poles_and_their_neighbours(name):
    projection, exact = build(name)
    for pole in {-90, 90} & set(MAPS[name][2]):
        for gap in (0, 1e-12, 1e-9, 1e-6, 1e-3):
            assert np.max(errors(projection, exact, pole - np.sign(pole) * gap, 25.0)) <= BOUND


@pytest.mark.parametrize("gap", [0, 1e-12, 1e-9, 1e-6, 1e-3])
def test_mollweide_beside_a_pole(gap):
    """The outline is level there, so the last digit of a northing spans 0.03 mm of the ground."""
    projection, exact = build("mollweide")
    x, y, _ = projection.forward(-30, gap - 90)
    assert oracle.distance((x, y), exact.forward(gap - 90, -30)) <= BOUND
    assert projection.inverse(x, y)[1] == pytest.approx(gap - 90, abs=3e-10)


@pytest.mark.parametrize("name", ["polyconic", "mollweide", "robinson", "plate"])
@pytest.mark.parametrize("lat", [0, 1e-300, -1e-19, 1e-9, -1e-3])
def test_the_equator_and_its_neighbours(name, lat):
    assert np.max(errors(*build(name), lat, 77.0)) <= BOUND


@pytest.mark.parametrize("text", ["poly", "moll", "robin", "eqc", "ortho", "geos +h=3e7"])
def test_the_axes_are_exact(text):
    assert pipeline(text).forward(20, 0)[1] == pipeline(text).forward(0, 20)[0] == 0
    assert pipeline(text).inverse(1e6, 0)[1] == pipeline(text).inverse(0, 1e6)[0] == 0


@pytest.mark.parametrize("ellipsoid", ELLIPSOIDS)
@pytest.mark.parametrize("name", MAPS)
def test_every_point_comes_back(rng, name, ellipsoid):
    """To within 50 nm on the map: three conversions, each with its own error."""
    projection, _ = build(name, ELLIPSOIDS[ellipsoid])
    *_, lats, lons = MAPS[name]
    lat, lon = rng.uniform(*lats, 5000), rng.uniform(*lons, 5000)
    lon[:500] = rng.choice(lons, 500)
    there = projection.forward(lon, lat)
    again = projection.forward(*projection.inverse(*there))
    np.testing.assert_allclose(np.abs(again), np.abs(there), rtol=0, atol=50e-9)


@pytest.mark.parametrize("name", sorted(set(MAPS) - {"plate"}))
def test_any_place_in_the_plane_is_on_the_map_or_nan(rng, name):
    projection, _ = build(name)
    size = 10 ** np.append(rng.uniform(5, 9, 8000), rng.uniform(9, 308, 200))
    x, y = size * rng.uniform(-1, 1, (2, size.size))
    with pytest.warns(gc.DomainWarning, match="off the map") as caught:
        lon, lat, _ = projection.inverse(x, y)
    on_map = ~np.isnan(lat)
    assert len(caught) == 1
    assert on_map.sum() > 1000
    again = projection.forward(lon[on_map], lat[on_map])
    np.testing.assert_allclose(again[:2], (x[on_map], y[on_map]), rtol=0, atol=1e-3)


@pytest.mark.parametrize(
    ("text", "lon", "lat"),
    [
        ("geos +h=35785831", np.degrees(np.arccos(6378137 / (6378137 + 35785831))), 0),
        ("geos +h=400000 +sweep=x", np.degrees(np.arccos(6378137 / 6778137)), 0),
        ("ortho", 90, 0),
        ("ortho +lat_0=30", 0, -60),
        ("moll", 180, 0),
        ("moll", 0, 90),
        ("poly", -180, 0),
        ("eqc", 0, -90),
    ],
)
def test_an_edge_that_was_rounded_outwards_is_still_on_the_map(text, lon, lat):
    projection = pipeline(text)
    edge = np.array(projection.forward(lon, lat))
    outwards = edge / np.linalg.norm(edge)
    assert projection.inverse(*edge + 0.005 * outwards)[:2] == pytest.approx((lon, lat), abs=1e-6)
    with pytest.warns(gc.DomainWarning, match="off the map"):
        assert np.isnan(projection.inverse(*edge + 0.05 * outwards)).all()


@pytest.mark.parametrize(
    ("text", "point", "cause"),
    [
        ("geos +h=35785831", (81.31, 0), "satellite cannot see"),
        ("geos +h=35785831 +R=6.4e6", (180, 10), "satellite cannot see"),
        ("ortho +lat_0=30", (0, -60.001), "far side"),
        ("labrd +lat_0=-19", (29, -19), "from the origin"),
        ("labrd +lat_0=-19", (0, 10), "from the origin"),
    ],
)
def test_points_without_an_image(text, point, cause):
    with pytest.warns(gc.DomainWarning, match=cause):
        assert np.isnan(pipeline(text).forward(*point)).all()


@pytest.mark.parametrize(
    "text",
    [
        "omerc +R=1 +lat_0=1 +lat_1=2 +no_rot",
        "omerc +R=1 +lat_0=4 +alpha=90",
        "somerc +R=1 +lat_0=47",
        "sterea +R=1e-20 +lat_0=52",
        "stere +R=1e-20 +lat_0=52",
        "krovak +ellps=bessel +k=1e-25",
    ],
)
@pytest.mark.parametrize("northing", [-1000, -1e300])
def test_nothing_comes_back_to_a_place_that_has_no_image(text, northing):
    with pytest.warns(gc.DomainWarning, match="off the map"):
        assert np.isnan(gc.Pipeline(f"+proj={text}").inverse(0, northing)).all()


@pytest.mark.parametrize("text", ["poly", "moll", "robin", "eqc"])
def test_over_goes_on_beyond_the_antimeridian(text):
    projection = pipeline(f"{text} +over")
    x, y, _ = projection.forward(190, 40)
    assert x > 0
    assert projection.inverse(x, y)[:2] == pytest.approx((190, 40), abs=1e-12)


def test_robinsons_own_table():
    """Robinson (1974), as in Snyder and Voxland (1989). Single precision keeps seven digits."""
    lat, projection = np.arange(0, 91, 15), gc.Pipeline("+proj=robin +R=1")
    x, y, _ = projection.forward(180, lat)
    lengths = [1, 0.99, 0.96, 0.8962, 0.7986, 0.6732, 0.5322]
    np.testing.assert_allclose(x / (0.8487 * np.pi), lengths, atol=3e-8, rtol=0)
    heights = [0, 0.186, 0.372, 0.5571, 0.7346, 0.8936, 1]
    np.testing.assert_allclose(y / 1.3523, heights, atol=3e-8, rtol=0)


def test_robinsons_outline_comes_back_across_the_joints():
    projection = pipeline("robin")
    lat = (np.arange(5, 91, 5)[:, None] - [0, 1e-12, 1e-6, 1e-5, 1e-4]).ravel()
    back = projection.inverse(*projection.forward(180, lat))
    np.testing.assert_allclose(back[0], 180, rtol=0, atol=2e-6)
    np.testing.assert_allclose(back[1], lat, rtol=0, atol=3e-5)


def test_new_zealand_against_the_oracle(rng):
    exact = View("nzmg", gc.WGS84, lon_0=173, x_0=2510000, y_0=6023150)
    for lat, lon in rng.uniform((-48, 166), (-34, 179), (20, 2)):
        x, y, _ = NZMG.forward(lon, lat)
        assert oracle.distance((x, y), exact.forward(lat, lon)) <= BOUND
        assert oracle.distance(NZMG.inverse(x, y)[1::-1], nzmg_inverse(x, y)) <= BOUND / 111_000


def test_new_zealand_far_from_home():
    with pytest.warns(gc.DomainWarning, match="3 of 3.*off the map"):
        assert np.isnan(NZMG.inverse([1e9, 0, 1e300], [0, -1e8, 1e300])).all()


@pytest.mark.any_level
def test_eqc_follows_the_version_of_proj():
    text = "+proj=eqc +ellps=WGS84"
    with pytest.warns(gc.AccuracyWarning, match=r"proj_version=\(9, 8\)"):
        unsaid = gc.Pipeline(text)
    old, new = (gc.Pipeline(text, proj_version=version) for version in [(9, 7), (10, 0, 1)])
    assert unsaid.forward(10, 55) == old.forward(10, 55)
    assert old.forward(10, 55)[1] == pytest.approx(6122571.99, abs=0.005)
    assert old != new == pickle.loads(pickle.dumps(new))
    assert new.forward(10, 55)[1] == pytest.approx(6097230.31, abs=0.005)
    with warnings.catch_warnings(action="error"):  # on a sphere the two agree
        gc.Pipeline("+proj=eqc +R=6378137")


@pytest.mark.any_level
def test_ortho_had_no_azimuth_and_no_scale_before_proj_9_5():
    old = gc.Pipeline("+proj=ortho +R=2 +alpha=90 +k=3", proj_version=(9, 4))
    assert old.forward(30, 0) == pytest.approx((1, 0, 0))
    assert gc.Pipeline(old.definition).forward(30, 0) == pytest.approx((0, 3, 0))


@pytest.mark.any_level
@pytest.mark.parametrize("version", ["9.8", 9.8, (9,), (9, 8.0), (9, -1), (9, 8, 1, 0)])
def test_impossible_versions(version):
    with pytest.raises((TypeError, ValueError), match="proj_version must be two whole numbers"):
        gc.Pipeline("+proj=noop", proj_version=version)


@pytest.mark.any_level
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("geos", r"needs \+h"),
        ("geos +h=0", r"\+h"),
        ("geos +h=1", r"\+h"),
        ("geos +h=1e300", r"\+h"),
        ("geos +h=3e7 +sweep=z", "sweep"),
        ("geos +h=3e7 +lat_0=10", "over the equator"),
        ("labrd", "lat_0"),
        ("labrd +lat_0=90", "lat_0"),
        ("nzmg +x_0=0", "fixes it at 2510000"),
        ("moll +geoc", "geoc"),
        ("poly +f=0.1", "flattening"),
        ("ortho +azi=3", "azi"),
    ],
)
def test_impossible_parameters(text, message):
    with pytest.raises(ValueError, match=message):
        pipeline(text)


@pytest.mark.any_level
@pytest.mark.parametrize("name", MAPS)
def test_parameters_mean_what_they_mean_in_proj(rng, name):
    pyproj = pytest.importorskip("pyproj")
    *_, lats, lons = MAPS[name]
    lat, lon = np.clip(rng.uniform(*lats, 200), -88, 88), rng.uniform(*lons, 200)
    for ellipsoid in ELLIPSOIDS.values():
        text = build(name, ellipsoid)[0].definition
        found = gc.Pipeline(text, proj_version=pyproj.PROJ_VERSION).forward(lon, lat)
        expected = pyproj.Transformer.from_pipeline(text).transform(lon, lat)
        np.testing.assert_allclose(found[:2], expected, rtol=0, atol=1e-5)
