"""Coordinates in parts and notations. WGS 84 is converted to itself, so each value is plain."""

import re
import shlex
import struct

import pytest
from cli.tables import BERN, CHILE, PLAIN, PROJECTED, RIGHT, last

pytestmark = pytest.mark.any_level


@pytest.mark.parametrize("content", RIGHT, ids=ascii)
def test_all_parts_are_used(read, content):
    outcome, expected = read(content), RIGHT[content]
    assert last(outcome, len(expected)) == pytest.approx(expected, abs=1e-9)
    assert ("no height" in outcome.err) == (len(expected) == 2)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec / 46,57,3.96,7,26,18.96", (997.53, 1.92)),
        ("id,lat (DD.MMSS),lon (DD.MMSS) / A,46.5704,7.2619", (998.38, 3.15)),
        ('name,coords / A,"7.43, 46.95"', (342.83, -120.33)),
        ("lat,lon / 46.95 N,7.43 O", (342.83, -120.33)),
        ("lat,lon,type / 46.95,7.43,W", (342.83, -120.33)),
    ],
)
def test_in_switzerland(read, content, expected):
    """Values from pyproj. The last three are settled by the area of use."""
    outcome = read(content, target="LV95")
    assert last(outcome, 2) == pytest.approx(
        (2599000 + expected[0], 1200000 + expected[1]), abs=0.01
    )
    assert "warning" not in outcome.err


@pytest.mark.parametrize(("content", "system"), PROJECTED)
def test_projected_tables(read, content, system):
    if system == 29903:
        pytest.importorskip("pyproj")
    expected = PROJECTED[content, system]
    outcome = read(content, source=system, target=system)
    assert last(outcome, len(expected)) == pytest.approx(expected, abs=1e-4)


# What each --columns in the refusal gives, in turn.
ASKED = {
    "lat,lon / 33.5 S,70.25 O": [(-33.5, 70.25), CHILE],
    "lat,lon (°O) / -33.5,70.25": [(-33.5, 70.25), CHILE],
    "lat,lon (°W) / -33.5,-70.25": [CHILE, (-33.5, 70.25)],
    "flag,lat,lon / S,33.5,70.25": [(-33.5, 70.25), (33.5, 70.25)],
    "lat,lon,hemisphere / 33.5,70.25,2": [(33.5, 70.25)],
    "lat,a,b,lon,c,d / 46,57,3.96,7,26,18.96": [BERN, (46, 7)],
    "lat,lat_rest,lon / 46,30,7": [(46.5, 7), (46, 7)],
    "lat,lon,is_south,west / 33.5,70.25,true,1": [CHILE, (33.5, 70.25)],
    "lat,lon,lat_dir,lon_dir / 33.5,70.25,2,2": [(33.5, 70.25)],
    "lat,lon,quadrant / 33.5,70.25,SW": [CHILE, (33.5, 70.25)],
    "lat [gon],lon / 50,10": [(45, 9), (45, 10)],
    "lat,lon / 469500000,74300000": [PLAIN],
    "lat (DD.MM),lon (DD.MM) / 46.57066,7.26316": [BERN],
    "unit,lat,lon,h / ft,1,2,1000": [(1, 2, 304.8), (1, 2, 1000)],
    "lat,lon,h (0.1 m) / 1,2,5500": [(1, 2, 550)],
    "lat,lon,h (x10) / 1,2,5500": [(1, 2, 550)],
    'id,coords / 1,"[7.43, 46.95]"': [(7.43, 46.95), PLAIN],
    "from_lat,from_lon,to_lat,to_lon / 1,2,3,4": [(1, 2), (3, 4)],
    "lat_nad27,lon_nad27 / 1,2": [(1, 2)],
    "lat (geocentric),lon / 1,2": [(1, 2)],
    "lat,lon,datum / 1,2,NAD27": [(1, 2)],
    "X,Y / 8.5,47.3": [(8.5, 47.3), (47.3, 8.5)],
    "46 57.066 7 26.316": [BERN],
    "a,b,lat,lon / S,W,33.5,70.25": [CHILE, (33.5, 70.25)],
    "lat,lon,dir / -33.5,70.25,W": [CHILE, (-33.5, 70.25)],
    "lat,lon,direction / 1,2,E / 46.95,7.43,W": [(46.95, -7.43), PLAIN],
    "lat,lon,elev,units / 46.95,7.43,1000,feet": [(*PLAIN, 304.8), (*PLAIN, 1000)],
    "lat,lon,elev,unit,snow / 46.95,7.43,540,cm,12": [(*PLAIN, 5.4), (*PLAIN, 540)],
    "lat,lon,lat_min,lon_min / 49,4,48,3": [(49.8, 4.05), (49, 4)],
    "lat,lat_min,lon,lon_min / 49,48,4,3": [(49.8, 4.05), (49, 4)],
    "lat,perc,lon,perc / 46,57,7,25.8": [PLAIN, (46, 7)],
    "lat,lon,lat_perc,lon_perc / 46,7,57,25.8": [PLAIN, (46, 7)],
    "leveys,minuutit,pituus,minuutit / 46,57,7,25.8": [PLAIN],
    "lat (st),lat (perc),lon (st),lon (perc) / 46,57.066,7,26.316": [
        (46, 7),
        (57.066, 26.316),
        BERN,
    ],
    "lat (aste.minuutti),lon (aste.minuutti) / 46.57,7.26": [(46.57, 7.26)],
    "lat,lon,h / 46.95,7.43,550 m n.p.m.": [(*PLAIN, 550)],
    "EPSG:4267 / 7.43 46.95": [PLAIN],
}


@pytest.mark.parametrize("content", ASKED, ids=ascii)
def test_a_doubt_stops_the_run_and_its_options_work(read, content):
    outcome = read(content)
    assert (outcome.status, outcome.out) == (2, "")
    options = re.findall(r"--columns (\S*[^\s,])", outcome.err)
    assert len(options) == len(ASKED[content]), outcome.err
    for option, expected in zip(options, ASKED[content], strict=True):
        assert shlex.quote(option) == option
        assert last(read(content, "--columns", option), len(expected)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("a,b,c,d,e,f,g,i / S,33,30,0,70,15,0,W", "--columns a+b+c+d,5+6+7+8", CHILE),
        ("a,b,c / 33.5,70.25,1000", "--columns a:S,b:w,c:ft:negate", (*CHILE, -304.8)),
        ("a,b / 3330,7015", "--columns a:nmea:S,b:nmea:W", CHILE),
        ("lat,lon / 4657.066,726.316", "--angles-in nmea", BERN),
        ("lat,lon / 465703.96,72618.96", "--angles-in ddmmss", BERN),
        ("lat,lon / 0046.95,0007.43", "--angles-in deg", PLAIN),
        ("lat,lon,lat_hem,lon_hem / 33.5,70.25,S,W", "--columns lat,lon", CHILE),
        ("lat,lat_min,lon,lon_min / 33,30,70,15", "--columns lat,lon", (33.5, 70.25)),
        ("flag,lat,lon / S,33.5,70.25", "--columns lat,lon", (33.5, 70.25)),
        ("lat,ns,lon / 1,S,2 / 33.5,,70.25", "--columns lat:N,lon", (33.5, 70.25)),
        ("lat,lon,direction / 46.95,7.43,W", "--columns lat,lon", PLAIN),
        ("46.95,Lat\t7.43,Lon\t550 m Above Sea Level", "--columns 1,2,3", (*PLAIN, 550)),
        ("id,at / A,(7.43, 46.95)", "--columns at:lonlat", PLAIN),
        ("id,at / A,(7.43, 46.95)", "--columns 3,2", PLAIN),
        ("p,q / 46.95 szer,7.43 dl", "--columns p,q", PLAIN),
        ("p,ns,ew / 33.5 70.25,S,W", "--columns p+ew+ns", CHILE),
        ("a+b,geo:w / 46.95,7.43", "--columns a+b,geo:w", PLAIN),
        ("p,q / POINT (46.95 7.43),550", "--columns p:latlon,q", (*PLAIN, 550)),
        ("a,b,c,d,e,f / 50,50,0,10,0,0", "--columns a+b+c:gon,d+e+f:gon", (45.45, 9)),
    ],
)
def test_every_assembly_can_be_stated(read, content, options, expected):
    assert last(read(content, *options.split()), len(expected)) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("lat,lon / 4657.066,726.316", "", "--angles-in nmea"),
        ("lat,lon / 0046.9500N,0007.4300E", "", "--angles-in nmea"),
        ("lat_dms,lon_dms / 46.5704,7.2619", "", "plain numbers.* packed"),
        ("lat (DDMMSS),lon (DDMMSS) / 46.5704,7.2619", "", "too short"),
        ("lat,lon,format / 46.5704,7.2619,DMS", "", "plain numbers"),
        ("lat,lon,angle_unit / 50,10,grad", "", "a gon in English"),
        ("lat,lon / 1,2", "--columns lat+lat,lon", "a column twice"),
        ("lat,lon,h / 1,2,3", "--columns lat,lon,h:S", ":S does not apply"),
        ("colat,lon / 1,2", "", "no names"),
        ("flat,lon / 1,2", "", "no names"),
        ("dlat,dlon / 1,2", "", "no names"),
        ("lat,lon / 1,2", "--columns lat:furlong,lon", "'furlong' is not known"),
        ("lat,lon / 1,2", "--columns lat:ft,lon", "lat cannot be in ft"),
        ("lat,lon / 1,2", "--columns lat:W,lon", "lat cannot be W"),
        ("lat,lon / 1,2", "--columns lat:N:S,lon", "contradict"),
        ("lat,lon / 1,2", "--columns lat,lat", "a different column"),
        ("lat,lon / 1,2", "--columns lat", "a different column"),
        (
            "a,b,c,d,e,f,g,i,j,k,m,o,p,q,r / x,1,x,2,x,x,3,x,x,x,x,x,x,46.95123,7.43123",
            "",
            "likeliest of its 15 columns are 'q', 'r'",
        ),
    ],
)
def test_refusals(read, content, options, message):
    outcome = read(content, *options.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert re.search(message, outcome.err)


PARTS, SIDES = "lat_d,lat_m,lat_s,lon_d,lon_m,lon_s / 1,2,3,4,5,6", "lat,ns,lon,ew / 1,S,2,W"


@pytest.mark.parametrize(
    ("start", "row", "cause"),
    [
        (PARTS, "46,61,0,7,0,0", "must be from 0 to under 60"),
        (PARTS, "46.5,30,0,7,0,0", "only the last number may have decimals"),
        (PARTS, "46,-30,0,7,0,0", "must be from 0"),
        (PARTS, "46,,,7,0,0", "a part of '46' is empty"),
        (PARTS, "46,30.5,x,7,0,0", "'x' is not a number"),
        (SIDES, "1,,2,W", "hemisphere is empty"),
        (SIDES, "-1,N,2,W", "contradicts"),
        (SIDES, "1 N,S,2,W", "contradicts"),
        (SIDES, "1,E,2,W", "neither N nor S"),
        ("lat,lon (W) / 1,2", "1,-2", None),
        ("lat,lon / 4657.066N,00726.316E", "46.95,7.43", "shorter than the others"),
        ("lat,lon / 1,2", "7.5 Lon,46.5 Lat", "cannot read the angle"),
        ("lat,lon / 1,2", "(46.5),7.5", "cannot read the angle"),
        ("lat,lon,h / 1,2,3", "1,2,5 in", "'5 in' is not a number"),
        ("lat,lon,h / 1,2,3", "1,2,5 m above ground", "is not a number"),
        ("lat,lon / 1,2", "1,361", "full turn"),
        ("lat,lon / 1,2", "1,00100.10202W", "nmea"),
        ("lat,lon / 1,2", "0016.5000,2", "nmea"),
        ("lat,lon,h,h_unit / 1,2,3,m", "1,2,3,", "no unit"),
        ("lat,lon,datum / 1,2,WGS 84", "1,2,EPSG:4267", "not SOURCE"),
        ("id,geom / 1,POINT (1 2)", "2,SRID=3857;POINT (1 2)", "not SOURCE"),
        ("id,geom / 1,POINT (1 2)", '2,"LINESTRING (1 2, 3 4)"', "not a pair"),
    ],
)
def test_a_row_with_a_bad_part_fails_alone(read, start, row, cause):
    good = start.partition(" / ")[2]
    # Past the rows from which the layout is told, and among them.
    for count in (1100, 3) if cause else (1100,):
        outcome = read(" / ".join([start, *[good] * count, row]))
        assert (outcome.status, outcome.out.endswith(",,\n")) == (1, True), outcome.err
        assert re.search(f"1 row of .*\n  line {count + 3}: .*{cause or 'counts W'}", outcome.err)


def test_a_letter_that_turns_up_late_is_not_passed_over(read):
    outcome = read(" / ".join(["flag,lat,lon", *["N,1,2"] * 1100, "S,1,2"]))
    assert outcome.status == 1
    assert "line 1102: column 1 'flag' could be the hemisphere" in outcome.err
    outcome = read(" / ".join(["flag,lat,lon", *["N,1,2"] * 1100, "S,1,2"]), "--columns", "2,3")
    assert last(outcome, 2) == [1, 2]
    assert "1 row converted with a warning\n  line 1102: column 1 'flag'" in outcome.err


def test_a_doubt_is_settled_only_by_a_point_well_outside_the_area(read):
    """Madrid is west of Greenwich. Barcelona is east, but is mapped in zone 30 too."""
    assert "that is --columns lat,lon+dir" in read("lat,lon,dir / 40.4,3.7,W", target=25830).err
    assert read("lat,lon,dir / 41.4,2.17,W", target=25830).status == 2


def test_letters_under_unknown_headings_need_the_areas_of_use(read):
    """Santiago's place in zone 19S is by pyproj."""
    content = "lat,lon,foo,bar / 33.5,70.25,S,W"
    outcome = read(content)
    assert last(outcome, 2) == [33.5, 70.25]
    assert "give --columns lat+foo,lon+bar" in outcome.err
    assert last(read(content, target=32719), 2) == pytest.approx((383889.65, 6292581.65), abs=0.01)


def test_packed_angles_that_say_nothing_are_noticed(read, rng):
    rows = [f"46.{m:02}{s:02},7.{s:02}{m:02}" for m, s in rng.integers(1, 60, (30, 2))]
    assert "--angles-in packed" in read(" / ".join(["lat,lon", *rows])).err
    assert "warning" not in read(" / ".join(["lat,lon", *rows, "46.61,7.1", "46.6101,7.1"])).err


def test_without_a_header_the_other_order_is_offered(read):
    outcome = read("1,180000.10,530000.20,15.0,IP", source=27700, target=27700)
    assert last(outcome, 3) == [180000.1, 530000.2, 15]
    assert re.search("northing first.* --columns 3,2,4", outcome.err)
    assert "warning" not in read("1,2600000.1,1200000.2,15.0", source="LV95").err


@pytest.mark.parametrize(
    ("content", "source", "message"),
    [
        ("X,Y / 32400000,5700000", 25832, "column 1 'X' have its zone in front"),
        ("E,N / 32400000,5700000", 25832, "its zone, 32, in front"),
        ("E,N,h (rods) / 2600000,1200000,3", "LV95", "'rods' in column 3"),
        ("square,E,N / TQ,30000,80000", 27700, "--columns E+square,N+square"),
        ("square,E,N / TQ,30000,80000", 2056, "squares of 100 km"),
        ("square,E,N / TQ,300,800", 27700, "--columns E+square:x100,N+square:x100 or"),
        ("square,E,N / TQ,30000,80000 / TQ,530000,1", 27700, "'530000' is not within a square"),
        ("square,E,N / TQ,30000,80000 / TQ,1,2 / TQ,1,2 / QT,1,2", 27700, "'QT' is no square"),
        ("square,E,N / TQ,30000,80000 / London,1,2 / TQ,1,2", 27700, "'London' is no square"),
        ("square,E,N / London,30000,80000", 27700, "seems to name squares"),
        ("square;E;N / TQ;30.080;80.950", 27700, "may count 1000 m or 1 m"),
        ("lat,lon,lat_dir / 1,2,S / 1,2,S / 1,2,?", 4326, "'lat_dir' is not understood"),
        ("blok,E,N / TQ,30000,80000", 27700, "could be the square, but nothing says so"),
        ("E,N,units,rain / 530000,180000,mm,12", 27700, "'units' could be the unit"),
        ("E,N,H,unit / 2600000,1200000,30,ft", 2056, "--columns E,N,H+unit if"),
        ("E,N,H,unit / 2600,1200,30,km", 2056, "could be the unit of column 3 'H'"),
        ("E,N,zone / 480529,5400804,30", 25832, "'zone' could be the zone"),
        ("E_LV03,N_LV03 / 600000,200000", "LV95", "another system"),
    ],
)
def test_messages_about_projected_points(read, content, source, message):
    assert message in read(content, source=source).err


def test_parquet_has_parts_and_points_too(geodcore, tmp_path):
    pl = pytest.importorskip("polars")
    path = tmp_path / "points.parquet"
    parts = {"lat_d": [33], "lat_m": [30.0], "ns": ["S"], "lon_d": [-70], "lon_m": [15]}
    point = {"geometry": [struct.pack("<BIdd", 1, 1, *CHILE[::-1])]}
    for columns in (parts, point, {"a": [{"lon": -70.25, "lat": -33.5}]}):
        pl.DataFrame(columns).write_parquet(path)
        assert geodcore("convert", "WGS84", "WGS84", path, "-o", path).status == 0
        assert pl.read_parquet(path).row(0)[-2:] == pytest.approx(CHILE)


def test_odd_tables_give_a_result_or_a_reason(read, rng):
    names = ["lat", "lat_min", "lon_min", "ns", "ew", "h", "unit", "zone", "coords", "x", "datum"]
    cells = ["", "46", "7.5", "-0", "S", "O", "33S", "ft", "4657.06N", "1e400", "POINT (1 2)", "x"]
    for _ in range(60):
        header = [*rng.choice(["lat,lon", "E,N", "x,y", "coords", "1,2"], 1), *rng.choice(names, 3)]
        width = ",".join(header).count(",") + 1
        rows = [",".join(rng.choice(cells, width)) for _ in range(2)]
        content = " / ".join([",".join(header), *rows])
        outcome = read(content, source=rng.choice(["WGS84", "UTM", "MGRS", "32633"]))
        assert not re.search("Error|StopIteration|Exception", outcome.err), content


@pytest.mark.parametrize(
    "content",
    [
        "lat,lon / 46°57'03.96\"N,7°26'18.96\"E",
        "Breite,Länge / 46°57'03.96\"N,7°26'18.96\"O",
        "lat,lon / 4657.066N,00726.316E",
        "lat_d,lat_m,ns,lon_d,lon_m,ew / 46,57.066,N,7,26.316,E",
        'id,coords / 1,"46.9511, 7.4386"',
    ],
    ids=ascii,
)
def test_usual_forms_are_read_a_column_at_a_time(read, monkeypatch, content):
    monkeypatch.delattr("geodcore._cli.columns.coordinate.Coordinate.read")
    outcome = read(content, "--angles-out", "dms", "--decimals", 2)
    assert outcome.rows()[1][-2:] == ["46°57'03.96\"", "7°26'18.96\""]
