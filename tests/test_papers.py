"""Every table and worked example of the four papers, corrected as in docs/methods.md.

This file needs only NumPy and pytest, so it also tests an installed wheel.
"""

import math

import pytest

import geodcore as gc

METHODS = ["auto", "iterative", "quartic", "pavlov"]


def near(expected, tolerance):
    return pytest.approx(expected, abs=tolerance, rel=0)


def dms(degrees, minutes, seconds=0.0):
    return degrees + minutes / 60 + seconds / 3600


# ---- IGN. Each set holds to one unit of its last digit.

CLARKE = gc.Ellipsoid(6378249.2, e=0.08248325679)
U = (4154088.142, -80626.331, 4822852.813)
V = (4154005.810, -80587.328, 4823289.532)
ALG0013 = gc.Helmert(
    (-69.4, 18, 452.2),
    (0, 0, 4.99358e-6),
    -3.21,
    convention="position_vector",
    model="iers",
    rotation_unit="rad",
)


def test_alg0021():
    ellipsoid = gc.Ellipsoid(6378388, e=0.08199189)
    assert ellipsoid.prime_vertical_radius(0.977384381, unit="rad") == near(6393174.9755, 1e-4)


@pytest.mark.parametrize(
    ("geodetic", "ecef"),
    [
        ((0.02036217457, 0.01745329248, 100), (6376064.6955, 111294.6230, 128984.7250)),
        ((0, 0.00290888212, 10), (6378232.2149, 18553.5780, 0)),
        ((-0.03199770300, 0.00581776423, 2000), (6376897.5369, 37099.7050, -202730.9070)),
    ],
)
def test_alg0009(geodetic, ecef):
    assert gc.geodetic_to_ecef(*geodetic, CLARKE, unit="rad") == near(ecef, 1e-4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("ecef", "angles", "height"),
    [
        ((6376064.695, 111294.623, 128984.725), (0.02036217457, 0.01745329248), 99.9995),
        ((6378232.215, 18553.578, 0), (0, 0.00290888212), 10.0001),
        ((6376897.537, 37099.705, -202730.907), (-0.03199770301, 0.00581776423), 2000.0001),
    ],
)
def test_alg0012(ecef, angles, height, method):
    lat, lon, h = gc.ecef_to_geodetic(*ecef, CLARKE, unit="rad", method=method)
    assert (lat, lon) == near(angles, 1e-11)
    assert h == near(height, 1e-4)


def test_alg0013():
    assert ALG0013.forward(*U) == near((4154005.8099, -80587.3284, 4823289.5316), 1e-4)


def test_alg0013_bis():
    expected = (4154088.1421, -80626.3304, 4822852.8133)
    assert ALG0013.inverse(*V, method="first_order") == near(expected, 1e-4)


def test_alg0063():
    assert ALG0013.inverse(*V)[1] == near(-80626.33058, 1e-5)


@pytest.mark.parametrize(
    ("axis", "expected"),
    [
        ("x", (4154005.8100, -80563.2425, 4823289.9344)),
        ("y", (4153981.7245, -80587.3280, 4823310.2753)),
        ("z", (4154005.4075, -80608.0714, 4823289.5320)),
    ],
)
def test_alg0014(axis, expected):
    assert gc.rotate_frame(*V, 4.99358e-6, axis, unit="rad") == near(expected, 1e-4)


def test_alg0015_and_alg0016():
    angles, point = (0.7853981634, 0.1455120993), (0.69963392233, 0.10252987235, 0.70710678119)
    assert gc.spherical_to_cartesian(*angles, unit="rad") == near(point, 1e-11)
    assert gc.cartesian_to_spherical(*point, unit="rad") == near((*angles, 1), 1e-10)


# ---- Ben Hadj Salem

TUNISIAN = gc.Ellipsoid(6378249.20, e2=0.0068034877)
TUNISIAN_POINT = (5007066.24, 927356.78, 3828912.09)


def test_ben_hadj_salem_forward():
    ecef = gc.geodetic_to_ecef(41.2534, 11.6587, 754.25, TUNISIAN, unit="gon")
    assert ecef == near(TUNISIAN_POINT, 0.005)


@pytest.mark.parametrize("method", METHODS)
def test_ben_hadj_salem_inverse(method):
    lat, lon, h = gc.ecef_to_geodetic(*TUNISIAN_POINT, TUNISIAN, unit="gon", method=method)
    assert (lat, lon) == near((41.25339999233, 11.65869998142), 1e-11)
    assert h == near(754.25001, 1e-5)
    assert math.tan(lat * math.pi / 200) == near(0.757064206, 1e-9)  # not the root 0.746808854


# ---- Pavlov

HAYFORD = (9207117.057, 6905337.793, 8605913.173)
KRASSOVSKY = (60361417.236, 45271062.927, 74974012.934)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("name", "point", "tangent", "latitude", "height"),
    [
        ("Hayford", HAYFORD, 0.7500000000, dms(36, 52, 11.63153), 8e6),
        ("Krassovsky", KRASSOVSKY, 0.9940675964, dms(44, 49, 46.35858), 1e8),
    ],
)
def test_pavlov_examples(name, point, tangent, latitude, height, method):
    lat, _, h = gc.ecef_to_geodetic(*point, name, method=method)
    assert math.tan(math.radians(lat)) == near(tangent, 1e-10)
    assert lat == near(latitude, 1e-5 / 3600)
    assert h == near(height, 1e-3)


@pytest.mark.parametrize(
    ("formula", "height"), [("series", 1e8), ("closed", 1e8), ("short", 99999999.999)]
)
def test_pavlov_heights(formula, height):
    h = gc.pavlov_height(*KRASSOVSKY, dms(44, 49, 46.35858), "Krassovsky", formula=formula)
    assert h == near(height, 5e-4)


def test_nicolaev_is_off_by_what_pavlov_says():
    point = gc.geodetic_to_ecef(45, 0, 1e6)
    assert gc.pavlov_height(*point, 45, formula="nicolaev") - 1e6 == near(0.77, 0.01)


@pytest.mark.parametrize(
    ("name", "first", "table"),
    [
        (
            "Hayford",
            dms(36, 50),
            [0.9987912478, 0.9987903082, 0.9987893685, 0.9987884287, 0.9987874887, 0.9987865485],
        ),
        (
            "Krassovsky",
            dms(44, 45),
            [0.9983398691, 0.9983388941, 0.9983379190, 0.9983369439, 0.9983359688],
        ),
    ],
)
def test_pavlov_tables_of_w(name, first, table):
    ellipsoid = gc.Ellipsoid.from_name(name)
    n = ellipsoid.prime_vertical_radius([first + i / 60 for i in range(len(table))])
    assert ellipsoid.a / n == near(table, 1e-10)


@pytest.mark.parametrize(
    ("name", "first", "r", "q"),
    [
        (
            "Hayford",
            36.5,
            [6350613.6, 6350732.8, 6350852.1, 6350971.7, 6351091.5, 6351211.5, 6351331.6],
            [520135, 521969, 523771, 525541, 527278, 528982, 530653],
        ),
        (
            "Krassovsky",
            44,
            [6356082.3, 6356206.4, 6356330.5, 6356454.7, 6356578.8, 6356703.0, 6356827.2],
            [563111, 563320, 563492, 563626, 563721, 563778, 563797],
        ),
    ],
)
def test_pavlov_tables_of_r_and_q(name, first, r, q):
    ellipsoid = gc.Ellipsoid.from_name(name)
    lat = [first + i / 6 for i in range(7)]
    # R = a / V², and V² = N / M.
    m, n = ellipsoid.meridian_radius(lat), ellipsoid.prime_vertical_radius(lat)
    assert ellipsoid.a * m / n == near(r, 0.1)
    # Equations (24) and (23) differ by the factor 1 + P Q, and far away P is 1.
    far = (*gc.geodetic_to_ecef(lat, 0, 1e15, ellipsoid), lat, ellipsoid)
    ratio = gc.pavlov_height(*far, formula="nicolaev") / gc.pavlov_height(*far, formula="short")
    assert (ratio - 1) * 1e11 == near(q, 1)


# ---- Dupraz


@pytest.mark.parametrize(
    ("method", "angles", "plane"),
    [
        ("dupraz", (dms(46, 23, 1.1), dms(9, 54, 33.5)), (789941.561, 139769.446)),
        ("exact", (dms(46, 23, 1.1), dms(9, 54, 33.5)), (789940.912, 139771.226)),
        ("dupraz", (dms(46, 31, 16), dms(6, 38, 4)), (538226.192, 152375.592)),
        ("exact", (dms(46, 31, 16), dms(6, 38, 4)), (538226.218, 152376.954)),
    ],
)
def test_dupraz_forward(method, angles, plane):
    assert gc.SwissProjection("LV03", method=method).forward(*angles) == near(plane, 5e-4)


@pytest.mark.parametrize(
    ("method", "plane", "angles"),
    [
        ("dupraz", (789941, 139773), (dms(46, 23, 1.200), dms(9, 54, 32.497))),
        ("exact", (789941, 139773), (dms(46, 23, 1.157), dms(9, 54, 33.507))),
        ("dupraz", (538220, 152371), (dms(46, 31, 15.849), dms(6, 38, 3.898))),
        ("exact", (538220, 152371), (dms(46, 31, 15.805), dms(6, 38, 3.711))),
    ],
)
def test_dupraz_inverse(method, plane, angles):
    assert gc.SwissProjection("LV03", method=method).inverse(*plane) == near(angles, 5e-4 / 3600)


def test_dupraz_calculator_example():
    projection = gc.SwissProjection("LV03", method="dupraz")
    plane = projection.forward(*gc.angles.from_packed([46.3116, 6.3804]))
    assert plane == near((538226, 152376), 0.5)
    assert gc.angles.to_packed(projection.inverse(538220, 152371)) == near([46.3116, 6.3804], 5e-5)
    assert gc.angles.from_packed(-0.4818) == near(-dms(0, 48, 18), 1e-15)


@pytest.mark.parametrize(
    "text",
    [
        "0,342 048 17 rad",
        "1h 18m 23,5s",
        "1,306 527 78 h",
        "19° 35' 52,5\"",
        "19,597 917°",
        "21g 77c 54,63cc",
        "21,775 463g",
    ],
)
def test_dupraz_notations(text):
    assert gc.angles.parse(text) == near(dms(19, 35, 52.5), 5e-7)


def test_dupraz_notations_are_printed():
    angle = dms(19, 35, 52.5)
    assert gc.angles.format(angle, "dms", 1) == "19°35'52.5\""
    assert gc.angles.format(angle, "hms", 1) == "1h18m23.5s"
    assert gc.angles.format(angle, "gcc", 2) == "21g77c54.63cc"
    assert gc.angles.convert(angle, "deg", "rad") == near(0.34204817, 1e-8)
