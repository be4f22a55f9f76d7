"""Lengths and areas of geometries, beside `polygon` and `distance`, which have their own tests."""

import math

import numpy as np
import pytest

import geodcore as gc
from geodcore.geodesic import area, distance, length, polygon

geopandas = pytest.importorskip("geopandas")
shapely = pytest.importorskip("shapely")
pyproj = pytest.importorskip("pyproj")
pytestmark = pytest.mark.any_level

SHELL = [(7, 46), (9, 46), (9, 48), (7, 47.5)]
HOLE = [(8, 46.5), (8.5, 46.5), (8.5, 47)]
FIJI = [(178, -17), (-179, -18), (-179.5, -16)]


def ring(points, ellipsoid=gc.WGS84):
    lon, lat = np.transpose(points)
    return np.abs(polygon(lat, lon, ellipsoid))


def parallel(lat):
    return [(lon, lat) for lon in range(-180, 180, 30)]


def test_every_kind_of_geometry():
    holed = shapely.Polygon(SHELL, [HOLE])
    both = ring(SHELL) + ring(HOLE) * (-1, 1)
    line, leg = shapely.LineString([(7, 46), (8, 47)]), (0, distance(46, 7, 47, 8))
    several = shapely.MultiPolygon([shapely.Polygon(FIJI[::-1]), holed])
    cases = [
        (shapely.Polygon(SHELL), ring(SHELL)),
        (None, (math.nan, math.nan)),
        (holed, both),
        (shapely.Polygon(SHELL[::-1], [HOLE]), both),
        (shapely.force_3d(holed, 900), both),
        (shapely.Polygon(), (0, 0)),
        (shapely.Point(7, 46), (0, 0)),
        (shapely.MultiPoint(SHELL), (0, 0)),
        (line, leg),
        (shapely.LinearRing(SHELL), ring(SHELL) * (0, 1)),
        (shapely.MultiLineString([line, line]), np.multiply(leg, 2)),
        (several, both + ring(FIJI)),
        (
            shapely.GeometryCollection([line, shapely.GeometryCollection([several])]),
            both + ring(FIJI) + leg,
        ),
        (shapely.Polygon(parallel(-80)), ring(parallel(80))),
        (shapely.Polygon(SHELL, [SHELL[::-1]]), ring(SHELL) * (0, 2)),
        (shapely.GeometryCollection(), (0, 0)),
    ]
    geometries, expected = zip(*cases, strict=True)
    for function, wanted in zip((area, length), np.transpose(expected), strict=True):
        together = function(geometries, source=4326)
        np.testing.assert_allclose(together, wanted, rtol=1e-13, atol=1e-3)
        assert not (together < 0).any()
        np.testing.assert_array_equal([function(g, source=4326) for g in geometries], together)


@pytest.mark.parametrize(("shell", "hole"), [(60, 80), (-60, -80), (-30, 10), (-10, 50), (70, 20)])
@pytest.mark.parametrize("direction", [1, -1])
def test_a_belt_round_the_axis(shell, hole, direction):
    belt = shapely.Polygon(parallel(shell), [parallel(hole)[::direction]])
    # One twelfth of it, between two meridians.
    sector = ring([(0, shell), (30, shell), (30, hole), (0, hole)])[0]
    assert area(belt, source=4326) == pytest.approx(12 * sector, rel=1e-14)


def test_the_form_of_the_result():
    shapes = [shapely.Polygon(SHELL), None]
    frame = geopandas.GeoDataFrame({"shape": shapes}, ["b", "a"], geometry="shape", crs=4326)
    expected = [ring(SHELL)[0], math.nan]
    for data in (frame, frame.geometry):
        result = area(data)
        assert (type(result).__name__, result.name) == ("Series", "area")
        assert result.index.equals(frame.index)
        np.testing.assert_allclose(result, expected, rtol=1e-14)
    assert type(area(frame.geometry.values)) is np.ndarray
    assert type(length(shapes[0], source="WGS84")) is float
    assert area(np.array([shapes] * 3), source=4326).shape == (3, 2)
    for function in (area, length):
        assert function(frame[:0]).dtype == function([], source=2056).dtype == np.float64


@pytest.mark.parametrize(
    ("system", "base"),
    [
        (2056, 4150),
        (3857, 4326),
        (3035, 4258),
        (4979, 4326),
        (4807, 4275),  # in gon, from Paris
        (27572, 4275),
        (2263, 4269),  # in feet
        ("EPSG:25832+5783", 4258),
        ("+proj=utm +zone=32 +ellps=intl +towgs84=-87,-98,-121", "+proj=lonlat +ellps=intl"),
        ("+proj=ob_tran +o_proj=lonlat +o_lat_p=40 +lon_0=10 +R=6e6", "+proj=lonlat +R=6e6"),
        ("+proj=wintri +R=6e6", "+proj=lonlat +R=6e6"),  # which is left to PROJ
        ("IAU_2015:49912", "+proj=lonlat +a=3396190 +b=3376200"),  # Mars
    ],
)
def test_any_system(system, base):
    shape = pyproj.CRS(base).ellipsoid
    ellipsoid = gc.Ellipsoid(shape.semi_major_metre, b=shape.semi_minor_metre)
    moved = geopandas.GeoSeries([shapely.Polygon(SHELL)], crs=base).to_crs(system)
    assert (area(moved)[0], length(moved)[0]) == pytest.approx(ring(SHELL, ellipsoid), rel=1e-8)


def test_geocentric_geometries():
    lon, lat = np.transpose(SHELL)
    shape = shapely.Polygon(np.transpose(gc.geodetic_to_ecef(lat, lon, 500)))
    assert area(shape, source=4978) == pytest.approx(ring(SHELL)[0], rel=1e-9)
    with pytest.raises(ValueError, match="needs z"):
        area(shapely.force_2d(shape), source=4978)


def test_many_slabs_beside_pyproj(rng):
    centres = shapely.points(rng.uniform(-170, 170, 700), rng.uniform(-80, 80, 700))
    shapes = shapely.buffer(centres, rng.uniform(0.001, 5, 700), quad_segs=50)
    areas, lengths = area(shapes, source=4326), length(shapes, source=4326)
    geod = pyproj.Geod(ellps="WGS84")
    theirs = np.abs([geod.geometry_area_perimeter(shape) for shape in shapes]).T
    np.testing.assert_allclose(areas, theirs[0], rtol=0, atol=200 * 0.1)
    np.testing.assert_allclose(lengths, theirs[1], rtol=0, atol=200 * 15e-9)


@pytest.mark.parametrize("function", [area, length])
def test_a_bad_vertex_spoils_its_own_geometry(function):
    with np.errstate(invalid="ignore"):
        shapes = shapely.polygons(
            [[(7, 46), (9, y), (9, 48)] for y in (46, np.nan, 95, np.inf, 46)]
        )
    message = r"2 of 5 geometries gave NaN, the first at index 2: its vertex \(x=9.0, y=95.0\)"
    with pytest.warns(gc.DomainWarning, match=message) as caught:
        results = function(shapes, source=4326)
    assert len(caught) == 1
    assert np.isnan(results).tolist() == [False, True, True, True, False]
    with pytest.warns(gc.DomainWarning, match=r"x=90000000.0.* in ETRS89-extended / LAEA"):
        assert math.isnan(function(shapely.box(0, 0, 9e7, 1), source=3035))


def test_holes_larger_than_their_shell():
    with pytest.warns(gc.DomainWarning, match="holes are larger than its shell"):
        assert math.isnan(area(shapely.Polygon(HOLE, [SHELL]), source=4326))


def test_refusals():
    shape = shapely.Polygon(SHELL)
    with pytest.raises(ValueError, match="name it with source="):
        area(shape)
    with pytest.raises(ValueError, match="the data have no crs"):
        length(geopandas.GeoSeries([shape]))
    with pytest.raises(ValueError, match="but the data say"):
        area(geopandas.GeoSeries([shape], crs=4326), source=2056)
    with pytest.raises(TypeError, match="geometries must be a GeoDataFrame"):
        area([1, 2], source=4326)
    with pytest.raises(ValueError, match="tied to no ellipsoid"):
        area(shape, source='LOCAL_CS["site",UNIT["metre",1]]')


def test_to_crs_without_a_target_fails_as_in_geopandas():
    series = geopandas.GeoSeries([shapely.Point(7, 46)], crs=4326)
    for convert in (gc.to_crs, geopandas.GeoSeries.to_crs):
        with pytest.raises(ValueError, match=r"^Must pass either crs or epsg\.$"):
            convert(series, None)
