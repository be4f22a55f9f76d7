"""The grammar's hard cases, and whole columns."""

import math
from fractions import Fraction

import numpy as np
import pytest

import geodcore as gc
from geodcore import angles
from geodcore._operations.angles.notation import FAULTS, read_angle, read_angles

pytestmark = pytest.mark.any_level
SYDNEY = 33 + 52 / 60 + 10 / 3600


@pytest.mark.parametrize(
    ("sign", "texts"),
    [
        (1, ["33d52m10s", "33d 52m 10 s", "33D52M10SN", "N33D52M10S", "+33D52M10S", "33D52M10N"]),
        (1, ["33 deg 52 min 10 secs", "33 degrees 52 minutes 10 seconds", "33-52-10", "33-52-10N"]),
        (1, ["33°52'10\" north", "East 33 52 10", "N 33 DEG 52 MIN 10 SECS", "33°52 10"]),
        (1, ["N33°52'10s"]),
        (-1, ["33d52m10S", "33d52m10sS", "33d52m10ss", "33D52M10SS", "S33D52M10S", "-33D52M10S"]),
        (-1, ["33°52'10s", "33D52'10S", "33 deg 52 min 10 secS", "33 DEG 52 MIN 10 SEC S"]),
        (-1, ["33-52-10.00S", "W033-52-10", "-33-52-10", "33D52M10 South", "33 deg 52' 10.0\" S"]),
    ],
)
def test_hemispheres(sign, texts):
    assert {text: angles.parse(text) for text in texts} == dict.fromkeys(
        texts, pytest.approx(sign * SYDNEY, rel=1e-15)
    )


@pytest.mark.parametrize(
    ("text", "style", "degrees"),
    [
        ("40-38-23.74N", "dms", 40 + 38 / 60 + 23.74 / 3600),
        ("073-46.5W", "dms", -73.775),
        ("007.43E", "dms", 7.43),
        ("360 W", "dms", -360),
        ("720", "dms", 720),
        ("1080°", "dms", 1080),
        ("50 grads", "dms", 45),
        ("1H30M00S", "dms", 22.5),
        ("0.342 048 17 rad", "dms", math.degrees(0.34204817)),
        ("4657.066N", "nmea", 46 + 57.066 / 60),
        ("00726.316,E", "nmea", 7 + 26.316 / 60),
        ("00100.10202W", "nmea", -1 - 0.10202 / 60),
        ("-16.5", "nmea", -0.275),
        ("6", "nmea", 0.1),
        ("46°30'", "nmea", 46.5),
        ("465703.96N", "ddmmss", 46.9511),
        ("W0072618", "ddmmss", -(7 + 26 / 60 + 18 / 3600)),
        ("4.657e5", "ddmmss", 46.95),
        ("46.5704", "packed", 46 + 57 / 60 + 4 / 3600),
        ("46.3", "packed", 46.5),
        ("1e-4", "packed", 1 / 3600),
        ("0007.4300", "deg", 7.43),
        ("50", "gon", 45),
        ("01:30:00", "hms", 22.5),
    ],
)
def test_styles(text, style, degrees):
    assert angles.parse(text, style) == pytest.approx(degrees, rel=1e-15)


@pytest.mark.parametrize(
    ("style", "texts", "message"),
    [
        ("dms", ["4657.066N", "00100.10202W", "0016.5000", "03630.0 E", "465703.96"], "nmea"),
        ("deg", ["726.316E", "W 360.01", "400°E", "03630.0000E"], "full turn"),
        ("nmea", ["4660.0N", "46°61'"], "minutes must be"),
        ("nmea", ["9000.1N"], "pole"),
        ("ddmmss", ["465760"], "seconds must be"),
        ("dms", ["40-38", "40 -38 -12", "4-3-", "46:", "46:1 2", "46.951 7", "1e2°"], "a form"),
        ("dms", ["1 rad 2", "1-2-3-4", "1:2:3:", "4\x005", "٤٦", "\ud800", "1" * 10**6], "a form"),
    ],
)
def test_refusals(style, texts, message):
    for text in texts:
        with pytest.raises(ValueError, match=message) as error:
            angles.parse(text, style)
        assert len(str(error.value)) < 300


def test_an_axis_has_its_own_hemispheres_and_limit():
    assert read_angle("100", "gon", "gon", "lon") == (100, "")
    for text, axis, message in [("7E", "lat", "swapped"), ("-361", "lon", "full turn")]:
        with pytest.raises(ValueError, match=message):
            read_angle(text, axis=axis)


def test_plain_numbers_are_read_as_python_reads_them(rng):
    values = rng.uniform(-1, 1, 2000) * 10.0 ** rng.integers(-30, 30, 2000)
    texts = [f"{v:.{rng.integers(25)}{rng.choice(list('feg'))}}" for v in values]
    assert angles.parse(texts, "deg").tolist() == list(map(float, texts))


def test_any_text_reads_alike_alone_and_in_a_column(rng):
    parts = [*"0123456789" * 3, *" .,-+:°'\"′″dmshgcNSEWe😀", "deg", "min", "south", "9" * 70]
    texts = ["".join(rng.choice(parts, rng.integers(9))) for _ in range(5000)]
    values, _, faults = read_angles("".join(texts), np.array([len(text) for text in texts]))
    assert len(set(faults)) > 8
    for text, value, fault in zip(texts, values, faults, strict=True):
        if fault:
            with pytest.raises(ValueError, match=FAULTS[fault][:20]):
                angles.parse(text)
        assert math.isnan(value) if fault else angles.parse(text) == value


def test_a_column_reports_its_bad_texts():
    texts = [["12°30'", None, " "], ["46°61'", math.nan, "x"]]
    with pytest.warns(gc.DomainWarning, match=r"2 of 6 .* index \(1, 0\): .*46°61.* minutes"):
        degrees = angles.parse(texts)
    np.testing.assert_array_equal(degrees, [[12.5, np.nan, np.nan], [np.nan] * 3])
    for wrong in ([1.5, "2"], np.ones(2), b"12", None, {"12": 1}):
        with pytest.raises(TypeError, match=r"text must (be|hold) text"):
            angles.parse(wrong)


@pytest.mark.parametrize(
    ("style", "per_degree", "base", "marks"),
    [
        ("dms", 1, 60, "°'\""),
        ("hms", Fraction(1, 15), 60, "hms"),
        ("gcc", Fraction(10, 9), 100, ["g", "c", "cc"]),
    ],
)
def test_printing_rounds_exactly(rng, style, per_degree, base, marks):
    degrees = [*rng.uniform(0, 400, 100), *10 ** rng.uniform(-20, 17.9, 100), 0, 5e-324]
    degrees += [*(np.arange(1, 60) / 2**7), *np.nextafter([45, 90, 360], 0)]  # ties and carries
    for decimals in range(13):
        expected = []
        for value in degrees:
            total = math.floor(
                Fraction(value) * per_degree * base**2 * 10**decimals + Fraction(1, 2)
            )
            rest, fraction = divmod(total, 10**decimals)
            last = f"{rest % base:02}.{fraction:0{decimals}}" if decimals else f"{rest % base:02}"
            fields = rest // base**2, f"{rest // base % base:02}", last
            expected.append("".join(f"{f}{mark}" for f, mark in zip(fields, marks, strict=True)))
        assert angles.format(degrees, style, decimals).tolist() == expected
        assert angles.format(degrees[0], style, decimals) == expected[0]


def test_printing_a_column():
    with pytest.warns(gc.DomainWarning, match="2 of 4 angles .* index 2: .*finite"):
        texts = angles.format(np.array([-0.5, np.nan, np.inf, 1e30], ">f4"), decimals=0)
    assert texts.tolist() == ["-0°30'00\"", "", "", ""]
    assert angles.format(np.empty((0, 3))).shape == angles.parse(np.empty((0, 3), str)).shape
    assert angles.parse(angles.format(np.eye(2, 3).T)).tolist() == np.eye(3, 2).tolist()


@pytest.mark.parametrize(("style", "number"), [("nmea", -4657.066), ("ddmmss", -465703.96)])
def test_packed_styles(style, number):
    assert angles.from_packed(number, style=style) == pytest.approx(-46.9511, rel=1e-15)
    assert angles.to_packed(-46.9511, style=style) == pytest.approx(number, rel=1e-15)
    with pytest.warns(gc.DomainWarning, match="60 or more"):
        assert math.isnan(angles.from_packed(4660, style=style))


def test_columns_keep_their_container():
    pd, xr, pl, pa = map(pytest.importorskip, ("pandas", "xarray", "polars", "pyarrow"))
    texts, degrees = ["-0°30'00\"", None], [-0.5, np.nan]
    for dtype in (object, "str", "string", "category"):
        series = angles.parse(pd.Series(texts, ["a", "b"], dtype))
        pd.testing.assert_series_equal(series, pd.Series(degrees, ["a", "b"], name="degrees"))
    assert angles.format(series, decimals=0).to_dict() == {"a": texts[0], "b": ""}
    for kind in (pl.Series, pa.array, lambda items: xr.DataArray(np.array(items, object))):
        np.testing.assert_array_equal(angles.parse(kind(texts)), degrees)
    assert angles.format(xr.DataArray(degrees, dims="t")).dims == ("t",)
    assert angles.parse(np.ma.masked_array(["1", "x"], [0, 1])).tolist() == [1, None]
    assert angles.parse(np.array([b"12 30 S"])).tolist() == [-12.5]


@pytest.mark.parametrize("text", ["46D23M1.1S", "46D23M1.1s", "46 DEG 23 MIN 1.1 S"])
def test_an_s_that_may_be_south_is_taken_for_seconds(text):
    expected = 46 + 23 / 60 + 1.1 / 3600
    with pytest.warns(gc.AccuracyWarning, match="taken for seconds"):
        assert gc.angles.parse(text) == pytest.approx(expected, abs=1e-14)
    with pytest.warns(gc.AccuracyWarning, match="and in 1 more was taken for seconds"):
        assert gc.angles.parse([text, "1S", text]) == pytest.approx([expected, -1, expected])
    with pytest.raises(ValueError, match="minutes must be less than 60"):
        gc.angles.parse(text.replace("23", "63"))
