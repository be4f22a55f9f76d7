"""What is given has its effect, or a warning or an error names it."""

import pytest

pytestmark = pytest.mark.any_level
PARTS = "a,b,c,d / 33,30,70,15"
PLAIN = "a,b / 33.5,70.25"


@pytest.mark.parametrize(
    ("call", "option"),
    [
        ("LV95 ETRS89 2600000 1200000", "--angles-in rad"),
        ("UTM WGS84 380529 5200804 32N", "--angles-in gon"),
        ("WGS84 ECEF 46 7 0", "--angles-out dms"),
        ("WGS84 MGRS 46 7", "--angles-out gon"),
        ("WGS84 MGRS 46 7", "--decimals 2"),
    ],
)
def test_an_idle_option_of_a_point_gets_a_warning(geodcore, call, option):
    without, given = (geodcore("point", *f"{call} {more}".split()) for more in ("", option))
    assert (given.status, given.out) == (0, without.out)
    assert f"warning: {option.split()[0]} has no effect" in given.err


def test_options_with_an_effect_get_none(read):
    options = "--angles-in gon --angles-out dms --decimals 2,3 --header 1 --encoding utf-8"
    status, _, err = read("lat,lon / 50,10", *options.split())
    assert status == 0
    assert "no effect" not in err


@pytest.mark.parametrize(
    ("option", "output", "is_idle"),
    [
        ("--header 0", "out.csv", True),
        ("--encoding latin-1", "out.csv", True),
        ("--separator ;", "out.csv", False),
        ("--separator ;", "out.tsv", True),
        ("--separator ;", "out.parquet", True),
        ("--decimal-mark comma", "out.csv", False),
        ("--decimal-mark comma", "out", True),
        ("--angles-in rad", "out.csv", True),
        ("--decimals 1,2,3", "out.csv", True),
    ],
)
def test_options_with_parquet(geodcore, tmp_path, option, output, is_idle):
    pl, path = pytest.importorskip("polars"), tmp_path / "in.parquet"
    pl.DataFrame({"E": [2.6e6], "N": [1.2e6]}).write_parquet(path)
    run = geodcore("convert", "LV95", "ETRS89", path, "-o", tmp_path / output, *option.split())
    assert run.status == 0
    warnings = [line for line in run.err.splitlines() if "has no effect" in line]
    assert [option.split()[0] in line for line in warnings] == ([True] if is_idle else [])


@pytest.mark.parametrize(
    ("table", "options", "word", "expected"),
    [
        ("a,b,ew / 33.5,70.25,W", "--columns a,b+ew:negate", ":negate", [33.5, -70.25]),
        (PLAIN, "--columns a,b:W:negate", ":negate", [33.5, -70.25]),
        (PLAIN, "--columns a:N:negate,b", ":N", [-33.5, 70.25]),
        ("a,b,c,h_unit / 33,70,5,m", "--columns a,b,c+h_unit:km", ":km", [33, 70, 5]),
        (PARTS, "--columns a+b:nmea,c+d", ":nmea", [33.5, 70.25]),
        (PARTS, "--columns a+b,c+d --angles-in rad", "--angles-in", [33.5, 70.25]),
        (PLAIN, "--columns a:deg,b:deg --angles-in gon", "--angles-in", [33.5, 70.25]),
    ],
)
def test_a_word_that_gives_way_gets_a_warning(read, table, options, word, expected):
    run = read(table, *options.split())
    assert run.status == 0
    assert f"{word} has no effect" in run.err
    assert list(map(float, run.rows()[1][-len(expected) :])) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("table", "source", "spec", "cause"),
    [
        (PARTS, "WGS84", "a+b:x2,c+d", "cannot have the factor :x2"),
        (PARTS, "WGS84", "a+b,c+d:rad", "an angle in rad has none"),
        ("mgrs / 32TLT8052900804", "MGRS", "mgrs:gon", "cannot have a unit"),
        ("lat,lat_min,lon,lon_min / 33,30,70,15", "WGS84", "lat:x2,lon", "the factor :x2"),
        ("square,E,N / TQ,30080,80950", "EPSG:27700", "E+square:negate,N", "cannot have :negate"),
    ],
)
def test_a_word_that_cannot_be_applied_is_refused(read, table, source, spec, cause):
    status, out, err = read(table, "--columns", spec, source=source)
    assert (status, out) == (2, "")
    assert cause in err
