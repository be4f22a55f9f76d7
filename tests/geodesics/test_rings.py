import math

import numpy as np
import oracle_geodesics as oracle
import pytest

import geodcore as gc
from geodcore.geodesic import inverse, polygon

EARTH = float(4 * oracle.mp.pi * oracle.zone(gc.WGS84, 1))
PER_VERTEX = 0.1


def exact(lat, lon, ellipsoid):
    """The area to the left of a ring, less whole hemispheres, and its perimeter."""
    area = perimeter = 0
    for pair in zip(lat, lon, np.roll(lat, -1), np.roll(lon, -1), strict=True):
        rough, azimuth, _ = inverse(*pair, ellipsoid)
        _, length, end = oracle.inverse(ellipsoid, *map(float, pair), azimuth, rough)
        area, perimeter = area - end.area, perimeter + length
    return area, perimeter


RINGS = {
    "field": ([46.0, 46.0001, 46.001], [7.0, 7.001, 7.0005]),
    "antimeridian": ([-17, -18, -16], [178, -179, -179.5]),
    "round a pole": ([70, 75, 80], [0, 130, -110]),
    "continent": ([-35, 10, 37], [20, 51, -6]),
    "nearly antipodal edge": ([-30, 29.9, 0], [0, 179.8, 90]),
}


@pytest.mark.parametrize("f", [gc.WGS84.f, 1 / 50])
@pytest.mark.parametrize("name", RINGS)
def test_against_the_oracle(name, f):
    ellipsoid, (lat, lon) = gc.Ellipsoid(6378137, f=f), RINGS[name]
    area, perimeter = exact(lat, lon, ellipsoid)
    if name == "round a pole":
        area += 2 * oracle.mp.pi * oracle.zone(ellipsoid, 1)
    forwards, backwards = polygon(lat, lon, ellipsoid), polygon(lat[::-1], lon[::-1], ellipsoid)
    bound = 1e-3 if name == "field" else 3 * PER_VERTEX
    assert abs(forwards[0] - area) < bound
    assert abs(backwards[0] + area) < bound
    assert abs(forwards[1] - perimeter) < 3 * 15e-9


def test_karneys_test_set(reference_dir):
    # Each line with the meridians and the equator. The file's ends are rounded, which moves a
    # nearly antipodal line a long way, and beside a pole moves the meridian.
    rows = np.loadtxt(reference_dir / "GeodTest-100.dat")
    rows = rows[(rows[:, 6] < 1.9e7) & (abs(rows[:, [0, 3]]).max(axis=1) < 85)]
    assert len(rows) > 25
    for lat1, lon1, _, lat2, lon2, *_, area in rows:
        ours, _ = polygon([lat1, 0, 0, 0, lat2], [lon1, lon1, (lon1 + lon2) / 2, lon2, lon2])
        assert abs(ours - area) < 5 * PER_VERTEX


@pytest.mark.parametrize(
    ("lat", "lon", "share"),
    [
        ([0, 0, 90], [0, 90, 0], 1 / 8),
        ([0, 0, 90], [0, 90, -123], 1 / 8),
        ([0, 0, -90], [0, 90, 45], -1 / 8),
        ([0, 0, 90, 90], [0, 90, 90, 0], 1 / 8),
        ([0, 0, 90, 90], [135, -135, 10, 180], 1 / 8),
        ([0, 0, 0], [0, 90, 180], 1 / 4),  # the last edge goes over the north pole
        ([90, 0, -90, 0], [0, 0, 0, 36], 1 / 10),
        ([90, -90, -90, 90], [0, 0, 36, 36], 1 / 10),
        ([0, 0, 0], [0, 120, 240], 1 / 2),
        ([0, 0, 0], [0, -120, 120], 1 / 2),
        ([10, 50], [20, 60], 0),
        ([10], [20], 0),
        ([], [], 0),
    ],
)
def test_shares_of_the_earth(lat, lon, share):
    assert polygon(lat, lon)[0] == pytest.approx(share * EARTH, rel=0, abs=PER_VERTEX * len(lat))


def test_awkward_rings_beside_pyproj(rng):
    geod = pytest.importorskip("pyproj").Geod(ellps="WGS84")
    for _ in range(500):
        # No two latitudes are opposite, so no edge has a choice of ways.
        lat = rng.choice([-90, -89, -40, 1, 10, 60, 88], 5)
        lon = rng.choice([-180, -90, -0.0, 0, 1e-14, 45, 90, 180, 270, 360], 5)
        lat *= rng.choice([-1, 1])
        # pyproj can be a hemisphere off where an edge runs exactly over a pole. So its vertices are
        # moved by a micrometre or so.
        theirs = geod.polygon_area_perimeter(lon + rng.uniform(-1e-11, 1e-11, 5), lat)
        ours = polygon(lat, lon)
        assert abs(math.remainder(ours[0] - theirs[0], EARTH)) < 1000, (lat, lon)
        assert abs(ours[1] - theirs[1]) < 1e-4


@pytest.mark.any_level
def test_the_forms_of_a_ring():
    pandas, units = pytest.importorskip("pandas"), pytest.importorskip("astropy.units")
    lat, lon = np.array(RINGS["continent"], float)
    expected = pytest.approx(polygon(lat, lon), rel=1e-14)
    assert polygon([*lat, lat[0]], [*lon, lon[0]]) == expected
    assert polygon(lat.astype(np.int8), pandas.Series(lon, dtype="Float64")) == expected
    assert polygon(np.radians(lat), lon * units.deg, unit="rad") == expected
    assert polygon(80, [0, 120, 240]) == polygon([80] * 3, [0, 120, 240])
    assert np.isnan(polygon(np.ma.masked_equal(lat, 10), lon)).all()
    assert np.isnan(polygon(pandas.Series([1, None, 2], dtype="Int64"), lon)).all()
    with pytest.raises(ValueError, match="differ in their index"):
        polygon(pandas.Series(lat), pandas.Series(lon)[::-1])


@pytest.mark.any_level
def test_bad_rings():
    with pytest.warns(gc.DomainWarning, match=r"index 1 \(lat=91.0, lon=5.0\): the latitude is"):
        assert np.isnan(polygon([0, 91, 3], [4, 5, 6])).all()
    with pytest.warns(gc.DomainWarning, match="index 0 .* infinite"):
        assert np.isnan(polygon([0], [math.inf])).all()
    with pytest.raises(ValueError, match=r"one ring, not have the shape \(2, 3\)"):
        polygon(np.zeros((2, 3)), 0)
    with pytest.raises(ValueError, match=r"lat \(2,\), lon \(3,\)"):
        polygon([1, 2], [1, 2, 3])
    with pytest.raises(TypeError, match="lon must hold real numbers"):
        polygon([1, 2], ["1", "2"])
