"""Points that fail get pyproj's result, and where that is known they get it without pyproj."""

import math
from itertools import product

import numpy as np
import pytest
from watching import watch

pyproj = pytest.importorskip("pyproj")
from geodcore.compat.pyproj import Transformer  # noqa: E402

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
ODD = [math.nan, math.inf, -math.inf, 0.0, 47.0, 90.0, 95.0, 200.0, 1000.0, 5e5, 3e7, 1e30]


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


def test_errcheck_gets_the_error_that_pyproj_has_for_a_gap():
    lat, lon = np.resize([47.0, math.nan], 1000), np.full(1000, 2.0)
    with watch() as seen:
        x, _ = Transformer.from_crs(4326, 32631).transform(lat, lon, errcheck=True)
    assert (seen.points, np.isnan(x).sum()) == (0, 500)
    for kind in (Transformer, pyproj.Transformer):
        with pytest.raises(pyproj.exceptions.ProjError):
            kind.from_crs(4326, 23031).transform(lat, lon, errcheck=True)
