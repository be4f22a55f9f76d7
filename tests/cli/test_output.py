"""What `convert` writes. A system converted to itself makes every expected digit plain."""

import csv
import io

import pytest

pytestmark = pytest.mark.any_level
pl = pytest.importorskip("polars")


@pytest.fixture
def same(convert):
    return lambda content, *options: convert(content, *options, source="LV95", target="LV95")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            'id,E,N\n007, 2600000.50 ,"1200000"\n"a,""b""\r\nc",2.6e6,1200000\n',
            'id,E,N,easting,northing\n007, 2600000.50 ,"1200000",2600000.5000,1200000.0000\n'
            '"a,""b""\r\nc",2.6e6,1200000,2600000.0000,1200000.0000\n',
        ),
        (
            'Title\n# "first\nE;N;H;\n# note\n2600000,5;1200000;-0,00001;\n\n;;;\n',
            'Title\n# "first\nE;N;H;easting;northing;h_2056\n# note\n'
            "2600000,5;1200000;-0,00001;2600000,5000;1200000,0000;0,0000\n\n;;;;;\n",
        ),
        (
            '"2600000,5","1200000"\n',
            '"2600000,5","1200000","2600000,5000","1200000,0000"\n',
        ),
        (
            "E N code\n2600000  1200000\n",
            'E N code easting northing\n2600000  1200000 "" 2600000.0000 1200000.0000\n',
        ),
        (
            "E,N,h,remark\n2600000,1200000,\n",
            "E,N,h,remark,easting,northing,h_2056\n2600000,1200000,,,2600000.0000,1200000.0000,\n",
        ),
        ("Easting,Northing\n", "Easting,Northing,easting_2056,northing_2056\n"),
    ],
)
def test_the_input_stays_as_typed(same, content, expected):
    assert same(content)[:2] == (0, expected)


def test_notations(convert):
    options = ["--angles-out", "dms", "--decimals", "1,1,0"]
    outcome = convert("lat,lon,h\n-0.5,7.99999999,1e22\n,,\n", *options, source=4326, target=4326)
    assert outcome.rows()[1][3:] == ["-0°30'00.0\"", "8°00'00.0\"", "1" + "0" * 22]
    outcome = convert("lat,lon\n20.2,-0.4818\n", "--angles-in", "packed", source=4326, target=4326)
    assert outcome.rows()[1][2:] == ["20.3333333333", "-0.8050000000"]


BAD_ROWS = {
    "A,abc,8,0": "lat: cannot read the angle 'abc'",
    "A,47,,0": "lon: it is empty",
    "A,147,8,0": "the latitude is beyond ±90°",
    "A,47,8,inf": "h: 'inf' is not a number",
    'A,47,8,"1,425"': "h: '1,425' is 1425 with --decimal-mark point, and 1.425 with",
    "A,8°E,47°N,0": "lat: '8°E' has the hemisphere E",
    "Hut, 12,47,8,0": "the table has 4 columns, but this row has 5",
    "A,47,8": "the table has 4 columns, but this row has 3",
    "A;47;8;0": "the table has 4 columns, but this row has 1",
    "#N/A,#N/A,8,0": "lat: cannot read the angle '#N/A'",
}


@pytest.mark.parametrize("row", BAD_ROWS)
def test_a_bad_row_keeps_its_place(convert, row):
    good = "B,47.5,8.5,0.5\n"
    outcome = convert(f"n°,lat,lon,h\n{good}# note\n{row}\n{good}", source="WGS84", target="LV95")
    lines = outcome.out.splitlines()
    assert (outcome.status, lines[1]) == (1, lines[4])
    assert lines[3].rstrip(",") == row
    assert lines[3].endswith(",,,")
    assert f"could not be converted\n  line 4: {BAD_ROWS[row]}" in outcome.err


def test_a_name_with_a_space_cannot_shift_the_numbers(convert):
    outcome = convert("A 47 8 500\nB 47 8 500\nHut 12 47 8 500\n", source="WGS84", target="ECEF")
    assert (outcome.status, outcome.out.splitlines()[2].strip()) == (1, "Hut 12 47 8 500")


def test_a_short_first_row_is_no_title(convert):
    outcome = convert("A 47 8\nB 47 8 500\nC 47 8 500\n", source="WGS84", target="ECEF")
    assert outcome.status == 1
    assert "line 1: the table has 4 columns" in outcome.err


def test_a_stray_quote_swallows_no_points(same):
    outcome = same('id,E,N\n"Hill,2600000,1200000\nPipe 5,2600001,1200000\n"End,2600002,1200000')
    eastings = [line.split(",")[3] for line in outcome.out.splitlines()[1:]]
    assert eastings == ["2600000.0000", "2600001.0000", "2600002.0000"]


def test_strays_are_converted_with_a_warning(convert):
    outcome = convert("lat,lon\n47,8\n8,47\n9,47\n", source="WGS84", target="LV95")
    assert outcome.status == 0
    assert all(outcome.rows()[2])
    assert "2 rows converted far outside" in outcome.err
    assert "line 3: the point is far outside" in outcome.err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_nothing_depends_on_where_a_block_ends(same, rng, monkeypatch, encoding):
    names = ["007", "a,b", 'say "x"', "two\r\nlines", "one\n\n# more", "", " x "]
    rows = [[names[rng.integers(7)], str(2600000 + i), "1200000"] for i in range(2500)]
    rows[2000][0], rows[2400][2] = "Zürich", "?"
    text = io.StringIO()
    csv.writer(text).writerows([["name", "E", "N"], *rows])
    monkeypatch.setattr("geodcore._cli.files.decoding._BLOCK", 4201)
    outcome = same(text.getvalue().encode(encoding))
    assert [row[:3] for row in outcome.rows()[1:]] == rows
    assert [row[3] for row in outcome.rows()[1:]] == [f"{r[1]}.0000" * (r[2] != "?") for r in rows]
    line = text.getvalue().partition("?")[0].count("\n") + 1 - rows[2400][0].count("\n")
    assert f"line {line}: northing" in outcome.err


def test_damaged_files_never_crash_or_lose_a_line(same, rng):
    clean = "id;E;N\nA;2600000,5;1200000\n#\nB;2600001;1200001\n\nC;2600002;1200002\n"
    for _ in range(150):
        letters = list(clean)
        for _ in range(rng.integers(1, 6)):
            letters[rng.integers(len(letters))] = rng.choice(["", *'";,.# \t\n-e°7'])
        content = "".join(letters)
        outcome = same(content)
        assert "Error" not in outcome.err, content
        assert outcome.status == 2 or len(outcome.out.splitlines()) == len(content.splitlines())


def test_parquet_keeps_its_columns_and_types(geodcore, tmp_path):
    path = tmp_path / "points [1].parquet"
    frame = pl.DataFrame(
        {
            "id": ["007", None, "x"],
            "tags": [[1], [], None],
            "lat": [0, None, 91],
            "lon": ["90", "", "0"],
        }
    )
    frame.write_parquet(path, metadata={"owner": "survey"})
    outcome = geodcore("convert", "WGS84", "ECEF", path, "-o", path)
    result = pl.read_parquet(path, glob=False)
    assert result[:, :4].equals(frame)
    assert result[:, 4:].rows() == [(0, 6378137, 0), (None,) * 3, (None,) * 3]
    assert pl.read_parquet_metadata(path)["owner"] == "survey"
    assert outcome.status == 1
    assert "1 row of" in outcome.err
    assert "row 3: the latitude" in outcome.err
    assert "-o FILE.parquet" in geodcore("convert", "WGS84", "ECEF", path).err


def test_text_to_parquet_and_back(convert, geodcore, tmp_path):
    path = tmp_path / "out.parquet"
    content = 'name;lat;lon\n"a;b";0;90\n# note\n007;0;0;5\n'
    assert "1 comment" in convert(content, "-o", path, source="WGS84", target="ECEF").err
    assert pl.read_parquet(path).rows() == [
        ("a;b", "0", "90", 0, 6378137, 0),
        ("007", "0", "0;5", None, None, None),
    ]
    assert geodcore("convert", "ECEF", "WGS84", path, "--decimals", 1).out == (
        "name,lat,lon,x,y,z,lat_4326,lon_4326,h\na;b,0,90,0.0,6378137.0,0.0,0.0,90.0,0.0\n"
        "007,0,0;5,,,,,,\n"
    )


def test_parquet_without_rows(geodcore, tmp_path):
    path = tmp_path / "empty.parquet"
    pl.DataFrame(schema={"lat": pl.Float32, "lon": pl.Float32}).write_parquet(path)
    assert geodcore("convert", "WGS84", "LV95", path).out == "lat,lon,easting,northing\n"
    assert geodcore("convert", "WGS84", "LV95", path, "-o", path).status == 0
    assert pl.read_parquet(path).dtypes == [pl.Float32, pl.Float32, pl.Float64, pl.Float64]


def test_parquet_keeps_a_column_whose_name_is_that_of_a_renamed_one(read, tmp_path):
    path = tmp_path / "out.parquet"
    read("a_3,a,a,lat,lon / 1,2,3,46.5,7.5", "-o", path)
    assert pl.read_parquet(path).row(0) == ("1", "2", "3", "46.5", "7.5", 46.5, 7.5)


def test_kilometres_resolve_a_tenth_of_a_millimetre_too(geodcore):
    pytest.importorskip("pyproj")
    target = "+proj=utm +zone=32 +datum=WGS84 +units=km"
    assert geodcore("point", "WGS84", target, 0, 9).out.split() == ["500.0000000", "0.0000000"]
