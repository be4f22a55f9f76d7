import math
import pickle

import numpy as np
import oracle_geodesics as oracle
import pytest

import geodcore as gc
from geodcore.geodesic import direct, distance, inverse

BOUND = 15e-9
SPHERE, FLATTEST = gc.Ellipsoid(6378137, f=0), gc.Ellipsoid(6378137, f=1 / 50)
NEARLY_SPHERE = gc.Ellipsoid(6378137, f=1e-16)


def turn(degrees):
    """Radians from the nearest whole turn."""
    return np.abs(np.radians(degrees - 360 * np.rint(degrees / 360)))


def apart(lat1, lon1, lat2, lon2, ellipsoid=gc.WGS84):
    """Metres between close points."""
    north = np.radians(lat2 - lat1) * ellipsoid.meridian_radius(lat1)
    east = turn(lon2 - lon1) * ellipsoid.prime_vertical_radius(lat1) * np.cos(np.radians(lat1))
    return np.hypot(north, east)


def test_karneys_test_set(reference_dir):
    lat1, lon1, azi1, lat2, lon2, azi2, s12, _, m12, _ = np.loadtxt(
        reference_dir / "GeodTest-100.dat", unpack=True
    )
    length, azimuth1, azimuth2 = inverse(lat1, lon1, lat2, lon2)
    assert abs(length - s12).max() < BOUND
    assert (turn(azimuth1 - azi1) * abs(m12)).max() < BOUND
    assert (turn(azimuth2 - azi2) * abs(m12)).max() < BOUND
    lat, lon, azimuth = direct(lat1, lon1, azi1, s12)
    assert apart(lat2, lon2, lat, lon).max() < BOUND
    # Beside a pole, the meridians turn quickly under a heading that stays the same.
    convergence = (lon - lon2) * np.sin(np.radians(lat2))
    assert (turn(azimuth - azi2 - convergence) * gc.WGS84.a).max() < BOUND


@pytest.mark.parametrize("ellipsoid", [gc.WGS84, FLATTEST], ids=["WGS 84", "flattest"])
@pytest.mark.parametrize("kind", oracle.KINDS)
def test_against_the_oracle(kind, ellipsoid):
    for lat1, lon1, lat2, lon2 in oracle.pairs(kind, 4, ellipsoid.f).T.tolist():
        length, azimuth1, azimuth2 = inverse(lat1, lon1, lat2, lon2, ellipsoid)
        end = oracle.direct(ellipsoid, lat1, lon1, azimuth1, length)
        assert oracle.gap(ellipsoid, end.lat, end.lon, lat2, lon2) < BOUND
        start = oracle.direct(ellipsoid, lat2, lon2, azimuth2, -length)
        assert oracle.gap(ellipsoid, start.lat, start.lon, lat1, lon1) < BOUND
        lat, lon, _ = direct(lat1, lon1, azimuth1, length, ellipsoid)
        assert oracle.gap(ellipsoid, end.lat, end.lon, lat, lon) < BOUND


@pytest.mark.parametrize("ellipsoid", [gc.WGS84, FLATTEST, SPHERE, NEARLY_SPHERE], ids=str)
@pytest.mark.parametrize("kind", oracle.KINDS)
def test_every_line_arrives_and_is_the_shortest(kind, ellipsoid):
    pyproj = pytest.importorskip("pyproj")
    lat1, lon1, lat2, lon2 = pairs = oracle.pairs(kind, 3000, ellipsoid.f, seed=1)
    length, azimuth1, azimuth2 = inverse(*pairs, ellipsoid)
    np.testing.assert_array_equal(distance(*pairs, ellipsoid), length)
    assert length.min() >= 0
    for lat, lon, azimuth, way, goal in (
        (lat1, lon1, azimuth1, length, (lat2, lon2)),
        (lat2, lon2, azimuth2, -length, (lat1, lon1)),
    ):
        assert apart(*goal, *direct(lat, lon, azimuth, way, ellipsoid)[:2], ellipsoid).max() < BOUND
    # At the astroid's tip, pyproj is up to 0.1 mm off for points a hair's breadth from the equator.
    # So it gets them on the equator, which changes a distance by no more than they move.
    moved = np.where(abs(pairs[::2]) < 1e-9, pairs[::2], 0)
    lat1, lat2 = pairs[::2] - moved
    theirs = pyproj.Geod(a=ellipsoid.a, f=ellipsoid.f).inv(lon1, lat1, lon2, lat2)[2]
    assert (abs(length - theirs) - 111_400 * abs(moved).sum(axis=0)).max() < 2 * BOUND


@pytest.mark.parametrize("share", [0.02, 0.3, 0.9])
def test_hard_pairs_change_no_bit_of_their_neighbours(share, rng):
    hard = np.hstack([oracle.pairs(kind, 60) for kind in oracle.KINDS])
    pairs = oracle.pairs("short", hard.shape[1])
    chosen = rng.random(hard.shape[1]) < share
    pairs[:, chosen] = rng.permutation(hard, axis=1)[:, chosen]
    alone = [inverse(*pair) for pair in pairs.T.tolist()]
    np.testing.assert_array_equal(np.transpose(inverse(*pairs)), alone)


@pytest.mark.parametrize(
    "pair",
    [
        *[(lat, 5, lat, 5) for lat in (0, 10, -10, 90, -90)],
        *[(lat, 0, -lat, 180) for lat in (0, 30, -30, 90)],
        (90, 10, 90, 50),
        (-90, 10, -90, 150),
        (90, 10, -90, 50),
        (90, 10, 20, 50),
        (0, 0, 0, 179),
        (0, 0, 0, 179.8),
        (40, 0, -40, 179.9),
    ],
    ids=str,
)
def test_where_the_azimuth_is_a_convention_it_is_geographiclibs(pair):
    pyproj = pytest.importorskip("pyproj")
    lat1, lon1, lat2, lon2 = pair
    azimuth1, back, length = pyproj.Geod(ellps="WGS84").inv(lon1, lat1, lon2, lat2)
    ours = inverse(*pair)
    assert ours[0] == pytest.approx(length, rel=1e-15, abs=0)
    assert turn(np.array(ours[1:]) - [azimuth1, back + 180]).max() < 1e-12


def test_points_a_nanometre_apart_have_a_distance_and_an_azimuth():
    lat, lon = np.nextafter(46.0, 90), np.nextafter(46.0, 90)
    north = math.radians(lat - 46) * gc.WGS84.meridian_radius(46)
    east = math.radians(lon - 46) * gc.WGS84.prime_vertical_radius(46) * math.cos(math.radians(46))
    length, azimuth, _ = inverse(46, 46, lat, lon)
    assert length == pytest.approx(math.hypot(north, east), abs=1e-11)
    assert azimuth == pytest.approx(math.degrees(math.atan2(east, north)), abs=0.01)


def test_many_circuits():
    lat, lon, azimuth = direct(0, 0, 90, 10.25 * math.tau * gc.WGS84.a)
    assert (lat, lon, azimuth) == pytest.approx((0, 90, 90), abs=1e-11)
    quadrant = 10001965.729312722  # of the WGS 84 meridian (NGA.STND.0036 has 10001965.7293)
    assert direct(0, 20, 0, 42 * quadrant) == pytest.approx((0, -160, 180), abs=1e-11)
    with pytest.warns(gc.DomainWarning, match="more than a million radii"):
        assert np.isnan(direct(0, 0, 0, 1e13)).all()


@pytest.mark.parametrize(("unit", "factor"), [("rad", math.pi / 180), ("gon", 10 / 9)])
def test_units(unit, factor):
    pairs = oracle.pairs("anywhere", 100)
    length, *azimuths = inverse(*pairs)
    ours = inverse(*pairs * factor, unit=unit)
    np.testing.assert_allclose(ours[0], length, rtol=0, atol=BOUND)
    np.testing.assert_allclose(ours[1:], np.multiply(azimuths, factor), rtol=0, atol=1e-11)
    end = direct(*pairs[:2] * factor, ours[1], length, unit=unit)
    np.testing.assert_allclose(end, [*pairs[2:] * factor, ours[2]], rtol=0, atol=1e-11)


def test_longitudes_of_any_size():
    assert inverse(10, 20 + 3.6e9, 30, 40 - 720) == inverse(10, 20, 30, 40)
    assert direct(10, 20 + 3600, 30 - 3.6e9, 1e6) == direct(10, 20, 30, 1e6)


@pytest.mark.any_level
def test_a_bad_latitude_is_named():
    with pytest.warns(gc.DomainWarning, match=r"index 1 .*lat2=91.0.*: lat2 is beyond ±90°"):
        assert np.isnan(distance(0, 0, [0, 91], 0)).tolist() == [False, True]


@pytest.mark.any_level
@pytest.mark.parametrize("function", [distance, inverse, direct])
def test_ellipsoids(function):
    assert function(1, 2, 3, 4, "Mars") == function(1, 2, 3, 4, gc.Ellipsoid.from_name("Mars"))
    with pytest.raises(gc.UnsupportedError, match=r"at most 1/50, not 0\.03"):
        function(1, 2, 3, 4, gc.Ellipsoid(1, f=0.03))
    with pytest.raises(TypeError, match="ellipsoid must be an Ellipsoid"):
        function(1, 2, 3, 4, 5)


@pytest.mark.any_level
@pytest.mark.parametrize("function", [distance, inverse, direct])
def test_every_way_of_calling_agrees(function):
    expected = function(10.0, 20.0, 30.0, 40.0, "GRS 80", unit="gon", workers=2)
    operation = pickle.loads(pickle.dumps(gc.Operation(function, ellipsoid="GRS 80", unit="gon")))
    assert operation(10, 20, 30, 40) == expected
    keywords = dict(zip(operation.inputs, (10.0, 20.0, 30.0, 40.0), strict=True))
    assert function(**keywords, unit="gon", ellipsoid="GRS 80") == expected
    with pytest.raises(TypeError, match="missing 1 required"):
        function(10.0, 20.0, 30.0)


@pytest.mark.any_level
def test_numba():
    numba = pytest.importorskip("numba")

    def there_and_back(operation, lat, lon):
        length, azimuth, _ = inverse(lat, lon, -46.0, -172.9)
        far = distance(lat, lon, 1, 2, "Mars", unit="gon")
        return direct(lat, lon, azimuth, length), far, operation(lat, lon, 1, 2)

    arguments = gc.Operation(distance, ellipsoid=SPHERE), 46.0, 7.0
    assert numba.njit(there_and_back)(*arguments) == there_and_back(*arguments)
