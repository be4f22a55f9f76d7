"""The error of an inverse is the distance from its input to the oracle's image of its result."""

import math

import numpy as np
import oracle
import pytest
from oracle import mp

import geodcore as gc

EARTH = gc.WGS84
ELLIPSOIDS = {
    "earth": EARTH,
    "sphere": gc.Ellipsoid(6371000, f=0),
    "mars": gc.Ellipsoid.from_name("Mars"),
    "flat": gc.Ellipsoid(EARTH.a, f=0.1),
}
PAPER_BOUNDS = {"quartic": 20e-9, "iterative": 1e-6}


def directions(rng, n):
    lat = rng.uniform(-90, 90, n)
    special = [0, 90, -90, 1e-9, -1e-9, 90 - 1e-9, 1e-3, 0.1, 1, 45, 89.999]
    lat[::4] = rng.choice(special, len(lat[::4]))
    return lat, rng.uniform(-180, 180, n)


def heights(rng, n, lowest, highest):
    low = rng.uniform(lowest, 1e4, n)
    return np.choose(rng.integers(3, size=n), [low, low * 1e-3, highest ** rng.uniform(0, 1, n)])


def around_centre(rng, n, ellipsoid, smallest, largest):
    r = ellipsoid.a * 10 ** rng.uniform(math.log10(smallest), math.log10(largest), n)
    return gc.spherical_to_cartesian(*directions(rng, n), r)


def inverse_errors(points, ellipsoid, unit="deg", **options):
    """In metres at the size of the Earth, over s."""
    results = gc.ecef_to_geodetic(*points, ellipsoid, unit=unit, **options)
    errors = [
        oracle.distance(point, oracle.ecef(*result, ellipsoid, unit))
        / oracle.size(point, ellipsoid)
        for point, result in zip(np.transpose(points), np.transpose(results), strict=True)
    ]
    return np.array(errors) * EARTH.a / ellipsoid.a


@pytest.mark.parametrize("unit", ["deg", "rad"])
@pytest.mark.parametrize("name", ELLIPSOIDS)
def test_forward_is_within_5_nm(rng, name, unit):
    ellipsoid = ELLIPSOIDS[name]
    lat, lon = (gc.angles.convert(angle, "deg", unit) for angle in directions(rng, 1200))
    h = heights(rng, 1200, -ellipsoid.a, 1e12)
    results = np.transpose(gc.geodetic_to_ecef(lat, lon, h, ellipsoid, unit=unit))
    for *point, result in zip(lat, lon, h, results, strict=True):
        error = oracle.distance(result, oracle.ecef(*point, ellipsoid, unit))
        assert error <= 5e-9 * oracle.size(result, ellipsoid) * ellipsoid.a / EARTH.a, point


@pytest.mark.parametrize("unit", ["deg", "rad"])
@pytest.mark.parametrize("name", ELLIPSOIDS)
def test_auto_is_within_5_nm(rng, name, unit):
    e = ELLIPSOIDS[name]
    outer = gc.geodetic_to_ecef(*directions(rng, 1000), heights(rng, 1000, -e.b, 1e12), e)
    inner = around_centre(rng, 400, e, 1e-9, 1)
    assert inverse_errors(np.hstack([outer, inner]), e, unit).max() <= 5e-9


@pytest.mark.parametrize("unit", ["gon", "hour", "arcsec"])
def test_other_units(rng, unit):
    points = around_centre(rng, 200, EARTH, 0.9, 10)
    assert inverse_errors(points, EARTH, unit).max() <= 5e-9
    again = gc.geodetic_to_ecef(*gc.ecef_to_geodetic(*points, unit=unit), unit=unit)
    assert np.abs(np.subtract(again, points)).max() < 1e-7


def test_auto_along_the_evolute_and_its_cusps(rng):
    e2, angle = EARTH.e2, np.concatenate([rng.uniform(0, np.pi / 2, 100), 10.0 ** -np.arange(30)])
    nudge = 1 + rng.choice([-1, 0, 1], 130) * 10 ** rng.uniform(-16, -2, 130)
    p = EARTH.a * e2 * np.cos(angle) ** 3 * nudge
    z = EARTH.a**2 * e2 / EARTH.b * np.sin(angle) ** 3
    assert inverse_errors((p, 0 * p, z), EARTH).max() <= 5e-9


@pytest.mark.parametrize("name", ["earth", "flat"])
def test_the_nearest_surface_point_wins(rng, name):
    e = ELLIPSOIDS[name]
    x, y, z = around_centre(rng, 200, e, e.e2 / 100, e.e2 * 2)
    beta = np.linspace(-np.pi / 2, np.pi / 2, 4001)[:, None]
    nearest = np.hypot(np.hypot(x, y) - e.a * np.cos(beta), z - e.b * np.sin(beta)).min(axis=0)
    assert (-gc.ecef_to_geodetic(x, y, z, e)[2] <= nearest + 1e-8).all()


@pytest.mark.parametrize("f", [1e-20, 1e-8, 0.5, 0.99])
def test_any_flattening_converts(rng, f):
    e = gc.Ellipsoid(EARTH.a, f=f)
    # One ulp of latitude moves the image by the radius of curvature, which is a / (1 - f) at most.
    assert inverse_errors(around_centre(rng, 200, e, 1e-3, 100), e).max() <= 5e-9 / (1 - f)


@pytest.mark.parametrize(("method", "bound"), PAPER_BOUNDS.items())
def test_paper_methods_meet_their_bounds(rng, method, bound):
    outer = gc.geodetic_to_ecef(*directions(rng, 1000), heights(rng, 1000, -1e6, 4e8))
    inner = around_centre(rng, 300, EARTH, 0.0136, 1)
    assert inverse_errors(np.hstack([outer, inner]), EARTH, method=method).max() <= bound


@pytest.mark.parametrize(("method", "bound"), PAPER_BOUNDS.items())
@pytest.mark.parametrize("name", ELLIPSOIDS)
@pytest.mark.filterwarnings("ignore::geodcore.DomainWarning")
def test_paper_methods_are_right_or_nan(rng, name, method, bound):
    e = ELLIPSOIDS[name]
    errors = inverse_errors(around_centre(rng, 300, e, 1e-4, 3), e, method=method)
    assert np.nanmax(errors) <= bound


def test_pavlov_meets_the_papers_bounds(rng):
    lat, lon = directions(rng, 2000)
    h = heights(rng, 2000, -1.04e6, 4e8)
    result = gc.ecef_to_geodetic(*gc.geodetic_to_ecef(lat, lon, h), method="pavlov")
    # d tan(lat) = d lat / cos²(lat), plus the rounding of a latitude in degrees.
    bound = np.degrees(3.4e-11 * np.cos(np.radians(lat)) ** 2) + 5e-14
    assert (np.abs(result[0] - lat) <= bound).all()
    assert (np.abs(result[2] - h) <= 2.5e-6).all()


@pytest.mark.parametrize(
    ("formula", "relative"), [("closed", 1e-15), ("series", 1e-15), ("short", 1.7e-11)]
)
def test_pavlov_heights(rng, formula, relative):
    (lat, lon), h = directions(rng, 300), heights(rng, 300, -1e6, 1e10)
    points = np.array(
        [oracle.ecef(*point, EARTH) for point in zip(lat, lon, h, strict=True)], float
    )
    result = gc.pavlov_height(*points.T, lat, formula=formula)
    assert (np.abs(result - h) <= 5e-9 + relative * np.abs(h)).all()


@pytest.mark.parametrize(
    ("method", "point"),
    [("quartic", (4e4, 0, 4e4)), ("iterative", (4e4, 0, 4e4)), ("pavlov", (5e6, 0, 1e6))],
)
def test_too_deep_is_nan_with_a_warning(method, point):
    with pytest.warns(gc.DomainWarning, match=f"too far below the surface for '{method}'"):
        assert np.isnan(gc.ecef_to_geodetic(*point, method=method)).all()


@pytest.mark.parametrize("formula", ["series", "short", "nicolaev"])
def test_too_deep_for_pavlovs_heights(formula):
    with pytest.warns(gc.DomainWarning, match="too far below"):
        assert math.isnan(gc.pavlov_height(1e6, 0, 0, 0, formula=formula))
    assert gc.pavlov_height(0, 0, 0, 90, formula="closed") == pytest.approx(-EARTH.b, abs=1e-8)


def test_tolerance_is_used(rng):
    points = around_centre(rng, 100, EARTH, 1.5, 3)
    loose, tight = (
        inverse_errors(points, EARTH, method="iterative", tolerance=t).max() for t in (1e-3, 1e-30)
    )
    assert tight < 10e-9 < 1e-3 < loose < 1e-3 * EARTH.a


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "bowring"}, "method must be one of 'auto', .*'pavlov', not 'bowring'"),
        ({"tolerance": 1e-9}, "needs method 'iterative'"),
        ({"method": "iterative", "tolerance": 0}, "tolerance must be positive"),
        ({"method": "iterative", "tolerance": math.nan}, "tolerance must be finite"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        gc.ecef_to_geodetic(1, 2, 3, **options)


@pytest.mark.parametrize(
    ("point", "expected"),
    [
        ((0, 0, EARTH.b), (90, 0, 0)),
        ((-0.0, -0.0, -EARTH.b), (-90, 0, 0)),
        ((6378136, 0, 0), (0, 0, -1)),
        ((-6378137, -0.0, 0), (0, 180, 0)),
        ((521850, 0, 0), (0, 0, -5856287)),
        ((0, 0, 0), (90, 0, -EARTH.b)),
        ((0, 0, -0.0), (90, 0, -EARTH.b)),
        (np.float32([0, 0, 1]), (90, 0, 1 - EARTH.b)),
    ],
)
def test_exact_answers(point, expected):
    assert gc.ecef_to_geodetic(*point) == expected


def test_inside_the_evolute():
    lat, _, h = gc.ecef_to_geodetic(1, 0, 0)
    assert lat == pytest.approx(89.9986626044, abs=1e-10)
    assert h == pytest.approx(-6356752.3142335, abs=1e-7)


@pytest.mark.parametrize("name", ELLIPSOIDS)
def test_tiny_coordinates(name):
    e = ELLIPSOIDS[name]
    lat, lon, h = gc.ecef_to_geodetic(1e-300, 1e-300, -1e-300, e)
    expected = -90 if e.f else -float(mp.degrees(mp.atan(mp.sqrt(0.5))))
    assert (lat, lon, h) == pytest.approx((expected, 45, -e.b), rel=1e-15)


@pytest.mark.parametrize("method", ["auto", "iterative", "quartic", "pavlov"])
@pytest.mark.parametrize("size", [1e60, 1e99, 1e150, 1e300, 1e308])
def test_huge_coordinates(method, size):
    expected = (float(mp.degrees(mp.atan(mp.sqrt(0.5)))), 135, size * math.sqrt(3))
    result = gc.ecef_to_geodetic(-size, size, size, method=method)
    assert result == pytest.approx(expected, rel=1e-15)


def test_overflow_is_reported():
    with pytest.warns(gc.DomainWarning, match="too large"):
        assert np.isnan(gc.ecef_to_geodetic(1.7e308, 1.7e308, 0)).all()


def test_int32_does_not_overflow():
    point = np.int32([[4000000], [3000000], [3900000]])
    assert inverse_errors(point, EARTH).max() <= 5e-9


def test_float32_half_pi_is_the_pole():
    x, _, z = gc.geodetic_to_ecef(np.float32([np.pi / 2, -np.pi / 2]), 0, unit="rad")
    assert x == pytest.approx([0, 0], abs=1e-9)
    assert z == pytest.approx([EARTH.b, -EARTH.b], abs=2e-9)


@pytest.mark.parametrize("lat", [-113.2, math.nextafter(90, 91)])
def test_latitude_beyond_the_pole(lat):
    with pytest.warns(gc.DomainWarning, match=r"latitude and longitude swapped\?"):
        assert np.isnan(gc.geodetic_to_ecef(lat, 51)).all()
