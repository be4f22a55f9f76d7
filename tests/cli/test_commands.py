"""point, systems, info and fit. Swiss values are swisstopo's, for its station Zimmerwald."""

import re
import subprocess
import sys

import numpy as np
import oracle
import pytest

import geodcore as gc

pytestmark = pytest.mark.any_level


def numbers(outcome):
    assert outcome.status == 0, outcome.err
    return [float(word) for word in outcome.out.split()]


@pytest.mark.parametrize(
    "point",
    [
        ["46.87709460056", "7.46527319611", "947.149"],
        ["46°52'37,540562\"N", "E 7 27 54,983506", "947,149 m"],
        ["46.5237540562", "7.2754983506", "947.149", "--angles-in", "packed"],
        ["--angles-in", "gon", "52.08566066729", "8.29474799568", "947.149"],
    ],
)
def test_point(geodcore, point):
    result = numbers(geodcore("point", "ETRS89", "LV95", *point))
    assert result == pytest.approx([2602030.740, 1191775.030, 897.361], abs=1e-3)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], "-0.7047222222 -13.3166666667"),
        (["--decimals", "2,3"], "-0.70 -13.317"),
        (["--angles-out", "dms", "--decimals", "1"], "-0°42'17.0\" -13°19'00.0\""),
        (["--angles-out", "packed", "--decimals", "4"], "-0.4217 -13.1900"),
        (["--angles-out", "arcsec"], "-2537.000000 -47940.000000"),
    ],
)
def test_negative_arguments_and_notations(geodcore, options, expected):
    outcome = geodcore("point", "WGS84", "WGS84", "-0°42'17\"", "-1.33166666666666e1", *options)
    assert outcome == (0, expected + "\n", "")


def test_ellipsoid_and_method(geodcore):
    """Ben Hadj Salem's example."""
    words = ["ECEF", "geodetic", 5007066.24, 927356.78, 3828912.09, "--angles-out", "gon"]
    for ellipsoid in ("Clarke 1880 IGN", "6378249.2,293.466021"):
        result = numbers(geodcore("point", *words, "--method", "quartic", "--ellipsoid", ellipsoid))
        assert result[:2] == pytest.approx([41.25339999233, 11.65869998142], abs=1e-8)
        assert result[2] == pytest.approx(754.25, abs=1e-3)
    assert "'pavlov'" in geodcore("point", "ECEF", "WGS84", 1, 2, 3, "--method", "pavlov").err


def test_epoch(geodcore):
    point = 3496737.2679, 743254.4507, 5264462.9620
    result = numbers(geodcore("point", "EPSG:7789", "EPSG:8401", *point, "--epoch", 2019))
    assert result == pytest.approx([3496737.7577, 743253.9940, 5264462.7011], abs=1.1e-4)


def test_a_grid_is_used_in_the_direction_of_its_header(geodcore, grid_dir):
    grid = ["--grid", grid_dir / "CHENYX06a.gsb"]
    lv03, lv95 = [602030.680, 191775.030], [2602030.740, 1191775.030]
    assert numbers(geodcore("point", "LV03", "LV95", *lv03, *grid)) == pytest.approx(lv95, abs=0.01)
    for more in ([], ["--reverse-grid"]):
        outcome = geodcore("point", "LV95", "LV03", *lv95, *grid, *more)
        assert (numbers(outcome), outcome.err) == (pytest.approx(lv03, abs=0.01), "")
    assert "CHENyx06 grid" in geodcore("point", "LV03", "LV95", *lv03).err


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("point WGS84 LV95 8.5 47.3", 0, "swapped?"),
        ("point WGS84 ECEF 47 8", 0, "no height given"),
        ("point WGS84 LV95 120 47", 1, "beyond ±90°"),
        ("point WGS84 LV95 8°E 47°N", 2, "hemisphere E"),
        ("point WGS84 LV96 47 8", 2, "Did you mean"),
        ("point WGS84 LV95 47°61' 8", 2, "minutes must be less than 60"),
        ("point LV03 WGS84 600,000 200,000", 2, "--decimal-mark"),
        ("point ECEF WGS84 1 2", 2, "three coordinates"),
        ("point ITRF2020 ETRF2000 47 8", 2, "--epoch is needed"),
        ("point ITRF2020 ETRF2000 47 8 --epoch 20240101", 2, "not a decimal year"),
        ("point WGS84 LV95 47 8 --grid absent.gsb", 2, "absent.gsb: "),
        ("point WGS84 LV95 47 8 --ellipsoid Airy", 2, "one datum"),
        ("point WGS84 ECEF 47 8 0 --ellipsoid Potato", 2, "unknown ellipsoid"),
        ("point WGS84 ECEF 47 8 0 --decimals 1,2", 2, "one for each result"),
        ("point WGS84", 2, "usage:"),
        ("pont", 2, "usage:"),
        ("info WGS84", 2, "both SOURCE and TARGET"),
        ("systems atlantis", 1, "no coordinate system matches"),
    ],
)
def test_messages(geodcore, words, status, message):
    outcome = geodcore(*words.split())
    assert (outcome.status, bool(outcome.out)) == (status, status == 0)
    assert message in outcome.err


def test_systems_and_info(geodcore):
    codes = re.findall(r"EPSG:(\d+)", geodcore("systems", "swiss").out)
    assert codes == ["4149", "4150", "21781", "2056"]
    assert f"{gc.__version__}\nSIMD level: {gc.simd_level()}" in geodcore("info").out
    assert re.search(r"EPSG:1130.*accuracy: 14 m", geodcore("info", 22391, 4326).out, re.S)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [("point ECEF WGS84 7e6 0 0", 0, ""), ("convert ECEF WGS84 x", 2, "pip install '.[cli]'")],
)
def test_without_the_extra(words, status, message):
    hide = "import sys; sys.modules['polars'] = None; from geodcore._cli import *; exit(main())"
    run = subprocess.run([sys.executable, "-Pc", hide, *words.split()], capture_output=True)
    assert run.returncode == status
    assert message in run.stderr.decode()


TRUTH = gc.Helmert((674.4, 15.1, 405.3), (0.9, -0.4, 1.3), 5.7, convention="position_vector")


@pytest.fixture
def common_points(rng, tmp_path):
    pytest.importorskip("polars")
    old = rng.uniform((4.2e6, 0.4e6, 4.5e6), (4.4e6, 0.8e6, 4.8e6), (6, 3))
    new = np.array([oracle.helmert(point, TRUTH) for point in old], float)

    def write(name, header, rows):
        (tmp_path / name).write_text("\n".join([header, *(",".join(map(str, r)) for r in rows)]))
        return tmp_path / name

    return old.tolist(), new.tolist(), write


def parameters(text):
    return [float(value) for value in re.findall(r"^(?:[tr][xyz]|scale) +(\S+)", text, re.M)]


def test_fit_pairs_points_by_name(geodcore, common_points):
    old, new, write = common_points
    old = write("old.csv", "Point,X,Y,Z", [[f"00{i}", *p] for i, p in enumerate(old)])
    new = write("new.csv", "z,y,x,id", [[*p[::-1], f"00{i}"] for i, p in enumerate(new)][:0:-1])
    outcome = geodcore("fit", old, new)
    expected = [*TRUTH.translation, *TRUTH.rotation, TRUTH.scale]
    assert (outcome.status, parameters(outcome.out)) == (0, pytest.approx(expected, abs=1e-5))
    assert "from 5 points, convention position_vector" in outcome.out
    assert re.search(r"^005( +0\.0000){4}$", outcome.out, re.M)
    assert re.search(r"1 point only in .*old.csv, and not used: '000'", outcome.err)
    outcome = geodcore("fit", old, new, "--convention", "coordinate_frame")
    assert parameters(outcome.out)[3:6] == pytest.approx([-0.9, 0.4, -1.3], abs=1e-5)


def test_fit_by_order_leaves_out_both_halves_of_a_bad_pair(geodcore, common_points):
    old, new, write = common_points
    new[2][0] = "?"
    outcome = geodcore("fit", write("old.csv", "x,y,z", old), write("new.csv", "x,y,z", new))
    assert outcome.status == 1
    assert "line 4: x: '?' is not a number" in outcome.err
    assert parameters(outcome.out)[:3] == pytest.approx(TRUTH.translation, abs=1e-4)


def test_fit_finds_the_swiss_datum_shift(geodcore, common_points, reference):
    write, rows = common_points[2], reference("swiss_euref_points")
    old = write("old.csv", "E,N,h", [[r["E_lv95"], r["N_lv95"], r["h_ch1903p"]] for r in rows])
    geodetic = [[r[f"{name}_etrs89"] for name in ("lat", "lon", "h")] for r in rows]
    new = write("new.csv", "lat,lon,h", geodetic)
    outcome = geodcore("fit", old, new, "--source", "LV95", "--target", "ETRS89")
    assert outcome.status == 0, outcome.err
    assert parameters(outcome.out)[:3] == pytest.approx([674.374, 15.056, 405.346], abs=0.05)


def test_fit_refusals(geodcore, common_points):
    old, new, write = common_points
    few, many = write("few.csv", "x,y,z", old[:2]), write("many.csv", "x,y,z", new)
    twice = write("twice.csv", "name,x,y,z", [["A", *point] for point in old])
    for first, second, message in [
        (few, few, "at least 3 points"),
        (few, many, "cannot be paired by their order"),
        (twice, twice, "two points named 'A'"),
    ]:
        outcome = geodcore("fit", first, second)
        assert (outcome.status, outcome.out) == (2, "")
        assert message in outcome.err
