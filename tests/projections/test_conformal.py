"""The conformal projections of a PROJ string. A Pipeline takes longitude first."""

import math

import numpy as np
import oracle
import pytest
from projections.conformal_oracle import exact

import geodcore as gc

GRS80, BESSEL = "+a=6378137 +rf=298.257222101", "+a=6377397.155 +rf=299.1528128"
SPHERE, FLAT = "+R=6371000", "+a=6378137 +rf=50"
WORLD = -180, 180
KROVAK = f"+czech +lat_0=49.5 +lon_0=24.8333333333333 +k=0.9999 {BESSEL}"

# The string after "+proj=", and the ranges of latitude and longitude.
MAPS = {
    "tmerc": (f"tmerc +lat_0=49 +lon_0=-2 +k=0.9996 +x_0=4e5 {GRS80}", (-80, 84), (-32, 28)),
    "tmerc, sphere": (f"tmerc +lat_0=-40 +lon_0=170 +k=0.9 {SPHERE}", (-80, 80), (110, 230)),
    "lcc": (f"lcc +lat_0=40.2 +lat_1=41.1 +lat_2=40.7 +lon_0=-74 {GRS80}", (15, 65), (-110, -40)),
    "lcc, low": (f"lcc +lat_0=9 +lat_1=9 +lat_2=9 +lon_0=-84 {GRS80}", (0, 20), (-95, -75)),
    "lcc, sphere": (f"lcc +lat_0=-80 +lat_1=-60 +lat_2=-75 {SPHERE}", (-90, -40), WORLD),
    "merc": (f"merc +lon_0=110 +k=0.997 +x_0=3.9e6 +y_0=9e5 {GRS80}", (-85, 85), WORLD),
    "merc, sphere": (f"merc +lat_ts=-41 +lon_0=100 {SPHERE}", (-85, 85), WORLD),
    "merc, flat": (f"merc {FLAT}", (-85, 85), WORLD),
    "webmerc": (f"webmerc {GRS80}", (-85, 85), WORLD),
    "stere, south": (f"stere +lat_0=-90 +lat_ts=-71 {GRS80}", (-90, 0), WORLD),
    "stere, north": (f"stere +lat_0=90 +lon_0=-45 +k=0.994 +x_0=2e6 {GRS80}", (0, 90), WORLD),
    "stere, polar sphere": (f"stere +lat_0=90 +lat_ts=60 {SPHERE}", (0, 90), WORLD),
    "stere, flat": (f"stere +lat_0=90 {FLAT}", (0, 90), WORLD),
    "stere, oblique": (f"stere +lat_0=40 +lon_0=-100 +k=0.9999 {GRS80}", (0, 90), (-150, -50)),
    "stere, equatorial": (f"stere +lon_0=180 {SPHERE}", (-50, 50), (130, 230)),
    "sterea": (f"sterea +lat_0=52.156 +lon_0=5.387 +k=0.9999079 {BESSEL}", (10, 90), (-45, 55)),
    "sterea, sphere": (f"sterea +lat_0=-20 +y_0=1e6 {SPHERE}", (-70, 30), (-50, 50)),
    "somerc": (f"somerc +lat_0=47.144 +lon_0=19.048 +k=0.99993 {GRS80}", (20, 70), (-20, 60)),
    "somerc, sphere": (f"somerc +lat_0=-30 {SPHERE}", (-60, 0), (-40, 40)),
    "omerc": (
        f"omerc +no_uoff +lat_0=4 +lonc=102.25 +alpha=323.0258 +gamma=323.1301 +k=0.99984 {GRS80}",
        (-26, 34),
        (72, 132),
    ),
    "omerc, centred": (f"omerc +lat_0=57 +lonc=-133.7 +alpha=323 {GRS80}", (30, 85), (-170, -100)),
    "omerc, east": (f"omerc +lat_0=-40 +lonc=9 +alpha=90 +gamma=0 {GRS80}", (-70, -10), (-21, 39)),
    "omerc, two points": (
        f"omerc +lat_0=40 +lat_1=47.5 +lon_1=-122.3 +lat_2=25.7 +lon_2=-80.2 {SPHERE}",
        (10, 70),
        (-130, -70),
    ),
    "krovak": (f"krovak {KROVAK}", (45, 55), (10, 25)),
    "mod_krovak": (f"mod_krovak +x_0=5e6 +y_0=5e6 {KROVAK}", (45, 55), (10, 25)),
}


def build(text):
    return gc.Pipeline(f"+proj={text}")


def on_the_ground(lon, lat, other_lon, other_lat):
    """An upper bound on the distance between close points, in metres."""
    east = other_lon - (lon + 360 * np.rint((other_lon - lon) / 360))
    return 112e3 * np.hypot(other_lat - lat, east * np.cos(np.radians(lat)))


def errors(name, rng, count):
    """The largest errors in metres: on the map forward, and on the ground back."""
    text, lats, lons = MAPS[name]
    ours, theirs = build(text), exact(f"+proj={text}")
    lat, lon = rng.uniform(*lats, count), rng.uniform(*lons, count)
    plane = [theirs(*point) for point in zip(lat, lon, strict=True)]
    forward = list(map(oracle.distance, np.transpose(ours.forward(lon, lat)[:2]), plane))
    back = ours.inverse(*np.array(plane, float).T)[:2]
    return np.max(forward), on_the_ground(lon, lat, *back).max()


@pytest.mark.parametrize("name", MAPS)
def test_both_ways_against_the_oracle(rng, name):
    forward, back = errors(name, rng, 10 if name.startswith("tmerc") else 60)
    assert forward <= 20e-9
    assert back <= 20e-9


def test_transverse_mercator_on_a_very_flat_body():
    text = "tmerc +a=6378137 +rf=15"
    plane = build(text).forward(3, 55)[:2]
    assert oracle.distance(plane, exact(f"+proj={text}")(55, 3)) <= 0.01
    assert on_the_ground(3, 55, *build(text).inverse(*plane)[:2]) <= 0.01


def degrees(whole, minutes=0, seconds=0):
    return whole + minutes / 60 + seconds / 3600


@pytest.mark.parametrize(
    ("text", "point", "plane"),
    [
        (
            f"merc +lon_0=110 +k=0.997 +x_0=3.9e6 +y_0=9e5 {BESSEL}",
            (120, -3),
            (5009726.58, 569150.82),
        ),
        ("merc +lat_ts=42 +lon_0=51 +ellps=krass", (53, 53), (165704.29, 5171848.07)),
        ("ups +ellps=WGS84", (44, 73), (3320416.75, 632668.43)),
        (
            "stere +lat_0=-90 +lat_ts=-71 +lon_0=70 +x_0=6e6 +y_0=6e6 +ellps=WGS84",
            (120, -75),
            (7255380.79, 7053389.56),
        ),
        (
            "sterea +lat_0=52d9'22.178 +lon_0=5d23'15.5 +k=0.9999079 "
            "+x_0=155e3 +y_0=463e3 +ellps=bessel",
            (6, 53),
            (196105.283, 557057.739),
        ),
        (
            "omerc +lat_0=4 +lonc=115 +alpha=53d18'56.9537 +gamma=53d7'48.3685 +k=0.99984 "
            "+x_0=590476.87 +y_0=442857.65 +ellps=evrstSS",
            (degrees(115, 48, 19.8196), degrees(5, 23, 14.1129)),
            (679245.73, 596562.78),
        ),
        (
            "krovak +ellps=bessel",
            (degrees(16, 50, 59.179), degrees(50, 12, 32.442)),
            (-568991.00, -1050538.64),
        ),
    ],
)
def test_the_examples_of_the_guidance_note(text, point, plane):
    assert build(text).forward(*point)[:2] == pytest.approx(plane, abs=0.011)
    assert build(text).inverse(*plane)[:2] == pytest.approx(point, abs=3e-7)


AZIMUTHS = ["alpha=323 +gamma=323.1", "alpha=130", "alpha=200", "alpha=0", "gamma=20", "gamma=160"]
LINES = [(30, 10, 40, 20), (40, 10, 30, 20), (-30, 175, 40, -170), (30, 5, 0, 5), (30, 0, -30, 10)]
# What each parameter means, or that it means nothing, with a point to try it near.
SPELLINGS = [
    ("tmerc +approx +lat_1=3 +lat_0=40 +k=0.9 +x_0=5 +y_0=7 +R=6e6", (0, 45)),
    ("tmerc +algo=poder_engsager +lon_0=9", (9, 45)),
    ("etmerc +lon_0=9 +k_0=0.9 +k=2", (9, 45)),
    ("utm +zone=33 +south +lat_0=5 +lon_0=1 +k=2 +x_0=3", (15, -30)),
    *((f"utm +lon_0={lon}", (lon, 30)) for lon in (-180, 0, 6, 17, 180)),
    ("lcc +lat_1=30 +lat_2=50 +lon_0=178 +k_0=0.9", (179, 40)),
    ("lcc +lat_1=-30", (0, -30)),
    ("lcc +lat_2=30", (0, 20)),
    ("lcc +lat_1=30 +lat_0=90", (0, 80)),
    ("lcc +lat_1=30 +lat_0=89.999999999", (0, 80)),
    ("somerc +lat_0=90 +k_0=0.99 +x_0=4", (0, 80)),
    ("webmerc +k_0=2 +lat_ts=30 +lat_0=3 +lon_0=5 +x_0=2", (0, 50)),
    ("merc +k=0.9 +lat_0=20 +lon_0=100", (-170, 50)),
    ("merc +lat_ts=-30 +k=2", (0, 0)),
    ("stere +lat_0=-90 +lat_ts=-71 +k=3", (0, -80)),
    ("stere +lat_0=90 +lat_ts=-71", (0, 60)),
    ("stere +lat_0=90 +lat_ts=90 +k=0.9", (0, 60)),
    ("stere +lat_0=90 +lat_ts=0", (0, 60)),
    ("stere +lat_0=50 +lon_0=4 +k=0.9 +lat_ts=3", (0, 50)),
    ("ups +south +lon_0=4 +x_0=1 +k=2", (0, -84)),
    ("sterea +lat_0=-90", (5, -84)),
    *(
        (f"omerc +lat_0={lat} +lonc=102 +lon_0=1 +{azimuth} +x_0=8 {option}", (102, lat))
        for lat in (4, -40)
        for azimuth in AZIMUTHS
        for option in ("", "+no_off", "+no_rot")
    ),
    *(
        ("omerc +lat_0=-20 +no_uoff +lat_1={} +lon_1={} +lat_2={} +lon_2={}".format(*p), p[1::-1])
        for p in LINES
    ),
    ("krovak +czech +x_0=5 +y_0=9 +lat_0=45 +k=1 +alpha=30.2881397527778 +ellps=bessel", (16, 49)),
    ("mod_krovak +x_0=5e6 +y_0=5e6 +ellps=bessel", (16, 49)),
    *(
        (f"{name} +lon_0=20 +over", (230, 40))
        for name in ("merc", "webmerc", "lcc +lat_1=30", "sterea +lat_0=80", "stere +lat_0=90")
    ),
]


@pytest.mark.any_level
@pytest.mark.parametrize(("text", "centre"), SPELLINGS)
def test_parameters_mean_what_they_do_in_proj(rng, text, centre):
    theirs = pytest.importorskip("pyproj").Transformer.from_pipeline(f"+proj={text}")
    point = np.array(centre)[:, None] + rng.uniform(-4, 4, (2, 20))
    plane = np.array(theirs.transform(*point))
    assert build(text).forward(*point)[:2] == pytest.approx(plane, abs=1e-5)
    back = np.array(theirs.transform(*plane, direction="INVERSE"))
    assert build(text).inverse(*plane)[:2] == pytest.approx(back, abs=1e-9)


@pytest.mark.parametrize("name", [name for name in MAPS if "krovak" not in name])
def test_the_far_side_of_the_world_comes_back(rng, name):
    if name == "tmerc":  # its series is given up near the equator
        lat = rng.uniform(60, 90, 300) * rng.choice([-1, 1], 300)
    else:
        lat = rng.uniform(-89, 89, 300)
    pipeline = build(MAPS[name][0])
    # Gauss's sphere overlaps itself in a sliver, where two points share their coordinates.
    plane = np.array(pipeline.forward(rng.uniform(-180, 180, 300), lat)[:2])
    assert pipeline.forward(*pipeline.inverse(*plane))[:2] == pytest.approx(
        plane, rel=1e-9, abs=1e-6
    )


@pytest.mark.parametrize(
    ("text", "lat"),
    [
        ("ups", 90),
        ("ups +south", -90),
        ("stere +lat_0=40", -90),
        ("sterea +lat_0=90", 90),
        ("sterea +lat_0=52 +lon_0=5", 90),
        ("somerc +lat_0=46", 90),
        ("somerc +lat_0=90", 90),
        ("omerc +lat_0=4 +alpha=53", -90),
        ("lcc +lat_1=-30 +x_0=12345.678 +y_0=1.1 +units=us-ft", -90),
    ],
)
def test_a_pole_is_one_point(text, lat):
    x, y, _ = build(text).forward([-180, -33, 0, 90, 180], lat)
    assert np.ptp(x) <= 2e-8
    assert np.ptp(y) <= 2e-8
    assert build(text).inverse(x, y)[1] == pytest.approx(lat, abs=1e-12)


def test_the_centre_of_a_polar_map():
    polar = build("stere +lat_0=-90 +lon_0=70 +x_0=5 +y_0=6")
    assert polar.forward(12, -90) == (5, 6, 0)
    assert polar.inverse(5, 6) == (70, -90, 0)
    assert polar.inverse([1e300, 0], [0, -1e300])[1].tolist() == [90, 90]


def test_the_apex_of_krovaks_cone():
    krovak = build("krovak +ellps=bessel")
    apex = krovak.inverse(0, 0)
    assert apex[:2] == pytest.approx((degrees(24, 50), degrees(59, 45, 27.355)), abs=1e-6)
    assert krovak.forward(*apex) == pytest.approx((0, 0, 0), abs=2e-8)


def test_krovaks_offsets_point_west_and_south():
    plain, moved = build("krovak +ellps=bessel"), build("krovak +ellps=bessel +x_0=5 +y_0=9")
    plane = np.subtract(plain.forward(16, 49), (5, 9, 0))
    assert moved.forward(16, 49) == pytest.approx(plane, abs=1e-9)
    assert moved.inverse(*plane) == pytest.approx((16, 49, 0), abs=1e-13)


def test_the_antimeridian_keeps_its_side():
    for text in ("merc", "lcc +lat_1=30"):
        x, y, _ = build(text).forward([-180, 180], 40)
        assert -x[0] == x[1] > 0
        assert build(text).inverse(x, y)[0] == pytest.approx([-180, 180], abs=1e-12)


def test_an_edge_that_was_rounded_is_on_the_cone():
    cone = build("lcc +lat_1=30")
    x, y, _ = cone.forward(180, np.linspace(-60, 90, 50))
    lon, lat, _ = cone.inverse(x.round(2), y.round(2))
    assert np.abs(lon[:-1]) == pytest.approx(180, abs=1e-6)
    assert lat == pytest.approx(np.linspace(-60, 90, 50), abs=1e-6)


def test_over_lets_a_map_go_on():
    x = build("merc +R=1 +lon_0=10 +over").forward(370, 0)[0]
    assert x == pytest.approx(2 * math.pi)
    assert build("merc +R=1 +lon_0=10 +over").inverse(x, 0)[0] == pytest.approx(370)
    assert build("merc +R=1 +lon_0=10").inverse(x, 0)[0] == pytest.approx(10)


@pytest.mark.parametrize(
    ("text", "way", "point", "cause"),
    [
        ("merc", "forward", (0, -90), "a pole lies at infinity"),
        ("merc", "inverse", (1e9, 0), "off the map"),
        ("lcc +lat_1=30", "forward", (0, -90), "singular at this pole"),
        ("lcc +lat_1=30", "inverse", (0, 2e7), "off the map"),
        ("lcc +lat_1=30", "inverse", (0, -1e300), "off the map"),
        ("tmerc +R=1", "forward", (90, 0), "90° from the central meridian"),
        ("utm +zone=31", "forward", (80, 0), "67° of arc from the central meridian"),
        ("ups", "forward", (0, -90), "the opposite pole"),
        ("stere", "forward", (180, 0), "antipode"),
        ("stere +lat_0=52 +lon_0=5", "forward", (-175, -52), "antipode"),
        ("sterea +lat_0=-30 +R=1", "forward", (-180, 30), "antipode"),
        ("sterea +lat_0=90", "forward", (7, -90), "antipode"),
        ("somerc", "forward", (7, 90), "singular"),
        ("somerc +lat_0=30 +R=1", "forward", (0, -60), "singular"),
        ("somerc +lat_0=30", "inverse", (3e7, 0), "off the map"),
        ("omerc +alpha=0 +R=1", "forward", (90, 0), "a pole of the central line"),
        ("omerc +alpha=0", "inverse", (0, 3e7), "off the map"),
        ("krovak +ellps=bessel", "inverse", (0, 1e6), "off the map"),
        ("mod_krovak +ellps=bessel", "forward", (-9, 39), "1,500 km from Czechia"),
        ("mod_krovak +x_0=5e6 +y_0=5e6 +ellps=bessel", "inverse", (-6e5, -1e6), "off the map"),
    ],
)
def test_outside_the_domain(text, way, point, cause):
    with pytest.warns(gc.DomainWarning, match=cause):
        assert np.isnan(getattr(build(text), way)(*point)).all()


@pytest.mark.any_level
@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ("tmerc +lat_0=91", ValueError, "lat_0 .* between -90 and 90"),
        ("tmerc +algo=fast", ValueError, "algo .* one of auto"),
        ("tmerc +a=1 +rf=10", gc.UnsupportedError, "at most 1/15"),
        ("etmerc +R=1", ValueError, "needs an ellipsoid"),
        ("utm +zone=61", ValueError, "from 1 to 60"),
        ("utm +zone=3.5", ValueError, "from 1 to 60"),
        ("ups +R=1", ValueError, "needs an ellipsoid"),
        ("merc +lat_ts=90", ValueError, "short of a pole"),
        ("merc +k=0", ValueError, "greater than 0"),
        ("merc +a=1 +rf=20", gc.UnsupportedError, "at most 1/50"),
        ("merc +south", gc.UnsupportedError, "south"),
        ("lcc +lat_1=30 +k=1e-150", gc.UnsupportedError, "radius times the scale"),
        ("lcc", ValueError, "cylinder"),
        ("lcc +lat_1=0.001", gc.UnsupportedError, "cylinder"),
        ("omerc", ValueError, "needs .alpha"),
        ("omerc +alpha=3 +lat_0=90", ValueError, "short of the pole"),
        ("omerc +gamma=80 +lat_0=60", ValueError, "never reaches"),
        ("krovak +ellps=GRS80", gc.UnsupportedError, "needs .ellps=bessel"),
        ("krovak +ellps=bessel +alpha=31", gc.UnsupportedError, "alpha=31"),
    ],
)
def test_refusals(text, error, message):
    with pytest.raises(error, match=message):
        build(text)
