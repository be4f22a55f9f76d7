"""Missing, failed and stray points in one block: each is treated as if it came alone."""

import math
import re
import sys
import warnings

import numpy as np
import pytest

import geodcore as gc

LARGEST = sys.float_info.max
ODD = [math.nan, -math.nan, math.inf, -math.inf, LARGEST, -1e61, 1e9, 200.0]


def outcome(convert, values, **options):
    """The results, and the numbers of failed and of stray points that the warning gives."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        results = np.array(convert(*values, **options))
    text = " ".join(str(w.message) for w in caught if issubclass(w.category, gc.DomainWarning))
    counts = [
        sum(map(int, re.findall(rf"(\d+) (?:of \d+ points|point) {what}", text)))
        for what in ("gave NaN", "converted")
    ]
    return results, counts


def test_each_point_gets_its_own_result_and_is_counted_once(case, rng):
    values = np.array(case.sample(150))
    odd = rng.random(values.shape) < 0.1
    values[odd] = rng.choice(ODD, odd.sum())
    alone = [outcome(case, point) for point in values.T.tolist()]
    expected = np.transpose([result for result, _ in alone])
    results, counts = outcome(case, values)
    assert results.tobytes() == expected.tobytes()
    assert counts == np.sum([its_counts for _, its_counts in alone], axis=0).tolist()


@pytest.mark.parametrize("in_place", [False, True])
def test_one_failure_among_gaps_is_reported(in_place):
    lat, lon, h = np.resize([math.nan, 10.0], 192), np.zeros(192), np.zeros(192)
    lat[101] = 91
    options = {"out": (lat, lon, h)} if in_place else {}
    with pytest.warns(gc.DomainWarning, match=r"1 of 192 points .* index 101 \(lat=91.0"):
        results = gc.geodetic_to_ecef(lat, lon, h, **options)
    assert np.isnan(results).sum(axis=1).tolist() == [97] * 3


def test_the_largest_result_survives_beside_a_gap():
    x = np.resize([math.nan, LARGEST, -LARGEST], 192)
    np.testing.assert_array_equal(gc.Helmert((0, 0, 1)).forward(x, 0, 0)[0], x)


def test_an_overflow_beside_a_gap_is_reported():
    doubling = gc.Pipeline("+proj=affine +s11=2")
    with pytest.warns(gc.DomainWarning, match="128 of 192 points"):
        results = doubling.forward(np.resize([math.nan, LARGEST, -LARGEST], 192), 0, 0)
    assert np.isnan(results).all()
