"""Masks, labels and units survive every conversion."""

import numpy as np
import pytest

import geodcore as gc

pytestmark = pytest.mark.any_level


@pytest.fixture
def pd():
    return pytest.importorskip("pandas")


@pytest.fixture
def xr():
    return pytest.importorskip("xarray")


def test_masked_arrays(case):
    values = case.sample(4)
    expected = case(*values)
    values[0] = np.ma.masked_invalid(values[0] * [1, np.inf, 1, 1])
    values[-1] = np.ma.masked_where([0, 0, 0, 1], values[-1])
    results = case(*values)
    for result, wanted in zip(results, expected, strict=True):
        assert result.tolist() == [wanted[0], None, wanted[2], None]
    results[0][0] = np.ma.masked
    assert results[-1].mask[0] == (case.outputs == 1)


def test_masks_broadcast_and_reach_out():
    lat = np.ma.masked_array([[1.0], [999]], [[0], [1]])
    out = (np.ma.zeros((2, 2)), np.ma.masked_all((2, 2)), np.zeros((2, 2)))
    x, y, z = gc.geodetic_to_ecef(lat, [3, 4], out=out)
    assert x is out[0]
    assert x.mask.tolist() == y.mask.tolist() == np.isnan(z).tolist() == [[0, 0], [1, 1]]
    assert gc.geodetic_to_ecef([lat[0], lat[1]], 0)[0].mask.tolist() == [[False], [True]]
    assert gc.geodetic_to_ecef(np.ma.masked, 0)[0].mask


def test_series(case, pd):
    values, index = case.sample(3), pd.Index(["c", "a", "a"], name="station")
    results = case(pd.Series(values[0], index), *values[1:])
    for result, wanted in zip(results, case(*values), strict=True):
        pd.testing.assert_series_equal(result, pd.Series(wanted, index), check_names=False)
        assert result.index.name == "station"


@pytest.mark.parametrize("dtype", ["Float64", "Int32", "float64[pyarrow]"])
def test_nullable_series(pd, dtype):
    pytest.importorskip("pyarrow")
    x, _, _ = gc.geodetic_to_ecef(pd.Series([0, None], [5, 6], dtype), 0)
    pd.testing.assert_series_equal(x, pd.Series([6378137, None], [5, 6], "Float64", "x"))


def test_data_frames(pd):
    x, _, _ = gc.geodetic_to_ecef(0, 0, pd.DataFrame({"a": [1], "b": [2]}, [9]))
    pd.testing.assert_frame_equal(x, pd.DataFrame({"a": [6378138.0], "b": [6378139.0]}, [9]))


def test_series_are_never_paired_by_position(pd, xr):
    lat = pd.Series([1.0, 2.0], ["a", "b"])
    with pytest.raises(ValueError, match="lat and lon differ in their index"):
        gc.geodetic_to_ecef(lat, lat[::-1])
    with pytest.raises(ValueError, match="x and lat0 differ in their index"):
        gc.LocalFrame(lat[::-1], 0).from_ecef(lat, 0, 0)
    with pytest.raises(TypeError, match="labels cannot be matched"):
        gc.geodetic_to_ecef(lat, xr.DataArray([1, 2]))
    with pytest.raises(ValueError, match="broadcast to more than"):
        gc.geodetic_to_ecef(lat, np.ones((3, 2)))
    with pytest.raises(TypeError, match="lat must hold"):
        gc.geodetic_to_ecef(pd.Series(["1", "2"]), 0)


def test_data_arrays(case, xr):
    values, coords = case.sample(3), {"t": ("t", [4, 5, 6], {"units": "s"})}
    results = case(*(xr.DataArray(value, coords, attrs={"about": "input"}) for value in values))
    for result, wanted in zip(results, case(*values), strict=True):
        xr.testing.assert_identical(result, xr.DataArray(wanted, coords, name=result.name))


def test_data_arrays_broadcast_by_name(xr):
    lat, lon = xr.DataArray([1, 2], {"row": [0, 1]}), xr.DataArray([3, 4], {"column": [0, 1]})
    x, _, _ = gc.geodetic_to_ecef(lat, lon)
    assert (x.name, x.dims) == ("x", ("row", "column"))
    assert x[0, 1] == gc.geodetic_to_ecef(1, 4)[0]
    with pytest.raises(ValueError, match="align"):
        gc.geodetic_to_ecef(lat, lat[::-1])


def test_polars_and_arrow(case):
    pl, pa = pytest.importorskip("polars"), pytest.importorskip("pyarrow")
    values = case.sample(3)
    values[0][1] = np.nan
    for kind in (pl.Series, pa.array, lambda items: pa.chunked_array([items[:1], items[1:]])):
        columns = [kind([None if np.isnan(item) else item for item in value]) for value in values]
        np.testing.assert_array_equal(case(*columns), case(*values))


@pytest.fixture(params=["astropy", "pint"], scope="module")
def quantity(request):
    if request.param == "pint":
        return pytest.importorskip("pint").UnitRegistry().Quantity
    return pytest.importorskip("astropy.units").Quantity


def test_quantities_are_converted(quantity):
    expected = pytest.approx(gc.geodetic_to_ecef(45, 9, 2000), abs=1e-8)
    lat, lon, h = quantity(np.pi / 4, "rad"), quantity(540, "arcmin"), quantity(2, "km")
    for unit in ("deg", "rad", "gon", "hour"):
        assert gc.geodetic_to_ecef(lat, lon, h, unit=unit) == expected
    assert np.ravel(gc.geodetic_to_ecef([lat], lon, quantity(np.float32([2]), "km"))) == expected
    assert gc.LocalFrame(lat, lon, h).to_ecef(0, 0, 0) == expected
    assert gc.angles.convert(lon, "gon", "deg") == pytest.approx(9)


def test_quantities_that_do_not_fit_are_refused(quantity):
    for values in [(quantity(1, "m"), 0), (quantity(1, ""), 0), (0, 0, quantity(1, "deg"))]:
        with pytest.raises(TypeError, match=r"(lat|h) has the unit .* does not convert"):
            gc.geodetic_to_ecef(*values)
    with pytest.raises(TypeError, match="epoch has the unit"):
        gc.Helmert().forward(1, 2, 3, quantity(2020, "year"))
    with pytest.raises(TypeError, match="lon0 must be a plain real number"):
        gc.TransverseMercator(lon0=quantity(9, "deg"))
    with pytest.raises(TypeError, match=r"out\[0\] must be a NumPy array"):
        gc.WGS84.meridian_radius([0.0], out=(quantity([0.0], "km"),))


def test_units_inside_other_containers(xr):
    pint, table = pytest.importorskip("pint"), pytest.importorskip("astropy.table")
    x, _, _ = gc.geodetic_to_ecef(0, 0, xr.DataArray(pint.Quantity([1.0], "km")))
    assert x.values.tolist() == [6379137]
    column = table.MaskedColumn([1.0, 2.0], unit="km", mask=[0, 1])
    for h in (column, table.QTable({"h": column})["h"]):
        assert gc.geodetic_to_ecef(0, 0, h)[0].tolist() == [6379137, None]
