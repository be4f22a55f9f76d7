"""The equal-area and the equidistant projections, through their PROJ strings."""

import numpy as np
import oracle
import pytest
from oracle_areas import Map

import geodcore as gc

ELLIPSOIDS = {
    "earth": gc.WGS84,
    "sphere": gc.Ellipsoid(6371000, f=0),
    "flattest": gc.Ellipsoid(6e6, f=0.02),
}
WORLD = (-90, 90), (-180, 180)
# PROJ's name and parameters, and ranges of latitude and longitude.
MAPS = {
    "conus": ("aea", {"lat_1": 29.5, "lat_2": 45.5, "lat_0": 23, "lon_0": -96}, *WORLD),
    "southern cone": ("aea", {"lat_1": -18, "lat_2": -36, "lon_0": 132, "y_0": 1e7}, *WORLD),
    "tangent cone": ("aea", {"lat_1": 40, "lat_2": 40}, *WORLD),
    "close parallels": ("aea", {"lat_1": 40, "lat_2": 40.000001}, *WORLD),
    "nearly a cylinder": ("aea", {"lat_1": -10, "lat_2": 10.001}, *WORLD),
    "pole at the apex": ("aea", {"lat_1": 90, "lat_2": 60, "lat_0": 90}, *WORLD),
    "europe": (
        "laea",
        {"lat_0": 52, "lon_0": 10, "x_0": 4321e3, "y_0": 321e4},
        (-30, 90),
        WORLD[1],
    ),
    "equatorial": ("laea", {}, WORLD[0], (-150, 150)),
    "arctic": ("laea", {"lat_0": 90, "lon_0": 180}, (-60, 90), WORLD[1]),
    "antarctic": ("laea", {"lat_0": -90}, (-90, 60), WORLD[1]),
    "cylinder": ("cea", {"lat_ts": 30, "k_0": 2}, *WORLD),
    "scaled cylinder": ("cea", {"k_0": 0.9, "lat_0": 20}, *WORLD),
    "equal earth": ("eqearth", {"lon_0": 150}, *WORLD),
    "sinusoidal": ("sinu", {"lon_0": -60, "x_0": 1e6}, *WORLD),
    "plate": ("eqc", {"lat_ts": 30, "lat_0": 10}, *WORLD),
    "cassini": ("cass", {"lat_0": 10.5, "x_0": 86501}, WORLD[0], (-89, 89)),
    "hyperbolic": ("cass", {"lat_0": -16.25, "hyperbolic": True}, (-50, 15), (-10, 10)),
    "bogota": ("col_urban", {"lat_0": 4.68, "lon_0": -74.1, "h_0": 2550}, *WORLD),
}
BOUND = 20e-9
EQUATOR = 6378137 * np.pi  # half of it


def build(name, ellipsoid=gc.WGS84):
    method, keys, *_ = MAPS[name]
    words = [f"+{key}" if value is True else f"+{key}={value}" for key, value in keys.items()]
    text = f"+proj={method} +a={ellipsoid.a!r} +f={ellipsoid.f!r} {' '.join(words)}"
    return gc.Pipeline(text, proj_version=(9, 7)), Map(method, ellipsoid, **keys)


def pipeline(text):
    return gc.Pipeline(f"+proj={text} +ellps=WGS84", proj_version=(9, 7))


def check(projection, exact, lat, lon):
    """The way back is judged on the map, as a pole's neighbours may be closer there than 1 nm."""
    x, y, _ = projection.forward(lon, lat)
    assert oracle.distance((x, y), exact.forward(lat, lon)) <= BOUND
    lon, lat, _ = projection.inverse(x, y)
    assert oracle.distance((x, y), exact.forward(lat, lon)) <= BOUND


@pytest.mark.parametrize("ellipsoid", ELLIPSOIDS)
@pytest.mark.parametrize("name", MAPS)
def test_both_ways_against_the_oracle(rng, name, ellipsoid):
    projection, exact = build(name, ELLIPSOIDS[ellipsoid])
    *_, lat, lon = MAPS[name]
    for point in zip(rng.uniform(*lat, 8), rng.uniform(*lon, 8), strict=True):
        check(projection, exact, *point)


@pytest.mark.parametrize("name", MAPS)
def test_the_poles_and_their_neighbours(name):
    projection, exact = build(name)
    for pole in {-90, 90} & set(MAPS[name][2]):
        for gap in (0, 1e-9, 1e-6, 1e-3):
            check(projection, exact, pole - np.sign(pole) * gap, 25.0)
        assert projection.inverse(*projection.forward(25, pole))[1] == pytest.approx(
            pole, abs=1e-12
        )


@pytest.mark.parametrize("name", MAPS)
def test_every_point_comes_back(rng, name):
    projection, _ = build(name)
    *_, lats, lons = MAPS[name]
    lat, lon = np.clip(rng.uniform(*lats, 5000), -80, 80), rng.uniform(*lons, 5000)
    back = projection.inverse(*projection.forward(lon, lat))
    np.testing.assert_allclose(back[:2], (lon, lat), rtol=0, atol=1e-11)


@pytest.mark.parametrize("ellipsoid", ["earth", "sphere"])
@pytest.mark.parametrize("name", [name for name in MAPS if MAPS[name][0] not in ("cea", "eqc")])
def test_any_place_in_the_plane_is_on_the_map_or_nan(rng, name, ellipsoid):
    projection, _ = build(name, ELLIPSOIDS[ellipsoid])
    x, y = np.append(rng.uniform(-3e7, 3e7, (2, 2000)), [[1e300, 0, -1e160], [0, 1e300, 1e160]], 1)
    with pytest.warns(gc.DomainWarning, match="off the map"):
        lon, lat, _ = projection.inverse(x, y)
    on_map = ~np.isnan(lat)
    assert on_map.sum() > 20
    again = projection.forward(lon[on_map], lat[on_map])
    np.testing.assert_allclose(again[:2], (x[on_map], y[on_map]), rtol=0, atol=1e-3)


@pytest.mark.parametrize("text", ["aea +lat_1=20 +lat_2=50", "cea", "eqc", "eqearth", "sinu"])
def test_the_antimeridian_keeps_its_side(text):
    projection = pipeline(text)
    x, y, _ = projection.forward([-180, 180, 190, -170], 40)
    assert x[0] == -x[1] < 0
    assert (x[2], y[2]) == (x[3], y[3])
    assert abs(projection.inverse(x[:2], y[:2])[0]) == pytest.approx([180, 180], abs=1e-12)


@pytest.mark.parametrize("text", ["aea +lat_1=20 +lat_2=50", "cea", "eqc", "eqearth", "sinu"])
def test_over_goes_on_beyond_the_antimeridian(text):
    projection = pipeline(f"{text} +over")
    x, y, _ = projection.forward(190, 40)
    assert x > 0
    assert projection.inverse(x, y)[:2] == pytest.approx((190, 40), abs=1e-12)


@pytest.mark.parametrize(
    "text", ["aea +lat_1=20 +lat_2=50", "cass", "cea", "eqc", "eqearth", "sinu"]
)
def test_a_pole_that_was_rounded_outwards_is_still_the_pole(text):
    projection = pipeline(text)
    x, y, _ = projection.forward(0, -90)
    assert projection.inverse(x, y - 0.005)[1] == -90
    with pytest.warns(gc.DomainWarning, match="off the map"):
        assert np.isnan(projection.inverse(x, y - 1)).all()


@pytest.mark.parametrize("text", ["cea", "eqc"])
def test_a_cylinder_repeats_sideways(text):
    assert pipeline(text).inverse(2.5 * EQUATOR, 0)[0] == pytest.approx(90)
    with pytest.warns(gc.DomainWarning, match="off the map"):
        assert np.isnan(pipeline(text).inverse(1e300, 0)).all()


@pytest.mark.parametrize(("lat", "lon"), [(52, 10), (0, 0), (90, 0), (-90, 30), (-33.3, 151.7)])
def test_the_centre_and_the_antipode_of_an_azimuthal_map(lat, lon):
    projection = pipeline(f"laea +lat_0={lat} +lon_0={lon}")
    assert projection.forward(lon, lat)[:2] == pytest.approx((0, 0), abs=BOUND)
    assert projection.inverse(0, 0)[:2] == pytest.approx((lon, lat), abs=1e-13)
    with pytest.warns(gc.DomainWarning, match="antipode"):
        assert np.isnan(projection.forward(lon - 180, -lat)).all()


def test_the_cassini_series_ends_a_quarter_turn_out():
    with pytest.warns(gc.DomainWarning, match="90° from the central meridian"):
        assert np.isnan(pipeline("cass").forward(91, 10)).all()
    assert gc.Pipeline("+proj=cass +R=1").forward(180, 10)[:2] == pytest.approx(
        (0, np.pi * 17 / 18)
    )


@pytest.mark.any_level
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("aea", "cylinder"),
        ("aea +lat_1=30 +lat_2=-30", "cylinder"),
        ("aea +lat_1=91", "lat_1"),
        ("laea +lat_0=91", "lat_0"),
        ("cea +lat_ts=90", "lat_ts"),
        ("eqc +lat_ts=-100", "lat_ts"),
        ("sinu +m=1", r"\+m"),
        ("laea +hyperbolic", "hyperbolic"),
        ("col_urban +h_0=1e6", "h_0"),
        ("eqearth +f=0.1", "flattening"),
    ],
)
def test_impossible_parameters(text, message):
    with pytest.raises(ValueError, match=message):
        pipeline(text)


# In two of the cones PROJ subtracts nearly equal numbers, and only the oracle can judge them.
@pytest.mark.any_level
@pytest.mark.parametrize("name", sorted(set(MAPS) - {"close parallels", "nearly a cylinder"}))
def test_parameters_mean_what_they_mean_in_proj(rng, name):
    pyproj = pytest.importorskip("pyproj")
    if name == "plate" and pyproj.PROJ_VERSION >= (9, 8):
        pytest.skip("from 9.8 on, PROJ's eqc follows the ellipsoid")
    *_, lats, lons = MAPS[name]
    lat, lon = np.clip(rng.uniform(*lats, 50), -85, 85), rng.uniform(*lons, 50)
    for ellipsoid in ELLIPSOIDS.values():
        projection, _ = build(name, ellipsoid)
        expected = pyproj.Transformer.from_pipeline(projection.definition).transform(lon, lat)
        np.testing.assert_allclose(projection.forward(lon, lat)[:2], expected, rtol=0, atol=1e-4)
