"""Nulls, dates and coordinates in the containers of other libraries."""

import datetime
import os
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pytest

import geodcore as gc

pd, xr, pl, pa, da = map(
    pytest.importorskip, ("pandas", "xarray", "polars", "pyarrow", "dask.array")
)
pytestmark = pytest.mark.any_level
DECIMALS = [Decimal("46.123456789012345678"), None]
DRIFT = gc.Helmert(translation_rate=(1, 0, 0), reference_epoch=2000)  # x is the years since then


def same(value):
    return gc.angles.convert(value, "deg", "deg")


@pytest.mark.parametrize(
    ("column", "first"),
    [
        (pa.array(DECIMALS), float(DECIMALS[0])),
        (pa.array([1.5, None]).dictionary_encode(), 1.5),
        (pa.array([7, None]).dictionary_encode(null_encoding="encode"), 7),
        (pa.DictionaryArray.from_arrays(pa.array([0, None]), DECIMALS[:1]), float(DECIMALS[0])),
        (pa.nulls(2), np.nan),
    ],
)
def test_nulls_of_any_type(column, first):
    chunked = pa.chunked_array([column[:1], column[1:]])
    series = pd.Series(pd.arrays.ArrowExtensionArray(column))
    for kind in (column, chunked, pl.Series(column), list(column)):
        np.testing.assert_array_equal(same(kind), [first, np.nan])
    assert same(series).isna().tolist() == [np.isnan(first), True]
    assert same(series.to_frame()).shape == (2, 1)


def test_other_columns():
    for column in (pl.Series([7, None], dtype=pl.Int128), pd.Series([7, None], dtype="category")):
        np.testing.assert_array_equal(same(column), [7, np.nan])
    text = pa.array(["1", None])
    for column in (text.dictionary_encode(), pl.Series(text), pd.Series(["1"], dtype="category")):
        with pytest.raises(TypeError, match="value must hold"):
            same(column)


def test_xarray_coordinates_must_agree():
    lat = xr.DataArray([1.0, 2.0], {"name": ("t", ["a", "b"]), "year": 2020}, "t")
    for key, changed in (("name", ("t", ["b", "a"])), ("year", 2021)):
        with pytest.raises(ValueError, match=f"lat and lon differ in their coordinate '{key}'"):
            gc.geodetic_to_ecef(lat, lat.assign_coords({key: changed}))
    assert set(gc.geodetic_to_ecef(lat, lat.drop_vars("name"))[0].coords) == {"name", "year"}


def test_xarray_slices_of_one_array_go_together():
    track = xr.DataArray([[46.0, 7.0], [47.0, 7.0]], {"t": [0, 1], "axis": ["lat", "lon"]})
    lat, lon = track.sel(axis="lat"), track.sel(axis="lon")
    _, north, _ = gc.LocalFrame(lat[0], lon[0]).from_geodetic(lat, lon)
    assert north.values.tolist() == pytest.approx([0, 111_155], abs=1)


def test_dask_with_query_planning():
    code = (
        "import dask.array as da, numpy as np, geodcore as gc\n"
        "lat = da.zeros((4, 1), chunks=2)\n"
        "x, y, z = da.compute(*gc.geodetic_to_ecef(lat, [0, 90], np.float32(1)))\n"
        "up = gc.LocalFrame(lat, 0).from_ecef(6378139, 0, 0)[2]\n"
        "print(x[3, 0], y[3, 1], up.mean().compute())"
    )
    environment = os.environ | {"DASK_ARRAY__QUERY_PLANNING": "True"}
    output = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert output.split() == ["6378138.0", "6378138.0", "2.0"]


def years_since_2000(epoch):
    return DRIFT.forward(0, 0, 0, epoch)[0]


@pytest.mark.parametrize(
    ("epoch", "years"),
    [
        (datetime.date(2024, 7, 2), 24.5),  # 183 of 366 days
        (datetime.datetime(2023, 7, 2, 12), 23.5),
        (datetime.datetime.fromisoformat("2023-07-02T14:00+02:00"), 23.5),
        (pd.Timestamp("1900-07-02 13:00", tz="Etc/GMT-1"), -99.5),
        (np.datetime64("1969-07-02T12", "ns"), -30.5),
        (np.datetime64("2021"), 21),
    ],
)
def test_a_date_is_an_epoch(epoch, years):
    result = years_since_2000(epoch)
    assert (type(result), result) == (float, years)
    frames = gc.Transformer(9989, 7931)
    assert frames.forward(45, 1, 0, epoch) == frames.forward(45, 1, 0, 2000 + years)


def test_columns_of_dates():
    dates = [datetime.date(2024, 7, 2), None]
    moments = np.array(dates, "M8[s]")
    series = pd.Series(moments)
    zoned = series.dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo")
    for column in (
        *(moments, list(moments), np.array(dates), [dates[0], pd.NaT], xr.DataArray(moments)),
        *(series, zoned, pd.Index(zoned), series.dt.date, pl.Series(dates), pl.Series(zoned)),
        *(pa.array(dates), pa.array(zoned), da.from_array(moments, 1)),
    ):
        np.testing.assert_array_equal(years_since_2000(column), [24.5, np.nan])
    assert years_since_2000(np.ma.masked_array(moments, [0, 1])).tolist() == [24.5, None]
    for wrong in ("2024-07-02", np.timedelta64(24, "Y"), np.array([dates[0], 2024])):
        with pytest.raises(TypeError, match="epoch must hold"):
            years_since_2000(wrong)
    with pytest.raises(TypeError, match="lat must hold"):
        gc.geodetic_to_ecef(moments, 0)


def test_a_length_is_converted_to_the_systems_feet():
    pytest.importorskip("pyproj")
    metre = pytest.importorskip("astropy.units").m
    back = gc.Transformer(2263, 4269)  # the false easting is 300 km, or 984,250 US feet
    assert back.forward(300_000 * metre, 0 * metre) == pytest.approx((40 + 1 / 6, -74, 0))
