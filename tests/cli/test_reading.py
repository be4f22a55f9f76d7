"""Files as people save them. The two points are swisstopo's Zimmerwald and Chrischona."""

import re

import numpy as np
import pytest

pytestmark = pytest.mark.any_level
CLEAN = "name,E,N,H\nZürich,2602030.740,1191775.030,897.361\n007,2617306.920,1268507.870,457.138\n"
GEODETIC = [[46.87709460056, 7.46527319611, 947.149], [47.5670514725, 7.66860641028, 504.935]]
PLANE = [[2602030.740, 1191775.030, 897.361], [2617306.920, 1268507.870, 457.138]]
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
ROWS = CLEAN.partition("\n")[2]


def results(outcome, count=3):
    """The last numbers of each converted line."""
    assert outcome.status == 0, outcome.err
    found = (
        re.findall(r"-?\d+[.,]\d{4}(?:\d{6})?\b(?!\.)", line) for line in outcome.out.splitlines()
    )
    rows = [row[-count:] for row in found if len(row) >= count]
    return np.array([[float(text.replace(",", ".")) for text in row] for row in rows])


def assert_geodetic(outcome, count=3):
    tolerance = [2e-8, 2e-8, 1e-3] if count == 3 else 3e-7  # the height moves a point by 2 cm
    assert np.all(np.abs(results(outcome, count) - np.array(GEODETIC)[:, :count]) <= tolerance)


def with_header(header, order=(0, 1, 2, 3)):
    rows = [line.split(",") for line in ROWS.splitlines()]
    return "\n".join([header, *(",".join(row[j] for j in order) for row in rows)])


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(convert, encoding, newline):
    outcome = convert(CLEAN.replace("\n", newline).encode(encoding))
    assert_geodetic(outcome)
    assert [row[0] for row in outcome.rows()] == ["name", "Zürich", "007"]
    assert ("Windows-1252" in outcome.err) == (encoding == "cp1252")
    assert outcome.out.count("\r") == (3 if newline == "\r\n" else 0)


MESSY = {
    "semicolons": SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", " "),
    "aligned": "  " + CLEAN.replace(",", "   ").replace("\n", " \n\t"),
    "spaces and decimal commas": SEMICOLONS.replace(";", " "),
    "likewise without a header": SEMICOLONS.replace(";", " ").partition("\n")[2],
    "apostrophes": CLEAN.replace("2602030", "2'602'030").replace("1268507", "1’268’507"),
    "spaced thousands": SEMICOLONS.replace("2602030", "2 602 030").replace("1268", "1\u202f268 "),
    "points in thousands": SEMICOLONS.replace("2602030", "2.602.030"),
    "commas in thousands": CLEAN.replace("2602030.740", '"2,602,030.740"'),
    "quoted decimal commas": re.sub("[^;\n]+", r'"\g<0>"', SEMICOLONS).replace(";", ","),
    "exponents": CLEAN.replace("2602030.740", "+2.60203074E+06"),
    "title": "Survey of 12 May, 2024, 3 pages\n\n" + CLEAN,
    "title with numbers": "Job;12;2024\n;;;\n" + SEMICOLONS,
    "title without a header": "Points of 2024\n" + ROWS,
    "Excel's hint": "sep=;\n" + SEMICOLONS,
    "no header": ROWS,
    "numbered points": ROWS.replace("Zürich", "1"),
    "northing first": with_header("", (0, 2, 1, 3)),
    "commented header": "# by E, N and H\n#" + CLEAN,
    "commented header with spaces": "# " + CLEAN.replace(",", " "),
    "spaces in names and units": "Point ID  E (m)  N (m)  H\n" + ROWS.replace(",", " "),
    "spaces before units": "id E [m] N [m] H [m]\n" + ROWS.replace(",", " "),
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,,\n  \n"),
    "stray spaces": CLEAN.replace(",", " ,\u00a0 "),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "trailing separators in rows": CLEAN.replace("361\n", "361,\n").replace("138\n", "138,\n"),
    "a row of units": CLEAN.replace("H\n", "H\n,[m],[m],[m]\n"),
    "remarks": CLEAN.replace(",", " ").replace("361", "361 iron pin 2"),
    "DOS end of file": CLEAN + "\x1a",
    "German": with_header("Nr,Ost [m],Nord [m],Höhe [m ü. M.]"),
    "French": with_header("hauteur (m),NORD,EST,nom", (3, 2, 1, 0)),
    "long names": with_header("id,E-Koordinate,coord_n,Ellipsoidal Height"),
    "named for the system": with_header("h,E_LV95,N_LV95,h_2056"),
    "Swiss X and Y": with_header("Nr,Y,X,Z"),
    "GIS X and Y": with_header("Nr,POINT_X,POINT_Y,POINT_Z"),
    "kilometres": with_header("n°,E [km],N,H")
    .replace("2602030.", "2602.030")
    .replace("2617306.", "2617.306"),
}


@pytest.mark.parametrize("form", MESSY)
def test_messy_files_give_the_clean_numbers(convert, form):
    assert_geodetic(convert(MESSY[form]))


@pytest.mark.parametrize(
    "content",
    [
        "lat,lon,h\n46°52'37.540562\"N,7°27'54.983506\"E,947.149\n",
        'Breite;Länge;Höhe\n"46°52\'37,540562""";7 27 54,983506;947,149\n',
        "Longitude [gon],Latitude [gon],alt\n8.29474799568,52.08566066729,947.149\n",
        "Breite (Grad),Länge (Grad),h\n46.87709460056,7.46527319611,947.149\n",
        "lat,NS,lon,EW,h\n46.87709460056,N,7.46527319611,E,947.149\n",
        "X,Y,Z\n7.46527319611,46.87709460056,947.149\n",
        "X,Y,Z\n46.87709460056,7.46527319611,947.149\n",
        "P1 46° 52' 37.540562\" N 7° 27' 54.983506\" E 947.149",
        "46.87709460056 7.46527319611 947.149",
        "lat,lon,lat_error,antenna height,h\n46.87709460056,7.46527319611,1,2,947.149\n",
    ],
)
def test_angles(convert, content):
    outcome = convert(content, source="ETRS89", target="LV95")
    assert results(outcome) == pytest.approx(np.array(PLANE[:1]), abs=1e-3)


def test_hemispheres_in_columns_of_their_own(convert):
    outcome = convert("lat,,lon,\n10.5,S,20.5,W\n", source="WGS84", target="WGS84")
    assert results(outcome, 2).tolist() == [[-10.5, -20.5]]


def test_options_settle_everything(convert):
    content = (
        "x~1~2\nalpha~beta~gamma\n897,361~1191775,030~2602030,740\n457,138~1268507,87~2617306,92\n"
    )
    options = ["--separator", "~", "--header", 2, "--decimal-mark", "comma", "--encoding", "cp850"]
    assert_geodetic(convert(content, *options, "--columns", "GAMMA,2,alpha"))
    assert_geodetic(convert(CLEAN, "--columns", "E,N"), 2)


def test_the_columns_used_are_told(convert):
    used = "easting = column 2 'Y', northing = column 3 'X', h = column 4 'Z'"
    assert used in convert(MESSY["Swiss X and Y"]).err


@pytest.mark.parametrize(
    ("content", "source", "message"),
    [
        ("X,Y\n8.5,47.3\n", "WGS84", "whether X is the lat or the lon. Give --columns"),
        ("X,Y\n500000,300000\n", "22391", "whether X is the easting or the northing"),
        ("a,b,c\n1.5,2.5,3.5\n", "WGS84", "its columns are 'a', 'b', 'c'. Give --columns"),
        ("lat,lon\n47,8\n", "LV95", "is SOURCE right?"),
        ("lat,lon,Latitude\n47,8,47\n", "WGS84", "could each be lat"),
        ("lat [grad],lon [grad]\n47,8\n", "WGS84", "--angles-in"),
        ("1 46.5 7.5\n2 46.6 7.6\n", "WGS84", "Give --columns"),
        ("0.5 46.5 7.5 30.2\n1.5 46.6 7.6 30.4\n", "WGS84", "Give --columns"),
        ("47 8.5 100 2020\n", "WGS84", "Give --columns"),
        ("1.5 2.5 3.5 4.5\n", "ECEF", "Give --columns"),
        ("Y\tX\n600,000\t200,000\n", "LV03", "--decimal-mark"),
        ("only words here\n", "WGS84", "--separator"),
        ("\n \n", "WGS84", "is empty"),
        (b"lat,lon,name\n1,2,\xc3\xbc\n1,2,\xfc\n", "WGS84", "line 3 .* --encoding"),
        (b"lat,lon\n1,2\n\0\0", "WGS84", "line 3 .* binary"),
        (bytes(range(1, 256)), "WGS84", "binary file"),
        (b"PK\x03\x04....", "WGS84", "save it as CSV"),
        (b"PAR1\x15\x04 cut short", "WGS84", "not a sound Parquet file"),
        ("lat,lon\n1,2\n" + "7" * 1_000_001 + "\n", "WGS84", "line 3 .* 1,000,000 characters"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_what_is_ambiguous_or_unusable_is_refused(convert, content, source, message):
    outcome = convert(content, source=source, target="WGS84")
    assert (outcome.status, outcome.out) == (2, "")
    assert re.search(message, outcome.err)


def test_igs_stations(geodcore, reference_dir):
    pytest.importorskip("polars")
    path = reference_dir / "igs_stations.csv"
    outcome = geodcore("convert", "EPSG:4978", "EPSG:4979", path)
    lines = path.read_text(encoding="utf-8").splitlines()
    assert [line.rsplit(",", 3)[0] for line in outcome.out.splitlines()] == lines
    table = np.array([row[4:7] + row[-3:] for row in outcome.rows()[1:]], float)
    assert outcome.status == 0
    assert np.all(np.abs((table[:, :3] - table[:, 3:] + 180) % 360 - 180) <= [5.1e-4, 5.1e-4, 0.5])


def test_an_epoch_from_a_value_or_a_column(convert):
    content = "x,y,z,t,day\n3496737.2679,743254.4507,5264462.9620,2019.0,2019-01-01T01:00+01:00\n"
    for epoch in ("2019", "t", "4", "2019-01-01", "day"):
        outcome = convert(content, "--epoch", epoch, source="EPSG:7789", target="EPSG:8401")
        expected = [3496737.7577, 743253.9940, 5264462.7011]
        assert results(outcome)[0] == pytest.approx(expected, abs=1.1e-4)
    content += "3496737,743254,5264462,58484\n3496737,743254,5264462,\n"
    outcome = convert(content, "--epoch", "t", source="EPSG:7789", target="EPSG:8401")
    assert "line 3: epoch: '58484' is not a decimal year" in outcome.err
    assert "line 4: epoch: it is empty" in outcome.err
