"""What a row is. The point 46.95° N, 7.43° E is converted to its own system."""

import csv
import io
import re

import pytest

pytestmark = pytest.mark.any_level


@pytest.fixture
def same(convert):
    def run(content, *options):
        text = content.replace(" / ", "\n") + "\n"
        return convert(text, "--decimals", 6, *options, source="WGS84", target="WGS84")

    return run


def converted(outcome):
    """The numbers of the lines that end in the right results."""
    ending = re.compile(r"46[.,]950000.7[.,]430000(.550[.,]000000)?\r?$")
    return [n for n, line in enumerate(outcome.out.split("\n"), 1) if ending.search(line)]


LIKE_A_COMMENT, COMMENTED = "starting like a comment converted", "commented out, and not converted"
NESTED, STRAY = "whose lines look like rows", "a quote that is not closed"
RTKLIB = "% program : RTKLIB / % (lat/lon/height=WGS84/ellipsoidal,Q=1:fix,2:float) / %  GPST  "
CASES = [
    ("name,lat,lon / #1,46.95,7.43 / B,46.95,7.43", [2, 3], LIKE_A_COMMENT),
    ("name,lat,lon / #1,46.95,7.43 / #2,46.95,7.43", [2, 3], LIKE_A_COMMENT),
    ("#1 46.95 7.43 / #2 46.95 7.43", [1, 2], LIKE_A_COMMENT),
    ("#id;lat;lon / #12 well;46,95;7,43 / B;46,95;7,43", [2, 3], LIKE_A_COMMENT),
    ("colour,lat,lon / #ff0000,46.95,7.43 / red,46.95,7.43", [2, 3], LIKE_A_COMMENT),
    ("name,lat,lon / A,46.95,7.43 / // B,46.95,7.43", [2, 3], LIKE_A_COMMENT),
    ("name,lat,lon / A,46.95,7.43 / ;B,46.95,7.43", [2, 3], LIKE_A_COMMENT),
    ('name,lat,lon / "#A",46.95,7.43 / B,46.95,7.43', [2, 3], ""),
    ("#,lat,lon / 1,46.95,7.43", [2], ""),
    ("name,lat,lon / #A,46.95,7.43 / # C,46.95,7.43 / B,46.95,7.43", [4], COMMENTED),
    ("id,lat,lon / #1,46.95,7.43 / 2,46.95,7.43", [3], COMMENTED),
    ("lat,lon / #46.95,7.43 / 46.95,7.43", [3], COMMENTED),
    ("name,lat,lon / # 2 of 3 points / A,46.95,7.43", [3], ""),
    ('name,lat,lon,note / A,46.95,7.43,"moved from / old,46.90,7.40,in spring"', [3], NESTED),
    ('name,lat,lon,note / A,46.95,7.43,"a / # b / ---- /  / c" / B,46.95,7.43,', [6, 7], ""),
    ('name,lat,lon,note / A,46.95,7.43,"' + "x,1,2,y / " * 3000 + '"', [3002], NESTED),
    ('"point / name","lat / (deg)",lon / A,46.95,7.43', [4], ""),
    ('name,lat,lon,note / A,46.95,7.43,"open / B,46.95,7.43,x', [2, 3], STRAY),
    ('name,lat,lon,note / A,46.95,7.43,"open / B,46.95,7.43,"fine"', [2, 3], STRAY),
    (
        "%  GPST , latitude(deg),longitude(deg), height(m), Q / 2200,100.0, 46.95, 7.43, 550.0, 1",
        [2],
        "'GPST' is taken to cover 2 fields",
    ),
    (RTKLIB + "latitude(deg) longitude(deg) height(m) Q / 2200 1.0 46.95 7.43 550 1", [4], "cover"),
    (RTKLIB + "latitude(deg) longitude(deg) Q / 2022/03/06 00:01:40.0 46.95 7.43 1", [4], "cover"),
    ("time lat lon / 2022-03-06 00:01:40 46.95 7.43", [2], "cover"),
    ("name,lat,lon / ----,---,--- / A,46.95,7.43", [3], ""),
    ("name lat lon / ========= / A 46.95 7.43 / --------- / B 46.95 7.43 / ====", [3, 5], ""),
    ("+--+--+--+ / | id | lat | lon | / +--+--+--+ / | A | 46.95 | 7.43 | / +--+--+--+", [4], ""),
    ("Job 12, page 3 / ----- / A  46.95  7.43  550 / B  46.95  7.43  550", [3, 4], "title"),
    ("lat lon name / 46.95 7.43 Bern main station / 46.95 7.43 12 High Street", [2, 3], ""),
    ("id lat lon h name / A 46.95 7.43 550 Bern station / B 46.95 7.43 550 Route 66", [2, 3], ""),
    ('A 46,95 7,43 "pin, iron" / B 46,95 7,43 bolt', [1, 2], ""),
    ("Job 12, page 3 / id, lat, lon / A, 46.95, 7.43", [3], "title"),
    ("46.95 7.43 Bern main station / 46.95 7.43 Platform 9", [1, 2], ""),
]


@pytest.mark.parametrize(("content", "lines", "note"), CASES, ids=lambda value: str(value)[:50])
def test_rows_are_told_from_other_lines(same, content, lines, note):
    outcome = same(content)
    assert (outcome.status, converted(outcome)) == (0, lines)
    assert outcome.out.count("\n") == content.count(" / ") + 1
    assert note in outcome.err
    for other in {LIKE_A_COMMENT, COMMENTED, NESTED, STRAY} - {note}:
        assert other not in outcome.err


@pytest.mark.parametrize(
    "content",
    [
        "id,lat,lon / 1,2,46.95,7.43 / 2,3,46.95,7.43",
        "lat lon h / 1 46.95 7.43 550 / 2 46.95 7.43 550",
        "id lat lon note / Hut 12 46.95 7.43 roof / Hut 13 46.95 7.43 door",
    ],
)
def test_extra_fields_that_no_heading_explains_are_never_guessed_at(same, content):
    outcome = same(content)
    assert outcome.status != 0
    assert not re.search(r"\.\d{6}", outcome.out)


def test_a_single_column_gains_commas(same):
    assert same("wkt / POINT (7.43 46.95)").rows()[1][1:] == ["46.950000", "7.430000"]


def test_a_numbered_point_reaches_parquet(same, tmp_path):
    path = tmp_path / "out.parquet"
    same("name,lat,lon / #1,46.95,7.43 / B,46.95,7.43", "-o", path)
    assert pytest.importorskip("polars").read_parquet(path)["name"].to_list() == ["#1", "B"]


@pytest.mark.parametrize("separator", ",;\t")
def test_whatever_the_csv_module_writes_comes_back(convert, rng, monkeypatch, separator):
    pieces = ["a", '"', separator, "\n", "\r\n", "#", "--", " ", f"x{separator}1{separator}2"]
    notes = ["n" + "".join(rng.choice(pieces, rng.integers(8))) for _ in range(600)]
    rows = [[notes[i], "46.95", f"7.{i}1", notes[-i]] for i in range(600)]
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([["name", "lat", "lon", "note"], *rows])
    monkeypatch.setattr("geodcore._cli.files.decoding._BLOCK", 5000)
    outcome = convert(text.getvalue(), source="WGS84", target="WGS84")
    written = outcome.rows(separator)[1:]
    assert [row[:4] for row in written] == rows
    assert [float(row[5]) for row in written] == [float(row[2]) for row in rows]


@pytest.mark.parametrize("options", [(), ("--columns", "2,3")])
@pytest.mark.parametrize("header", ["", "id,lat,lon,open,toilet,capacity / "])
def test_a_line_that_holds_a_point_is_no_header(same, header, options):
    rows = "A,46.95,7.43,Y,N, / B,46.95,7.43,Y,Y,12 / C,46.95,7.43,N,Y,3"
    assert len(converted(same(header + rows, *options))) == 3


@pytest.mark.parametrize(
    "content",
    [
        "id,lat,lon,open,toilet / A,,,Y,N / B,46.95,7.43,Y,Y",
        "id,lat,lon,size / A,,,m / B,46.95,7.43,s",
        "lat,lon,2019,2020 / 46.95,7.43,1,2 / 46.95,7.43,1,2",
    ],
)
def test_the_header_is_the_line_whose_names_stand_over_numbers(same, content):
    lines = same(content).out.splitlines()
    assert lines[0].endswith("lat_4326,lon_4326")
    assert lines[1].endswith((",,", "7.430000"))
    assert lines[2].endswith("46.950000,7.430000")
