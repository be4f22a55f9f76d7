"""UTM and MGRS as systems. Expected values are GeoConvert's."""

import re

import pytest

pytestmark = pytest.mark.any_level
HEADER = "easting,northing,zone\n"


def positions(outcome):
    assert outcome.status == 0, outcome.err
    return [tuple(round(float(cell), 4) for cell in row[-2:]) for row in outcome.rows()[1:]]


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (HEADER + "500000,4649776,33T\n500000,4649776,32 t", "", [(42, 15), (42, 9)]),
        (HEADER + "500000,4649776,33\n500000,5350224,-33", "", [(42, 15), (-42, 15)]),
        (HEADER + "500000,4649776,32633\n500000,5350224,33 south", "", [(42, 15), (-42, 15)]),
        (HEADER + "500000,4649776,33T\n500000,3983948,33S", "", [(42, 15), (36, 15)]),
        (HEADER + "500000,4649776,33N\n500000,3983948,33S", "", [(42, 15), (-54.2924, 15)]),
        (HEADER + "500000,5350224,33S", "", [(-42, 15)]),
        (HEADER + "500000,3983948,33S", "--columns easting:S=band,northing", [(36, 15)]),
        (HEADER + "500000,5350224,33", "--columns easting+zone:S,northing", [(-42, 15)]),
        ("zone,band,x,y\n33,S,500000,3983948", "", [(36, 15)]),
        ("UTM_E,UTM_N,huso,hemisferio\n500000,3983948,33,S", "", [(-54.2924, 15)]),
        ("a,b,c,d\n33,G,500000,5350224", "--columns c+a+b,d", [(-42, 15)]),
        ("E,N,zone,zona\n500000,4649776,1N,33N", "--columns E+zona,N", [(42, 15)]),
        ("name,position\nA,33 T 500000 4649776", "", [(42, 15)]),
    ],
)
def test_each_row_has_its_own_zone(convert, content, options, expected):
    outcome = convert(content + "\n", *options.split(), source="UTM", target="WGS84")
    assert positions(outcome) == expected


@pytest.mark.parametrize("line", ["33T 500000 4649776", "P1 500000 4649776 33 T"])
def test_zones_without_a_header(convert, line):
    outcome = convert(line + "\n", source="UTM", target="WGS84")
    assert [round(float(word), 4) for word in outcome.out.split()[-2:]] == [42, 15]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEADER + "500000,3983948,33S", "S=south.* or .*S=band"),
        (HEADER + "500000,3983948,33", "no hemisphere. Give --columns easting\\+zone:N,northing"),
        ("easting,northing\n500000,3983948", "no column of zones"),
    ],
)
def test_what_is_not_known_of_a_zone_is_asked(convert, content, message):
    outcome = convert(content + "\n", source="UTM", target="WGS84")
    assert outcome.status == 2
    assert re.search(message, outcome.err)


@pytest.mark.parametrize("other", ["32T", "33G", "32", "33 south"])
def test_a_zone_that_contradicts_the_source_fails_its_row(convert, other):
    content = f"{HEADER}500000,4649776,33T\n500000,4649776,{other}\n500000,3983948,33S\n"
    outcome = convert(content, "--decimals", 3, source="UTM 33N", target="WGS84")
    assert outcome.status == 1
    assert [row[3] for row in outcome.rows()[1:]] == ["42.000", "", "36.000"]
    assert f"line 3: the zone '{other}' is not that of" in outcome.err


def test_other_zones_are_mentioned(convert):
    outcome = convert(HEADER + "500000,3983948,18S\n", source="UTM 18S", target="WGS84")
    assert (outcome.status, "On a GPS it is the band" in outcome.err) == (0, True)
    outcome = convert(HEADER + "500000,4649776,2\n", source="UTM 33N", target="WGS84")
    assert (outcome.status, "another kind of zone" in outcome.err) == (0, True)


def test_writing_zones_and_references(convert):
    content = "lat,lon,h\n60,5,1\n-33.8568,151.2153,2\n,,\n89,0,3\n"
    outcome = convert(content, "--decimals", 0, source="WGS84", target="UTM")
    assert [row[3:] for row in outcome.rows()] == [
        ["easting", "northing", "h_utm", "zone"],
        ["276980", "6658157", "1", "32N"],
        ["334901", "6252289", "2", "56S"],
        *[[""] * 4] * 2,
    ]
    assert "line 5: UTM ends at" in outcome.err
    outcome = convert(content, source="WGS84", target="mgrs")
    references = ["mgrs", "32VKM7697958157", "56HLH3490052288", "", "ZAF0000088973"]
    assert (outcome.status, [row[3] for row in outcome.rows()]) == (0, references)


def test_reading_references(convert):
    content = "name,MGRS,h\nA,31U DQ 48251 11932,5\nB,,\nC,31UJQ1234,5\n"
    outcome = convert(content, "--decimals", 4, source="MGRS", target="WGS84")
    assert [row[3:] for row in outcome.rows()[1:3]] == [["48.8582", "2.2945", "5.0000"], [""] * 3]
    assert re.search("1 row of .*\n  line 4: .*square is not in that zone", outcome.err)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("UTM WGS84 33T 500000 4649776 --decimals 3", "42.000 15.000"),
        ("UTM WGS84 500000 5350224 7 33S --decimals 3", "-42.000 15.000 7.000"),
        ("32633 WGS84 33T 500000 4649776 --decimals 3", "42.000 15.000"),
        ("MGRS WGS84 31U DQ 48251 11932 5 --decimals 4", "48.8582 2.2945 5.0000"),
        ("27700 27700 TQ 30080 80950 5 --decimals 0", "530080 180950 5"),
        ("WGS84 UTM 60 5 --decimals 0", "276980 6658157 32N"),
        ("WGS84 MGRS 48.8582,2.2945", "31UDQ4825111932"),
        ("WGS84 WGS84 3330.000S 07015.000W --decimals 2", "-33.50 -70.25"),
        ("UTM WGS84 500000 4649776", "needs a zone"),
        ("UTM WGS84 33S 500000 3983948", "may be south"),
        ("32633 WGS84 32T 500000 4649776", "is not that of"),
        ("WGS84 UTM 1 2 --ellipsoid Airy", "WGS 84 only"),
        ("WGS84 WGS84 46 57 3 7 26 19", "in quotes"),
    ],
)
def test_points(geodcore, words, expected):
    outcome = geodcore("point", *words.split())
    if re.search("[a-z]", expected):
        assert (outcome.status, expected in outcome.err) == (2, True)
    else:
        assert outcome[:2] == (0, expected + "\n")
