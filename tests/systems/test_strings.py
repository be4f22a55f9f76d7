"""A PROJ string means the same whether or not PROJ keeps it whole.

The expected values are pyproj's for a pipeline written by hand, with signs and units applied here.
"""

import itertools
import random

import numpy as np
import pytest

import geodcore as gc

pyproj = pytest.importorskip("pyproj")
pytestmark = pytest.mark.any_level
POINT = 45.0, 10.0, 100.0
UNDULATION = 40.0  # of the made-up geoid, everywhere
KINDS = ("longlat", "utm +zone=32")
AXES = ("enu", "neu", "end", "ned", "wsu", "wnu", "esd", "swd", "nwu")
UNITS = {"": 1, "+units=ft": 0.3048, "+to_meter=2": 2}
HEIGHT_UNITS = {"": 1, "+vunits=m": 1, "+vunits=ft": 0.3048, "+vto_meter=3": 3}
MERIDIANS = {"": 0, "+pm=2": 2}
DATUMS = {
    "+datum=WGS84": "+proj=noop",
    "+ellps=intl +towgs84=-87,-98,-121": "+proj=cart +ellps=WGS84 "
    "+step +proj=helmert +x=87 +y=98 +z=121 +step +inv +proj=cart +ellps=intl",
}
CASES = list(itertools.product(KINDS, AXES, UNITS, HEIGHT_UNITS, MERIDIANS, DATUMS, (False, True)))


@pytest.fixture(scope="module")
def geoid(tmp_path_factory):
    path = tmp_path_factory.mktemp("geoid") / "level.gtx"
    header = np.array([40, 5, 10, 10], ">f8").tobytes() + np.array([2, 2], ">i4").tobytes()
    path.write_bytes(header + np.full(4, UNDULATION, ">f4").tobytes())
    return path


def expected(kind, axis, unit, height_unit, meridian, datum, above_geoid):
    lat, lon, h = POINT
    shift = pyproj.Transformer.from_pipeline(f"+proj=pipeline +step {DATUMS[datum]}")
    if "towgs84" in datum:
        lon, lat, h = shift.transform(lon, lat, h)
    if above_geoid:
        h = POINT[2] - UNDULATION
    x, y = lon - MERIDIANS[meridian], lat
    if kind != "longlat":
        projection = pyproj.Proj(f"+proj={kind} {datum.split()[0]}")
        x, y = (value / UNITS[unit] for value in projection(x, y))
    x, y, h = (-v if way in axis else v for v, way in zip((x, y, h), "wsd", strict=True))
    # A map that is not of eastings and northings keeps the order of its +axis.
    y_first = kind == "longlat" or (axis[0] in "ns" and axis[:2] != "ne")
    return (*((y, x) if y_first else (x, y)), h / HEIGHT_UNITS[height_unit])


@pytest.mark.filterwarnings("ignore:.(units|to_meter|lon_wrap) has no effect")
@pytest.mark.parametrize("case", random.Random(1).sample(CASES, 40), ids=str)
def test_a_string_means_the_same_when_kept_whole(case, geoid):
    kind, axis, *others, above_geoid = case
    text = f"+proj={kind} +axis={axis} {' '.join(others)}"
    if above_geoid:
        text += f" +geoidgrids={geoid}"
    there = expected(*case)
    within = 1e-8 if kind == "longlat" else 1e-3
    for keeper in ("", "+over", "+lon_wrap=90"):
        to = gc.Transformer(4979, f"{text} {keeper}")
        for found in (to.forward(*POINT), to.pipelines[0].forward(*POINT)):
            assert found[:2] == pytest.approx(there[:2], abs=within), keeper
            assert found[2] == pytest.approx(there[2], abs=1e-3), keeper
        back = gc.Transformer(f"{text} {keeper}", 4979).forward(*there)
        assert back[:2] == pytest.approx(POINT[:2], abs=1e-7), keeper
        assert back[2] == pytest.approx(POINT[2], abs=1e-3), keeper


def test_longitudes_are_wrapped_before_they_are_counted_westward():
    westward = gc.Transformer(4979, "+proj=longlat +datum=WGS84 +axis=wnu +lon_wrap=180")
    for convert in (westward.forward, westward.pipelines[0].forward):
        assert convert(45, -10, 0) == pytest.approx((45, -350, 0))


@pytest.mark.parametrize("keeper", ["", "+over"])
@pytest.mark.parametrize("unit", ["+units=ft", "+to_meter=2"])
def test_a_unit_of_length_on_angles_is_named(unit, keeper):
    with pytest.warns(gc.AccuracyWarning, match=rf"\{unit.partition('=')[0]} has no effect"):
        gc.Transformer(4979, f"+proj=longlat +datum=WGS84 {unit} {keeper}")


@pytest.mark.parametrize("keeper", ["", "+over", "+lon_wrap=10"])
@pytest.mark.parametrize(
    ("axis", "signs"), [("neu", (1, 1, 1)), ("wsu", (-1, -1, 1)), ("ned", (1, 1, -1))]
)
def test_the_axes_about_a_rotated_pole(axis, signs, keeper):
    rotated = "+proj=ob_tran +o_proj=longlat +o_lat_p=40 +lon_0=10 +datum=WGS84"
    lon, lat = pyproj.Transformer.from_crs(4326, rotated).transform(52, 5)
    found = gc.Transformer(4979, f"{rotated} +axis={axis} {keeper}").forward(52, 5, 100)
    assert found == pytest.approx(np.multiply((lat, lon, 100), signs))


def test_the_axes_of_a_geocentric_system_under_a_shift():
    text = "+proj=geocent +datum=WGS84 +axis=nwd"
    ours = gc.Transformer(4978, text, shift=gc.Helmert((10, 20, 30)))
    there = 1_000_020, -4_000_010, -4_800_030
    assert ours.forward(4e6, 1e6, 4.8e6) == pytest.approx(there, abs=1e-3)
    assert ours.inverse(*there) == pytest.approx((4e6, 1e6, 4.8e6), abs=1e-3)


@pytest.mark.parametrize(
    ("text", "key"),
    [("geocent +vunits=ft", "vunits"), ("ob_tran +o_proj=longlat +o_lat_p=40 +units=km", "units")],
)
def test_a_unit_that_the_system_has_no_use_for_is_named(text, key):
    with pytest.warns(gc.AccuracyWarning, match=rf"\+{key} has no effect"):
        gc.Transformer(4979, f"+proj={text} +datum=WGS84")
