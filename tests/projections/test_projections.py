import numpy as np
import oracle
import pytest

import geodcore as gc

SWISS = gc.SwissProjection()
UTM_SOUTH = gc.TransverseMercator(lon0=135, scale=0.9996, false_easting=5e5, false_northing=1e7)
BRITISH = gc.TransverseMercator(
    lat0=49, lon0=-2, scale=0.9996012717, false_easting=4e5, false_northing=-1e5, ellipsoid="Airy"
)
PLAIN = gc.TransverseMercator(lon0=0)
FRENCH = gc.LambertConic(lat0=46.5, lon0=3, lat1=49, lat2=44, false_northing=6.6e6)
SOUTHERN = gc.LambertConic(lat0=-32, lon0=135, scale=0.9998, ellipsoid="Mars")
CLOSE = gc.LambertConic(
    lat0=40, lon0=0, lat1=40, lat2=40.000001, ellipsoid=gc.Ellipsoid(6e6, f=0.02)
)

# The projection, its oracle, ranges of latitude and longitude, and the bound in metres.
CASES = {
    "swiss": (SWISS, oracle.swiss, (45.8, 47.9), (5.9, 10.5), 20e-9),
    "utm": (UTM_SOUTH, oracle.transverse_mercator, (-80, 0), (102, 168), 10e-9),
    "british": (BRITISH, oracle.transverse_mercator, (0, 89), (-35, 31), 10e-9),
    "polar": (PLAIN, oracle.transverse_mercator, (58, 89.99), (-89, 89), 10e-9),
    "french": (FRENCH, oracle.lambert, (30, 65), (-20, 25), 20e-9),
    "southern": (SOUTHERN, oracle.lambert, (-60, -5), (100, 170), 20e-9),
    "close parallels": (CLOSE, oracle.lambert, (20, 60), (-20, 20), 20e-9),
}


@pytest.mark.parametrize("name", CASES)
def test_both_ways_against_the_oracle(rng, name):
    projection, exact, lat, lon, bound = CASES[name]
    for point in zip(rng.uniform(*lat, 40), rng.uniform(*lon, 40), strict=True):
        plane = projection.forward(*point)
        assert oracle.distance(plane, exact(*point, projection)) <= bound
        assert oracle.distance(plane, exact(*projection.inverse(*plane), projection)) <= bound


@pytest.mark.parametrize("name", CASES)
def test_factors_against_the_oracle(rng, name):
    projection, exact, lat, lon, _ = CASES[name]
    for point in zip(rng.uniform(*lat, 6), rng.uniform(*lon, 6), strict=True):
        expected = oracle.factors(exact, *point, projection)
        assert projection.factors(*point) == pytest.approx(expected, abs=2e-12)


def test_rigi():
    rigi = gc.angles.parse("47°03′28.95659233″"), gc.angles.parse("8°29′11.11127154″")
    for frame, plane in {
        "LV95": (2679520.05, 1212273.44),
        "LV03": (679520.05, 212273.44),
        "civil": (79520.05, 12273.44),
    }.items():
        assert gc.SwissProjection(frame).forward(*rigi) == pytest.approx(plane, abs=1e-4)
    convergence, scale = SWISS.factors(*rigi)
    assert convergence == pytest.approx(0.764996, abs=5e-7)
    assert scale == pytest.approx(1.00000185, abs=5e-9)


def test_dupraz_errors_over_switzerland():
    lat, lon = np.meshgrid(np.linspace(45.82, 47.81, 60), np.linspace(5.96, 10.49, 60))
    dupraz, plane = gc.SwissProjection(method="dupraz"), np.array(SWISS.forward(lat, lon))
    metres = np.abs(dupraz.forward(lat, lon) - plane).max(axis=(1, 2))
    seconds = np.abs(dupraz.inverse(*plane) - np.array([lat, lon])).max(axis=(1, 2)) * 3600
    assert (*metres, *seconds) == pytest.approx((2.2, 10.8, 0.37, 4.9), rel=0.03)


@pytest.mark.parametrize(
    ("function", "point", "cause"),
    [
        (gc.SwissProjection(method="dupraz").forward, (48.85, 2.35), "too far from Switzerland"),
        (gc.SwissProjection(method="dupraz").inverse, (6e5, 2e5), "are these LV95 coordinates"),
        (SWISS.inverse, (3e7, 0), "off the map"),
        (PLAIN.forward, (0, 70), "10,000 km from the central meridian"),
        (PLAIN.forward, (0, 90), "10,000 km from the central meridian"),
        (PLAIN.factors, (0, 80), "10,000 km from the central meridian"),
        (PLAIN.inverse, (32.5e6, 5e6), "10,000 km from the central meridian"),
        (PLAIN.inverse, (0, 3e7), "off the map"),
        (FRENCH.forward, (-90, 0), "singular at this pole"),
        (FRENCH.factors, (90, 0), "singular at this pole"),
        (FRENCH.inverse, (0, 2e7), "off the map"),
        (gc.WebMercator().forward, (90, 0), "pole"),
        (gc.WebMercator().forward, (100, 0), "swapped"),
    ],
)
def test_outside_the_domain(function, point, cause):
    with pytest.warns(gc.DomainWarning, match=cause):
        assert np.isnan(function(*point)).all()


def test_transverse_mercator_at_the_edge_of_its_domain():
    plane = PLAIN.forward(3, 67)
    assert oracle.distance(plane, oracle.transverse_mercator(3, 67, PLAIN)) < 1e-3
    assert PLAIN.inverse(*plane) == pytest.approx((3, 67), abs=1e-8)


def test_transverse_mercator_on_its_meridian_and_past_the_pole():
    assert UTM_SOUTH.forward(0, 135) == (5e5, 1e7)
    assert UTM_SOUTH.inverse(5e5, 7e6)[1] == 135
    assert PLAIN.forward(90, 33) == pytest.approx((0, 10001965.7293127228), abs=5e-9)
    assert PLAIN.inverse(*PLAIN.forward(70, 170)) == pytest.approx((70, 170), abs=1e-12)


def test_the_apex_of_a_cone():
    cone = gc.LambertConic(lat0=90, lon0=4, lat1=50, lat2=51, false_easting=1, false_northing=2)
    assert cone.forward(90, 77) == (1, 2)
    assert cone.inverse(1, 2)[0] == 90


@pytest.mark.parametrize("kind", [gc.TransverseMercator, gc.LambertConic])
def test_across_the_date_line(kind):
    projection, shifted = kind(lat0=-40, lon0=177), kind(lat0=-40, lon0=0)
    plane = projection.forward(-41, -178)
    assert plane == pytest.approx(shifted.forward(-41, 5), abs=1e-8)
    assert projection.inverse(*plane) == pytest.approx((-41, -178), abs=1e-12)


@pytest.mark.parametrize(
    ("unit", "half"), [("deg", 180), ("gon", 200), ("rad", np.pi), ("hour", 12)]
)
def test_the_date_line_keeps_its_side(unit, half):
    eastings = gc.WebMercator().forward(0, [-half, half], unit=unit)[0]
    assert eastings == pytest.approx([-np.pi * 6378137, np.pi * 6378137])
    assert gc.WebMercator().inverse(eastings, 0, unit=unit)[1] == pytest.approx([-half, half])
    assert gc.Transformer(4326, 4979, unit=unit).forward(0, [-half, half])[1].tolist() == [
        -half,
        half,
    ]


def test_web_mercator(rng):
    lat, lon = rng.uniform(-85, 85, 100), rng.uniform(-180, 180, 100)
    plane = np.array([np.radians(lon), np.arcsinh(np.tan(np.radians(lat)))]) * 6378137
    assert gc.WebMercator().forward(lat, lon) == pytest.approx(plane, abs=5e-8)
    assert gc.WebMercator().inverse(*plane) == pytest.approx(np.array([lat, lon]), abs=2e-13)


def test_units():
    plane = FRENCH.forward(45, 9)
    assert FRENCH.forward(50, 10, unit="gon") == pytest.approx(plane, abs=1e-8)
    assert FRENCH.inverse(*plane, unit="gon") == pytest.approx((50, 10), abs=1e-12)
    convergence, _ = FRENCH.factors(*np.radians([45, 9]), unit="rad")
    assert np.degrees(convergence) == pytest.approx(FRENCH.factors(45, 9)[0], abs=1e-13)


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        (gc.SwissProjection, {"frame": "LV99"}, "frame must be one of 'LV95'"),
        (gc.SwissProjection, {"method": "fast"}, "method must be"),
        (gc.TransverseMercator, {"lon0": 9, "lat0": 91}, "lat0 must lie"),
        (gc.TransverseMercator, {"lon0": 9, "scale": 0}, "scale must be positive"),
        (gc.TransverseMercator, {"lon0": 9, "ellipsoid": gc.Ellipsoid(1, f=0.1)}, "at most 1/50"),
        (gc.LambertConic, {"lon0": 0, "lat0": 0}, "cylinder"),
        (gc.LambertConic, {"lon0": 0, "lat0": 5, "lat1": 30, "lat2": -30}, "cylinder"),
        (gc.LambertConic, {"lon0": 0, "lat0": 90}, "cannot be a pole"),
        (gc.LambertConic, {"lon0": 0, "lat0": -90, "lat1": 45}, "infinity"),
        (gc.LambertConic, {"lon0": 0, "lat0": 45, "lat2": 46}, "needs lat1"),
    ],
)
def test_impossible_parameters(kind, options, message):
    with pytest.raises(ValueError, match=message):
        kind(**options)
