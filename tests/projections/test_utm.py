import numpy as np
import oracle
import pytest

import geodcore as gc


def projection_of(zone):
    return gc.TransverseMercator(
        lon0=6 * abs(zone) - 183, scale=0.9996, false_easting=5e5, false_northing=1e7 * (zone < 0)
    )


def test_both_ways_against_the_oracle(rng):
    lat, lon = rng.uniform(-80, 84, 15), rng.uniform(-180, 180, 15)
    easting, northing, zone = gc.to_utm(lat, lon)
    back = gc.from_utm(easting, northing, zone)
    for i, projection in enumerate(map(projection_of, zone.tolist())):
        for point in ((lat[i], lon[i]), (back[0][i], back[1][i])):
            exact = oracle.transverse_mercator(*point, projection)
            assert oracle.distance((easting[i], northing[i]), exact) <= 10e-9


def below(value):
    return np.nextafter(value, -np.inf)


@pytest.mark.parametrize(
    ("lat", "lon", "zone"),
    [
        *[(0, 0, 31), (-0.0, -0.0, 31), (below(0), below(0), -30), (10, below(6), 31), (10, 6, 32)],
        *[(10, -180, 1), (10, 180, 1), (10, below(180), 60), (10, 369, 32), (10, -190, 59)],
        *[(56, 3, 32), (below(56), 3, 31), (60, below(3), 31), (below(64), 5, 32), (64, 5, 31)],
        *[(72, 8, 31), (below(72), 8, 32), (78, 9, 33), (78, below(21), 33), (78, 21, 35)],
        *[(78, 33, 37), (84, below(42), 37), (78, 42, 38), (78, -1, 30), (78, 375, 33)],
        *[(-60, 4, -31), (-80, 8, -32)],
    ],
)
def test_zones_at_their_borders(lat, lon, zone):
    result = gc.to_utm(lat, lon)
    assert [type(value) for value in result] == [float, float, int]
    assert result[2] == zone
    assert result[:2] == pytest.approx(projection_of(zone).forward(lat, lon), abs=1e-8)
    assert result == tuple(values[1] for values in gc.to_utm([47, lat], [8, lon]))


def test_a_given_zone():
    easting, northing, zone = gc.to_utm([1, -1, 86], [13, 13, 9], zone=32)
    assert zone.tolist() == [32] * 3
    np.testing.assert_array_equal(
        (easting, northing), projection_of(32).forward([1, -1, 86], [13, 13, 9])
    )
    easting, northing, zone = gc.to_utm(1, 179, zone=[60, 1, -1])
    np.testing.assert_allclose(gc.from_utm(easting, northing, zone), [[1] * 3, [179] * 3])


def test_units():
    assert gc.to_utm(50, 10, unit="gon") == gc.to_utm(45, 9)
    assert gc.from_utm(500_000, 0, 32, unit="gon") == (0, 10)


@pytest.mark.parametrize(("lat", "cause"), [(84.1, "84° N"), (-80.1, "80° S"), (91, "90°")])
def test_points_without_a_zone(lat, cause):
    with pytest.warns(gc.DomainWarning, match=f"1 of 3 .* index 2 .*{cause}"):
        easting, northing, zone = gc.to_utm([47, np.nan, lat], 8)
    assert zone.dtype == np.int64
    assert zone.tolist() == [32, 0, 0]
    assert np.isnan([easting[1:], northing[1:]]).all()


@pytest.mark.parametrize("zone", [0, 61, -61, 32.5, np.inf, 1e300])
def test_impossible_zones(zone):
    with pytest.raises(ValueError, match="zone must be"):
        gc.to_utm(47, 8, zone=zone)
    with pytest.warns(gc.DomainWarning, match="zone is"):
        assert gc.to_utm(47, 8, zone=[32, zone])[2].tolist() == [32, 0]
    with pytest.warns(gc.DomainWarning, match="zone is"):
        assert np.isnan(gc.from_utm(5e5, 5e6, [32, zone])[0]).tolist() == [False, True]


def test_points_far_from_their_zone_are_flagged():
    with pytest.warns(gc.AreaWarning, match="far outside its zone"):
        gc.to_utm(47, 8, zone=23)
    with pytest.warns(gc.AreaWarning, match="easting and northing swapped"):
        gc.from_utm(5e6, 5e5, 32)


@pytest.mark.parametrize("dtype", [np.int8, np.int64, np.float64])
def test_out(dtype):
    lat, lon, zone = np.array([47.0, -33.0]), np.array([8.0, 151.0]), np.zeros(2, dtype)
    expected = gc.to_utm(lat, lon)
    results = gc.to_utm(lat, lon, out=(lon, lat, zone))
    assert list(map(id, results)) == [id(lon), id(lat), id(zone)]
    np.testing.assert_array_equal(results, expected)


@pytest.mark.any_level
def test_zones_are_integers_in_any_container():
    pandas, xarray = pytest.importorskip("pandas"), pytest.importorskip("xarray")
    pytest.importorskip("dask")
    lat = np.array([47, np.nan])
    zone = gc.to_utm(pandas.Series(lat, ["a", "b"]), 8)[2]
    pandas.testing.assert_series_equal(zone, pandas.Series([32, 0], ["a", "b"], "int64", "zone"))
    zone = gc.to_utm(xarray.DataArray(lat).chunk(1), 8)[2]
    assert (zone.chunks, zone.dtype, zone.values.tolist()) == (((1, 1),), np.int64, [32, 0])
    assert gc.to_utm(np.ma.masked_invalid(lat), 8)[2].tolist() == [32, None]


@pytest.mark.any_level
def test_as_an_operation():
    assert gc.Operation(gc.to_utm)(47, 8) == gc.to_utm(47, 8)
    assert gc.Operation(gc.from_utm)(5e5, 0, 32) == (0, 9)
    with pytest.raises(TypeError, match="cannot fix the zone"):
        gc.Operation(gc.to_utm, zone=32)
