import math

import numpy as np
import oracle_geodesics as oracle
import pytest

import geodcore as gc

BOUND = 20e-9
SHAPES = {"+ellps=WGS84": gc.WGS84, "+R=6371000": gc.Ellipsoid(6371000, f=0)}
GUAM = "+proj=aeqd +guam +ellps=WGS84 +lat_0=13.5 +lon_0=144.75"
mp = oracle.mp


def world(n, seed=0):
    return oracle.pairs("anywhere", n, seed=seed)[:2]


@pytest.mark.parametrize("lat0", [0, 40, -89.9, 90, -90])
@pytest.mark.parametrize("shape", SHAPES)
def test_against_the_oracle(shape, lat0):
    ellipsoid = SHAPES[shape]
    pipeline = gc.Pipeline(f"+proj=aeqd {shape} +lat_0={lat0} +lon_0=10")
    for lat, lon in [*world(4).T.tolist(), (lat0 * 0.999, 10.001), (0.05 - lat0 * 0.999, -170.2)]:
        x, y = pipeline.forward(lon, lat)[:2]
        end = oracle.direct(ellipsoid, lat0, 10, mp.degrees(mp.atan2(x, y)), mp.hypot(x, y))
        assert oracle.gap(ellipsoid, end.lat, end.lon, lat, lon) < BOUND
        lon, lat = pipeline.inverse(x, y)[:2]
        assert oracle.gap(ellipsoid, end.lat, end.lon, lat, lon) < BOUND


@pytest.mark.parametrize("lat0", [0, -35, 90, -90])
@pytest.mark.parametrize("shape", [*SHAPES, "+ellps=WGS84 +guam", "+R=6371000 +guam +k_0=2"])
def test_the_world_beside_pyproj(shape, lat0):
    pyproj = pytest.importorskip("pyproj")
    text = f"+proj=aeqd {shape} +lat_0={lat0} +lon_0=100 +x_0=5000 +y_0=-7000"
    lat, lon = np.append(world(3000), [[lat0], [100]], axis=1)
    x, y = gc.Pipeline(text).forward(lon, lat)[:2]
    np.testing.assert_allclose((x, y), pyproj.Proj(text)(lon, lat), rtol=0, atol=1e-3)
    back = gc.Pipeline(text).inverse(x, y)
    assert gc.geodesic.distance(back[1], back[0], lat, lon).max() < 2 * BOUND


@pytest.mark.parametrize("lat0", [0, 40, 90])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_map_ends_where_geodesics_stop_being_the_shortest(shape, lat0):
    pipeline = gc.Pipeline(f"+proj=aeqd {shape} +lat_0={lat0}")
    rim = np.array(
        pipeline.forward(np.array([180 - 1e-5, 179.8 if lat0 < 90 else 20]), 1e-9 - lat0)
    )
    x, y = rim[:2, :1] if shape.startswith("+R") and lat0 < 90 else rim[:2]
    outward = np.array([x, y]) / np.hypot(x, y)
    assert np.isfinite(pipeline.inverse(*([x, y] + 0.005 * outward))).all()
    for beyond in (5, 1e7, 3e7, 1e30):
        with pytest.warns(gc.DomainWarning, match="off the map"):
            assert np.isnan(pipeline.inverse(*([x, y] + beyond * outward))).all()


@pytest.mark.parametrize("lat0", [0, 40, -90])
def test_the_antipode(lat0):
    with pytest.warns(gc.DomainWarning, match="antipode"):
        assert np.isnan(gc.Pipeline(f"+proj=aeqd +R=1 +lat_0={lat0}").forward(180, -lat0)).all()
    # On an ellipsoid, the meridians are the shortest ways there.
    x, y = gc.Pipeline(f"+proj=aeqd +ellps=WGS84 +lat_0={lat0}").forward(180, -lat0)[:2]
    assert (x, abs(y)) == pytest.approx((0, 20003931.4586), abs=1e-4)


def test_guam_against_its_formulas():
    a, e2 = gc.WGS84.a, mp.mpf(gc.WGS84.e2)
    near = [(13.3, 144.6), (13.7, 145), (13.5, 144.75), (90, 0), (-89.9999, 20), (90 - 5e-12, -30)]
    for lat, lon in near + world(8).T.tolist():
        phi, lam = mp.radians(lat), mp.radians(math.remainder(lon - 144.75, 360))
        arc = oracle.integral(
            lambda t: a * (1 - e2) * (1 - e2 * mp.sin(t) ** 2) ** -1.5, mp.radians(13.5), phi
        )
        x = a * lam * mp.cos(phi) / mp.sqrt(1 - e2 * mp.sin(phi) ** 2)
        y = arc + x * lam * mp.sin(phi) / 2
        ours = gc.Pipeline(GUAM).forward(lon, lat)
        assert mp.hypot(ours[0] - x, ours[1] - y) < BOUND
        back = gc.Pipeline(GUAM).inverse(float(x), float(y))
        assert oracle.gap(gc.WGS84, back[1], back[0], lat, lon) < BOUND


@pytest.mark.parametrize("point", [(2.1e7, 0), (0, 9e6), (1000, 9e6), (1e6, -3e7), (1e30, 1e30)])
def test_off_the_map_of_guam(point):
    with pytest.warns(gc.DomainWarning, match="off the map"):
        assert np.isnan(gc.Pipeline(GUAM).inverse(*point)).all()
