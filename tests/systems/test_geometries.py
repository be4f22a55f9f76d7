"""to_crs, side by side with GeoPandas."""

import numpy as np
import pytest
from watching import on_our_kernels

import geodcore as gc

geopandas = pytest.importorskip("geopandas")
shapely = pytest.importorskip("shapely")
pytestmark = pytest.mark.any_level

SHAPES = [
    "POINT (8 47)",
    "POINT Z (8 47 500)",
    None,
    "POLYGON EMPTY",
    "POINT Z EMPTY",
    "POLYGON ((7 46, 9 46, 9 48, 7 46), (8.5 46.5, 8.8 46.5, 8.8 47, 8.5 46.5))",
    "MULTILINESTRING Z ((7 46 1, 8 47 2), (2 40 3, 3 41 4))",
    "GEOMETRYCOLLECTION (POINT (8 47), LINESTRING (7 46, 8 47))",
    "POINT (8 95)",
]


@pytest.fixture
def frame():
    columns = {"n": range(len(SHAPES)), "shape": shapely.from_wkt(SHAPES), "z": "text"}
    frame = geopandas.GeoDataFrame(columns, index=list("aabcdefgh"), geometry="shape", crs=4326)
    frame["other"] = frame.geometry
    frame.attrs["survey"] = 1
    return frame


def to_crs(*args, **kwargs):
    with on_our_kernels():
        return gc.to_crs(*args, **kwargs)


def assert_same_shapes(ours, theirs):
    ours, theirs = np.array(ours, object), np.array(theirs, object)
    for fact in (shapely.get_type_id, shapely.has_z, shapely.get_num_coordinates):
        assert fact(ours).tolist() == fact(theirs).tolist()
    points = [shapely.get_coordinates(each, include_z=True) for each in (ours, theirs)]
    np.testing.assert_allclose(*points, rtol=0, atol=1e-5)


@pytest.mark.parametrize("target", [2056, "EPSG:3035", 23031, 4978, 4326])
def test_a_frame(frame, target):
    before = frame.to_wkb()
    ours, theirs = to_crs(frame, target), frame.to_crs(target)
    assert (type(ours), ours.crs, ours.attrs) == (type(theirs), theirs.crs, theirs.attrs)
    assert (ours.active_geometry_name, list(ours)) == ("shape", list(theirs))
    assert ours.drop(columns="shape").equals(theirs.drop(columns="shape"))
    assert ours["other"].crs == 4326
    assert_same_shapes(ours.geometry, theirs.geometry)
    ours.iloc[0, :2] = 99, None
    assert frame.crs == 4326
    assert frame.to_wkb().equals(before)


def test_pyproj_runs_what_we_do_not_model(frame):
    van_der_grinten = "ESRI:54029"
    assert_same_shapes(
        gc.to_crs(frame.geometry, van_der_grinten), frame.geometry.to_crs(van_der_grinten)
    )


@pytest.mark.parametrize("last", ["7 47", "7 95", "NaN 47"])
def test_lines_and_polygons_without_holes(last):
    flat, high = f"7 46, 9 46, 9 48, {last}", f"7 46 1, 9 46 2, 9 48 3, {last} 4"
    shapes = [f"POLYGON (({flat}, 7 46))", f"LINESTRING Z ({high})", f"LINESTRING ({flat})"]
    shapes += [f"POLYGON Z (({high}, 7 46 1))", "POLYGON ((6 45, 8 45, 8 46, 6 45))", *SHAPES]
    with np.errstate(invalid="ignore"):
        series = geopandas.GeoSeries.from_wkt(shapes, crs=4326)
        assert_same_shapes(to_crs(series, 2056), series.to_crs(2056))


def test_a_series(frame):
    for series in (frame.geometry, frame.geometry[:0], frame.geometry[2:5]):
        ours = to_crs(series, "LV95", workers=2)
        assert (type(ours), ours.name, ours.crs) == (geopandas.GeoSeries, "shape", 2056)
        assert ours.index.equals(series.index)
        assert_same_shapes(ours, series.to_crs(2056))
    assert to_crs(frame.geometry.values, 2056).crs == 2056


def test_shapely(frame):
    expected, shapes = frame.to_crs(2056).geometry.to_numpy(), frame.geometry.to_numpy()
    systems = gc.Transformer("WGS84", "LV95")
    assert_same_shapes(to_crs(list(shapes), systems.target, source=systems.source), expected)
    assert_same_shapes(to_crs(shapes.reshape(3, 3), 2056, source=4326), expected.reshape(3, 3))
    assert to_crs(shapes[5], 2056, source=4326).equals_exact(expected[5], 1e-5)
    assert to_crs(None, 2056, source=4326) is None
    assert shapes[0] == shapely.Point(8, 47)


def test_the_source_must_be_known_and_agree(frame):
    naive = frame.set_crs(None, allow_override=True)
    for data in (naive, shapely.Point(8, 47)):
        with pytest.raises(ValueError, match="source="):
            to_crs(data, 2056)
    assert_same_shapes(to_crs(naive, 2056, source=4326).geometry, frame.to_crs(2056).geometry)
    with pytest.raises(ValueError, match=r"source is ED50, but .* WGS 84"):
        to_crs(frame, 2056, source=4230)
    with pytest.raises(TypeError, match="not this list"):
        to_crs([8, 47], 2056, source=4326)
