"""Whole positions in one cell or one argument: nothing that they say is lost."""

import pytest

pytestmark = pytest.mark.any_level


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ('{"lat": 46.5, "lon": 7.5, "alt_ft": 1000}', [46.5, 7.5, 304.8]),
        ('{"lat_deg": 46.5, "lon_deg": 7.5, "alt_m": 1000}', [46.5, 7.5, 1000]),
        ('{"lat_gon": 50.0, "lon_gon": 10.0}', [45, 9]),
        ('{"lat_rad": 0.7853981633974483, "lon_rad": 1.5707963267948966}', [45, 90]),
        ('{"lat": 46.5, "lon_west": 7.5}', [46.5, -7.5]),
        ("46,95, 7.43", [46.95, 7.43]),
        ("46.95, 7,43", [46.95, 7.43]),
        ("46.95,7,43", [46.95, 7, 43]),
    ],
)
def test_a_table_and_a_point_read_a_position_alike(geodcore, read, cell, expected):
    row = read(f"name;position / A;{cell}", "--separator", ";").out.splitlines()[1]
    point = geodcore("point", "WGS84", "WGS84", cell).out
    for numbers in (row.replace(",", ".").split(";")[2:], point.split()):
        assert list(map(float, numbers)) == pytest.approx(expected, abs=1e-9)


def test_the_height_does_not_stand_in_for_an_empty_coordinate(geodcore):
    outcome = geodcore("point", "WGS84", "WGS84", '{"lat": null, "lon": 7.5, "h": 50}')
    assert (outcome.status, outcome.out) == (2, "")
    assert "lat: it is empty" in outcome.err


@pytest.mark.parametrize(("srid", "warns"), [(4267, True), (3857, True), (4326, False)])
def test_a_point_with_another_srid_gets_a_warning(geodcore, srid, warns):
    outcome = geodcore("point", "WGS84", "WGS84", f"SRID={srid};POINT(-100 40)")
    assert list(map(float, outcome.out.split())) == [40, -100]
    assert (f"names the system '{srid}'" in outcome.err) == warns
