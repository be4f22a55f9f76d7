import math

import numpy as np
import pytest

import geodcore as gc
from geodcore import angles

BERNINA = 46 + 23 / 60 + 1.1 / 3600


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        *[(text, BERNINA) for text in ("46°23'01.1\"N", "46 23 01,1", "46:23:01.1", "46d23m1.1s")],
        *[
            (text, BERNINA)
            for text in ("n 46º 23’ 1.1”", "46°23'01.1''", "+46°23′01.1", "N46D23M1.1S")
        ],
        *[
            (text, -BERNINA)
            for text in ("46 23 01.1 S", "46d23m1.1sS", "-46:23:01.1S", "46d23m1.1S")
        ],
        ("12d30'", 12.5),
        ("12°30.6", 12.51),
        ("12 30.6'", 12.51),
        ("12 deg 30 min", 12.5),
        ("W 7°26′22.5″", -(7 + 26 / 60 + 22.5 / 3600)),
        ("21g77c54.63cc", 21.775463 * 0.9),
        ("21g99c", 21.99 * 0.9),
        ("41.2534 gr", 41.2534 * 0.9),
        ("41.2534 gon", 41.2534 * 0.9),
        ("50 grad W", -45),
        ("1h18m23.5s", 19 + 35 / 60 + 52.5 / 3600),
        ("1 rad", math.degrees(1)),
        ("−0°42′17″", -(42 / 60 + 17 / 3600)),
        ("-0 30", -0.5),
        ("\u00a0 7,5E ", 7.5),
        ("1e-3", 0.001),
        (".5", 0.5),
    ],
)
def test_parse(text, degrees):
    assert angles.parse(text) == pytest.approx(degrees, rel=1e-15)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("46°61'", "minutes must be less than 60"),
        ("46 23 60", "seconds must be less than 60"),
        ("21g100c", "minutes must be less than 100"),
        ("-46°N", "contradicts"),
        ("+7 W", "contradicts"),
        ("E -7", "contradicts"),
        ("46.5°30'", "only the last"),
        ("91 N", "beyond the pole"),
        ("1e999", "too large"),
        *[
            (text, "expected a form")
            for text in ("", "N", "46°23'x", "nan", "inf", "--4", "N46S", "1 2 3 4", "4°-3'", "1_0")
        ],
        *[(text, "expected a form") for text in ('46°30"', "1,234.5", "46° 7°", "7 O", "4 miles")],
    ],
)
def test_parse_refuses(text, message):
    with pytest.raises(ValueError, match=f"(?s)cannot read the angle .*{message}"):
        angles.parse(text)


@pytest.mark.parametrize(
    ("degrees", "style", "decimals", "text"),
    [
        (-(42 / 60 + 17 / 3600), "dms", 0, "-0°42'17\""),
        (-(13 + 19 / 60), "dms", 3, "-13°19'00.000\""),
        (29.99999999, "dms", 2, "30°00'00.00\""),
        (-1e-9, "dms", 1, "0°00'00.0\""),
        (359.9999999, "hms", 1, "24h00m00.0s"),
        (-90, "gcc", 0, "-100g00c00cc"),
    ],
)
def test_format(degrees, style, decimals, text):
    assert angles.format(degrees, style, decimals) == text


@pytest.mark.parametrize("style", ["dms", "hms", "gcc"])
def test_format_then_parse(rng, style):
    for degrees in rng.uniform(-360, 360, 300):
        assert angles.parse(angles.format(degrees, style, 9)) == pytest.approx(degrees, abs=3e-12)


def test_bad_arguments():
    for arguments, message in [
        ((1, "dm"), "style"),
        ((1, "dms", -1), "decimals"),
        ((math.nan,), "finite"),
    ]:
        with pytest.raises(ValueError, match=message):
            angles.format(*arguments)
    with pytest.raises(TypeError, match="text must be text"):
        angles.parse(46.5)
    with pytest.raises(ValueError, match="target must be one of"):
        angles.convert(1, "deg", "mil")


def test_a_right_angle_is_exact_in_every_unit():
    right = {"deg": 90, "rad": math.pi / 2, "gon": 100, "grad": 100, "hour": 6, "arcsec": 324000}
    for source, value in right.items():
        assert {target: angles.convert(value, source, target) for target in right} == right


def test_packed():
    assert angles.from_packed(0.15) == 0.25
    assert angles.from_packed(20.2) == 61 / 3
    assert angles.to_packed(-(13 + 19 / 60)) == -13.19
    assert angles.from_packed(-0.4217) == pytest.approx(-(42 / 60 + 17 / 3600), rel=1e-15)


def test_every_whole_minute_packs_and_unpacks():
    degrees, minutes = np.divmod(np.arange(360 * 60), 60)
    packed = (100 * degrees + minutes) / 100
    np.testing.assert_array_equal(angles.from_packed(packed), (60 * degrees + minutes) / 60)
    np.testing.assert_array_equal(angles.to_packed(degrees + minutes / 60), packed)


def test_packing_round_trip(rng):
    degrees = np.concatenate([rng.uniform(-360, 360, 5000), 7 - 10 ** rng.uniform(-15, -9, 5000)])
    assert angles.from_packed(angles.to_packed(degrees)) == pytest.approx(degrees, abs=3e-12)


@pytest.mark.parametrize("value", [10.6, 10.006, -10.0075])
def test_packed_fields_stay_under_60(value):
    with pytest.warns(gc.DomainWarning, match="60 or more"):
        assert math.isnan(angles.from_packed(value))
