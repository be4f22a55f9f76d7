"""The derivatives of every projection, beside those of its formulas in 50-digit arithmetic."""

import numpy as np
import oracle
import pytest
from oracle import mp, real
from oracle_areas import Map
from projections.conformal_oracle import exact
from projections.views_oracle import View, rotated

import geodcore as gc
from geodcore._operations.derivatives.conversions import End, Jacobian
from geodcore._proj.recipe import Recipe

EARTH, BALL = gc.Ellipsoid(6378137, inverse_flattening=298.25), gc.Ellipsoid(6371000, f=0)
BESSEL = gc.Ellipsoid(6377397.155, inverse_flattening=299.1528128)
STEP = mp.mpf("1e-17")  # degrees


def shape(ellipsoid):
    return f"+a={ellipsoid.a} +rf={1 / ellipsoid.f}" if ellipsoid.f else f"+R={ellipsoid.a}"


def conformal(text, ellipsoid=EARTH):
    text = f"+proj={text} {shape(ellipsoid)}"
    return text, ellipsoid, exact(text)


def other(kind, name, ellipsoid=EARTH, **keys):
    words = " ".join(f"+{key}={value}" for key, value in keys.items())
    formula = kind(name, ellipsoid, **keys).forward
    return f"+proj={name} {words} {shape(ellipsoid)}", ellipsoid, formula


def mollweide(lat, lon):
    """Snyder's equations (31-1) to (31-3), solved to all digits."""
    target = mp.pi * mp.sin(oracle.radians(abs(lat)))
    start = mp.pi / 2 - mp.cbrt(0.75 * (mp.pi - target))
    theta = mp.findroot(lambda t: 2 * t + mp.sin(2 * t) - target, start, solver="newton")
    x = mp.sqrt(8) / mp.pi * oracle.radians(lon) * mp.cos(theta)
    return BALL.a * x, BALL.a * mp.sqrt(2) * mp.sin(theta) * mp.sign(lat)


def equidistant(lat0):
    """On a sphere: Snyder's equations (25-2), (22-4) and (22-5)."""

    def formula(lat, lon):
        (cos, sin), (cos0, sin0) = (mp.cos_sin(oracle.radians(each)) for each in (lat, lat0))
        lam = oracle.radians(lon)
        x, y = cos * mp.sin(lam), cos0 * sin - sin0 * cos * mp.cos(lam)
        arc = mp.atan2(mp.hypot(x, y), sin0 * sin + cos0 * cos * mp.cos(lam))
        return BALL.a * arc * x / mp.hypot(x, y), BALL.a * arc * y / mp.hypot(x, y)

    return f"+proj=aeqd +lat_0={lat0} {shape(BALL)}", BALL, formula


def polar_equidistant(lat, lon):
    meridian = Map("aeqd", EARTH)
    radius = meridian.arc(mp.pi / 2) - meridian.arc(oracle.radians(lat))
    return radius * mp.sin(oracle.radians(lon)), -radius * mp.cos(oracle.radians(lon))


def guam(lat, lon):
    """EPSG method 9831."""
    meridian, phi = Map("aeqd", EARTH), oracle.radians(lat)
    x = meridian.nu(phi) * mp.cos(phi) * oracle.radians(lon)
    return x, meridian.arc(phi) + x * x * mp.tan(phi) / (2 * meridian.nu(phi))


def rotated_plate(lat, lon):
    north, east = rotated(lat, lon, 40, 0, 10)
    return BALL.a * oracle.radians(east), BALL.a * oracle.radians(north)


HAIR = 1e-9  # degrees: 0.1 mm
EDGES = [(10, 180), (-60, -180), (35, 180 - HAIR)]
POLES = [(89.9, 30), (-89.999, -120), (89.999999, 179)]
# Each map with ordinary points, and with points beside its cuts, edges and poles.
MAPS = {
    "tmerc": (
        conformal("tmerc +k=0.9996 +x_0=60500000 +y_0=10000000"),
        [(47, 3), (5, 50), (89.999999, 80)],
    ),
    "lcc": (
        conformal("lcc +lat_1=44 +lat_2=49 +lat_0=46.5 +x_0=700000 +y_0=6600000"),
        [(46, 3), (89.99, 40), (-89.999, 10), *EDGES],
    ),
    "merc": (conformal("merc +lat_ts=20"), [(0, 0), *EDGES, *POLES]),
    "webmerc": (conformal("webmerc"), [(50, 8), *EDGES, *POLES]),
    "polar": (
        conformal("stere +lat_0=90 +lat_ts=70 +x_0=2000000"),
        [(70, 20), (89.999999, 100), (-89.9, 10), *EDGES],
    ),
    "stere": (
        conformal("stere +lat_0=40"),
        [(45, 5), (89.9, 50), (89.999999, 9), (-39.9, 179.9), *EDGES],
    ),
    "sterea": (conformal("sterea +lat_0=52"), [(53, 2), (89.9, 50), (20, 179)]),
    "somerc": (
        conformal("somerc +lat_0=47"),
        [(46, 2), (89.9, 50), (89.7, 9), (89, 9), (-20, 179.8), (80, 178)],
    ),
    "omerc": (conformal("omerc +lat_0=4 +lonc=102 +alpha=323 +gamma=323.1"), [(5, 103), (40, 60)]),
    "krovak": (
        conformal("krovak +lat_0=49.5 +lon_0=24.8 +k=0.9999 +czech", BESSEL),
        [(50, 15), (59.7, 24.7), (59, 24), (58, 25)],
    ),
    "mod_krovak": (
        conformal("mod_krovak +lat_0=49.5 +lon_0=24.8 +k=0.9999 +czech", BESSEL),
        [(50, 15)],
    ),
    "aea": (other(Map, "aea", lat_1=29.5, lat_2=45.5), [(40, -10), (89.9, 30), *EDGES]),
    "laea": (
        other(Map, "laea", lat_0=52),
        [(50, 9), (89.999999, 30), (-89.999, 3), (-50, 178), *EDGES],
    ),
    "cea": (other(Map, "cea", lat_ts=30), [(0, 0), (89.9, 30), *EDGES]),
    "eqearth": (other(Map, "eqearth"), [(0, 0), (-89.9, 30), *EDGES]),
    "sinu": (other(Map, "sinu"), [(0, 0), (89.99, 170), *EDGES]),
    "eqc": (other(Map, "eqc", BALL, lat_ts=30), [(0, 0), (89.99, 170), *EDGES]),
    "eqc, ellipsoid": (other(View, "eqc", lat_ts=30), [(0, 0), (89.99, 170), *EDGES]),
    "cass": (other(Map, "cass", lat_0=10), [(11, 2), (89.9, 20), (60, 40)]),
    "cass, sphere": (other(Map, "cass", BALL), [(11, 2), (89.999999, 20), (HAIR, 170)]),
    "col_urban": (other(Map, "col_urban", lat_0=4.7, h_0=2550), [(4.5, 0.2)]),
    "geos": (other(View, "geos", h=35785831), [(40, 20), (0, 81.2), (-81.2, 0)]),
    "ortho": (other(View, "ortho", lat_0=40), [(45, 5), (89.999999, 9), (-49.9, 0)]),
    "poly": (other(View, "poly"), [(0, 20), (-15, 8), (89.9, 30), *EDGES]),
    "moll": (
        (f"+proj=moll {shape(BALL)}", BALL, mollweide),
        [(1, 0), (89.99, 0), (-89.99, 170), *EDGES],
    ),
    "robin": (
        other(View, "robin", BALL),
        [(33, 7), (40 + 1e-3, 100), (-45 + 1e-3, 100), (89.99, 50), (12, 180), (1e-3, -180)],
    ),
    "aeqd": (equidistant(40), [(40 + HAIR, 0), (89.999999, 9), (-39, 178), *EDGES]),
    "aeqd, polar": (
        (f"+proj=aeqd +lat_0=90 {shape(EARTH)}", EARTH, polar_equidistant),
        [(89.999999, 9), (-89, 20), *EDGES],
    ),
    "guam": ((f"+proj=aeqd +guam {shape(EARTH)}", EARTH, guam), [(13, 0.2)]),
    "labrd": (other(View, "labrd", lat_0=-18.9, azi=18.9), [(-20, 2)]),
    "ob_tran": (
        (
            f"+proj=ob_tran +o_proj=eqc +o_lat_p=40 +lon_0=10 {shape(BALL)}",
            BALL,
            rotated_plate,
        ),
        [(50, 10), (89.999999, 3), (40.1, -170), (-10, -170 + HAIR)],
    ),
}
# Here the map's own coordinates no longer fix the point well enough for the way back.
ONE_WAY = {
    "lcc": [(89.999999, 40)],
    "aea": [(89.999999, 30), (-89.9999, 180)],
    "cea": [(89.999999, 30)],
    "eqearth": [(89.999999, 180)],
    "sinu": [(89.999999, 180)],
    "eqc": [(89.999999, 180)],
    "moll": [(89.999999, 0), (-89.999999, 180)],
    "cass": [(0.01, 90 - HAIR), (89.99, 20)],
    "poly": [(89.99, 30)],
    "geos": [(0, 81.299), (-81.328, 0)],
    "ortho": [(-50 + HAIR, 0), (HAIR, 90)],
    "robin": [(40, 100), (40 - HAIR, 100), (-45 - HAIR, 100), (-HAIR, 30)],
    "laea": [(-51.99, 179.99)],
}


def slopes(name, lat, lon):
    """Metres on the map for a metre north and a metre east, by steps that stay on one side."""
    _, ellipsoid, formula = MAPS[name][0]
    a, e2 = oracle.shape(ellipsoid)
    lat, lon, phi = real(lat), real(lon), oracle.radians(lat)
    north, east = STEP * (-1 if lat < 0 else 1), STEP * (-1 if lon > 0 else 1)
    meridian = a * (1 - e2) / (1 - e2 * mp.sin(phi) ** 2) ** 1.5 * oracle.radians(north)
    parallel = oracle.parallel_radius(phi, a, e2) * oracle.radians(east)
    here = mp.matrix(formula(lat, lon))
    by_north = (mp.matrix(formula(lat + north, lon)) - here) / meridian
    by_east = (mp.matrix(formula(lat, lon + east)) - here) / parallel
    return np.array([list(by_north), list(by_east)], float).T


def jacobians(name):
    """In PROJ's order, with the longitude first."""
    text, ellipsoid, _ = MAPS[name][0]
    forward, inverse = (Recipe(text, (), (9, 8)).conversion(way, 3) for way in (False, True))
    ground = End("deg", ellipsoid)
    return forward, Jacobian(forward, source=ground), Jacobian(inverse, target=ground)


def assert_close(found, expected):
    assert np.abs(found - expected).max() <= 1e-9 * max(1, np.abs(expected).max())


@pytest.mark.parametrize("name", MAPS)
def test_both_ways(name):
    forward, there, back = jacobians(name)
    for lat, lon in MAPS[name][1]:
        expected = slopes(name, lat, lon)[:, ::-1]
        assert_close(there.run((lon, lat, 0), None, 1)[:2, :2], expected)
        if abs(lat) < 89.99 or name in ("merc", "webmerc"):
            on_map = forward.run((lon, lat, 0), None, 1)
            assert_close(back.run(on_map, None, 1)[:2, :2], np.linalg.inv(expected))


@pytest.mark.parametrize("name", ONE_WAY)
def test_at_the_very_edge(name):
    _, there, _ = jacobians(name)
    for lat, lon in ONE_WAY[name]:
        assert_close(there.run((lon, lat, 0), None, 1)[:2, :2], slopes(name, lat, lon)[:, ::-1])


@pytest.mark.parametrize(
    "name", ["tmerc", "polar", "stere", "laea", "ortho", "cass, sphere", "ob_tran", "aeqd, polar"]
)
def test_a_pole_inside_a_map_has_the_limit_along_its_meridian(name):
    _, there, _ = jacobians(name)
    expected = slopes(name, 90 - mp.mpf("1e-9"), 25)[:, ::-1]
    assert_close(there.run((25, 90, 0), None, 1)[:2, :2], expected)


@pytest.mark.parametrize("name", ["lcc", "aea", "cea", "eqearth", "sinu", "eqc", "moll", "robin"])
def test_a_pole_that_is_a_line_or_a_corner_has_no_derivative(name):
    _, there, _ = jacobians(name)
    with pytest.warns(gc.DomainWarning, match="1 of 2 points gave NaN.* no derivative") as caught:
        matrices = there.run(([25, 25], [90, 50], 0), None, 1)
    assert len(caught) == 1
    assert np.isnan(matrices[0]).all()
    assert np.isfinite(matrices[1]).all()


@pytest.mark.parametrize("name", ["lcc", "aea", "cea", "eqearth", "moll"])
def test_nor_has_the_way_back_where_it_is_infinitely_steep(name):
    forward, _, back = jacobians(name)
    with pytest.warns(gc.DomainWarning, match="no derivative"):
        assert np.isnan(back.run(forward.run((25, 90, 0), None, 1), None, 1)).all()


@pytest.mark.parametrize("point", [(41, 1), (89.999999, 9), (90, 9), (-10, 180)])
def test_the_equidistant_map_of_an_ellipsoid_keeps_lengths_along_its_geodesics(point):
    forward, inverse = (
        Recipe(f"+proj=aeqd +lat_0=40 {shape(EARTH)}").conversion(way, 3) for way in (False, True)
    )
    _, *azimuths = gc.geodesic.inverse(40, 0, *point, EARTH)
    on_map, on_ground = ([np.sin(angle), np.cos(angle), 0] for angle in np.radians(azimuths))
    start = *point[::-1], 0
    assert_close(Jacobian(forward, End("deg", EARTH)).run(start, None, 1) @ on_ground, on_map)
    if point[0] < 89:
        back = Jacobian(inverse, target=End("deg", EARTH))
        assert_close(back.run(forward.run(start, None, 1), None, 1) @ on_map, on_ground)


@pytest.mark.parametrize("name", MAPS)
def test_hard_points_leave_their_neighbours_bits_alone(name):
    _, there, _ = jacobians(name)
    lat, lon = np.transpose([*MAPS[name][1], *ONE_WAY.get(name, [])] * 15)
    alone = [there.run((x, y, 0), None, 1) for x, y in zip(lon, lat, strict=True)]
    np.testing.assert_array_equal(there.run((lon, lat, 0), None, 1), alone)
