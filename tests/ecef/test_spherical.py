import math

import numpy as np
import pytest

import geodcore as gc


@pytest.mark.parametrize(
    ("point", "expected"),
    [
        ((-1, 0, 0), (0, 180, 1)),
        ((-1, -0.0, 0), (0, 180, 1)),
        ((-1, -1e-300, 0), (0, -180, 1)),
        ((0, 0, 2), (90, 0, 2)),
        ((-0.0, 0, -2), (-90, 0, 2)),
        ((0, 0, 0), (0, 0, 0)),
        ((1e-300, 1e-300, 0), (0, 45, math.sqrt(2) * 1e-300)),
        ((0, -1e308, 1e308), (45, -90, math.sqrt(2) * 1e308)),
        ((1e-300, 1e-300, 1e300), (90, 45, 1e300)),
    ],
)
def test_special_points(point, expected):
    assert gc.cartesian_to_spherical(*point) == pytest.approx(expected, rel=4e-16, abs=0)


def test_round_trip(rng):
    points = rng.normal(size=(3, 1000))
    again = gc.spherical_to_cartesian(*gc.cartesian_to_spherical(*points))
    assert (np.abs(again - points) <= 1e-15 * np.linalg.norm(points, axis=0)).all()


def test_negative_radius():
    with pytest.warns(gc.DomainWarning, match="r is negative"):
        assert np.isnan(gc.spherical_to_cartesian(0, 0, -1)).all()


@pytest.mark.parametrize(
    ("axis", "quarter_turn"), [("x", (1, 3, -2)), ("y", (-3, 2, 1)), ("z", (2, -1, 3))]
)
def test_the_frame_turns_and_the_angle_broadcasts(axis, quarter_turn):
    result = np.transpose(gc.rotate_frame(1, 2, 3, [0, 100, 400], axis, unit="gon"))
    assert result.tolist() == [[1, 2, 3], list(quarter_turn), [1, 2, 3]]


def test_unknown_axis():
    with pytest.raises(ValueError, match="axis must be one of 'x', 'y', 'z', not 'xy'"):
        gc.rotate_frame(1, 2, 3, 4, "xy")
