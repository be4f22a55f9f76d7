import numpy as np
import pytest

import geodcore as gc

# From GeographicLib's GeoConvert: a point, its reference, and the centre of that square.
KNOWN = [
    ((48.8582, 2.2945), "31UDQ4825111932", (48.8581983772, 2.2944959981)),
    ((-33.8568, 151.2153), "56HLH3490052288", (-33.8568022688, 151.2152992)),
    ((21.3, -157.85), "04QFJ1928355784", (21.2999961104, -157.8500012024)),
    ((60.39, 5.32), "32VKN9723000510", (60.39000305, 5.3200047368)),
    ((78.22, 15.65), "33XWG1481383004", (78.2200031093, 15.6499989728)),
    ((0, 0), "31NAA6602100000", (4.5174e-06, 5.108e-07)),
    ((10, 180), "01PAM7107106908", (9.9999968198, -179.9999978197)),
    ((-80, 20), "34CDS8061518247", (-80.0000008099, 20.0000155674)),
    ((-80.001, 20), "BFY8061345726", (-80.0010030255, 20.0000087481)),
    ((83.999, -40), "24XVU8832828083", (83.9990000763, -40.0000035751)),
    ((84, -40), "YTB7143589256", (83.9999958056, -39.9999879875)),
    ((90, 0), "ZAH0000000000", (89.999993631, 135.0)),
    ((-90, 0), "BAN0000000000", (-89.999993631, 45.0)),
    ((87, 120), "ZCJ8851166572", (86.9999995244, 120.0000458463)),
    ((-85, -100), "ASM5298103545", (-85.0000016488, -100.0000385513)),
]
ZURICH = "32TMT6540346973"


@pytest.mark.parametrize(("point", "reference", "centre"), KNOWN)
def test_known_references(point, reference, centre):
    assert gc.to_mgrs(*point) == reference
    assert gc.from_mgrs(reference) == pytest.approx(centre, abs=1e-9)


@pytest.mark.any_level
@pytest.mark.parametrize("digits", range(6))
def test_against_the_mgrs_package(rng, digits):
    peer = pytest.importorskip("mgrs").MGRS()
    lat, lon = rng.uniform(-90, 90, 400), rng.uniform(-180, 180, 400)
    # The package takes a point up to 0.5 mm short of a line as lying on it.
    clear = (np.array(gc.to_utm(np.clip(lat, -80, 84), lon)[:2]) % 1 < 0.9995).all(0)
    lat, lon = lat[clear], lon[clear]
    expected = [peer.toMGRS(*point, MGRSPrecision=digits) for point in zip(lat, lon, strict=True)]
    assert gc.to_mgrs(lat, lon, digits=digits).tolist() == expected


@pytest.mark.parametrize("digits", [0, 3, 5])
def test_every_reference_leads_back_to_its_square(rng, digits):
    edges = np.meshgrid(np.arange(-90.0, 91, 2), np.arange(-180.0, 181, 3))
    lat, lon = np.append(
        np.reshape(edges, (2, -1)), rng.uniform(-1, 1, (2, 9000)) * [[90], [180]], 1
    )
    centre = gc.from_mgrs(gc.to_mgrs(lat, lon, digits=digits))
    gap = np.subtract(gc.geodetic_to_ecef(lat, lon, 0), gc.geodetic_to_ecef(*centre, 0))
    assert np.linalg.norm(gap, axis=0).max() <= 0.72 * 10 ** (5 - digits)  # half the diagonal


def test_digits_are_cut_and_not_rounded():
    point = gc.from_utm(499_999.9, 5_299_999.9, 32)
    assert [gc.to_mgrs(*point, digits=n) for n in (0, 1, 5)] == [
        "32TMT",
        "32TMT99",
        "32TMT" + "9" * 10,
    ]


def test_whole_metres_keep_their_digits():
    metres = np.arange(10_000, 11_000)
    references = gc.to_mgrs(*gc.from_utm(4e5 + metres, 52e5 + metres, 32))
    assert references.tolist() == [f"32TMT{m}{m}" for m in metres]


def test_a_hair_south_of_the_equator():
    assert gc.to_mgrs([0, -1e-300], 9).tolist() == ["32NNF0000000000", "32MNE0000099999"]


@pytest.mark.any_level
@pytest.mark.parametrize(
    "text", ["4QFJ1267", "04q fj 12 67", " 4 Q FJ 1267\r\n", "4QFJ\t12\xa067", b"4QFJ1267"]
)
def test_spellings(text):
    assert gc.from_mgrs(text) == gc.from_utm(612_500, 2_367_500, 4)


@pytest.mark.any_level
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *[(text, "not a zone, three letters") for text in ("junk", "32T", "32TMT123", "132TMT")],
        *[(f"32TMT {figures}", "same length") for figures in ("123 45678", "1 2 3 4", "1.5 2.5")],
        *[(f"32TMT{tail}", "same length") for tail in ("1" * 12, " " * 40 + "12", "１２", "ı" * 2)],
        *[(f"{zone}TMT", "1 to 60") for zone in ("0", "00", "61")],
        *[(text, "no band") for text in ("32IMT", "32ZAH", "TMT")],
        *[(text, "not in that zone") for text in ("32TAT", "32TOT", "ZKH", "YAH", "BDN")],
        *[(text, "not in that band") for text in ("32TMA", "32VMT", "32TMW", "32TMI", "ZAQ")],
    ],
)
def test_a_bad_reference_fails_alone(text, cause):
    with pytest.warns(gc.DomainWarning, match=f"1 of 3 .* index 1 .*{cause}"):
        lat, lon = gc.from_mgrs([ZURICH, text, ZURICH])
    assert np.isnan([lat[1], lon[1]]).all()
    assert (lat[2], lon[2]) == gc.from_mgrs(ZURICH)


@pytest.mark.any_level
def test_any_text_gives_a_position_or_a_warning(rng):
    texts = ["".join(rng.choice(list("0134 ACMTXZé"), n)) for n in rng.integers(1, 9, 3000)]
    with pytest.warns(gc.DomainWarning):
        lat, lon = gc.from_mgrs([*texts, "x" * 10**6])
    assert 0 < (abs(lat) <= 90).sum() == np.isfinite(lon).sum() < len(texts)


@pytest.mark.any_level
def test_missing_values_pass_in_silence():
    assert np.isnan(gc.from_mgrs(["", "  ", None, np.nan])).all()
    assert gc.to_mgrs([np.nan, 47], [8, np.nan]).tolist() == ["", ""]
    with pytest.warns(gc.DomainWarning, match="swapped"):
        assert gc.to_mgrs(151, -33) == ""


@pytest.mark.any_level
def test_wrong_arguments():
    for text in (None, 32, 1.5, [ZURICH, 7], np.arange(3)):
        with pytest.raises(TypeError, match="text must hold text"):
            gc.from_mgrs(text)
    for digits, error in ((6, ValueError), (-1, ValueError), (2.0, TypeError), (True, TypeError)):
        with pytest.raises(error, match="digits"):
            gc.to_mgrs(47, 8, digits=digits)
    with pytest.raises(TypeError, match="out must"):
        gc.to_mgrs([47], 8, out=np.empty(1, "U14"))
    with pytest.raises(TypeError, match="MGRS is text"):
        gc.Operation(gc.from_mgrs)


@pytest.mark.any_level
def test_shapes_out_and_workers(rng):
    lat, lon = rng.uniform(-90, 90, (200, 1)), rng.uniform(-180, 180, 100)
    references = gc.to_mgrs(lat, lon)
    assert references[199, 7] == gc.to_mgrs(lat[199, 0], lon[7])
    target = np.empty((200, 100), "U15", "F")
    assert gc.to_mgrs(lat, lon, out=target, workers=2) is target
    np.testing.assert_array_equal(target, references)
    out = tuple(np.empty((2, 200, 100)))
    assert gc.from_mgrs(target, out=out, workers=2)[1] is out[1]
    np.testing.assert_array_equal(out, gc.from_mgrs(references))
    assert gc.to_mgrs([], []).shape == gc.from_mgrs([])[0].shape == (0,)


@pytest.mark.any_level
def test_containers():
    pandas, xarray = pytest.importorskip("pandas"), pytest.importorskip("xarray")
    polars, _ = pytest.importorskip("polars"), pytest.importorskip("dask")
    lat, lon = gc.from_mgrs(ZURICH)
    lats = np.array([lat, np.nan])
    for dtype in ("float64", "Float64"):
        references = gc.to_mgrs(pandas.Series(lats, ["a", "b"], dtype), lon)
        assert references.to_dict() == {"a": ZURICH, "b": ""}
    column = pandas.Series([ZURICH, None], ["a", "b"], "string")
    expected = pandas.Series(lats, ["a", "b"], name="lat")
    pandas.testing.assert_series_equal(gc.from_mgrs(column)[0], expected)
    np.testing.assert_array_equal(gc.from_mgrs(polars.Series([ZURICH, None]))[0], lats)
    lazy = gc.from_mgrs(gc.to_mgrs(xarray.DataArray(lats).chunk(1), lon))[0]
    assert lazy.chunks
    np.testing.assert_array_equal(lazy, lats)
    assert gc.from_mgrs(gc.to_mgrs(np.ma.masked_invalid(lats), lon))[0].tolist() == [lat, None]
