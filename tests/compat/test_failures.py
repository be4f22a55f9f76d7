"""Points that fail get pyproj's result, and where that is known they get it without pyproj."""

import math
from itertools import product

import numpy as np
import pytest
from watching import watch

pyproj = pytest.importorskip("pyproj")
from geodcore._proj.failures import learn  # noqa: E402
from geodcore.compat.pyproj import Proj, Transformer, patch  # noqa: E402

pytestmark = pytest.mark.any_level

PAIRS = [
    (4326, 32632),
    (4326, 3857),
    (4979, 4978),
    (4326, 3035),  # these have a choice of operations
    (4326, 23031),
    (4326, 4230),
    (4258, 27700),
    (4807, 2154),
]
ODD = [math.nan, math.inf, -math.inf, 0.0, 47.0, 90.0, 95.0, 180.0, 200.0, 1000.0, 5e5, 3e7, 1e30]


@pytest.fixture(scope="module", params=PAIRS, ids=str)
def pair(request):
    return [kind.from_crs(*request.param) for kind in (Transformer, pyproj.Transformer)]


@pytest.mark.parametrize("direction", ["FORWARD", "INVERSE"])
@pytest.mark.parametrize("count", [2, 3, 4])
def test_any_point_with_a_gap_gets_what_pyproj_gives(pair, direction, count):
    values = [ODD, ODD, [math.nan, math.inf, 100.0, 1e30], [math.nan, 2020.0]]
    points = np.array(list(product(*values[:count])))
    points = points[(np.isnan(points) | (points == math.inf)).any(axis=1)]
    ours, theirs = (each.transform(*points.T, direction=direction) for each in pair)
    np.testing.assert_array_equal(ours, theirs)


@pytest.mark.parametrize("gap", [math.nan, math.inf])
@pytest.mark.parametrize("columns", [[0, 1], [0, 1, 2], [0], [1]], ids=str)
@pytest.mark.parametrize("has_z", [False, True])
def test_gaps_in_a_swath_do_not_reach_pyproj(pair, gap, columns, has_z, rng):
    points = rng.uniform((50, -2, 0), (54, 1, 900), (1000, 3))
    points[np.ix_(rng.random(1000) < 0.3, columns)] = gap
    given = points.T if has_z else points.T[:2]
    with watch() as seen:
        ours = np.array(pair[0].transform(*given))
    theirs = np.array(pair[1].transform(*given))
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-5)
    # PROJ may make a number of the one good coordinate. Only then is it needed.
    has_gap = ~np.isfinite(given).all(axis=0)
    assert seen.points == np.count_nonzero(has_gap & np.isfinite(theirs[:2]).any(axis=0))


@pytest.mark.parametrize("has_z", [False, True])
@pytest.mark.parametrize("code", [3035, 27700])
def test_plain_gaps_share_one_result_so_they_can_be_filled_in_vectors(code, has_z):
    theirs = pyproj.Transformer.from_crs(4326, code).transform
    known = learn(theirs, [89, 179, 1e7], has_z=has_z, has_choice=True, fails_alike=False)
    np.testing.assert_array_equal(known.plain_gap[:2], theirs(math.nan, 2))


def test_errcheck_gets_the_error_that_pyproj_has_for_a_gap():
    lat, lon = np.resize([47.0, math.nan], 1000), np.full(1000, 2.0)
    with watch() as seen:
        x, _ = Transformer.from_crs(4326, 32631).transform(lat, lon, errcheck=True)
    assert (seen.points, np.isnan(x).sum()) == (0, 500)
    for kind in (Transformer, pyproj.Transformer):
        with pytest.raises(pyproj.exceptions.ProjError):
            kind.from_crs(4326, 23031).transform(lat, lon, errcheck=True)


SEVIRI = "+proj=geos +h=35785831 +lon_0=9.5 +a=6378169 +b=6356583.8"
GOES = "+proj=geos +h=35786023 +lon_0=-75 +sweep=x +ellps=GRS80 +towgs84=0,0,0 +units=km"
ROUND = "+proj=geos +h=35785831 +R=6371000"


def disk(crs):
    edge = 5.57 / pyproj.CRS(crs).axis_info[0].unit_conversion_factor * 1e6
    return np.meshgrid(*[np.linspace(-edge, edge, 201)] * 2)


@pytest.mark.parametrize("crs", [SEVIRI, GOES, ROUND])
def test_points_off_the_disk_do_not_reach_pyproj(crs):
    x, y = disk(crs)
    calls = [
        lambda: pyproj.Proj(crs)(x, y, inverse=True),
        lambda: pyproj.Transformer.from_crs(crs, 4326).transform(x, y, 0 * x + 100),
        lambda: pyproj.Transformer.from_crs(4326, crs).transform(x, y, direction="INVERSE"),
    ]
    for call in calls:
        with patch(), watch() as seen:
            ours = call()
        assert seen.points == 0
        assert 0.2 < np.isinf(ours).mean() < 0.3
        np.testing.assert_allclose(ours, call(), rtol=0, atol=1e-8)
    with patch(), pytest.raises(pyproj.exceptions.ProjError, match="outside of projection domain"):
        pyproj.Proj(crs)(x, y, inverse=True, errcheck=True)


@pytest.mark.parametrize(("crs", "is_known"), [(SEVIRI, True), (GOES, True), (ROUND, False)])
def test_the_far_side_of_the_earth(crs, is_known):
    """On a sphere, PROJ gives it numbers."""
    lon, lat = np.meshgrid(np.linspace(-179, 179, 60), np.linspace(-89, 89, 30))
    with patch(), watch() as seen:
        ours = pyproj.Proj(crs)(lon, lat)
    assert seen.points == (0 if is_known else seen.converted)
    assert seen.points < 0.7 * lon.size
    np.testing.assert_allclose(ours, pyproj.Proj(crs)(lon, lat), rtol=0, atol=1e-6)


def test_the_antimeridian_on_a_disk():
    himawari = "+proj=geos +h=35785863 +lon_0=140.7 +ellps=WGS84"
    given = np.resize([180.0, -180.0, 170.0], 300), np.zeros(300)
    ours, theirs = (kind(himawari)(*given) for kind in (Proj, pyproj.Proj))
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-6)


def test_a_failure_after_the_disk_is_still_given_to_pyproj():
    """Far from the zone's meridian we fail, and PROJ does not."""
    x, y = disk(SEVIRI)
    ours, theirs = (kind.from_crs(SEVIRI, 32645) for kind in (Transformer, pyproj.Transformer))
    assert ours.native
    np.testing.assert_array_equal(*(np.isinf(each.transform(x, y)) for each in (ours, theirs)))
