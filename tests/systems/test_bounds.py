"""Transformer.bounds."""

import math

import numpy as np
import pytest

import geodcore as gc

pytestmark = [pytest.mark.any_level, pytest.mark.filterwarnings("ignore::geodcore.AreaWarning")]
HALF_THE_MAP = math.pi * 6378137


def test_a_curved_edge_bulges_past_the_corners():
    utm = gc.Transformer(4326, 32632)
    corners = [utm.forward(lat, lon) for lat, lon in ((40, 6), (40, 9), (40, 11.3), (50, 6))]
    expected = corners[0][0], corners[1][1], corners[2][0], corners[3][1]
    assert utm.bounds(40, 6, 50, 11.3) == pytest.approx(expected, abs=1e-6)
    assert utm.bounds(40, 6, 40, 6) == (*corners[0][:2], *corners[0][:2])


def dense_bounds(theirs, left, bottom, right, top):
    """pyproj's bounds, widened to 10,001 points an edge. PROJ 9.8 takes a minute for so many."""
    west, south, east, north = theirs.transform_bounds(left, bottom, right, top, densify_pts=999)
    right += 360 * (right < left)
    along = np.linspace(0, 4, 40_001)
    x, y = theirs.transform(
        np.interp(along, range(5), [left, right, right, left, left]),
        np.interp(along, range(5), [bottom, bottom, top, top, bottom]),
    )
    if east < west:  # across the antimeridian
        west, east = x[x > 0].min(), x[x < 0].max()
    else:
        west, east = min(west, x.min()), max(east, x.max())
    return west, min(south, y.min()), east, max(north, y.max())


@pytest.mark.parametrize(
    ("source", "target", "box"),
    [
        (2056, 4326, (2.48e6, 1.07e6, 2.84e6, 1.3e6)),
        (4326, 3035, (30, -20, 75, 40)),
        (2263, 5070, (9e5, 1e5, 1.1e6, 3e5)),
        (4326, 3832, (-30, 160, 10, -150)),
        (3832, 4326, (2e6, -3e6, 5e6, 1e6)),
        (32660, 4326, (4e5, 6e6, 9e5, 7e6)),
        (3031, 4326, (-1e6, -2e6, 3e6, 1e6)),
        (3413, 4326, (-1e6, -2e6, 3e6, 1e6)),
        (3031, 4326, (-1e6, -2e6, 3e6, -1e3)),
        (4326, 3031, (-90, -180, -60, 180)),
    ],
)
def test_beside_pyproj(source, target, box):
    pyproj = pytest.importorskip("pyproj")
    theirs = pyproj.Transformer.from_crs(source, target, always_xy=True)

    def turned(box, code):
        return (box[1], box[0], box[3], box[2]) if code == 4326 else box

    expected = turned(dense_bounds(theirs, *turned(box, source)), target)
    tolerance = 1e-4 if target == 4326 else 0.5  # pyproj's points are still that far apart
    ours = gc.Transformer(source, target).bounds(*box)
    assert ours == pytest.approx(expected, abs=tolerance)
    assert gc.Transformer(target, source).bounds(*box, inverse=True) == pytest.approx(ours)


@pytest.mark.parametrize(
    ("box", "expected"),
    [
        ((-90, -180, 90, 180), None),
        ((0, -180, 10, 179), None),
        ((0, 170, 10, 180), None),
        ((0, -180, 10, -170), None),
        ((0, 170, 10, -170), None),
        ((0, 10, 10, 9), None),
        ((80, 10, 90, 20), None),
        ((0, 170, 10, 190), (0, 170, 10, -170)),
        ((0, 0, 10, 360), (0, -180, 10, 180)),
        ((0, 180, 10, -170), (0, -180, 10, -170)),
    ],
)
def test_longitudes(box, expected):
    assert gc.Transformer(4326, 4326).bounds(*box) == pytest.approx(expected or box, abs=1e-12)
    in_gon = np.divide(box, 0.9), np.divide(expected or box, 0.9)
    assert gc.Transformer(4326, 4326, unit="gon").bounds(*in_gon[0]) == pytest.approx(in_gon[1])


def test_a_box_across_the_cut_of_a_map_spans_the_map():
    west, _, east, _ = gc.Transformer(4326, 3857).bounds(0, 171.1, 10, -170)
    assert (west, east) == pytest.approx((-HALF_THE_MAP, HALF_THE_MAP), abs=0.01)
    world = gc.Transformer(3857, 4326).bounds(-HALF_THE_MAP, 0, HALF_THE_MAP, HALF_THE_MAP)
    assert world == pytest.approx((0, -180, 85.0511287798, 180))


def test_a_pole_on_the_corner_keeps_its_quadrant():
    pytest.importorskip("pyproj")
    south, west, _, east = gc.Transformer(3031, 4326).bounds(0, 0, 1e6, 1e6)
    assert (south, west, east) == pytest.approx((-90, 0, 90))


def test_points_that_fail():
    with pytest.warns(gc.DomainWarning, match="a part of the box"):
        assert np.isfinite(gc.Transformer(4326, 3857).bounds(0, 0, 90, 10)).all()
    with pytest.warns(gc.DomainWarning, match="^the box cannot"):
        assert np.isnan(gc.Transformer(32632, 4326).bounds(1e9, 0, 2e9, 10)).all()
    with pytest.warns(gc.AreaWarning, match="area of use"):
        gc.Transformer(4326, 2056).bounds(0, 0, 10, 10)


@pytest.mark.parametrize(
    ("target", "box", "message"),
    [
        (2056, (48, 7, 46, 8), "a_min and a_max"),
        (2056, (46, 7, 95, 8), "a_max must lie between"),
        (2056, (46, math.nan, 47, 8), "b_min must be finite"),
        (4978, (46, 7, 47, 8), "geocentric"),
    ],
)
def test_bad_boxes(target, box, message):
    with pytest.raises(ValueError, match=message):
        gc.Transformer(4326, target).bounds(*box)


@pytest.mark.parametrize("inverse", ["no", "", None, 2])
def test_inverse_must_be_true_or_false(inverse):
    with pytest.raises(TypeError, match="inverse must be True or False"):
        gc.Transformer(4326, 3857).bounds(0, 0, 1, 1, inverse=inverse)


@pytest.mark.parametrize("inverse", [0, 1, np.False_, np.True_])
def test_inverse_may_be_a_number_or_a_numpy_bool(inverse):
    metres_per_degree = 6378137 * np.pi / 180
    box = gc.Transformer(4326, 3857).bounds(0, 0, 1, 1, inverse=inverse)
    assert max(box) == pytest.approx(1 / metres_per_degree if inverse else 111325.14, rel=1e-2)
