import numpy as np
import oracle
import pytest

import geodcore as gc


def origins(rng, n):
    return rng.uniform(-90, 90, n), rng.uniform(-180, 180, n), rng.uniform(0, 9000, n)


def test_the_matterhorn_from_zermatt():
    def seen(axes):
        return gc.LocalFrame(46.017, 7.75, 1673, axes=axes).from_geodetic(45.977, 7.658, 4531)

    east, north, up = -7134.6288, -4445.0917, 2852.4691
    assert seen("enu") == pytest.approx((east, north, up), abs=5e-5)
    assert seen("ned") == pytest.approx((north, east, -up), abs=5e-5)
    azimuth, elevation = np.degrees(np.arctan2([east, up], [north, np.hypot(east, north)]))
    distance = np.linalg.norm([east, north, up])
    assert seen("aer") == pytest.approx((azimuth + 360, elevation, distance), rel=2e-8)


def test_fixed_and_moving_origins_match_the_oracle(rng):
    origin = origins(rng, 100)
    points = gc.geodetic_to_ecef(*origin) + rng.normal(0, 1e5, (3, 100))
    moving = np.transpose(gc.LocalFrame(*origin).from_ecef(*points))
    for point, one, result in zip(points.T, np.transpose(origin), moving, strict=True):
        expected = oracle.enu(point, *one, gc.WGS84)
        assert oracle.distance(result, expected) < 5e-9
        assert oracle.distance(gc.LocalFrame(*one).from_ecef(*point), expected) < 5e-9


@pytest.mark.parametrize("n", [None, 50], ids=["fixed", "moving"])
@pytest.mark.parametrize("axes", ["enu", "ned", "aer"])
def test_round_trips(rng, axes, n):
    frame = gc.LocalFrame(*origins(rng, n), "Bessel", axes=axes)
    geodetic = origins(rng, 50)
    ecef = np.array(gc.geodetic_to_ecef(*geodetic, "Bessel"))
    local = frame.from_geodetic(*geodetic)
    assert frame.to_ecef(*local) == pytest.approx(ecef, abs=2e-8)
    assert gc.geodetic_to_ecef(*frame.to_geodetic(*local), "Bessel") == pytest.approx(
        ecef, abs=3e-8
    )
    vectors = rng.normal(size=(3, 50))
    assert frame.vector_to_ecef(*frame.vector_from_ecef(*vectors)) == pytest.approx(
        vectors, abs=1e-14
    )


def test_matrix():
    enu, ned = [[0, 1, 0], [0, 0, 1], [1, 0, 0]], [[0, 0, 1], [0, 1, 0], [-1, 0, 0]]
    assert gc.LocalFrame(0, 0).matrix.tolist() == enu
    assert gc.LocalFrame(0, 0, axes="aer").matrix.tolist() == enu
    assert gc.LocalFrame([0, 0], 0, axes="ned").matrix.tolist() == [ned, ned]
    frame = gc.LocalFrame(0.8, 0.1, 500, unit="rad")
    assert frame.vector_from_ecef(1, 2, 3) == pytest.approx(frame.matrix @ (1, 2, 3), abs=1e-15)


def test_azimuth_runs_from_0_to_just_under_a_turn():
    frame = gc.LocalFrame(0, 0, axes="aer", unit="gon")
    azimuth, _, _ = frame.vector_from_ecef(0, [0, 1, 0, -1, -1e-30], [1, 0, -1, 0, 1])
    assert azimuth.tolist() == [0, 100, 200, 300, 0]


def test_the_origin_is_copied():
    lat = np.zeros(2)
    frame = gc.LocalFrame(lat, 0)
    lat += 1
    assert frame.lat.tolist() == [0, 0]
    assert not frame.lat.flags.writeable


def test_bad_origins():
    with pytest.raises(ValueError, match="lat must lie between -90 and 90, not 95"):
        gc.LocalFrame(95, 0)
    with pytest.raises(ValueError, match="h must be finite"):
        gc.LocalFrame(0, 0, np.nan)
    with pytest.raises(ValueError, match=r"lat \(2,\), lon \(3,\)"):
        gc.LocalFrame([1, 2], [1, 2, 3])
    with pytest.raises(ValueError, match="axes must be"):
        gc.LocalFrame(0, 0, axes="nwu")
    with pytest.warns(gc.DomainWarning, match="1 of 3 .* origin's latitude"):
        east, _, _ = gc.LocalFrame([0, 95, np.nan], 0).from_ecef(1, 2, 3)
    np.testing.assert_array_equal(east, [2, np.nan, np.nan])


@pytest.mark.parametrize(("aer", "cause"), [((10, 200, 5), "elevation"), ((10, 20, -5), "range")])
def test_bad_look_angles(aer, cause):
    with pytest.warns(gc.DomainWarning, match=f"the {cause} is"):
        assert np.isnan(gc.LocalFrame(0, 0, axes="aer").to_ecef(*aer)).all()
