import math

import pytest
from oracle import mp, radians, shape

import geodcore as gc


@pytest.mark.parametrize(
    ("name", "authority", "code"),
    [
        *[("wgs84", "EPSG", 7030), ("GRS-80", "EPSG", 7019), ("WGS_72", "EPSG", 7043)],
        *[("bessel 1841", "EPSG", 7004), ("Clarke 1880 (IGN)", "EPSG", 7011)],
        *[("CLARKE1866", "EPSG", 7008), ("Hayford", "EPSG", 7022), ("Airy", "EPSG", 7001)],
        *[("International 1924", "EPSG", 7022), ("krassovsky", "EPSG", 7024)],
        *[("pz90", "EPSG", 7054), ("CGCS2000", "EPSG", 1024)],
        *[("moon", "IAU_2015", 30100), ("Mars", "IAU_2015", 49901)],
    ],
)
def test_catalogue_matches_its_sources(name, authority, code):
    source = pytest.importorskip("pyproj").crs.Ellipsoid.from_authority(authority, code)
    ellipsoid = gc.Ellipsoid.from_name(name)
    assert ellipsoid.a == source.semi_major_metre
    assert ellipsoid.b == pytest.approx(source.semi_minor_metre, abs=2e-9)


@pytest.mark.parametrize(
    "given", [{"f": 0.2}, {"inverse_flattening": 5}, {"b": 8}, {"e": 0.6}, {"e2": 0.36}]
)
def test_any_one_parameter_gives_the_others(given):
    e = gc.Ellipsoid(10, **given)
    assert (e.f, e.inverse_flattening, e.b, e.e, e.e2) == pytest.approx((0.2, 5, 8, 0.6, 0.36))


def test_sphere():
    assert gc.Ellipsoid(1, inverse_flattening=math.inf) == gc.Ellipsoid(1, f=0, name="unit")


@pytest.mark.parametrize(
    ("a", "given", "error", "message"),
    [
        (1, {}, TypeError, "exactly one of .* not none"),
        (1, {"f": 0, "b": 1}, TypeError, "not f and b"),
        (-1, {"f": 0}, ValueError, "a must be positive, not -1"),
        (math.nan, {"f": 0}, ValueError, "a must be finite"),
        ("6378137", {"f": 0}, TypeError, "a must be a plain real number"),
        (1, {"f": 298.257}, ValueError, "f must be .* less than 1, not 298.257"),
        (1, {"f": -0.1}, ValueError, "f must be at least 0"),
        (1, {"inverse_flattening": 0}, ValueError, "infinite for a sphere"),
        (1, {"b": 2}, ValueError, "at most a"),
        (1, {"b": 0}, ValueError, "greater than 0"),
        (1, {"e": -0.1}, ValueError, "e must be"),
        (1, {"e2": 1}, ValueError, "e2 must be"),
    ],
)
def test_impossible_parameters(a, given, error, message):
    with pytest.raises(error, match=message):
        gc.Ellipsoid(a, **given)


def test_unknown_name_lists_the_known_ones():
    with pytest.raises(ValueError, match=r"'Everest'.*WGS 84.*Mars"):
        gc.geodetic_to_ecef(0, 0, 0, "Everest")
    with pytest.raises(TypeError, match="ellipsoid must be"):
        gc.geodetic_to_ecef(0, 0, 0, [6378137, 0])


@pytest.mark.parametrize("ellipsoid", [gc.WGS84, gc.Ellipsoid(1, f=0.1), gc.Ellipsoid(1, f=0.999)])
@pytest.mark.parametrize("lat", [0, 1e-9, 33.3, -60, 89.9, 90])
def test_radii_of_curvature(ellipsoid, lat):
    a, e2 = shape(ellipsoid)
    w = mp.sqrt(1 - e2 * mp.sin(radians(lat)) ** 2)
    assert ellipsoid.prime_vertical_radius(lat) == pytest.approx(float(a / w), rel=1e-15)
    assert ellipsoid.meridian_radius(lat) == pytest.approx(float(a * (1 - e2) / w**3), rel=2e-15)
