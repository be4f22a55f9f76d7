"""Kinds of height, and systems in other units and directions."""

import pytest

from geodcore._cli.notation.headings import read_heading

pytestmark = pytest.mark.any_level
SEA = (
    "altitude_msl|hMSL|Elevation (m a.s.l.)|masl|height above mean sea level|orthometric height|"
    "Ortho_H|Höhe [m ü. M.]|Höhe müM|Hoehe_NN|Höhe über NHN|altitude NGF|Z_IGN69|quota s.l.m.|"
    "altitud (msnm)|hoogte NAP|elev_navd88|height (m AOD)|H_EGM96|height above geoid|AltAMSL"
)


@pytest.mark.parametrize(
    ("names", "surface"),
    [
        (SEA, "sea"),
        ("h_ell|Ellipsoidal Height|HAE|height above ellipsoid|hauteur ellipsoïdale", "ellipsoid"),
        ("h|Höhe [m]|altitude|z", ""),
    ],
    ids=["sea", "ellipsoid", "plain"],
)
def test_headings_name_their_surface(names, surface):
    for name in names.split("|"):
        heading = read_heading(name)
        assert (heading.surface, heading.others) == (surface, ()), name
        assert heading.meaning in ("h", "z"), name


def test_sea_level_is_used_or_warned_of(convert):
    """EGM96 is 39.603 m above WGS 84 here, by pyproj."""

    def run(content, *options):
        outcome = convert(content, *options, "--decimals", 2, source="WGS84", target="WGS84")
        return [row[-1] for row in outcome.rows()], outcome.err

    content = "lat,lon,altitude_msl\n54.44,9.88,100\n"
    assert "Add --source-geoid EGM96" in run(content)[1]
    assert "--source-geoid" in run("lat,lon,h,vertical_datum\n54,9,100,NAVD88\n")[1]
    column, messages = run(content, "--source-geoid", "EGM96")
    assert (column, "warning" in messages) == (["h_ellipsoid", "139.60"], False)
    assert run("lat,lon,h\n54.44,9.88,100\n", "--target-geoid", "EGM96")[0] == ["h_msl", "60.40"]
    both = "lat,lon,h_ellipsoid,h_msl\n54.44,9.88,1,100\n"
    assert run(both, "--source-geoid", "EGM96")[0][1] == "139.60"
    assert "is above the ellipsoid" in run("lat,lon,hae\n54,9,1\n", "--source-geoid", "EGM96")[1]


@pytest.mark.parametrize(
    ("source", "target", "content"),
    [
        (2263, 4269, "X,Y\n988000.5,215000.5\n"),
        (2263, 4269, "E (ft),N (ft)\n988000.5,215000.5\n"),
        (4269, 2263, "lat,lon\n40.75,-73.98\n"),
        (2053, 4148, "westing,southing\n50000.5,2900000.5\n"),
        (2053, 4148, "Y,X\n50000.5,2900000.5\n"),
        (4326, 3035, "lat,lon\n50.5,8.5\n"),
    ],
)
def test_planned_systems_keep_their_units_and_axes(convert, source, target, content):
    pyproj = pytest.importorskip("pyproj")
    row = convert(content, source=source, target=target).rows()[1]
    given, found = ([float(cell) for cell in cells] for cells in (row[:2], row[2:]))
    peer = pyproj.Transformer.from_crs(source, target, always_xy=True)
    if content.startswith("lat"):
        assert found == pytest.approx(peer.transform(*given[::-1]), abs=2e-3)
    else:
        assert found[::-1] == pytest.approx(peer.transform(*given), abs=2e-9)


def test_lengths_are_brought_to_the_systems_feet(convert):
    pytest.importorskip("pyproj")
    outcome = convert("E (m),N (m),h\n300000,60000,10\n", source=2263, target=2263)
    assert outcome.rows()[1][3:] == ["984250.0000", "196850.0000", "10.0000"]
    assert "results: easting in US ft, northing in US ft, h_2263 in m" in outcome.err
    outcome = convert("E,N,h\n984250,196850,10\n", source=2263, target=4269)
    assert "read in metres. For feet, give --columns E,N,h:usft" in outcome.err


def test_a_word_among_heights_counts_as_an_empty_one(read):
    outcome = read("lat,lon,alt / 1,2,unknown / 1,2,n/a / 1,2,3", "--decimals", 0)
    assert (outcome.status, [row[-1] for row in outcome.rows()[1:]]) == (0, ["", "", "3"])
    assert "line 2: 'unknown' counts as empty" in outcome.err
    assert read("lat,lon,alt / 1,2,unknown / 1,2,3", target="ECEF").status == 1


def test_columns_that_could_be_a_needed_height_are_named(read):
    messages = read("id,lat,lon,mag,place,depth / 1,2,3,4,x,5", target="ECEF").err
    assert "column 6 'depth' or column 4 'mag' could be" in messages
    assert "--columns lat,lon,depth:negate" in messages
