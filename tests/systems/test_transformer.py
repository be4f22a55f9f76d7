import numpy as np
import pytest
from conversions import GRID
from grid_files import slope

import geodcore as gc


@pytest.mark.parametrize(
    "name",
    [2056, np.int32(2056), "2056", "EPSG:2056", "epsg: 2056", "lv95", "CH1903+/LV95", "MN95"],
)
def test_ways_to_name_a_system(name):
    assert gc.Transformer("GPS", name) == gc.Transformer(4326, 2056)


@pytest.mark.parametrize(
    ("name", "error", "message"),
    [
        ("LV96", ValueError, r"target 'LV96' is not a known .* Did you mean .*LV95.*EPSG:2056"),
        ("Lambrt 93", ValueError, "Lambert-93"),
        ("UTN 33N", ValueError, r"mean 'WGS 84 / UTM zone 33N' \(EPSG:32633\)\?"),
        ("points.csv", ValueError, "name of a file"),
        ("swiss", ValueError, "CH1903"),
        ("", ValueError, "geodcore systems"),
        (None, TypeError, "target must be an EPSG code"),
        (2056.0, TypeError, "target must be an EPSG code"),
    ],
)
def test_unknown_systems(name, error, message):
    with pytest.raises(error, match=message):
        gc.Transformer(4326, name)


def test_heights_move_with_the_datum():
    lat, lon, h = gc.Transformer("WGS84", "CH1903+").forward(47.3, 8.5, 47.3826)
    assert (lat, lon) == pytest.approx((47.301355, 8.501121), abs=5e-7)
    assert h == pytest.approx(-0.3425, abs=5e-5)  # as PROJ gives it


def test_a_null_shift_changes_nothing():
    assert gc.Transformer("WGS84", "RGF93").forward(46.1, 2.3, 100.7) == (46.1, 2.3, 100.7)
    assert gc.Transformer(4978, 4936).forward(4e6, 1e6, 5e6) == (4e6, 1e6, 5e6)


@pytest.mark.parametrize(
    ("source", "target", "codes", "accuracy"),
    [
        ("Carthage", "WGS84", [1130], 14),
        ("WGS84", "LV95", [1676], 1),
        ("ETRS89", "LV95", [1647], 0.1),
        (27572, 2154, [1651, 1591], 2.1),
        ("ED50", "BNG", [1133, 1314], 12),
        ("ITRF2014", "LV95", [8405, 1647], 0.2),
        ("ITRF2008", "WGS84", [9992], 2.01),
        ("ETRF2000", "BNG", [1149, 1314], 3.1),
        ("ITRF2020", "BNG", [10586, 1149, 1314], 3.1),
        ("ITRF2020", "Carthage", [1130], 16),
        ("ETRF2014", "ETRF2000", [10587, 10586], 0),
        ("WGS84", "UTM 32N", [], 0),
    ],
)
def test_description_and_accuracy(source, target, codes, accuracy):
    transformer = gc.Transformer(source, target)
    words = transformer.description.replace(",", "").split()
    assert [word for word in words if "EPSG" in word] == [f"EPSG:{code}" for code in codes]
    assert transformer.accuracy == accuracy


def test_units_and_the_paris_meridian():
    paris = 2 + 20 / 60 + 14.025 / 3600
    assert gc.Transformer(4807, 4275).forward(50, 0) == pytest.approx((45, paris, 0), abs=1e-14)
    assert gc.Transformer(4807, 4275, unit="deg").forward(45, 0)[1] == pytest.approx(paris)
    assert gc.Transformer(4807, 27572).forward(52, 0) == pytest.approx((6e5, 2.2e6, 0), abs=1e-8)


def test_frames_need_an_epoch():
    transformer = gc.Transformer("ITRF2014", "ETRF2000")
    for method in (transformer.forward, transformer.inverse):
        with pytest.raises(ValueError, match="an epoch is needed"):
            method(47, 8)
    assert gc.Transformer("ITRF2014", "ITRF2014 ECEF").forward(0, 0) == (6378137, 0, 0)


def test_velocities_gain_the_plates_rotation():
    transformer = gc.Transformer("ITRF2014", "ETRF2014")
    point, velocity = (47, 8, 500), np.array([-0.0136, 0.0169, 0.0102])
    rates = np.radians(np.array([0.085, 0.531, -0.770]) / 3.6e6)
    expected = velocity + np.cross(rates, gc.geodetic_to_ecef(*point, "GRS 80"))
    result = transformer.forward_velocity(*point, *velocity, 1989)
    assert result == pytest.approx(expected, abs=1e-10)
    moved = transformer.forward(*point, 1989)
    assert transformer.inverse_velocity(*moved, *result, 1989) == pytest.approx(velocity, abs=1e-10)


def test_a_grid_leaves_the_height_alone_and_says_so():
    transformer = gc.Transformer("ED50", "ETRS89", shift=GRID)
    north, east = slope(46.3, 7.7)
    assert transformer.forward(46.3, 7.7, 123) == pytest.approx(
        (46.3 + north, 7.7 + east, 123), abs=1e-13
    )
    assert "leaves the height unchanged" in transformer.description
    assert transformer.accuracy is None
    with pytest.raises(ValueError, match="grid shift cannot transform velocities"):
        transformer.forward_velocity(46, 7, 0, 0, 0, 0, 2000)


def test_a_grid_between_ecef_systems():
    old = gc.CoordinateSystem("old", "ED50", geocentric=True)
    transformer = gc.Transformer(old, "ETRS89 ECEF", shift=GRID)
    point = gc.geodetic_to_ecef(46.3, 7.7, 123, "Hayford")
    expected = gc.geodetic_to_ecef(*np.add((46.3, 7.7), slope(46.3, 7.7)), 123, "GRS 80")
    assert transformer.forward(*point) == pytest.approx(expected, abs=1e-8)
    assert transformer.inverse(*expected) == pytest.approx(point, abs=1e-8)


@pytest.mark.parametrize(("source", "target"), [("LV95", "LV03"), ("LV03", "WGS84")])
def test_a_grid_between_the_wrong_datums_warns(grid_dir, source, target):
    with pytest.warns(gc.AccuracyWarning, match=r"shifts from CH1903 to CH1903\+"):
        gc.Transformer(source, target, shift=gc.GridShift(grid_dir / "CHENYX06a.gsb"))


def test_a_grid_for_another_datum_on_the_same_ellipsoid_warns(grid_dir):
    swiss, german = (gc.GridShift(grid_dir / f) for f in ("CHENYX06_etrs.gsb", "BETA2007.gsb"))
    with pytest.warns(gc.AccuracyWarning, match=r"from CH1903 to ETRS89, .* from CH1903\+ to"):
        gc.Transformer("LV95", "ETRS89", shift=swiss)
    with pytest.warns(gc.AccuracyWarning, match="from DHDN90 to ETRS89"):
        gc.Transformer("LV03", "ETRS89", shift=german)
    with pytest.warns(gc.AccuracyWarning, match=r"to CH1903\+, .* to CH1903\."):
        gc.Transformer("LV03", "LV03", shift=gc.GridShift(grid_dir / "CHENYX06a.gsb"))
    # WGS 84 passes for ETRS89, and a datum of one's own may have any name.
    gc.Transformer("LV03", "WGS84", shift=swiss)
    gc.Transformer(gc.CoordinateSystem("Old", gc.Datum("Old", "Bessel")), "ETRS89", shift=swiss)


def test_lv03_to_lv95_without_the_grid_warns():
    with pytest.warns(gc.AccuracyWarning, match="metre or two .* swisstopo") as caught:
        transformer = gc.Transformer("LV03", "LV95")
    assert caught[0].filename == __file__
    assert transformer.forward(6e5, 2e5, 5) == pytest.approx((2.6e6, 1.2e6, 5), abs=1e-7)


@pytest.mark.parametrize(
    ("source", "target", "point", "message"),
    [
        ("WGS84", "LV95", (8.5417, 47.3769), r"LV95 \(latitude and longitude swapped\?\)"),
        ("LV95", "WGS84", (1.2e6, 2.6e6), r"LV95 \(easting and northing swapped\?\)"),
        ("LV95", "WGS84", (6e5, 2e5), r"area of use of CH1903\+ / LV95$"),
        ("ECEF", "UTM 32N", (4e6, -3e6, 4e6), "UTM zone 32N$"),
        ("WGS84", "UTM 1N", (10, 170), "UTM zone 1N$"),
    ],
)
def test_far_outside_the_area_converts_with_a_warning(source, target, point, message):
    with pytest.warns(gc.AreaWarning, match=message):
        assert np.isfinite(gc.Transformer(source, target).forward(*point)).all()


def test_a_neighbouring_zone_gives_no_warning():
    assert gc.Transformer("WGS84", "UTM 1N").forward(-1, 175)[0] < 0


def test_failures_and_strays_share_one_warning():
    message = "1 of 4 points gave NaN, the first at index 2.* 2 of 4 points converted.* index 1"
    with pytest.warns(gc.DomainWarning, match=message) as caught:
        easting, _, _ = gc.Transformer("WGS84", "LV95").forward([47, 8, 100, 0], [8, 47, 8, 0])
    assert [warning.category for warning in caught] == [gc.DomainWarning]
    assert np.isnan(easting).tolist() == [False, False, True, False]


def test_a_datum_and_a_system_of_ones_own():
    shift = gc.Helmert((1, 2, 3), (0.1, 0.2, 0.3), 4, convention="coordinate_frame")
    datum = gc.Datum("Mine", "Airy", to_wgs84=shift, accuracy=0.5)
    projection = gc.TransverseMercator(lon0=8, ellipsoid="Airy")
    transformer = gc.Transformer(gc.CoordinateSystem("Site", datum, projection=projection), "ED50")
    ecef = shift.forward(*gc.geodetic_to_ecef(*projection.inverse(1e4, 5e6), 70, "Airy"))
    expected = gc.ecef_to_geodetic(*np.add(ecef, (87, 98, 121)), "Hayford")
    assert transformer.forward(1e4, 5e6, 70) == pytest.approx(expected, abs=1e-8)
    assert transformer.accuracy == 10.5


def test_a_shift_replaces_the_catalogues():
    transformer = gc.Transformer("ETRS89 ECEF", "ECEF", shift=gc.Helmert((1, 2, 3)))
    assert transformer.forward(10, 20, 30) == (11, 22, 33)
    assert transformer.inverse(11, 22, 33) == (10, 20, 30)


def test_the_method_is_used():
    with pytest.warns(gc.DomainWarning, match="'pavlov'"):
        gc.Transformer("ECEF", "WGS84", method="pavlov").forward(4e3, 1e3, 4e3)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (
            lambda: gc.Transformer(gc.CoordinateSystem("A", gc.Datum("A", "Airy")), 4326),
            "nothing ties",
        ),
        (
            lambda: gc.Transformer(4326, 2056, shift="grid.gsb"),
            "shift must be a Helmert or a GridShift",
        ),
        (lambda: gc.Transformer(4326, 2056, unit="m"), "unit must be"),
        (lambda: gc.CoordinateSystem("A", "Tokyo"), "unknown datum 'Tokyo'"),
        (
            lambda: gc.CoordinateSystem("A", "ED50", projection=gc.SwissProjection()),
            "Bessel.*Inter",
        ),
        (lambda: gc.CoordinateSystem("A", "ED50", area=(50, 40, 0, 1)), "south, north"),
        (lambda: gc.CoordinateSystem("A", "NTF", geocentric=True, prime_meridian=2), "neither"),
        (lambda: gc.Datum("A", "Airy", accuracy=-1), "must not be negative"),
    ],
)
def test_bad_definitions(build, message):
    with pytest.raises((TypeError, ValueError), match=message):
        build()
