"""Every system of the catalogue against PROJ, through pyproj."""

import re

import numpy as np
import pytest

import geodcore as gc
from geodcore._systems.catalogue import entries

pyproj = pytest.importorskip("pyproj")
EPOCH = 2021.5


def system(code):
    return gc.Transformer(code, code).source


def points_in_area(rng, code, n=50):
    west, south, east, north = pyproj.CRS(code).area_of_use.bounds
    lon = rng.uniform(west, east if east > west else east + 360, n)
    return rng.uniform(south, north, n), (lon + 180) % 360 - 180, rng.uniform(-100, 4000, n)


def gap(one, other, ellipsoid):
    """The largest distance between two sets of geodetic points."""
    ecef = (gc.geodetic_to_ecef(*points, ellipsoid) for points in (one, other))
    return np.linalg.norm(np.subtract(*ecef), axis=0).max()


@pytest.mark.parametrize("code", entries())
def test_system_agrees_with_proj_on_its_own_datum(rng, code):
    ours, crs = system(code), pyproj.CRS(code)
    assert ours.datum.name in crs.name
    assert (ours.geocentric, bool(ours.projection)) == (crs.is_geocentric, crs.is_projected)
    ellipsoid = ours.datum.ellipsoid
    axes = crs.ellipsoid.semi_major_metre, crs.ellipsoid.semi_minor_metre
    assert (ellipsoid.a, ellipsoid.b) == pytest.approx(axes, abs=1e-8)

    point = points_in_area(rng, code)
    greenwich = pyproj.CRS(proj="longlat", a=axes[0], b=axes[1])
    proj = pyproj.Transformer.from_crs(greenwich, crs, always_xy=True)
    expected = np.array(proj.transform(point[1], point[0], point[2]))
    if crs.is_geographic:
        expected = expected[[1, 0, 2]]
    transformer = gc.Transformer(gc.CoordinateSystem("plain", ours.datum), code)
    result = transformer.forward(*point)
    assert np.abs(result - expected).max() <= (1e-9 if crs.is_geographic else 1e-4)
    assert gap(transformer.inverse(*result), point, ellipsoid) <= 1e-7

    # From ECEF, angles reach the system as directions, by other steps.
    transformer = gc.Transformer(gc.CoordinateSystem("xyz", ours.datum, geocentric=True), code)
    ecef = np.array(gc.geodetic_to_ecef(*point, ellipsoid))
    assert np.abs(transformer.forward(*ecef) - np.array(result)).max() <= 1e-7
    assert np.abs(transformer.inverse(*result) - ecef).max() <= 1e-7


@pytest.mark.parametrize(
    ("source", "target"),
    [(32632, 32633), (27572, 23031), (2056, 3857), (22391, 22332), (27700, 4807), (2154, 21781)],
)
@pytest.mark.filterwarnings("ignore::geodcore.AreaWarning")
def test_projection_to_projection_equals_two_legs(rng, source, target):
    point = points_in_area(rng, source)
    start, end = (gc.Transformer(4326, code).forward(*point) for code in (source, target))
    # A route by way of ETRS89 is on GRS 80, whose poles are 0.1 mm from those of WGS 84.
    assert np.abs(np.subtract(gc.Transformer(source, target).forward(*start), end)).max() < 1.1e-4


def proj_shift(description, point):
    """Run the EPSG operations that a description names, each by PROJ."""
    lat, lon, h = point
    for code, inverted in re.findall(r"EPSG:(\d+)( inverted)?", description):
        operation = pyproj.crs.CoordinateOperation.from_epsg(code)
        steps = [s for s in operation.to_proj4().split("+step") if "cart" in s or "helmert" in s]
        if operation.method_name.startswith("Time-dependent"):
            steps = [
                "+proj=cart +ellps=GRS80",
                operation.to_proj4(),
                "+inv +proj=cart +ellps=GRS80",
            ]
        if steps:
            pipeline = pyproj.Transformer.from_pipeline(" +step ".join(["+proj=pipeline", *steps]))
            direction = "INVERSE" if inverted else "FORWARD"
            lon, lat, h, _ = pipeline.transform(lon, lat, h, h * 0 + EPOCH, direction=direction)
    return lat, lon, h


GEODETIC = {e.datum: e.code for e in entries().values() if e.name == e.datum}


@pytest.mark.filterwarnings("ignore::geodcore.AreaWarning", "ignore::geodcore.AccuracyWarning")
@pytest.mark.parametrize("source", GEODETIC)
def test_every_pair_of_datums_agrees_with_proj(rng, source):
    point = points_in_area(rng, GEODETIC[source])
    for target in GEODETIC:
        transformer = gc.Transformer(source, target)
        result = transformer.forward(*point, EPOCH)
        expected = proj_shift(transformer.description, point)
        assert gap(result, expected, transformer.target.datum.ellipsoid) <= 1e-3, target
        again = transformer.inverse(*result, EPOCH)
        assert gap(again, point, transformer.source.datum.ellipsoid) <= 1e-7, target


def test_accuracies_are_epsgs():
    for datum in GEODETIC:
        for hub in ("WGS 84", "ETRS89", "ITRF2020"):
            description = gc.Transformer(datum, hub).description
            for code, metres in re.findall(r"EPSG:(\d+).*accuracy (\S+) m", description):
                assert pyproj.crs.CoordinateOperation.from_epsg(code).accuracy == float(metres)


@pytest.mark.parametrize(
    "code", [2056, 21781, 2154, 27572, 22391, 23032, 28407, 27700, 32756, 3857]
)
def test_epsgs_own_names_are_known(code):
    assert system(pyproj.CRS(code).name) == system(code)
