"""Systems beyond the catalogue, as the command names, searches and explains them."""

import re
import sys

import pytest

pyproj = pytest.importorskip("pyproj")
pytestmark = pytest.mark.any_level
LAEA = pyproj.CRS(3035)


def numbers(outcome):
    assert outcome.status == 0, outcome.err
    return [float(word) for word in outcome.out.split()]


@pytest.fixture(autouse=True)
def in_tmp_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("3035", None),
        (LAEA.name, None),
        (LAEA.to_wkt(), None),
        ("+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +datum=WGS84", None),
        ("roads.prj", LAEA.to_wkt("WKT1_ESRI").encode()),
        ("ROADS.PRJ", LAEA.to_wkt("WKT1_GDAL", pretty=True).encode("utf-16")),
        ("code.prj", b"\xef\xbb\xbfEPSG:3035\r\n"),
        ("crs.json", LAEA.to_json().encode()),
        ("crs", LAEA.to_wkt().encode("cp1252")),
    ],
    ids=range(9),
)
def test_ways_to_name_a_system(geodcore, tmp_path, name, content):
    if content:
        (tmp_path / name).write_bytes(content)
    expected = pyproj.Transformer.from_crs(4326, 3035, always_xy=True).transform(5, 50)
    assert numbers(geodcore("point", "WGS84", name, 50, 5)) == pytest.approx(expected, abs=1e-3)
    assert numbers(geodcore("point", name, "WGS84", *expected)) == pytest.approx([50, 5])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("convert points.csv WGS84 LV95", "SOURCE 'points.csv' looks like .* SOURCE TARGET FILE"),
        ("convert WGS84 points", "TARGET 'points' looks like the name of a file"),
        ("info roads.shp WGS84", "give 'roads.prj'"),
        ("info roads.prj WGS84", r"SOURCE \(from 'roads.prj'\) .* PROJ says"),
        ("info WGS84 empty.prj", "'empty.prj' is empty"),
        ("info WGS84 huge.prj", "over 100,000 bytes"),
        ("info WGS84 absent.prj", "cannot read absent.prj"),
        ("info 102003 WGS84", "write ESRI:102003"),
        ("info auto WGS84", "point cloud"),
        ("info WGS84 3035 --planner catalogue", "--planner catalogue"),
        ("info WGS84 LV95 --grids absent", "--grids needs a folder"),
        ("info 4258 3035 --ellipsoid Bessel", "needs built-in systems"),
        ("info WGS84 LV95 --source-geoid absent.gtx", "absent.gtx"),
    ],
)
def test_refusals(geodcore, tmp_path, words, message):
    files = {"points": "1,2", "roads.prj": 'PROJCS["x"', "empty.prj": "\n", "huge.prj": "x" * 10**6}
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    status, _, err = geodcore(*words.split())
    assert status == 2
    assert re.search(message, err)


def test_a_built_in_name_wins_over_a_file(geodcore, tmp_path):
    (tmp_path / "LV95").write_text(LAEA.to_wkt())
    assert "CH1903+" in geodcore("info", "WGS84", "LV95").out


def test_geoids_and_the_planner_reach_the_transformer(geodcore):
    above = geodcore("point", "WGS84", "WGS84", 54.44, 9.88, 100, "--target-geoid", "EGM96")
    assert numbers(above)[2] == pytest.approx(60.397, abs=1e-3)
    planned = geodcore("point", "ED50", "WGS84", 40, -4, "--planner", "proj")
    expected = pyproj.Transformer.from_crs(4230, 4326).transform(40, -4)
    assert numbers(planned) == pytest.approx(expected, abs=1e-8)


def test_a_grid_run_backwards_keeps_each_geoid_at_its_end(geodcore, grid_dir):
    options = "--grids", grid_dir, "--grid", "CHENYX06a.gsb", "--source-geoid", "EGM96"
    out = geodcore("info", "LV95", "LV03", *options).out
    assert re.match(r"from CH1903\+ .*H above EGM96.*\n.* inverted.*\nto CH1903 .*, h;", out)


@pytest.mark.parametrize(
    ("words", "first", "among"),
    [
        ("ESRI:102003", "ESRI:102003", "Albers"),
        ("netherlands RD New", "EPSG:28992", "EPSG:7415"),
        ("3785", "EPSG:3785", "(deprecated)"),
        ("EGM96 height", "EPSG:5773", "CODE+5773"),
        ("UTM 30T", "EPSG:32630", "zone 30N"),
        ("mgrs", "MGRS", "Military"),
    ],
)
def test_search(geodcore, words, first, among):
    out = geodcore("systems", *words.split()).out
    assert out.split()[0] == first
    assert among in out


def test_a_file_or_a_definition_is_explained(geodcore, tmp_path):
    (tmp_path / "lots.prj").write_text(pyproj.CRS(2263).to_wkt("WKT1_ESRI"))
    assert re.search(r"EPSG:2263\n.*easting \(US ft\)", geodcore("systems", "lots.prj").out)
    assert "H (m)" in geodcore("systems", "4326+5773").out
    assert re.search(r"UTM.*EPSG:1676.*accuracy: 1 m", geodcore("info", "utm", "LV95").out, re.S)


def test_without_pyproj(geodcore, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyproj", None)
    status, out, err = geodcore("systems", "swiss")
    assert (status, out.count("\n")) == (0, 4)
    assert "geodcore[proj]" in err
    assert "geodcore[proj]" in geodcore("info", 4326, 3034).err
    assert "not installed" in geodcore("info").out


def test_the_command_says_who_planned_and_where_proj_is_better(geodcore):
    advice = "planned by the catalogue; --planner proj has better regional shifts for ED50"
    assert advice in geodcore("info", "ED50", "WGS84").out
    assert advice in geodcore("point", "ED50", "WGS84", 40.4, -3.7).err
    assert "regional" not in geodcore("point", "ED50", "WGS84", 40.4, -3.7, "--planner", "proj").err
    assert "planned by PROJ" in geodcore("info", "NAD83", 2263).out


@pytest.mark.parametrize("year", ["2020", "2020-01-01"])
def test_motion(geodcore, year):
    """At (a, 0, 0), AUST moves a point by a (0, 1.223, -1.175) mas a year."""
    frames, motion = (
        ("ITRF2020 ECEF", "ITRF2020 ECEF"),
        ("--motion", "AUST", "--target-epoch", year),
    )
    status, out, _ = geodcore("point", *frames, 6378137, 0, 0, *motion, "--epoch", 2010)
    assert (status, out.split()) == (0, ["6378137.0000", "0.3782", "-0.3633"])
    assert "so --epoch is needed" in geodcore("point", *frames, 6378137, 0, 0, *motion).err
    assert "--motion needs --target-epoch" in geodcore("info", *frames, "--motion", "AUST").err


def test_a_system_at_an_epoch_points_to_motion(geodcore):
    status, _, err = geodcore("info", "EPSG:9000@2020.0", "WGS84")
    assert status == 2
    assert "--motion and --target-epoch" in err


def test_lon_wrap(geodcore):
    wrapped = "+proj=longlat +datum=WGS84 +lon_wrap=180"
    assert geodcore("point", 32617, wrapped, 571666, 5539109).out.split()[1].startswith("279.99999")
